use std::collections::HashSet;
use std::io::Write;

use lotsize_core::{Discount, Instance, Term};

use super::rows::{Cell, altered_name, check_rows, demand_columns};
use crate::error::{WriteError, quoted};
use crate::names::fold;
use crate::words::field::{Field, MULTIPLE};
use crate::words::heading::Heading;
use crate::words::terms::discount_name;

/// Writes an instance of one product as a one-table CSV that reads back exactly.
///
/// Several products, and names that a table would not give back as they are, are [`WriteError::Unsupported`].
pub fn write_instance_csv(instance: &Instance, out: impl Write) -> Result<(), WriteError> {
    let unsupported = |cause: String| WriteError::Unsupported(format!("{cause}; write JSON instead"));
    let lost =
        |name: &str| unsupported(format!("the name {} would not be read back from a table as it is", quoted(name)));
    if instance.items().len() > 1 {
        return Err(unsupported(format!(
            "one table holds one product, and this instance has {}",
            instance.items().len()
        )));
    }
    if instance.uses(Term::Packagings) {
        return Err(unsupported("one table holds one packaging from each supplier".into()));
    }
    check_rows(instance)?;
    altered_name(instance).map_or(Ok(()), |name| Err(lost(name)))?;
    let (mut columns, mut names) = (demand_columns(instance), HashSet::new());
    if let Some(twin) = instance.suppliers().iter().find(|supplier| !names.insert(fold(supplier.name()))) {
        return Err(lost(twin.name()));
    }
    for (index, (supplier, quote)) in instance.suppliers().iter().zip(instance.quotes()).enumerate() {
        let name = supplier.name();
        let heading = |field: Field, from: Option<f64>| {
            let text = format!("{name} {}{}", field.name(), from.map_or(String::new(), |from| format!(" {from}+")));
            // A heading such as `Total capacity`, which names no known supplier, is split after the name of one.
            let is_split = |read: &Heading| {
                field != Field::OrderCost && read.supplier.as_deref().is_none_or(|other| !names.contains(&fold(other)))
            };
            let read = Heading::parse(&text)
                .filter(|read| read.supplier.as_deref() == Some(name) && read.field == field || is_split(read));
            match read.map(|read| read.from) {
                Some(read) if read == from => Ok(text),
                _ if from.is_some() => {
                    Err(unsupported(format!("the heading {} would not be read back", quoted(&text))))
                }
                _ => Err(lost(name)),
            }
        };
        columns
            .add(heading(Field::OrderCost, None)?, move |(_, period)| Cell::cost(instance.order_cost(index, period)));
        columns.add(heading(Field::Price, None)?, |(_, period)| Cell::cost(quote.price(period)));
        for next in quote.price_breaks() {
            columns.add(heading(Field::Price, Some(next.from()))?, |(_, period)| Cell::cost(next.price(period)));
        }
        if quote.lead_time() > 0 {
            columns.add(heading(Field::LeadTime, None)?, |_| Cell::Number(quote.lead_time() as f64));
        }
        for term in quote.terms().filter(|term| Term::LINE_SERIES.contains(term)) {
            columns
                .add(heading(Field::Term(term), None)?, move |(_, period)| Cell::term(term, quote.term(term, period)));
        }
        if let Some(size) = quote.multiple() {
            columns.add(heading(MULTIPLE, None)?, move |_| Cell::Number(size));
        }
        if supplier.discount() != Discount::default() {
            columns.add(heading(Field::Discount, None)?, |_| Cell::Text(discount_name(supplier.discount())));
        }
        for term in supplier.terms() {
            columns.add(heading(Field::Term(term), None)?, move |(_, period)| {
                Cell::term(term, supplier.term(term, period))
            });
        }
    }
    columns.write((0..instance.periods()).map(|period| (0, period)), out)
}
