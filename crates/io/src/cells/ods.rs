//! OpenDocument spreadsheets. calamine expands repeated rows and cells before they can be counted, so that a file of a
//! kilobyte may take gigabytes. Here they are counted first.

use std::collections::HashSet;
use std::io::{BufRead, BufReader};

use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};

use super::collector::{Archive, Collector, Fallible};
use super::format::shown_beside_figures;
use super::xml::{attribute, push_text};
use super::{Kind, Style};

/// A cell that fills `repeats` columns from `column` on.
struct Run {
    column: usize,
    repeats: usize,
    style: Style,
    text: String,
}

pub(super) fn read(archive: &mut Archive, collector: &mut Collector) -> Fallible<()> {
    let mut xml = Reader::from_reader(BufReader::new(archive.by_name("content.xml")?));
    xml.config_mut().expand_empty_elements = true;
    let (mut buffer, mut runs) = (Vec::new(), Vec::new());
    let (mut style, mut hiding_styles) = (None, HashSet::new());
    let (mut row, mut row_repeats, mut column) = (0_usize, 1, 0_usize);
    loop {
        buffer.clear();
        match xml.read_event_into(&mut buffer)? {
            Event::Start(tag) => match tag.local_name().as_ref() {
                "table" => {
                    collector.start_sheet(attribute(&tag, "table:name")?.unwrap_or_default())?;
                    collector.hidden()?.is_sheet =
                        attribute(&tag, "table:style-name")?.is_some_and(|style| hiding_styles.contains(&style));
                    (row, column) = (0, 0);
                }
                "style" => style = attribute(&tag, "style:name")?,
                "table-properties" if attribute(&tag, "table:display")?.as_deref() == Some("false") => {
                    hiding_styles.extend(style.take())
                }
                "table-column" => {
                    let repeats = count(&tag, "table:number-columns-repeated")?;
                    if is_hidden(&tag)? {
                        collector.hidden()?.columns.add(column, repeats);
                    }
                    column = column.saturating_add(repeats);
                }
                "null-date" => {
                    collector.counts_from_1904 =
                        attribute(&tag, "table:date-value")?.is_some_and(|day| day.starts_with("1904"));
                }
                "table-row" => {
                    (row_repeats, column) = (count(&tag, "table:number-rows-repeated")?, 0);
                    if is_hidden(&tag)? {
                        collector.hidden()?.rows.add(row, row_repeats);
                    }
                }
                "table-cell" | "covered-table-cell" => {
                    let repeats = count(&tag, "table:number-columns-repeated")?;
                    let shown = shown_text(&mut xml)?;
                    let affix = affix(&tag, shown.as_deref())?;
                    let (kind, text) = content(&tag, shown)?;
                    if !text.trim().is_empty() {
                        collector.check_room(column, 0)?;
                        runs.push(Run { column, repeats, style: collector.style(kind, &affix)?, text });
                        let last = |first: usize, name| count(&tag, name).map(|count| first.saturating_add(count - 1));
                        let corner =
                            (last(row, "table:number-rows-spanned")?, last(column, "table:number-columns-spanned")?);
                        collector.merge((row, column), corner)?;
                    }
                    column = column.saturating_add(repeats);
                }
                _ => {}
            },
            Event::End(tag) if tag.local_name().as_ref() == "table-row" => {
                put_rows(collector, &runs, row, row_repeats)?;
                runs.clear();
                row = row.saturating_add(row_repeats);
            }
            Event::End(tag) if tag.local_name().as_ref() == "spreadsheet" => return Ok(()),
            Event::Eof => return Err("it holds no whole spreadsheet".into()),
            _ => {}
        }
    }
}

fn put_rows(collector: &mut Collector, runs: &[Run], first_row: usize, rows: usize) -> Fallible<()> {
    let Some(last) = runs.last() else { return Ok(()) };
    let text_bytes = runs.iter().map(|run| run.text.len().saturating_mul(run.repeats)).fold(0, usize::saturating_add);
    collector
        .check_room(last.column.saturating_add(last.repeats).saturating_mul(rows), text_bytes.saturating_mul(rows))?;
    for repeat in 0..rows {
        for run in runs {
            for column in run.column..run.column + run.repeats {
                collector.put(first_row.saturating_add(repeat), column, run.style, &run.text)?;
            }
        }
    }
    Ok(())
}

fn affix(cell: &BytesStart, shown: Option<&str>) -> Fallible<String> {
    let beside = shown_beside_figures(shown.unwrap_or_default());
    Ok(match attribute(cell, "office:value-type")?.as_deref() {
        Some("float") => beside,
        Some("currency") => format!("{beside} {}", attribute(cell, "office:currency")?.unwrap_or_default()),
        _ => String::new(),
    })
}

fn content(cell: &BytesStart, shown: Option<String>) -> Fallible<(Kind, String)> {
    let value_type = attribute(cell, "office:value-type")?;
    if value_type.as_deref() == Some("error") || attribute(cell, "calcext:value-type")?.as_deref() == Some("error") {
        return Ok((Kind::Error, shown.filter(|text| !text.is_empty()).unwrap_or("#ERROR".into())));
    }
    let (kind, value) = match value_type.as_deref() {
        Some("float" | "currency") => (Kind::Number, attribute(cell, "office:value")?),
        Some("percentage") => (Kind::Percentage, attribute(cell, "office:value")?),
        Some("date") => (Kind::Text, attribute(cell, "office:date-value")?),
        Some("time") => (Kind::Text, attribute(cell, "office:time-value")?),
        Some("boolean") => (Kind::Text, attribute(cell, "office:boolean-value")?),
        _ => (Kind::Text, attribute(cell, "office:string-value")?),
    };
    let is_formula = attribute(cell, "table:formula")?.is_some();
    // A formula that gives an empty string is saved with no type, and an empty paragraph.
    let has_result = shown.is_some() || value_type.as_deref() == Some("string");
    Ok(match value {
        Some(value) => (kind, value),
        None if is_formula && !has_result => (Kind::Uncomputed, "=".into()),
        None => (Kind::Text, shown.unwrap_or_default()),
    })
}

/// Reads to the end of a cell, and gives its paragraphs, if any, without any comment or drawing attached to it.
fn shown_text(xml: &mut Reader<impl BufRead>) -> Fallible<Option<String>> {
    const MOST_SPACES: usize = 16;
    let (mut text, mut buffer) = (String::new(), Vec::new());
    let (mut depth, mut in_paragraph, mut has_paragraph) = (0, false, false);
    loop {
        buffer.clear();
        match xml.read_event_into(&mut buffer)? {
            Event::Start(tag) => {
                match tag.local_name().as_ref() {
                    "p" if depth == 0 => {
                        (in_paragraph, has_paragraph) = (true, true);
                        text.extend((!text.is_empty()).then_some('\n'));
                    }
                    "s" if in_paragraph => text.push_str(&" ".repeat(count(&tag, "text:c")?.min(MOST_SPACES))),
                    "tab" | "line-break" if in_paragraph => text.push(' '),
                    _ => {}
                }
                depth += 1;
            }
            Event::End(_) if depth == 0 => return Ok(has_paragraph.then_some(text)),
            Event::End(_) => {
                depth -= 1;
                in_paragraph &= depth > 0;
            }
            Event::Eof => return Err("it ends inside a cell".into()),
            other if in_paragraph => push_text(&mut text, &other)?,
            _ => {}
        }
    }
}

fn count(tag: &BytesStart, name: &str) -> Fallible<usize> {
    let Some(count) = attribute(tag, name)? else { return Ok(1) };
    count.parse().ok().filter(|&count| count > 0).ok_or_else(|| format!("{name} is not a valid count").into())
}

fn is_hidden(tag: &BytesStart) -> Fallible<bool> {
    Ok(attribute(tag, "table:visibility")?.is_some_and(|visibility| visibility != "visible"))
}
