use std::fmt;
use std::str::FromStr;

/// A kind of generated instance. All draws are uniform, and anew for each period unless said otherwise.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Family {
    /// Demand 1–200, holding cost 1–5, order cost 1,000–2,000, price 20.00–50.00. The others differ from it as said.
    Uniform,
    /// Over a 52-period year, demand swings between 20% and 180% of the draw and prices rise by up to 13.00.
    Seasonal,
    /// Four periods in five have no demand.
    Intermittent,
    /// Prices rise by 0.03 a period and holding costs 0.01–0.05, so that buying far ahead often pays.
    RisingPrices,
    /// Order cost 1,000,000–2,000,000 and holding cost 0.01–0.05: a lot lasts hundreds of periods.
    LongLots,
    /// In each period all suppliers are within 0.02 of one price and within 1 of one order cost.
    NearTies,
    /// Holding is free, and the first supplier has no order cost and a price that falls by 0.01 a period, so every
    /// period stays on the DP's hull. The others quote anything lower, at order costs too high to pay off.
    LargeHull,
    /// Opening stock for up to five periods, lead times 0–4, one period in ten closed, and week labels.
    Buyer,
    /// Basnet and Leung's (2005) ranges: as `Uniform`, but prices are whole and all costs constant over time.
    BasnetLeung,
    /// As `BasnetLeung`, with capacities that add up to 200–300 of an item a period, a space of 1–3 per unit, and
    /// storage for 50 units of each item.
    TightCapacity,
    /// Each quote has a minimum of 0, 50, 100 or 200, a multiple of 1, 5, 10, 12 or 25, and all-units breaks of 5% from
    /// 200–400 and 10% from 500–800. These terms are constant over time.
    Terms,
    /// As `BasnetLeung`, with an order cost of 50–100 times the number of products, so that few suppliers are used.
    CostlyOrders,
    /// A distributor's range, by the week: one to three sources for a product, lognormal sales and prices, holding at
    /// 25% a year, opening stock for 4–9 weeks, order costs 40–600 and lead times 0–3, all constant over time.
    Catalogue,
    /// The same `Catalogue`, with packs of 1–50, minimums of 1–5 packs, and on two quotes in five a break of 4% at
    /// about eight weeks' sales.
    CatalogueTerms,
    /// Normal demand with a mean of 1–200 and a deviation of 10–50% of it, and backlog. Quotes have a minimum, a pack
    /// and a break, and every second one a capacity. All costs are constant over time. Only a policy can solve it.
    Uncertain,
}

impl Family {
    /// Every family.
    pub const ALL: &[Self] = &[
        Self::Uniform,
        Self::Seasonal,
        Self::Intermittent,
        Self::RisingPrices,
        Self::LongLots,
        Self::NearTies,
        Self::LargeHull,
        Self::Buyer,
        Self::BasnetLeung,
        Self::TightCapacity,
        Self::Terms,
        Self::CostlyOrders,
        Self::Catalogue,
        Self::CatalogueTerms,
        Self::Uncertain,
    ];

    /// `Uniform` for one product and `BasnetLeung` for several.
    pub fn default_for(items: usize) -> Self {
        if items > 1 { Self::BasnetLeung } else { Self::Uniform }
    }

    /// The name that `--family` knows it by.
    pub fn name(self) -> &'static str {
        match self {
            Self::Uniform => "uniform",
            Self::Seasonal => "seasonal",
            Self::Intermittent => "intermittent",
            Self::RisingPrices => "rising-prices",
            Self::LongLots => "long-lots",
            Self::NearTies => "near-ties",
            Self::LargeHull => "large-hull",
            Self::Buyer => "buyer",
            Self::BasnetLeung => "basnet-leung",
            Self::TightCapacity => "tight-capacity",
            Self::CostlyOrders => "costly-orders",
            Self::Catalogue => "catalogue",
            Self::CatalogueTerms => "catalogue-terms",
            Self::Terms => "terms",
            Self::Uncertain => "uncertain",
        }
    }

    /// Whether its instances have limits or purchase terms, which the paper's model has not.
    pub fn has_terms(self) -> bool {
        self == Self::TightCapacity || self.has_purchase_terms() || self.is_uncertain()
    }

    /// Whether its demand is uncertain, so that the solvers for certain demand refuse its instances.
    pub fn is_uncertain(self) -> bool {
        self == Self::Uncertain
    }

    /// Of the families with certain demand.
    pub(crate) fn has_purchase_terms(self) -> bool {
        matches!(self, Self::Terms | Self::CatalogueTerms)
    }

    /// How many series of prices a supplier has for each item. A sparse family, whose quotes are a few for each item
    /// whatever the number of suppliers, has none to speak of.
    pub(super) fn dense_price_series(self) -> usize {
        match self {
            Self::Catalogue | Self::CatalogueTerms => 0,
            Self::Terms => 3,
            _ => 1,
        }
    }
}

impl fmt::Display for Family {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.name())
    }
}

impl FromStr for Family {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        Self::ALL.iter().copied().find(|family| family.name() == name).ok_or_else(|| {
            let names: Vec<&str> = Self::ALL.iter().map(|family| family.name()).collect();
            format!("there is no family {name:?}; choose from {}", names.join(", "))
        })
    }
}
