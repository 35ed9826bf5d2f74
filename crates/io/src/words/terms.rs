//! The words for the kinds of price break, of end and of distribution.

use std::str::FromStr;

use lotsize_core::Discount;

pub(crate) fn discount_name(kind: Discount) -> &'static str {
    if kind == Discount::Incremental { "incremental" } else { "all-units" }
}

pub(crate) fn discount_kind(text: &str) -> Option<Discount> {
    let name = text.to_lowercase().replace([' ', '_'], "-");
    [Discount::AllUnits, Discount::Incremental].into_iter().find(|&kind| discount_name(kind) == name)
}

/// A word such as `Open` or `Negative binomial`, as a person writes it.
pub(crate) fn keyword<T: FromStr>(text: &str) -> Option<T> {
    text.to_lowercase().replace([' ', '_'], "-").parse().ok()
}
