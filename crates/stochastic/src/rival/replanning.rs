//! Each period, plan for the mean demand with a safety stock, and place the first orders of that plan.
//!
//! With certain demand the recursion is the deterministic DP, and one pass gives that first order for every period and
//! position. So the policy is priced exactly, without a solve for each position.

use std::rc::Rc;

use crate::evaluator::{Evaluation, Failure};
use crate::horizon::{Horizon, Period};
use crate::pmf::Pmf;
use crate::recursion::{self, Window};
use crate::refusal::{Refusal, Watch};
use crate::solver::price;

/// Safety stocks are tried in these steps of a standard deviation, up to this many.
const SAFETY_STEP: f64 = 0.25;
const MOST_STEPS: u32 = 24;
/// The search ends after this many steps in a row that are no better.
const PATIENCE: u32 = 2;
/// What a unit below the safety stock may cost, as shares of the cost of a shortage.
const SHARES_OF_SHORTAGE: [f64; 3] = [1.0, 0.5, 0.25];

/// With the safety stock, and the cost of being below it, that do best on this very instance, of those tried in time.
pub fn solve(horizon: &Horizon, watch: &Watch) -> Result<Evaluation, Failure> {
    let forecast = Horizon::with_demands(horizon.outline, whole_means(horizon), watch)?;
    let follow = |deviations: f64, share: f64| {
        let mut forecast = forecast.clone();
        for (planned, real) in forecast.periods.iter_mut().zip(&horizon.periods) {
            planned.rates.target += (deviations * real.exposure.variance().sqrt()).round();
            planned.rates.below_target = real.rates.below_target.max(share * real.rates.shortage);
        }
        // The window must hold the positions that the real demand leads to.
        price(horizon, &recursion::solve(&forecast, Window::guess(horizon), watch)?.tables, watch)
    };
    let mut best = follow(0.0, 0.0)?;
    let without_safety = best.stated_cost();
    for share in SHARES_OF_SHORTAGE {
        let (mut best_step, mut least) = (0, without_safety);
        for step in 1..=MOST_STEPS {
            let evaluation = match follow(f64::from(step) * SAFETY_STEP, share) {
                Err(Failure::Refused(Refusal::Stopped)) => return Ok(best),
                other => other?,
            };
            if evaluation.stated_cost() < least {
                (best_step, least) = (step, evaluation.stated_cost());
            }
            if evaluation.stated_cost() < best.stated_cost() {
                best = evaluation;
            }
            if step >= best_step + PATIENCE {
                break;
            }
        }
    }
    Ok(best)
}

/// The mean demands, rounded so that their running total is never out by more than half a unit.
fn whole_means(horizon: &Horizon) -> Vec<Rc<Pmf>> {
    let (mut total, mut rounded) = (0.0, 0);
    let whole = |period: &Period| {
        total += period.demand.mean();
        let before = std::mem::replace(&mut rounded, total.round() as i64);
        Rc::new(Pmf::certain(rounded - before))
    };
    horizon.periods.iter().map(whole).collect()
}
