//! The suppliers and their quotes: from columns of one table, or from the rows of any number.

mod basis;
mod columns;
mod ladder;
mod lead_time;
mod packagings;
mod purchases;
mod roster;
mod row;
mod rows;
mod suppliers;
mod validity;

pub(super) use columns::read_columns;
pub(super) use suppliers::read_rows;

const NO_PRICE: &str = "there is no price, so the goods are taken to cost nothing; --column price=HEADING names one";
