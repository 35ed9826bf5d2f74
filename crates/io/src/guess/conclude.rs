//! Writes down what a line of headings was found to mean, and reports what is in doubt.

use std::borrow::Cow;
use std::collections::HashSet;

use super::candidate::Candidate;
use super::header::Header;
use crate::diagnostic::DiagnosticKind::{Assumed, Recognised, Skipped, Unread};
use crate::error::{ReadError, listed, quoted};
use crate::mapping::{ColumnMapping, DAYS_OR_SECONDS, FROM_ONE, PeriodsAcross, Placed, Role, TableMapping};
use crate::names::{NAMELESS, fold};
use crate::words::calendar::TimeUnit;
use crate::words::field::{Field, RECEIPTS};
use crate::words::heading::{Heading, mentions_total, words};
use crate::words::unit::Unit;
use crate::words::vocabulary::{ENDING, HARMLESS, PERCENT};

impl<'a> Header<'a> {
    /// `names_of_sheets` says that there are several price lists, so that one with no supplier goes by its own name.
    pub fn conclude(mut self, names_of_sheets: bool) -> Result<Placed<'a>, ReadError> {
        if self.role == Role::Ignored {
            return Ok(self.placed());
        }
        self.choose_columns()?;
        if self.role == Role::Quotes && !self.has_any(|field| field == Field::Price) {
            return Err(ReadError::new(self.view.name(), "there is no column for price; give --column price=HEADING"));
        }
        self.report_inferences();
        let mut placed = self.placed();
        self.map_rows(&mut placed.mapping);
        let is_nameless = matches!(self.role, Role::Quotes | Role::Flat)
            && !self.has(Field::Supplier)
            && !self.has(Field::SupplierItemId);
        if is_nameless {
            let name = names_of_sheets.then(|| self.view.sheet.name().unwrap_or(self.view.file));
            let fix = "--column supplier=HEADING names others";
            let whose = quoted(name.unwrap_or(NAMELESS));
            self.report(Assumed, format!("took every row to be from one supplier, {whose}; {fix}"));
            placed.mapping.supplier = name.map(Into::into);
            if let Some(price) = self.column(Field::Price).filter(|_| placed.mapping.history) {
                let fix = "if it is what customers paid, give --column selling_price=HEADING";
                self.report_of(Assumed, price, &format!("took this for what the supplier charges; {fix}"));
            }
        }
        Ok(placed)
    }

    /// The mapping of the columns as they stand.
    pub fn placed(&self) -> Placed<'a> {
        let (view, line, options) = (self.view, self.line, self.page.options);
        let unread = |(position, heading): (usize, Cow<str>)| {
            let is_period = self.keys.binary_search_by_key(&position, |key| key.0).is_ok() && !self.is_matrix();
            (!is_period).then(|| ColumnMapping {
                unsure: !self.is_harmless(position),
                ..ColumnMapping::new(&heading, Field::Ignored, "")
            })
        };
        let mut columns: Vec<_> = view.headings(line, self.is_stacked).into_iter().enumerate().map(unread).collect();
        for column in self.columns.iter().filter(|column| !column.is_spread) {
            if let Some(Some(slot)) = columns.get_mut(column.position) {
                *slot = ColumnMapping { heading: std::mem::take(&mut slot.heading), ..self.map(column) };
            }
        }
        let across = self.columns.iter().find(|column| column.is_spread && column.field().is_numeric()).map(|cells| {
            let period_unit = self.column(Field::Period).map(|periods| self.unit_of(periods)).unwrap_or_default();
            PeriodsAcross { field: cells.field(), unit: String::new(), period_unit }
        });
        let mut columns: Vec<ColumnMapping> = columns.into_iter().flatten().collect();
        // Columns with no heading go by their order, so those after the last one that is read need no entry.
        let needed = columns.iter().rposition(|column| column.heading.is_empty() && column.field != Field::Ignored);
        let mut index = 0..;
        columns.retain(|column| index.next() <= needed || !column.heading.is_empty());
        let known = self.page.known.map(|known| known.mapping);
        let mapping = TableMapping {
            role: Some(if self.role == Role::Textbook { Role::OneTable } else { self.role }),
            history: self.role.holds_demand() && self.page.is_history,
            export: known.and_then(|known| known.export.clone()),
            caution: known.and_then(|known| known.caution.clone()),
            turned: view.is_across,
            stacked: self.is_stacked,
            periods_across: across,
            decimal: options.decimal,
            date_order: options.date_order,
            columns: if self.role == Role::Ignored { Vec::new() } else { columns },
            ..TableMapping::ignoring(view)
        };
        Placed { view, line, mapping }
    }

    fn map(&self, column: &Candidate) -> ColumnMapping {
        let field = column.field();
        let known = self.known_column(&column.title).map(|known| known.1).filter(|known| known.field == field);
        let is_numbered = !self.role.is_one_table() && !self.is_matrix();
        let unit = self.unit_of(column);
        let unsure = match field {
            _ if column.is_explicit() => false,
            Field::LeadTime => unit.is_empty(),
            Field::DiscountPercent => !Unit::parse(&unit).is_percentage,
            Field::HoldingRate => column.worded_as() == Field::HoldingCost,
            Field::Period => self.role == Role::Quotes,
            RECEIPTS => self.role.holds_demand() && !column.title.to_lowercase().contains("receipts"),
            _ => false,
        };
        ColumnMapping {
            field,
            unit,
            supplier: column.heading.supplier.clone().filter(|_| !is_numbered),
            from: column.heading.from,
            number: column.supplier().filter(|_| is_numbered).and_then(|number| number.parse().ok()),
            fill_down: self.page.options.filled_down.iter().any(|name| field.is_called(&column.title, name)),
            unsure,
            ..known.cloned().unwrap_or_default()
        }
    }

    /// The words of a heading that the reader can apply, and what the heading or an option implies beside them.
    fn unit_of(&self, column: &Candidate) -> String {
        let (heading, title) = (&column.heading, words(&column.title));
        if column.field().is_date() {
            let time = title.iter().find_map(|word| TimeUnit::named(word)).map(|unit| unit.to_string());
            let is_ending =
                column.title.split([' ', '_', '-']).any(|word| ENDING.has(word)) && column.field() == Field::Period;
            let parts: Vec<String> = time.into_iter().chain(is_ending.then(|| "ending".into())).collect();
            return if column.title == "period_number" { FROM_ONE.into() } else { parts.join(" ") };
        } else if !column.field().is_numeric() {
            return String::new();
        } else if heading.unit == DAYS_OR_SECONDS {
            return heading.unit.clone();
        }
        let (unit, is_timed) = (&column.unit, column.unit.time.is_some() || column.unit.counts_periods);
        let implied = match column.field() {
            Field::LeadTime if is_timed => "",
            Field::LeadTime => self.page.options.lead_time_unit.map_or(heading.implied_unit, |unit| unit.name()),
            Field::DiscountPercent | Field::HoldingRate
                if !unit.is_percentage && title.iter().any(|word| PERCENT.has(word)) =>
            {
                "%"
            }
            _ if is_timed && TimeUnit::named(heading.implied_unit).is_some() => "",
            _ if unit.per_what.is_some() && heading.implied_unit.starts_with('/') => "",
            _ => heading.implied_unit,
        };
        // A lead time in an unknown unit is refused.
        let is_unknown = column.field() == Field::LeadTime && !is_timed && implied.is_empty() && unit.has_strange_words;
        let known = if is_unknown { heading.unit.clone() } else { Unit::known_and_strange(&heading.unit).0 };
        format!("{known} {implied}").trim().into()
    }

    /// Whether a column that is not read could have no bearing on the plan.
    fn is_harmless(&self, position: usize) -> bool {
        let title = self.view.text(self.line, position);
        let is_about_an_order = || {
            Heading::parse(title)
                .is_some_and(|heading| heading.field.is_supplier_term() || heading.field == Field::Supplier)
        };
        HARMLESS.has(title)
            || self.page.options.unmet.is_none()
                && Heading::parse(title).is_some_and(|heading| heading.field == Field::SellingPrice)
            || self.is_ignored(title)
            || self.passed_over.contains(&position)
            || self.is_crossed() && mentions_total(title)
            || self.role == Role::Orders && is_about_an_order()
    }

    fn report_inferences(&self) {
        for column in &self.columns {
            let (title, name) = (self.view.text(self.line, column.position), self.view.position_name(column.position));
            match column.field() {
                _ if column.heading.rank != Heading::INFERRED || column.is_spread => {}
                Field::Period if !title.is_empty() => self.report(Recognised, format!("took the periods from {name}")),
                Field::Item => self.report(Recognised, format!("took the items from {name} ({})", quoted(title))),
                _ => {}
            }
            let strange = Unit::known_and_strange(&column.heading.unit).1;
            let unused = column.qualifier.iter().map(String::as_str).chain(strange).collect::<Vec<_>>().join(" ");
            if !unused.is_empty() && column.heading.unit != DAYS_OR_SECONDS {
                let is_figures = column.field().is_numeric() && column.heading.rank != Heading::GIVEN;
                let (kind, fix) =
                    if is_figures { (Unread, "; if it is not, give --ignore-column") } else { (Skipped, "") };
                let message =
                    format!("took this for {}, whatever {} means{fix}", column.field().name(), quoted(&unused));
                self.report_of(kind, column, &message);
            }
            if column.heading.includes_tax {
                self.report_of(Assumed, column, "took this as it stands, though it includes tax");
            }
        }
        self.doubt_suppliers();
        self.doubt_tables_side_by_side();
    }

    /// A word beside `price` is surely a supplier's name only if it stands beside another term too.
    fn doubt_suppliers(&self) {
        let named =
            || self.columns.iter().filter(|_| self.role.is_one_table() || self.is_matrix() && !self.view.is_across);
        let is_proof = |column: &&Candidate| column.field() != Field::Price || column.heading.rank == Heading::GIVEN;
        let mut settled: HashSet<String> = named().filter(is_proof).filter_map(Candidate::supplier).map(fold).collect();
        let names =
            listed(named().filter_map(Candidate::supplier).filter(|name| settled.insert(fold(name))).map(quoted));
        if !names.is_empty() {
            self.report(
                Assumed,
                format!("took {names} for suppliers, with their prices below; --ignore-column leaves one out"),
            );
        }
    }

    /// A list of suppliers may stand beside the demand, with an empty column between, and share nothing with its rows.
    fn doubt_tables_side_by_side(&self) {
        let Some(suppliers) = self.column(Field::Supplier).filter(|_| self.role == Role::Flat) else { return };
        let demand = self.period_column().map_or(0, |column| column.position);
        let is_empty = |position| (self.line..self.view.lines()).all(|line| self.view.text(line, position).is_empty());
        if (demand.min(suppliers.position)..demand.max(suppliers.position)).any(is_empty) {
            let fix = "if these are two tables, put each in its own sheet or file";
            self.report_of(Assumed, suppliers, &format!("took each quote to be for the demand in its row; {fix}"));
        }
    }
}
