//! What a forecast assumes or ignores, as one sentence for each kind.

use std::collections::BTreeMap;

/// How many items one warning names.
const MOST_NAMED: usize = 5;

/// In the order in which they are reported.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Caution {
    NoHistory,
    ShortHistory,
    Stale,
    Stopped,
    Unsold,
    NoError,
    NoGoal,
    DefaultServiceLevel,
    AssumedLost,
    OwnSafetyStock,
    FreeHolding,
    NoMargin,
    NotStocked,
    ShortHorizon,
    Spikes,
}

impl Caution {
    fn lead(self) -> &'static str {
        match self {
            Self::NoHistory => "No past demand is known, so none is forecast. Give a demand for",
            Self::ShortHistory => "Fewer than 8 periods are known, so the forecast and its error are rough for",
            Self::Stale => "None of the last 8 periods is known, so the forecast rests on older sales of",
            Self::Stopped => "Steady sales have stopped. If the stock ran out, leave those periods empty and not 0 for",
            Self::Unsold => {
                "Nothing has sold yet, so the forecast is the rate at which other slow movers first sold, for"
            }
            Self::NoError => "A service level needs a history or a demand_sd, and is ignored for",
            Self::NoGoal => {
                "The given demand is planned for with no cushion. To get one, give a service_level (--service-level), a \
                 lost_sale_cost or a backlog_cost for"
            }
            Self::DefaultServiceLevel => {
                "With no lost_sale_cost, backlog_cost or service_level, the cushion aims to serve 95% of the demand for"
            }
            Self::AssumedLost => {
                "Demand that finds no stock is taken as lost, at a cost that follows from the price and the service \
                 level. Give a lost_sale_cost or a backlog_cost for"
            }
            Self::OwnSafetyStock => {
                "The safety stock that was given stands, and no cushion is sized from costs or a service level, for"
            }
            Self::FreeHolding => "Stock costs nothing to hold, so the cushion covers about 999 cycles in 1,000 for",
            Self::NoMargin => {
                "A lost sale costs no more than buying the unit, so no cushion pays. The lost_sale_cost should be the \
                 selling price and not the margin for"
            }
            Self::NotStocked => {
                "Holding a lot would cost more than the sales that it saves, so no demand is planned for"
            }
            Self::ShortHorizon => "The usual source cannot deliver within the horizon. Lengthen it for",
            Self::Spikes => "One-off spikes were capped in the history of",
        }
    }
}

/// For each caution, its first few items and how many there are.
#[derive(Default)]
pub(crate) struct Warnings(BTreeMap<Caution, (Vec<String>, usize)>);

impl Warnings {
    pub fn add(&mut self, caution: Caution, item: &str) {
        let (named, count) = self.0.entry(caution).or_default();
        if named.len() < MOST_NAMED {
            named.push(if item.is_empty() { "the product".into() } else { format!("{item:?}") });
        }
        *count += 1;
    }

    pub fn sentences(self) -> impl Iterator<Item = String> {
        self.0.into_iter().map(|(caution, (named, count))| {
            let others = if count > named.len() { format!(" and {} more", count - named.len()) } else { String::new() };
            format!("{} {}{others}.", caution.lead(), named.join(", "))
        })
    }
}
