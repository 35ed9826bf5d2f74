//! A sheet seen either way round, so that one reader serves periods down the rows and across the columns.

mod periods;

use std::borrow::Cow;
use std::ops::Range;

use crate::cells::{Kind, Origin, Sheet, column_letters, trimmed};
use crate::error::quoted;
use crate::formula_guard::unguarded;
use crate::mapping::{Role, TableMapping};
use crate::words::field::{Field, Owner};
use crate::words::heading::Heading;
use crate::words::number::{lenient_value, plain};

/// How far down a sheet its headings, or a mark, may stand, and how far to the right.
const ROWS_SEARCHED: usize = 100;
const COLUMNS_SEARCHED: usize = 10;
/// How far along a line its caption is looked for.
pub(crate) const CAPTION_POSITIONS: usize = 20;
/// How many lines below the headings show what a column holds.
pub(crate) const LINES_SAMPLED: usize = 50;

/// A file, and what it was given as.
pub(crate) struct InputFile<'a> {
    pub file: &'a str,
    pub sheets: Vec<Sheet>,
    pub may_hold_demand: bool,
    pub may_hold_quotes: bool,
    /// Given with `--table`, so it must be of some use.
    pub is_extra: bool,
    /// Given with `--demand`, so it is not one table.
    pub is_tidy: bool,
    /// Given with `--history`, so one of its sheets is that.
    pub is_history: bool,
}

impl<'a> InputFile<'a> {
    /// A file that may hold anything.
    pub fn whole(file: &'a str, sheets: Vec<Sheet>) -> Self {
        Self {
            file,
            sheets,
            may_hold_demand: true,
            may_hold_quotes: true,
            is_extra: false,
            is_tidy: false,
            is_history: false,
        }
    }

    pub fn may_hold(&self, table: &TableMapping, has_history_file: bool) -> bool {
        match table.role() {
            _ if table.history && has_history_file => self.is_history,
            _ if self.is_history && self.sheets.len() == 1 => false,
            role if role.holds_demand() => self.may_hold_demand,
            role => role != Role::Quotes || self.may_hold_quotes,
        }
    }

    pub fn views(&self) -> impl Iterator<Item = View<'_>> {
        self.sheets.iter().map(|sheet| View { file: self.file, sheet, is_across: false })
    }
}

/// A *line* holds the headings or one record, and a *position* is a place along it. Lines are rows unless `is_across`.
#[derive(Clone, Copy)]
pub(crate) struct View<'a> {
    pub file: &'a str,
    pub sheet: &'a Sheet,
    pub is_across: bool,
}

impl<'a> View<'a> {
    #[inline]
    pub fn row_and_column(&self, line: usize, position: usize) -> (usize, usize) {
        if self.is_across { (position, line) } else { (line, position) }
    }

    /// The cell that holds the value. A merged cell holds for all its records, and a merged number for all its
    /// positions too. A text merged along a line is a title or a remark, and stands once.
    #[inline]
    fn source(&self, line: usize, position: usize) -> (usize, usize) {
        let cell = self.row_and_column(line, position);
        let Some((row, column)) = self.sheet.merged_from(cell.0, cell.1) else { return cell };
        let is_same_position = self.row_and_column(row, column).1 == position;
        if is_same_position || self.sheet.kind(row, column) != Kind::Text { (row, column) } else { (usize::MAX, 0) }
    }

    pub fn is_covered(&self, line: usize, position: usize) -> bool {
        self.source(line, position) != self.row_and_column(line, position)
    }

    pub fn affix(&self, line: usize, position: usize) -> &'a str {
        let (row, column) = self.source(line, position);
        self.sheet.affix(row, column)
    }

    pub fn lines(&self) -> usize {
        if self.is_across { self.sheet.width() } else { self.sheet.height() }
    }

    pub fn positions(&self, line: usize) -> usize {
        if self.is_across { self.sheet.height() } else { self.sheet.row_length(line) }
    }

    #[inline]
    pub fn text(&self, line: usize, position: usize) -> &'a str {
        let (row, column) = self.source(line, position);
        let text = trimmed(self.sheet.raw(row, column));
        if self.delimiter().is_some() { unguarded(text) } else { text }
    }

    pub fn kind(&self, line: usize, position: usize) -> Kind {
        let (row, column) = self.source(line, position);
        self.sheet.kind(row, column)
    }

    /// What follows this prefix in a cell near the top, as `solve` marks a workbook with the plan that it holds.
    pub fn mark(self, prefix: &str) -> Option<&'a str> {
        let rows = 0..self.sheet.height().min(ROWS_SEARCHED);
        let cells = rows.flat_map(|row| (0..self.sheet.row_length(row)).map(move |column| self.sheet.raw(row, column)));
        let is_figures = |rest: &&str| u64::from_str_radix(rest, 16).is_ok() && (rest.len() == 16 || prefix != "plan-");
        cells.filter_map(|text| text.strip_prefix(prefix)).find(is_figures)
    }

    pub fn turned(self) -> Self {
        Self { is_across: !self.is_across, ..self }
    }

    /// The lines that may hold the headings.
    pub fn heading_lines(&self) -> Range<usize> {
        0..self.lines().min(if self.is_across { COLUMNS_SEARCHED } else { ROWS_SEARCHED })
    }

    /// A line's texts. If it is stacked, each follows the last text up to there in the line before.
    pub fn headings(&self, line: usize, is_stacked: bool) -> Vec<Cow<'a, str>> {
        let above =
            |position| line.checked_sub(1).filter(|_| is_stacked).map_or("", |above| self.text(above, position));
        let mut group = "";
        let heading = |position| match (above(position), self.text(line, position)) {
            (above, own) if own.is_empty() || above == own => above.into(),
            (above, own) => {
                group = if above.is_empty() { group } else { above };
                if group.is_empty() { own.into() } else { format!("{group} {own}").into() }
            }
        };
        let width = self.positions(line).max(self.positions(line.saturating_sub(is_stacked.into())));
        (0..width).map(heading).collect()
    }

    pub fn is_figure(&self, line: usize, position: usize) -> bool {
        let text = self.text(line, position);
        self.kind(line, position) != Kind::Text
            || plain(text.as_bytes(), Some(b'.')).or_else(|| lenient_value(text)).is_some()
    }

    /// Where a line states a figure by itself, as in `Opening stock, 100` or `Order cost: 50`, and of which field.
    pub fn lone_figures(self, line: usize) -> impl Iterator<Item = (usize, Field)> {
        (0..self.positions(line).min(CAPTION_POSITIONS)).filter_map(move |position| {
            let text = self.text(line, position);
            let in_one_cell = text.split_once([':', '=']).filter(|(_, figure)| !figure.is_empty());
            let (title, figure) = in_one_cell.unwrap_or((text, self.text(line, position + 1)));
            let field = lenient_value(figure.trim()).and_then(|_| Heading::parse(title))?.field;
            (field.is_numeric() && field.owner() != Owner::Record).then_some((position, field))
        })
    }

    pub fn is_hidden(&self, line: usize) -> bool {
        let hidden = &self.sheet.hidden;
        if self.is_across {
            hidden.columns.contains(line)
        } else {
            hidden.rows.contains(self.sheet.row_number(line) as usize - 1)
        }
    }

    pub fn delimiter(&self) -> Option<u8> {
        match self.sheet.origin {
            Origin::Text { delimiter } => Some(delimiter),
            Origin::Workbook { .. } | Origin::Memory => None,
        }
    }

    /// The file, and the sheet if it has any.
    pub fn name(&self) -> String {
        match self.sheet.name() {
            Some(sheet) => format!("{}, sheet {}", self.file, quoted(sheet)),
            None => self.file.into(),
        }
    }

    /// Such as `C7`.
    pub fn address(&self, line: usize, position: usize) -> String {
        let (row, column) = self.row_and_column(line, position);
        format!("{}{}", column_letters(column), self.sheet.row_number(row))
    }

    pub fn place(&self, line: usize, position: usize) -> String {
        format!("{}, cell {}", self.name(), self.address(line, position))
    }

    pub fn line_name(&self, line: usize) -> String {
        if self.is_across {
            format!("column {}", column_letters(line))
        } else {
            format!("row {}", self.sheet.row_number(line))
        }
    }

    pub fn position_name(&self, position: usize) -> String {
        self.turned().line_name(position)
    }

    /// What the user calls a position.
    pub fn position_word(&self) -> &'static str {
        if self.is_across { "row" } else { "column" }
    }
}
