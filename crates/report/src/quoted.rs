//! Order lines in their supplier's own terms: its item code, its unit and its currency.

use lotsize_io::Purchase;

use crate::captions::Captions;
use crate::model::{OrderLine, PurchaseOrder};
use crate::words::{is_whole, number, without_noise};

pub(crate) struct QuotedLine<'a> {
    pub line: &'a OrderLine,
    /// How the supplier quotes the item, if the files say.
    pub purchase: Option<&'a Purchase>,
    pub unit: Option<&'a str>,
    /// The item's own units in one `unit`.
    pub unit_size: f64,
    pub quantity: f64,
    /// For one `unit`: after any discount, and before the freight that the plan adds to it.
    pub price: f64,
    pub currency: Currency<'a>,
}

#[derive(Clone, Copy)]
pub(crate) struct Currency<'a> {
    pub code: Option<&'a str>,
    /// What one of it is worth in the plan's currency.
    pub rate: f64,
}

impl<'a> QuotedLine<'a> {
    /// In the supplier's unit, unless that makes an odd fraction of it.
    pub fn new(captions: &Captions<'a>, line: &'a OrderLine) -> Self {
        let quoted = Self::in_suppliers_unit(captions, line);
        let is_divisible = captions.unit(line.item).is_some() && !captions.is_counted_in_pieces(line.item);
        let is_even = is_whole(quoted.quantity) || is_divisible && is_whole(100.0 * quoted.quantity);
        if is_even || quoted.unit_size == 1.0 { quoted } else { Self::in_own_unit(captions, line) }
    }

    pub fn in_suppliers_unit(captions: &Captions<'a>, line: &'a OrderLine) -> Self {
        let own = Self::in_own_unit(captions, line);
        let Some(purchase) = own.purchase else { return own };
        let unit_size = purchase.unit_size();
        Self {
            unit: purchase.unit().or(own.unit.filter(|_| unit_size == 1.0)),
            unit_size,
            quantity: without_noise(line.quantity / unit_size),
            price: without_noise(purchase.quoted_price(line.unit_price)),
            ..own
        }
    }

    /// In the unit that the item is counted in, but still in the supplier's currency.
    pub fn in_own_unit(captions: &Captions<'a>, line: &'a OrderLine) -> Self {
        let purchase = captions.purchase(line);
        let price = purchase.map(|purchase| purchase.quoted_price(line.unit_price) / purchase.unit_size());
        let currency = |purchase: &'a Purchase| Currency {
            code: purchase.currency().or(captions.currency()),
            rate: purchase.rate(),
        };
        Self {
            line,
            purchase,
            unit: captions.unit(line.item),
            unit_size: 1.0,
            quantity: without_noise(line.quantity),
            price: without_noise(price.unwrap_or(line.unit_price)),
            currency: purchase.map_or(Currency::of_plan(captions), currency),
        }
    }

    /// For a system that knows a unit only by its name.
    pub fn in_named_unit(captions: &Captions<'a>, line: &'a OrderLine) -> Self {
        Some(Self::new(captions, line))
            .filter(|quoted| quoted.unit.is_some())
            .unwrap_or_else(|| Self::in_own_unit(captions, line))
    }

    /// The unit as people read it. Where the supplier sells packs, it always says whether packs or units are meant.
    pub fn unit_in_words(&self) -> Option<String> {
        let sells_packs = self.purchase.is_some_and(|purchase| purchase.unit_size() != 1.0);
        let nameless =
            || if self.unit_size == 1.0 { "units".into() } else { format!("pack of {}", number(self.unit_size)) };
        self.unit.map(String::from).or_else(|| sells_packs.then(nameless))
    }

    /// What the plan adds to the whole line for freight, in the plan's currency.
    pub fn freight(&self) -> f64 {
        self.purchase.map_or(0.0, |purchase| purchase.freight_per_unit() * self.line.quantity)
    }

    pub fn amount(&self) -> f64 {
        self.quantity * self.price
    }
}

impl<'a> Currency<'a> {
    pub fn of_plan(captions: &Captions<'a>) -> Self {
        Self { code: captions.currency(), rate: 1.0 }
    }

    /// The code, unless it is only a sign such as `$`.
    pub fn iso_code(self) -> Option<&'a str> {
        self.code.filter(|code| code.len() == 3 && code.bytes().all(|letter| letter.is_ascii_uppercase()))
    }

    /// That in which all of an order's lines were quoted, or else the plan's.
    pub fn of_order(lines: &[QuotedLine<'a>], captions: &Captions<'a>) -> Self {
        let first = lines.first().map(|line| line.currency);
        first
            .filter(|&first| lines.iter().all(|line| line.currency.code == first.code))
            .unwrap_or(Self::of_plan(captions))
    }
}

pub(crate) fn lines_of<'a>(captions: &Captions<'a>, order: PurchaseOrder<'a>) -> Vec<QuotedLine<'a>> {
    order.lines.iter().map(|line| QuotedLine::new(captions, line)).collect()
}
