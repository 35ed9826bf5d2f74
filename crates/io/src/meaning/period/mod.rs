//! A table's periods: their order and gaps, and which of them a cell of another table names.

mod axis;
mod bucket;
mod column;
mod dated;
mod lookup;
mod timeline;
mod window;

pub(crate) use bucket::length as bucket_length;
pub(super) use column::read_points;
pub(super) use lookup::Numbers;
pub(crate) use lookup::PeriodIndex;
pub(super) use timeline::Timeline;
