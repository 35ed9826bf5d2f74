//! What the records of each kind of table mean, and how the tables join.

mod agreed;
mod buyer;
mod edited;
mod faults;
mod items;
mod join;
mod period;
mod plan;
mod quotes;
mod scale;
mod stamp;

pub(crate) use edited::read_plan;
use items::Items;
use period::Timeline;
pub(crate) use period::bucket_length;
pub use stamp::plan_stamp;

use crate::draft::Draft;
use crate::error::ReadError;
use crate::table::Table;

/// The first table holds the demand.
pub(crate) fn read_instance(tables: &[Table]) -> Result<Draft, ReadError> {
    let (demand, others) = (&tables[0], &tables[1..]);
    let timeline = Timeline::read(demand)?;
    demand.common.period_length.set(timeline.length);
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
        labels: timeline.labels,
        items: items.drafts,
        suppliers,
        storage: items.storage,
        currency: demand.common.money.currency(),
        company: buyer::company(tables),
    };
    items.faults.remove_from(&mut draft, demand)?;
    scale::doubt(&draft, demand, others);
    Ok(draft)
}
