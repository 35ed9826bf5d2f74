//! Says what a survey did not find, and which sheets it left unread.

use super::header::Header;
use super::survey::Survey;
use crate::diagnostic::DiagnosticKind::{Recognised, Skipped, Unread};
use crate::error::{ReadError, listed, quoted};
use crate::mapping::Role;
use crate::names::Names;
use crate::view::InputFile;
use crate::words::field::Field;

impl<'a> Survey<'a> {
    pub(super) fn refuse(
        &self,
        demand: Option<Header>,
        quotes: &[Header],
        items: Option<&Names>,
    ) -> Result<Vec<Header<'a>>, ReadError> {
        let notes = self.notes;
        let mut seen: Vec<Header> = demand.iter().chain(quotes).cloned().collect();
        seen.iter().for_each(|header| notes.explain(&header.placed().summary()));
        let is_alone = self.sources.len() == 1 && self.sources[0].sheets.len() == 1;
        if demand.is_none() {
            let role = if is_alone { Role::OneTable } else { Role::Demand };
            seen.extend(self.note_missing(role, None, |source| source.may_hold_demand));
        }
        if quotes.is_empty() && (demand.is_some() || !is_alone) {
            seen.extend(self.note_missing(Role::Quotes, items, |source| source.may_hold_quotes));
        }
        if self.unread.len() <= 2 && !seen.is_empty() {
            self.note_lacking_values(|field| seen.iter().any(|header| header.has_any(|found| found == field)));
        }
        Err(notes.refusal(None))
    }

    /// Records what the nearest thing to such a table lacks.
    pub(super) fn note_missing(
        &self,
        role: Role,
        items: Option<&Names>,
        is_open: impl Fn(&InputFile) -> bool,
    ) -> Option<Header<'a>> {
        let notes = self.notes;
        let expected = format!("expected headings such as {}", role.example());
        let nearest = self.headers(role, items, &is_open).into_iter().min_by_key(|header| header.missing().len());
        let Some(header) = nearest else {
            let file = self.sources.iter().find(|source| is_open(source)).unwrap_or(&self.sources[0]).file;
            let fix = "give --column FIELD=HEADING for each heading of your own";
            notes.lack(role.name(), || format!("{file}: found no headings for {}; {expected}; {fix}", role.name()));
            return None;
        };
        let place = format!("{}, {}", header.view.name(), header.view.line_name(header.line));
        for field in header.missing().into_iter().map(Field::name) {
            let word = header.view.position_word();
            notes.lack(field, || format!("{place}: there is no {word} for {field}; give --column {field}=HEADING"));
        }
        if header.missing().is_empty() {
            notes.lack(role.name(), || format!("{place}: these headings have no figures below them; {expected}"));
        }
        notes.explain(&header.placed().summary());
        Some(header)
    }

    /// Records now what is sure to lack later, so that any refusal lists it.
    pub(super) fn note_lacking_values(&self, has: impl Fn(Field) -> bool) {
        let (notes, options) = (self.notes, self.options);
        let file = |is_open: fn(&InputFile) -> bool| {
            self.sources.iter().find(|source| is_open(source)).map_or("", |source| source.file)
        };
        if !has(Field::OrderCost) && options.order_cost.is_none() {
            notes.lack_value(file(|source| source.may_hold_quotes), "order_cost", "");
        }
        if !has(Field::HoldingCost)
            && !has(Field::HoldingRate)
            && options.holding_cost.or(options.holding_rate).is_none()
        {
            notes.lack_value(file(|source| source.may_hold_demand), "holding_cost", "");
        }
    }

    pub(super) fn note_unread(&self, read: &[Header]) -> Result<(), ReadError> {
        let notes = self.notes;
        for source in self.sources {
            let headers: Vec<&Header> =
                read.iter().filter(|header| std::ptr::eq(header.page.file, source.file)).collect();
            if headers.is_empty() && source.is_extra {
                let cause = "this is no table of items, suppliers, stock, open orders or quotes; give --column \
                             FIELD=HEADING for each heading of your own";
                self.headers(Role::Items, None, |other| std::ptr::eq(other, source))
                    .iter()
                    .for_each(|header| notes.explain(&header.placed().summary()));
                return Err(ReadError::new(source.file, cause));
            }
            if source.sheets.len() > 1 {
                let roles = headers.iter().filter_map(|header| {
                    Some(format!("sheet {} as {}", quoted(header.page.sheet.name()?), header.role.name()))
                });
                notes.add(Recognised, source.file, format!("read {}", listed(roles)));
            }
        }
        for &(_, page) in &self.unread {
            let has_figures = |header: Header| {
                header.columns.iter().any(|column| column.field().is_numeric() && header.has_figures(column.position))
            };
            if Header::find(page, Role::Flat, None).is_some_and(has_figures)
                || page.subject().is_some()
                || page.has_lone_figures()
                || page.names_a_setting()
            {
                let fix = "--sheet or --column FIELD=HEADING may bring it in, and --ignore-sheet ends this warning";
                notes.add(Unread, page.name(), format!("ignored this sheet; {fix}"));
            } else {
                notes.add(Skipped, page.name(), "ignored this sheet, which holds no known table");
            }
        }
        Ok(())
    }
}
