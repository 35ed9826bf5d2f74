use super::profile::{Derived, Profile, SeriesTerms};
use super::uncertainty::Uncertainty;
use crate::Term;
use crate::ledger::{Flow, net};
use crate::rounding::Rounding;

/// A product of an [`Instance`](crate::Instance): what is needed, and what it costs to hold.
#[derive(Clone, Debug, PartialEq)]
pub struct Item {
    pub(super) name: String,
    pub(super) periods: usize,
    pub(super) demand: Column,
    pub(super) holding_cost: Column,
    pub(super) initial_inventory: f64,
    pub(super) space: f64,
    pub(super) terms: SeriesTerms,
    /// The first period that must keep the safety stock; 0 if there is none.
    pub(super) safety_from: usize,
    /// The receipts of the periods after the last.
    pub(super) later_receipts: Box<[f64]>,
    /// The first period at whose end no demand may wait.
    pub(super) waiting_ends: usize,
    pub(super) uncertainty: Option<Box<Uncertainty>>,
    pub(super) net_demand: Derived<Box<[f64]>>,
    /// What the checker forgives of its demand.
    pub(crate) rounding: Rounding,
}

/// A series that callers read as a slice. A constant is written out only once they do.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Column {
    pub profile: Profile,
    written_out: Derived<Box<[f64]>>,
}

impl Column {
    pub fn new(profile: Profile) -> Self {
        Self { profile, written_out: Derived::default() }
    }

    #[inline]
    fn as_slice(&self, periods: usize) -> &[f64] {
        match &self.profile {
            Profile::Varying { values, .. } => values,
            Profile::Constant(value) => self.written_out.get(|| vec![*value; periods].into()),
        }
    }
}

impl Item {
    /// Unique within the instance, and empty for a sole product that was given no name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The demand of each period.
    #[inline]
    pub fn demand(&self) -> &[f64] {
        self.demand.as_slice(self.periods)
    }

    /// What must be bought for each period if no demand waits: the demand, less opening stock and receipts, plus
    /// what builds up the [least stock](Self::least_stock).
    #[inline]
    pub fn net_demand(&self) -> &[f64] {
        if self.initial_inventory == 0.0 && self.terms().next().is_none() {
            return self.demand();
        }
        self.net_demand.get(|| self.netted(false).map(|(bought, _)| bought).collect())
    }

    /// The cost of each unit left at the end of each period.
    #[inline]
    pub fn holding_cost(&self) -> &[f64] {
        self.holding_cost.as_slice(self.periods)
    }

    /// The stock at the start of the first period.
    pub fn initial_inventory(&self) -> f64 {
        self.initial_inventory
    }

    /// What is left of the opening stock at the end of each period.
    pub fn initial_inventory_left(&self) -> impl Iterator<Item = f64> {
        let flows = self.demand().iter().map(|&demand| Flow { receipts: 0.0, demand, least_stock: Some(0.0) });
        net(self.initial_inventory, self.rounding, flows).map(|(_, left)| left)
    }

    /// The warehouse space that one unit takes.
    pub fn space(&self) -> f64 {
        self.space
    }

    /// What arrives at the start of `period` from orders already placed.
    #[inline]
    pub fn receipts(&self, period: usize) -> f64 {
        self.terms.at(Term::Receipts, period)
    }

    /// The receipts of the periods after the last, which only an [open end](crate::End::Open) has.
    pub fn later_receipts(&self) -> &[f64] {
        &self.later_receipts
    }

    /// The closing stock to keep in `period`: a limit, or a target if it has [a cost](Self::safety_stock_cost). It is 0
    /// before a new order for the item could arrive.
    #[inline]
    pub fn safety_stock(&self, period: usize) -> f64 {
        if period < self.safety_from { 0.0 } else { self.terms.at(Term::SafetyStock, period) }
    }

    /// The cost of each unit by which the stock on hand closes below the safety stock, or `None` if it may not.
    #[inline]
    pub fn safety_stock_cost(&self, period: usize) -> Option<f64> {
        self.terms.finite_at(Term::SafetyStockCost, period)
    }

    /// The safety stock where it is a limit, and otherwise 0.
    #[inline]
    pub fn least_stock(&self, period: usize) -> f64 {
        if self.safety_stock_cost(period).is_some() { 0.0 } else { self.safety_stock(period) }
    }

    /// The safety stock and the cost of each unit below it, where it is a target that costs anything to miss.
    #[inline]
    pub fn target_stock(&self, period: usize) -> Option<(f64, f64)> {
        let cost = self.safety_stock_cost(period).filter(|&cost| cost > 0.0)?;
        Some((self.safety_stock(period), cost)).filter(|&(target, _)| target > 0.0)
    }

    /// The cost of each unit of demand that finds no stock, or `None` if none may be lost.
    #[inline]
    pub fn lost_sale_cost(&self) -> Option<f64> {
        self.terms.finite_at(Term::LostSaleCost, 0)
    }

    /// The cost of each unit of demand that waits at the end of `period`, or `None` if none may, as in the last period
    /// of a closed end.
    #[inline]
    pub fn backlog_cost(&self, period: usize) -> Option<f64> {
        self.terms.finite_at(Term::BacklogCost, period).filter(|_| period < self.waiting_ends)
    }

    /// The closing stock of each period when just the net demand is bought. With X bought so far and R the net demand
    /// so far, any plan's closing stock is this + X − R, and where that is negative, demand waits.
    pub fn unavoidable_stock(&self) -> impl Iterator<Item = f64> {
        self.netted(false).map(|(_, stock)| stock)
    }

    /// For each period, what it needs and the closing stock that every plan has. Any plan's closing stock is that stock,
    /// plus all that it has bought so far, less all needs so far. Where that is negative, demand waits.
    ///
    /// Unless demand may wait, these are the net demand and the unavoidable stock. If it may, a receipt can serve the
    /// demand of earlier periods, and the need of its own period is then negative.
    pub fn requirements(&self) -> impl Iterator<Item = (f64, f64)> {
        let (may_wait, mut needed, mut served_before) = (self.uses(Term::BacklogCost), 0.0, 0.0);
        self.netted(false).map(move |(need, stock)| {
            needed += need;
            let served = if may_wait { stock.min(needed) } else { 0.0 };
            (need + (std::mem::replace(&mut served_before, served) - served), stock - served)
        })
    }

    /// For each period, what arrives and the closing stock when everything is bought as late as is allowed. But for
    /// backlog, which makes the stock negative, these are the net demand and the unavoidable stock. If demand may be
    /// lost, nothing need arrive.
    pub fn latest_purchases(&self) -> impl Iterator<Item = (f64, f64)> {
        let may_be_lost = self.lost_sale_cost().is_some();
        self.netted(true).map(move |(bought, stock)| (if may_be_lost { 0.0 } else { bought }, stock))
    }

    /// The value of one of [`Term::item_series`] as it was given, which is neutral where the item has none.
    #[doc(hidden)]
    pub fn term(&self, term: Term, period: usize) -> f64 {
        self.terms.at(term, period)
    }

    /// The terms of the item.
    #[doc(hidden)]
    #[inline]
    pub fn terms(&self) -> impl Iterator<Item = Term> {
        self.terms.terms()
    }

    #[doc(hidden)]
    pub fn uses(&self, term: Term) -> bool {
        self.terms().any(|held| held == term)
    }

    /// As messages name it.
    pub(super) fn described(&self) -> String {
        if self.name.is_empty() { "the product".into() } else { format!("{:?}", self.name) }
    }

    pub(super) fn netted(&self, may_wait: bool) -> impl Iterator<Item = (f64, f64)> {
        let flows = (0..self.periods).map(move |period| Flow {
            receipts: self.receipts(period),
            demand: self.demand.profile.at(period),
            least_stock: (!may_wait || self.backlog_cost(period).is_none()).then(|| self.least_stock(period)),
        });
        net(self.initial_inventory, self.rounding, flows)
    }
}
