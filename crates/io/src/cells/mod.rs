//! A rectangle of cells, from a text file, a workbook or memory. Nothing here knows what they mean.

mod collector;
pub(crate) mod delimited;
mod excel;
mod format;
mod hidden;
mod ods;
pub(crate) mod rows;
pub(crate) mod text;
pub(crate) mod workbook;
mod xls;
mod xlsx;
mod xml;
mod xml2003;

use std::cell::OnceCell;
use std::collections::HashMap;
use std::ops::Range;
use std::rc::Rc;

use hidden::HiddenCells;

/// Leaves the names of the sheets that are needed.
pub(crate) type Sift = fn(&mut Vec<String>);

/// The cells of all rows that are not empty, in one string.
pub(crate) struct Sheet {
    pub origin: Origin,
    text: String,
    /// Cell `n` is `text[bounds[n]..bounds[n + 1]]`. The limits keep every offset within 32 bits.
    bounds: Vec<u32>,
    /// Left empty where every cell is text.
    styles: Vec<Style>,
    /// What the workbook's number formats show beside the figures.
    affixes: Rc<[String]>,
    /// For each cell under a merged one, the row and column of the cell that holds the value.
    covered: HashMap<(usize, usize), (usize, usize)>,
    rows: Vec<SheetRow>,
    width: OnceCell<usize>,
    /// Whether a date's serial number counts from 1904, not 1900.
    pub counts_from_1904: bool,
    pub hidden: HiddenCells,
    pub has_uncomputed_cells: bool,
}

pub(crate) enum Origin {
    Text { delimiter: u8 },
    Workbook { name: String },
    Memory,
}

struct SheetRow {
    /// From 1, as a spreadsheet shows it.
    number: u32,
    cells: Range<u32>,
}

/// What a workbook says that a cell is. Dates are given as ISO text.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Kind {
    Text,
    /// The text is the exact value, with a decimal point.
    Number,
    Percentage,
    Error,
    /// A formula that was saved without its result.
    Uncomputed,
}

#[derive(Clone, Copy, PartialEq)]
struct Style {
    kind: Kind,
    /// An index into the affixes, of which the first is empty.
    affix: u16,
}

impl From<Kind> for Style {
    fn from(kind: Kind) -> Self {
        Self { kind, affix: 0 }
    }
}

impl Sheet {
    fn new(origin: Origin) -> Self {
        let (text, styles, affixes, covered, rows, width) = Default::default();
        let (counts_from_1904, hidden, has_uncomputed_cells) = Default::default();
        Self {
            origin,
            text,
            bounds: vec![0],
            styles,
            affixes,
            covered,
            rows,
            width,
            counts_from_1904,
            hidden,
            has_uncomputed_cells,
        }
    }

    pub fn height(&self) -> usize {
        self.rows.len()
    }

    pub fn width(&self) -> usize {
        *self.width.get_or_init(|| self.rows.iter().map(|row| row.cells.len()).max().unwrap_or(0))
    }

    pub fn row_length(&self, row: usize) -> usize {
        self.rows[row].cells.len()
    }

    pub fn row_number(&self, row: usize) -> u32 {
        self.rows[row].number
    }

    #[inline]
    fn index(&self, row: usize, column: usize) -> Option<usize> {
        let cells = &self.rows.get(row)?.cells;
        (column < cells.len()).then_some(cells.start as usize + column)
    }

    /// A cell exactly as it was saved; empty outside the sheet.
    #[inline]
    pub fn raw(&self, row: usize, column: usize) -> &str {
        self.index(row, column)
            .map_or("", |cell| &self.text[self.bounds[cell] as usize..self.bounds[cell + 1] as usize])
    }

    /// A row's cells, for reading many of them quickly.
    pub fn row(&self, row: usize) -> RowBytes<'_> {
        let cells = &self.rows[row].cells;
        RowBytes { text: self.text.as_bytes(), bounds: &self.bounds[cells.start as usize..=cells.end as usize] }
    }

    /// The figures of a workbook's cell that is a number, and whose format shows nothing else.
    pub fn bare_number(&self, row: usize, column: usize) -> Option<&str> {
        let is_bare = self.style(row, column) == Some(&Kind::Number.into()) && self.merged_from(row, column).is_none();
        is_bare.then(|| self.raw(row, column))
    }

    pub fn kind(&self, row: usize, column: usize) -> Kind {
        self.style(row, column).map_or(Kind::Text, |style| style.kind)
    }

    /// What the cell's number format shows beside the figures, such as `€` or `days`.
    pub fn affix(&self, row: usize, column: usize) -> &str {
        self.style(row, column).map_or("", |style| &self.affixes[usize::from(style.affix)])
    }

    fn style(&self, row: usize, column: usize) -> Option<&Style> {
        self.styles.get(self.index(row, column)?)
    }

    pub fn has_merged_cells(&self) -> bool {
        !self.covered.is_empty()
    }

    /// The cell that holds the value, if this one lies under a merged cell.
    #[inline]
    pub fn merged_from(&self, row: usize, column: usize) -> Option<(usize, usize)> {
        if self.covered.is_empty() { None } else { self.covered.get(&(row, column)).copied() }
    }

    pub fn name(&self) -> Option<&str> {
        match &self.origin {
            Origin::Text { .. } | Origin::Memory => None,
            Origin::Workbook { name } => Some(name),
        }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct RowBytes<'a> {
    text: &'a [u8],
    bounds: &'a [u32],
}

impl<'a> RowBytes<'a> {
    #[inline]
    pub fn bytes(self, column: usize) -> &'a [u8] {
        match self.bounds.get(column..column + 2) {
            Some(&[start, end]) => &self.text[start as usize..end as usize],
            _ => &[],
        }
    }
}

/// A column as a spreadsheet names it: A, B, …, AA.
pub(crate) fn column_letters(column: usize) -> String {
    let letter = char::from(b'A' + (column % 26) as u8);
    if column < 26 { letter.into() } else { format!("{}{letter}", column_letters(column / 26 - 1)) }
}

/// Drops spaces, and the invisible characters that come with text pasted from the web.
#[inline]
pub(crate) fn trimmed(text: &str) -> &str {
    if [text.bytes().next(), text.bytes().next_back()].iter().all(|end| end.is_none_or(|byte| byte.is_ascii_graphic()))
    {
        return text;
    }
    text.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\u{200B}' | '\u{200E}' | '\u{200F}' | '\u{FEFF}'))
}

/// Whether a text is what a spreadsheet saves in CSV for a formula that failed.
pub(crate) fn is_error_value(text: &str) -> bool {
    ["#N/A", "#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!"].contains(&text)
}
