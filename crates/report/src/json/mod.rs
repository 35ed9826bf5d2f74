//! The results as JSON. Scripts rely on these keys: add to them, and change none.

mod comparison;
pub(crate) mod costs;
pub(crate) mod decisions;
pub(crate) mod faults;
mod orders;

use std::io;

use lotsize_core::{Status, Term};
use lotsize_stochastic::Policy;
use serde::Serialize;

use self::comparison::Comparison;
use self::costs::{CostsByKind, ItemCosts, Objective, SupplierCosts};
use self::decisions::{ChangeEntry, ReschedulingEntry, ShortItemEntry};
use self::faults::{ShortageEntry, ViolationEntry};
use self::orders::{OrderEntry, OrderTotals};
use crate::model::Warehouse;
use crate::parallel::LARGE_PLAN;
use crate::report::Report;
use crate::verdict::has_own_objective;

pub(crate) const VERSION: u32 = 1;

pub(crate) fn to_bytes(document: &impl Serialize) -> io::Result<Vec<u8>> {
    Ok(ended(serde_json::to_vec_pretty(document)?))
}

fn ended(mut text: Vec<u8>) -> Vec<u8> {
    text.push(b'\n');
    text
}

/// A result in the format of [`Report::json`] for a run that ended before it had an instance or an answer. Its status is
/// `unknown`, and its one warning is the `reason`.
pub fn json_without_answer(reason: &str) -> io::Result<Vec<u8>> {
    let status = Status::Unknown.to_string();
    to_bytes(&Answer { version: VERSION, status, warnings: vec![reason], ..Answer::default() })
}

impl Report<'_> {
    /// Everything, for programs.
    pub fn json(&self) -> io::Result<Vec<u8>> {
        let (solution, captions, proved, gap) = (self.solution, &self.captions, &self.proved, self.gap());
        let (bound, has_objective) = (gap.map(|gap| gap.bound).or(proved.bound), has_own_objective(self.instance));
        let mut answer = Answer {
            version: VERSION,
            status: self.status().to_string(),
            solver: solution.solver(),
            warnings: self.warnings.all(),
            internal_fault: self.internal_fault.as_deref(),
            currency: captions.currency(),
            total_cost: solution.cost(),
            bound: bound.filter(|_| !has_objective),
            optimal_for: self.optimal_for(),
            end: Some(self.instance.end().to_string()),
            assumed_after_end: self.instance.assumed_after_end().filter(|_| !solution.is_expected()),
            expected: solution.is_expected(),
            policy: self.policy,
            for_forecast: captions.forecast.is_some(),
            objective: solution
                .assessment()
                .filter(|_| has_objective)
                .map(|assessment| Objective::new(assessment, bound)),
            short_items: ShortItemEntry::all(captions, &self.shortfall),
            changes: self
                .changes
                .as_ref()
                .map(|all| all.iter().map(|change| ChangeEntry::new(captions, change)).collect()),
            gap: gap.map(|gap| gap.share),
            floor: Some(solution.floor(self.instance)),
            avoidable_gap: gap.map(|gap| gap.avoidable_share),
            possible_saving: gap.map(|gap| gap.possible_saving),
            nodes: solution.statistics().nodes(),
            infeasibility: proved.infeasibility.map(|reason| ViolationEntry::new(captions, reason)),
            shortages: matches!(self.status(), Status::Short | Status::Infeasible)
                .then(|| ShortageEntry::all(captions, &self.shortfall)),
            least_late: (self.status() == Status::Short).then(|| solution.is_least_late()),
            comparison: self
                .worth
                .zip(solution.objective())
                .map(|(worth, cost)| Comparison::new(captions, worth, cost)),
            certificate: proved.certificate.map(|(proof, bound)| CertificateEntry {
                verified: true,
                bound,
                unit_values: proof.unit_values(),
            }),
            ..Answer::default()
        };
        if let Some(purchases) = &self.purchases {
            let warehouse = Warehouse::of(self.instance, purchases.assessment);
            answer.costs = Some(CostsByKind::new(purchases.assessment));
            answer.orders = purchases.lines.iter().map(|line| OrderEntry { captions, purchases, line }).collect();
            answer.purchase_orders =
                purchases.orders().map(|order| OrderTotals::new(captions, purchases, order)).collect();
            answer.suppliers = SupplierCosts::all(captions, purchases.assessment);
            answer.items = ItemCosts::all(captions, purchases);
            if self.instance.uses(Term::Receipts)
                || self.instance.items().iter().any(|item| !item.later_receipts().is_empty())
            {
                answer.open_orders =
                    Some(self.reschedulings().iter().map(|it| ReschedulingEntry::new(captions, it)).collect());
            }
            answer.storage = warehouse.map(|Warehouse { used, limit }| Storage { used, limit });
        }
        // Indentation would be a third of a catalogue's bytes.
        if self.lines().len() > LARGE_PLAN { Ok(ended(serde_json::to_vec(&answer)?)) } else { to_bytes(&answer) }
    }
}

#[derive(Default, Serialize)]
struct Answer<'a> {
    version: u32,
    status: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    optimal_for: Option<String>,
    solver: &'a str,
    warnings: Vec<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    internal_fault: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    currency: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    end: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    assumed_after_end: Option<String>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    expected: bool,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    for_forecast: bool,
    total_cost: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    objective: Option<Objective>,
    #[serde(skip_serializing_if = "Option::is_none")]
    bound: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    gap: Option<f64>,
    floor: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    avoidable_gap: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    possible_saving: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    nodes: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    infeasibility: Option<ViolationEntry<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    shortages: Option<Vec<ShortageEntry<'a>>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    short_items: Vec<ShortItemEntry<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    open_orders: Option<Vec<ReschedulingEntry<'a>>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    changes: Option<Vec<ChangeEntry<'a>>>,
    costs: Option<CostsByKind>,
    orders: Vec<OrderEntry<'a>>,
    purchase_orders: Vec<OrderTotals<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    policy: Option<&'a Policy>,
    suppliers: Vec<SupplierCosts<'a>>,
    items: Vec<ItemCosts<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    storage: Option<Storage>,
    #[serde(skip_serializing_if = "Option::is_none")]
    least_late: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    comparison: Option<Comparison<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    certificate: Option<CertificateEntry<'a>>,
}

#[derive(Serialize)]
struct Storage {
    used: Vec<f64>,
    limit: Vec<Option<f64>>,
}

#[derive(Serialize)]
struct CertificateEntry<'a> {
    verified: bool,
    bound: f64,
    unit_values: &'a [f64],
}
