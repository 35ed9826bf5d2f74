//! Terms that are each valid, and cannot hold together. They are refused, or warned of where a plan is still possible.

use super::validation::{as_packaging, field_of};
use super::{Discount, Instance, InstanceError, Item, Quote};
use crate::Term;
use crate::rounding::reaches;

/// How many items or quotes one warning names.
const MOST_NAMED: usize = 3;

impl Instance {
    /// What the model assumes or ignores about this instance, as sentences.
    pub fn warnings(&self) -> Vec<String> {
        let with_terms = self.quotes.iter().filter(|quote| quote.line.is_some());
        let blocked = with_terms.filter_map(|quote| Some((quote, self.first_blocked_period(quote)?)));
        let (at_times, always): (Vec<_>, Vec<_>) = blocked.partition(|(quote, _)| !self.is_left_out(quote));
        let always = always.iter().map(|(quote, (_, cause))| format!("{}, where {cause}", self.describe_quote(quote)));
        let at_times = at_times.iter().map(|(quote, (period, cause))| {
            format!("{}, first in {}, where {cause}", self.describe_quote(quote), self.describe_period(*period))
        });
        [
            listed("Safety stock is not required before a new order can arrive", self.waived_safety_stock()),
            listed("A quote whose terms allow no quantity is left out", always),
            listed("No order is planned in a period whose terms allow no quantity", at_times),
            listed("No order is planned that cannot reach its minimum value", self.unreachable_order_values()),
            listed("A firm line is kept although it breaks a term", self.faults_of_firm_orders()),
            listed("A safety stock cost is ignored without a safety stock", self.idle_safety_stock_costs()),
        ]
        .into_iter()
        .flatten()
        .collect()
    }

    /// Whether the quote has a price and yet allows no quantity in any period, as when its minimum is above its capacity.
    pub fn is_left_out(&self, quote: &Quote) -> bool {
        let is_ever_orderable = (0..self.periods_that_differ(quote)).any(|t| self.orderable(quote, t).is_some());
        !is_ever_orderable && self.first_blocked_period(quote).is_some()
    }

    pub(super) fn refuse_contradictions(&self) -> Result<(), InstanceError> {
        for item in &self.items {
            let (may_wait, may_be_lost) = (item.uses(Term::BacklogCost), item.uses(Term::LostSaleCost));
            let is_limit = |t| item.term(Term::SafetyStock, t) > 0.0 && item.safety_stock_cost(t).is_none();
            if may_wait && may_be_lost {
                let cause = "an item has a lost sale cost or a backlog cost, not both";
                return Err(InstanceError::new(field_of("lost sale cost", item.name()), cause));
            } else if (may_wait || may_be_lost) && (0..self.periods).any(is_limit) {
                let other = if may_wait { Term::BacklogCost } else { Term::LostSaleCost }.name();
                let cause =
                    format!("an item has a safety stock or a {other}, not both, unless it has a safety_stock_cost too");
                return Err(InstanceError::new(field_of("safety stock", item.name()), cause));
            }
        }
        for quote in self.quotes.iter().filter(|quote| quote.line.is_some()) {
            if let Some(cause) = self.fault_in_breaks(quote) {
                return Err(InstanceError::new(self.describe_quote(quote), cause));
            }
        }
        Ok(())
    }

    pub(super) fn describe_quote(&self, quote: &Quote) -> String {
        let (supplier, item) = (self.suppliers[quote.supplier()].name(), self.items[quote.item()].name());
        let item = if item.is_empty() { String::new() } else { format!(", item {item:?}") };
        format!("supplier {supplier:?}{item}{}", as_packaging(quote.packaging_name()))
    }

    /// The first period in which the item is on offer and yet no quantity keeps to the terms, and why.
    fn first_blocked_period(&self, quote: &Quote) -> Option<(usize, String)> {
        (0..self.periods_that_differ(quote)).find_map(|period| {
            self.order_cost(quote.supplier(), period).and(quote.price(period))?;
            let total = self.suppliers[quote.supplier()].term(Term::TotalCapacity, period);
            let (own, least) = (quote.term(Term::Capacity, period), quote.min_quantity(period));
            let (most, limit) = if own <= total { (own, Term::Capacity) } else { (total, Term::TotalCapacity) };
            // A capacity of nothing is a way to say "closed".
            if most == 0.0 || self.orderable(quote, period).is_some() {
                return None;
            }
            let limit = format!("the {} of {most}", limit.name());
            let cause = match quote.multiple() {
                Some(pack) if pack > most && least <= most => format!("the multiple of {pack} is above {limit}"),
                Some(pack) if least <= most => {
                    format!("no multiple of {pack} lies between the minimum quantity of {least} and {limit}")
                }
                _ => format!("the minimum quantity of {least} is above {limit}"),
            };
            Some((period, cause))
        })
    }

    fn fault_in_breaks(&self, quote: &Quote) -> Option<String> {
        if let Some(pair) = quote.price_breaks().windows(2).find(|pair| pair[0].from() == pair[1].from()) {
            return Some(format!("two price breaks start at {}", pair[0].from()));
        }
        // For all units the lowest price reached counts, so a higher one does no harm.
        let periods = if quote.discount() == Discount::Incremental { self.periods_that_differ(quote) } else { 0 };
        (0..periods).find_map(|period| {
            let mut before = quote.price(period)?;
            quote.price_breaks().iter().find_map(|next| {
                let price = next.price(period)?;
                let before = std::mem::replace(&mut before, price);
                (price > before).then(|| {
                    let (from, period) = (next.from(), self.describe_period(period));
                    format!("in {period} the price from {from} is {price}, above the {before} before that break")
                })
            })
        })
    }

    /// The items whose stock is below their safety stock before any order can arrive.
    fn waived_safety_stock(&self) -> impl Iterator<Item = String> {
        self.items.iter().filter_map(|item| {
            let mut early = item.unavoidable_stock().take(item.safety_from).enumerate();
            early.find(|&(period, stock)| !reaches(stock, item.term(Term::SafetyStock, period)))?;
            let name = if item.name().is_empty() { "it".into() } else { item.described() };
            Some(match item.safety_from < self.periods {
                true => format!("{name} is kept from {}", self.describe_period(item.safety_from)),
                false => format!("{name} is not kept at all"),
            })
        })
    }

    /// An uncertain demand may still get a safety stock.
    fn idle_safety_stock_costs(&self) -> impl Iterator<Item = String> {
        let is_idle = |item: &&Item| {
            item.uses(Term::SafetyStockCost) && !item.uses(Term::SafetyStock) && item.uncertainty.is_none()
        };
        self.items.iter().filter(is_idle).map(|item| item.described())
    }

    /// The suppliers whose capacities keep the goods of some order below its minimum value.
    fn unreachable_order_values(&self) -> impl Iterator<Item = String> {
        let mut quotes_of = vec![Vec::new(); self.suppliers.len()];
        if self.uses(Term::MinOrderValue) {
            self.quotes.iter().for_each(|quote| quotes_of[quote.supplier()].push(quote));
        }
        self.suppliers.iter().zip(quotes_of).filter_map(|(supplier, quotes)| {
            let periods = quotes.iter().map(|quote| self.periods_that_differ(quote)).max()?;
            let period = (0..periods).find(|&period| {
                let offers = || quotes.iter().filter_map(|quote| self.orderable(quote, period));
                let dearest: f64 =
                    offers().filter(|offer| offer.price > 0.0).map(|offer| offer.price * offer.most).sum();
                offers().next().is_some() && !reaches(dearest, supplier.min_order_value(period))
            })?;
            Some(format!("supplier {:?}, first in {}", supplier.name(), self.describe_period(period)))
        })
    }
}

/// One sentence that names the first few cases, or `None` if there are none.
pub(super) fn listed(lead: &str, mut cases: impl Iterator<Item = String>) -> Option<String> {
    let named: Vec<String> = cases.by_ref().take(MOST_NAMED).collect();
    let others = match cases.count() {
        0 => String::new(),
        count => format!("; and {count} more"),
    };
    (!named.is_empty()).then(|| format!("{lead}: {}{others}.", named.join("; ")))
}
