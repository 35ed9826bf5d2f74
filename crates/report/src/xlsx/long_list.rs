//! Streams the rows of long lists into a finished workbook.
//!
//! `rust_xlsxwriter` holds every cell in memory, at about 200 bytes each. Its constant-memory mode needs hundreds of
//! megabytes of temporary files for a catalogue, and more than twice the time of this. So it writes the workbook with a few
//! placeholder rows for each long list, and those are then replaced as the sheet is compressed.

use std::io::{self, Cursor, Read, Write};

use rust_xlsxwriter::{Worksheet, XlsxError};
use zip::write::SimpleFileOptions;
use zip::{ZipArchive, ZipWriter};

use super::cells::{RowSink, Stored, WriteResult, list_formats};
use crate::parallel::in_parallel;

/// The most characters that a spreadsheet takes in a cell.
const LONGEST_CELL: usize = 32_767;
const BUFFER_BYTES: usize = 1 << 16;
const END_OF_ROW: &str = "</row>";

pub(super) type WriteRows<'a> = Box<dyn Fn(&mut dyn RowSink) -> WriteResult + Send + Sync + 'a>;

pub(super) struct LongList<'a> {
    first_row: u32,
    first_placeholder: u32,
    write_rows: WriteRows<'a>,
}

impl<'a> LongList<'a> {
    /// Fills the list's last rows with a cell in each format. That gives the sheet its dimensions, and shows later which
    /// number the workbook gave to each format. The list must have more `rows` than there are formats.
    pub fn reserve(
        sheet: &mut Worksheet,
        first_row: u32,
        rows: u32,
        write_rows: WriteRows<'a>,
    ) -> Result<Self, XlsxError> {
        let formats = list_formats();
        let first_placeholder = first_row + rows - formats.len() as u32;
        for (row, format) in (first_placeholder..).zip(&formats) {
            sheet.write_number_with_format(row, 0, 0, format)?;
        }
        Ok(Self { first_row, first_placeholder, write_rows })
    }

    /// An archive of one file: the sheet's `xml`, with the list in place of its placeholders.
    fn compress(&self, name: &str, xml: &str) -> Result<Vec<u8>, XlsxError> {
        let lost = || io::Error::other(format!("the placeholders in {name} were not found"));
        let start = xml.find(&format!("<row r=\"{}\"", self.first_placeholder + 1)).ok_or_else(lost)?;
        let (head, mut tail) = xml.split_at(start);
        let mut cell_starts = Vec::new();
        for _ in list_formats() {
            let placeholder;
            (placeholder, tail) = tail.split_once(END_OF_ROW).ok_or_else(lost)?;
            let format = placeholder.split_once(" s=\"").and_then(|(_, rest)| rest.split('"').next());
            cell_starts.push(format.map_or_else(|| "<c".into(), |format| format!("<c s=\"{format}\"")));
        }

        let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
        archive.start_file(name, SimpleFileOptions::default().compression_level(Some(1)))?;
        let mut rows =
            XmlRows { out: &mut archive, xml: head.into(), row: self.first_row, is_in_row: false, cell_starts };
        (self.write_rows)(&mut rows)?;
        rows.out.write_all((rows.xml + tail).as_bytes())?;
        Ok(archive.finish()?.into_inner())
    }
}

/// The `workbook` with its long `lists`, each of which comes with the index of its sheet.
pub(super) fn complete(workbook: Vec<u8>, lists: &[(usize, LongList)]) -> Result<Vec<u8>, XlsxError> {
    if lists.is_empty() {
        return Ok(workbook);
    }
    let (mut source, mut sheets) = (ZipArchive::new(Cursor::new(workbook))?, Vec::new());
    for (index, list) in lists {
        let (name, mut xml) = (format!("xl/worksheets/sheet{}.xml", index + 1), String::new());
        source.by_name(&name)?.read_to_string(&mut xml)?;
        sheets.push((list, name, xml));
    }
    let compressed = in_parallel(&sheets, |(list, name, xml)| list.compress(name, xml));

    let mut whole = ZipWriter::new(Cursor::new(Vec::new()));
    let replaced: Vec<_> = sheets.iter().map(|(_, name, _)| source.index_for_name(name)).collect();
    for index in (0..source.len()).filter(|&index| !replaced.contains(&Some(index))) {
        whole.raw_copy_file(source.by_index_raw(index)?)?;
    }
    for sheet in compressed {
        whole.merge_archive(ZipArchive::new(Cursor::new(sheet?))?)?;
    }
    Ok(whole.finish()?.into_inner())
}

/// Writes rows as SpreadsheetML (ECMA-376, part 1, 18.3.1). A cell needs no address, since it follows the one before.
struct XmlRows<'a> {
    out: &'a mut dyn Write,
    xml: String,
    row: u32,
    is_in_row: bool,
    /// For each format, the tag of a cell up to the end of its attributes.
    cell_starts: Vec<String>,
}

impl RowSink for XmlRows<'_> {
    fn push(&mut self, value: Stored, format: usize) -> WriteResult {
        let (xml, start) = (&mut self.xml, &*self.cell_starts[format]);
        if !std::mem::replace(&mut self.is_in_row, true) {
            xml.extend(["<row r=\"", itoa::Buffer::new().format(self.row + 1), "\">"]);
        }
        match value {
            Stored::Empty => xml.push_str("<c/>"),
            Stored::Number(number) if !number.is_finite() => {
                return self.push(Stored::Text(number.to_string().into()), format);
            }
            Stored::Number(number) if f64::from(number as i32) == number => {
                xml.extend([start, "><v>", itoa::Buffer::new().format(number as i32), "</v></c>"]);
            }
            Stored::Number(number) => {
                xml.extend([start, "><v>", zmij::Buffer::new().format_finite(number), "</v></c>"])
            }
            Stored::Text(text) if text.len() > LONGEST_CELL && text.chars().count() > LONGEST_CELL => {
                return Err(XlsxError::MaxStringLengthExceeded);
            }
            Stored::Text(text) => {
                let keeps_spaces = if text.trim().len() < text.len() { " xml:space=\"preserve\"" } else { "" };
                xml.extend([start, " t=\"inlineStr\"><is><t", keeps_spaces, ">"]);
                push_escaped(xml, &text);
                xml.push_str("</t></is></c>");
            }
        }
        Ok(())
    }

    fn end_row(&mut self) -> WriteResult {
        self.row += 1;
        if std::mem::take(&mut self.is_in_row) {
            self.xml.push_str(END_OF_ROW);
        }
        if self.xml.len() >= BUFFER_BYTES {
            self.out.write_all(self.xml.as_bytes())?;
            self.xml.clear();
        }
        Ok(())
    }
}

/// What XML cannot hold is written as `_x001B_`, and so is the underscore of text that could be taken for such a code.
fn push_escaped(xml: &mut String, text: &str) {
    for (position, letter) in text.char_indices() {
        match letter {
            '&' => xml.push_str("&amp;"),
            '<' => xml.push_str("&lt;"),
            '>' => xml.push_str("&gt;"),
            '_' if text[position..].starts_with("_x") => xml.push_str("_x005F_"),
            '\0'..='\x08' | '\x0B'..='\x1F' | '\u{FFFE}' | '\u{FFFF}' => {
                *xml += &format!("_x{:04X}_", u32::from(letter))
            }
            _ => xml.push(letter),
        }
    }
}
