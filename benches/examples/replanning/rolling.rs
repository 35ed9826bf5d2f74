//! Follows the first period of each plan, and sets the result against hindsight.

use std::ops::Range;

use lotsize_core::{End, Instance, ItemSpec, Order, Plan, Quote, Settings, Solver, SupplierSpec, check};
use lotsize_planner::{AllowShortage, Method};

/// Some periods of an instance whose terms never change, as they are once these orders of earlier periods are placed.
pub fn window(whole: &Instance, periods: Range<usize>, placed: &[Order], end: End) -> Instance {
    let mut arrivals = vec![vec![0.0; whole.periods() + longest_lead_time(whole)]; whole.items().len()];
    for line in placed {
        arrivals[line.item()][arrival(whole, line)] += line.quantity();
    }
    let mut builder = Instance::builder(periods.len()).end(end);
    for (item, arrivals) in whole.items().iter().zip(arrivals) {
        let net_inflow = (0..periods.start).map(|period| arrivals[period] - item.demand()[period]).sum::<f64>();
        let last_receipt = if end == End::Open { arrivals.len() } else { periods.end };
        let spec = ItemSpec::new(item.name(), item.demand()[periods.clone()].to_vec())
            .holding_cost(item.holding_cost()[0])
            .initial_inventory(item.initial_inventory() + net_inflow)
            .receipts(arrivals[periods.start..last_receipt].to_vec());
        builder = builder.item(spec);
    }
    for (index, seller) in whole.suppliers().iter().enumerate() {
        let spec = SupplierSpec::new(seller.name(), whole.order_cost(index, 0).expect("it takes orders"));
        let spec = spec.lead_time(seller.lead_time()).min_order_value(seller.min_order_value(0));
        builder =
            builder.supplier(whole.quotes().iter().filter(|quote| quote.supplier() == index).fold(spec, with_quote));
    }
    builder.build().expect("no demand was missed")
}

fn with_quote(spec: SupplierSpec, quote: &Quote) -> SupplierSpec {
    let (item, on_offer) = (quote.item(), "it is always on offer");
    let spec = spec.price(item, quote.price(0).expect(on_offer)).min_quantity(item, quote.min_quantity(0));
    let spec = quote.multiple().into_iter().fold(spec, |spec, pack| spec.multiple(item, pack));
    quote
        .price_breaks()
        .iter()
        .fold(spec, |spec, next| spec.price_break(item, next.from(), next.price(0).expect(on_offer)))
}

fn longest_lead_time(instance: &Instance) -> usize {
    instance.quotes().iter().map(Quote::lead_time).max().unwrap_or(0)
}

fn arrival(instance: &Instance, line: &Order) -> usize {
    line.period() + instance.quote_of(line).expect("a plan's lines are quoted").lead_time()
}

/// The lines of a plan from this period on, with the periods counted anew from `to`.
pub fn shifted(plan: &Plan, from: usize, to: usize) -> impl Iterator<Item = Order> {
    let later = plan.orders().iter().filter(move |line| line.period() >= from);
    later.map(move |line| Order::new(line.period() - from + to, line.supplier(), line.quantity()).of_item(line.item()))
}

/// What a plan takes to follow its periods.
#[derive(Clone, Copy)]
pub enum Outlook {
    Closed,
    /// The mean demand goes on for this many periods, and then nothing does.
    Extended(usize),
    Open,
}

/// The orders that a buyer places in the first `periods`, who knows the demand of `length` periods in each.
pub fn follow(whole: &Instance, periods: usize, length: usize, outlook: Outlook, settings: &Settings) -> Vec<Order> {
    let (mut placed, mut last) = (Vec::new(), Plan::default());
    for now in 0..periods {
        let instance = match outlook {
            Outlook::Closed => window(whole, now..now + length, &placed, End::Closed),
            Outlook::Extended(more) => extended(&window(whole, now..now + length + more, &placed, End::Closed), length),
            Outlook::Open => window(whole, now..now + length, &placed, End::Open),
        };
        let settings = settings.clone().with_start(Plan::new(shifted(&last, 1, 0).collect()));
        let solution =
            AllowShortage(Method::best_for(&instance)).solve(&instance, &settings).expect("it can be solved");
        last = solution.plan().expect("it has a plan").clone();
        placed.extend(shifted(&last, 0, now).take_while(|line| line.period() == now));
    }
    placed
}

/// With the mean of the first periods in place of all later demand.
fn extended(instance: &Instance, known: usize) -> Instance {
    let items = instance.items().iter().map(|item| {
        let mut demand = item.demand()[..known].to_vec();
        demand.resize(instance.periods(), (demand.iter().sum::<f64>() / known as f64).round());
        item.with_demand(demand)
    });
    instance.with_items(items).build().expect("it has the same periods")
}

/// What the orders that arrive within the instance's periods cost above its floor. The stock that is left at the very
/// end is credited at its lowest price.
pub fn avoidable_cost(instance: &Instance, orders: &[Order]) -> f64 {
    let in_time = orders.iter().filter(|line| arrival(instance, line) < instance.periods());
    let assessment = check(instance, &Plan::new(in_time.copied().collect()));
    assert!(assessment.is_feasible(), "{}", assessment.violations()[0]);
    let credit = |(index, item): (usize, &lotsize_core::Item)| {
        let prices = instance
            .quotes_for(index)
            .iter()
            .flat_map(|quote| quote.price_breaks().iter().map(|next| next.price(0)).chain([quote.price(0)]));
        let left_in_any_case = item.unavoidable_stock().last().unwrap_or(0.0);
        (assessment.closing_stock(index)[instance.periods() - 1] - left_in_any_case)
            * prices.flatten().fold(f64::INFINITY, f64::min)
    };
    assessment.costs().total() - instance.floor() - instance.items().iter().enumerate().map(credit).sum::<f64>()
}
