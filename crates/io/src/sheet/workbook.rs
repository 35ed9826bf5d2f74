//! What xlsx and ods share: the zip archive, and the limits on what comes out of it.

use std::error::Error;
use std::io::{self, Cursor, Read};

use zip::ZipArchive;

use super::{Kind, Row, Sheet, Source, ods, xlsx};
use crate::ReadError;
use crate::limits::{MAX_SHEETS, MAX_UNPACKED_BYTES, MAX_WORKBOOK_CELLS};

pub(super) type Archive<'a> = ZipArchive<Cursor<&'a [u8]>>;
pub(super) type Fallible<T> = Result<T, Box<dyn Error>>;

pub(crate) fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04")
}

/// Every sheet that holds anything.
pub(crate) fn read(file: &str, bytes: &[u8]) -> Result<Vec<Sheet>, ReadError> {
    let mut workbook = Workbook::default();
    workbook.fill(bytes).map_err(|cause| ReadError::new(file, format!("cannot read the workbook: {cause}")))?;
    workbook.sheets.retain(|sheet| sheet.height() > 0);
    Ok(workbook.sheets)
}

/// Takes cells in reading order, and refuses any that would pass a limit before storing it.
#[derive(Default)]
pub(super) struct Workbook {
    sheets: Vec<Sheet>,
    cells: usize,
    text_bytes: u64,
    xml_bytes: u64,
}

impl Workbook {
    fn fill(&mut self, bytes: &[u8]) -> Fallible<()> {
        let mut archive = ZipArchive::new(Cursor::new(bytes))?;
        check_unpacked_size(&mut archive)?;
        if archive.index_for_name("content.xml").is_some() {
            ods::read(&mut archive, self)
        } else if archive.index_for_name("[Content_Types].xml").is_some() {
            xlsx::read(bytes, &mut archive, self)
        } else {
            Err("this zip archive is neither xlsx nor ods".into())
        }
    }

    pub fn start_sheet(&mut self, name: String) -> Fallible<()> {
        if self.sheets.len() == MAX_SHEETS {
            return Err(format!("it has more than the limit of {MAX_SHEETS} sheets").into());
        }
        self.sheets.push(Sheet::new(Source::Workbook { name }));
        Ok(())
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
    pub fn put(&mut self, row: usize, column: usize, kind: Kind, text: &str) -> Fallible<()> {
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
            if filled == 0 { None } else { sheet.rows.pop() }.map_or(sheet.kinds.len() as u32, |row| row.cells.start);
        sheet.kinds.resize(sheet.kinds.len() + added - 1, Kind::Text);
        sheet.bounds.resize(sheet.kinds.len() + 1, sheet.text.len() as u32);
        sheet.text.push_str(text);
        sheet.kinds.push(kind);
        sheet.bounds.push(sheet.text.len() as u32);
        sheet.rows.push(Row { number, cells: first_cell..sheet.kinds.len() as u32 });
        Ok(())
    }
}

fn too_large() -> Box<dyn Error> {
    format!("it unpacks to more than the limit of {} MiB", MAX_UNPACKED_BYTES >> 20).into()
}

/// Checks the declared sizes, which is instant, and then that they are true, which stores nothing.
fn check_unpacked_size(archive: &mut Archive) -> Fallible<()> {
    let mut declared = 0_u64;
    for index in 0..archive.len() {
        declared = declared.saturating_add(archive.by_index_raw(index)?.size());
    }
    if declared > MAX_UNPACKED_BYTES {
        return Err(too_large());
    }
    for index in 0..archive.len() {
        let part = archive.by_index(index)?;
        let size = part.size();
        if io::copy(&mut part.take(size + 1), &mut io::sink())? > size {
            return Err("a part unpacks to more than its declared size".into());
        }
    }
    Ok(())
}
