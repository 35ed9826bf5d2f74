//! What a spreadsheet does not show of a sheet.

use std::collections::HashMap;
use std::io::{BufReader, Read};
use std::ops::Range;

use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};

use super::collector::{Archive, Fallible};
use super::xml::attribute;

/// Rows and columns count from 0. Rows that a filter leaves out are hidden too.
#[derive(Default)]
pub(crate) struct HiddenCells {
    pub is_sheet: bool,
    pub rows: Runs,
    pub columns: Runs,
}

#[derive(Default)]
pub(crate) struct Runs(Vec<Range<usize>>);

impl Runs {
    /// They come in order.
    pub(super) fn add(&mut self, first: usize, count: usize) {
        match self.0.last_mut() {
            Some(last) if first <= last.end => last.end = last.end.max(first.saturating_add(count)),
            _ => self.0.push(first..first.saturating_add(count)),
        }
    }

    pub fn contains(&self, index: usize) -> bool {
        self.0.get(self.0.partition_point(|run| run.end <= index)).is_some_and(|run| run.contains(&index))
    }
}

/// The hidden cells of an xlsx file by the name of their sheet. calamine does not give them. Only the `parts` that
/// mention any are parsed.
pub(super) fn in_xlsx(archive: &mut Archive, parts: &[String]) -> Fallible<HashMap<String, HiddenCells>> {
    let (mut targets, mut sheets) = (HashMap::new(), Vec::new());
    if parts.is_empty() || archive.index_for_name("xl/workbook.xml").is_none() {
        return Ok(HashMap::new());
    }
    for_each_tag(archive.by_name("xl/_rels/workbook.xml.rels")?, |tag| {
        targets.extend(attribute(tag, "Id")?.zip(attribute(tag, "Target")?));
        Ok(())
    })?;
    for_each_tag(archive.by_name("xl/workbook.xml")?, |tag| {
        if tag.local_name().as_ref() == "sheet" {
            let target = attribute(tag, "r:id")?.and_then(|id| targets.remove(&id));
            let is_hidden = attribute(tag, "state")?.is_some_and(|state| state != "visible");
            sheets.extend(attribute(tag, "name")?.map(|name| (name, target, is_hidden)));
        }
        Ok(())
    })?;
    let (mut found, mut unread) = (HashMap::new(), parts.to_vec());
    for (name, target, is_sheet) in sheets {
        let (mut hidden, mut row) = (HiddenCells { is_sheet, ..HiddenCells::default() }, 0_usize);
        let part =
            target.and_then(|target| unread.iter().position(|part| part.ends_with(target.trim_start_matches('/'))));
        if let Some(part) = part.map(|index| unread.swap_remove(index)) {
            for_each_tag(archive.by_name(&part)?, |tag| {
                let number = |name| {
                    Ok::<_, Box<dyn std::error::Error>>(
                        attribute(tag, name)?.and_then(|text| text.parse::<usize>().ok()),
                    )
                };
                let is_hidden = || attribute(tag, "hidden").map(|value| matches!(value.as_deref(), Some("1" | "true")));
                match tag.local_name().as_ref() {
                    "row" => {
                        row = number("r")?.unwrap_or(row.saturating_add(1)).max(1);
                        is_hidden()?.then(|| hidden.rows.add(row - 1, 1));
                    }
                    "col" if is_hidden()? => {
                        let first = number("min")?.unwrap_or(1).max(1) - 1;
                        hidden.columns.add(first, number("max")?.unwrap_or(0).saturating_sub(first));
                    }
                    _ => {}
                }
                Ok(())
            })?;
        }
        found.insert(name, hidden);
    }
    Ok(found)
}

fn for_each_tag(part: impl Read, mut visit: impl FnMut(&BytesStart) -> Fallible<()>) -> Fallible<()> {
    let (mut xml, mut buffer) = (Reader::from_reader(BufReader::new(part)), Vec::new());
    loop {
        buffer.clear();
        match xml.read_event_into(&mut buffer)? {
            Event::Start(tag) | Event::Empty(tag) => visit(&tag)?,
            Event::Eof => return Ok(()),
            _ => {}
        }
    }
}
