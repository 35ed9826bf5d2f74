use std::collections::{BTreeMap, HashMap};

use lotsize_core::Term;
use lotsize_core::limits::{MAX_VALUE, check_shape};

use super::VERSION;
use super::node::{Node, Nulls, Object, check_length};
use crate::draft::{Draft, DraftItem, DraftQuote, DraftSupplier};
use crate::error::{ReadError, quoted};
use crate::notes::Notes;
use crate::tree::Tree;
use crate::words::terms::discount_kind;

const SHARED_KEYS: [&str; 4] = ["version", "periods", "suppliers", "storage"];

/// The index of each item by name, or `None` in the form for one product.
type ItemIndex<'a> = Option<HashMap<&'a str, usize>>;

fn item_keys() -> Vec<&'static str> {
    [&["demand", "holding_cost", "initial_inventory", "space"][..], &Term::ITEM_SERIES.map(Term::key)].concat()
}

pub(crate) fn read_instance(file: &str, tree: &Tree, notes: &Notes) -> Result<Draft, ReadError> {
    let root = Node::root(file, tree, notes).object()?;
    if let Some(version) = root.optional("version")
        && version.whole_number()? != VERSION as usize
    {
        return Err(version.unexpected(&format!("version {VERSION}, the newest that this release reads")));
    }
    let item_list = root.optional("items");
    let has_item_list = item_list.is_some();
    root.allow_only(&[SHARED_KEYS.to_vec(), if has_item_list { vec!["items"] } else { item_keys() }].concat())?;
    let items = match item_list {
        Some(list) => read_items(list)?,
        None => vec![read_item(&root, String::new(), None)?],
    };
    let periods = items[0].demand.len();
    let by_name = items.iter().enumerate().map(|(index, item)| (item.name.as_str(), index));
    let item_index: ItemIndex = has_item_list.then(|| by_name.collect());

    let suppliers = root.required("suppliers")?.list()?;
    check_shape(suppliers.len(), items.len(), periods).map_err(|cause| root.path.error(cause))?;
    let suppliers = suppliers.map(|node| read_supplier(node.object()?, &item_index, periods));
    Ok(Draft {
        periods,
        suppliers: suppliers.collect::<Result<_, _>>()?,
        labels: root.optional("periods").map(|node| read_labels(node, periods)).transpose()?,
        storage: root.optional("storage").map(|node| node.series(periods, Nulls::Allowed)).transpose()?,
        items,
        period_length: None,
        period_dates: None,
        currency: None,
        company: None,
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
    check_shape(1, list.len(), 1).map_err(|cause| path.error(cause))?;
    let keys = [vec!["name"], item_keys()].concat();
    let mut items: Vec<DraftItem> = Vec::new();
    for node in list {
        let object = node.object()?;
        object.allow_only(&keys)?;
        let name = object.required("name")?.name()?;
        items.push(read_item(&object, name, items.first().map(|first| first.demand.len()))?);
    }
    Ok(items)
}

fn read_item(object: &Object, name: String, periods: Option<usize>) -> Result<DraftItem, ReadError> {
    let demand = object.required("demand")?;
    let path = demand.path.clone();
    let demand = demand.numbers(Nulls::Refused)?;
    if demand.is_empty() {
        return Err(path.error("there must be at least one period"));
    }
    let periods = periods.unwrap_or(demand.len());
    check_length(&path, demand.len(), periods)?;
    Ok(DraftItem {
        holding_cost: object.optional("holding_cost").map(|node| node.series(periods, Nulls::Refused)).transpose()?,
        initial_inventory: object.optional("initial_inventory").map(|node| node.number(MAX_VALUE)).transpose()?,
        space: object.optional("space").map(|node| node.number(MAX_VALUE)).transpose()?,
        terms: object.terms(&Term::ITEM_SERIES, periods)?,
        ..DraftItem::new(name, object.path.place().into(), demand)
    })
}

fn read_supplier(object: Object, items: &ItemIndex, periods: usize) -> Result<DraftSupplier, ReadError> {
    let price_key = if items.is_some() { "prices" } else { "price" };
    let own = ["name", "order_cost", price_key, "discount", "packagings"];
    object.allow_only(&[&own[..], &line_keys(), &Term::ORDER_SERIES.map(Term::key)].concat())?;
    let mut supplier = DraftSupplier::new(object.required("name")?.name()?);
    supplier.order_cost = object.get("order_cost").map(|node| node.series(periods, Nulls::Allowed)).transpose()?;
    supplier.terms = object.terms(&Term::ORDER_SERIES, periods)?;
    if let Some(node) = object.optional("discount") {
        let kind = node.name().ok().and_then(|name| discount_kind(&name));
        supplier.discount = kind.ok_or_else(|| node.unexpected("\"all-units\" or \"incremental\""))?;
    }

    let blank = DraftQuote::new(0, object.path.place().into());
    let mut quotes = BTreeMap::new();
    let packagings = object.optional("packagings");
    let prices = if packagings.is_some() { object.optional(price_key) } else { Some(object.required(price_key)?) };
    let terms = line_keys().into_iter().filter_map(|key| Some((key, object.optional(key)?)));
    for (key, node) in prices.map(|node| ("price", node)).into_iter().chain(terms) {
        if key == "lead_time" && (items.is_none() || !node.is_object()) {
            supplier.lead_time = node.whole_number()?;
            continue;
        }
        for_each_item(node, items, |item, node| {
            read_line_key(
                quotes.entry(item).or_insert_with(|| DraftQuote { item, ..blank.clone() }),
                key,
                node,
                periods,
            )
        })?;
    }
    let mut packaged = Vec::new();
    let mut read_packagings = |item, list: Node| {
        if quotes.contains_key(&item) {
            return Err(list.path.error("an item with packagings has its price and terms only there"));
        }
        list.list()?
            .try_for_each(|node| read_packaging(node.object()?, item, periods).map(|quote| packaged.push(quote)))
    };
    packagings.map_or(Ok(()), |node| for_each_item(node, items, &mut read_packagings))?;
    supplier.quotes = quotes.into_values().chain(packaged).collect();
    supplier.adopt_lead_time();
    Ok(supplier)
}

/// The keys of a line beside its price.
fn line_keys() -> Vec<&'static str> {
    [&["lead_time", "multiple", "price_breaks"][..], &Term::LINE_SERIES.map(Term::key)].concat()
}

fn read_packaging(object: Object, item: usize, periods: usize) -> Result<DraftQuote, ReadError> {
    object.allow_only(&[vec!["name", "price"], line_keys()].concat())?;
    let packaging = Some(object.required("name")?.name()?.into());
    let mut quote = DraftQuote { packaging, ..DraftQuote::new(item, object.path.place().into()) };
    read_line_key(&mut quote, "price", object.required("price")?, periods)?;
    for key in line_keys() {
        object.optional(key).map_or(Ok(()), |node| read_line_key(&mut quote, key, node, periods))?;
    }
    Ok(quote)
}

fn read_line_key(quote: &mut DraftQuote, key: &str, node: Node, periods: usize) -> Result<(), ReadError> {
    match (key, Term::LINE_SERIES.into_iter().find(|term| term.key() == key)) {
        (_, Some(term)) => quote.terms.push((term, node.series(periods, Nulls::of(term))?)),
        ("lead_time", _) => quote.lead_time = Some(node.whole_number()?),
        ("multiple", _) => quote.multiple = Some(node.number(MAX_VALUE)?),
        ("price_breaks", _) => read_breaks(quote, node, periods)?,
        _ => quote.price = node.series(periods, Nulls::Allowed)?,
    }
    Ok(())
}

fn read_breaks(quote: &mut DraftQuote, list: Node, periods: usize) -> Result<(), ReadError> {
    for node in list.list()? {
        let object = node.object()?;
        object.allow_only(&["from", "price"])?;
        let from = object.required("from")?.number(MAX_VALUE)?;
        quote.breaks.push((from, object.required("price")?.series(periods, Nulls::Allowed)?));
    }
    Ok(())
}

/// Reads a key that goes by item, unless there is only one product.
fn for_each_item(
    node: Node,
    items: &ItemIndex,
    mut read: impl FnMut(usize, Node) -> Result<(), ReadError>,
) -> Result<(), ReadError> {
    let Some(items) = items else { return read(0, node) };
    if !node.is_object() {
        return Err(node.unexpected("an object with a value for each item"));
    }
    node.object()?.entries().try_for_each(|(name, node)| match items.get(name) {
        Some(&item) => read(item, node),
        None => Err(node.path.error(format!("there is no item {}", quoted(name)))),
    })
}
