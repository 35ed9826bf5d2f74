//! Gathers a workbook's cells, within the limits.

use std::collections::HashMap;
use std::error::Error;
use std::io::Cursor;
use std::rc::Rc;

use zip::ZipArchive;

use super::hidden::HiddenCells;
use super::{Kind, Origin, Sheet, SheetRow, Style};
use crate::limits::{MAX_SHEETS, MAX_UNPACKED_BYTES, MAX_WORKBOOK_CELLS};

pub(super) type Archive<'a> = ZipArchive<Cursor<&'a [u8]>>;
pub(super) type Fallible<T> = Result<T, Box<dyn Error>>;

/// The row and column of the first cell, and of the last.
type Merge = [(usize, usize); 2];

/// Takes cells in reading order, and refuses any that would pass a limit before storing it.
#[derive(Default)]
pub(super) struct Collector {
    sheets: Vec<Sheet>,
    cells: usize,
    text_bytes: u64,
    xml_bytes: u64,
    affixes: HashMap<String, u16>,
    /// The merged cells, each with the index of its sheet.
    merges: Vec<(usize, Merge)>,
    pub counts_from_1904: bool,
}

impl Collector {
    /// Every sheet that holds anything.
    pub fn into_sheets(mut self) -> Fallible<Vec<Sheet>> {
        for (sheet, merge) in std::mem::take(&mut self.merges) {
            self.cover(sheet, merge)?;
        }
        let mut affixes = vec![String::new(); self.affixes.len() + 1];
        self.affixes.into_iter().for_each(|(affix, index)| affixes[usize::from(index)] = affix);
        let affixes: Rc<[String]> = affixes.into();
        let finish = |sheet| Sheet { affixes: affixes.clone(), counts_from_1904: self.counts_from_1904, ..sheet };
        Ok(self.sheets.into_iter().filter(|sheet| sheet.height() > 0).map(finish).collect())
    }

    /// The style of a cell whose format shows this text beside the figures.
    pub fn style(&mut self, kind: Kind, affix: &str) -> Fallible<Style> {
        if affix.is_empty() || affix.len() > 100 {
            return Ok(kind.into());
        }
        let next = u16::try_from(self.affixes.len() + 1).map_err(|_| "it has too many number formats")?;
        Ok(Style { kind, affix: *self.affixes.entry(affix.into()).or_insert(next) })
    }

    pub fn merge(&mut self, first: (usize, usize), last: (usize, usize)) -> Fallible<()> {
        if first != last && !self.sheets.is_empty() {
            self.check_room(1, 0)?;
            self.cells += 1;
            self.merges.push((self.sheets.len() - 1, [first, last]));
        }
        Ok(())
    }

    /// Points the cells under a merged one to it. Rows that hold nothing else are not stored, and stay so.
    fn cover(&mut self, sheet: usize, [(top, left), (bottom, right)]: Merge) -> Fallible<()> {
        let rows_before = |row: usize| self.sheets[sheet].rows.partition_point(|held| held.number as usize <= row);
        let rows = rows_before(top)..rows_before(bottom.saturating_add(1));
        if rows.is_empty() || rows_before(top + 1) == rows.start || self.sheets[sheet].raw(rows.start, left).is_empty()
        {
            return Ok(());
        }
        // A covered cell takes about four times the memory of another.
        let columns = left..right.saturating_add(1);
        let weight = rows.len().saturating_mul(columns.len()).saturating_mul(4);
        self.check_room(weight, 0)?;
        self.cells += weight;
        let anchor = (rows.start, left);
        let cells = rows.flat_map(|row| columns.clone().map(move |column| (row, column)));
        self.sheets[sheet].covered.extend(cells.filter(|&cell| cell != anchor).map(|cell| (cell, anchor)));
        Ok(())
    }

    pub fn start_sheet(&mut self, name: String) -> Fallible<()> {
        if self.sheets.len() == MAX_SHEETS {
            return Err(format!("it has more than the limit of {MAX_SHEETS} sheets").into());
        }
        self.sheets.push(Sheet::new(Origin::Workbook { name }));
        Ok(())
    }

    pub fn hide(&mut self, mut by_name: HashMap<String, HiddenCells>) {
        for sheet in &mut self.sheets {
            sheet.hidden = sheet.name().and_then(|name| by_name.remove(name)).unwrap_or_default();
        }
    }

    /// Of the last sheet that was started.
    pub fn hidden(&mut self) -> Fallible<&mut HiddenCells> {
        Ok(&mut self.sheets.last_mut().ok_or("a row lies outside any sheet")?.hidden)
    }

    /// Many sheets may name the same part, and so read far more than the archive holds.
    pub fn count_xml(&mut self, bytes: usize) -> Fallible<()> {
        self.xml_bytes += bytes as u64;
        if self.xml_bytes > MAX_UNPACKED_BYTES { Err(too_large()) } else { Ok(()) }
    }

    /// Refuses this many more cells and bytes if they do not fit.
    pub fn check_room(&self, cells: usize, text_bytes: usize) -> Fallible<()> {
        if self.cells.saturating_add(cells) > MAX_WORKBOOK_CELLS {
            return Err(format!("it has more than the limit of {MAX_WORKBOOK_CELLS} cells").into());
        }
        if self.text_bytes.saturating_add(text_bytes as u64) > MAX_UNPACKED_BYTES {
            return Err(format!("its cells hold more than the limit of {} MiB", MAX_UNPACKED_BYTES >> 20).into());
        }
        Ok(())
    }

    /// Rows and columns count from 0.
    pub fn put(&mut self, row: usize, column: usize, style: Style, text: &str) -> Fallible<()> {
        let number = u32::try_from(row.saturating_add(1)).map_err(|_| "a cell lies beyond the last row")?;
        let filled = match self.sheets.last().ok_or("a cell lies outside any sheet")?.rows.last() {
            Some(last) if last.number == number && last.cells.len() <= column => last.cells.len(),
            Some(last) if last.number >= number => return Err(format!("row {number} is out of order").into()),
            _ => 0,
        };
        let added = (column - filled).saturating_add(1);
        self.check_room(added, text.len())?;
        self.cells += added;
        self.text_bytes += text.len() as u64;

        let sheet = self.sheets.last_mut().expect("checked above");
        let first_cell =
            if filled == 0 { None } else { sheet.rows.pop() }.map_or(sheet.styles.len() as u32, |row| row.cells.start);
        sheet.styles.resize(sheet.styles.len() + added - 1, Kind::Text.into());
        sheet.bounds.resize(sheet.styles.len() + 1, sheet.text.len() as u32);
        sheet.text.push_str(text);
        sheet.styles.push(style);
        sheet.has_uncomputed_cells |= style.kind == Kind::Uncomputed;
        sheet.bounds.push(sheet.text.len() as u32);
        sheet.rows.push(SheetRow { number, cells: first_cell..sheet.styles.len() as u32 });
        Ok(())
    }
}

pub(super) fn too_large() -> Box<dyn Error> {
    format!("it unpacks to more than the limit of {} MiB", MAX_UNPACKED_BYTES >> 20).into()
}
