//! A replay as JSON and CSV. Scripts rely on these keys: add to them, and change none.

use std::io;

use lotsize_replay::{Point, Policy, PolicyResult};
use serde::ser::SerializeMap;
use serde::{Serialize, Serializer};

use super::{COSTS, Figure, RESULTS, ReplayReport};
use crate::json;

#[derive(Serialize)]
struct Document<'a> {
    version: u32,
    warnings: Vec<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    currency: Option<&'a str>,
    from: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    from_label: Option<&'a str>,
    periods: usize,
    items: usize,
    demand: f64,
    best_rule: Option<Policy>,
    saving: Option<f64>,
    policies: Vec<PolicyEntry<'a>>,
}

#[derive(Serialize)]
struct PolicyEntry<'a> {
    policy: Policy,
    setting: &'a str,
    costs: Figures<'a>,
    #[serde(flatten)]
    results: Figures<'a>,
    curve: Vec<CurvePoint>,
}

#[derive(Serialize)]
struct CurvePoint {
    fill_rate: f64,
    avoidable_cost: f64,
}

struct Figures<'a>(&'a [Figure], &'a PolicyResult);

impl Serialize for Figures<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        for figure in self.0 {
            match (figure.cell)((figure.value)(self.1)) {
                crate::table::Cell::Number(count) => map.serialize_entry(figure.key, &(count as u64))?,
                _ => map.serialize_entry(figure.key, &(figure.value)(self.1))?,
            }
        }
        map.end()
    }
}

impl ReplayReport<'_> {
    /// Everything, for programs.
    pub fn json(&self) -> io::Result<Vec<u8>> {
        let point = |point: &Point| CurvePoint { fill_rate: point.fill_rate(), avoidable_cost: point.avoidable() };
        let policies = self.replay.policies().iter().map(|result| PolicyEntry {
            policy: result.policy(),
            setting: result.setting(),
            costs: Figures(&COSTS, result),
            results: Figures(&RESULTS, result),
            curve: result.curve().iter().map(point).collect(),
        });
        json::to_bytes(&Document {
            version: json::VERSION,
            warnings: self.warnings(),
            currency: self.currency(),
            from: self.replay.from() + 1,
            from_label: self.first_label(),
            periods: self.replay.periods(),
            items: self.replay.items(),
            demand: self.replay.demand(),
            best_rule: self.lead().map(|(rule, _)| rule),
            saving: self.replay.saving(),
            policies: policies.collect(),
        })
    }

    /// A row for each policy. The warnings stand on the first.
    pub fn csv(&self) -> io::Result<Vec<u8>> {
        let (figures, mut warnings) = (|| COSTS.iter().chain(&RESULTS), self.warnings().join(" | "));
        let mut writer = csv::Writer::from_writer(Vec::new());
        let keys = figures().map(|figure| figure.key);
        writer.write_record(["policy"].into_iter().chain(keys).chain(["setting", "currency", "warnings"]))?;
        for result in self.replay.policies() {
            let name = serde_json::to_value(result.policy())?.as_str().unwrap_or_default().to_owned();
            let values = figures().map(|figure| (figure.value)(result).to_string());
            let words = [result.setting(), self.currency().unwrap_or_default(), &std::mem::take(&mut warnings)]
                .map(|text| lotsize_io::spreadsheet_text(text).into_owned());
            writer.write_record([name].into_iter().chain(values).chain(words))?;
        }
        writer.into_inner().map_err(csv::IntoInnerError::into_error)
    }
}
