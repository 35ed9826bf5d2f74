//! What a text says by itself: a heading, a number, a unit, a period. Every stage after the cells uses these.

pub(crate) mod calendar;
pub(crate) mod currency;
pub(crate) mod dates;
pub(crate) mod duration;
pub(crate) mod field;
pub(crate) mod heading;
pub(crate) mod number;
pub(crate) mod period;
pub(crate) mod spacing;
pub(crate) mod status;
pub(crate) mod subject;
pub(crate) mod terms;
pub(crate) mod tier;
pub(crate) mod unit;
pub(crate) mod vocabulary;
