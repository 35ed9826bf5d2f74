//! Proves by counting that no plan exists.
//!
//! Buying everything as late as the capacities allow leaves the least stock of every item in every period at once. If
//! that falls short or overflows the warehouse, so does every plan. With divisible quantities and no term of a whole
//! order, it is itself a plan.

use crate::sum::Sum;
use crate::violation::tidy;
use crate::{Instance, Shortage, Term, Violation, ViolationKind};

/// The count is made on the loosened instance, so this covers only floating-point errors.
const TOLERANCE: f64 = 1e-13;

/// The first period that no plan can serve and the reason, or `None` if counting finds none.
///
/// `None` proves that a plan exists, unless the instance has a minimum order value, a total capacity, or a storage limit
/// together with minimums or multiples. Then it takes a solver to tell.
pub fn find_infeasibility(instance: &Instance) -> Option<Violation> {
    let instance = instance.as_searched();
    let firsts = (0..instance.items().len()).filter_map(|item| Some((item, deficits(instance, item, false).next()?)));
    let shortage = firsts.min_by_key(|(_, deficit)| deficit.period).map(|(item, first)| first.explain(instance, item));
    let servable = shortage.as_ref().map_or(instance.periods(), Violation::period);
    first_overflow(instance, servable).or(shortage)
}

/// Whether a plan exists whenever [`find_infeasibility`] finds nothing.
pub fn is_decided_by_count(instance: &Instance) -> bool {
    let instance = instance.as_searched();
    instance.terms().all(|term| match term {
        Term::LostSaleCost | Term::SafetyStockCost | Term::ChangeCost => true,
        Term::MinOrderValue | Term::TotalCapacity => false,
        // Without a warehouse to overflow, every line can be as large as it may.
        Term::MinQuantity | Term::Multiple => !instance.uses(Term::Storage),
        Term::Storage
        | Term::Receipts
        | Term::SafetyStock
        | Term::BacklogCost
        | Term::ItemLeadTime
        | Term::Capacity
        | Term::LineCost
        | Term::AllUnitsBreaks
        | Term::IncrementalBreaks
        | Term::FreeFrom
        | Term::Packagings => true,
    })
}

/// The periods in which an item lacks stock even if all that can arrive does, each with what is missing: the demand
/// that waits, and the safety stock.
pub fn unavoidable_deficits(instance: &Instance, item: usize) -> impl Iterator<Item = (usize, f64)> {
    deficits(instance, item, true).map(|deficit| (deficit.period, deficit.needed - deficit.supply))
}

/// Every shortage that no plan avoids, by period.
pub(crate) fn unavoidable_shortages(instance: &Instance) -> Vec<Shortage> {
    let instance = instance.as_searched();
    let of_item = |item| {
        let deficits = deficits(instance, item, false);
        deficits
            .filter_map(move |deficit| Shortage::new(instance, item, deficit.period, deficit.needed - deficit.supply))
    };
    let mut shortages: Vec<_> = (0..instance.items().len()).flat_map(of_item).collect();
    shortages.sort_by_key(Shortage::period);
    shortages
}

/// By the end of a period, more must have been bought than can have arrived.
struct Deficit {
    period: usize,
    needed: f64,
    supply: f64,
}

fn supply_in(instance: &Instance, item: usize, arrival: usize) -> f64 {
    let lines = instance.quotes_for(item).iter();
    lines.filter_map(|quote| Some(instance.supply(quote, arrival.checked_sub(quote.lead_time())?))).sum()
}

fn deficits(instance: &Instance, index: usize, counts_backlog: bool) -> impl Iterator<Item = Deficit> {
    let item = &instance.items()[index];
    let mut loosened = instance.loosened().map(|loosened| balances(loosened, index));
    let periods = balances(instance, index).take_while(|_| item.lost_sale_cost().is_none());
    periods.filter_map(move |(stated, is_short)| {
        let is_short = loosened.as_mut().map_or(is_short, |it| it.next().is_some_and(|(_, is_short)| is_short));
        (is_short && (counts_backlog || item.backlog_cost(stated.period).is_none())).then_some(stated)
    })
}

/// For each period until the supply is unlimited, the totals and whether they fall short.
fn balances(instance: &Instance, index: usize) -> impl Iterator<Item = (Deficit, bool)> {
    let item = &instance.items()[index];
    let (mut net_demand, mut supply) = (Sum::default(), Sum::default());
    let periods = item.net_demand().iter().zip(item.unavoidable_stock()).enumerate();
    periods.map_while(move |(period, (&demand, stock))| {
        supply.add(Some(supply_in(instance, index, period)).filter(|arriving| arriving.is_finite())?);
        net_demand.add(demand);
        // Stock beyond the safety stock comes from receipts, which end a shortage of earlier periods.
        let needed = net_demand.value() - (stock - item.least_stock(period));
        let is_short = needed > supply.value() + TOLERANCE * net_demand.value();
        Some((Deficit { period, needed, supply: supply.value() }, is_short))
    })
}

impl Deficit {
    fn explain(&self, instance: &Instance, index: usize) -> Violation {
        let (item, needed, supply) = (&instance.items()[index], tidy(self.needed), tidy(self.supply));
        let has_receipts = (0..=self.period).any(|period| item.receipts(period) > 0.0);
        let beyond = match (item.initial_inventory() > 0.0, has_receipts) {
            (true, true) => " beyond the opening stock and receipts",
            (true, false) => " beyond the opening stock",
            (false, true) => " beyond the receipts",
            (false, false) => "",
        };
        let reserve = if item.least_stock(self.period) > 0.0 { ", safety stock included" } else { "" };
        let (kind, cause) = if supply > 0.0 {
            let limit = format!("the suppliers' capacity delivers at most {supply}");
            (ViolationKind::Capacity, format!("{needed} is needed by then{beyond}{reserve}, and {limit}"))
        } else {
            let reason = why_nothing_arrives(instance, index);
            (ViolationKind::Shortage, format!("{needed} is needed{beyond}{reserve}, but {reason}"))
        };
        Violation::new(instance, kind, self.period, Some(index), cause)
    }
}

fn why_nothing_arrives(instance: &Instance, item: usize) -> String {
    match instance.first_delivery(item) {
        None => "no supplier offers it in any period".into(),
        Some((quote, placed)) => format!(
            "nothing can arrive before {}: {:?} takes its first order in {} and has a lead time of {}",
            instance.describe_period(placed + quote.lead_time()),
            instance.suppliers()[quote.supplier()].name(),
            instance.describe_period(placed),
            quote.lead_time()
        ),
    }
}

/// The first period whose least possible stock overflows, when only the first `servable` periods are served.
fn first_overflow(stated: &Instance, servable: usize) -> Option<Violation> {
    if !stated.uses(Term::Storage) {
        return None;
    }
    let instance = stated.loosened().unwrap_or(stated);
    let mut least_space = vec![0.0; servable];
    let mut turnover = 0.0;
    // For each period, the item that takes the most space and how much.
    let mut bulkiest = vec![(0, 0.0); servable];
    for (index, item) in instance.items().iter().enumerate() {
        for (period, stock) in least_stock(instance, index, servable).into_iter().enumerate() {
            let space = item.space() * stock;
            least_space[period] += space;
            if space > bulkiest[period].1 {
                bulkiest[period] = (index, space);
            }
        }
        turnover += item.space() * item.demand().iter().copied().fold(0.0, f64::max);
    }
    (0..servable).find_map(|period| {
        let storage = instance.storage(period)?;
        (least_space[period] > storage + TOLERANCE * (storage + turnover)).then(|| {
            let cause = format!(
                "opening stock and what must be kept or bought ahead take a space of at least {}, and the storage is \
                 {}",
                tidy(least_space[period]),
                stated.storage(period).unwrap_or(storage)
            );
            Violation::new(instance, ViolationKind::Storage, period, Some(bulkiest[period].0), cause)
        })
    })
}

/// An item's stock on hand in the first `periods`, when everything is bought as late as the capacities allow.
fn least_stock(instance: &Instance, index: usize, periods: usize) -> Vec<f64> {
    let (due, mut stock): (Vec<f64>, Vec<f64>) = instance.items()[index].latest_purchases().take(periods).unzip();
    let mut bought_ahead = 0.0_f64;
    for period in (0..periods).rev() {
        stock[period] = (stock[period] + bought_ahead).max(0.0);
        bought_ahead = (bought_ahead + due[period] - supply_in(instance, index, period)).max(0.0);
    }
    stock
}
