//! What needs a decision: `short_items`, `open_orders` and `changes`.

use serde::Serialize;

use super::faults::Place;
use crate::captions::Captions;
use crate::model::changes::Change;
use crate::model::{Action, OpenOrder, Rescheduling, ShortItem, Shortfall};

/// The open order that could be chased.
#[derive(Serialize)]
pub(super) struct OpenOrderEntry<'a> {
    #[serde(flatten)]
    due: Place<'a>,
    quantity: f64,
}

impl<'a> OpenOrderEntry<'a> {
    pub fn new(captions: &Captions<'a>, order: OpenOrder) -> Self {
        Self { due: Place::new(captions, order.due, None), quantity: order.quantity }
    }
}

#[derive(Serialize)]
pub(crate) struct ShortItemEntry<'a> {
    #[serde(flatten)]
    first: Place<'a>,
    last_period: usize,
    late: f64,
    lost: f64,
    below_safety_stock: f64,
    unit_value: f64,
    valued_at: &'static str,
    value: f64,
    open_order: Option<OpenOrderEntry<'a>>,
}

impl<'a> ShortItemEntry<'a> {
    pub fn all(captions: &Captions<'a>, shortfall: &Shortfall) -> Vec<Self> {
        let entry = |short: &ShortItem| Self {
            first: Place::new(captions, short.first, Some(short.item)),
            last_period: short.last + 1,
            late: short.late,
            lost: short.lost,
            below_safety_stock: short.below_safety_stock,
            unit_value: short.unit_value,
            valued_at: captions.instance.items()[short.item]
                .lost_sale_cost()
                .map_or("purchase_price", |_| "lost_sale_cost"),
            value: short.value(),
            open_order: shortfall.to_chase(short.item, short.first).map(|order| OpenOrderEntry::new(captions, order)),
        };
        shortfall.items.iter().map(entry).collect()
    }
}

#[derive(Serialize)]
pub(super) struct ReschedulingEntry<'a> {
    action: Action,
    #[serde(flatten)]
    due: Place<'a>,
    quantity: f64,
    needed_period: Option<usize>,
    value: f64,
}

impl<'a> ReschedulingEntry<'a> {
    pub fn new(captions: &Captions<'a>, message: &Rescheduling) -> Self {
        Self {
            action: message.action,
            due: Place::new(captions, message.order.due, Some(message.item)),
            quantity: message.order.quantity,
            needed_period: message.needed.map(|period| period + 1),
            value: message.value,
        }
    }
}

#[derive(Serialize)]
pub(super) struct ChangeEntry<'a> {
    kind: String,
    #[serde(flatten)]
    place: Place<'a>,
    supplier: &'a str,
    quantity: f64,
    previous_quantity: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    previous_period: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    previous_supplier: Option<&'a str>,
}

impl<'a> ChangeEntry<'a> {
    pub fn new(captions: &Captions<'a>, change: &Change) -> Self {
        Self {
            kind: change.kind().to_string(),
            place: Place::new(captions, change.period(), Some(change.item())),
            supplier: captions.supplier(change.supplier()),
            quantity: change.quantity(),
            previous_quantity: change.previous_quantity(),
            previous_period: change.previous_period().map(|period| period + 1),
            previous_supplier: change.previous_supplier().map(|supplier| captions.supplier(supplier)),
        }
    }
}
