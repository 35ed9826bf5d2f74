//! Reads what an engine printed and wrote. None of it is trusted: the checker has the last word.

use std::collections::HashMap;

use lotsize_core::{Instance, Outcome, Plan, check, find_infeasibility};
use lotsize_io::{Input, ReadOptions, read_plan};
use lotsize_milp::ExportedModel;

use super::definition::{Definition, Pattern};

pub(super) struct Answer<'a> {
    pub definition: &'a Definition,
    pub log: &'a str,
    /// Empty if it wrote no file.
    pub output: &'a str,
    /// Whether its time had run out when it ended.
    pub is_cut_short: bool,
}

/// Why an answer cannot go to the checker.
pub(super) enum Unusable {
    Unreadable(String),
    /// It is wrong, but no more than a solver's tolerances allow.
    Imprecise(String),
}

impl Answer<'_> {
    /// An engine that was given no model returns a plan.
    pub fn outcome(&self, instance: &Instance, model: Option<&ExportedModel>) -> Result<Outcome, Unusable> {
        let Definition { feasible, optimal, infeasible, .. } = self.definition;
        if self.says(infeasible) {
            return self.infeasibility(instance, model);
        }
        let found = match model {
            _ if self.output.trim().is_empty() || feasible.is_some() && !self.says(feasible) => None,
            Some(model) => {
                let values = self.values(model).map_err(Unusable::Unreadable)?;
                values.map(|values| plan_of_values(instance, model, &values)).transpose()?
            }
            None => Some((self.plan(instance).map_err(Unusable::Unreadable)?, true)),
        };
        let outcome = match found {
            Some((plan, true)) if self.says(optimal) => return Ok(Outcome::optimal(plan)),
            Some((plan, _)) => Outcome::feasible(plan),
            None => Outcome::unknown(),
        };
        Ok(self.bound().into_iter().fold(outcome, Outcome::with_bound))
    }

    /// CBC also says "infeasible" when its time ends in preprocessing, and any solver may when its numbers fail it.
    fn infeasibility(&self, instance: &Instance, model: Option<&ExportedModel>) -> Result<Outcome, Unusable> {
        let is_unconfirmed = || find_infeasibility(instance).is_none();
        if self.is_cut_short && is_unconfirmed() {
            Ok(Outcome::unknown())
        } else if model.is_some_and(ExportedModel::is_too_wide) && is_unconfirmed() {
            Err(Unusable::Imprecise("it finds no plan, but the needs lie too far apart for that to be a proof".into()))
        } else {
            Ok(Outcome::infeasible())
        }
    }

    pub fn nodes(&self) -> Option<u64> {
        self.last(&self.definition.nodes)?.parse().ok()
    }

    fn says(&self, pattern: &Option<Pattern>) -> bool {
        pattern.as_ref().is_some_and(|Pattern(pattern)| pattern.is_match(self.log) || pattern.is_match(self.output))
    }

    /// The first group of the last match.
    fn last(&self, pattern: &Option<Pattern>) -> Option<&str> {
        let Pattern(pattern) = pattern.as_ref()?;
        let found = [self.log, self.output].into_iter().find_map(|text| pattern.captures_iter(text).last())?;
        Some(found.get(1)?.as_str())
    }

    fn bound(&self) -> Option<f64> {
        least_behind(self.last(&self.definition.bound)?).filter(|bound| bound.is_finite()).map(|bound| bound.max(0.0))
    }

    fn plan(&self, instance: &Instance) -> Result<Plan, String> {
        let plan = read_plan(&Input::from_bytes("its plan", self.output), instance, &ReadOptions::default());
        plan.map(|loaded| loaded.into_plan()).map_err(|error| error.to_string())
    }

    /// For each column, and 0 for those that it leaves out. `None` if it names none.
    fn values(&self, model: &ExportedModel) -> Result<Option<Vec<f64>>, String> {
        let Some(Pattern(pattern)) = &self.definition.value else { return Ok(None) };
        let columns: HashMap<String, usize> = model.column_names().zip(0..).collect();
        let mut values = None;
        for found in pattern.captures_iter(self.output) {
            let group = |name| found.name(name).map(|group| group.as_str());
            let numbered = || group("column")?.parse::<usize>().ok()?.checked_sub(1).filter(|&at| at < columns.len());
            // Other lines may look alike, such as the objective's or a row's.
            let Some(column) = group("name").map_or_else(numbered, |name| columns.get(name).copied()) else { continue };
            let value = group("value").and_then(|value| value.parse().ok()).filter(|value: &f64| value.is_finite());
            values.get_or_insert_with(|| vec![0.0; columns.len()])[column] =
                value.ok_or_else(|| format!("its solution has no number in {:.60?}", &found[0]))?;
        }
        Ok(values)
    }
}

/// The plan, and whether it costs no more than the model says.
fn plan_of_values(instance: &Instance, model: &ExportedModel, values: &[f64]) -> Result<(Plan, bool), Unusable> {
    let (plan, is_as_claimed) = model.plan(values);
    if !is_as_claimed
        && model.is_nearly_solved_by(values)
        && let Some(violation) = check(instance, &plan).violations().first()
    {
        let cause = format!("its solution holds only to a solver's tolerances, and as a plan fails in {violation}");
        return Err(Unusable::Imprecise(cause));
    }
    Ok((plan, is_as_claimed))
}

/// The least value that prints as this number. A bound that was rounded up would be false.
fn least_behind(printed: &str) -> Option<f64> {
    let (digits, exponent) = printed.split_once(['e', 'E']).unwrap_or((printed, "0"));
    let decimals = digits.split_once('.').map_or(0, |(_, decimals)| decimals.len());
    Some(printed.parse::<f64>().ok()? - 0.5 * 10f64.powf(exponent.parse::<f64>().ok()? - decimals as f64))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_printed_bound_gives_up_half_of_its_last_digit() {
        let least = ["250", "119903.5", "+3.125e+04", "1E3", "many"].map(least_behind);
        assert_eq!(least, [Some(249.5), Some(119903.45), Some(31245.0), Some(500.0), None]);
    }
}
