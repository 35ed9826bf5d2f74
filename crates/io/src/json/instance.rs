use std::collections::HashMap;

use lotsize_core::SupplierSpec;
use lotsize_core::limits::{MAX_VALUE, check_size};

use super::VERSION;
use super::node::{Node, Nulls, Object, check_length};
use crate::ReadError;
use crate::draft::{Draft, DraftItem};
use crate::error::quoted;

const SHARED_KEYS: [&str; 4] = ["version", "periods", "suppliers", "storage"];
const ITEM_KEYS: [&str; 4] = ["demand", "holding_cost", "initial_inventory", "space"];

/// The index of each item by name, or `None` in the form for one product.
type ItemIndex<'a> = Option<HashMap<&'a str, usize>>;

pub(crate) fn read_instance(file: &str, text: &str) -> Result<Draft, ReadError> {
    let mut root = Node::parse(file, text)?.object()?;
    if let Some(version) = root.optional("version")
        && version.whole_number()? != VERSION as usize
    {
        return Err(version.unexpected(&format!("version {VERSION}, the newest that this release reads")));
    }
    let item_list = root.optional("items");
    let has_item_list = item_list.is_some();
    root.allow_only(&[&SHARED_KEYS[..], if has_item_list { &["items"] } else { &ITEM_KEYS }].concat())?;
    let items = match item_list {
        Some(list) => read_items(list)?,
        None => vec![read_item(&mut root, String::new(), None)?],
    };
    let periods = items[0].demand.len();
    let by_name = items.iter().enumerate().map(|(index, item)| (item.name.as_str(), index));
    let item_index: ItemIndex = has_item_list.then(|| by_name.collect());

    let suppliers = root.required("suppliers")?.list()?;
    check_size(suppliers.len(), items.len(), periods).map_err(|cause| root.path.error(cause))?;
    let suppliers = suppliers.map(|node| read_supplier(node.object()?, &item_index, periods));
    Ok(Draft {
        periods,
        suppliers: suppliers.collect::<Result<_, _>>()?,
        labels: root.optional("periods").map(|node| read_labels(node, periods)).transpose()?,
        storage: root.optional("storage").map(|node| node.series(periods, Nulls::Allowed)).transpose()?,
        items,
    })
}

fn read_labels(node: Node, periods: usize) -> Result<Vec<String>, ReadError> {
    let path = node.path.clone();
    let labels = node.list()?;
    check_length(&path, labels.len(), periods)?;
    labels.map(|label| label.name()).collect()
}

fn read_items(node: Node) -> Result<Vec<DraftItem>, ReadError> {
    let path = node.path.clone();
    let list = node.list()?;
    check_size(1, list.len(), 1).map_err(|cause| path.error(cause))?;
    let mut items: Vec<DraftItem> = Vec::new();
    for node in list {
        let mut object = node.object()?;
        object.allow_only(&[&["name"], &ITEM_KEYS[..]].concat())?;
        let name = object.required("name")?.name()?;
        items.push(read_item(&mut object, name, items.first().map(|first| first.demand.len()))?);
    }
    Ok(items)
}

fn read_item(object: &mut Object, name: String, periods: Option<usize>) -> Result<DraftItem, ReadError> {
    let demand = object.required("demand")?;
    let path = demand.path.clone();
    let demand = demand.numbers(Nulls::Refused)?;
    if demand.is_empty() {
        return Err(path.error("there must be at least one period"));
    }
    let periods = periods.unwrap_or(demand.len());
    check_length(&path, demand.len(), periods)?;
    Ok(DraftItem {
        name,
        demand,
        holding_cost: object.optional("holding_cost").map(|node| node.series(periods, Nulls::Refused)).transpose()?,
        initial_inventory: object.optional("initial_inventory").map(|node| node.number(MAX_VALUE)).transpose()?,
        space: object.optional("space").map(|node| node.number(MAX_VALUE)).transpose()?,
    })
}

fn read_supplier(mut object: Object, items: &ItemIndex, periods: usize) -> Result<SupplierSpec, ReadError> {
    let price_key = if items.is_some() { "prices" } else { "price" };
    object.allow_only(&["name", "order_cost", price_key, "lead_time", "capacity"])?;
    let name = object.required("name")?.name()?;
    let mut supplier = SupplierSpec::new(name, object.required("order_cost")?.series(periods, Nulls::Allowed)?);
    if let Some(lead_time) = object.optional("lead_time") {
        supplier = supplier.lead_time(lead_time.whole_number()?);
    }
    for (item, price) in by_item(object.required(price_key)?, items)? {
        supplier = supplier.price(item, price.series(periods, Nulls::Allowed)?);
    }
    if let Some(capacities) = object.optional("capacity") {
        for (item, capacity) in by_item(capacities, items)? {
            supplier = supplier.capacity(item, capacity.series(periods, Nulls::Allowed)?);
        }
    }
    Ok(supplier)
}

fn by_item<'a>(node: Node<'a>, items: &ItemIndex) -> Result<Vec<(usize, Node<'a>)>, ReadError> {
    let Some(items) = items else { return Ok(vec![(0, node)]) };
    let locate = |(name, node): (String, Node<'a>)| match items.get(name.as_str()) {
        Some(&item) => Ok((item, node)),
        None => Err(node.path.error(format!("there is no item {}", quoted(&name)))),
    };
    node.object()?.into_entries().map(locate).collect()
}
