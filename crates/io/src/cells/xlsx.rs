//! Excel workbooks. Cells are streamed, so a sheet's declared dimensions are never allocated.

use std::collections::HashMap;
use std::io::{Cursor, Read};

use calamine::{DataRef, Reader, SheetType, Xlsx};

use super::collector::{Archive, Collector, Fallible};
use super::excel::{content, merge_all, number_style};
use super::{Kind, Sift, Style, hidden};

const SHORTEST_CELL: &str = "<c/>";

type Book<'a> = Xlsx<Cursor<&'a [u8]>>;

pub(super) fn read(
    bytes: &[u8],
    archive: &mut Archive,
    hiding: &[String],
    sift: Sift,
    collector: &mut Collector,
) -> Fallible<()> {
    let mut book = Xlsx::new(Cursor::new(bytes))?;
    let sheets = book.sheets_metadata().iter().filter(|sheet| sheet.typ == SheetType::WorkSheet);
    let mut names: Vec<String> = sheets.map(|sheet| sheet.name.clone()).collect();
    sift(&mut names);
    let results = read_sheets(&mut book, &names, collector, false)?;
    // One saved result that is not 0 shows that the others were worked out too.
    if results.has_zeros && !results.has_others && asks_for_calculation(archive) {
        *collector = Collector::default();
        read_sheets(&mut book, &names, collector, true)?;
    }
    collector.hide(hidden::in_xlsx(archive, hiding)?);
    Ok(())
}

/// Which numbers were saved as the results of formulas.
#[derive(Default)]
struct Results {
    has_zeros: bool,
    has_others: bool,
}

fn read_sheets(
    book: &mut Book,
    names: &[String],
    collector: &mut Collector,
    was_never_calculated: bool,
) -> Fallible<Results> {
    collector.counts_from_1904 = book.has_1904_epoch();

    let (mut styles, mut results) = (None, Results::default());
    for name in names {
        collector.start_sheet(name.clone())?;
        let styled = styled_cells(book, name, &mut styles, collector)?;
        let mut cells = book.worksheet_cells_reader(name)?;
        while let Some(cell) = cells.next_cell_with_formula_metadata()? {
            if let (Some(_), DataRef::Float(result)) = (&cell.formula, &cell.value) {
                *(if *result == 0.0 { &mut results.has_zeros } else { &mut results.has_others }) = true;
            }
            let is_placeholder =
                cell.value == DataRef::Empty || was_never_calculated && cell.value == DataRef::Float(0.0);
            let (kind, text) = if cell.formula.is_some() && is_placeholder {
                (Kind::Uncomputed, "=".into())
            } else {
                content(cell.value)
            };
            let style = styled.get(&cell.pos).copied().filter(|_| kind == Kind::Number).unwrap_or(kind.into());
            collector.count_xml(SHORTEST_CELL.len())?;
            if !text.is_empty() {
                collector.put(cell.pos.0 as usize, cell.pos.1 as usize, style, &text)?;
            }
        }
        drop(cells);
        merge_all(collector, book.merge_cells_by_sheet_name(name)?)?;
    }
    Ok(results)
}

/// Libraries that write formulas without computing them store a result of 0, and ask Excel to calculate on opening.
fn asks_for_calculation(archive: &mut Archive) -> bool {
    let mut settings = String::new();
    let is_read = archive.by_name("xl/workbook.xml").is_ok_and(|mut part| part.read_to_string(&mut settings).is_ok());
    is_read && (settings.contains("fullCalcOnLoad=\"1\"") || settings.contains("fullCalcOnLoad=\"true\""))
}

/// The cells whose format shows more than figures. `styles` keeps the workbook's styles from sheet to sheet.
fn styled_cells(
    book: &mut Book,
    sheet: &str,
    styles: &mut Option<Vec<Style>>,
    collector: &mut Collector,
) -> Fallible<HashMap<(u32, u32), Style>> {
    let mut cells = book.worksheet_cells_reader(sheet)?;
    let styles = match styles {
        Some(styles) => styles,
        None => {
            let formats = cells.styles().iter().map(|style| style.number_format.as_ref());
            let read = formats.map(|format| number_style(collector, format.map_or("", |format| &format.format_code)));
            styles.insert(read.collect::<Fallible<_>>()?)
        }
    };
    let (plain, mut found) = (Style::from(Kind::Number), HashMap::new());
    if styles.iter().any(|&style| style != plain) {
        while let Some((row, column, index)) = cells.next_style_id()? {
            found.extend(styles.get(index).filter(|&&style| style != plain).map(|&style| ((row, column), style)));
            collector.check_room(found.len(), 0)?;
        }
    }
    Ok(found)
}
