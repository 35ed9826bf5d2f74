//! Plans for demand that cannot be met on time, by solving a copy of the instance in which it can.

use std::time::{Duration, Instant};

use lotsize_core::limits::MAX_VALUE;
use lotsize_core::{
    Instance, InstanceBuilder, Item, Outcome, Plan, Settings, Shortage, Solution, SolveError, Solver, Status,
    SupplierSpec, Term, UNAVAILABLE, check_allowing_shortage, find_infeasibility, unavoidable_deficits,
};

use crate::clock::share_of_time_left;
use crate::method::Method;

/// A method that, where demand cannot be met on time, delivers it late. [`solve`](Solver::solve) then gives the status
/// [`Status::Short`], and lists the [shortages](Solution::shortages). `search` is the method's own.
///
/// Where lead times and each line's capacity cause the shortage, the plan is [proved least late](Solution::is_least_late),
/// and its bound holds for all plans that are as early. Where products compete for a limit, or storage or an order's terms
/// cause it, lateness gets a penalty far above any cost. Neither the lateness nor the cost of such a plan is proved
/// least. Stock that overflows the storage by itself stays infeasible.
///
/// ```
/// use lotsize_core::{Instance, ItemSpec, Settings, Solver, Status, SupplierSpec};
/// use lotsize_planner::{AllowShortage, Method};
///
/// let instance = Instance::builder(3)
///     .item(ItemSpec::unnamed([10.0, 20.0, 30.0]))
///     .supplier(SupplierSpec::new("Acme", 50.0).price(0, 2.0).lead_time(1))
///     .build()?;
/// let solution = AllowShortage(Method::best_for(&instance)).solve(&instance, &Settings::default())?;
/// assert_eq!((solution.status(), solution.cost()), (Status::Short, Some(170.0)));
/// assert_eq!(solution.shortages()[0].quantity(), 10.0);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct AllowShortage(pub Method);

impl Solver for AllowShortage {
    fn name(&self) -> &'static str {
        self.0.name()
    }

    fn search(&self, instance: &Instance, settings: &Settings) -> Result<Outcome, SolveError> {
        self.0.search(instance, settings)
    }

    fn solve(&self, instance: &Instance, settings: &Settings) -> Result<Solution, SolveError> {
        if instance.is_uncertain() {
            return self.0.solve(instance, settings);
        } else if let Some(equivalent) = instance.equivalent() {
            return self.solve(equivalent.instance(), &equivalent.settings(instance, settings))?.restate(instance);
        }
        let started = Instant::now();
        let solve = |instance: &Instance| self.0.solve(instance, &share_of_time_left(settings, started, 1.0));
        let on_time = match find_infeasibility(instance) {
            None => solve(instance)?,
            Some(_) => Solution::check(instance, self.name(), Outcome::infeasible())?,
        };
        if on_time.status() != Status::Infeasible || overflows_by_itself(instance) {
            return Ok(on_time);
        }
        if !on_time.shortages().is_empty() {
            let copy = build(with_demand_postponed(instance))?;
            let postponed = solve(&copy)?;
            if postponed.status() != Status::Infeasible {
                return postponed.into_short(instance, Some(copy.floor()));
            }
        }
        self.solve_with_penalty(instance, &share_of_time_left(settings, started, 1.0))
    }
}

impl AllowShortage {
    /// The penalty is set by the cost of whole needs, so it can leave a few units late that would take an order of
    /// their own. A far higher one finds those. It comes second, since it drowns small costs in rounding.
    fn solve_with_penalty(&self, instance: &Instance, settings: &Settings) -> Result<Solution, SolveError> {
        const RISE: f64 = 1000.0;
        let (started, penalty) = (Instant::now(), lateness_penalty(instance));
        let solve = |penalty: f64, settings: &Settings| {
            self.0.solve(&build(with_lateness_priced(instance, penalty.min(MAX_VALUE)))?, settings)
        };
        let first = solve(penalty, settings)?;
        let is_finished = first.status() == Status::Optimal;
        let first = first.into_short(instance, None)?;
        if !is_finished {
            return Ok(first);
        }
        let patience = settings.work_limit().is_none().then(|| (3 * started.elapsed()).max(Duration::from_secs(2)));
        let time = settings.time_left(started).into_iter().chain(patience).min();
        let settings = time.into_iter().fold(settings.clone(), Settings::with_time_limit);
        // The first plan stands, whatever becomes of the second search.
        let second = solve(RISE * penalty, &settings.with_observer(|_| {}));
        let second = second.and_then(|second| second.into_short(instance, None)).ok();
        let is_less_late = |second: &Solution| lateness(instance, second) < (1.0 - 1e-9) * lateness(instance, &first);
        Ok(second.filter(is_less_late).unwrap_or(first))
    }
}

/// The units by which demand waits where it may not, or stock is below its safety stock, summed over the periods.
pub(crate) fn lateness(instance: &Instance, solution: &Solution) -> f64 {
    let Some(assessment) = solution.assessment() else { return f64::INFINITY };
    let waiting = instance.items().iter().enumerate().flat_map(|(index, item)| {
        assessment.waiting(index).iter().enumerate().filter(|&(period, _)| item.backlog_cost(period).is_none())
    });
    waiting.map(|(_, &units)| units).chain(solution.shortages().iter().map(Shortage::below_safety_stock)).sum()
}

/// No plan's [`lateness`] is less.
pub(crate) fn least_lateness(instance: &Instance) -> f64 {
    let instance = instance.equivalent().map_or(instance, |equivalent| equivalent.instance());
    let of_item = |(index, item): (usize, &Item)| -> f64 {
        let late = unavoidable_deficits(instance, index).filter(|&(period, _)| item.backlog_cost(period).is_none());
        late.map(|(_, units)| units).sum()
    };
    instance.items().iter().enumerate().map(of_item).sum()
}

fn build(copy: InstanceBuilder) -> Result<Instance, SolveError> {
    copy.build().map_err(|error| SolveError::Unsupported(format!("cannot plan around the shortage: {error}")))
}

/// Each item's stock on hand if nothing is bought.
fn idle_stocks(instance: &Instance) -> Vec<Vec<f64>> {
    let (idle, _) = check_allowing_shortage(instance, &Plan::default());
    (0..instance.items().len()).map(|item| idle.closing_stock(item).to_vec()).collect()
}

/// The storage that is left in each period beside these stocks of each item.
fn storage_beside(instance: &Instance, stocks: &[Vec<f64>]) -> Vec<f64> {
    let mut left: Vec<f64> = (0..instance.periods()).map(|at| instance.storage(at).unwrap_or(UNAVAILABLE)).collect();
    for (item, stock) in instance.items().iter().zip(stocks) {
        left.iter_mut().zip(stock).for_each(|(left, units)| *left -= item.space() * units);
    }
    left
}

fn overflows_by_itself(instance: &Instance) -> bool {
    instance.uses(Term::Storage) && !check_allowing_shortage(instance, &Plan::default()).0.is_feasible()
}

/// Moves just the demand that no plan can serve to when it first can. The safety stock gives way before demand does.
fn with_demand_postponed(instance: &Instance) -> InstanceBuilder {
    instance.with_items(instance.items().iter().enumerate().map(|(index, item)| {
        let mut demand = item.demand().to_vec();
        let mut safety_stock: Vec<f64> = (0..demand.len()).map(|period| item.safety_stock(period)).collect();
        for (period, missing) in unavoidable_deficits(instance, index) {
            let waiting = (missing - item.least_stock(period)).clamp(0.0, demand[period]);
            safety_stock[period] -= missing.min(item.least_stock(period));
            // What is left of a demand that waits whole is rounding.
            demand[period] = Some(demand[period] - waiting).filter(|&left| left > 1e-13 * waiting).unwrap_or(0.0);
            demand.get_mut(period + 1).into_iter().for_each(|next| *next += waiting);
        }
        item.with_demand(demand).safety_stock(safety_stock)
    }))
}

/// Lets every need wait at the `penalty`, and adds a supplier who stands for what never arrives.
fn with_lateness_priced(instance: &Instance, penalty: f64) -> InstanceBuilder {
    let periods = instance.periods();
    let safety_stocks = safety_stocks_that_fit(instance);
    let items = instance.items().iter().zip(&safety_stocks).map(|(item, safety_stock)| {
        if item.lost_sale_cost().is_some() {
            return item.with_demand(item.demand().to_vec());
        }
        // No item has both backlog and a least stock. So stock is counted from the least stock up: a rise in that is
        // demand, and a fall is a receipt.
        let rise = |period: usize| safety_stock[period] - period.checked_sub(1).map_or(0.0, |last| safety_stock[last]);
        let series = |value: &dyn Fn(usize) -> f64| (0..periods).map(value).collect::<Vec<f64>>();
        item.with_demand(series(&|period| item.demand()[period] + rise(period).max(0.0)))
            .receipts(series(&|period| item.receipts(period) + (-rise(period)).max(0.0)))
            .backlog_cost(series(&|period| item.backlog_cost(period).unwrap_or(penalty)))
            .safety_stock(series(&|period| item.safety_stock(period) - item.least_stock(period)))
    });
    let storage: Vec<f64> = storage_beside(instance, &safety_stocks).into_iter().map(|left| left.max(0.0)).collect();

    let is_free = |name: &String| instance.suppliers().iter().all(|supplier| supplier.name() != name);
    let name = (0..).map(|number| format!("never {number}")).find(is_free).unwrap_or_default();
    let at_the_end: Vec<f64> = (1..=periods).map(|period| if period < periods { UNAVAILABLE } else { 0.0 }).collect();
    let never =
        (0..instance.items().len()).fold(SupplierSpec::new(name, at_the_end), |it, item| it.price(item, penalty));
    instance.with_items(items).storage(storage).supplier(never)
}

/// Each item's least stock. Where they overflow the storage, what is still to be bought of each shrinks by one factor.
fn safety_stocks_that_fit(instance: &Instance) -> Vec<Vec<f64>> {
    let (items, idle) = (instance.items(), idle_stocks(instance));
    let mut stocks = vec![Vec::new(); items.len()];
    for (period, room) in storage_beside(instance, &idle).into_iter().enumerate() {
        let to_buy = |item: usize| (items[item].least_stock(period) - idle[item][period]).max(0.0);
        let wanted: f64 = (0..items.len()).map(|item| items[item].space() * to_buy(item)).sum();
        let given_up = if wanted > room.max(0.0) { 1.0 - room.max(0.0) / wanted } else { 0.0 };
        for (item, stock) in stocks.iter_mut().enumerate() {
            let cut = if items[item].space() > 0.0 { given_up * to_buy(item) } else { 0.0 };
            stock.push((items[item].least_stock(period) - cut).max(0.0));
        }
    }
    stocks
}

/// Well above what it costs, for each unit, to order any item's smallest need by itself and hold it throughout.
fn lateness_penalty(instance: &Instance) -> f64 {
    const WEIGHT: f64 = 10.0;
    let (mut dearest, mut offers) = (1.0_f64, Vec::new());
    for (index, item) in instance.items().iter().enumerate() {
        let needs = item.net_demand().iter().copied().filter(|&need| need > 0.0);
        let Some(need) = needs.reduce(f64::min) else { continue };
        let holding: f64 = item.holding_cost().iter().sum();
        for (quote, placed) in
            instance.quotes_for(index).iter().flat_map(|it| (0..instance.periods()).map(move |t| (it, t)))
        {
            offers.clear();
            instance.offers_alone(quote, placed, &mut offers);
            let Some(offer) = offers.first() else { continue };
            let quantity = offer.least.max(need);
            dearest = dearest.max((offer.cost(quantity) + holding * quantity) / need);
        }
    }
    WEIGHT * dearest
}
