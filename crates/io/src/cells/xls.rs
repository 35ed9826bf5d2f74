//! Excel 97–2003 workbooks. calamine gives their values but not their number formats, which a pass over the records
//! adds. The record layouts are those of Microsoft's \[MS-XLS\].

use std::collections::HashMap;
use std::io::{Cursor, Read};

use calamine::{Data, DataRef, Reader, SheetVisible, Xls};

use super::collector::{Collector, Fallible};
use super::excel::{content, merge_all, number_style};
use super::hidden::HiddenCells;
use super::{Kind, Style};
use crate::limits::MAX_SHEETS;

const BEGIN: u16 = 0x0809;
const END: u16 = 0x000A;
const FORMAT: u16 = 0x041E;
const STYLE: u16 = 0x00E0;
const SHEET: u16 = 0x0085;
const SEVERAL_NUMBERS: u16 = 0x00BD;
const MERGES: u16 = 0x00E5;
const ROW: u16 = 0x0208;
const COLUMNS: u16 = 0x007D;
const PASSWORD: u16 = 0x002F;
/// A formula, two kinds of number, three of text, and a truth value or error.
const SINGLE_CELLS: [u16; 7] = [0x0006, 0x0203, 0x027E, 0x00FD, 0x0204, 0x00D6, 0x0205];
const PROTECTED: &str = "it has a password; save it with none";

pub(super) fn read(bytes: &[u8], collector: &mut Collector) -> Fallible<()> {
    let stream = workbook_stream(bytes)?;
    let (styles, starts) = read_globals(&stream, collector)?;
    let mut area = 0;
    let mut styled = Vec::new();
    for start in starts {
        let sheet = stream.get(start..).unwrap_or_default();
        styled.push((styled_cells(sheet, &styles, &mut area, collector)?, hidden_cells(sheet)));
    }
    let mut book = Xls::new(Cursor::new(bytes))?;
    collector.counts_from_1904 = book.has_1904_epoch();
    for (sheet, (styled, hidden)) in book.sheets_metadata().to_vec().into_iter().zip(styled) {
        let name = sheet.name;
        collector.start_sheet(name.clone())?;
        *collector.hidden()? = HiddenCells { is_sheet: sheet.visible != SheetVisible::Visible, ..hidden };
        let range = book.worksheet_range(&name)?;
        let (top, left) = range.start().unwrap_or_default();
        for (row, column, value) in range.used_cells() {
            let (place, (kind, text)) = ((top as usize + row, left as usize + column), content(borrowed(value)));
            let style = styled.get(&place).copied().filter(|_| kind == Kind::Number).unwrap_or(kind.into());
            if !text.is_empty() {
                collector.put(place.0, place.1, style, &text)?;
            }
        }
        merge_all(collector, book.merge_cells_by_sheet_name(&name)?)?;
    }
    Ok(())
}

fn borrowed(value: &Data) -> DataRef<'_> {
    match value {
        Data::Empty => DataRef::Empty,
        Data::Int(number) => DataRef::Int(*number),
        Data::Float(number) => DataRef::Float(*number),
        Data::Bool(truth) => DataRef::Bool(*truth),
        Data::String(text) | Data::DateTimeIso(text) | Data::DurationIso(text) => DataRef::SharedString(text),
        Data::DateTime(serial) => DataRef::DateTime(*serial),
        Data::Error(error) => DataRef::Error(error.clone()),
    }
}

fn workbook_stream(bytes: &[u8]) -> Fallible<Vec<u8>> {
    let mut file =
        cfb::CompoundFile::open(Cursor::new(bytes)).map_err(|cause| format!("a damaged .xls file: {cause}"))?;
    if file.exists("EncryptedPackage") {
        return Err(PROTECTED.into());
    }
    let mut stream = Vec::new();
    let part = file.open_stream("Workbook").map_err(|_| "it is no .xls of Excel 97 or later; save it as .xlsx")?;
    part.take(bytes.len() as u64).read_to_end(&mut stream)?;
    Ok(stream)
}

fn word(data: &[u8], at: usize) -> usize {
    data.get(at..at + 2).map_or(0, |bytes| u16::from_le_bytes([bytes[0], bytes[1]]).into())
}

/// The kind and data of each record of the first substream, without those nested in it, which are charts.
fn records(mut stream: &[u8]) -> impl Iterator<Item = (u16, &[u8])> {
    let mut depth = 0;
    let all = std::iter::from_fn(move || {
        let (record, rest) = stream.split_at_checked(4 + word(stream, 2))?;
        let kind = word(record, 0) as u16;
        stream = rest;
        depth += i32::from(kind == BEGIN) - i32::from(kind == END);
        (kind != END || depth > 0).then_some((depth, kind, &record[4..]))
    });
    all.filter(|&(depth, ..)| depth <= 1).map(|(_, kind, data)| (kind, data))
}

/// The style of a number under each index, and where each sheet starts.
fn read_globals(stream: &[u8], collector: &mut Collector) -> Fallible<(Vec<Style>, Vec<usize>)> {
    let mut codes = HashMap::from([(9, "0%".to_string()), (10, "0.00%".to_string())]);
    let (mut styles, mut starts) = (Vec::new(), Vec::new());
    for (kind, data) in records(stream) {
        match kind {
            PASSWORD => return Err(PROTECTED.into()),
            FORMAT if data.len() > 5 => {
                let encoding = if data[4] & 1 == 1 { encoding_rs::UTF_16LE } else { encoding_rs::WINDOWS_1252 };
                codes.insert(word(data, 0), encoding.decode_without_bom_handling(&data[5..]).0.into());
            }
            STYLE => styles.push(number_style(collector, codes.get(&word(data, 2)).map_or("", String::as_str))?),
            SHEET if starts.len() == MAX_SHEETS => return Err(format!("it has more than {MAX_SHEETS} sheets").into()),
            SHEET => starts.push(word(data, 0) + (word(data, 2) << 16)),
            _ => {}
        }
    }
    Ok((styles, starts))
}

/// The cells of a sheet whose format shows more than figures. calamine stores the rectangle round each sheet's cells,
/// so its area is added to `area` and checked first.
fn styled_cells(
    stream: &[u8],
    styles: &[Style],
    area: &mut usize,
    collector: &mut Collector,
) -> Fallible<HashMap<(usize, usize), Style>> {
    let (mut found, mut rows, mut columns) = (HashMap::new(), 0, 0);
    for (kind, data) in records(stream) {
        collector.count_xml(4 + data.len())?;
        if kind == MERGES && data.len() < 2 + 8 * word(data, 0) {
            return Err("a damaged .xls file: its list of merged cells is cut short".into());
        }
        let count = if kind == SEVERAL_NUMBERS { data.len() / 6 } else { usize::from(SINGLE_CELLS.contains(&kind)) };
        let (row, first) = (word(data, 0), word(data, 2));
        for (column, at) in (first..first + count).zip((4..).step_by(6)) {
            let style = styles.get(word(data, at)).filter(|&&style| style != Kind::Number.into());
            found.extend(style.map(|&style| ((row, column), style)));
            (rows, columns) = (rows.max(row + 1), columns.max(column + 1));
        }
    }
    *area += rows * columns;
    collector.check_room(*area, 0)?;
    Ok(found)
}

fn hidden_cells(stream: &[u8]) -> HiddenCells {
    let mut hidden = HiddenCells::default();
    for (kind, data) in records(stream) {
        match kind {
            ROW if word(data, 12) & 0x20 != 0 => hidden.rows.add(word(data, 0), 1),
            COLUMNS if word(data, 8) & 1 != 0 => {
                hidden.columns.add(word(data, 0), (word(data, 2) + 1).saturating_sub(word(data, 0)))
            }
            _ => {}
        }
    }
    hidden
}
