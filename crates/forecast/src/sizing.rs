//! Decides whether an item gets a cushion, and what for.

use lotsize_core::{Item, Term};

use crate::cushion::Goal;
use crate::demand::Demand;
use crate::supply::Source;
use crate::warnings::Caution;

/// The fill rate of an item that has neither a shortage cost nor a service level.
const DEFAULT_SERVICE_LEVEL: f64 = 0.95;
/// Stock that is free to hold is priced at this share of a shortage, since nothing else would limit the cushion.
const LEAST_HOLDING: f64 = 1e-3;

pub(crate) struct Sizing {
    pub source: Source,
    pub goal: Goal,
}

impl Sizing {
    /// `None` if the item has a safety stock of its own, cannot be bought, costs nothing to be short of, or has its
    /// own demand and nothing that asks for a cushion.
    pub fn new(item: &Item, demand: &Demand, source: Option<Source>, warn: &mut impl FnMut(Caution)) -> Option<Self> {
        if item.uses(Term::SafetyStock) {
            warn(Caution::OwnSafetyStock);
            return None;
        }
        let (mut source, periods) = (source?, demand.means.len());
        let (supply, price) = (&mut source.supply, source.price);
        let backlog_cost =
            (supply.usual_arrival..periods).chain(0..periods).find_map(|period| item.backlog_cost(period));
        // A sale that is lost need not be bought.
        let shortage_cost = backlog_cost.or(item.lost_sale_cost().map(|cost| cost - price));
        let goal = match (item.service_level(), shortage_cost) {
            (Some(share), _) => Goal::FillRate(share),
            (None, Some(cost)) if cost > 0.0 => Goal::Cost(cost),
            (None, Some(_)) => {
                item.lost_sale_cost().into_iter().for_each(|_| warn(Caution::NoMargin));
                return None;
            }
            (None, None) if item.has_demand() && item.distribution().is_none() => {
                warn(Caution::NoGoal);
                return None;
            }
            (None, None) => {
                warn(Caution::DefaultServiceLevel);
                Goal::FillRate(DEFAULT_SERVICE_LEVEL)
            }
        };
        if supply.holding_cost == 0.0 {
            let scale = match goal {
                Goal::Cost(cost) => {
                    warn(Caution::FreeHolding);
                    cost
                }
                Goal::FillRate(_) => Some(price).filter(|&price| price > 0.0).unwrap_or(1.0),
            };
            supply.holding_cost = LEAST_HOLDING * scale / supply.review_period as f64;
        }
        if supply.usual_arrival >= periods {
            warn(Caution::ShortHorizon);
        }
        let mean = demand.means.iter().sum::<f64>() / periods as f64;
        supply.lot = supply.lot.max(if demand.is_whole { 1.0 } else { 0.01 * mean }).max(f64::MIN_POSITIVE);
        Some(Self { source, goal })
    }
}
