//! Turns a library's solution into a plan that the checker accepts.

use std::sync::Arc;
use std::time::{Duration, Instant};

use lotsize_core::{Instance, Order, Plan, Settings, check};

use crate::backend::Backend;
use crate::model::Model;
use crate::scaling::{Money, are_alike};
use crate::top_up::top_up;

/// The time allowed, even past the limit, for cleaning up a solution's quantities.
const CLEAN_UP_TIME: Duration = Duration::from_millis(500);
/// The relative errors that the MILP tolerances leave in a quantity, and those of the simplex method alone.
const MILP_NOISE: f64 = 1e-7;
const SIMPLEX_NOISE: f64 = 1e-11;

/// A plan that the checker accepts, and its price.
#[derive(Clone)]
pub struct Priced {
    pub plan: Plan,
    pub cost: f64,
}

impl Priced {
    pub fn new(instance: &Instance, plan: Plan) -> Option<Self> {
        let assessment = check(instance, &plan);
        assessment.is_feasible().then(|| Self { plan, cost: assessment.objective() })
    }

    /// The first, unless the second is really cheaper.
    pub fn cheaper(first: Option<Self>, second: Option<Self>) -> Option<Self> {
        match (first, second) {
            (Some(first), Some(second)) if second.cost < first.cost * (1.0 - 1e-12) => Some(second),
            (first, second) => first.or(second),
        }
    }
}

/// A library's solution, which is true only to its tolerances.
pub struct Attempt<'a> {
    pub instance: &'a Instance,
    pub model: &'a Model,
    pub backend: Backend,
    pub money: Money,
    pub values: &'a [f64],
    /// Whether the result must not depend on the clock.
    pub must_repeat: bool,
}

impl Attempt<'_> {
    /// The best plan that the solution stands for. The library says that it costs `claimed`.
    pub fn plan(&self, claimed: f64) -> Option<Priced> {
        let as_found = self.as_found();
        if as_found.as_ref().is_some_and(|found| found.cost <= claimed || are_alike(found.cost, claimed)) {
            return as_found;
        }
        let limit =
            if self.must_repeat { Settings::default() } else { Settings::default().with_time_limit(CLEAN_UP_TIME) };
        let started = Instant::now();
        let topped_up = self.topped_up(&|| limit.should_stop(started));
        Priced::cheaper(Priced::cheaper(self.at_vertex(&limit, started), as_found), topped_up)
    }

    pub fn as_found(&self) -> Option<Priced> {
        self.read(self.values)
    }

    /// The lines as they are, whether or not they meet the demand.
    pub fn unchecked(&self) -> Plan {
        self.orders(self.values, SIMPLEX_NOISE)
    }

    /// With round quantities, if they do as well.
    fn read(&self, values: &[f64]) -> Option<Priced> {
        let (priced, exact) = (|plan| Priced::new(self.instance, plan), self.orders(values, SIMPLEX_NOISE));
        let exact = priced(exact.clone()).or_else(|| priced(self.instance.fit_quantities(exact)));
        Priced::cheaper(priced(self.orders(values, MILP_NOISE)), exact)
    }

    /// With the quantities that the simplex method gives for the same orders, offers and packs.
    fn at_vertex(&self, limit: &Settings, started: Instant) -> Option<Priced> {
        let fixed = Arc::new(self.model.clone().with_integers_of(self.values));
        let found = self.backend.careful().run(&fixed, self.money, limit, started, &|_, _| false).ok()?;
        self.read(&found.values.filter(|_| found.is_proved)?)
    }

    /// With a real purchase for what slipped in under a binary close to zero, or was too small to be seen.
    fn topped_up(&self, should_stop: &dyn Fn() -> bool) -> Option<Priced> {
        Priced::new(self.instance, top_up(self.instance, &self.orders(self.values, SIMPLEX_NOISE), should_stop)?)
    }

    /// The lines of a solution, in whole packs. Values within `noise` of zero or of a short decimal are taken for it.
    fn orders(&self, values: &[f64], noise: f64) -> Plan {
        let parts = self.model.purchases.iter().filter(|bought| values[bought.switch] > 0.5).filter_map(|bought| {
            let (column, value) = (&self.model.columns[bought.column], values[bought.column]);
            let value = match column.is_integer {
                true if column.is_branched_on() => value.round(),
                true => (value - noise * column.unit).ceil(),
                false => value,
            };
            let quantity = bought.order.quantity() * value;
            (value > noise * column.unit && quantity > 0.0).then(|| bought.order.with_quantity(quantity))
        });
        let parts = Plan::new(parts.collect());
        let lines = parts.orders().chunk_by(Order::is_same_line).map(|parts| {
            let quote = self.instance.quote_of(&parts[0]);
            let noise = if quote.is_some_and(|quote| quote.multiple().is_some()) { 1e-15 } else { noise };
            parts[0].with_quantity(shortened(parts.iter().map(Order::quantity).sum(), noise))
        });
        Plan::new(lines.collect())
    }
}

fn shortened(quantity: f64, noise: f64) -> f64 {
    let digits = (-noise.log10()).round() as usize - 2;
    let short: f64 = format!("{quantity:.digits$e}").parse().unwrap_or(quantity);
    if (short - quantity).abs() <= noise * quantity { short } else { quantity }
}
