//! Prices any policy by playing the distribution of the position forward.
//!
//! It shares the distributions of demand with the solvers, and nothing else: it reads the terms as they were given,
//! and sums over closing stocks where the recursion has loss functions.

use lotsize_core::{Expectation, Instance, Order, Settings, SolveError, Sum, reaches};

use crate::horizon::{Horizon, Outline, Rates};
use crate::pmf::Pmf;
use crate::refusal::{Refusal, Watch};
use crate::scope;

/// Appends the lines that a policy orders in a period, at a position.
pub type Decide<'a> = &'a mut dyn FnMut(usize, i64, &mut Vec<Order>);

/// The expected cost of the stated periods under any policy, on an instance that has an [exact](crate::is_exact_for) one.
///
/// `policy` takes a period and a [position](crate::Policy), and gives the lines to order beside the firm ones. A line
/// that breaks a term, at a position that can occur, is an error.
///
/// ```
/// use lotsize_core::{Distribution, Instance, ItemSpec, Order, SupplierSpec};
///
/// let item = ItemSpec::unnamed([1.0]).distribution(Distribution::Poisson).lost_sale_cost(10.0);
/// let instance = Instance::builder(1).item(item).supplier(SupplierSpec::new("Acme", 2.0).price(0, 3.0)).build()?;
/// let cost = lotsize_stochastic::expected_cost(&instance, |period, _| vec![Order::new(period, 0, 1.0)])?;
/// // One unit serves all but e⁻¹ of the demand.
/// assert!((cost - (2.0 + 3.0 + 10.0 / std::f64::consts::E)).abs() < 1e-9);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn expected_cost(instance: &Instance, mut policy: impl FnMut(usize, i64) -> Vec<Order>) -> Result<f64, SolveError> {
    let settings = Settings::default();
    let watch = Watch::start(&settings);
    let horizon = Horizon::new(scope::outline(instance)?, &watch)?;
    let mut decide = |period, position, orders: &mut Vec<Order>| orders.extend(policy(period, position));
    Ok(evaluate(&horizon, instance.periods(), &mut decide, &watch)?.stated_cost())
}

pub enum Failure {
    Refused(Refusal),
    /// The policy breaks a term.
    Invalid(String),
    Solver(SolveError),
}

impl From<Refusal> for Failure {
    fn from(refusal: Refusal) -> Self {
        Self::Refused(refusal)
    }
}

impl From<Failure> for SolveError {
    fn from(failure: Failure) -> Self {
        match failure {
            Failure::Refused(refusal) => refusal.into(),
            Failure::Invalid(cause) => Self::Refuted(cause),
            Failure::Solver(error) => error,
        }
    }
}

/// What a policy leads to in one stated period.
pub struct Outlook {
    pub positions: Pmf,
    pub chance_of_order: f64,
    pub quantity: f64,
}

/// Expected values. Only `free_cost` covers the periods after an open end.
#[derive(Default)]
pub struct Evaluation {
    pub outlooks: Vec<Outlook>,
    /// The firm lines, and the first period's orders.
    pub first_orders: Vec<Order>,
    /// The cost of all but the firm lines.
    pub free_cost: Sum,
    /// By supplier.
    ordering: Vec<f64>,
    purchase: Vec<f64>,
    /// By period.
    on_hand: Vec<f64>,
    short: Vec<f64>,
    below_target: Vec<f64>,
    closing_cost: f64,
}

impl Evaluation {
    pub fn stated_cost(&self) -> f64 {
        self.closing_cost + self.ordering.iter().chain(&self.purchase).sum::<f64>()
    }

    pub fn expectation(&self, outline: &Outline) -> Expectation {
        let expectation = Expectation::new(self.ordering.clone(), self.purchase.clone())
            .with_on_hand(self.on_hand.clone())
            .with_below_safety_stock(self.below_target.clone());
        let short = self.short.clone();
        if outline.loses_sales { expectation.with_lost(short) } else { expectation.with_waiting(short) }
    }

    /// `stock` is negative by the demand that is not served.
    fn close(&mut self, stock: &Pmf, rates: Rates, is_stated: bool) {
        let (on_hand, short) = (stock.expect(|units| units.max(0.0)), stock.expect(|units| (-units).max(0.0)));
        let below =
            if rates.target > 0.0 { stock.expect(|units| (rates.target - units.max(0.0)).max(0.0)) } else { 0.0 };
        let cost = rates.holding * on_hand + rates.shortage * short + rates.below_target * below;
        self.free_cost.add(cost);
        if is_stated {
            self.closing_cost += cost;
            self.on_hand.push(on_hand);
            self.short.push(short);
            self.below_target.push(below);
        }
    }

    fn pay_firm_lines(&mut self, instance: &Instance) {
        let firm = instance.firm_orders().orders();
        self.first_orders.extend(firm.iter().filter(|line| line.quantity() > 0.0));
        for order in self.first_orders.chunk_by(|a, b| (a.period(), a.supplier()) == (b.period(), b.supplier())) {
            let (period, supplier) = (order[0].period(), order[0].supplier());
            let goods: f64 = order.iter().filter_map(|line| instance.goods_cost(line)).sum();
            let quotes = order.iter().filter_map(|line| instance.quote_of(line));
            self.ordering[supplier] += quotes.map(|quote| quote.line_cost(period)).sum::<f64>();
            if !instance.suppliers()[supplier].waives_order_cost(period, goods) {
                self.ordering[supplier] += instance.charged_order_cost(supplier, period).unwrap_or(0.0);
            }
            self.purchase[supplier] += goods;
        }
    }
}

/// Plays the first `periods` periods, which are at least the stated ones.
pub fn evaluate(horizon: &Horizon, periods: usize, decide: Decide, watch: &Watch) -> Result<Evaluation, Failure> {
    let Outline { instance, lead_time, precision, loses_sales, .. } = horizon.outline;
    let (stated, by_supplier) = (instance.periods(), vec![0.0; instance.suppliers().len()]);
    let mut evaluation = Evaluation { ordering: by_supplier.clone(), purchase: by_supplier, ..Evaluation::default() };
    evaluation.pay_firm_lines(instance);
    for (index, (early, stock)) in horizon.before_first_arrival().enumerate() {
        evaluation.close(&Pmf::certain(stock).minus(&early.exposure, precision), early.rates, index < stated);
    }
    let mut carried = Pmf::certain(0);
    for period in 0..periods {
        watch.check()?;
        let positions = carried.shifted(horizon.inflow(period));
        let levels = place_orders(&horizon.outline, period, positions, decide, &mut evaluation)?;
        carried = levels.minus(&horizon.periods[period].demand, precision);
        if let Some(served) = horizon.periods.get(period + lead_time) {
            let later = (lead_time > 0).then(|| levels.minus(&served.exposure, precision));
            evaluation.close(later.as_ref().unwrap_or(&carried), served.rates, period + lead_time < stated);
        }
        if loses_sales {
            carried = carried.at_least_zero();
        }
    }
    Ok(evaluation)
}

/// Pays for one period's orders, and returns the distribution of the level.
fn place_orders(
    outline: &Outline,
    period: usize,
    positions: Pmf,
    decide: Decide,
    evaluation: &mut Evaluation,
) -> Result<Pmf, Failure> {
    let is_stated = period < outline.instance.periods();
    let (mut levels, mut lines) = (Vec::with_capacity(positions.chances().len()), Vec::new());
    let (mut chance_of_order, mut quantity, mut paid) = (0.0, 0.0, 0.0);
    for (position, chance) in positions.iter().filter(|&(_, chance)| chance > 0.0) {
        lines.clear();
        decide(period, position, &mut lines);
        if lines.is_empty() {
            levels.push((position, chance));
            continue;
        }
        lines.retain(|line| line.quantity() != 0.0);
        lines.sort_unstable_by_key(|line| (line.supplier(), line.packaging()));
        for order in lines.chunk_by(|first, second| first.supplier() == second.supplier()) {
            let (ordering, goods) = price(outline, period, order).map_err(|fault| {
                Failure::Invalid(format!("in period {}, at the position {position}, the policy {fault}", period + 1))
            })?;
            paid += chance * (ordering + goods);
            if is_stated {
                evaluation.ordering[order[0].supplier()] += chance * ordering;
                evaluation.purchase[order[0].supplier()] += chance * goods;
            }
        }
        if period == 0 {
            evaluation.first_orders.extend(&lines);
        }
        let units = lines.iter().fold(0.0, |units, line| units + line.quantity());
        scope::check_level(position as f64 + units)?;
        levels.push((position + units as i64, chance));
        chance_of_order += if units > 0.0 { chance } else { 0.0 };
        quantity += chance * units;
    }
    evaluation.free_cost.add(paid);
    if is_stated {
        evaluation.outlooks.push(Outlook { positions, chance_of_order, quantity });
    }
    Ok(Pmf::collect(&levels))
}

/// The fixed costs and the goods of one supplier's lines, or the term that they break.
fn price(outline: &Outline, period: usize, lines: &[Order]) -> Result<(f64, f64), &'static str> {
    let require = |holds: bool, fault| if holds { Ok(()) } else { Err(fault) };
    let (instance, index) = (outline.instance, lines[0].supplier());
    let supplier = instance.suppliers().get(index).ok_or("orders from a supplier that does not exist")?;
    require(period < outline.order_periods(), "orders what would arrive after the last period")?;
    let placed = outline.terms_period(index, period).ok_or("orders from a supplier that is closed")?;
    require(lines.windows(2).all(|pair| pair[0].packaging() != pair[1].packaging()), "gives one line twice")?;
    let firm_lines = || outline.firm_lines(period).iter().filter(|line| line.supplier() == index);
    let (mut fixed, mut goods, mut units) = (0.0, 0.0, 0.0);
    for line in lines {
        let (quote, quantity) = (instance.quote_of(line).ok_or("orders a line without a quote")?, line.quantity());
        require(firm_lines().all(|firm| firm.packaging() != line.packaging()), "changes a firm line")?;
        require(quantity > 0.0 && quantity == (quantity as i64) as f64, "orders no whole number of units")?;
        require(reaches(quantity, quote.min_quantity(placed)), "orders less than a minimum")?;
        require(quote.capacity(placed).is_none_or(|most| reaches(most, quantity)), "orders more than a capacity")?;
        let in_packs = quote.multiple().map_or(quantity, |pack| (quantity / pack).round() * pack);
        require(reaches(quantity, in_packs) && reaches(in_packs, quantity), "orders no whole number of packs")?;
        goods += quote.goods_cost(placed, quantity).ok_or("orders a line without a price")?;
        (fixed, units) = (fixed + quote.line_cost(placed), units + quantity);
    }
    require(supplier.is_enough(placed, goods), "orders less than a minimum order value")?;
    require(supplier.has_capacity_for(placed, units), "orders more than a total capacity")?;
    if !supplier.waives_order_cost(placed, goods) && firm_lines().all(|firm| firm.quantity() == 0.0) {
        fixed += instance.order_cost(index, placed).unwrap_or(0.0);
    }
    Ok((fixed, goods))
}
