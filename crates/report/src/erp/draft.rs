//! What the import files of all systems share: their cells, and the list of facts that they lack.

use std::io;

use lotsize_io::Purchase;

use super::Erp;
use crate::captions::Captions;
use crate::model::OrderLine;
use crate::table::{Cell, Column};
use crate::words::{first_of, printable};

/// A fact that a system may need, and how to give it.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Fact {
    pub name: &'static str,
    pub remedy: &'static str,
}

const MOST_NAMES: usize = 5;
const DATES: Fact = Fact { name: "dates", remedy: "label the periods with dates" };
const PRODUCT: Fact = Fact { name: "the product's code", remedy: "name the product in a column Item" };
const PACKAGING: Fact = Fact {
    name: "the packaging",
    remedy: "the import has no column for it, so copy it from the plan's purchase orders",
};
const PLAIN_NAME: Fact = Fact {
    name: "the exact spelling",
    remedy: "such a name got an apostrophe in front, so that no spreadsheet runs it as a formula; take that off",
};

pub(super) struct Draft<'a> {
    pub captions: &'a Captions<'a>,
    pub lines: &'a [OrderLine],
    /// Each fact that is lacking, with the products or suppliers that lack it.
    lacking: Vec<(Fact, Vec<String>)>,
}

impl<'a> Draft<'a> {
    pub fn new(captions: &'a Captions<'a>, lines: &'a [OrderLine]) -> Self {
        Self { captions, lines, lacking: Vec::new() }
    }

    pub fn lack(&mut self, fact: Fact, whose: Option<&str>) {
        let known = self.lacking.iter().position(|(known, _)| *known == fact);
        let index = known.unwrap_or(self.lacking.len());
        self.lacking.extend(known.is_none().then(|| (fact, Vec::new())));
        self.lacking[index].1.extend(whose.map(String::from));
    }

    /// The `value` of a fact, or an empty cell and a note that it is lacking.
    pub fn required(&mut self, fact: Fact, whose: Option<&str>, value: Option<&str>) -> Cell {
        if value.is_none() {
            self.lack(fact, whose);
        }
        Cell::any(value)
    }

    pub fn date(&mut self, period: usize) -> Cell {
        self.captions.date(period).map_or_else(|| self.required(DATES, None, None), Cell::Date)
    }

    /// As the price list spells it, which is most likely how the system does. That names no packaging.
    pub fn product(&mut self, line: &OrderLine) -> Cell {
        if self.captions.instance.packagings(line.item, line.supplier).len() > 1 {
            self.lack(PACKAGING, self.captions.product(line.item));
        }
        let as_written = self.captions.purchase(line).and_then(Purchase::item_as_written);
        self.required(PRODUCT, None, as_written.or(self.captions.product(line.item)))
    }

    pub fn csv(&mut self, columns: &[Column]) -> io::Result<Vec<u8>> {
        let mut writer = csv::Writer::from_writer(Vec::new());
        writer.write_record(columns.iter().map(|column| &column.header))?;
        for row in 0..columns[0].cells.len() {
            writer.write_record(columns.iter().map(|column| self.csv_field(&column.cells[row])))?;
        }
        writer.into_inner().map_err(csv::IntoInnerError::into_error)
    }

    fn csv_field(&mut self, cell: &Cell) -> String {
        match cell {
            Cell::Empty => String::new(),
            Cell::Date(date) => date.to_string(),
            Cell::Number(value) | Cell::Rough(value) | Cell::Price(value) | Cell::Money(value) | Cell::Share(value) => {
                value.to_string()
            }
            Cell::Text(text) | Cell::Label(text) => {
                let guarded = lotsize_io::spreadsheet_text(text);
                if guarded != **text {
                    self.lack(PLAIN_NAME, Some(text));
                }
                guarded.into()
            }
        }
    }

    pub fn missing(self, system: Erp) -> Vec<String> {
        let sentence = |(Fact { name, remedy }, mut whose): (Fact, Vec<String>)| {
            whose.sort_unstable();
            whose.dedup();
            let whose = if whose.is_empty() { String::new() } else { format!(" of {}", first_of(&whose, MOST_NAMES)) };
            printable(&format!("the orders for {system} still need {name}{whose}: {remedy}")).into()
        };
        self.lacking.into_iter().map(sentence).collect()
    }
}

/// Turns `rows` into columns under `headings`.
pub(super) fn columns<const N: usize>(headings: [&str; N], rows: Vec<[Cell; N]>) -> Vec<Column> {
    let mut cells = [const { Vec::new() }; N];
    for row in rows {
        cells.iter_mut().zip(row).for_each(|(column, cell)| column.push(cell));
    }
    headings.into_iter().zip(cells).map(|(heading, cells)| Column::new(heading, cells)).collect()
}
