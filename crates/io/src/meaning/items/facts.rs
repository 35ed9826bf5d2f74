//! What a table says of a product beside its demand. The columns mean the same in whichever table they stand.

use lotsize_core::{Series, Term};

use super::schedule::Schedule;
use super::sites::{add_up_sites, by_site, note_sum};
use crate::diagnostic::DiagnosticKind::{Assumed, Recognised, Unread};
use crate::draft::DraftItem;
use crate::error::{ReadError, quoted};
use crate::mapping::Role;
use crate::meaning::agreed::Agreed;
use crate::names::code_and_name;
use crate::options::Duplicates;
use crate::series::{carry_forward, compact, stated};
use crate::table::Column;
use crate::words::field::Field;
use crate::words::terms::keyword;
use crate::words::unit::Measure;

pub(super) fn read_facts(schedule: &Schedule, item: &mut DraftItem) -> Result<(), ReadError> {
    let table = schedule.table;
    for column in table.columns.iter().filter(|column| column.supplier().is_none()) {
        match column.field() {
            Field::HoldingCost | Field::HoldingRate if table.options.holding_cost.is_some() => {
                item.holding_cost = table.options.holding_cost.map(Into::into);
            }
            Field::HoldingCost => set(schedule, column, &mut item.holding_cost, read_cost(schedule, column)?),
            Field::HoldingRate => set(schedule, column, &mut item.holding_rate, read_cost(schedule, column)?),
            Field::UnitCost if uses_rate(schedule) => {
                set(schedule, column, &mut item.unit_cost, read_unit_cost(schedule, column)?)
            }
            Field::InitialInventory => match (read_opening_stock(schedule, column)?, &mut item.initial_inventory) {
                (Some(more), Some(stock)) if table.options.duplicates == Some(Duplicates::Sum) && *stock != more => {
                    note_sum(table, schedule.first_record(), column);
                    *stock += more;
                }
                (stock, slot) => set(schedule, column, slot, stock),
            },
            Field::Space => set(schedule, column, &mut item.space, read_space(schedule, column)?),
            Field::LostSaleCost => set(schedule, column, &mut item.lost_sale_cost, read_single(schedule, column)?),
            Field::ServiceLevel if table.reads_service_level(column) => {
                set(schedule, column, &mut item.service_level, read_single(schedule, column)?)
            }
            Field::SellingPrice if table.options.unmet.is_some() => {
                set(schedule, column, &mut item.selling_price, read_selling_price(schedule, column)?)
            }
            Field::DemandSd => {
                set(schedule, column, &mut item.demand_sd, schedule.read_term(column, 0.0)?.map(compact))
            }
            Field::Distribution => {
                let expected = "\"normal\", \"poisson\" or \"negative-binomial\"";
                table.agree_on(&mut item.distribution, schedule.records(), Field::Distribution, expected, keyword)?;
            }
            Field::Term(term) if Term::item_series().contains(&term) && term != Term::Receipts => {
                let known = item.terms.iter().position(|(held, _)| *held == term);
                let mut slot = known.map(|index| item.terms.remove(index).1);
                set(schedule, column, &mut slot, schedule.read_term(column, term.neutral())?.map(compact));
                item.terms.extend(slot.map(|series| (term, series)));
            }
            _ => {}
        }
    }
    read_caption(schedule, item)
}

/// A unit cost matters only to a holding rate, so a sheet of sales may hold any.
fn uses_rate(schedule: &Schedule) -> bool {
    schedule.table.options.holding_rate.is_some() || schedule.table.common.has_holding_rates.get()
}

/// Keeps what an earlier table said.
fn set<T: PartialEq>(schedule: &Schedule, column: &Column, slot: &mut Option<T>, value: Option<T>) {
    match (&slot, value) {
        (None, value) => *slot = value,
        (Some(known), Some(value)) if *known != value => {
            let note = "ignored this, here and below, since an earlier table gives the item another figure";
            schedule.table.report_at(Unread, schedule.first_record(), column, note);
        }
        _ => {}
    }
}

fn read_caption(schedule: &Schedule, item: &mut DraftItem) -> Result<(), ReadError> {
    let table = schedule.table;
    if item.caption.unit.is_empty() {
        item.caption.unit = schedule.unit.into();
    }
    let may_describe = table.column(Field::Description).is_some();
    for record in schedule.records().take(if may_describe { usize::MAX } else { 1 }) {
        if !item.caption.description.is_empty() {
            break;
        }
        // A failed look-up in a description is no reason to refuse.
        let described = table.text_of(record, Field::Description).ok().filter(|text| !text.is_empty());
        let named = code_and_name(table.text_of(record, Field::Item)?).filter(|(code, _)| *code == item.name);
        item.caption.description = described.or(named.map(|(_, name)| name)).unwrap_or_default().into();
    }
    Ok(())
}

/// A cost written only once, in the first record, holds throughout. Any other empty cell is a forgotten one.
fn read_cost(schedule: &Schedule, column: &Column) -> Result<Option<Series>, ReadError> {
    let table = schedule.table;
    let mut costs = schedule.read_one(column)?;
    let blanks = schedule.blanks(&costs);
    if costs.iter().all(|cost| cost.is_nan()) {
        return Ok(None);
    }
    if let Some(&(_, record)) = blanks.first() {
        let is_sparse = table.common.is_bucketed.get() || !table.role.holds_demand();
        if blanks.len() == 1 && !is_sparse || !schedule.is_stated_once(column, &costs)? {
            let fix = format!("fill it in, or give --holding-cost or --fill-down {}", column.field().name());
            return Err(table.cell_error(record, column, format!("the value is missing; {fix}")));
        }
        table.report_at(
            Recognised,
            schedule.first_record(),
            column,
            "took a holding cost that is written once for every period",
        );
    }
    carry_forward(&mut costs);
    Ok(Some(compact(costs)))
}

fn read_unit_cost(schedule: &Schedule, column: &Column) -> Result<Option<Series>, ReadError> {
    let mut costs = schedule.read_one(column)?;
    carry_forward(&mut costs);
    let per =
        Measure::parse(schedule.table.text_of(schedule.first_record(), Field::PricePer)?).map_or(1.0, |per| per.size);
    // Systems export a cost that was never entered as 0.
    Ok(Some(compact(costs.iter().map(|cost| cost / per).collect())).filter(|_| costs[0] > 0.0))
}

/// The records that hold a column's cells. One cell beside a line of periods holds for them all.
fn records_of<'a>(schedule: &'a Schedule, column: &'a Column) -> impl Iterator<Item = usize> {
    let table = schedule.table;
    let is_once = table.is_crossed() && !column.is_spread() && !table.common.is_bucketed.get();
    schedule.records().take(if is_once { 1 } else { usize::MAX })
}

fn read_single(schedule: &Schedule, column: &Column) -> Result<Option<f64>, ReadError> {
    let rule = format!("an item has one {}", column.field().name());
    let agreed = Agreed::among(schedule.table, records_of(schedule, column), column, &rule)?;
    agreed.record().map(|record| schedule.value(record, column)).transpose()
}

/// Lines of sales may each have another price. Systems export one that was never entered as 0.
fn read_selling_price(schedule: &Schedule, column: &Column) -> Result<Option<f64>, ReadError> {
    let (table, mut prices) = (schedule.table, Vec::new());
    for record in records_of(schedule, column) {
        let price = schedule.value(record, column)?;
        if price > 0.0 {
            let is_for_row_unit = table.states_units() && !column.has_basis.get();
            prices.push(
                price / if is_for_row_unit { table.unit_size(record, column, schedule.unit, None)? } else { 1.0 },
            );
        }
    }
    prices.sort_by(f64::total_cmp);
    if prices.first() != prices.last() {
        table.report_of(Recognised, column, "took the median of an item's selling prices, where they differ");
    }
    Ok(prices.get(prices.len() / 2).copied())
}

/// The last period up to the plan's first that states a stock.
fn period_of_opening_stock(schedule: &Schedule, column: &Column) -> usize {
    let is_stated = |&period: &usize| {
        schedule.records_in(period).any(|record| !schedule.table.text_as_shown(record, column).is_empty())
    };
    let Some(period) = (0..schedule.record_of.len()).take(schedule.first as usize + 1).rfind(is_stated) else {
        return 0;
    };
    let note =
        "took this for the stock now, here and below; if it is not, give the stock with --table or --initial-inventory";
    schedule.record_of[period].inspect(|&record| schedule.table.report_at(Assumed, record, column, note));
    period
}

/// The stock of every site in its first period. Later periods may hold zeros, the same figure or a running balance.
fn read_opening_stock(schedule: &Schedule, column: &Column) -> Result<Option<f64>, ReadError> {
    let table = schedule.table;
    let is_beside_periods = table.is_crossed() && !column.is_spread();
    let first = if schedule.first > 0 && !is_beside_periods { period_of_opening_stock(schedule, column) } else { 0 };
    let entries = (first..schedule.record_of.len())
        .filter(|&period| schedule.record_of[period].is_some())
        .take(if is_beside_periods { 1 } else { usize::MAX })
        .flat_map(|period| schedule.records_in(period).map(move |record| (record, period)));
    let mut total = None;
    let sites = by_site(table, entries)?;
    for site in &sites {
        let (earliest, later) = site.split_at(site.partition_point(|entry| entry.1 == site[0].1));
        // A cell merged over several sites was counted with the first.
        let records = earliest
            .iter()
            .map(|entry| entry.0)
            .filter(|&record| !table.is_repeat(record, column) || schedule.record_of[first] == Some(record));
        let mut opening = add_up_sites(table, records, column, |record| schedule.value(record, column))?;
        for &(record, _) in later {
            let stock = schedule.value(record, column)?;
            if stock > 0.0 && stock != opening && !table.is_repeat(record, column) {
                match opening.is_nan() {
                    true if table.common.is_bucketed.get() => opening = stock,
                    true => return Err(table.cell_error(record, column, "opening stock belongs in the first period")),
                    false => table.report_at(Unread, record, column, "only the first period's opening stock is used"),
                }
            }
        }
        if sites.len() > 1 && !opening.is_nan() {
            note_sum(table, site[0].0, column);
        }
        total = stated(opening).map(|stock| stock + total.unwrap_or(0.0)).or(total);
    }
    if total.is_none() {
        table.report_at(
            Assumed,
            schedule.first_record(),
            column,
            "read an empty cell as no opening stock, here and below",
        );
    } else if total < Some(0.0) {
        let whose = quoted(table.text_of(schedule.first_record(), Field::Item)?);
        table.report_each(
            Assumed,
            schedule.first_record(),
            column,
            "took stock that adds up to less than 0 for none, of",
            whose,
        );
    }
    Ok(total.map(|stock| stock.max(0.0)))
}

fn read_space(schedule: &Schedule, column: &Column) -> Result<Option<f64>, ReadError> {
    let table = schedule.table;
    let space = Agreed::among(table, schedule.records(), column, "a product takes the same space in every period")?;
    match space.value() {
        None if table.role != Role::Quotes => Err(table.missing(schedule.first_record(), column)),
        _ => space.record().map(|record| schedule.value(record, column)).transpose(),
    }
}
