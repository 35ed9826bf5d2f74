//! The largest files that are read. A later release may raise these. See also [`lotsize_core::limits`].

/// The most bytes in a file.
pub const MAX_FILE_BYTES: u64 = 1 << 30;
/// The most cells in a text table, empty ones included.
pub const MAX_TEXT_CELLS: usize = 250_000_000;
/// The most bytes that a workbook may unpack to, and the most text in its cells.
pub const MAX_UNPACKED_BYTES: u64 = 1 << 29;
/// The most cells in a workbook, counting each row from column A to its last value.
pub const MAX_WORKBOOK_CELLS: usize = 20_000_000;
/// The most sheets in a workbook.
pub const MAX_SHEETS: usize = 1000;
/// The deepest nesting of lists and objects in JSON.
pub const MAX_JSON_DEPTH: usize = 32;
/// The most quotes that the rows which name no item may stand for: one for each such supplier and each item.
pub const MAX_QUOTES: usize = 10_000_000;
/// The most rows that hold at once for one supplier and item.
pub const MAX_ROWS_IN_FORCE: usize = 1000;
/// The most bytes in a mapping.
pub const MAX_MAPPING_BYTES: usize = 1 << 24;
/// The most periods in a history, counting those up to `--as-of`.
pub const MAX_HISTORY_PERIODS: usize = 10_000;
/// The most periods that are planned from a history, that `--as-of` adds before the demand, or by which an open order
/// may be due after the last.
pub const MAX_HORIZON: usize = 1000;
