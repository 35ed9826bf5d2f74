//! The model: items, suppliers, and the quotes between them.

mod arrivals;
mod builder;
mod changes;
mod contradictions;
mod end;
mod equivalent;
mod error;
mod firm;
mod fit;
mod item;
mod loosened;
mod offer;
mod profile;
mod quote;
mod rounded_search;
mod spec;
mod supplier;
mod tail;
mod uncertainty;
mod usual_lots;
mod validation;
mod variants;

use std::sync::Arc;

pub use arrivals::Arrivals;
use arrivals::Grid;
pub use builder::InstanceBuilder;
use changes::Changes;
pub use end::End;
pub use equivalent::Equivalent;
pub use error::InstanceError;
use firm::FirmOrders;
pub use item::Item;
pub use offer::Offer;
use profile::{Derived, Profile};
pub use quote::{PriceBreak, Quote};
pub use spec::{Discount, ItemSpec, Series, SupplierSpec, UNAVAILABLE};
pub use supplier::Supplier;
use tail::Tail;
pub use uncertainty::Distribution;
pub use usual_lots::UsualLot;

use crate::Order;
use crate::rounding::Rounding;
use crate::sum::Sum;
use crate::term::{Term, TermSet};

/// A valid problem: what is needed in each period, and who sells it on what terms.
///
/// Its memory follows the quotes that exist, and a value that never changes is stored once. Accessors panic on an index
/// out of range, as slices do.
#[derive(Clone, Debug, PartialEq)]
pub struct Instance {
    periods: usize,
    labels: Option<Vec<String>>,
    suppliers: Vec<Supplier>,
    items: Vec<Item>,
    /// By item, supplier and packaging. A sole product has one from every supplier.
    quotes: Vec<Quote>,
    /// Where each item's quotes start, and where the last one's end.
    first_quotes: Vec<usize>,
    storage: Profile,
    end: End,
    season: Option<usize>,
    is_uncertain: bool,
    firm: FirmOrders,
    changes: Option<Arc<Changes>>,
    tail: Derived<Arc<Tail>>,
    equivalent: Derived<Arc<Equivalent>>,
    terms: TermSet,
    /// The order costs and prices of a sole product.
    grids: Derived<[Grid; 2]>,
    floor: Derived<f64>,
    /// What the checker forgives of the storage.
    pub(crate) rounding: Rounding,
    loosened: Derived<Option<Box<Self>>>,
    is_loosened: bool,
}

impl Instance {
    /// Starts an instance with this many periods.
    pub fn builder(periods: usize) -> InstanceBuilder {
        InstanceBuilder::new(periods)
    }

    /// The worked example of Moqri, Moshref Javadi and Yazdian (2011), their Table 3. Its optimum is 455.
    pub fn paper_example() -> Self {
        Self::builder(4)
            .item(ItemSpec::unnamed([30.0, 35.0, 40.0, 20.0]).holding_cost(1.0))
            .supplier(SupplierSpec::new("Acme", [50.0, 45.0, 60.0, 60.0]).price(0, [2.0, 2.5, 3.0, 3.0]))
            .supplier(SupplierSpec::new("Bolt", [70.0, 75.0, 80.0, 80.0]).price(0, [2.5, 2.0, 2.5, 2.0]))
            .build()
            .expect("the example is valid")
    }

    /// The number of periods, T.
    #[inline]
    pub fn periods(&self) -> usize {
        self.periods
    }

    /// The periods' labels, if they were given any.
    pub fn period_labels(&self) -> Option<&[String]> {
        self.labels.as_deref()
    }

    /// A period as messages name it: `period 3`, or `period 3 (2027-03)` where it has a label.
    pub fn describe_period(&self, period: usize) -> String {
        let number = period.saturating_add(1).to_string();
        match self.labels.as_ref().and_then(|labels| labels.get(period)) {
            Some(label) if *label != number => format!("period {number} ({label})"),
            _ => format!("period {number}"),
        }
    }

    /// The suppliers; there is at least one.
    #[inline]
    pub fn suppliers(&self) -> &[Supplier] {
        &self.suppliers
    }

    /// The products; there is at least one.
    #[inline]
    pub fn items(&self) -> &[Item] {
        &self.items
    }

    /// Every quote, by item and then supplier. A quote may lack a price in some periods, or in all.
    #[inline]
    pub fn quotes(&self) -> &[Quote] {
        &self.quotes
    }

    /// The quotes for one item, by supplier.
    #[inline]
    pub fn quotes_for(&self, item: usize) -> &[Quote] {
        &self.quotes[self.first_quotes[item]..self.first_quotes[item + 1]]
    }

    /// A supplier's quote for an item, if it has one. Of several [packagings](Self::packagings) it is the first.
    #[inline]
    pub fn quote(&self, item: usize, supplier: usize) -> Option<&Quote> {
        self.packagings(item, supplier).first()
    }

    /// A supplier's quotes for an item: one for each packaging, and so usually one or none.
    #[inline]
    pub fn packagings(&self, item: usize, supplier: usize) -> &[Quote] {
        let quotes = self.quotes_for(item);
        if quotes.len() == self.suppliers.len() && !self.uses(Term::Packagings) {
            return &quotes[supplier..=supplier];
        }
        assert!(supplier < self.suppliers.len(), "no supplier has the index {supplier}");
        let from_first = &quotes[quotes.partition_point(|quote| quote.supplier() < supplier)..];
        &from_first[..from_first.iter().take_while(|quote| quote.supplier() == supplier).count()]
    }

    /// The quote that a line of a plan is ordered on, if there is one.
    #[inline]
    pub fn quote_of(&self, order: &Order) -> Option<&Quote> {
        let is_known = order.item() < self.items.len() && order.supplier() < self.suppliers.len();
        is_known.then(|| self.packagings(order.item(), order.supplier()).get(order.packaging())).flatten()
    }

    /// The fixed cost of an order placed in `period`, or `None` if the supplier takes none then.
    #[inline]
    pub fn order_cost(&self, supplier: usize, period: usize) -> Option<f64> {
        self.suppliers[supplier].order_cost.finite_at(self.in_range(period))
    }

    /// The unit price, before any break, in an order placed in `period`; `None` if the item is not on offer then.
    #[inline]
    pub fn price(&self, item: usize, supplier: usize, period: usize) -> Option<f64> {
        self.quote(item, supplier)?.price(self.in_range(period))
    }

    /// The most of an item that an order placed in `period` can hold, or `None` if there is no limit.
    pub fn capacity(&self, item: usize, supplier: usize, period: usize) -> Option<f64> {
        self.quote(item, supplier)?.capacity(self.in_range(period))
    }

    /// The warehouse space for the closing stock of `period`, or `None` if there is no limit.
    #[inline]
    pub fn storage(&self, period: usize) -> Option<f64> {
        self.storage.finite_at(period)
    }

    /// Whether any supplier capacity or warehouse limit is set.
    pub fn has_limits(&self) -> bool {
        [Term::Capacity, Term::TotalCapacity, Term::Storage].into_iter().any(|term| self.uses(term))
    }

    /// Whether it has any limit or purchase term: anything but demand, opening stock, holding costs, order costs,
    /// prices and each supplier's lead time. A solver of your own should refuse what it does not know.
    pub fn has_terms(&self) -> bool {
        self.terms().next().is_some() || self.beyond_solvers().is_some()
    }

    /// What it has that no solver for certain demand takes as it is, if anything.
    #[inline]
    pub(crate) fn beyond_solvers(&self) -> Option<&'static str> {
        match self {
            Self { is_uncertain: true, .. } => Some("uncertain demand"),
            Self { end: End::Open, .. } => Some("an open end"),
            _ => (!self.firm_orders().orders().is_empty()).then_some("firm orders"),
        }
    }

    /// What no plan can avoid: each item's net need at its lowest price, or lost if that costs less, and the holding of
    /// opening stock, receipts and safety stock.
    pub fn floor(&self) -> f64 {
        *self.floor.get(|| {
            let mut floor = Sum::default();
            for (index, item) in self.items.iter().enumerate() {
                let prices = self.quotes_for(index).iter().flat_map(Quote::prices).flat_map(Profile::values);
                let lowest = prices.chain(item.lost_sale_cost()).filter(|price| price.is_finite()).reduce(f64::min);
                for (period, (bought, held)) in item.netted(true).enumerate() {
                    floor.add(bought * lowest.unwrap_or(0.0) + held.max(0.0) * item.holding_cost.profile.at(period));
                }
            }
            floor.value()
        })
    }

    /// The terms in use.
    #[doc(hidden)]
    #[inline]
    pub fn terms(&self) -> impl Iterator<Item = Term> + use<> {
        self.terms.iter()
    }

    #[doc(hidden)]
    #[inline]
    pub fn uses(&self, term: Term) -> bool {
        self.terms.contains(term)
    }

    /// The view of a sole product that each supplier has one quote for. Its columns are the suppliers.
    #[inline]
    pub fn sole_arrivals(&self) -> Option<Arrivals<'_>> {
        let item = self.sole_item()?;
        let [order_cost, price] = self.grids.get(|| self.draw_grids()).each_ref().map(Grid::by_arrival);
        let (suppliers, demand, holding_cost) = (self.suppliers.len(), item.net_demand(), item.holding_cost());
        Some(Arrivals { suppliers, demand, holding_cost, order_cost, price })
    }

    /// The only item, if each supplier has one quote for it.
    #[inline]
    fn sole_item(&self) -> Option<&Item> {
        self.items.first().filter(|_| self.items.len() == 1 && !self.uses(Term::Packagings))
    }

    #[inline]
    fn in_range(&self, period: usize) -> usize {
        assert!(period < self.periods, "no period has the index {period}");
        period
    }

    fn draw_grids(&self) -> [Grid; 2] {
        let order_costs = self.suppliers.iter().map(|supplier| &supplier.order_cost);
        let order_costs: Vec<_> = order_costs.zip(self.quotes.iter().map(Quote::lead_time)).collect();
        let prices: Vec<_> = self.quotes.iter().map(|quote| (&quote.price, quote.lead_time())).collect();
        [Grid::new(self.periods, &order_costs), Grid::new(self.periods, &prices)]
    }

    /// Derives what follows from the items, the suppliers, and the quotes in any order.
    fn indexed(mut self) -> Self {
        self.quotes.sort_unstable_by_key(|quote| (quote.item, quote.supplier, quote.packaging));
        let first_quote = |item| self.quotes.partition_point(|quote| quote.item() < item);
        self.first_quotes = (0..=self.items.len()).map(first_quote).collect();

        let has_own_lead_time = |quote: &Quote| quote.lead_time() != self.suppliers[quote.supplier()].lead_time;
        self.terms = (self.items.iter().flat_map(Item::terms))
            .chain(self.suppliers.iter().flat_map(Supplier::terms))
            .chain(self.quotes.iter().flat_map(Quote::terms))
            .chain(self.quotes.iter().any(has_own_lead_time).then_some(Term::ItemLeadTime))
            .chain(self.quotes.iter().any(|quote| quote.packaging > 0).then_some(Term::Packagings))
            .chain((!self.storage.is_always(UNAVAILABLE)).then_some(Term::Storage))
            .chain(self.changes.as_ref().map(|_| Term::ChangeCost))
            .collect();
        self.keep_dense_data_in_grids();
        self
    }

    /// Where most costs of a sole product vary, the DP's grids are the one place that stores them.
    fn keep_dense_data_in_grids(&mut self) {
        let profiles =
            self.suppliers.iter().zip(&self.quotes).flat_map(|(supplier, quote)| [&supplier.order_cost, &quote.price]);
        if self.sole_item().is_none() || profiles.filter(|profile| profile.stored() > 1).count() < self.suppliers.len()
        {
            return;
        }
        let [order_costs, prices] = self.grids.get(|| self.draw_grids());
        for (column, (supplier, quote)) in self.suppliers.iter_mut().zip(&mut self.quotes).enumerate() {
            order_costs.adopt(column, quote.lead_time(), &mut supplier.order_cost);
            prices.adopt(column, quote.lead_time(), &mut quote.price);
        }
    }
}
