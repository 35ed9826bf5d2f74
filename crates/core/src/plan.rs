/// A quantity of one item, ordered from one supplier in one period.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Order {
    period: u32,
    supplier: u32,
    item: u32,
    packaging: u32,
    quantity: f64,
}

/// An index too large to store is out of range for every instance, and stays so.
#[inline]
fn narrow(index: usize) -> u32 {
    u32::try_from(index).unwrap_or(u32::MAX)
}

impl Order {
    /// An order of the first (or only) item, placed in `period`.
    #[inline]
    pub fn new(period: usize, supplier: usize, quantity: f64) -> Self {
        Self { period: narrow(period), supplier: narrow(supplier), item: 0, packaging: 0, quantity }
    }

    /// The same order for another item.
    #[must_use]
    #[inline]
    pub fn of_item(self, item: usize) -> Self {
        Self { item: narrow(item), ..self }
    }

    /// The same order in another of the supplier's [packagings](crate::Quote::packaging) of the item.
    #[must_use]
    #[inline]
    pub fn in_packaging(self, packaging: usize) -> Self {
        Self { packaging: narrow(packaging), ..self }
    }

    /// The same order for another quantity.
    #[must_use]
    #[inline]
    pub fn with_quantity(self, quantity: f64) -> Self {
        Self { quantity, ..self }
    }

    /// Whether the two differ in nothing but their quantity, and so add up to one line.
    pub fn is_same_line(&self, other: &Self) -> bool {
        self.line() == other.line()
    }

    pub(crate) fn line(&self) -> [u32; 4] {
        [self.period, self.supplier, self.item, self.packaging]
    }

    /// When the order is placed. It arrives a lead time later.
    pub fn period(&self) -> usize {
        self.period as usize
    }

    /// The supplier's index.
    pub fn supplier(&self) -> usize {
        self.supplier as usize
    }

    /// The item's index.
    pub fn item(&self) -> usize {
        self.item as usize
    }

    /// The index of the packaging, which is 0 unless the supplier has several for the item.
    pub fn packaging(&self) -> usize {
        self.packaging as usize
    }

    /// How much is ordered.
    pub fn quantity(&self) -> f64 {
        self.quantity
    }
}

/// What to order, when and from whom. Only [`check`](crate::check) says what it costs.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Plan {
    orders: Vec<Order>,
}

impl Plan {
    /// A plan of these orders, given in any order.
    pub fn new(mut orders: Vec<Order>) -> Self {
        if !orders.is_sorted_by(|earlier, later| earlier.period < later.period) {
            orders.sort_by_key(Order::line);
        }
        Self { orders }
    }

    /// The orders by period, then supplier, then item, then packaging.
    pub fn orders(&self) -> &[Order] {
        &self.orders
    }

    /// The same plan with the repeats of each line added up.
    pub(crate) fn merged(&self) -> Self {
        let merged = |repeats: &[Order]| repeats[0].with_quantity(repeats.iter().map(Order::quantity).sum());
        Self { orders: self.orders.chunk_by(Order::is_same_line).map(merged).collect() }
    }

    /// The lines of each supplier's order of each period.
    pub(crate) fn by_order(&self) -> impl Iterator<Item = &[Order]> {
        self.orders.chunk_by(|first, second| (first.period, first.supplier) == (second.period, second.supplier))
    }

    /// The quantity of a line, if the plan has it.
    pub(crate) fn quantity_of(&self, line: &Order) -> Option<f64> {
        let from_first = &self.orders[self.orders.partition_point(|order| order.line() < line.line())..];
        from_first
            .iter()
            .take_while(|order| order.is_same_line(line))
            .map(Order::quantity)
            .reduce(|sum, more| sum + more)
    }
}
