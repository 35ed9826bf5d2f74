//! What headings leave to be seen from their neighbours or their cells: whose columns they are, and which holds items.

use std::collections::{HashMap, HashSet};

use super::candidate::Candidate;
use super::header::Header;
use crate::mapping::Role;
use crate::names::{Names, fold};
use crate::view::View;
use crate::words::currency::is_currency;
use crate::words::field::{Field, MIN_QUANTITY, MULTIPLE};
use crate::words::heading::{Heading, words};
use crate::words::vocabulary::DERIVED;

/// How much of a sheet is searched for the names of items.
const LINES_SEARCHED: usize = 5000;
const POSITIONS_SEARCHED: usize = 60;

/// How many different items each position of a sheet names.
pub(super) fn count_items(view: View, items: &Names) -> Vec<usize> {
    let count = |position| {
        let texts: HashSet<&str> =
            (0..view.lines().min(LINES_SEARCHED)).map(|line| view.text(line, position)).collect();
        let found = texts.into_iter().filter(|text| !text.is_empty()).filter_map(|text| items.find_loosely(text));
        found.map(|(item, _)| item).collect::<HashSet<_>>().len()
    };
    (0..view.sheet.width().min(POSITIONS_SEARCHED)).map(count).collect()
}

impl Header<'_> {
    /// A column that holds the known items is the item column, whatever it is called, unless one so called holds any.
    pub(super) fn find_items(&mut self, counts: &[usize], items: &Names) {
        let count = |position: usize| counts.get(position).copied().unwrap_or(0);
        let is_item = |column: &Candidate| matches!(column.field(), Field::Item | Field::ItemName);
        let titled = self.columns.iter().filter(|column| is_item(column)).min_by_key(|column| column.heading.rank);
        if titled.is_some_and(|column| column.heading.rank == Heading::GIVEN || count(column.position) > 0) {
            return;
        }
        let is_free = |&position: &usize| {
            let title = self.view.text(self.line, position);
            let is_naming = |field| matches!(field, Field::Item | Field::ItemName | Field::Name | Field::Description);
            let is_taken = self.heading_of(title, self.role).is_some_and(|heading| !is_naming(heading.field));
            // Small numbers match by chance, so a column of them must hold most of the items.
            let is_telling = !self.has_figures(position)
                || 2 * count(position) > items.all().len().min(self.view.lines() - self.line);
            count(position) > 0 && !is_taken && !self.is_ignored(title) && items.find(title).is_none() && is_telling
        };
        let Some(position) = (0..counts.len()).rev().filter(is_free).max_by_key(|&position| count(position)) else {
            return;
        };
        self.columns.retain(|column| column.position != position);
        self.columns
            .iter_mut()
            .filter(|column| column.field() == Field::Item)
            .for_each(|column| column.heading.field = Field::ItemAlias);
        let title = Some(self.view.text(self.line, position)).filter(|title| !title.is_empty()).unwrap_or("item");
        self.columns.push(Candidate::new(position, title, Heading::inferred(Field::Item)));
        self.columns.sort_by_key(|column| column.position);
    }

    /// Where several columns are just `price`, each supplier's name stands once in the line before.
    pub(super) fn stack(&mut self) {
        let (view, line) = (self.view, self.line);
        let is_term = |column: &Candidate| column.field().takes_name();
        let is_nameless = |column: &Candidate| is_term(column) && column.supplier().is_none();
        let is_price = |column: &Candidate| {
            matches!(column.field(), Field::Price | Field::UnitCost) && column.heading.from.is_none()
        };
        let prices = || self.columns.iter().filter(|column| is_nameless(column) && is_price(column));
        if line == 0 || prices().nth(1).is_none() {
            return;
        }
        let above = |position| Some(view.text(line - 1, position)).filter(|text| !text.is_empty());
        let mut name = None;
        let mut named = self.columns.clone();
        for column in named.iter_mut().filter(|column| is_nameless(column)) {
            name = above(column.position).filter(|&text| text != column.title).or(name);
            match name {
                Some(name) => {
                    (column.title, column.heading.supplier) = (format!("{name} {}", column.title), Some(name.into()))
                }
                None if matches!(column.field(), Field::Price | Field::OrderCost) => return,
                None => {}
            }
        }
        // Headings that span both lines have their text in the first.
        let blanks = (0..view.positions(line - 1)).filter(|&position| view.text(line, position).is_empty());
        named.extend(blanks.filter_map(|position| self.column_at(line - 1, position, Role::OneTable)));
        named.retain(|column| column.field() != Field::Supplier);
        named.sort_by_key(|column| column.position);
        (self.columns, self.is_stacked) = (named, true);
    }

    /// `Price (Box)` is a price for a box, unless there is an `Order cost (Box)` too, and another such pair.
    pub(super) fn mend_trailing_names(&mut self) {
        let titles = self.columns.iter().filter(|column| column.heading.rank != Heading::GIVEN);
        let splits: Vec<_> =
            titles.filter_map(|column| Some((column.position, term_and_name(&column.title)?))).collect();
        let names_of = |fields: &[Field]| -> HashSet<&String> {
            splits.iter().filter(|(_, (term, _))| fields.contains(&term.field)).map(|(_, (_, name))| name).collect()
        };
        let paired = &names_of(&[Field::OrderCost]) & &names_of(&[Field::Price, Field::UnitCost]);
        let is_code = |name: &str| is_currency(name) && name.chars().count() <= 3;
        let is_doubtful =
            |name: &String| paired.len() > 1 && paired.contains(name) && !name.contains(' ') && !is_code(name);
        let mut mended: HashMap<usize, Heading> = HashMap::new();
        for (position, (term, name)) in splits.iter().filter(|(_, (_, name))| is_doubtful(name)) {
            mended.insert(*position, Heading { supplier: Some(name.clone()), ..term.clone() });
        }
        for column in &mut self.columns {
            if let Some(heading) =
                mended.remove(&column.position).filter(|heading| heading.supplier != column.heading.supplier)
            {
                *column = Candidate::new(column.position, &column.title, heading);
            }
        }
    }

    /// Where the rows name the suppliers, `Average lead time` is a lead time, unless a supplier is called Average.
    pub(super) fn take_names_for_qualifiers(&mut self) {
        let may_be_matrix = self.role == Role::Quotes && !self.has(Field::Supplier);
        if may_be_matrix
            && self.columns.iter().any(|column| column.field() == Field::Price && column.supplier().is_some())
        {
            return;
        }
        let is_qualified = |column: &Candidate| {
            let is_supplier = |name: &str| {
                self.column(Field::Supplier)
                    .is_some_and(|names| self.sample(names.position).any(|cell| fold(cell) == fold(name)))
            };
            let is_qualifier = |name: &str| {
                !name.contains(char::is_numeric)
                    && !words(name).iter().any(|word| DERIVED.has(word) || word == "total")
                    && !is_supplier(name)
            };
            let is_rival =
                |other: &&Candidate| other.field() == column.field() && other.supplier().is_none_or(is_qualifier);
            matches!(column.field(), Field::Price | Field::OrderCost | Field::LeadTime | MIN_QUANTITY | MULTIPLE)
                && column.heading.from.is_none()
// A word in brackets after a time is more likely its unit.
&& !(column.field() == Field::LeadTime && column.unit.time.is_none() && column.title.ends_with(')'))
&& column.supplier().is_some_and(is_qualifier)
                && self.columns.iter().filter(is_rival).count() == 1
                && !(column.field() == Field::Price && self.has(Field::UnitCost))
        };
        let qualified: Vec<bool> = self.columns.iter().map(is_qualified).collect();
        for (column, _) in self.columns.iter_mut().zip(qualified).filter(|&(_, is_qualified)| is_qualified) {
            column.qualifier = column.heading.supplier.take();
        }
    }

    /// `Trans Net price` is a net price from Trans, unless there is an order cost from Trans Net.
    pub(super) fn mend_supplier_names(&mut self) {
        let order_costs = self.columns.iter().filter(|column| column.field() == Field::OrderCost);
        let names: HashSet<String> = order_costs.filter_map(|column| column.supplier().map(fold)).collect();
        for column in self.columns.iter_mut().filter(|column| column.heading.rank != Heading::GIVEN) {
            if column.supplier().is_some_and(|name| names.contains(&fold(name))) || names.is_empty() {
                continue;
            }
            let mended = column.title.rmatch_indices([' ', '_']).find_map(|(at, _)| {
                let name = Some(&column.title[..at]).filter(|name| names.contains(&fold(name)))?;
                let heading = Heading::parse(&column.title[at + 1..])?;
                let is_term = heading.field.takes_name();
                (is_term && heading.supplier.is_none()).then(|| Heading { supplier: Some(name.into()), ..heading })
            });
            if let Some(heading) = mended {
                *column = Candidate::new(column.position, &column.title, heading);
            }
        }
    }
}

/// The longest start of a title that is just a supplier's term, and what follows it.
fn term_and_name(title: &str) -> Option<(Heading, String)> {
    title.rmatch_indices([' ', '_']).take(8).find_map(|(at, _)| {
        let is_term = |heading: &Heading| heading.field.takes_name();
        let is_bare =
            |heading: &Heading| heading.supplier.is_none() && heading.unit.is_empty() && heading.from.is_none();
        let term = Heading::parse(&title[..at]).filter(is_term).filter(is_bare)?;
        let name = title[at + 1..].trim_matches(['(', ')', '[', ']']);
        let is_word =
            name.starts_with(char::is_alphanumeric) && (name.contains(' ') || name.chars().all(char::is_alphanumeric));
        is_word.then(|| (term, name.into()))
    })
}
