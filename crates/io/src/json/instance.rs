use std::collections::{BTreeMap, HashMap};

use lotsize_core::limits::{MAX_VALUE, check_shape};
use lotsize_core::{End, Term};

use super::VERSION;
use super::node::{Node, Nulls, Object, check_length};
use crate::draft::{Draft, DraftItem, DraftQuote, DraftSupplier, Stated, check_horizon};
use crate::error::{ReadError, quoted};
use crate::limits::MAX_HISTORY_PERIODS;
use crate::notes::Notes;
use crate::options::ReadOptions;
use crate::tree::Tree;
use crate::words::terms::discount_kind;

const SHARED_KEYS: [&str; 9] =
    ["version", "periods", "suppliers", "storage", "end", "firm_orders", "horizon", "season", "service_level"];

/// The index of each item by name, or `None` in the form for one product.
type ItemIndex<'a> = Option<HashMap<&'a str, usize>>;

fn item_keys() -> Vec<&'static str> {
    let uncertain = ["history", "demand_sd", "distribution"];
    let others = ["holding_cost", "initial_inventory", "space", "lost_sale_cost", "selling_price"];
    let series: Vec<_> = Term::item_series().iter().map(|term| term.key()).collect();
    [&["demand"][..], &uncertain, &others, &series].concat()
}

/// The instance in the periods that the file states.
pub(crate) fn read_instance(file: &str, tree: &Tree, options: &ReadOptions, notes: &Notes) -> Result<Draft, ReadError> {
    let root = Node::root(file, tree, notes).object()?;
    if let Some(version) = root.optional("version")
        && version.whole_number()? != VERSION as usize
    {
        return Err(version.unexpected(&format!("version {VERSION}, the newest that this release reads")));
    }
    let item_list = root.optional("items");
    let has_item_list = item_list.is_some();
    root.allow_only(&[SHARED_KEYS.to_vec(), if has_item_list { vec!["items"] } else { item_keys() }].concat())?;
    let mut objects = Vec::new();
    if let Some(node) = item_list {
        let (path, keys) = (node.path.clone(), [vec!["name", "service_level"], item_keys()].concat());
        let list = node.list()?;
        check_shape(1, list.len(), 1).map_err(|cause| path.error(cause))?;
        for node in list {
            let object = node.object()?;
            object.allow_only(&keys)?;
            objects.push((object.required("name")?.name()?, object));
        }
    } else {
        objects.push((String::new(), root.clone()));
    }
    let periods = count_periods(&root, &objects, options, notes)?;
    check_shape(1, objects.len(), periods).map_err(|cause| root.path.error(cause))?;
    let end = root.optional("end").map(|node| node.word("\"open\" or \"closed\"")).transpose()?;
    let has_history = options.history.is_some() || objects.iter().any(|(_, item)| item.optional("history").is_some());
    let is_open = options.end == Some(End::Open) || end.map_or(has_history, |end| end == End::Open);
    let items = objects.into_iter().map(|(name, object)| read_item(&object, name, periods, is_open, options));
    let items = items.collect::<Result<Vec<_>, _>>()?;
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
        end,
        season: root
            .get("season")
            .map(|_| root.optional("season").map(|node| node.whole_number()).transpose())
            .transpose()?,
        service_level: read_service_level(&root)?,
        ..Draft::default()
    })
}

/// The length of the first demand. With none, that is the horizon, or else the length of the first series.
fn count_periods(
    root: &Object,
    items: &[(String, Object)],
    options: &ReadOptions,
    notes: &Notes,
) -> Result<usize, ReadError> {
    let horizon =
        root.optional("horizon").map(|node| node.whole_number().map(|count| (count, node.path))).transpose()?;
    if let Some(demand) = items.iter().find_map(|(_, item)| item.optional("demand")) {
        let path = demand.path.clone();
        let periods = demand.numbers(Nulls::Refused)?.len();
        if periods == 0 {
            return Err(path.error("there must be at least one period"));
        }
        return horizon.map_or(Ok(()), |(horizon, _)| check_length(&path, periods, horizon)).map(|()| periods);
    }
    if let Some((periods, path)) = horizon {
        return check_horizon(periods).map(|()| periods).map_err(|cause| path.error(cause));
    }
    let length = |object: &Object, key| Some(object.optional(key)?.list().ok()?.len());
    let stated = length(root, "periods").or_else(|| items.iter().find_map(|(_, item)| length(item, "holding_cost")));
    let place = root.path.place();
    let unstated = Stated { place: &place, periods: 0, calendar: None, options, notes };
    stated.map_or_else(|| Ok(unstated.window_of_forecast(0, None)?.periods), Ok)
}

fn read_service_level(object: &Object) -> Result<Option<f64>, ReadError> {
    let share = |node: Node| {
        let share = node.number(MAX_VALUE).ok().filter(|&share| share > 0.0 && share < 1.0);
        share.ok_or_else(|| node.unexpected("a share above 0 and below 1, such as 0.95"))
    };
    object.optional("service_level").map(share).transpose()
}

fn read_labels(node: Node, periods: usize) -> Result<Vec<String>, ReadError> {
    let path = node.path.clone();
    let labels = node.list()?;
    check_length(&path, labels.len(), periods)?;
    labels.map(|label| label.name()).collect()
}

fn read_item(
    object: &Object,
    name: String,
    periods: usize,
    is_open: bool,
    options: &ReadOptions,
) -> Result<DraftItem, ReadError> {
    let history = object.optional("history").map(read_history).transpose()?;
    let has_history = history.is_some() || options.history.is_some();
    let demand = if has_history { object.optional("demand") } else { Some(object.required("demand")?) };
    let demand = demand.map(|node| {
        let (path, demand) = (node.path.clone(), node.numbers(Nulls::Refused)?);
        check_length(&path, demand.len(), periods).map(|()| demand)
    });
    let mut terms = Vec::new();
    for (term, node) in Term::item_series().iter().filter_map(|&term| Some((term, object.optional(term.key())?))) {
        let length = node.tree.elements().map_or(0, |elements| elements.len());
        let is_longer = term == Term::Receipts && length > periods;
        if is_longer && !is_open {
            let cause = "receipts after the last period need an open end";
            return Err(node.path.error(format!("{length} values for {periods} periods; {cause}")));
        }
        terms.push((term, node.series(if is_longer { length } else { periods }, Nulls::of(term))?));
    }
    let number = |key| object.optional(key).map(|node| node.number(MAX_VALUE)).transpose();
    let series = |key| object.optional(key).map(|node| node.series(periods, Nulls::Refused)).transpose();
    let distribution = |node: Node| node.word("\"normal\", \"poisson\" or \"negative-binomial\"");
    Ok(DraftItem {
        history,
        terms,
        holding_cost: series("holding_cost")?,
        initial_inventory: number("initial_inventory")?,
        space: number("space")?,
        lost_sale_cost: number("lost_sale_cost")?,
        selling_price: number("selling_price")?,
        demand_sd: series("demand_sd")?,
        distribution: object.optional("distribution").map(distribution).transpose()?,
        service_level: read_service_level(object)?,
        ..DraftItem::new(name, object.path.place().into(), demand.transpose()?.unwrap_or_default())
    })
}

fn read_history(node: Node) -> Result<Vec<f64>, ReadError> {
    let (path, history) = (node.path.clone(), node.numbers(Nulls::Unknown)?);
    if history.len() > MAX_HISTORY_PERIODS {
        return Err(path.error(format!("{} periods are more than the limit of {MAX_HISTORY_PERIODS}", history.len())));
    }
    Ok(history)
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
