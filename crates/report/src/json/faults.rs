use lotsize_core::{Shortage, Violation, ViolationKind};
use serde::Serialize;

use crate::captions::Captions;

#[derive(Serialize)]
struct Place<'a> {
    period: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    period_label: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    item: Option<&'a str>,
}

impl<'a> Place<'a> {
    fn new(captions: &Captions<'a>, period: usize, item: Option<usize>) -> Self {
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
}

impl<'a> ShortageEntry<'a> {
    pub fn all(captions: &Captions<'a>, shortages: &[Shortage]) -> Vec<Self> {
        let entries = shortages.iter().map(|shortage| Self {
            place: Place::new(captions, shortage.period(), Some(shortage.item())),
            quantity: shortage.quantity(),
            waiting: shortage.waiting(),
            below_safety_stock: shortage.below_safety_stock(),
        });
        entries.collect()
    }
}
