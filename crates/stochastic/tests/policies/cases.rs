//! Small seeded instances with every term, and their rules written out apart from the crate.

use lotsize_core::{
    Discount, Distribution, End, Instance, Item, ItemSpec, Order, Plan, SupplierSpec, Term, UNAVAILABLE, check,
};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

pub struct Dice {
    stream: ChaCha8Rng,
    /// Multiplies the quantities, and the costs that are not per unit.
    scale: f64,
}

impl Dice {
    pub fn new(seed: u64) -> Self {
        Self { stream: ChaCha8Rng::seed_from_u64(seed), scale: 1.0 }
    }

    /// Strictly between 0 and 1.
    pub fn share(&mut self) -> f64 {
        ((self.stream.next_u64() >> 12) as f64 + 0.5) / (1_u64 << 52) as f64
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[(self.share() * choices.len() as f64) as usize]
    }

    fn one_in(&mut self, odds: u32) -> bool {
        self.share() * f64::from(odds) < 1.0
    }

    fn series(&mut self, periods: usize, choices: &[f64]) -> Vec<f64> {
        let constant = self.one_in(2).then(|| self.pick(choices));
        (0..periods).map(|_| constant.unwrap_or_else(|| self.pick(choices))).collect()
    }

    fn amounts(&mut self, periods: usize, choices: &[f64]) -> Vec<f64> {
        self.series(periods, choices).iter().map(|amount| amount * self.scale).collect()
    }
}

/// With a closed end.
pub fn case(seed: u64, periods: usize, lead_time: usize) -> Instance {
    scaled_case(seed, periods, lead_time, 1.0)
}

pub fn scaled_case(seed: u64, periods: usize, lead_time: usize, scale: f64) -> Instance {
    let dice = &mut Dice { scale, ..Dice::new(seed) };
    let means = dice.amounts(periods, &[0.0, 0.4, 1.0, 2.5, 4.0]);
    let mut item = ItemSpec::unnamed(means.clone()).holding_cost(dice.series(periods, &[0.0, 0.05, 0.5, 2.0]));
    item = match dice.pick(&[0, 0, 1, 2]) {
        0 => item.demand_sd(dice.amounts(periods, &[0.0, 0.4, 1.0, 1.5])),
        1 => item.distribution(Distribution::Poisson),
        _ => {
            let deviations: Vec<f64> = means.iter().map(|mean| (1.25 * scale * mean).sqrt()).collect();
            item.distribution(Distribution::NegativeBinomial).demand_sd(deviations)
        }
    };
    item = match lead_time == 0 && dice.one_in(3) {
        true => item.lost_sale_cost(dice.pick(&[1.0, 8.0, 60.0])),
        false => item.backlog_cost(dice.series(periods, &[0.0, 0.3, 3.0, 9.0, 200.0])),
    };
    item = item.initial_inventory(scale * dice.pick(&[0.0, 0.0, 3.0, 14.0]));
    if dice.one_in(3) {
        item = item.receipts(dice.amounts(periods, &[0.0, 0.0, 1.0, 5.0]));
    }
    if dice.one_in(4) {
        item = item.safety_stock(dice.amounts(periods, &[0.0, 1.5, 6.0])).safety_stock_cost(dice.pick(&[0.4, 12.0]));
    }
    let (mut builder, suppliers) = (Instance::builder(periods).item(item), dice.pick(&[1, 2, 3]));
    for index in 0..suppliers {
        builder = builder.supplier(supplier(dice, index, periods).lead_time(lead_time));
    }
    if dice.one_in(4) {
        let firm = Order::new(dice.pick(&[0, periods - 1]), suppliers - 1, dice.pick(&[0.0, 3.0, 7.0]));
        builder = builder.firm_orders(Plan::new(vec![firm]));
    }
    builder.build().unwrap()
}

fn supplier(dice: &mut Dice, index: usize, periods: usize) -> SupplierSpec {
    let mut order_costs = dice.amounts(periods, &[0.0, 3.0, 10.0, 40.0]);
    if periods > 1 && dice.one_in(4) {
        order_costs[dice.pick(&[0, 1])] = UNAVAILABLE;
    }
    let mut supplier = SupplierSpec::new(format!("S{index}"), order_costs);
    if dice.one_in(5) {
        return quote(quote(supplier.packaging(0, "bag"), dice, periods).packaging(0, "box"), dice, periods);
    }
    for (term, values) in
        [(Term::MinOrderValue, [4.0, 25.0]), (Term::FreeFrom, [9.0, 30.0]), (Term::TotalCapacity, [3.0, 12.5])]
    {
        if dice.one_in(5) {
            supplier = supplier.term(term, dice.amounts(periods, &values));
        }
    }
    quote(supplier.discount(dice.pick(&[Discount::AllUnits, Discount::Incremental])), dice, periods)
}

fn quote(mut supplier: SupplierSpec, dice: &mut Dice, periods: usize) -> SupplierSpec {
    let prices = dice.series(periods, &[0.0, 1.0, 1.5, 2.0, 7.0]);
    for (from, share) in [(dice.pick(&[3.0, 6.5]), 0.8), (dice.pick(&[10.0, 45.0]), dice.pick(&[0.1, 0.7]))] {
        if dice.one_in(3) {
            supplier = supplier.price_break(
                0,
                from * dice.scale,
                prices.iter().map(|price| price * share).collect::<Vec<_>>(),
            );
        }
    }
    let terms =
        [(Term::Capacity, [1.0, 4.5, 20.0]), (Term::MinQuantity, [2.0, 5.5, 30.0]), (Term::LineCost, [0.5, 2.0, 6.0])];
    for (term, values) in terms {
        if dice.one_in(3) {
            supplier = supplier.line_term(term, 0, dice.amounts(periods, &values));
        }
    }
    if dice.one_in(3) {
        supplier = supplier.multiple(0, dice.pick(&[2.0, 2.5, 3.0, 12.0]));
    }
    supplier.price(0, prices)
}

/// Has the checker price orders, on a copy of an instance that needs nothing.
pub struct Till {
    idle: Instance,
    pub firm_cost: f64,
}

impl Till {
    pub fn new(instance: &Instance) -> Self {
        let idle = instance.with_items([ItemSpec::unnamed(0.0)]).build().unwrap();
        let firm_cost = check(&idle, idle.firm_orders()).costs().total();
        assert_eq!(idle.end(), End::Closed);
        Self { idle, firm_cost }
    }

    /// What these lines add to the cost of the firm ones, if they may be ordered.
    pub fn price(&self, lines: &[Order]) -> Option<f64> {
        let assessment = check(&self.idle, &Plan::new([lines, self.idle.firm_orders().orders()].concat()));
        assessment.is_feasible().then(|| assessment.costs().total() - self.firm_cost)
    }
}

/// The receipts and firm lines that arrive in a period.
pub fn due(instance: &Instance, period: usize) -> i64 {
    let lead_time = instance.quotes()[0].lead_time();
    let firm = instance.firm_orders().orders().iter().filter(|line| line.period() + lead_time == period);
    (instance.items()[0].receipts(period) + firm.map(Order::quantity).sum::<f64>()) as i64
}

/// What a period costs that closes with this stock, and the stock that the next one opens with.
pub fn close(item: &Item, period: usize, stock: i64) -> (f64, i64) {
    let (on_hand, short) = (stock.max(0) as f64, (-stock).max(0) as f64);
    let below = (item.safety_stock(period) - on_hand).max(0.0) * item.safety_stock_cost(period).unwrap_or(0.0);
    let (rate, next) =
        item.lost_sale_cost().map_or((item.term(Term::BacklogCost, period), stock), |cost| (cost, stock.max(0)));
    (item.holding_cost()[period] * on_hand + rate * short + below, next)
}
