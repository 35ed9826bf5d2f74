use lotsize_core::{Instance, Order, Plan};

use super::node::{Node, Object};
use crate::ReadError;
use crate::draft::MAX_QUANTITY;
use crate::matching::{Line, Matcher, Purpose};
use crate::names::Names;
use crate::notes::Notes;
use crate::tree::Tree;
use crate::words::field::Field;
use crate::words::period::Spelling;

/// Reads a result, or a bare list of orders. Other keys are what `solve` reports about the plan, and are passed over.
pub(crate) fn read_plan(tree: &Tree, matcher: &Matcher) -> Result<Vec<Order>, ReadError> {
    let root = Node::root(matcher.file, tree, matcher.notes);
    read_orders(if root.is_object() { root.object()?.required("orders")? } else { root }, matcher)
}

/// The key `firm_orders` of an instance, if it has that. `matcher` is made only then.
pub(crate) fn read_firm_orders<'a>(
    file: &str,
    tree: &Tree,
    notes: &Notes,
    matcher: impl FnOnce() -> Matcher<'a>,
) -> Result<Option<Plan>, ReadError> {
    let orders = Node::root(file, tree, notes).object()?.optional("firm_orders");
    let Some((orders, matcher)) = orders.map(|orders| (orders, matcher())) else { return Ok(None) };
    Ok(Some(matcher.plan(read_orders(orders, &matcher)?)))
}

fn read_orders(orders: Node, matcher: &Matcher) -> Result<Vec<Order>, ReadError> {
    let orders = orders.list()?.map(Node::object).collect::<Result<Vec<_>, _>>()?;
    let periods = match matcher.purpose {
        Purpose::Check => read_periods(&orders, matcher.instance)?,
        _ => match_periods(&orders, matcher)?,
    };
    let has_marks = matcher.purpose == Purpose::Firm && orders.iter().any(|order| order.get("firm").is_some());
    let mut lines = Vec::new();
    for (order, period) in orders.iter().zip(periods) {
        let text = |key| order.optional(key).map_or(Ok(String::new()), |node| node.name());
        let names = [order.required("supplier")?.name()?, text("item")?, text("packaging")?];
        let quantity = order.required("quantity")?.number(MAX_QUANTITY)?;
        let refuse = |field, cause| match order.get("supplier").filter(|_| field == Field::Supplier) {
            Some(supplier) => supplier.path.error(cause),
            None => order.path.error(cause),
        };
        let mark = order.optional("firm").filter(|_| has_marks).map(|node| match *node.tree {
            Tree::Boolean(is_firm) => Ok(is_firm),
            _ => Err(node.unexpected("true or false")),
        });
        let line = matcher.line(period, names.each_ref().map(String::as_str), quantity, refuse)?;
        lines.push(Line { mark: mark.transpose()?, ..line });
    }
    matcher.orders(lines, has_marks)
}

/// A number counts from 1, and a text is a label.
fn read_periods(orders: &[Object], instance: &Instance) -> Result<Vec<i64>, ReadError> {
    let (labels, periods) =
        (Names::of(instance.period_labels().unwrap_or_default().iter().map(String::as_str)), instance.periods());
    let or_label = if labels.all().is_empty() { "" } else { " or a period's label in quotes" };
    let read = |order: &Object| {
        let node = order.required("period")?;
        let period = match &*node.tree {
            Tree::Text(label) => labels.find(label),
            _ => node.whole_number()?.checked_sub(1).filter(|&period| period < periods),
        };
        Ok(period.ok_or_else(|| node.unexpected(&format!("a number from 1 to {periods}{or_label}")))? as i64)
    };
    orders.iter().map(read).collect()
}

/// The periods of a plan that may have been made for other ones.
fn match_periods(orders: &[Object], matcher: &Matcher) -> Result<Vec<i64>, ReadError> {
    let mut stated = Vec::new();
    for order in orders {
        let node = order.required("period")?;
        let (number, label) = match &*node.tree {
            Tree::Text(label) => (None, label.clone()),
            _ => {
                let number = Some(node.whole_number()?).filter(|&number| number > 0);
                let number = number.ok_or_else(|| node.unexpected("a number from 1"))?;
                // A result leaves out the labels only where they are the numbers.
                let plain = order.get("arrival_period").map_or(String::new(), |_| number.to_string());
                (Some(number as i64), order.optional("period_label").map_or(Ok(plain), |label| label.name())?)
            }
        };
        stated.push((number, label));
    }
    let stated: Vec<_> = stated
        .iter()
        .map(|(number, label)| (*number, label.as_str(), Spelling::of(label, None).sure_point()))
        .collect();
    matcher.align(&stated).map_err(|(index, cause)| orders[index].path.error(cause))
}
