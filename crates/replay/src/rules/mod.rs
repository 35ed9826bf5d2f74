//! The simple rules, each tried with many settings.

mod buyer;
mod setting;

pub(crate) use buyer::{Averages, Buyer};
pub(crate) use setting::Setting;

use crate::scenario::Scenario;
use crate::{Point, Policy, PolicyResult, ReplayError, ReplaySettings};

/// The cheapest setting with at least this fill rate, or else the one with the highest.
pub(crate) fn tuned(
    scenario: &Scenario,
    policy: Policy,
    least_fill_rate: f64,
    settings: &ReplaySettings,
) -> Result<PolicyResult, ReplayError> {
    let mut results = Vec::new();
    for same_window in Setting::all(policy, scenario.given).chunk_by(|first, second| first.window == second.window) {
        let averages = Averages::new(scenario, same_window[0].window);
        for setting in same_window {
            settings.ensure_not_stopped()?;
            let result = scenario.price(policy, &Buyer::new(scenario, &averages, *setting).play())?;
            results.push(PolicyResult { setting: setting.to_string(), ..result });
        }
    }
    let curve = frontier(results.iter().flat_map(|result| result.curve.iter().copied()).collect());
    let rank = |result: &PolicyResult| ((least_fill_rate - result.fill_rate).max(0.0), result.avoidable);
    let best = results.into_iter().reduce(|best, next| if rank(&next) < rank(&best) { next } else { best });
    Ok(PolicyResult { curve, ..best.expect("a rule has settings") })
}

/// The points that no other beats in both cost and service, by rising fill rate.
fn frontier(mut points: Vec<Point>) -> Vec<Point> {
    points.sort_by(|a, b| b.fill_rate.total_cmp(&a.fill_rate).then(a.avoidable.total_cmp(&b.avoidable)));
    let mut cheapest = f64::INFINITY;
    points.retain(|point| {
        let is_cheaper = point.avoidable < cheapest;
        cheapest = cheapest.min(point.avoidable);
        is_cheaper
    });
    points.reverse();
    points
}
