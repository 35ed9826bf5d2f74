//! Plays a sales history period by period, with our orders and with simple rules, and prices them all alike.
//! `docs/replay.md` says what is assumed.
//!
//! ```
//! use lotsize_core::{Instance, ItemSpec, SupplierSpec};
//! use lotsize_replay::{Policy, ReplaySettings, replay};
//!
//! let sales = (0..24).map(|week| Some(f64::from(10 + week * 7 % 5))).collect();
//! let instance = Instance::builder(8)
//!     .item(ItemSpec::from_history("nut", sales).holding_cost(0.1).lost_sale_cost(9.0))
//!     .supplier(SupplierSpec::new("Acme", 5.0).price(0, 3.0).lead_time(1))
//!     .build()?;
//!
//! let replay = replay(&instance, &ReplaySettings::default())?;
//! assert_eq!((replay.from(), replay.periods()), (12, 12));
//! assert!(replay.policy(Policy::Lotsize).is_some_and(|ours| ours.fill_rate() > 0.95));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod assumptions;
mod planning;
mod result;
mod rules;
mod scenario;
mod settings;
mod stock;
mod terms;
#[cfg(test)]
mod tests;

use lotsize_core::Instance;

use planning::Planning;
pub use result::{Point, Policy, PolicyResult, Replay, ReplayError};
use scenario::Scenario;
pub use settings::ReplaySettings;

/// Replays the last periods of the items' histories. Our orders are those that forecasting and solving the instance
/// would have given in each period. Without a time limit, the same input gives the same result.
pub fn replay(instance: &Instance, settings: &ReplaySettings) -> Result<Replay, ReplayError> {
    let scenario = Scenario::new(instance, settings.from)?;
    let mut planning = Planning::new(&scenario, settings);
    let ours = scenario.price(Policy::Lotsize, &planning.period_by_period()?)?;

    // Where service has no price, or is asked for, a rule must not be cheaper merely by serving less.
    let least_fill_rate = if scenario.aims_at_service() { ours.fill_rate } else { 0.0 };
    let mut policies = vec![ours];
    for policy in [Policy::MinMax, Policy::TopUp] {
        policies.push(rules::tuned(&scenario, policy, least_fill_rate, settings)?);
        planning.count_step();
    }
    policies.push(scenario.price(Policy::Hindsight, &planning.with_hindsight()?)?);

    let assumptions = assumptions::sentences(&scenario, &policies, planning.periods_without_plan());
    let (from, periods, items) = (scenario.from, scenario.periods(), instance.items().len());
    Ok(Replay { from, periods, items, demand: scenario.total_demand(), policies, assumptions })
}
