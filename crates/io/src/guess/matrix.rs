//! Cross tables of prices, with suppliers along one side and items along the other.

use super::candidate::Candidate;
use super::header::Header;
use crate::mapping::Role;
use crate::view::LINES_SAMPLED;

use crate::names::Names;
use crate::words::field::Field;
use crate::words::heading::{Heading, words};
use crate::words::unit::Unit;
use crate::words::vocabulary::{DERIVED, GROUPS, REMARKS, TOTALS, WORTH};

impl Header<'_> {
    /// A price matrix turned round: a column of suppliers, and beside its heading the names of items.
    pub(super) fn with_items_across(&self, items: &Names) -> Option<Self> {
        let corner = self.columns.iter().find(|column| column.field() == Field::Supplier)?.position;
        let mut titles = (self.line + 1..self.view.lines()).map(|line| self.view.text(line, corner));
        if self.role != Role::Quotes || !self.view.is_across || !titles.any(|title| items.find_loosely(title).is_some())
        {
            return None;
        }
        let columns = vec![Candidate::new(corner, "item", Heading::inferred(Field::Item))];
        Self { columns, ..self.clone() }.with_suppliers_across()
    }

    /// Headings such as `Acme price` and `Acme MOQ`, or just the suppliers' names over their prices.
    pub(super) fn with_suppliers_across(&self) -> Option<Self> {
        let mut header = self.clone();
        header.stack();
        header.settle_unit_costs();
        let is_price = |column: &&Candidate| {
            column.field() == Field::Price && column.supplier().is_some_and(|name| !is_calculation(name))
        };
        if !header.columns.iter().any(|column| is_price(&column)) {
            header.columns.extend(self.bare_suppliers()?.into_iter().filter(|column| is_price(&column)));
        }
        let mut names = Names::default();
        for column in header.columns.iter().filter(is_price) {
            let name = column.supplier()?;
            if names.find_or_add(name) == header.keys.len() {
                header.keys.push((column.position, name.into()));
            }
        }
        let first = header.keys.first()?.0;
        let is_kept = |column: &Candidate| {
            column.supplier().map_or(column.field() != Field::Price, |name| names.find(name).is_some())
        };
        header.columns.retain(is_kept);
        header.columns.push(Candidate::spread(first, "supplier", Field::Supplier));
        header.columns.sort_by_key(|column| column.position);
        Some(header)
    }

    /// The unknown headings, as suppliers, if all of them stand over figures. One over words may be the supplier column.
    fn bare_suppliers(&self) -> Option<Vec<Candidate>> {
        let mut columns = Vec::new();
        for position in 0..self.view.positions(self.line) {
            let title = self.view.text(self.line, position);
            let is_known =
                self.columns.iter().any(|column| column.position == position) || Heading::parse(title).is_some();
            if !title.contains(char::is_alphanumeric)
                || is_known
                || self.is_ignored(title)
                || REMARKS.has(title)
                || is_about_the_item(title)
            {
                continue;
            }
            let mut cells =
                (self.line + 1..self.view.lines()).take(LINES_SAMPLED).map(|line| self.view.text(line, position));
            if self.view.is_figure(self.line, position)
                || !self.has_figures(position)
                    && cells.any(|text| text.len() > 3)
                    && columns.is_empty()
                    && !is_sorting(title)
            {
                return None;
            }
            let bracket = title.rfind(['(', '[']).filter(|&at| at > 0 && !Unit::parse(&title[at..]).has_strange_words);
            let unit = bracket.map_or("", |at| &title[at..]).into();
            let name = title[..bracket.unwrap_or(title.len())].trim_end();
            if self.has_figures(position)
                || (self.line + 1..self.view.lines()).any(|line| self.view.is_figure(line, position))
            {
                columns.push(Candidate::new(
                    position,
                    title,
                    Heading { supplier: Some(name.into()), unit, ..Heading::inferred(Field::Price) },
                ));
            }
        }
        (!self.has(Field::Price)).then_some(columns)
    }
}

/// Whether a heading such as `Stock value` names a figure of the item, and so is no supplier.
fn is_about_the_item(title: &str) -> bool {
    let is_figure = |field: Field| field.is_numeric() && !field.is_supplier_term();
    words(title)
        .iter()
        .any(|word| WORTH.has(word) || word.len() > 2 && Heading::parse(word).is_some_and(|own| is_figure(own.field)))
}

/// Whether a heading is one by which items are sorted into kinds.
fn is_sorting(title: &str) -> bool {
    words(title).iter().any(|word| GROUPS.has(word))
}

/// Whether what stands for a supplier's name is rather a word such as `Best` or `Total`.
pub(super) fn is_calculation(name: &str) -> bool {
    words(name).iter().any(|word| DERIVED.has(word) || TOTALS.has(word))
}
