//! The results as JSON. Scripts rely on these keys: add to them, and change none.

use std::io;

use lotsize_core::{Assessment, Instance, Solver, Violation, ViolationKind};
use lotsize_planner::{Estimate, Worth};
use serde::Serialize;

use crate::Report;
use crate::alternatives::{self, difference};
use crate::lines::Line;
use crate::stock::{Warehouse, item_totals};
use crate::words::{item_name, period_label};

pub(crate) const VERSION: u32 = 1;

pub(crate) fn to_bytes(document: &impl Serialize) -> io::Result<Vec<u8>> {
    let mut bytes = serde_json::to_vec_pretty(document)?;
    bytes.push(b'\n');
    Ok(bytes)
}

pub(crate) fn report(report: &Report) -> io::Result<Vec<u8>> {
    let (instance, solution) = (report.instance, report.solution);
    let assessment = solution.assessment();
    let (bound, gap) = report.bound_and_gap();
    let warehouse = assessment.and_then(|assessment| Warehouse::of(instance, assessment));
    to_bytes(&Answer {
        version: VERSION,
        status: report.status().to_string(),
        solver: solution.solver(),
        total_cost: solution.cost(),
        bound,
        gap,
        nodes: solution.statistics().nodes(),
        infeasibility: solution.infeasibility().map(|reason| Fault::new(instance, reason)),
        costs: assessment.map(CostsByKind::new),
        orders: report.lines.iter().map(|line| Order::new(instance, line)).collect(),
        suppliers: assessment.map_or_else(Vec::new, |assessment| SupplierCosts::all(instance, assessment)),
        items: assessment.map_or_else(Vec::new, |assessment| ItemCosts::all(report, assessment)),
        storage: warehouse.map(|Warehouse { used, limit }| Storage { used, limit }),
        comparison: report.worth.zip(solution.cost()).map(|(worth, cost)| Comparison::new(instance, worth, cost)),
        certificate: report.proof.map(|(proof, bound)| Proof {
            verified: true,
            bound,
            unit_values: proof.unit_values(),
        }),
    })
}

#[derive(Serialize)]
struct Answer<'a> {
    version: u32,
    status: String,
    solver: &'a str,
    total_cost: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    bound: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    gap: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    nodes: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    infeasibility: Option<Fault<'a>>,
    costs: Option<CostsByKind>,
    orders: Vec<Order<'a>>,
    suppliers: Vec<SupplierCosts<'a>>,
    items: Vec<ItemCosts<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    storage: Option<Storage>,
    #[serde(skip_serializing_if = "Option::is_none")]
    comparison: Option<Comparison<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    certificate: Option<Proof<'a>>,
}

#[derive(Serialize)]
struct Order<'a> {
    period: usize,
    supplier: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    item: Option<&'a str>,
    quantity: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    period_label: Option<&'a str>,
    arrival_period: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    arrival_label: Option<&'a str>,
    covers_from: Option<usize>,
    covers_to: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    covers_from_label: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    covers_to_label: Option<&'a str>,
    unit_price: f64,
    purchase_cost: f64,
    order_cost: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    capacity: Option<f64>,
}

impl<'a> Order<'a> {
    fn new(instance: &'a Instance, line: &Line) -> Self {
        let label = |period| period_label(instance, period);
        let (first, last) = line.covers.unzip();
        Self {
            period: line.period + 1,
            supplier: instance.suppliers()[line.supplier].name(),
            item: item_name(instance, line.item),
            quantity: line.quantity,
            period_label: label(line.period),
            arrival_period: line.arrival + 1,
            arrival_label: label(line.arrival),
            covers_from: first.map(|period| period + 1),
            covers_to: last.map(|period| period + 1),
            covers_from_label: first.and_then(label),
            covers_to_label: last.and_then(label),
            unit_price: line.unit_price,
            purchase_cost: line.purchase_cost(),
            order_cost: line.order_cost,
            capacity: line.capacity,
        }
    }
}

#[derive(Serialize)]
pub(crate) struct CostsByKind {
    ordering: f64,
    purchase: f64,
    holding: f64,
}

impl CostsByKind {
    pub fn new(assessment: &Assessment) -> Self {
        let costs = assessment.costs();
        Self { ordering: costs.ordering(), purchase: costs.purchase(), holding: costs.holding() }
    }
}

#[derive(Serialize)]
pub(crate) struct SupplierCosts<'a> {
    name: &'a str,
    ordering: f64,
    purchase: f64,
    total: f64,
}

impl<'a> SupplierCosts<'a> {
    pub fn all(instance: &'a Instance, assessment: &Assessment) -> Vec<Self> {
        let suppliers = instance.suppliers().iter().zip(assessment.supplier_costs());
        let entries = suppliers.map(|(supplier, costs)| Self {
            name: supplier.name(),
            ordering: costs.ordering(),
            purchase: costs.purchase(),
            total: costs.total(),
        });
        entries.collect()
    }
}

#[derive(Serialize)]
struct ItemCosts<'a> {
    name: &'a str,
    quantity: f64,
    purchase: f64,
    holding: f64,
    closing_stock: &'a [f64],
}

impl<'a> ItemCosts<'a> {
    fn all(report: &'a Report, assessment: &'a Assessment) -> Vec<Self> {
        let totals = item_totals(report.instance, assessment, &report.lines);
        let entries = totals.iter().enumerate().map(|(item, totals)| Self {
            name: report.instance.items()[item].name(),
            quantity: totals.quantity,
            purchase: totals.purchase,
            holding: totals.holding,
            closing_stock: assessment.closing_stock(item),
        });
        entries.collect()
    }
}

#[derive(Serialize)]
struct Storage {
    used: Vec<f64>,
    limit: Vec<Option<f64>>,
}

#[derive(Serialize)]
struct Proof<'a> {
    verified: bool,
    bound: f64,
    unit_values: &'a [f64],
}

#[derive(Serialize)]
pub(crate) struct Fault<'a> {
    kind: &'static str,
    period: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    period_label: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    item: Option<&'a str>,
    message: String,
}

impl<'a> Fault<'a> {
    pub fn new(instance: &'a Instance, violation: &Violation) -> Self {
        Self {
            kind: match violation.kind() {
                ViolationKind::Shortage => "shortage",
                ViolationKind::InvalidOrder => "invalid-order",
                ViolationKind::Capacity => "capacity",
                ViolationKind::Storage => "storage",
                _ => "other",
            },
            period: violation.period() + 1,
            period_label: period_label(instance, violation.period()),
            item: violation.item().and_then(|item| item_name(instance, item)),
            message: violation.to_string(),
        }
    }
}

#[derive(Serialize)]
struct Comparison<'a> {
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
}

impl<'a> Comparison<'a> {
    fn new(instance: &'a Instance, worth: &Worth, planned: f64) -> Self {
        let alternative = |name, estimate: Estimate| Alternative {
            name,
            status: alternatives::status(estimate),
            total_cost: estimate.cost(),
            extra_cost: estimate.cost().map(|cost| difference(cost, planned)),
            bound: alternatives::bound(estimate),
        };
        let supplier = |index: usize| instance.suppliers()[index].name();
        let rules = worth.rules_of_thumb().iter();
        let (single, single_estimate) = worth.best_single_supplier();
        let losses = worth.without_supplier().iter().enumerate();
        Self {
            rules_of_thumb: rules.map(|(rule, estimate)| alternative(Some(rule.name()), *estimate)).collect(),
            best_single_supplier: alternative(single.map(supplier), single_estimate),
            without_supplier: losses.map(|(lost, estimate)| alternative(Some(supplier(lost)), *estimate)).collect(),
        }
    }
}
