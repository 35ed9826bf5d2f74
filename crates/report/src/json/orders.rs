use lotsize_core::{End, Term};
use serde::ser::SerializeMap;
use serde::{Serialize, Serializer};

use crate::captions::Captions;
use crate::model::{ExtraReason, NextBest, OrderLine, PurchaseOrder, Purchases, Trigger, TriggerReason};

/// An entry of `orders`. It is spelt out only as it is written, since a catalogue has hundreds of thousands.
pub(super) struct OrderEntry<'a> {
    pub captions: &'a Captions<'a>,
    pub purchases: &'a Purchases<'a>,
    pub line: &'a OrderLine,
}

impl Serialize for OrderEntry<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self { captions, purchases, line } = *self;
        let (first, last) = line.covers.unzip();
        let label = |period| captions.label(period);
        let date = |period| captions.date(period).map(|date| date.to_string());
        let unless_zero = |amount: f64| Some(amount).filter(|&amount| amount != 0.0);
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("period", &(line.period + 1))?;
        map.serialize_entry("supplier", captions.supplier(line.supplier))?;
        optional(&mut map, "item", captions.item(line.item))?;
        map.serialize_entry("quantity", &line.quantity)?;
        optional(&mut map, "period_label", label(line.period))?;
        map.serialize_entry("arrival_period", &(line.arrival + 1))?;
        optional(&mut map, "arrival_label", label(line.arrival))?;
        map.serialize_entry("covers_from", &first.map(|period| period + 1))?;
        map.serialize_entry("covers_to", &last.map(|period| period + 1))?;
        optional(&mut map, "covers_from_label", first.and_then(label))?;
        optional(&mut map, "covers_to_label", last.and_then(label))?;
        map.serialize_entry("unit_price", &line.unit_price)?;
        map.serialize_entry("purchase_cost", &line.goods)?;
        map.serialize_entry("order_cost", &line.order_cost)?;
        optional(&mut map, "capacity", line.capacity)?;
        optional(&mut map, "due_date", date(line.arrival))?;
        optional(&mut map, "packs", line.packs())?;
        optional(&mut map, "pack_size", line.pack)?;
        optional(&mut map, "line_cost", unless_zero(line.line_cost))?;
        optional(&mut map, "order_cost_waived", unless_zero(line.waived))?;
        optional(&mut map, "extra_quantity", line.extra.map(|extra| extra.quantity))?;
        optional(&mut map, "extra_term", line.extra.map(|extra| term_behind(extra.reason).key()))?;
        optional(&mut map, "extra_reason", line.extra.map(|extra| captions.extra(extra)))?;
        map.serialize_entry("order_number", &captions.order_number(line))?;
        optional(&mut map, "packaging", captions.packaging(line))?;
        optional(&mut map, "firm", line.is_firm.then_some(true))?;
        optional(
            &mut map,
            "covers_after_end",
            (line.has_leftover && captions.instance.end() == End::Open).then_some(true),
        )?;
        optional(&mut map, "next_best", purchases.next_best(line).map(|source| NextBestEntry::new(captions, source)))?;
        map.end()
    }
}

#[derive(Serialize)]
struct NextBestEntry<'a> {
    supplier: &'a str,
    period: usize,
    quantity: f64,
    cost: f64,
    extra_cost: f64,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    below_min_order_value: bool,
}

impl<'a> NextBestEntry<'a> {
    fn new(captions: &Captions<'a>, source: NextBest) -> Self {
        Self {
            supplier: captions.supplier(source.supplier),
            period: source.period + 1,
            quantity: source.quantity,
            cost: source.cost,
            extra_cost: source.extra_cost,
            below_min_order_value: source.is_below_min_order_value,
        }
    }
}

#[derive(Serialize)]
struct TriggerEntry<'a> {
    reason: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    item: Option<&'a str>,
    period: Option<usize>,
    quantity: Option<f64>,
    other_items: usize,
    message: String,
}

impl<'a> TriggerEntry<'a> {
    fn new(captions: &Captions<'a>, trigger: Trigger) -> Self {
        let (reason, need) = match trigger.reason {
            TriggerReason::Firm => ("firm", None),
            TriggerReason::AfterEnd => ("after-end", None),
            TriggerReason::Need(need) => (if need.runs_out { "runs-out" } else { "safety-stock" }, Some(need)),
        };
        Self {
            reason,
            item: captions.item(trigger.item),
            period: need.map(|need| need.period + 1),
            quantity: need.map(|need| need.quantity),
            other_items: trigger.others,
            message: captions.trigger(trigger),
        }
    }
}

fn optional<Map: SerializeMap>(map: &mut Map, key: &str, value: Option<impl Serialize>) -> Result<(), Map::Error> {
    value.map_or(Ok(()), |value| map.serialize_entry(key, &value))
}

fn term_behind(reason: ExtraReason) -> Term {
    match reason {
        ExtraReason::Pack(_) => Term::Multiple,
        ExtraReason::Minimum(_) => Term::MinQuantity,
        ExtraReason::PriceBreak(_) => Term::AllUnitsBreaks,
        ExtraReason::OrderValue(_) => Term::MinOrderValue,
        ExtraReason::FreeFreight(_) => Term::FreeFrom,
    }
}

/// An entry of `purchase_orders`.
#[derive(Serialize)]
pub(super) struct OrderTotals<'a> {
    number: usize,
    order_number: String,
    period: usize,
    supplier: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    order_date: Option<String>,
    lines: usize,
    purchase_cost: f64,
    line_cost: f64,
    order_cost: f64,
    order_cost_waived: f64,
    total: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    trigger: Option<TriggerEntry<'a>>,
}

impl<'a> OrderTotals<'a> {
    pub fn new(captions: &Captions<'a>, purchases: &Purchases, order: PurchaseOrder) -> Self {
        Self {
            number: order.number(),
            order_number: captions.order_number(&order.lines[0]),
            period: order.period() + 1,
            supplier: captions.supplier(order.supplier()),
            order_date: captions.date(order.period()).map(|date| date.to_string()),
            lines: order.lines.len(),
            purchase_cost: order.goods(),
            line_cost: order.line_costs(),
            order_cost: order.order_cost(),
            order_cost_waived: order.waived(),
            total: order.total(),
            trigger: purchases.trigger(order).map(|trigger| TriggerEntry::new(captions, trigger)),
        }
    }
}
