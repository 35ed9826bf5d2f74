//! What can be bought in a period, as the offers of `lotsize_core` cut down to whole units.

use lotsize_core::{Offer, Order, Quote};

use crate::horizon::Outline;

/// No position is this far from another.
const UNLIMITED: i64 = 1 << 40;
/// What the checker forgives of a threshold.
const ROUNDING: f64 = 1e-9;

/// `least`, `least + step` and so on up to `most`, at `fixed` + `price` × quantity. `least` is a multiple of `step`.
#[derive(Clone, Copy, Debug)]
pub struct WholeOffer {
    pub fixed: f64,
    pub price: f64,
    pub least: i64,
    pub most: i64,
    pub step: i64,
}

impl WholeOffer {
    fn new(offer: &Offer, step: i64) -> Option<Self> {
        let steps = |quantity: f64| quantity.min(UNLIMITED as f64) / step as f64;
        let least = (steps(offer.least * (1.0 - ROUNDING)).ceil() as i64).max(1) * step;
        let most = steps(offer.most * (1.0 + ROUNDING)).floor() as i64 * step;
        (least <= most).then_some(Self { fixed: offer.fixed, price: offer.price, least, most, step })
    }

    pub fn is_unlimited(&self) -> bool {
        self.most > UNLIMITED / 2
    }

    #[inline]
    pub fn cost(&self, quantity: i64) -> f64 {
        self.fixed + self.price * quantity as f64
    }
}

/// A line that can be ordered. It takes at most one of its offers, which all have one step.
#[derive(Clone, Debug)]
pub struct Line {
    pub packaging: usize,
    pub offers: Vec<WholeOffer>,
}

/// The lines that one supplier takes.
#[derive(Clone, Debug)]
pub struct Seller {
    pub supplier: usize,
    /// The order cost that several packagings share. That of a sole line is in its offers.
    pub shared_cost: f64,
    pub lines: Vec<Line>,
}

#[derive(Clone, Debug)]
pub struct Market {
    pub sellers: Vec<Seller>,
}

impl Market {
    pub fn new(outline: &Outline, period: usize) -> Self {
        let suppliers = 0..outline.instance.suppliers().len();
        Self { sellers: suppliers.filter_map(|supplier| seller(outline, supplier, period)).collect() }
    }

    pub fn offers(&self) -> impl Iterator<Item = &WholeOffer> {
        self.sellers.iter().flat_map(|seller| &seller.lines).flat_map(|line| &line.offers)
    }

    /// Infinite if nothing is on offer.
    pub fn lowest_price(&self) -> f64 {
        self.offers().map(|offer| offer.price).fold(f64::INFINITY, f64::min)
    }
}

fn seller(outline: &Outline, supplier: usize, period: usize) -> Option<Seller> {
    let (instance, placed) = (outline.instance, outline.terms_period(supplier, period)?);
    let quotes = instance.packagings(0, supplier);
    let firm_lines = || outline.firm_lines(period).iter().filter(|line| line.supplier() == supplier);
    let line = |quote: &Quote| {
        if firm_lines().any(|line| line.packaging() == quote.packaging()) {
            return None;
        }
        let (step, mut offers) = (whole_step(quote.multiple())?, Vec::new());
        match quotes {
            [_] => instance.offers_alone(quote, placed, &mut offers),
            _ => instance.offers(quote, placed, &mut offers),
        }
        let offers: Vec<_> = offers.iter().filter_map(|offer| WholeOffer::new(offer, step)).collect();
        (!offers.is_empty()).then_some(Line { packaging: quote.packaging(), offers })
    };
    let lines: Vec<Line> = quotes.iter().filter_map(line).collect();
    let is_paid = quotes.len() == 1 || firm_lines().map(Order::quantity).any(|quantity| quantity > 0.0);
    let shared_cost = if is_paid { 0.0 } else { instance.order_cost(supplier, placed)? };
    (!lines.is_empty()).then_some(Seller { supplier, shared_cost, lines })
}

/// The least whole number of units that is a whole number of packs: 5 for packs of 2.5.
///
/// It is the numerator of the first convergent of the pack's continued fraction that is within rounding of it.
fn whole_step(multiple: Option<f64>) -> Option<i64> {
    let pack = multiple.unwrap_or(1.0);
    let (mut rest, mut before, mut latest) = (pack, (0.0, 1.0), (1.0, 0.0));
    while latest.0 < UNLIMITED as f64 {
        let whole = rest.floor();
        (before, latest) = (latest, (whole * latest.0 + before.0, whole * latest.1 + before.1));
        let (units, packs) = latest;
        if units > 0.0 && (units - packs * pack).abs() <= (ROUNDING * units).min(0.004) {
            return Some(units as i64);
        }
        rest = 1.0 / (rest - whole);
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_step_is_whole_in_units_and_in_packs() {
        for (pack, step) in [(1.0, 1), (12.0, 12), (2.5, 5), (0.25, 1), (0.3, 3), (66.66666667, 200), (1.01, 101)] {
            assert_eq!(whole_step(Some(pack)), Some(step), "{pack}");
        }
    }
}
