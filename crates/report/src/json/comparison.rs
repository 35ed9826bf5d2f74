use lotsize_core::Solver;
use lotsize_planner::{Estimate, Worth};
use serde::Serialize;

use crate::alternatives::{self, difference};
use crate::captions::Captions;

#[derive(Serialize)]
pub(super) struct Comparison<'a> {
    rules_of_thumb: Vec<Alternative<'a>>,
    best_single_supplier: Alternative<'a>,
    without_supplier: Vec<Alternative<'a>>,
}

#[derive(Serialize)]
struct Alternative<'a> {
    name: Option<&'a str>,
    status: &'static str,
    total_cost: Option<f64>,
    extra_cost: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    bound: Option<f64>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    only_source_of: Vec<&'a str>,
}

impl<'a> Comparison<'a> {
    pub fn new(captions: &Captions<'a>, worth: &Worth, planned: f64) -> Self {
        let alternative = |name, estimate: Estimate| Alternative {
            name,
            status: alternatives::status(estimate),
            total_cost: estimate.cost(),
            extra_cost: estimate.cost().map(|cost| difference(cost, planned)),
            bound: alternatives::bound(estimate),
            only_source_of: Vec::new(),
        };
        let supplier = |index: usize| captions.supplier(index);
        let rules = worth.rules_of_thumb().iter();
        let (single, single_estimate) = worth.best_single_supplier();
        let loss = |(lost, &estimate): (usize, _)| Alternative {
            only_source_of: worth.only_source_of(lost).iter().filter_map(|&item| captions.item(item)).collect(),
            ..alternative(Some(supplier(lost)), estimate)
        };
        let losses = worth.without_supplier().iter().enumerate();
        Self {
            rules_of_thumb: rules.map(|(rule, estimate)| alternative(Some(rule.name()), *estimate)).collect(),
            best_single_supplier: alternative(single.map(supplier), single_estimate),
            without_supplier: losses.map(loss).collect(),
        }
    }
}
