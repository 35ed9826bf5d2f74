//! What the records of each kind of table mean, and how the tables join.

mod agreed;
mod buyer;
mod edited;
mod faults;
mod history;
mod items;
mod join;
mod period;
mod plan;
mod quotes;
mod scale;
mod settings;
mod stamp;

use lotsize_core::End;

pub(crate) use edited::read_plan;
pub(crate) use history::join_history;
use items::Items;
use period::Timeline;
pub(crate) use period::{PeriodIndex, bucket_length};
use settings::Settings;
pub(crate) use stamp::line_stamp;
pub use stamp::plan_stamp;

use crate::draft::Draft;
use crate::error::ReadError;
use crate::table::Table;
use crate::words::field::Field;

/// The first table holds the demand, or a history in its place. A history beside it comes last.
pub(crate) fn read_instance(tables: &[Table]) -> Result<Draft, ReadError> {
    let settings = Settings::read(tables)?;
    let is_beside = |table: &Table| table.mapping.history && !std::ptr::eq(table.mapping, tables[0].mapping);
    let (tables, history) = tables.split_at(tables.iter().position(is_beside).unwrap_or(tables.len()));
    let (demand, others, common) = (&tables[0], &tables[1..], tables[0].common);
    let timeline = Timeline::read(demand)?.planned(demand, settings.horizon)?;
    let has_history = timeline.window.first > 0 || !history.is_empty();
    let has_spread = |table: &Table| table.column(Field::DemandSd).or(table.column(Field::Distribution)).is_some();
    common.is_uncertain.set(has_history || tables.iter().any(has_spread));
    common.period_length.set(timeline.length);
    common.has_only_history.set(demand.mapping.history);
    common.has_open_end.set(common.options.end.or(settings.end).map_or(has_history, |end| end == End::Open));
    tables.iter().try_for_each(Table::check_units)?;

    let mut items = Items::read(demand, others, &timeline)?;
    buyer::give_sites(&mut items, tables);
    let suppliers = match demand.role.is_one_table() {
        true => quotes::read_columns(demand, others, &timeline, &items)?,
        false => quotes::read_rows(demand, others, &timeline, &items)?,
    };
    let mut draft = Draft {
        periods: timeline.periods,
        period_length: timeline.length,
        period_dates: timeline.period_dates,
        history_labels: timeline.history_labels(),
        labels: timeline.labels,
        end: settings.end,
        season: settings.season.map(Some),
        service_level: settings::service_level(tables)?,
        items: items.drafts,
        suppliers,
        storage: items.storage,
        currency: demand.common.money.currency(),
        company: buyer::company(tables),
    };
    items.faults.remove_from(&mut draft, demand)?;
    scale::doubt(&draft, demand, others);
    if !history.is_empty() {
        join_history(&mut draft, history)?;
    }
    Ok(draft)
}
