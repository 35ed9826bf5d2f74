//! How a plan differs from the previous one. A line is a period, a supplier and an item, whatever its packaging.

use lotsize_core::{Instance, Plan, reaches};

/// A quantity of one item, ordered from one supplier in one period.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct PlannedLine {
    pub item: usize,
    pub supplier: usize,
    pub period: usize,
    pub quantity: f64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Change {
    New(PlannedLine),
    Dropped(PlannedLine),
    /// To another period or supplier. The quantity may differ too.
    Moved {
        from: PlannedLine,
        to: PlannedLine,
    },
    Resized {
        from: PlannedLine,
        to: PlannedLine,
    },
}

impl Change {
    pub const KINDS: [&str; 4] = ["new", "dropped", "moved", "resized"];

    pub fn kind(&self) -> &'static str {
        Self::KINDS[match self {
            Self::New(_) => 0,
            Self::Dropped(_) => 1,
            Self::Moved { .. } => 2,
            Self::Resized { .. } => 3,
        }]
    }

    /// The line before and after. One that is new or dropped has a quantity of 0 on its other side.
    pub fn sides(&self) -> (PlannedLine, PlannedLine) {
        match *self {
            Self::New(line) => (PlannedLine { quantity: 0.0, ..line }, line),
            Self::Dropped(line) => (line, PlannedLine { quantity: 0.0, ..line }),
            Self::Moved { from, to } | Self::Resized { from, to } => (from, to),
        }
    }

    /// The earliest period whose orders it changes.
    pub fn first_period(&self) -> usize {
        let (from, to) = self.sides();
        from.period.min(to.period)
    }
}

/// The changes from `previous` to `plan`, the earliest first.
pub(crate) fn between(instance: &Instance, previous: &Plan, plan: &Plan) -> Vec<Change> {
    let place = |line: PlannedLine| (line.item, line.supplier, line.period);
    let mut changes: Vec<Change> = lines_of(instance, previous).map(Change::Dropped).collect();
    changes.extend(lines_of(instance, plan).map(Change::New));

    changes.sort_by_key(|change| place(change.sides().0));
    let same_size =
        |from: PlannedLine, to: PlannedLine| reaches(from.quantity, to.quantity) && reaches(to.quantity, from.quantity);
    let mut done = pair(&mut changes, |from, to| place(from) == place(to), |from, to| Change::Resized { from, to });
    done.retain(|change| !same_size(change.sides().0, change.sides().1));

    let moved = |from, to| Change::Moved { from, to };
    let same_source = |from: PlannedLine, to: PlannedLine| (from.item, from.supplier) == (to.item, to.supplier);
    done.extend(pair(&mut changes, |from, to| same_source(from, to) && same_size(from, to), moved));
    done.extend(pair(&mut changes, same_source, moved));
    changes.sort_by_key(|change| (change.sides().0.item, change.first_period()));
    let replaces = |from: PlannedLine, to: PlannedLine| from.period == to.period || same_size(from, to);
    done.extend(pair(&mut changes, |from, to| from.item == to.item && replaces(from, to), moved));

    changes.extend(done);
    changes.sort_by_key(|change| (change.first_period(), change.sides().1.supplier, change.sides().1.item));
    changes
}

/// Takes out each dropped line that stands next to a new one that it `matches`, and gives the pairs.
fn pair(
    changes: &mut Vec<Change>,
    matches: impl Fn(PlannedLine, PlannedLine) -> bool,
    join: impl Fn(PlannedLine, PlannedLine) -> Change,
) -> Vec<Change> {
    let mut pairs = Vec::new();
    for change in std::mem::take(changes) {
        match (changes.last().copied(), change) {
            (Some(Change::Dropped(from)), Change::New(to)) | (Some(Change::New(to)), Change::Dropped(from))
                if matches(from, to) =>
            {
                changes.pop();
                pairs.push(join(from, to));
            }
            _ => changes.push(change),
        }
    }
    pairs
}

/// Lines that the instance has no place for are left out.
fn lines_of(instance: &Instance, plan: &Plan) -> impl Iterator<Item = PlannedLine> {
    let place = |order: &lotsize_core::Order| (order.period(), order.supplier(), order.item());
    let lines = plan.orders().chunk_by(move |first, second| place(first) == place(second)).map(move |orders| {
        let (period, supplier, item) = place(&orders[0]);
        PlannedLine { item, supplier, period, quantity: orders.iter().map(|order| order.quantity()).sum() }
    });
    lines.filter(|line| {
        let is_known = line.item < instance.items().len() && line.supplier < instance.suppliers().len();
        is_known && line.period < instance.periods() && line.quantity > 0.0
    })
}
