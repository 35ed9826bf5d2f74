//! The hot loop: the periods between two rebases, last first.

use std::ops::Range;

use lotsize_core::Arrivals;
use pulp::{Simd, WithSimd};

use super::hull::{PADDING, Vertex, WINDOW, lot_end, tangent_near, window};
use super::position::{Choice, Position};
use super::record::{BestOrder, Edge, Record};
use super::row::{MOST_VECTORS, PeriodCosts};

pub struct Stretch<'a> {
    pub product: &'a Arrivals<'a>,
    /// Never empty. The last of them is the origin of the hull.
    pub periods: Range<usize>,
    pub hull: &'a mut Vec<Vertex>,
    pub orders: &'a mut [BestOrder],
    /// Empty unless dual values are wanted.
    pub edges: &'a mut [Edge],
}

/// How far a stretch has moved from the origin.
#[derive(Clone, Copy, Default)]
pub struct Progress {
    pub to: Position,
    /// The holding cost up to the origin that every plan was charged, and that nobody pays.
    pub surplus: f64,
}

impl WithSimd for Stretch<'_> {
    type Output = Progress;

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> Progress {
        let Self { product, periods, hull, orders, edges } = self;
        let len = hull.len();
        hull.resize(len + periods.len(), PADDING);
        let (walk, record) = (Walk::new(product, periods), Record { vertices: hull, len, orders, edges });
        let (progress, len) = match product.suppliers.div_ceil(S::F64_LANES) {
            _ if product.suppliers == 1 => follow_one_supplier(product, walk, record),
            1 => compare_suppliers::<S, 1, false>(simd, product, walk, record),
            2 => compare_suppliers::<S, 2, false>(simd, product, walk, record),
            3 => compare_suppliers::<S, 3, false>(simd, product, walk, record),
            4 => compare_suppliers::<S, MOST_VECTORS, false>(simd, product, walk, record),
            _ => compare_suppliers::<S, MOST_VECTORS, true>(simd, product, walk, record),
        };
        hull.truncate(len);
        progress
    }
}

/// The way back through the periods of a stretch.
struct Walk<'a> {
    demand: &'a [f64],
    holding_cost: &'a [f64],
    first: usize,
    period: usize,
    progress: Progress,
}

impl<'a> Walk<'a> {
    /// Stands in the last period.
    #[inline(always)]
    fn new(product: &Arrivals<'a>, periods: Range<usize>) -> Self {
        let (demand, holding_cost) = (&product.demand[..periods.end], &product.holding_cost[..periods.end]);
        let progress = Progress { to: Position { x: demand[periods.end - 1], carry: 0.0 }, surplus: 0.0 };
        Self { demand, holding_cost, first: periods.start, period: periods.end - 1, progress }
    }

    /// Moves to the period before, if the stretch has one.
    #[inline(always)]
    fn step_back(&mut self) -> bool {
        if self.period <= self.first {
            return false;
        }
        self.period -= 1;
        let Progress { to, surplus } = &mut self.progress;
        to.carry += self.holding_cost[self.period];
        to.x += self.demand[self.period];
        *surplus += to.carry * self.demand[self.period];
        true
    }
}

/// With nothing to put side by side, it is quicker to follow the one tangent from period to period.
fn follow_one_supplier(product: &Arrivals, mut walk: Walk, mut record: Record) -> (Progress, usize) {
    let (order_cost, price) = (&product.order_cost[..=walk.period], &product.price[..=walk.period]);
    let mut tangent = record.len - 1;
    loop {
        let (period, at) = (walk.period, walk.progress.to);
        if price[period] < f64::INFINITY {
            let unit_cost = price[period] + at.carry;
            tangent = tangent_near(record.hull(), tangent.min(record.len - 1), unit_cost);
            let end = &record.vertices[tangent];
            let cost = order_cost[period] + unit_cost * (at.x - end.x) + end.y;
            record.add::<1>(period, at, cost, BestOrder { supplier: 0, end: end.period });
        }
        if !walk.step_back() {
            return (walk.progress, record.len);
        }
    }
}

/// Solves each period at the top of the hull for as long as no price wants a deeper vertex, and then deeper for as long
/// as one does. The suppliers fill `VECTORS` vectors, or with `HAS_MORE` at least that many.
#[inline(always)]
fn compare_suppliers<S: Simd, const VECTORS: usize, const HAS_MORE: bool>(
    simd: S,
    product: &Arrivals,
    mut walk: Walk,
    mut record: Record,
) -> (Progress, usize) {
    let suppliers = product.suppliers;
    // Knowing this, the compiler drops the bounds checks within a row.
    assert!(suppliers >= S::F64_LANES && suppliers > (VECTORS - 1) * S::F64_LANES);
    assert!(HAS_MORE || suppliers <= VECTORS * S::F64_LANES);
    let (mut order_costs, mut prices) = (product.order_cost, &product.price[..(walk.period + 1) * suppliers]);
    let (mut pending, mut focus) = (Pending::nothing(product.demand.len(), record.len), None);
    loop {
        let (split, order_cost, price) = (prices.len() - suppliers, &order_costs[..prices.len()], prices);
        let row = PeriodCosts::<S, VECTORS> { simd, order_cost: &order_cost[split..], price: &price[split..] };
        (order_costs, prices) = (&order_cost[..split], &price[..split]);

        let at = walk.progress.to;
        let quick_choice = match &mut focus {
            None => try_the_top(row, at, pending, &mut record),
            Some(_) => try_the_focus(row, at, pending, &mut record, &mut focus),
        };
        let choice = match quick_choice {
            Some(choice) => choice,
            None => {
                std::hint::cold_path();
                let (choice, end) = at.try_hull(row, record.hull(), pending.choice);
                focus = Some(if end < record.len { end } else { usize::MAX });
                choice
            }
        };
        pending = Pending { period: walk.period, at, price: row.price[choice.supplier], choice };
        if !walk.step_back() {
            pending.settle(&mut record);
            return (walk.progress, record.len);
        }
    }
}

/// Tries the top of the hull and the last period, which joins the hull only afterwards. The CPU can then work on the
/// suppliers and on the hull at the same time.
#[inline(always)]
fn try_the_top<S: Simd, const V: usize>(
    row: PeriodCosts<S, V>,
    at: Position,
    last: Pending,
    record: &mut Record,
) -> Option<Choice> {
    let [_, third, second, top] = window(record.vertices, record.len);
    let newest = Vertex { x: last.at.x, y: last.choice.cost, ..PADDING };
    let winner = at.try_points(row, [third, second, top, &newest]);
    last.settle(record);
    (!winner.has_low_price).then_some(Choice::of(winner, record.len))
}

/// Tries the window that ends at `focus`: where one long lot wins, the next period's usually ends nearby.
#[inline(always)]
fn try_the_focus<S: Simd, const V: usize>(
    row: PeriodCosts<S, V>,
    at: Position,
    last: Pending,
    record: &mut Record,
    focus: &mut Option<usize>,
) -> Option<Choice> {
    last.settle(record);
    let end = focus.map_or(record.len, |end| end.min(record.len));
    let winner = at.try_window(row, record.hull(), end)?;
    if end == record.len && !winner.has_low_price {
        *focus = None;
    }
    Some(Choice::of(winner, end))
}

/// A period that is solved but not yet on the hull.
#[derive(Clone, Copy)]
struct Pending {
    period: usize,
    at: Position,
    price: f64,
    choice: Choice,
}

impl Pending {
    /// Stands before the first period of a stretch, and goes to the spare slot of the orders.
    #[inline(always)]
    fn nothing(spare_slot: usize, window_end: usize) -> Self {
        let choice = Choice { cost: f64::INFINITY, supplier: 0, window_end };
        Self { period: spare_slot, at: Position::default(), price: 0.0, choice }
    }

    #[inline(always)]
    fn settle(self, record: &mut Record) {
        let end = lot_end(window(record.vertices, self.choice.window_end), self.price + self.at.carry);
        let order = BestOrder { supplier: self.choice.supplier as u32, end };
        record.add::<WINDOW>(self.period, self.at, self.choice.cost, order);
    }
}
