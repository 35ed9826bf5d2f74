//! The model and the checker, on cases worked by hand.

mod checker;
mod offers;
mod replanning;
mod sparsity;
mod terms;

use lotsize_core::{Instance, InstanceBuilder, ItemSpec, Order, Plan, SupplierSpec, check};

fn plan(orders: &[(usize, usize, f64)]) -> Plan {
    Plan::new(orders.iter().map(|&(period, supplier, quantity)| Order::new(period, supplier, quantity)).collect())
}

fn faults(instance: &Instance, plan: &Plan) -> Vec<String> {
    check(instance, plan).violations().iter().map(ToString::to_string).collect()
}

fn sole_supplier(item: ItemSpec, supplier: SupplierSpec) -> InstanceBuilder {
    Instance::builder(3).item(item).supplier(supplier)
}
