use std::collections::BTreeMap;

/// As an order cost or a price: no order is taken in that period. As a capacity or storage: no limit.
pub const UNAVAILABLE: f64 = f64::INFINITY;

/// One number for all periods, or one for each. Convert from an `f64`, a `Vec<f64>` or an array.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Series {
    /// The same in every period.
    Constant(f64),
    /// One value for each period.
    PerPeriod(Vec<f64>),
}

impl Series {
    pub(super) fn at(&self, period: usize) -> f64 {
        // Adding zero turns -0 into 0, which would otherwise show in outputs.
        0.0 + match self {
            Self::Constant(value) => *value,
            Self::PerPeriod(values) => values[period],
        }
    }

    pub(super) fn expand(&self, periods: usize) -> Vec<f64> {
        (0..periods).map(|period| self.at(period)).collect()
    }
}

impl From<f64> for Series {
    fn from(value: f64) -> Self {
        Self::Constant(value)
    }
}

impl From<Vec<f64>> for Series {
    fn from(values: Vec<f64>) -> Self {
        Self::PerPeriod(values)
    }
}

impl<const N: usize> From<[f64; N]> for Series {
    fn from(values: [f64; N]) -> Self {
        Self::PerPeriod(values.to_vec())
    }
}

/// A product, as given to an [`InstanceBuilder`](crate::InstanceBuilder).
#[derive(Clone, Debug)]
#[must_use]
pub struct ItemSpec {
    pub(super) name: String,
    pub(super) demand: Series,
    pub(super) holding_cost: Series,
    pub(super) initial_inventory: f64,
    pub(super) space: f64,
}

impl ItemSpec {
    /// A product with no holding cost and no opening stock, of which a unit takes a space of 1.
    pub fn new(name: impl Into<String>, demand: impl Into<Series>) -> Self {
        Self { name: name.into(), demand: demand.into(), holding_cost: 0.0.into(), initial_inventory: 0.0, space: 1.0 }
    }

    /// The only product of an instance, which needs no name.
    pub fn unnamed(demand: impl Into<Series>) -> Self {
        Self::new("", demand)
    }

    /// The cost of each unit left at the end of a period.
    pub fn holding_cost(self, holding_cost: impl Into<Series>) -> Self {
        Self { holding_cost: holding_cost.into(), ..self }
    }

    /// Opening stock. It is used first, and it pays holding cost.
    pub fn initial_inventory(self, initial_inventory: f64) -> Self {
        Self { initial_inventory, ..self }
    }

    /// The warehouse space that one unit takes.
    pub fn space(self, space: f64) -> Self {
        Self { space, ..self }
    }
}

/// A supplier, as given to an [`InstanceBuilder`](crate::InstanceBuilder). Its series go by the period of ordering.
#[derive(Clone, Debug)]
#[must_use]
pub struct SupplierSpec {
    pub(super) name: String,
    pub(super) order_cost: Series,
    pub(super) lead_time: usize,
    pub(super) prices: BTreeMap<usize, Series>,
    pub(super) capacities: BTreeMap<usize, Series>,
}

impl SupplierSpec {
    /// A supplier that delivers at once and sells nothing yet. Its order cost is paid once in a period.
    pub fn new(name: impl Into<String>, order_cost: impl Into<Series>) -> Self {
        let (prices, capacities) = Default::default();
        Self { name: name.into(), order_cost: order_cost.into(), lead_time: 0, prices, capacities }
    }

    /// Sells the item with this index at this unit price.
    pub fn price(mut self, item: usize, price: impl Into<Series>) -> Self {
        self.prices.insert(item, price.into());
        self
    }

    /// Bounds the quantity of the item with this index in one period.
    pub fn capacity(mut self, item: usize, capacity: impl Into<Series>) -> Self {
        self.capacities.insert(item, capacity.into());
        self
    }

    /// An order placed in t arrives at the start of t + `lead_time`, and pays no holding cost on the way.
    pub fn lead_time(self, lead_time: usize) -> Self {
        Self { lead_time, ..self }
    }
}
