//! The copy of an instance whose plans are exactly those that the checker accepts for the instance.
//!
//! Rounding decides a plan only where packs or limits add up to just short of a threshold. That takes numbers with many
//! decimals. An instance that has them is solved as a *loosened* copy, whose thresholds are moved by their rounding.

use super::item::Column;
use super::profile::{Derived, Profile};
use super::{Instance, Item, Quote, Series};
use crate::rounding::{Rounding, nearest};
use crate::{Dimension, Sum, Term};

const SEARCHED: Rounding = Rounding::SEARCHED;

impl Instance {
    /// The loosened copy, or `None` where rounding can decide nothing.
    pub(crate) fn loosened(&self) -> Option<&Self> {
        // A price that ends at a break limits the value that it can reach.
        let may_matter =
            !self.is_loosened && self.terms().any(|term| is_discrete(term) || term == Term::AllUnitsBreaks);
        may_matter.then(|| self.loosened.get(|| self.loosen().map(Box::new)).as_deref()).flatten()
    }

    fn loosen(&self) -> Option<Self> {
        let step =
            (0..self.items.len()).map(|item| self.term_step(item).min(self.items[item].step())).fold(1.0, f64::min);
        let loosens_limits = self.may_nearly_meet_shared_limit(step);
        let loosens_values = loosens_limits || self.may_nearly_reach_order_value(step);
        let loosened_item = |(index, item): (usize, &Item)| {
            let has_own_limit = self.quotes_for(index).iter().flat_map(Quote::terms).any(is_discrete)
                || self.previous_quantities(index).next().is_some();
            if item.rounding == Rounding::NONE {
                return None;
            } else if loosens_limits || has_own_limit && self.term_step(index) <= 2.0 * item.total_allowance() {
                return Some(item.loosened());
            }
            has_own_limit.then(|| item.snapped(self.term_step(index))).flatten()
        };
        let items: Vec<Option<Item>> = self.items.iter().enumerate().map(loosened_item).collect();
        if !loosens_values && items.iter().all(Option::is_none) {
            return None;
        }
        let items = items.into_iter().zip(&self.items).map(|(new, old)| new.unwrap_or_else(|| old.clone())).collect();
        let (suppliers, quotes) = (self.suppliers.clone(), self.quotes.clone());
        let mut copy = Self { suppliers, quotes, is_loosened: true, ..self.without_suppliers(items) };
        for supplier in copy.suppliers.iter_mut().filter(|_| loosens_values) {
            supplier.terms = supplier.terms.map(|term, value| match term {
                Term::TotalCapacity if loosens_limits => value + SEARCHED.of(value),
                Term::TotalCapacity => value,
                _ => value - SEARCHED.of(value),
            });
            supplier.rounding = Rounding::REMAINING;
        }
        if loosens_limits {
            let storage = self.storage_allowances().enumerate().map(|(period, more)| self.storage.at(period) + more);
            (copy.storage, copy.rounding) = (Profile::new(Series::PerPeriod(storage.collect())), Rounding::REMAINING);
        }
        Some(copy)
    }

    /// For each period, the space by which the loosened warehouse is larger. A demand may have been rounded either way,
    /// so its allowance counts twice: once for the lower demand of the copy, and once for a higher one.
    fn storage_allowances(&self) -> impl Iterator<Item = f64> {
        let mut allowances: Vec<f64> = (0..self.periods).map(|period| SEARCHED.of(self.storage.at(period))).collect();
        for item in &self.items {
            allowances.iter_mut().zip(item.allowances()).for_each(|(space, units)| *space += 2.0 * item.space * units);
        }
        allowances.into_iter()
    }

    /// Whether quantities in steps of this size can pass the storage or a total capacity by no more than rounding.
    fn may_nearly_meet_shared_limit(&self, step: f64) -> bool {
        let nearly_fills_order = || {
            let demands: f64 = self.items.iter().map(Item::total_allowance).sum();
            step <= 2.0 * demands || self.may_nearly_meet(Term::TotalCapacity, step)
        };
        let nearly_fills_storage = || {
            let step = step * decimal_step(self.items.iter().map(|item| item.space));
            let mut limits =
                self.storage_allowances().enumerate().filter_map(|(t, more)| Some((self.storage(t)?, more)));
            limits.any(|(storage, allowance)| step.min(decimal_step([storage])) <= 2.0 * allowance)
        };
        self.uses(Term::TotalCapacity) && nearly_fills_order() || self.uses(Term::Storage) && nearly_fills_storage()
    }

    fn may_nearly_reach_order_value(&self, step: f64) -> bool {
        let step = || step * decimal_step(self.quotes.iter().flat_map(Quote::prices).flat_map(Profile::values));
        [Term::MinOrderValue, Term::FreeFrom]
            .into_iter()
            .any(|term| self.uses(term) && self.may_nearly_meet(term, step()))
    }

    /// Whether amounts in steps of this size can miss a term of some order by no more than rounding.
    fn may_nearly_meet(&self, term: Term, step: f64) -> bool {
        let thresholds =
            self.suppliers.iter().filter_map(|supplier| supplier.terms.profile(term)).flat_map(Profile::values);
        thresholds
            .filter(|value| value.is_finite())
            .any(|value| step.min(decimal_step([value])) <= 2.0 * SEARCHED.of(value))
    }

    /// A step of which every quantity in the item's quotes is a whole number.
    fn term_step(&self, item: usize) -> f64 {
        let lines = self.quotes_for(item).iter().filter_map(|quote| quote.line.as_deref());
        let quantities = lines.flat_map(|line| {
            line.series.values_of(is_quantity).chain(line.multiple).chain(line.breaks.iter().map(|next| next.from))
        });
        decimal_step(quantities.chain(self.previous_quantities(item)))
    }
}

impl Item {
    /// For each period, the rounding of the demand so far.
    fn allowances(&self) -> impl Iterator<Item = f64> {
        self.demand().iter().scan(0.0, |demanded, demand| {
            *demanded += demand;
            Some(SEARCHED.of(*demanded))
        })
    }

    /// The most by which rounding lets the item fall short.
    pub(super) fn total_allowance(&self) -> f64 {
        let reserve = self.terms.values_of(|term| term == Term::SafetyStock).fold(0.0, f64::max);
        SEARCHED.of(self.demand.profile.total(self.periods)) + SEARCHED.of(reserve)
    }

    /// A step of which each of its own quantities is a whole number.
    pub(super) fn step(&self) -> f64 {
        decimal_step(
            self.terms.values_of(is_quantity).chain(self.demand.profile.values()).chain([self.initial_inventory]),
        )
    }

    /// The item with its demand and its safety stock less by all of their rounding.
    fn loosened(&self) -> Self {
        let terms =
            self.terms.map(|term, value| if term == Term::SafetyStock { value - SEARCHED.of(value) } else { value });
        Self { terms, ..self.with_demand_less(self.allowances()) }
    }

    /// Packs and capacities in steps of this size add up to whole steps, so only a need that is just above a whole number
    /// of them has to be lowered. `None` if there is none.
    fn snapped(&self, step: f64) -> Option<Self> {
        let (mut needed, mut less, mut is_too_sudden) = (Sum::default(), 0.0, false);
        needed.add(-self.initial_inventory);
        let lowered = |(period, allowance): (usize, f64)| {
            needed.add(self.demand()[period] - self.receipts(period));
            let (need, reserve) = (needed.value() + self.least_stock(period), self.least_stock(period));
            let above = need - nearest(need / step) * step;
            if need > 0.0 && above.abs() <= allowance + SEARCHED.of(reserve) {
                let above = if above > 16.0 * f64::EPSILON * need { above } else { 0.0 };
                is_too_sudden |= above > allowance || above > less + self.demand()[period];
                less = above;
            }
            less
        };
        let less: Vec<f64> = self.allowances().enumerate().map(lowered).collect();
        if is_too_sudden {
            // The rounding is in the receipts or the safety stock, and the demand cannot make up for it.
            return Some(self.loosened());
        }
        less.iter().any(|&less| less > 0.0).then(|| self.with_demand_less(less.into_iter()))
    }

    /// The item whose demand until each period is less by this much.
    fn with_demand_less(&self, less: impl Iterator<Item = f64>) -> Self {
        let mut before = 0.0;
        let lower = |(demand, less): (&f64, f64)| (demand - (less - std::mem::replace(&mut before, less))).max(0.0);
        let demand = Column::new(Profile::new(Series::PerPeriod(self.demand().iter().zip(less).map(lower).collect())));
        Self { demand, net_demand: Derived::default(), rounding: Rounding::REMAINING, ..self.clone() }
    }
}

fn is_quantity(term: Term) -> bool {
    term.dimension() == Dimension::Quantity
}

/// Whether the term can keep a line from growing by a rounding error.
fn is_discrete(term: Term) -> bool {
    match term {
        Term::Storage | Term::Capacity | Term::Multiple | Term::TotalCapacity | Term::ChangeCost => true,
        Term::LostSaleCost | Term::SafetyStockCost => false,
        // Where a break ends a price, `PriceBreak::reached_from` keeps that end clear of any rounding.
        Term::AllUnitsBreaks | Term::IncrementalBreaks => false,
        Term::Receipts | Term::SafetyStock | Term::BacklogCost | Term::ItemLeadTime | Term::Packagings => false,
        Term::MinQuantity | Term::LineCost | Term::MinOrderValue | Term::FreeFrom => false,
    }
}

/// The largest of 1, 0.1, 0.01, … of which every finite value is a whole number; 0 past twelve decimals.
fn decimal_step(values: impl IntoIterator<Item = f64>) -> f64 {
    let mut scale = 1.0;
    for value in values.into_iter().filter(|value| value.is_finite()) {
        while (value * scale - nearest(value * scale)).abs() > 4.0 * f64::EPSILON * value * scale {
            scale *= 10.0;
            if scale > 1e12 {
                return 0.0;
            }
        }
    }
    scale.recip()
}
