//! Makes a service level come true. Real demand has launches, drifts and spikes that no fitted distribution holds, so
//! the cushions are tried on the last periods of the history, and their aim is raised or lowered until they would have
//! served what was asked for, over all items together.

use super::{Cycle, LeadTime, Supply};
use crate::demand::Demand;
use crate::loss::{Family, Loss};
use crate::{MIN_HISTORY, history};

/// A larger catalogue is sampled, its larger items more surely.
const MOST_ITEMS: usize = 200;
/// The most periods tried, and the most periods of history from which each is forecast.
const MOST_ORIGINS: usize = 12;
const MOST_HISTORY: usize = 1200;
/// The limits of the factor.
const LEAST_FACTOR: f64 = 0.05;
const MOST_FACTOR: f64 = 2.0;
/// The test is believed by half once it has this many cycles.
const HALF_WEIGHT: f64 = 100.0;

/// An item with a service level.
#[derive(Clone, Copy)]
pub(crate) struct Tested<'a> {
    pub history: &'a [Option<f64>],
    pub supply: &'a Supply,
    pub service_level: f64,
}

/// One item's cycle from one past period, as it was forecast and as it went.
struct Trial {
    /// `None` if no demand was forecast.
    forecast: Option<Cycle>,
    actual: Cycle,
    /// The demand of the first period.
    first_demand: f64,
}

/// The factor on each item's allowed shortfall, 1 − service level, at which the past shortfall would have been as allowed.
pub(crate) fn shortfall_factor(items: &[Tested], season: Option<usize>) -> f64 {
    let sample = sample(items);
    let trials = trials(&sample, season);
    let excess = |factor: f64| {
        let mut excess = 0.0;
        for ((item, weight), trials) in sample.iter().zip(&trials) {
            let (allowed, mut level) = (1.0 - item.service_level, f64::MIN);
            for Trial { forecast, actual, first_demand } in trials {
                let aim = (1.0 - factor * allowed).max(0.5 * item.service_level);
                let wanted = forecast.as_ref().map(|it| it.reorder_level(aim, it.last().mean - it.own_demand));
                // Stock that is no longer wanted stays until it is sold.
                level = level.max(wanted.unwrap_or(-actual.lot));
                excess += weight * (actual.unserved(level) - allowed * actual.own_demand) / actual.periods;
                level -= first_demand;
            }
        }
        excess
    };
    let (mut low, mut high) = (LEAST_FACTOR.ln(), MOST_FACTOR.ln());
    for _ in 0..7 {
        let middle = (low + high) / 2.0;
        if excess(middle.exp()) > 0.0 { high = middle } else { low = middle }
    }
    let cycles: f64 =
        trials.iter().flatten().filter(|it| it.actual.own_demand > 0.0).map(|it| it.actual.periods.recip()).sum();
    ((low + high) / 2.0 * cycles / (cycles + HALF_WEIGHT)).exp()
}

/// A systematic sample, with how many items each stands for. An item's chance is half by its sales and half the same for all.
fn sample<'a>(items: &[Tested<'a>]) -> Vec<(Tested<'a>, f64)> {
    let sales = |item: &Tested| item.history.iter().rev().take(2 * MOST_ORIGINS).flatten().sum::<f64>();
    let mean = (items.iter().map(sales).sum::<f64>() / items.len() as f64).max(f64::MIN_POSITIVE);
    let (share, mut total) = (MOST_ITEMS as f64 / items.len() as f64, 0.5);
    let drawn = items.iter().filter_map(|item| {
        let chance = if share >= 1.0 { 1.0 } else { (share * (1.0 + sales(item) / mean) / 2.0).min(1.0) };
        total += chance;
        (total >= 1.0).then(|| {
            total -= 1.0;
            (*item, chance.recip())
        })
    });
    drawn.collect()
}

/// By item, oldest first. Each forecast is fitted again to the periods before it.
fn trials(sample: &[(Tested, f64)], season: Option<usize>) -> Vec<Vec<Trial>> {
    let span = |item: &Tested| item.supply.usual_arrival + item.supply.review_period;
    let spans = || sample.iter().map(|(item, _)| span(item));
    let (shortest, longest) = (spans().min().unwrap_or(1), spans().max().unwrap_or(1));
    let length = sample.iter().map(|(item, _)| item.history.len()).max().unwrap_or(0);
    // A forecast from the first periods is worse than today's.
    let furthest = (shortest + MOST_ORIGINS - 1).min(length.saturating_sub((length / 2).max(MIN_HISTORY)));

    let mut trials: Vec<Vec<Trial>> = sample.iter().map(|_| Vec::new()).collect();
    for back in (shortest..=furthest).rev() {
        let before = |history: &'_ [Option<f64>]| {
            history.len().saturating_sub(back + MOST_HISTORY)..history.len().saturating_sub(back)
        };
        let histories: Vec<&[Option<f64>]> =
            sample.iter().map(|(item, _)| &item.history[before(item.history)]).collect();
        let models = history::fit(&histories, season, longest.min(back));
        for (((item, _), model), trials) in sample.iter().zip(models).zip(&mut trials) {
            let following = item.history[before(item.history).end..].iter().take(span(item));
            let following: Option<Vec<f64>> = following.copied().collect();
            if let Some((model, following)) = model.zip(following.filter(|it| it.len() == span(item))) {
                trials.push(Trial::new(item.supply, &Demand::of_model(&model, model.means.clone()), &following));
            }
        }
    }
    trials
}

impl Trial {
    /// Demand that is short within the lead time is counted as waiting, in the forecast and in what happened alike.
    fn new(supply: &Supply, demand: &Demand, following: &[f64]) -> Self {
        let cycle = |before: Loss, all: Loss| Cycle {
            own_demand: all.mean - before.mean,
            demands: vec![all],
            waiting: Some(before),
            periods: supply.review_period as f64,
            holding_cost: supply.holding_cost,
            lot: supply.lot,
            is_whole: demand.is_whole,
        };
        let lead_time = LeadTime::served(demand, 0, supply.usual_arrival);
        let forecast = cycle(lead_time.with_demand_of(0), lead_time.with_demand_of(supply.review_period));
        let known = |periods: &[f64]| Loss::new(Family::Normal, periods.iter().sum(), 0.0);
        Self {
            forecast: Some(forecast).filter(|cycle| cycle.own_demand > 0.0),
            actual: cycle(known(&following[..supply.usual_arrival]), known(following)),
            first_demand: following[0],
        }
    }
}
