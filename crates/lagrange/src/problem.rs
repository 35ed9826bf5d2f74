//! The instance as the search reads it.
//!
//! A *cell* is one supplier's order in one period: `supplier × T + placed`. A *slot* is one quote's line in such an
//! order: `quote × T + placed`. Memory follows the slots, so it follows the quotes.

use std::ops::Range;

use lotsize_core::{Instance, Order, Quote, SolveError, Sum, Term};
use rayon::prelude::*;

use crate::product::{Kind, Product};
use crate::record::Record;

/// A slot takes up to 32 bytes.
const MOST_SLOTS: usize = 200_000_000;
/// Up to this many slots a first plan is too quick to interrupt, so even a solve that is stopped at once has one.
const FEW_SLOTS: usize = 200_000;

pub struct Problem<'a> {
    pub instance: &'a Instance,
    record: &'a Record<'a>,
    pub periods: usize,
    pub products: Vec<Product<'a>>,
    /// Each supplier's quotes.
    pub ranges: Vec<Vec<usize>>,
    /// By cell; infinite where no order can be placed.
    pub order_cost: Vec<f64>,
    /// By slot, with every break reached; infinite where no line can be ordered.
    lowest_price: Vec<f64>,
    /// For each period, the space that unavoidable stock leaves; infinite where there is no limit.
    pub free_space: Vec<f64>,
    /// The holding cost of unavoidable stock, which every plan pays.
    pub fixed_cost: f64,
    /// The space that a period's demand takes, and about what it is worth to have a unit of space for a period.
    pub usual_space: f64,
    pub usual_space_price: f64,
}

/// A quantity of a quote's item, by the period in which it arrives.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct OrderLine {
    pub quote: usize,
    pub arrival: usize,
    pub quantity: f64,
}

impl<'a> Problem<'a> {
    /// Refuses an instance that is too large.
    pub fn check_size(instance: &Instance) -> Result<(), SolveError> {
        let (quotes, periods) = (instance.quotes().len(), instance.periods());
        if quotes.saturating_mul(periods) <= MOST_SLOTS {
            return Ok(());
        }
        Err(SolveError::Unsupported(format!(
            "`lagrange` takes at most {MOST_SLOTS} quotes × periods, and this instance has {quotes} × {periods}"
        )))
    }

    /// `None` if the solve is over first.
    pub fn new(instance: &'a Instance, record: &'a Record<'a>) -> Option<Self> {
        let (periods, quotes) = (instance.periods(), instance.quotes());
        let go_on = || (!is_interrupted(quotes.len() * periods, record)).then_some(());
        let mut lowest_price = vec![0.0; quotes.len() * periods];
        lowest_price.par_chunks_mut(periods).zip(quotes).try_for_each(|(prices, quote)| {
            prices.iter_mut().enumerate().for_each(|(placed, price)| *price = lowest(instance, quote, placed));
            go_on()
        })?;
        let product = |item| go_on().map(|()| Product::new(instance, item, &lowest_price));
        let products: Vec<_> = (0..instance.items().len()).into_par_iter().map(product).collect::<Option<_>>()?;

        let mut ranges = vec![Vec::new(); instance.suppliers().len()];
        quotes.iter().enumerate().for_each(|(index, quote)| ranges[quote.supplier()].push(index));
        let order_cost = |cell| instance.order_cost(cell / periods, cell % periods).unwrap_or(f64::INFINITY);
        let order_cost = (0..ranges.len() * periods).map(order_cost).collect();

        let (free_space, fixed_cost) = unavoidable(instance, &products);
        let total = |rate: fn(&Product) -> f64| products.iter().map(|it| it.need * rate(it)).sum::<f64>();
        let space = total(|product| product.item.space()).max(f64::MIN_POSITIVE);
        let (usual_space, usual_space_price) = (space / periods as f64, total(|it| it.timing_cost) / space);
        Some(Self {
            instance,
            record,
            periods,
            products,
            ranges,
            order_cost,
            lowest_price,
            free_space,
            fixed_cost,
            usual_space,
            usual_space_price,
        })
    }

    /// Whether even the work on a first plan is to be dropped.
    pub fn is_interrupted(&self) -> bool {
        is_interrupted(self.slots(), self.record)
    }

    pub fn slots(&self) -> usize {
        self.lowest_price.len()
    }

    pub fn quote(&self, quote: usize) -> &'a Quote {
        &self.instance.quotes()[quote]
    }

    pub fn product_of(&self, quote: usize) -> &Product<'a> {
        &self.products[self.quote(quote).item()]
    }

    /// By the period of ordering.
    pub fn lowest_prices(&self, quote: usize) -> &[f64] {
        &self.lowest_price[quote * self.periods..][..self.periods]
    }

    pub fn cells_of(&self, supplier: usize) -> Range<usize> {
        supplier * self.periods..(supplier + 1) * self.periods
    }

    pub fn placed(&self, line: &OrderLine) -> usize {
        self.order(line).period()
    }

    pub fn cell(&self, line: &OrderLine) -> usize {
        self.quote(line.quote).supplier() * self.periods + self.placed(line)
    }

    pub fn order(&self, line: &OrderLine) -> Order {
        self.quote(line.quote).order_arriving(line.arrival, line.quantity)
    }

    /// Whether the order costs nothing and has no terms, so that its lines do not bear on each other.
    pub fn is_free(&self, cell: usize) -> bool {
        self.order_cost[cell] == 0.0 && self.instance.suppliers()[cell / self.periods].terms().next().is_none()
    }

    pub fn has(&self, kind: Kind) -> bool {
        self.products.iter().any(|product| product.kind == kind)
    }

    /// Whether each demand simply takes the placed order that lands it most cheaply.
    pub fn is_plain(&self) -> bool {
        let keeps_demands_apart = |term| match term {
            Term::Receipts | Term::SafetyStock | Term::ItemLeadTime => true,
            // Where it is too large to matter.
            Term::Capacity => self.products.iter().all(|product| product.kind == Kind::Uncapacitated),
            Term::Storage
            | Term::BacklogCost
            | Term::MinQuantity
            | Term::Multiple
            | Term::LineCost
            | Term::AllUnitsBreaks
            | Term::IncrementalBreaks
            | Term::MinOrderValue
            | Term::FreeFrom
            | Term::TotalCapacity
            | Term::Packagings
            | Term::LostSaleCost
            | Term::SafetyStockCost
            | Term::ChangeCost => false,
        };
        self.instance.terms().all(keeps_demands_apart)
    }
}

fn is_interrupted(slots: usize, record: &Record) -> bool {
    slots > FEW_SLOTS && record.is_over()
}

fn lowest(instance: &Instance, quote: &Quote, placed: usize) -> f64 {
    let price = quote.price(placed).filter(|_| instance.supply(quote, placed) > 0.0);
    let breaks = quote.price_breaks().iter().filter_map(|next| next.price(placed));
    price.map_or(f64::INFINITY, |price| breaks.fold(price, f64::min))
}

/// The space that is left beside the stock that no plan avoids, and the cost of holding that stock.
fn unavoidable(instance: &Instance, products: &[Product]) -> (Vec<f64>, f64) {
    let storage = |period| instance.storage(period).unwrap_or(f64::INFINITY);
    let (mut free_space, mut cost) = ((0..instance.periods()).map(storage).collect::<Vec<_>>(), Sum::default());
    for Product { item, .. } in products {
        for (period, stock) in item.requirements().map(|(_, stock)| stock).enumerate().filter(|&(_, stock)| stock > 0.0)
        {
            free_space[period] = (free_space[period] - item.space() * stock).max(0.0);
            cost.add(item.holding_cost()[period] * stock);
        }
    }
    (free_space, cost.value())
}
