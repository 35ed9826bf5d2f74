//! How a plan differs from the previous one. A line is a period, a supplier and an item, whatever its packaging.

use std::fmt;

use lotsize_core::{Instance, Order, Plan, reaches};

/// A quantity of one item, ordered from one supplier in one period.
#[derive(Clone, Copy, Debug, PartialEq)]
struct PlannedLine {
    item: usize,
    supplier: usize,
    period: usize,
    quantity: f64,
}

/// How a line differs from the previous plan's. It displays as JSON names it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ChangeKind {
    /// The previous plan had no such line.
    New,
    /// This plan has no such line.
    Dropped,
    /// It is ordered in another period or from another supplier, and perhaps in another quantity.
    Moved,
    /// Only its quantity differs.
    Resized,
}

impl ChangeKind {
    pub(crate) const ALL: [Self; 4] = [Self::New, Self::Dropped, Self::Moved, Self::Resized];
}

impl fmt::Display for ChangeKind {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::New => "new",
            Self::Dropped => "dropped",
            Self::Moved => "moved",
            Self::Resized => "resized",
        })
    }
}

/// A line that differs from the previous plan. Periods count from 0.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Change {
    kind: ChangeKind,
    /// A line that is new or dropped has a quantity of 0 on its other side.
    from: PlannedLine,
    to: PlannedLine,
}

impl Change {
    /// What has happened to the line.
    pub fn kind(&self) -> ChangeKind {
        self.kind
    }

    /// The item's index.
    pub fn item(&self) -> usize {
        self.to.item
    }

    /// When it is ordered, or was to be if it is dropped.
    pub fn period(&self) -> usize {
        self.to.period
    }

    /// The supplier's index.
    pub fn supplier(&self) -> usize {
        self.to.supplier
    }

    /// 0 if it is dropped.
    pub fn quantity(&self) -> f64 {
        self.to.quantity
    }

    /// 0 if it is new.
    pub fn previous_quantity(&self) -> f64 {
        self.from.quantity
    }

    /// Its period in the previous plan, if it has moved.
    pub fn previous_period(&self) -> Option<usize> {
        (self.kind == ChangeKind::Moved).then_some(self.from.period)
    }

    /// Its supplier in the previous plan, if it has moved.
    pub fn previous_supplier(&self) -> Option<usize> {
        (self.kind == ChangeKind::Moved).then_some(self.from.supplier)
    }
}

/// The changes from `previous` to `plan`, by the earliest period that each affects.
pub(crate) fn between(instance: &Instance, previous: &Plan, plan: &Plan) -> Vec<Change> {
    let without = |line| PlannedLine { quantity: 0.0, ..line };
    let dropped =
        lines_of(instance, previous).map(|from| Change { kind: ChangeKind::Dropped, from, to: without(from) });
    let new = lines_of(instance, plan).map(|to| Change { kind: ChangeKind::New, from: without(to), to });
    let mut single: Vec<Change> = dropped.chain(new).collect();

    let place = |line: PlannedLine| (line.item, line.supplier, line.period);
    let same_size =
        |from: PlannedLine, to: PlannedLine| reaches(from.quantity, to.quantity) && reaches(to.quantity, from.quantity);
    single.sort_by_key(|change| place(change.to));
    let mut changes = pair(&mut single, ChangeKind::Resized, |from, to| place(from) == place(to));
    changes.retain(|change| !same_size(change.from, change.to));

    let same_source = |from: PlannedLine, to: PlannedLine| (from.item, from.supplier) == (to.item, to.supplier);
    changes.extend(pair(&mut single, ChangeKind::Moved, |from, to| same_source(from, to) && same_size(from, to)));
    changes.extend(pair(&mut single, ChangeKind::Moved, same_source));
    single.sort_by_key(|change| (change.item(), change.period()));
    let replaces = |from: PlannedLine, to: PlannedLine| from.period == to.period || same_size(from, to);
    changes.extend(pair(&mut single, ChangeKind::Moved, |from, to| from.item == to.item && replaces(from, to)));

    changes.extend(single);
    changes.sort_by_key(|change| (change.from.period.min(change.to.period), change.supplier(), change.item()));
    changes
}

/// Takes out each dropped line that stands next to a new one that it `matches`, and gives the pairs.
fn pair(single: &mut Vec<Change>, kind: ChangeKind, matches: impl Fn(PlannedLine, PlannedLine) -> bool) -> Vec<Change> {
    let mut pairs = Vec::new();
    for next in std::mem::take(single) {
        let joined = single.last().filter(|last| last.kind != next.kind).map(|last| match next.kind {
            ChangeKind::New => Change { kind, from: last.from, to: next.to },
            _ => Change { kind, from: next.from, to: last.to },
        });
        match joined.filter(|change| matches(change.from, change.to)) {
            Some(change) => {
                single.pop();
                pairs.push(change);
            }
            None => single.push(next),
        }
    }
    pairs
}

/// Lines that the instance has no place for are left out.
fn lines_of(instance: &Instance, plan: &Plan) -> impl Iterator<Item = PlannedLine> {
    let place = |order: &Order| (order.period(), order.supplier(), order.item());
    let lines = plan.orders().chunk_by(move |first, second| place(first) == place(second)).map(move |orders| {
        let (period, supplier, item) = place(&orders[0]);
        PlannedLine { item, supplier, period, quantity: orders.iter().map(|order| order.quantity()).sum() }
    });
    lines.filter(|line| {
        let is_known = line.item < instance.items().len() && line.supplier < instance.suppliers().len();
        is_known && line.period < instance.periods() && line.quantity > 0.0
    })
}
