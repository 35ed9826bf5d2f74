use lotsize_core::{Assessment, Term};
use lotsize_forecast::{ItemForecast, Method};
use serde::Serialize;

use crate::captions::Captions;
use crate::model::Purchases;

#[derive(Serialize)]
pub(crate) struct CostsByKind {
    ordering: f64,
    purchase: f64,
    holding: f64,
    backlog: f64,
    lost_sales: f64,
    safety_stock: f64,
}

impl CostsByKind {
    pub fn new(assessment: &Assessment) -> Self {
        let costs = assessment.costs();
        Self {
            ordering: costs.ordering(),
            purchase: costs.purchase(),
            holding: costs.holding(),
            backlog: costs.backlog(),
            lost_sales: costs.lost_sales(),
            safety_stock: costs.safety_stock(),
        }
    }
}

/// What is minimised, where that is not the total cost.
#[derive(Serialize)]
pub(crate) struct Objective {
    value: f64,
    total_cost: f64,
    after_end: f64,
    change_costs: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    bound: Option<f64>,
}

impl Objective {
    pub fn new(assessment: &Assessment, bound: Option<f64>) -> Self {
        Self {
            value: assessment.objective(),
            total_cost: assessment.costs().total(),
            after_end: assessment.after_end(),
            change_costs: assessment.change_costs(),
            bound,
        }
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
    pub fn all(captions: &Captions<'a>, assessment: &Assessment) -> Vec<Self> {
        let entries = assessment.supplier_costs().iter().enumerate().map(|(supplier, costs)| Self {
            name: captions.supplier(supplier),
            ordering: costs.ordering(),
            purchase: costs.purchase(),
            total: costs.total(),
        });
        entries.collect()
    }
}

#[derive(Serialize)]
pub(super) struct ItemCosts<'a> {
    name: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    description: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    unit: Option<&'a str>,
    quantity: f64,
    purchase: f64,
    line_cost: f64,
    holding: f64,
    backlog: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    lost_sales: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    safety_stock_cost: Option<f64>,
    closing_stock: &'a [f64],
    #[serde(skip_serializing_if = "<[f64]>::is_empty")]
    waiting: &'a [f64],
    #[serde(skip_serializing_if = "Option::is_none")]
    lost: Option<Vec<f64>>,
    #[serde(flatten)]
    forecast: Option<ForecastEntry<'a>>,
}

#[derive(Serialize)]
struct ForecastEntry<'a> {
    forecast: &'a [f64],
    safety_stock: &'a [f64],
    forecast_low: &'a [f64],
    forecast_high: &'a [f64],
    forecast_method: Method,
    forecast_error: Option<f64>,
    expected_fill_rate: Option<f64>,
}

impl<'a> ForecastEntry<'a> {
    fn new(item: &'a ItemForecast) -> Self {
        Self {
            forecast: item.forecast(),
            safety_stock: item.safety_stock(),
            forecast_low: item.low(),
            forecast_high: item.high(),
            forecast_method: item.method(),
            forecast_error: item.error(),
            expected_fill_rate: item.fill_rate(),
        }
    }
}

impl<'a> ItemCosts<'a> {
    pub fn all(captions: &Captions<'a>, purchases: &Purchases<'a>) -> Vec<Self> {
        let entry = |item: usize| {
            let (totals, product) = (purchases.totals(item), &purchases.instance.items()[item]);
            let lost = |_| match purchases.assessment.lost(item) {
                [] => vec![0.0; purchases.instance.periods()],
                lost => lost.to_vec(),
            };
            Self {
                name: captions.product(item).unwrap_or_default(),
                description: captions.description(item),
                unit: captions.unit(item),
                quantity: totals.quantity,
                purchase: totals.purchase,
                line_cost: totals.line_costs,
                holding: totals.holding,
                backlog: totals.backlog,
                lost_sales: product.lost_sale_cost().map(|_| totals.lost_sales),
                safety_stock_cost: product.uses(Term::SafetyStockCost).then_some(totals.safety_stock),
                closing_stock: purchases.assessment.closing_stock(item),
                waiting: purchases.assessment.waiting(item),
                lost: product.lost_sale_cost().map(lost),
                forecast: captions.forecast_of(item).map(ForecastEntry::new),
            }
        };
        (0..purchases.instance.items().len()).map(entry).collect()
    }
}
