//! CSV, TSV and their relatives.

use csv::{ByteRecord, Reader, ReaderBuilder};

use super::{Origin, Sheet, SheetRow, column_letters};
use crate::limits::MAX_TEXT_CELLS;
use crate::{Delimiter, ReadError};

const DELIMITERS: [u8; 4] = *b",;\t|";

/// Splits text into cells. Unless a delimiter is given, it is the one that brings out the most headings.
pub(crate) fn read(
    file: &str,
    text: &str,
    delimiter: Option<Delimiter>,
    is_heading: impl Fn(&str) -> bool,
) -> Result<Sheet, ReadError> {
    let (declared, text) = split_declaration(text);
    let delimiter = delimiter.or(declared).map_or_else(|| detect_delimiter(text, is_heading), |given| given.0);
    let text = text.as_bytes();
    if text.len() > MAX_TEXT_CELLS
        && text.iter().filter(|&&byte| byte == delimiter || byte == b'\n').count() > MAX_TEXT_CELLS
    {
        return Err(ReadError::new(file, format!("the table has more than the limit of {MAX_TEXT_CELLS} cells")));
    }

    let mut sheet = Sheet::new(Origin::Text { delimiter });
    let mut contents = Vec::with_capacity(text.len());
    let (mut reader, mut record) = (reader(text, delimiter), ByteRecord::new());
    let (mut start, mut number) = (0, u32::from(declared.is_some()));
    while reader.read_byte_record(&mut record).map_err(|cause| ReadError::new(file, cause))? {
        let end = reader.position().byte() as usize;
        number += 1 + empty_lines_at(text, start);
        if let Some(column) = runaway_quote(&record, &text[start..end], delimiter) {
            let place = format!("{file}, cell {}{number}", column_letters(column));
            return Err(ReadError::new(place, "a quotation mark is opened and not closed"));
        }
        start = end;
        if record.as_slice().trim_ascii().is_empty() {
            continue;
        }
        let (first_cell, offset) = (sheet.bounds.len() as u32 - 1, contents.len());
        contents.extend_from_slice(record.as_slice());
        let ends = (0..record.len()).map(|cell| offset + record.range(cell).map_or(0, |range| range.end));
        sheet.bounds.extend(ends.map(|end| end as u32));
        sheet.rows.push(SheetRow { number, cells: first_cell..sheet.bounds.len() as u32 - 1 });
    }
    sheet.text = String::from_utf8(contents).map_err(|cause| ReadError::new(file, cause))?;
    Ok(sheet)
}

fn reader(text: &[u8], delimiter: u8) -> Reader<&[u8]> {
    ReaderBuilder::new().delimiter(delimiter).has_headers(false).flexible(true).from_reader(text)
}

/// Excel takes a first line of `sep=;` as the delimiter.
fn split_declaration(text: &str) -> (Option<Delimiter>, &str) {
    let declaration = text.split_once('\n').and_then(|(line, rest)| {
        let character = line.trim_end_matches('\r').trim_matches('"').strip_prefix("sep=")?;
        Some((Some(character.parse().ok()?), rest))
    });
    declaration.unwrap_or((None, text))
}

fn detect_delimiter(text: &str, is_heading: impl Fn(&str) -> bool) -> u8 {
    const SAMPLE_BYTES: usize = 1 << 16;
    let sample = &text.as_bytes()[..text.len().min(SAMPLE_BYTES)];
    let headings_and_cells = |delimiter: &u8| {
        let (mut headings, mut cells) = (0, 0);
        for record in reader(sample, *delimiter).byte_records().flatten() {
            let whole_cells =
                record.iter().filter(|cell| !cell.trim_ascii().iter().any(|byte| DELIMITERS.contains(byte)));
            headings += whole_cells.filter(|cell| str::from_utf8(cell).is_ok_and(&is_heading)).count();
            cells += record.len();
        }
        (headings, cells)
    };
    match &DELIMITERS.into_iter().rev().filter(|delimiter| sample.contains(delimiter)).collect::<Vec<_>>()[..] {
        &[only] => only,
        several => several.iter().copied().max_by_key(headings_and_cells).unwrap_or(b','),
    }
}

/// The csv crate passes over empty lines, but they count in a cell's address.
fn empty_lines_at(text: &[u8], start: usize) -> u32 {
    let breaks = (start..text.len()).take_while(|&at| matches!(text[at], b'\r' | b'\n'));
    breaks.filter(|&at| !(text[at] == b'\n' && text[..at].ends_with(b"\r"))).count() as u32
}

/// The csv crate accepts a stray quote, which then swallows the rows below it. This finds the cell that it opens.
fn runaway_quote(record: &ByteRecord, line: &[u8], delimiter: u8) -> Option<usize> {
    let spans_lines = |cell: &[u8]| cell.contains(&b'\n') || cell.contains(&b'\r');
    if memchr::memchr(b'"', line).is_none() || !spans_lines(record.as_slice()) {
        return None;
    }
    let mut rest = &line[line.iter().take_while(|byte| matches!(byte, b'\r' | b'\n')).count()..];
    for (column, cell) in record.iter().enumerate() {
        let mut length = cell.len();
        if rest.starts_with(b"\"") {
            length += cell.iter().filter(|&&byte| byte == b'"').count() + 2;
            let ends_cell = rest.get(length).is_none_or(|next| [delimiter, b'\r', b'\n'].contains(next));
            if rest.get(length - 1) != Some(&b'"') || !ends_cell {
                return Some(column);
            }
        }
        rest = rest.get(length + 1..).unwrap_or_default();
    }
    None
}
