use super::profile::{Profile, SeriesTerms};
use super::spec::Discount;
use crate::rounding::{FLOAT_ERROR, Rounding, is_same, nearest};
use crate::{Order, Term};

/// The terms on which one supplier sells one item. Periods are those in which an order is placed.
#[derive(Clone, Debug, PartialEq)]
pub struct Quote {
    pub(super) item: u32,
    pub(super) supplier: u32,
    pub(super) packaging: u32,
    pub(super) lead_time: u32,
    pub(super) price: Profile,
    /// Boxed, since most quotes of a large instance have none.
    pub(super) line: Option<Box<LineTerms>>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct LineTerms {
    pub packaging_name: Box<str>,
    pub series: SeriesTerms,
    pub multiple: Option<f64>,
    pub breaks: Box<[PriceBreak]>,
    pub discount: Discount,
}

/// A lower price from some quantity on.
#[derive(Clone, Debug, PartialEq)]
pub struct PriceBreak {
    pub(super) from: f64,
    /// The least quantity that misses it only by rounding.
    pub(super) reached_from: f64,
    pub(super) price: Profile,
}

impl PriceBreak {
    /// `item_allowance` is given where it can pay to stay below the break, and is the rounding of the item's demand. A
    /// line that is short of the break by no more than that, or than the rounding of an order's value, then reaches it.
    /// Otherwise a demand of just the break's quantity could be met at either price.
    pub(super) fn new(from: f64, price: Profile, item_allowance: Option<f64>) -> Self {
        let clearance = item_allowance.map_or(0.0, |units| (3.0 * units).clamp(3e-9 * from, 1e-6 * from).min(0.5));
        Self { from, reached_from: from - Rounding::ACCEPTED.of(from).max(clearance), price }
    }

    #[inline]
    pub(super) fn is_reached_by(&self, quantity: f64) -> bool {
        quantity >= self.reached_from * (1.0 - FLOAT_ERROR)
    }

    /// A quantity that is as large as can be without reaching it, whatever a solver's float errors.
    pub(super) fn largest_below(&self) -> f64 {
        self.reached_from * (1.0 - 2.0 * FLOAT_ERROR) - 0.01 * (self.from - self.reached_from)
    }

    /// The quantity from which the price holds.
    pub fn from(&self) -> f64 {
        self.from
    }

    /// The price in an order placed in `period`, or `None` if the break does not hold then.
    pub fn price(&self, period: usize) -> Option<f64> {
        self.price.finite_at(period)
    }
}

impl Quote {
    /// The item's index.
    #[inline]
    pub fn item(&self) -> usize {
        self.item as usize
    }

    /// The supplier's index.
    #[inline]
    pub fn supplier(&self) -> usize {
        self.supplier as usize
    }

    /// Its index among the supplier's quotes for the item, such as cut tape and a reel. Most suppliers have just one.
    #[inline]
    pub fn packaging(&self) -> usize {
        self.packaging as usize
    }

    /// The name of its packaging, which is empty if it was given none.
    pub fn packaging_name(&self) -> &str {
        self.line.as_ref().map_or("", |line| &line.packaging_name)
    }

    /// The periods between placing an order and this item's arrival.
    #[inline]
    pub fn lead_time(&self) -> usize {
        self.lead_time as usize
    }

    /// The order that makes this quantity arrive in `arrival`, which is no earlier than the lead time.
    #[inline]
    pub fn order_arriving(&self, arrival: usize, quantity: f64) -> Order {
        Order::new(arrival - self.lead_time(), self.supplier(), quantity)
            .of_item(self.item())
            .in_packaging(self.packaging())
    }

    /// The unit price before any break, or `None` if the item is not on offer then.
    #[inline]
    pub fn price(&self, period: usize) -> Option<f64> {
        self.price.finite_at(period)
    }

    /// The price breaks, by rising quantity.
    #[inline]
    pub fn price_breaks(&self) -> &[PriceBreak] {
        self.line.as_ref().map_or(&[], |line| &line.breaks)
    }

    /// What the goods of a line cost after breaks, or `None` if the item is not on offer then.
    #[inline]
    pub fn goods_cost(&self, period: usize, quantity: f64) -> Option<f64> {
        let mut price = self.price(period)?;
        let (mut paid, mut paid_for) = (0.0, 0.0);
        for reached in self.price_breaks().iter().take_while(|next| next.is_reached_by(quantity)) {
            if self.discount() == Discount::Incremental {
                (paid, paid_for) = (paid + price * (reached.from - paid_for), reached.from);
            }
            price = price.min(reached.price.at(period));
        }
        Some(paid + price * (quantity - paid_for))
    }

    /// The quantity that a line stands for: a whole number of packs, or else the minimum, break or capacity, where it
    /// misses one only by rounding.
    #[inline]
    pub(crate) fn quantity_meant(&self, period: usize, mut quantity: f64) -> f64 {
        let Some(line) = &self.line else { return quantity };
        if let Some(multiple) = line.multiple {
            let packs = nearest(quantity / multiple) * multiple;
            let is_float_error = (packs - quantity).abs() <= 4.0 * f64::EPSILON * quantity;
            return if is_same(quantity, packs) && !is_float_error { packs } else { quantity };
        }
        let (least, most) = (self.min_quantity(period), self.term(Term::Capacity, period));
        if Rounding::ACCEPTED.exceeds(quantity, most) || !Rounding::ACCEPTED.reaches(quantity, least) {
            return quantity;
        }
        quantity = quantity.max(least);
        let reached = line.breaks.iter().rfind(|next| next.is_reached_by(quantity));
        reached.map_or(quantity, |next| quantity.max(next.from)).min(most)
    }

    pub(crate) fn is_whole_packs(&self, quantity: f64) -> bool {
        self.multiple().is_none_or(|multiple| is_same(quantity, nearest(quantity / multiple) * multiple))
    }

    /// The most that a line can hold, or `None` if there is no limit.
    #[inline]
    pub fn capacity(&self, period: usize) -> Option<f64> {
        self.line.as_ref()?.series.finite_at(Term::Capacity, period)
    }

    /// A line is empty or at least this; 0 if there is no minimum.
    #[inline]
    pub fn min_quantity(&self, period: usize) -> f64 {
        self.term(Term::MinQuantity, period)
    }

    /// A line is a whole number of these, if there is such a term.
    #[inline]
    pub fn multiple(&self) -> Option<f64> {
        self.line.as_ref()?.multiple
    }

    /// What a line that is not empty costs beside its goods and the order cost.
    #[inline]
    pub fn line_cost(&self, period: usize) -> f64 {
        self.term(Term::LineCost, period)
    }

    /// The value of one of [`Term::LINE_SERIES`], which is neutral where the quote has none.
    #[doc(hidden)]
    #[inline]
    pub fn term(&self, term: Term, period: usize) -> f64 {
        self.line.as_ref().map_or(term.neutral(), |line| line.series.at(term, period))
    }

    /// The terms of its lines, but for the lead time.
    #[doc(hidden)]
    pub fn terms(&self) -> impl Iterator<Item = Term> {
        let breaks = match self.discount() {
            Discount::AllUnits => Term::AllUnitsBreaks,
            Discount::Incremental => Term::IncrementalBreaks,
        };
        let others = [self.multiple().map(|_| Term::Multiple), self.price_breaks().first().map(|_| breaks)];
        self.line.iter().flat_map(|line| line.series.terms()).chain(others.into_iter().flatten())
    }

    #[inline]
    pub(crate) fn discount(&self) -> Discount {
        self.line.as_ref().map_or(Discount::AllUnits, |line| line.discount)
    }

    /// The price, and that of each break.
    pub(crate) fn prices(&self) -> impl Iterator<Item = &Profile> {
        [&self.price].into_iter().chain(self.price_breaks().iter().map(|next| &next.price))
    }

    /// Every series of the quote.
    pub(super) fn profiles(&self) -> impl Iterator<Item = &Profile> {
        self.prices().chain(self.line.iter().flat_map(|line| line.series.profiles()))
    }
}
