use std::borrow::Cow;

use lotsize_core::{Violation, ViolationKind};
use serde::Serialize;

use super::decisions::OpenOrderEntry;
use crate::captions::Captions;
use crate::model::Shortfall;

#[derive(Serialize)]
pub(super) struct Place<'a> {
    period: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    period_label: Option<Cow<'a, str>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    item: Option<&'a str>,
}

impl<'a> Place<'a> {
    pub fn new(captions: &Captions<'a>, period: usize, item: Option<usize>) -> Self {
        Self {
            period: period + 1,
            period_label: captions.label(period),
            item: item.and_then(|item| captions.item(item)),
        }
    }
}

#[derive(Serialize)]
pub(crate) struct ViolationEntry<'a> {
    kind: &'static str,
    #[serde(flatten)]
    place: Place<'a>,
    message: String,
}

impl<'a> ViolationEntry<'a> {
    pub fn new(captions: &Captions<'a>, violation: &Violation) -> Self {
        Self {
            kind: match violation.kind() {
                ViolationKind::Shortage => "shortage",
                ViolationKind::InvalidOrder => "invalid-order",
                ViolationKind::Capacity => "capacity",
                ViolationKind::Storage => "storage",
                ViolationKind::MinQuantity => "min-quantity",
                ViolationKind::Multiple => "multiple",
                ViolationKind::SafetyStock => "safety-stock",
                ViolationKind::MinOrderValue => "min-order-value",
                ViolationKind::TotalCapacity => "total-capacity",
                ViolationKind::FirmOrder => "firm-order",
                ViolationKind::Terms => "terms",
                _ => "other",
            },
            place: Place::new(captions, violation.period(), violation.item()),
            message: violation.to_string(),
        }
    }
}

/// An entry of `shortages`.
#[derive(Serialize)]
pub(crate) struct ShortageEntry<'a> {
    #[serde(flatten)]
    place: Place<'a>,
    quantity: f64,
    waiting: f64,
    below_safety_stock: f64,
    value: f64,
    rank: usize,
    open_order: Option<OpenOrderEntry<'a>>,
}

impl<'a> ShortageEntry<'a> {
    pub fn all(captions: &Captions<'a>, shortfall: &Shortfall) -> Vec<Self> {
        let entries = shortfall.shortages.iter().map(|shortage| Self {
            place: Place::new(captions, shortage.period(), Some(shortage.item())),
            quantity: shortage.quantity(),
            waiting: shortage.waiting(),
            below_safety_stock: shortage.below_safety_stock(),
            value: shortfall.value(shortage),
            rank: shortfall.rank(shortage.item()),
            open_order: shortfall
                .to_chase(shortage.item(), shortage.period())
                .map(|order| OpenOrderEntry::new(captions, order)),
        });
        entries.collect()
    }
}
