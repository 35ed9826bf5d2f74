//! A line of headings, and the columns that it gives a layout.

use std::fmt::Display;

use super::candidate::Candidate;
use super::page::Page;
use crate::diagnostic::DiagnosticKind;
use crate::error::quoted;
use crate::mapping::{ColumnMapping, Role};
use crate::names::{Names, fold};
use crate::view::{LINES_SAMPLED, View};
use crate::words::field::Field::{self, *};
use crate::words::field::RECEIPTS;
use crate::words::heading::Heading;
use crate::words::unit::unit_in;
use crate::words::vocabulary::{CODES, HARMLESS, QUALIFIERS, WORTH};

/// A line that may be the headings of a table of some layout.
#[derive(Clone)]
pub(crate) struct Header<'a> {
    pub page: Page<'a>,
    pub role: Role,
    pub(super) view: View<'a>,
    pub(super) line: usize,
    /// Whether the line before is part of the headings.
    pub(super) is_stacked: bool,
    pub(super) columns: Vec<Candidate>,
    /// The periods or suppliers of a cross table, each with its position.
    pub(super) keys: Vec<(usize, String)>,
    /// The positions that are known to add nothing to those that are read.
    pub(super) passed_over: Vec<usize>,
}

impl<'a> Header<'a> {
    /// What the options, a known export or else the vocabulary make of a title.
    pub(super) fn heading_of(&self, title: &str, role: Role) -> Option<Heading> {
        let options = self.page.options;
        if title.is_empty() || self.is_ignored(title) {
            return None;
        }
        let given = options.columns.iter().filter(|(_, heading)| fold(heading) == fold(title));
        let mut given = given.filter_map(|(field, _)| Heading::of_option(field)).peekable();
        if given.peek().is_none() {
            let known = self.known_column(title).map(|(_, known)| Heading {
                rank: Heading::GIVEN,
                unit: known.unit.clone(),
                ..Heading::inferred(known.field)
            });
            return known.or_else(|| Heading::parse(title));
        }
        let heading = given.find(|heading| role.reads(heading.field).is_some() || heading.field == UnitCost)?;
        let unit = if heading.unit.is_empty() { unit_in(title).into() } else { heading.unit.clone() };
        let known = Heading::parse(title).filter(|known| known.field == heading.field);
        let implied_unit = known.map_or(heading.implied_unit, |known| known.implied_unit);
        Some(Heading { rank: Heading::GIVEN, unit, implied_unit, ..heading })
    }

    pub(super) fn column_at(&self, line: usize, position: usize, role: Role) -> Option<Candidate> {
        let title = self.view.text(line, position);
        let is_read = |heading: &Heading| heading.rank == Heading::GIVEN || role.reads(heading.field).is_some();
        let own = self.heading_of(title, role).or_else(|| self.code_heading(title, role));
        let hinted = || self.hinted_heading(line, position, role).filter(|_| !own.as_ref().is_some_and(is_read));
        let mut heading = hinted().or(own)?;
        // In one table, `Retail price` may yet turn out to be that of a supplier.
        if heading.field == SellingPrice && !role.is_one_table() && !self.reads_selling_price(&heading) {
            return None;
        }
        if !role.is_one_table() && heading.supplier.as_deref().is_some_and(|name| QUALIFIERS.has(name)) {
            (heading.supplier, heading.rank) = (None, heading.rank + 1000);
        }
        if heading.supplier.is_some() && matches!(role, Role::Demand | Role::Orders | Role::Plan | Role::SupplierItems)
        {
            return None;
        }
        match heading.field {
            // Beside a column that says so outright, these are the second choice.
            Quantity | Name if heading.rank != Heading::GIVEN => heading.rank += 1000,
            DueDate if self.page.options.bucket.is_some() && role.holds_demand() => heading.rank = heading.rank.min(1),
            _ => {}
        }
        let is_pivot_default = !self.keys.is_empty() && role == Role::Demand && heading.field.is_default_for_quotes();
        heading.field = if is_pivot_default { heading.field } else { role.reads(heading.field)? };
        let column = Candidate::new(position, title, heading);
        // Stock in money or in days of cover is another figure.
        let is_other =
            column.field() == InitialInventory && (column.unit.currency.is_some() || column.unit.time.is_some());
        let is_worth =
            matches!(column.field(), InitialInventory | RECEIPTS | Received) && WORTH.has(&column.heading.unit);
        // `Quantity per unit` says what a unit holds.
        let is_content = column.field() != Demand && column.unit.per_what.is_some() && column.worded_as() == Quantity;
        (!is_other && !is_worth && !is_content).then(|| column.with_unit_in_mind())
    }

    /// A `Code` is one more name for whatever a list is of.
    fn code_heading(&self, title: &str, role: Role) -> Option<Heading> {
        let field = match role {
            Role::Suppliers => Supplier,
            Role::Items | Role::Stock => ItemAlias,
            _ => return None,
        };
        (CODES.has(title) && !self.is_ignored(title)).then(|| Heading { rank: 2000, ..Heading::inferred(field) })
    }

    pub(super) fn is_ignored(&self, title: &str) -> bool {
        self.page.options.ignored_columns.iter().any(|ignored| fold(ignored) == fold(title))
            || self.known_column(title).is_some_and(|(_, known)| known.field == Ignored)
    }

    /// What a known export says of a title, unless an option says something.
    pub(super) fn known_column(&self, title: &str) -> Option<(usize, &'static ColumnMapping)> {
        let is_given = || self.page.options.columns.iter().any(|(_, heading)| fold(heading) == fold(title));
        self.page.known?.column(title).filter(|_| !is_given())
    }

    /// The column for a field that is no price break and names no supplier.
    pub(super) fn column(&self, field: Field) -> Option<&Candidate> {
        let is_plain = |column: &Candidate| column.heading.from.is_none() && column.supplier().is_none();
        self.columns.iter().find(|column| column.field() == field && is_plain(column))
    }

    pub(super) fn period_column(&self) -> Option<&Candidate> {
        self.column(Period).or_else(|| self.column(PeriodLabel))
    }

    pub(super) fn is_matrix(&self) -> bool {
        self.column(Supplier).is_some_and(|suppliers| suppliers.is_spread)
    }

    /// Leaves out a field's column, which adds nothing to another.
    pub(super) fn pass_over(&mut self, field: Field) {
        self.passed_over
            .extend(self.columns.extract_if(.., |column| column.field() == field).map(|column| column.position));
    }

    /// The first texts below a heading.
    pub(super) fn sample(&self, position: usize) -> impl Iterator<Item = &str> + Clone {
        let lines = (self.line + 1..self.view.lines()).take(LINES_SAMPLED);
        lines.map(move |line| self.view.text(line, position)).filter(|text| !text.is_empty())
    }

    pub(super) fn place(&self, column: &Candidate) -> String {
        format!("{} ({})", self.view.place(self.line, column.position), quoted(&column.title))
    }

    pub(super) fn report(&self, kind: DiagnosticKind, message: impl Display) {
        self.page.notes.add(kind, self.view.name(), message);
    }

    pub(super) fn report_of(&self, kind: DiagnosticKind, column: &Candidate, message: &str) {
        self.page.notes.add_once(kind, &self.view.name(), || self.place(column), message);
    }

    /// The columns that name no supplier, but for those of one table.
    fn serving(&self, field: Field) -> impl Iterator<Item = &Candidate> {
        let serves = move |found: Field| match field {
            Period => matches!(found, Period | PeriodLabel | Year),
            Item => matches!(found, Item | ItemName | SupplierItemId),
            Site => matches!(found, Site | Lot),
            Demand => matches!(found, Demand | NetDemand | History),
            _ => found == field,
        };
        let is_tier = |name: &str| name.len() == 1 && name.starts_with(|c: char| c.is_ascii_digit());
        let is_own = move |column: &Candidate| {
            self.role.is_one_table() || self.is_matrix() || column.supplier().is_none_or(is_tier)
        };
        self.columns.iter().filter(move |column| serves(column.field()) && is_own(column))
    }

    pub fn has(&self, field: Field) -> bool {
        self.serving(field).next().is_some()
    }

    /// Whether a heading says so in its own words, unlike `Quantity` for the demand.
    pub fn has_titled(&self, field: Field) -> bool {
        self.serving(field).any(|column| column.heading.rank != Heading::INFERRED && column.worded_as() != Quantity)
    }

    pub fn has_any(&self, is_wanted: impl Fn(Field) -> bool) -> bool {
        let counts =
            |column: &&Candidate| column.supplier().is_none() || self.role.is_one_table() || self.role == Role::Quotes;
        self.columns.iter().filter(counts).any(|column| is_wanted(column.field()))
    }

    pub fn is_crossed(&self) -> bool {
        !self.keys.is_empty()
    }

    pub fn missing(&self) -> Vec<Field> {
        let is_needed = |field| !matches!(field, Supplier | InitialInventory) || self.page.known.is_none();
        self.role.required().iter().copied().filter(|&field| !self.has(field) && is_needed(field)).collect()
    }

    /// Whether every required heading is there. A title such as "Forecast" or "Suppliers" has no figures below it.
    pub fn is_complete(&self) -> bool {
        let next = self.line + 1;
        let has_figures = |field| self.serving(field).any(|column| self.has_figures(column.position));
        self.missing().is_empty()
            && match self.role {
                Role::OneTable | Role::Quotes | Role::Plan | Role::Ignored => true,
                Role::Settings => self
                    .columns
                    .iter()
                    .any(|column| column.field().is_setting() || self.view.is_figure(next, column.position)),
                Role::Textbook => {
                    self.serving(Demand).any(|column| self.view.is_figure(next, column.position))
                        || self.columns.len() > 1 && has_figures(Demand)
                }
                Role::Demand | Role::Flat => {
                    next == self.view.lines()
                        || has_figures(Demand)
                        || self.page.options.allow_blanks && !self.view.is_across
                }
                _ => {
                    let is_fact = |column: &&Candidate| {
                        !matches!(column.field(), Item | Supplier | Period | Site | Lot | Company)
                            && column.supplier().is_none()
                    };
                    let has_rows = next < self.view.lines();
                    self.columns.iter().filter(is_fact).count() > 0
                        && self.columns.len() > 1
                        && (has_rows || self.role == Role::Orders)
                }
            }
    }

    pub(super) fn has_figures(&self, position: usize) -> bool {
        (self.line + 1..self.view.lines()).take(LINES_SAMPLED).any(|line| self.view.is_figure(line, position))
    }

    /// Whether a column that was not understood holds anything, and so may be the suppliers.
    pub fn has_unknown_columns(&self) -> bool {
        (0..self.view.positions(self.line)).any(|position| {
            let title = self.view.text(self.line, position);
            let is_known = self.columns.iter().any(|column| column.position == position) || HARMLESS.has(title);
            !is_known && !self.is_ignored(title) && !self.view.text(self.line + 1, position).is_empty()
        })
    }

    /// The names in its column of items.
    pub fn items(&self) -> Names {
        self.names_at(self.serving(Item).min_by_key(|column| column.heading.rank).map(|column| column.position))
    }

    /// The same, or else the codes in a column that may be one of items.
    pub fn likely_items(&self) -> Names {
        let is_code = |&position: &usize| CODES.has(self.view.text(self.line, position));
        let codes = || (0..self.view.positions(self.line)).find(is_code);
        if self.has(Item) { self.items() } else { self.names_at(codes()) }
    }

    fn names_at(&self, position: Option<usize>) -> Names {
        let mut names = Names::default();
        let numeric = self.columns.iter().filter(|column| column.field().is_numeric());
        let numeric: Vec<usize> = numeric.map(|column| column.position).collect();
        if let Some(position) = position {
            let mut last = "";
            for line in self.line + 1..self.view.lines() {
                let text = self.view.text(line, position);
                let has_figures = || self.is_crossed() || numeric.iter().any(|&other| self.view.is_figure(line, other));
                // An item's lines usually stand together.
                if text != last && !text.is_empty() && has_figures() {
                    names.find_or_add(text);
                    last = text;
                }
            }
        }
        names
    }

    /// A unit cost is the price, unless a price stands beside it or the table has none to give.
    pub(super) fn settle_unit_costs(&mut self) {
        if !self.role.is_one_table() && !matches!(self.role, Role::Quotes | Role::Flat) {
            return;
        }
        let price_rank = Heading::parse("price").map_or(0, |heading| heading.rank);
        let is_price =
            |column: &Candidate| column.field() == Price || column.field() == UnitCost && column.supplier().is_some();
        let has_price = self.columns.iter().any(|column| {
            is_price(column)
                && (self.role != Role::Quotes || column.supplier().is_none() && column.heading.rank <= price_rank + 2)
        });
        // Where suppliers have their own order costs, one that names none is of one more, and so is the unit cost.
        let has_order_cost = |is_named| {
            self.columns.iter().any(|column| column.field() == OrderCost && column.supplier().is_some() == is_named)
        };
        let has_nameless_supplier = self.role.is_one_table()
            && has_order_cost(true)
            && has_order_cost(false)
            && self.columns.iter().all(|column| column.field() != Price || column.supplier().is_some());
        for column in self.columns.iter_mut().filter(|column| column.field() == UnitCost) {
            let is_usual = column.heading.rank == price_rank + 1;
            let is_given = column.heading.rank == Heading::GIVEN;
            if column.supplier().is_some()
                || !has_price && !is_given
                || (self.role == Role::Quotes || has_nameless_supplier) && is_usual
            {
                column.heading.field = Price;
                column.heading.rank -= usize::from(is_usual);
            }
        }
    }
}
