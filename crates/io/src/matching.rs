//! Matches a plan's lines to an instance. The plan may be last week's, whose periods have moved on since.

use std::cell::{Cell, RefCell};
use std::collections::{BTreeMap, BTreeSet, HashMap};

use lotsize_core::{Instance, Order, Plan};

use crate::diagnostic::DiagnosticKind::{Assumed, LeftOut, Recognised, Skipped};
use crate::error::{ReadError, listed, quoted};
use crate::meaning::{PeriodIndex, line_stamp};
use crate::names::{Catalogue, packaging};
use crate::notes::Notes;
use crate::words::calendar::Point;
use crate::words::dates::Calendar;
use crate::words::field::Field;

/// What a plan is read for.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Purpose {
    /// It is for this very instance, so every line must fit.
    Check,
    /// Its marked lines are to be kept. They may lie in the past, but must name what the instance has.
    Firm,
    /// It is only remembered, so a line that no longer fits is left out.
    Previous,
}

/// A line's period as its plan gives it: the number from 1, the label, and the point that the label names.
pub(crate) type StatedPeriod<'a> = (Option<i64>, &'a str, Option<Point>);

#[derive(Clone)]
pub(crate) struct Line {
    /// Among the instance's, or before or after them.
    pub period: i64,
    pub order: Result<Order, Misfit>,
    /// Whether it is marked as firm, if its cell says anything.
    pub mark: Option<bool>,
}

/// Why a line is no order of the instance.
#[derive(Clone)]
pub(crate) struct Misfit {
    /// The name that is not known, or nothing for a line in the past or after the last period.
    name: Option<String>,
    /// The error, where the line is one that cannot be left out.
    fault: Option<ReadError>,
    /// Its part of the stamp of the plan that it is from.
    pub stamp: u64,
}

pub(crate) struct Matcher<'a> {
    pub instance: &'a Instance,
    pub purpose: Purpose,
    pub file: &'a str,
    pub notes: &'a Notes,
    pub calendar: Option<Calendar>,
    /// How many of the plan's periods lie before the instance's first.
    pub shift: Cell<i64>,
    catalogue: Catalogue,
    index: PeriodIndex,
    /// The period of each label that has been met beside its number.
    aligned: RefCell<HashMap<String, i64>>,
}

impl<'a> Matcher<'a> {
    pub fn new(
        instance: &'a Instance,
        calendar: Option<Calendar>,
        purpose: Purpose,
        file: &'a str,
        notes: &'a Notes,
    ) -> Self {
        let (catalogue, (shift, aligned)) = (Catalogue::of(instance), Default::default());
        let index =
            PeriodIndex::new(instance.periods(), instance.period_labels().filter(|_| purpose != Purpose::Check));
        Self { instance, purpose, file, notes, calendar, shift, catalogue, index, aligned }
    }

    /// The period that a label or a date stands for, which may lie outside the instance's.
    pub fn find(&self, label: &str, point: Option<Point>) -> Option<i64> {
        let by_label = || self.index.find_label(label).map(|period| period as i64);
        let by_date = || Some(self.calendar.as_ref()?.period_of(point?.first_day()?));
        let by_point = || self.instance.period_labels().and(self.index.distance(point?));
        self.aligned.borrow().get(label).copied().or_else(by_label).or_else(by_date).or_else(by_point)
    }

    /// The period of each line. The error gives a line's index.
    pub fn align(&self, stated: &[StatedPeriod]) -> Result<Vec<i64>, (usize, String)> {
        let mut found: Vec<Option<i64>> = stated.iter().map(|&(_, label, point)| self.find(label, point)).collect();
        let is_inside = |period: &i64| (0..self.instance.periods() as i64).contains(period);
        let has_labels = stated.iter().any(|(number, label, _)| !label.is_empty() && label.parse().ok() != *number);
        if !has_labels && !found.iter().flatten().any(is_inside) {
            found.fill(None);
        }
        let mut votes = BTreeMap::<i64, usize>::new();
        for (number, period) in stated.iter().zip(&found).filter_map(|(line, period)| line.0.zip(*period)) {
            *votes.entry(number - 1 - period).or_default() += 1;
        }
        match votes.into_iter().max_by_key(|&(_, count)| count) {
            Some((shift, _)) => self.shift.set(shift),
            None if has_labels && found.iter().all(Option::is_none) => {
                let message = "matched the periods by their numbers, since the instance has none of their labels";
                self.notes.add(Assumed, self.file, message);
            }
            None => {}
        }
        let place = |(index, (&(number, label, _), found)): (usize, (&StatedPeriod, Option<i64>))| {
            let period = match (number.map(|number| number - 1 - self.shift.get()), found) {
                // A label with no year may have come round again.
                (Some(period @ ..0), Some(_)) if self.calendar.is_none() => period,
                // Someone who edits a plan may change one of the two and not the other.
                (Some(counted), Some(period)) if counted != period && self.purpose == Purpose::Firm => {
                    return Err((index, format!("{} is not the label of this line's period", quoted(label))));
                }
                (_, Some(period)) | (Some(period), None) => period,
                (None, None) => return Err((index, format!("{} is not one of the periods", quoted(label)))),
            };
            Ok(period)
        };
        let periods = stated.iter().zip(found).enumerate().map(place).collect::<Result<Vec<_>, _>>()?;
        let labelled = stated.iter().zip(&periods).filter(|(line, _)| !line.1.is_empty());
        self.aligned.replace(labelled.map(|(line, &period)| (line.1.into(), period)).collect());
        Ok(periods)
    }

    /// A line that names a supplier, an item and a packaging. `refuse` makes the error for one of its fields.
    pub fn line(
        &self,
        period: i64,
        [supplier, item, pack]: [&str; 3],
        quantity: f64,
        refuse: impl Fn(Field, String) -> ReadError,
    ) -> Result<Line, ReadError> {
        let (instance, catalogue) = (self.instance, &self.catalogue);
        let named = || {
            let seller = catalogue.supplier(supplier).map_err(|cause| (Field::Supplier, quoted(supplier), cause))?;
            let product = catalogue.item(item).map_err(|cause| (Field::Item, quoted(item), cause))?;
            let index =
                packaging(instance, product, seller, pack).map_err(|cause| (Field::Packaging, quoted(pack), cause))?;
            Ok(Order::new(period.max(0) as usize, seller, quantity).of_item(product).in_packaging(index))
        };
        let order: Result<Order, (Field, String, String)> = named();
        let (is_past, is_later) = (period < 0, period >= instance.periods() as i64);
        let (name, fault) = match &order {
            Err((field, _, cause)) if self.purpose == Purpose::Check || item.is_empty() && *field == Field::Item => {
                return Err(refuse(*field, cause.clone()));
            }
            _ if is_later && self.calendar.is_none() => (
                None,
                Some(refuse(Field::Period, format!("this lies after the last of the {} periods", instance.periods()))),
            ),
            _ if is_past || is_later => (None, None),
            Err((field, name, cause)) => (Some(name.clone()), Some(refuse(*field, cause.clone()))),
            Ok(order) if self.purpose != Purpose::Check && instance.quote_of(order).is_none() => {
                let name = format!("{} from {}", quoted(item), quoted(supplier));
                let fault = refuse(Field::Item, format!("there is no quote for {name}"));
                (Some(name), Some(fault))
            }
            &Ok(order) => return Ok(Line { period, order: Ok(order), mark: None }),
        };
        let sole_item = instance.items()[0].name();
        let names = [supplier, if item.is_empty() { sole_item } else { item }];
        let stamp = line_stamp(period + self.shift.get(), names, order.map_or(0, |order| order.packaging()), quantity);
        Ok(Line { period, order: Err(Misfit { name, fault, stamp }), mark: None })
    }

    /// The orders that count, with a note of the lines that do not. `has_marks` says that lines can be marked as firm.
    pub fn orders(&self, mut lines: Vec<Line>, has_marks: bool) -> Result<Vec<Order>, ReadError> {
        let note = |kind, message: String| self.notes.add(kind, self.file, message);
        let is_firm = self.purpose == Purpose::Firm;
        if is_firm && lines.is_empty() {
            note(Assumed, "there are no lines, so none is firm".into());
        } else if has_marks && lines.iter().any(|line| line.mark.is_some()) {
            let all = lines.len();
            lines.retain(|line| line.mark == Some(true));
            let kind = if lines.is_empty() { Assumed } else { Recognised };
            note(kind, format!("{} of its {all} lines are marked as firm", lines.len()));
        } else if has_marks {
            note(Assumed, "no line is marked, so all are firm; to keep only some, put an x under Firm".into());
        }
        let (mut past, mut later, mut unknown, mut names, mut orders) = (0, 0, 0, BTreeSet::new(), Vec::new());
        for line in lines {
            match line.order {
                Ok(order) => orders.push(order),
                Err(Misfit { fault: Some(fault), .. }) if is_firm => return Err(fault),
                Err(Misfit { name: Some(name), .. }) => {
                    unknown += 1;
                    names.insert(name);
                }
                Err(_) if line.period < 0 => past += 1,
                Err(_) => later += 1,
            }
        }
        if let shift @ 1.. = self.shift.get() {
            note(Recognised, format!("its period {} is now the first", shift + 1));
        }
        let kind = if is_firm || orders.is_empty() { LeftOut } else { Skipped };
        for (kind, count, cause) in [
            (kind, past, "before the first period; what was ordered then belongs among the open orders".into()),
            (kind, later, "after the last period".into()),
            (LeftOut, unknown, format!("for what the instance does not have: {}", listed(names))),
        ] {
            if count > 0 {
                note(kind, format!("left out {count} {} {cause}", if count == 1 { "line" } else { "lines" }));
            }
        }
        Ok(orders)
    }

    /// A plan of these orders. But for `check`, which shows lines as they were given, those for one line become one.
    pub fn plan(&self, orders: Vec<Order>) -> Plan {
        let plan = Plan::new(orders);
        let Some(pair) = plan.orders().windows(2).find(|pair| pair[0].is_same_line(&pair[1])) else { return plan };
        let period = self.instance.describe_period(pair[0].period());
        let note = format!("orders for the same period, supplier and item are added up, first in {period}");
        self.notes.add(Recognised, self.file, note);
        if self.purpose == Purpose::Check {
            return plan;
        }
        let sum = |same: &[Order]| same[0].with_quantity(same.iter().map(Order::quantity).sum());
        Plan::new(plan.orders().chunk_by(Order::is_same_line).map(sum).collect())
    }
}
