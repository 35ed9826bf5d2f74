//! What a buyer calls things: products, orders, periods, dates and money.

use std::borrow::Cow;

use chrono::{Datelike, NaiveDate};
use lotsize_core::{Instance, Item};
use lotsize_forecast::{Forecast, ItemForecast};
use lotsize_io::{Calendar, Context, Purchase};

use crate::buyer::Buyer;
use crate::model::{Extra, ExtraReason, NextBest, OrderLine, Trigger, TriggerReason};
use crate::words::{in_currency, money, number, rough, with_currency};

pub(crate) struct Captions<'a> {
    pub instance: &'a Instance,
    pub context: Option<&'a Context>,
    pub buyer: Option<&'a Buyer>,
    pub forecast: Option<&'a Forecast>,
    pub has_packaging_names: bool,
    /// Side by side, since a large plan looks them up in no useful order.
    products: Vec<&'a str>,
    /// If the labels are dates.
    calendar: Option<Calendar>,
}

impl<'a> Captions<'a> {
    pub fn new(instance: &'a Instance) -> Self {
        let has_packaging_names = instance.quotes().iter().any(|quote| !quote.packaging_name().is_empty());
        let products = instance.items().iter().map(Item::name).collect();
        Self {
            instance,
            products,
            context: None,
            buyer: None,
            forecast: None,
            has_packaging_names,
            calendar: Context::default().calendar(instance),
        }
    }

    pub fn set_context(&mut self, context: &'a Context) {
        self.context = Some(context);
        self.calendar = context.calendar(self.instance);
    }

    pub fn supplier(&self, supplier: usize) -> &'a str {
        self.instance.suppliers()[supplier].name()
    }

    pub fn supplier_address(&self, supplier: usize) -> Option<&'a str> {
        self.context?.supplier_address(supplier)
    }

    /// The product's name, unless it is the only one and has none.
    pub fn product(&self, item: usize) -> Option<&'a str> {
        self.products.get(item).copied().filter(|name| !name.is_empty())
    }

    /// The item's name for programs, which get it only where there are several to tell apart.
    pub fn item(&self, item: usize) -> Option<&'a str> {
        self.product(item).filter(|_| self.instance.items().len() > 1)
    }

    pub fn description(&self, item: usize) -> Option<&'a str> {
        self.context?.description(item)
    }

    pub fn unit(&self, item: usize) -> Option<&'a str> {
        self.context?.unit(item)
    }

    pub fn is_counted_in_pieces(&self, item: usize) -> bool {
        self.context.is_some_and(|context| context.is_counted_in_pieces(item))
    }

    pub fn forecast_of(&self, item: usize) -> Option<&'a ItemForecast> {
        self.forecast?.items().get(item)
    }

    /// The name of the packaging that the line is bought in, if it has one.
    pub fn packaging(&self, line: &OrderLine) -> Option<&'a str> {
        self.has_packaging_names.then(|| line.quote(self.instance).packaging_name()).filter(|name| !name.is_empty())
    }

    /// How the line's supplier quotes its item, if the files say.
    pub fn purchase(&self, line: &OrderLine) -> Option<&'a Purchase> {
        self.context?.purchases(line.item, line.supplier).get(line.packaging)
    }

    /// All that is known of a product, as a heading.
    pub fn product_in_full(&self, item: usize) -> String {
        let name = [self.product(item), self.description(item)].into_iter().flatten().collect::<Vec<_>>().join(": ");
        let name = if name.is_empty() { "The product" } else { &name };
        self.unit(item).map_or_else(|| name.into(), |unit| format!("{name} ({unit})"))
    }

    pub fn company(&self) -> Option<&'a str> {
        self.buyer.and_then(|buyer| buyer.name.as_deref()).or_else(|| self.context?.company())
    }

    pub fn address(&self) -> Option<&'a str> {
        self.buyer?.address.as_deref()
    }

    /// Where an item is delivered.
    pub fn warehouse(&self, item: usize) -> Option<&'a str> {
        self.buyer.and_then(|buyer| buyer.warehouse.as_deref()).or_else(|| self.context?.site(item))
    }

    /// The number of the line's order, as [`Buyer::with_first_order_number`] describes it.
    pub fn order_number(&self, line: &OrderLine) -> String {
        match (self.buyer.and_then(|buyer| buyer.first_order_number.as_ref()), self.date(line.period)) {
            (Some(first), _) => first.after(line.order - 1),
            // Only digits follow the prefix, as InvenTree's default pattern asks.
            (None, Some(day)) => {
                format!("PO-{:02}{:02}{:02}{:03}", day.year() % 100, day.month(), day.day(), line.supplier + 1)
            }
            (None, None) => line.order.to_string(),
        }
    }

    pub fn has_own_order_numbers(&self) -> bool {
        self.buyer.is_some_and(|buyer| buyer.first_order_number.is_some())
    }

    /// Whether the next plan would give the same numbers again.
    pub fn do_order_numbers_restart(&self) -> bool {
        !self.has_own_order_numbers() && self.calendar.is_none()
    }

    pub fn currency(&self) -> Option<&'a str> {
        self.context?.currency()
    }

    /// An amount with its currency, if that is known.
    pub fn money(&self, amount: f64) -> String {
        with_currency(money(amount), self.currency())
    }

    /// A heading over amounts, with their currency if that is known.
    pub fn in_money(&self, heading: &str) -> String {
        in_currency(heading, self.currency())
    }

    /// After the last period there is one only if the labels are dates.
    pub fn label(&self, period: usize) -> Option<Cow<'a, str>> {
        let label = self.instance.period_labels()?.get(period);
        label.map(Cow::from).or_else(|| self.calendar.as_ref()?.label(period as i64).map(Cow::from))
    }

    /// The period's label, or else its number.
    pub fn period(&self, period: usize) -> Cow<'a, str> {
        self.label(period).unwrap_or_else(|| (period + 1).to_string().into())
    }

    /// The label of the period that lies this many before the first, or else `-3`.
    pub fn past_period(&self, periods_before: usize) -> String {
        let label = || self.context?.history_labels()?.iter().nth_back(periods_before - 1).cloned();
        label().unwrap_or_else(|| format!("-{periods_before}"))
    }

    /// The day on which a period starts, and so on which its orders are placed and its deliveries are due.
    pub fn date(&self, period: usize) -> Option<NaiveDate> {
        self.calendar.as_ref()?.start(period as i64)
    }

    /// `on 2027-03-01`, `in March` or `in period 3`.
    pub fn when(&self, period: usize) -> String {
        let name = self.period(period);
        match self.date(period) {
            Some(date) => format!("on {date}"),
            None if name.parse::<f64>().is_ok() => format!("in period {name}"),
            None => format!("in {name}"),
        }
    }

    /// `nut falls 1 below its safety stock on 2027-03-01`.
    pub fn trigger(&self, trigger: Trigger) -> String {
        let product = self.product(trigger.item).unwrap_or("the product");
        let cause = match trigger.reason {
            TriggerReason::Firm => format!("a firm line of {product}"),
            TriggerReason::AfterEnd => format!("{product} is needed after the last period"),
            TriggerReason::Need(need) if need.runs_out => {
                format!("{product} runs out {}, {} short", self.when(need.period), rough(need.quantity))
            }
            TriggerReason::Need(need) => {
                format!("{product} falls {} below safety stock {}", rough(need.quantity), self.when(need.period))
            }
        };
        if trigger.others == 0 { cause } else { format!("{cause} (and {} more)", number(trigger.others as f64)) }
    }

    /// The supplier of a line's next-best source.
    pub fn next_best(&self, source: NextBest) -> String {
        let caveat = if source.is_below_min_order_value { " (below its minimum value)" } else { "" };
        format!("{}{caveat}", self.supplier(source.supplier))
    }

    /// `40 more than needed, to reach the price from 500`.
    pub fn extra(&self, extra: Extra) -> String {
        let purpose = match extra.reason {
            ExtraReason::Pack(size) => format!("make whole packs of {}", number(size)),
            ExtraReason::Minimum(quantity) => format!("reach the minimum of {}", number(quantity)),
            ExtraReason::PriceBreak(from) => format!("reach the price from {}", number(from)),
            ExtraReason::OrderValue(value) => format!("reach the minimum order value of {}", self.money(value)),
            ExtraReason::FreeFreight(value) => format!("reach free freight from {}", self.money(value)),
        };
        format!("{} more than needed, to {purpose}", number(extra.quantity))
    }
}
