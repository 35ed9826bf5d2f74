//! The parts of an instance as a caller gives them, before validation.

use std::collections::BTreeMap;

use super::uncertainty::{Distribution, Uncertainty};
use crate::Term;

/// As an order cost or a price: no order is taken in that period. As a capacity or storage: no limit.
pub const UNAVAILABLE: f64 = f64::INFINITY;

/// One number for all periods, or one for each. Convert from an `f64`, a `Vec<f64>` or an array.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Series {
    /// The same in every period.
    Constant(f64),
    /// One value for each period.
    PerPeriod(Vec<f64>),
}

impl Series {
    pub(super) fn at(&self, period: usize) -> f64 {
        match self {
            Self::Constant(value) => *value,
            Self::PerPeriod(values) => values[period],
        }
    }

    /// The value of each of this many periods, to be changed or added to.
    pub(super) fn written_out(&mut self, periods: usize) -> &mut Vec<f64> {
        if let Self::Constant(value) = *self {
            *self = Self::PerPeriod(vec![value; periods]);
        }
        let Self::PerPeriod(values) = self else { unreachable!("it was just written out") };
        values
    }
}

impl From<f64> for Series {
    fn from(value: f64) -> Self {
        Self::Constant(value)
    }
}

impl From<Vec<f64>> for Series {
    fn from(values: Vec<f64>) -> Self {
        Self::PerPeriod(values)
    }
}

impl<const N: usize> From<[f64; N]> for Series {
    fn from(values: [f64; N]) -> Self {
        Self::PerPeriod(values.to_vec())
    }
}

/// What a supplier's price breaks apply to.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Discount {
    /// The whole line costs the lowest price that its quantity reaches.
    #[default]
    AllUnits,
    /// Each price holds for the units past its break.
    Incremental,
}

/// The series of a term, which is added as neutral if it is missing.
pub(super) fn series_of(terms: &mut Vec<(Term, Series)>, term: Term) -> &mut Series {
    let position = terms.iter().position(|(held, _)| *held == term).unwrap_or_else(|| {
        terms.push((term, term.neutral().into()));
        terms.len() - 1
    });
    &mut terms[position].1
}

fn replace(terms: &mut Vec<(Term, Series)>, allowed: &[Term], term: Term, series: Series) {
    assert!(allowed.contains(&term), "{term:?} is none of {allowed:?}");
    *series_of(terms, term) = series;
}

/// A product, as given to an [`InstanceBuilder`](crate::InstanceBuilder).
#[derive(Clone, Debug)]
#[must_use]
pub struct ItemSpec {
    pub(super) name: String,
    pub(super) demand: Series,
    pub(super) holding_cost: Series,
    pub(super) initial_inventory: f64,
    pub(super) space: f64,
    pub(super) terms: Vec<(Term, Series)>,
    pub(super) uncertainty: Option<Box<Uncertainty>>,
}

impl ItemSpec {
    /// A product with no holding cost and no opening stock, of which a unit takes a space of 1.
    pub fn new(name: impl Into<String>, demand: impl Into<Series>) -> Self {
        let (name, demand) = (name.into(), demand.into());
        let (terms, uncertainty) = Default::default();
        Self { name, demand, holding_cost: 0.0.into(), initial_inventory: 0.0, space: 1.0, terms, uncertainty }
    }

    /// A product whose demand is still to be forecast from its [history](Self::history).
    pub fn from_history(name: impl Into<String>, history: Vec<Option<f64>>) -> Self {
        Self::new(name, 0.0).history(history).uncertain(|it| it.lacks_demand = true)
    }

    /// The only product of an instance, which needs no name.
    pub fn unnamed(demand: impl Into<Series>) -> Self {
        Self::new("", demand)
    }

    /// The cost of each unit left at the end of a period.
    pub fn holding_cost(self, holding_cost: impl Into<Series>) -> Self {
        Self { holding_cost: holding_cost.into(), ..self }
    }

    /// Opening stock. It is used first, and it pays holding cost.
    pub fn initial_inventory(self, initial_inventory: f64) -> Self {
        Self { initial_inventory, ..self }
    }

    /// The warehouse space that one unit takes.
    pub fn space(self, space: f64) -> Self {
        Self { space, ..self }
    }

    /// Orders already placed, by the period at whose start they arrive. They cost nothing more but holding. With an
    /// [open end](crate::End::Open) there may be more of them than periods.
    pub fn receipts(self, receipts: impl Into<Series>) -> Self {
        self.term(Term::Receipts, receipts)
    }

    /// The least closing stock, from the first period in which a new order could arrive. It pays holding cost.
    pub fn safety_stock(self, safety_stock: impl Into<Series>) -> Self {
        self.term(Term::SafetyStock, safety_stock)
    }

    /// Lets demand wait, at this cost for each unit still waiting at the end of a period. None may wait past the last
    /// period of a closed end, or where the cost is [`UNAVAILABLE`]. A safety stock beside it needs
    /// [a cost](Self::safety_stock_cost).
    pub fn backlog_cost(self, backlog_cost: impl Into<Series>) -> Self {
        self.term(Term::BacklogCost, backlog_cost)
    }

    /// Demand is served while there is stock, and the rest is lost at this cost a unit. An item has this or a backlog
    /// cost, not both. A safety stock beside it needs [a cost](Self::safety_stock_cost).
    pub fn lost_sale_cost(mut self, lost_sale_cost: f64) -> Self {
        *series_of(&mut self.terms, Term::LostSaleCost) = lost_sale_cost.into();
        self
    }

    /// Makes the safety stock a target: each unit by which the stock on hand closes below it costs this. It stays a
    /// limit where the cost is [`UNAVAILABLE`].
    pub fn safety_stock_cost(self, safety_stock_cost: impl Into<Series>) -> Self {
        self.term(Term::SafetyStockCost, safety_stock_cost)
    }

    /// Past demand, oldest first, ending just before the first period. `None` is unknown, and not zero. Beside a given
    /// demand it only measures the error of that forecast.
    pub fn history(self, history: Vec<Option<f64>>) -> Self {
        self.uncertain(|it| it.history = Some(history))
    }

    /// The standard deviation of each period's demand, which is independent of the others.
    pub fn demand_sd(self, demand_sd: impl Into<Series>) -> Self {
        self.uncertain(|it| it.demand_sd = Some(demand_sd.into()))
    }

    /// How demand is spread about its mean.
    pub fn distribution(self, distribution: Distribution) -> Self {
        self.uncertain(|it| it.distribution = Some(distribution))
    }

    /// The share of an uncertain demand to serve from stock, above 0 and below 1.
    pub fn service_level(self, service_level: f64) -> Self {
        self.uncertain(|it| it.service_level = Some(service_level))
    }

    fn uncertain(mut self, change: impl FnOnce(&mut Uncertainty)) -> Self {
        change(self.uncertainty.get_or_insert_default());
        self
    }

    /// Sets one of [`Term::item_series`].
    #[doc(hidden)]
    pub fn term(mut self, term: Term, series: impl Into<Series>) -> Self {
        replace(&mut self.terms, Term::item_series(), term, series.into());
        self
    }
}

/// What a [`SupplierSpec`] says about one item.
#[derive(Clone, Debug, Default)]
pub(super) struct QuoteSpec {
    pub packaging_name: String,
    pub price: Option<Series>,
    pub lead_time: Option<usize>,
    pub multiple: Option<f64>,
    pub breaks: Vec<(f64, Series)>,
    pub terms: Vec<(Term, Series)>,
}

/// A supplier, as given to an [`InstanceBuilder`](crate::InstanceBuilder). Its series go by the period of ordering.
///
/// An *order* is all that the supplier is asked for in one period, and a *line* is one item of an order. Items are
/// named by their index.
#[derive(Clone, Debug)]
#[must_use]
pub struct SupplierSpec {
    pub(super) name: String,
    pub(super) order_cost: Series,
    pub(super) lead_time: usize,
    pub(super) discount: Discount,
    pub(super) terms: Vec<(Term, Series)>,
    /// By item and packaging.
    pub(super) quotes: BTreeMap<(usize, usize), QuoteSpec>,
}

impl SupplierSpec {
    /// A supplier that delivers at once and sells nothing yet. Its order cost is paid once in a period.
    pub fn new(name: impl Into<String>, order_cost: impl Into<Series>) -> Self {
        let (discount, terms, quotes) = Default::default();
        Self { name: name.into(), order_cost: order_cost.into(), lead_time: 0, discount, terms, quotes }
    }

    fn quote(mut self, item: usize, change: impl FnOnce(&mut QuoteSpec)) -> Self {
        let packaging = self.packagings_of(item).saturating_sub(1);
        change(self.quotes.entry((item, packaging)).or_default());
        self
    }

    pub(super) fn packagings_of(&self, item: usize) -> usize {
        self.quotes.range((item, 0)..=(item, usize::MAX)).next_back().map_or(0, |((_, last), _)| last + 1)
    }

    /// Starts a quote for the item in a packaging of this name, such as a reel. The terms of the item that follow are
    /// that quote's. An order may hold a line of each packaging, and still pays one order cost.
    ///
    /// ```
    /// let supplier = lotsize_core::SupplierSpec::new("Acme", 10.0)
    ///     .packaging(0, "cut tape").price(0, 0.05)
    ///     .packaging(0, "reel").price(0, 0.02).multiple(0, 5000.0);
    /// ```
    pub fn packaging(mut self, item: usize, name: impl Into<String>) -> Self {
        let quote = QuoteSpec { packaging_name: name.into(), ..QuoteSpec::default() };
        self.quotes.insert((item, self.packagings_of(item)), quote);
        self
    }

    /// Sells the item with this index at this unit price.
    pub fn price(self, item: usize, price: impl Into<Series>) -> Self {
        self.quote(item, |quote| quote.price = Some(price.into()))
    }

    /// Adds a lower price for the item, from this quantity on.
    pub fn price_break(self, item: usize, from: f64, price: impl Into<Series>) -> Self {
        self.quote(item, |quote| quote.breaks.push((from, price.into())))
    }

    /// What the price breaks apply to; by default, all units of a line.
    pub fn discount(self, discount: Discount) -> Self {
        Self { discount, ..self }
    }

    /// Bounds the quantity of the item with this index in one period.
    pub fn capacity(self, item: usize, capacity: impl Into<Series>) -> Self {
        self.line_term(Term::Capacity, item, capacity)
    }

    /// A line of the item is empty or at least this.
    pub fn min_quantity(self, item: usize, min_quantity: impl Into<Series>) -> Self {
        self.line_term(Term::MinQuantity, item, min_quantity)
    }

    /// A line of the item is a whole number of these, which may be a fraction.
    pub fn multiple(self, item: usize, multiple: f64) -> Self {
        self.quote(item, |quote| quote.multiple = Some(multiple))
    }

    /// Paid for a line of the item that is not empty, beside the order cost.
    pub fn line_cost(self, item: usize, line_cost: impl Into<Series>) -> Self {
        self.line_term(Term::LineCost, item, line_cost)
    }

    /// An order placed in t arrives at the start of t + `lead_time`, and pays no holding cost on the way.
    pub fn lead_time(self, lead_time: usize) -> Self {
        Self { lead_time, ..self }
    }

    /// A lead time for this item in place of the supplier's. An order still pays one order cost.
    pub fn item_lead_time(self, item: usize, lead_time: usize) -> Self {
        self.quote(item, |quote| quote.lead_time = Some(lead_time))
    }

    /// The goods of an order, at the prices paid, cost at least this.
    pub fn min_order_value(self, value: impl Into<Series>) -> Self {
        self.term(Term::MinOrderValue, value)
    }

    /// The order cost is waived when the goods of an order cost at least this.
    pub fn free_from(self, value: impl Into<Series>) -> Self {
        self.term(Term::FreeFrom, value)
    }

    /// The most units in an order, over all its items.
    pub fn total_capacity(self, capacity: impl Into<Series>) -> Self {
        self.term(Term::TotalCapacity, capacity)
    }

    /// Sets one of [`Term::LINE_SERIES`].
    #[doc(hidden)]
    pub fn line_term(self, term: Term, item: usize, series: impl Into<Series>) -> Self {
        self.quote(item, |quote| replace(&mut quote.terms, &Term::LINE_SERIES, term, series.into()))
    }

    /// Sets one of [`Term::ORDER_SERIES`].
    #[doc(hidden)]
    pub fn term(mut self, term: Term, series: impl Into<Series>) -> Self {
        replace(&mut self.terms, &Term::ORDER_SERIES, term, series.into());
        self
    }
}
