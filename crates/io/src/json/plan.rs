use lotsize_core::{Instance, Order};

use super::node::Node;
use crate::ReadError;
use crate::draft::MAX_QUANTITY;
use crate::names::{Catalogue, Names, packaging};
use crate::notes::Notes;
use crate::tree::Tree;

/// Reads a result, or a bare list of orders. Other keys are what `solve` reports about the plan, and are passed over.
pub(crate) fn read_plan(file: &str, tree: &Tree, instance: &Instance, notes: &Notes) -> Result<Vec<Order>, ReadError> {
    let root = Node::root(file, tree, notes);
    let orders = if root.is_object() { root.object()?.required("orders")? } else { root };
    let catalogue = Catalogue::of(instance);
    let labels = Names::of(instance.period_labels().unwrap_or_default().iter().map(String::as_str));
    let read_order = |node: Node| {
        let order = node.object()?;
        let period = read_period(&order.required("period")?, &labels, instance.periods())?;
        let supplier = order.required("supplier")?;
        let supplier = catalogue.supplier(&supplier.name()?).map_err(|cause| supplier.path.error(cause))?;
        let item = order.optional("item").map(|item| item.name()).transpose()?;
        let item = catalogue.item(&item.unwrap_or_default()).map_err(|cause| order.path.error(cause))?;
        let name = order.optional("packaging").map(|name| name.name()).transpose()?.unwrap_or_default();
        let packaging = packaging(instance, item, supplier, &name).map_err(|cause| order.path.error(cause))?;
        let quantity = order.required("quantity")?.number(MAX_QUANTITY)?;
        Ok(Order::new(period, supplier, quantity).of_item(item).in_packaging(packaging))
    };
    orders.list()?.map(read_order).collect()
}

/// A number counts from 1, and a text is a label.
fn read_period(node: &Node, labels: &Names, periods: usize) -> Result<usize, ReadError> {
    let period = match &*node.tree {
        Tree::Text(label) => labels.find(label),
        _ => node.whole_number()?.checked_sub(1).filter(|&period| period < periods),
    };
    let or_label = if labels.all().is_empty() { "" } else { " or a period's label in quotes" };
    period.ok_or_else(|| node.unexpected(&format!("a number from 1 to {periods}{or_label}")))
}
