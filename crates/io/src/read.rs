use lotsize_core::{Instance, Plan, SupplierSpec};

use crate::draft::{Draft, DraftItem};
use crate::loaded::Notes;
use crate::{Input, Loaded, LoadedPlan, ReadError, ReadOptions, json, text};

/// Reads an instance from JSON or from one table.
pub fn read_instance(input: &Input, options: &ReadOptions) -> Result<Loaded, ReadError> {
    let mut notes = Notes::default();
    let text = text::decode(input, options, &mut notes)?;
    let draft = if json::is_json(&text) {
        json::read_instance(input.name(), &text)?
    } else {
        clean_table(&text).ok_or_else(|| ReadError::new(input.name(), "not a clean one-table CSV"))?
    };
    draft.finish(input.name(), options, notes)
}

fn clean_table(text: &str) -> Option<Draft> {
    let mut reader = csv::Reader::from_reader(text.as_bytes());
    let headings = reader.headers().ok()?.clone();
    let rows: Vec<_> = reader.records().collect::<Result<_, _>>().ok()?;
    let column = |name: &str| -> Option<Vec<f64>> {
        let index = headings.iter().position(|heading| heading == name)?;
        rows.iter().map(|row| row[index].parse().ok()).collect()
    };
    let supplier = |name: &str| {
        Some(
            SupplierSpec::new(name, column(&format!("{name} order_cost"))?).price(0, column(&format!("{name} price"))?),
        )
    };
    let suppliers = headings.iter().filter_map(|heading| heading.strip_suffix(" price")).map(supplier);
    let (demand, holding_cost) = (column("demand")?, column("holding_cost").map(Into::into));
    let items = vec![DraftItem { name: String::new(), demand, holding_cost, initial_inventory: None, space: None }];
    Some(Draft {
        periods: rows.len(),
        labels: None,
        items,
        suppliers: suppliers.collect::<Option<_>>()?,
        storage: None,
    })
}

/// Reads an instance from a table of demand and a table of quotes.
pub fn read_tidy(demand: &Input, _quotes: &Input, _options: &ReadOptions) -> Result<Loaded, ReadError> {
    Err(ReadError::new(demand.name(), "tidy tables are not read yet"))
}

/// Reads a plan for an instance.
pub fn read_plan(input: &Input, instance: &Instance, options: &ReadOptions) -> Result<LoadedPlan, ReadError> {
    let mut notes = Notes::default();
    let text = text::decode(input, options, &mut notes)?;
    Ok(LoadedPlan { plan: Plan::new(json::read_plan(input.name(), &text, instance)?), notes })
}
