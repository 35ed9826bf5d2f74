//! The XML spreadsheets of Excel 2003, which NetSuite and others export under the name `.xls`.

use std::collections::HashMap;

use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};

use super::collector::{Collector, Fallible};
use super::excel::number_style;
use super::xml::{attribute, push_text};
use super::{Kind, Style};

pub(super) fn is_xml2003(bytes: &[u8]) -> bool {
    let start = String::from_utf8_lossy(&bytes[..bytes.len().min(2048)]);
    start.trim_start_matches(['\u{FEFF}', ' ', '\r', '\n']).starts_with('<')
        && start.contains("<Workbook")
        && start.contains("urn:schemas-microsoft-com:office:spreadsheet")
}

pub(super) fn read(bytes: &[u8], collector: &mut Collector) -> Fallible<()> {
    let mut xml = Reader::from_reader(bytes);
    xml.config_mut().expand_empty_elements = true;
    let (mut styles, mut style_name) = (HashMap::<String, Style>::new(), String::new());
    // Rows and columns count from 1 here. The last column is that of the last cell, with all that it is merged over.
    let (mut row, mut column, mut last_column) = (0_usize, 0, 0_usize);
    let mut lacks_result = false;
    loop {
        let tag = match xml.read_event()? {
            Event::Start(tag) => tag,
            Event::End(tag) if tag.local_name().as_ref() == "Workbook" => return Ok(()),
            Event::End(tag) if tag.local_name().as_ref() == "Cell" && std::mem::take(&mut lacks_result) => {
                collector.put(row - 1, column - 1, Kind::Uncomputed.into(), "=")?;
                continue;
            }
            Event::Eof => return Err("it holds no whole spreadsheet".into()),
            _ => continue,
        };
        match tag.local_name().as_ref() {
            "Date1904" => collector.counts_from_1904 = true,
            "Style" => style_name = attribute(&tag, "ss:ID")?.unwrap_or_default(),
            "NumberFormat" => {
                let code = attribute(&tag, "ss:Format")?.unwrap_or_default();
                styles.insert(style_name.clone(), number_style(collector, code_of(&code))?);
            }
            "Worksheet" => {
                collector.start_sheet(attribute(&tag, "ss:Name")?.unwrap_or_default())?;
                (row, last_column) = (0, 0);
            }
            "Visible" => collector.hidden()?.is_sheet = inner_text(&mut xml)?.contains("Hidden"),
            "Column" => {
                let first = number(&tag, "ss:Index")?.unwrap_or(last_column + 1).max(1);
                last_column = first + number(&tag, "ss:Span")?.unwrap_or(0);
                if number(&tag, "ss:Hidden")? == Some(1) {
                    collector.hidden()?.columns.add(first - 1, last_column + 1 - first);
                }
            }
            "Row" => {
                (row, last_column) = (number(&tag, "ss:Index")?.unwrap_or(row + 1).max(1), 0);
                if number(&tag, "ss:Hidden")? == Some(1) {
                    collector.hidden()?.rows.add(row - 1, 1);
                }
            }
            "Cell" if row > 0 => {
                column = number(&tag, "ss:Index")?.unwrap_or(last_column + 1).max(1);
                last_column = column + number(&tag, "ss:MergeAcross")?.unwrap_or(0);
                let last_row = row + number(&tag, "ss:MergeDown")?.unwrap_or(0);
                collector.merge((row - 1, column - 1), (last_row - 1, last_column - 1))?;
                lacks_result = attribute(&tag, "ss:Formula")?.is_some();
                style_name = attribute(&tag, "ss:StyleID")?.unwrap_or_default();
            }
            "Comment" => _ = xml.read_to_end(tag.name())?,
            "Data" if row > 0 && column > 0 => {
                let style = match attribute(&tag, "ss:Type")?.as_deref() {
                    Some("Number") => styles.get(&style_name).copied().unwrap_or(Kind::Number.into()),
                    Some("Error") => Kind::Error.into(),
                    _ => Kind::Text.into(),
                };
                let text = inner_text(&mut xml)?;
                lacks_result = false;
                if !text.trim().is_empty() {
                    collector.put(row - 1, column - 1, style, &text)?;
                }
            }
            _ => {}
        }
    }
}

/// Some formats go by a name.
fn code_of(format: &str) -> &str {
    match format {
        "Percent" => "0%",
        "Euro Currency" => "€0",
        _ if format.contains(['0', '#']) => format,
        _ => "",
    }
}

fn number(tag: &BytesStart, name: &str) -> Fallible<Option<usize>> {
    Ok(attribute(tag, name)?.map(|text| text.parse::<u32>()).transpose()?.map(|number| number as usize))
}

fn inner_text(xml: &mut Reader<&[u8]>) -> Fallible<String> {
    let (mut text, mut depth) = (String::new(), 0);
    loop {
        match xml.read_event()? {
            Event::Start(_) => depth += 1,
            Event::End(_) if depth == 0 => return Ok(text),
            Event::End(_) => depth -= 1,
            Event::Eof => return Err("it ends inside a cell".into()),
            other => push_text(&mut text, &other)?,
        }
    }
}
