mod builder;
mod error;
mod grid;
mod spec;

pub use builder::InstanceBuilder;
pub use error::InstanceError;
use grid::Grid;
pub use spec::{ItemSpec, Series, SupplierSpec, UNAVAILABLE};

/// A valid problem: what is needed in each period, and who sells it at what cost.
///
/// Accessors panic on an index out of range, as slices do.
#[derive(Clone, Debug, PartialEq)]
pub struct Instance {
    periods: usize,
    labels: Option<Vec<String>>,
    suppliers: Vec<Supplier>,
    order_cost: Grid,
    items: Vec<Item>,
    storage: Option<Vec<f64>>,
}

/// A supplier of an [`Instance`].
#[derive(Clone, Debug, PartialEq)]
pub struct Supplier {
    name: String,
    lead_time: usize,
}

/// A product of an [`Instance`].
#[derive(Clone, Debug, PartialEq)]
pub struct Item {
    name: String,
    demand: Vec<f64>,
    /// `None` without opening stock, when it equals `demand`.
    net_demand: Option<Vec<f64>>,
    holding_cost: Vec<f64>,
    initial_inventory: f64,
    space: f64,
    price: Grid,
    capacity: Option<Grid>,
}

/// One item as the solvers see it: opening stock is netted out, and lead times are gone because costs are filed under
/// the period of arrival. Grids hold a row of `suppliers` values for each period, infinite where nothing can arrive.
///
/// Shared between the workspace's crates; not part of the stable API.
#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
pub struct Arrivals<'a> {
    pub suppliers: usize,
    pub demand: &'a [f64],
    pub holding_cost: &'a [f64],
    pub order_cost: &'a [f64],
    pub price: &'a [f64],
    pub capacity: Option<&'a [f64]>,
}

impl Arrivals<'_> {
    /// The most that can arrive through one cell of the grids.
    pub fn supply(&self, cell: usize) -> f64 {
        if self.order_cost[cell].is_finite() && self.price[cell].is_finite() {
            self.capacity.map_or(f64::INFINITY, |capacity| capacity[cell])
        } else {
            0.0
        }
    }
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
    pub fn suppliers(&self) -> &[Supplier] {
        &self.suppliers
    }

    /// The products; there is at least one.
    pub fn items(&self) -> &[Item] {
        &self.items
    }

    /// The fixed cost of an order placed in `period`, or `None` if the supplier takes none then.
    pub fn order_cost(&self, supplier: usize, period: usize) -> Option<f64> {
        self.order_cost.placed_in(&self.suppliers, supplier, period)
    }

    /// The unit price in an order placed in `period`, or `None` if the item is not on offer then.
    pub fn price(&self, item: usize, supplier: usize, period: usize) -> Option<f64> {
        self.items[item].price.placed_in(&self.suppliers, supplier, period)
    }

    /// The most of an item that an order placed in `period` can hold, or `None` if there is no limit.
    pub fn capacity(&self, item: usize, supplier: usize, period: usize) -> Option<f64> {
        self.items[item].capacity.as_ref()?.placed_in(&self.suppliers, supplier, period)
    }

    /// The warehouse space for the closing stock of `period`, or `None` if there is no limit.
    pub fn storage(&self, period: usize) -> Option<f64> {
        self.storage.as_ref().map(|storage| storage[period]).filter(|space| space.is_finite())
    }

    /// Whether any supplier capacity or warehouse limit is set.
    pub fn has_limits(&self) -> bool {
        self.storage.is_some() || self.items.iter().any(|item| item.capacity.is_some())
    }

    /// The same problem with only these suppliers, in this order.
    pub fn with_suppliers(&self, kept: &[usize]) -> Result<Self, InstanceError> {
        builder::check_names("supplier", kept.iter().map(|&supplier| self.suppliers[supplier].name()))?;
        crate::limits::check_size(kept.len(), self.items.len(), self.periods)?;
        let select = |grid: &Grid| grid.select(kept);
        let items = self.items.iter().map(|item| Item {
            name: item.name.clone(),
            demand: item.demand.clone(),
            net_demand: item.net_demand.clone(),
            holding_cost: item.holding_cost.clone(),
            price: select(&item.price),
            capacity: item.capacity.as_ref().map(select).filter(Grid::has_finite_value),
            ..*item
        });
        Ok(Self {
            periods: self.periods,
            labels: self.labels.clone(),
            suppliers: kept.iter().map(|&supplier| self.suppliers[supplier].clone()).collect(),
            order_cost: select(&self.order_cost),
            items: items.collect(),
            storage: self.storage.clone(),
        })
    }

    #[doc(hidden)]
    #[inline]
    pub fn arrivals(&self, item: usize) -> Arrivals<'_> {
        let item = &self.items[item];
        Arrivals {
            suppliers: self.suppliers.len(),
            demand: item.net_demand(),
            holding_cost: &item.holding_cost,
            order_cost: self.order_cost.by_arrival(),
            price: item.price.by_arrival(),
            capacity: item.capacity.as_ref().map(Grid::by_arrival),
        }
    }
}

impl Supplier {
    /// Unique within the instance.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The periods between placing an order and its arrival.
    #[inline]
    pub fn lead_time(&self) -> usize {
        self.lead_time
    }
}

impl Item {
    /// Unique within the instance, and empty for a sole product that was given no name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The demand of each period.
    pub fn demand(&self) -> &[f64] {
        &self.demand
    }

    /// The demand of each period that opening stock does not cover.
    #[inline]
    pub fn net_demand(&self) -> &[f64] {
        self.net_demand.as_deref().unwrap_or(&self.demand)
    }

    /// The cost of each unit left at the end of each period.
    pub fn holding_cost(&self) -> &[f64] {
        &self.holding_cost
    }

    /// The stock at the start of the first period.
    pub fn initial_inventory(&self) -> f64 {
        self.initial_inventory
    }

    /// What is left of the opening stock at the end of each period.
    pub fn initial_inventory_left(&self) -> impl Iterator<Item = f64> {
        builder::draw_down(self.initial_inventory, &self.demand).map(|(_, left)| left)
    }

    /// The warehouse space that one unit takes.
    pub fn space(&self) -> f64 {
        self.space
    }
}
