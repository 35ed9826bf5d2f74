//! The hot loop: the periods between two rebases, last first.

use std::ops::Range;

use lotsize_core::Arrivals;
use pulp::{Simd, WithSimd};

use super::hull::{self, PADDING, Vertex, WINDOW, window};
use super::row::{MOST_VECTORS, Row};
use super::search::{Choice, Position, lot_end, tangent_near};

#[derive(Clone, Copy, Debug, Default)]
pub struct BestOrder {
    pub supplier: u32,
    pub end: u32,
}

/// The hull edge that a period's vertex made when it was added.
#[derive(Clone, Copy, Default)]
pub struct Edge {
    pub end: usize,
    pub unit_value: f64,
}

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
pub struct Travel {
    pub to: Position,
    /// The holding cost up to the origin that every plan was charged, and that nobody pays.
    pub surplus: f64,
}

/// A period that is solved but not yet on the hull.
#[derive(Clone, Copy)]
struct Pending {
    period: usize,
    at: Position,
    price: f64,
    choice: Choice,
}

impl WithSimd for Stretch<'_> {
    type Output = Travel;

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> Travel {
        if self.product.suppliers == 1 {
            return self.run_with_one_supplier();
        }
        match self.product.suppliers.div_ceil(S::F64_LANES) {
            1 => self.run::<S, 1, false>(simd),
            2 => self.run::<S, 2, false>(simd),
            3 => self.run::<S, 3, false>(simd),
            4 => self.run::<S, MOST_VECTORS, false>(simd),
            _ => self.run::<S, MOST_VECTORS, true>(simd),
        }
    }
}

impl Stretch<'_> {
    /// With nothing to put side by side, it is quicker to follow the one tangent from period to period.
    fn run_with_one_supplier(self) -> Travel {
        let Self { product, periods, hull, orders, edges } = self;
        let mut len = hull.len();
        hull.resize(len + periods.len(), PADDING);
        let vertices = &mut hull[..];
        let [demand, holding_cost, order_cost, price] =
            [product.demand, product.holding_cost, product.order_cost, product.price]
                .map(|values| &values[..periods.end]);
        let orders = &mut orders[..periods.end];

        let (mut at, mut surplus) = (Position { x: 0.0, carry: 0.0 }, 0.0);
        let (mut period, mut tangent) = (periods.end - 1, len - 1);
        loop {
            at.x += demand[period];
            surplus += at.carry * demand[period];
            if price[period] < f64::INFINITY {
                let unit_cost = price[period] + at.carry;
                tangent = tangent_near(&vertices[..len], tangent.min(len - 1), unit_cost);
                let end = &vertices[tangent];
                let cost = order_cost[period] + unit_cost * (at.x - end.x) + end.y;
                orders[period] = BestOrder { supplier: 0, end: end.period };
                len = hull::push::<1>(vertices, len, at.x, cost, period);
                record_edge(edges, period, &vertices[..len], at);
            }
            if period <= periods.start {
                break;
            }
            period -= 1;
            at.carry += holding_cost[period];
        }
        hull.truncate(len);
        Travel { to: at, surplus }
    }

    /// Each period first tries the top of the hull and the period before it, which joins the hull only afterwards.
    /// The CPU can then work on the suppliers and on the hull at the same time.
    #[inline(always)]
    fn run<S: Simd, const VECTORS: usize, const HAS_MORE: bool>(self, simd: S) -> Travel {
        let Self { product, periods, hull, orders, edges } = self;
        let suppliers = product.suppliers;
        // Knowing this, the compiler drops the bounds checks within a row.
        assert!(suppliers >= S::F64_LANES && suppliers > (VECTORS - 1) * S::F64_LANES);
        assert!(HAS_MORE || suppliers <= VECTORS * S::F64_LANES);
        let mut len = hull.len();
        hull.resize(len + periods.len(), PADDING);
        let vertices = &mut hull[..];
        let (demand, holding_cost) = (&product.demand[..periods.end], &product.holding_cost[..periods.end]);
        let (mut order_costs, mut prices) = (product.order_cost, &product.price[..periods.end * suppliers]);

        let (mut at, mut surplus) = (Position { x: 0.0, carry: 0.0 }, 0.0);
        let no_order = Choice { cost: f64::INFINITY, supplier: 0, window_end: len };
        let mut pending = Pending { period: product.demand.len(), at, price: 0.0, choice: no_order };
        let mut period = periods.end - 1;
        let mut is_deep = false;
        loop {
            let (split, order_cost, price);
            split = prices.len() - suppliers;
            (order_costs, order_cost) = order_costs[..prices.len()].split_at(split);
            (prices, price) = prices.split_at(split);
            let row = Row::<S, VECTORS> { simd, order_cost, price };
            at.x += demand[period];
            surplus += at.carry * demand[period];

            let (mut choice, mut wants_more) = (no_order, true);
            if !is_deep {
                let [_, third, second, top] = window(vertices, len);
                let newest = Vertex { x: pending.at.x, y: pending.choice.cost, ..PADDING };
                let offer = at.try_points(row, [third, second, top, &newest]);
                (choice.cost, choice.supplier, wants_more) = (offer.cost, offer.supplier, offer.has_low_price);
            }
            len = pending.settle(vertices, len, orders, edges);
            choice.window_end = len;
            if wants_more {
                std::hint::cold_path();
                choice = at.try_hull(row, &vertices[..len], choice, pending.choice.supplier);
                // Where one long lot wins, the next period's usually does too, and the top is not worth a first try.
                is_deep = choice.window_end < len;
            }
            pending = Pending { period, at, price: price[choice.supplier], choice };
            if period <= periods.start {
                break;
            }
            period -= 1;
            at.carry += holding_cost[period];
        }
        len = pending.settle(vertices, len, orders, edges);
        hull.truncate(len);
        Travel { to: at, surplus }
    }
}

impl Pending {
    /// Records the period's order and adds its point to the hull, whose new length it returns.
    #[inline(always)]
    fn settle(self, vertices: &mut [Vertex], len: usize, orders: &mut [BestOrder], edges: &mut [Edge]) -> usize {
        let end = lot_end(window(vertices, self.choice.window_end), self.price + self.at.carry);
        orders[self.period] = BestOrder { supplier: self.choice.supplier as u32, end };
        let len = hull::push::<WINDOW>(vertices, len, self.at.x, self.choice.cost, self.period);
        record_edge(edges, self.period, &vertices[..len], self.at);
        len
    }
}

#[inline(always)]
fn record_edge(edges: &mut [Edge], period: usize, hull: &[Vertex], at: Position) {
    if let Some(edge) = edges.get_mut(period)
        && let [.., below, top] = hull
    {
        *edge = Edge { end: below.period as usize, unit_value: top.slope - at.carry };
    }
}
