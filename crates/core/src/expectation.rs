use crate::checker::Stock;
use crate::{Assessment, Costs, Instance, Term};

/// What a policy for one product is expected to pay and to hold, for [`Solution::of_policy`](crate::Solution::of_policy).
/// A series that is not given is all zeros.
#[derive(Clone, Debug, Default, PartialEq)]
#[must_use]
pub struct Expectation {
    ordering: Vec<f64>,
    purchase: Vec<f64>,
    on_hand: Vec<f64>,
    waiting: Vec<f64>,
    lost: Vec<f64>,
    below_safety_stock: Vec<f64>,
}

impl Expectation {
    /// From the fixed costs and the cost of goods that each supplier is paid.
    pub fn new(ordering: Vec<f64>, purchase: Vec<f64>) -> Self {
        Self { ordering, purchase, ..Self::default() }
    }

    /// The stock on hand at the end of each period.
    pub fn with_on_hand(self, on_hand: Vec<f64>) -> Self {
        Self { on_hand, ..self }
    }

    /// The demand that waits at the end of each period, the last included.
    pub fn with_waiting(self, waiting: Vec<f64>) -> Self {
        Self { waiting, ..self }
    }

    /// The demand that is lost in each period.
    pub fn with_lost(self, lost: Vec<f64>) -> Self {
        Self { lost, ..self }
    }

    /// The units by which the stock on hand closes below the safety stock in each period.
    pub fn with_below_safety_stock(self, below_safety_stock: Vec<f64>) -> Self {
        Self { below_safety_stock, ..self }
    }

    pub(crate) fn assess(&self, instance: &Instance) -> Assessment {
        let (item, periods) = (&instance.items()[0], instance.periods());
        let priced = |units: &[f64], term: Term| -> f64 {
            let costs = (0..periods).map(|period| item.term(term, period));
            units
                .iter()
                .zip(costs)
                .filter(|(_, cost)| cost.is_finite())
                .fold(0.0, |sum, (units, cost)| sum + units * cost)
        };
        let costs = Costs {
            ordering: self.ordering.iter().sum(),
            purchase: self.purchase.iter().sum(),
            holding: self.on_hand.iter().zip(item.holding_cost()).fold(0.0, |sum, (units, cost)| sum + units * cost),
            backlog: priced(&self.waiting, Term::BacklogCost),
            lost_sales: priced(&self.lost, Term::LostSaleCost),
            safety_stock: priced(&self.below_safety_stock, Term::SafetyStockCost),
        };
        let paid = |supplier: usize| Costs {
            ordering: self.ordering.get(supplier).copied().unwrap_or(0.0),
            purchase: self.purchase.get(supplier).copied().unwrap_or(0.0),
            ..Costs::default()
        };
        let mut stock = Stock { on_hand: self.on_hand.clone(), waiting: self.waiting.clone(), lost: self.lost.clone() };
        stock.on_hand.resize(periods, 0.0);
        Assessment::expected(costs, (0..instance.suppliers().len()).map(paid).collect(), stock)
    }
}
