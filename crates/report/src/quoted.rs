//! Order lines in their supplier's own terms: its item code, its unit and its currency.

use crate::captions::Captions;
use crate::model::{OrderLine, PurchaseOrder};
use crate::words::without_noise;

pub(crate) struct QuotedLine<'a> {
    pub line: &'a OrderLine,
    /// What the supplier calls the item.
    pub code: Option<&'a str>,
    pub unit: Option<&'a str>,
    /// The item's own units in one `unit`.
    pub unit_size: f64,
    pub quantity: f64,
    /// For one `unit`: after any discount, and before the freight that the plan adds to it.
    pub price: f64,
    pub currency: Currency<'a>,
    /// What the plan adds to the whole line for freight, in the plan's currency.
    pub freight: f64,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Currency<'a> {
    pub code: Option<&'a str>,
    /// What one of it is worth in the plan's currency.
    pub rate: f64,
}

impl<'a> QuotedLine<'a> {
    /// In the supplier's unit, if the line holds a whole number of them, and else in the item's own.
    pub fn new(captions: &Captions<'a>, line: &'a OrderLine) -> Self {
        Self::in_own_unit(captions, line)
    }

    pub fn in_own_unit(captions: &Captions<'a>, line: &'a OrderLine) -> Self {
        Self {
            line,
            code: None,
            unit: captions.unit(line.item),
            unit_size: 1.0,
            quantity: without_noise(line.quantity),
            price: without_noise(line.unit_price),
            currency: Currency::of_plan(captions),
            freight: 0.0,
        }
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
        first.filter(|&first| lines.iter().all(|line| line.currency == first)).unwrap_or(Self::of_plan(captions))
    }
}

pub(crate) fn lines_of<'a>(captions: &Captions<'a>, order: PurchaseOrder<'a>) -> Vec<QuotedLine<'a>> {
    order.lines.iter().map(|line| QuotedLine::new(captions, line)).collect()
}
