//! Decides which sheet holds which table.

use super::choice::{
    choose, is_one_product, is_plainly_demand, is_price_list, is_rather_orders, merit_as_demand, merit_as_history,
    merit_as_quotes,
};
use super::header::Header;
use super::page::Page;
use crate::cells::Sheet;
use crate::diagnostic::DiagnosticKind::Requested;
use crate::error::{ReadError, listed, quoted};
use crate::mapping::Role;
use crate::names::Names;
use crate::notes::Notes;
use crate::options::ReadOptions;
use crate::view::InputFile;
use crate::words::field::Field;
use crate::words::heading::Heading;

pub(super) struct Survey<'a> {
    pub options: &'a ReadOptions,
    pub notes: &'a Notes,
    pub sources: &'a [InputFile<'a>],
    /// The sheets that have not been taken for anything yet.
    pub unread: Vec<(&'a InputFile<'a>, Page<'a>)>,
    /// Whether the history stands in place of the demand.
    has_only_history: bool,
}

impl<'a> Survey<'a> {
    pub fn new(sources: &'a [InputFile<'a>], options: &'a ReadOptions, notes: &'a Notes) -> Result<Self, ReadError> {
        if let Some((field, _)) = options.columns.iter().find(|(field, _)| Heading::of_option(field).is_none()) {
            return Err(ReadError::new("--column", Field::no_such(field)));
        }
        let pages = |source: &'a InputFile| Page::all(source, options, notes).map(move |page| (source, page));
        let (ignored, unread): (Vec<_>, Vec<_>) =
            sources.iter().flat_map(pages).partition(|(_, page)| page.is_among(&options.ignored_sheets));
        for (_, page) in ignored {
            notes.add(Requested, page.name(), "ignored this sheet, as --ignore-sheet says");
        }
        Ok(Self { options, notes, sources, unread, has_only_history: false })
    }

    pub fn headers(&self, role: Role, items: Option<&Names>, is_open: impl Fn(&InputFile) -> bool) -> Vec<Header<'a>> {
        let may_be = |page: &Page| !self.has_only_history || page.is_history == role.holds_demand();
        let pages = self.unread.iter().filter(|(source, page)| is_open(source) && may_be(page));
        let headers = pages.filter_map(|&(source, page)| Some((source, Header::find(page, role, items)?)));
        let is_misread = |source: &InputFile, header: &Header| {
            role.holds_demand() && source.sheets.len() > 1 && is_rather_orders(header)
        };
        headers.filter(|(source, header)| !is_misread(source, header)).map(|(_, header)| header).collect()
    }

    pub fn complete(&self, role: Role, items: Option<&Names>, is_open: impl Fn(&InputFile) -> bool) -> Vec<Header<'a>> {
        self.headers(role, items, is_open).into_iter().filter(Header::is_complete).collect()
    }

    fn take(&mut self, header: Header<'a>) -> Header<'a> {
        self.unread.retain(|(_, page)| !std::ptr::eq(page.sheet, header.page.sheet));
        header
    }

    /// The headings of `--history`, which is then the only sheet to count as such.
    pub fn history_header(&mut self) -> Result<Header<'a>, ReadError> {
        let is_open = |source: &InputFile| source.is_history;
        let mut found = self.complete(Role::Demand, None, is_open);
        if found.is_empty() {
            found = self.complete(Role::Textbook, None, is_open);
        }
        let Some(header) = choose(found, merit_as_history)? else {
            self.note_missing(Role::Demand, None, is_open);
            return Err(self.notes.refusal(None));
        };
        self.unread.iter_mut().for_each(|(_, page)| page.is_history = std::ptr::eq(page.sheet, header.page.sheet));
        Ok(header)
    }

    /// The headings of a history that stands beside a demand. With no demand, it is left to be found as that.
    pub fn history_beside_demand(&mut self) -> Result<Option<Header<'a>>, ReadError> {
        if self.options.history.is_none() {
            return Ok(None);
        }
        let history = self.history_header()?;
        let may_hold_demand =
            |source: &InputFile| source.may_hold_demand && !(source.is_extra && self.sources[0].is_tidy);
        let others = || self.unread.iter().filter(|(source, page)| may_hold_demand(source) && !page.is_history);
        let is_demand = |&(_, page): &(_, Page)| {
            let headers = [Role::Demand, Role::Textbook].into_iter().filter_map(|role| Header::find(page, role, None));
            headers.filter(Header::is_complete).any(|header| is_plainly_demand(&header))
        };
        let is_given = self.sources[0].is_tidy && !self.sources[0].is_history;
        self.has_only_history = !is_given && !others().any(is_demand);
        Ok((!self.has_only_history).then(|| self.take(history)))
    }

    /// The headings of the demand, and then those of the quotes if they stand apart.
    pub fn main_headers(&mut self) -> Result<Vec<Header<'a>>, ReadError> {
        let is_one_file = !self.sources[0].is_tidy;
        let is_main = |source: &InputFile| source.may_hold_demand && !source.is_extra;
        if is_one_file {
            self.check_sheet_names()?;
            let mut whole = self.complete(Role::OneTable, None, is_main);
            whole.retain(|header| header.has(Field::OrderCost) && is_one_product(header));
            let is_other_named = self.unread.iter().any(|(_, page)| page.is_named())
                && !whole.iter().any(|header| header.page.is_named());
            if let Some(header) = choose(whole, |_| 0)?.filter(|_| !is_other_named) {
                return Ok(vec![self.take(header)]);
            }
        }
        let demand = choose(self.complete(Role::Demand, None, is_main), merit_as_demand)?;
        let demand = match demand {
            None if is_one_file => {
                choose(self.complete(Role::Demand, None, |source| source.is_extra), merit_as_demand)?
            }
            found => found,
        };
        let mut demand = demand.map(|header| self.take(header));
        let items = demand.as_ref().map(Header::likely_items).filter(|items| !items.all().is_empty());
        let quotes = self.quote_headers(items.as_ref())?;
        if let (Some(found), Some(first)) = (demand.as_ref().filter(|found| !found.has(Field::Item)), quotes.first()) {
            demand = Header::find(found.page, Role::Demand, Some(&first.likely_items()));
        }
        match demand {
            Some(demand) if !quotes.is_empty() => return Ok([vec![demand], quotes].concat()),
            _ if is_one_file && quotes.is_empty() => {
                if let Some(header) = self.lone_header(demand.as_ref())? {
                    return Ok(vec![self.take(header)]);
                }
            }
            _ => {}
        }
        self.refuse(demand, &quotes, items.as_ref())
    }

    fn quote_headers(&mut self, items: Option<&Names>) -> Result<Vec<Header<'a>>, ReadError> {
        let is_main = |source: &InputFile| source.may_hold_quotes && !source.is_extra;
        let is_sole =
            self.unread.iter().filter(|(source, _)| is_main(source)).count() == 1 && !self.sources[0].may_hold_quotes;
        let mut found = self.complete(Role::Quotes, items, is_main);
        found.retain(|header| is_sole || is_price_list(header));
        let is_named = |header: &Header| header.page.is_named();
        let mut chosen: Vec<Header> = match found.iter().filter(|header| is_named(header)).count() {
            0 => choose(found, merit_as_quotes)?.into_iter().collect(),
            _ => found.into_iter().filter(is_named).collect(),
        };
        chosen.extend(self.complete(Role::Quotes, items, |source| source.is_extra).into_iter().filter(is_price_list));
        if chosen.is_empty() {
            // With no column of suppliers, each sheet is one supplier's list.
            chosen = self.headers(Role::Quotes, items, |source| source.may_hold_quotes);
            chosen.retain(|header| {
                header.missing() == [Field::Supplier] && header.has(Field::Item) && !header.has_unknown_columns()
            });
        }
        Ok(chosen.into_iter().map(|header| self.take(header)).collect())
    }

    /// The one sheet that holds both the demand and the terms, or the demand of the textbook's problem.
    fn lone_header(&self, demand: Option<&Header<'a>>) -> Result<Option<Header<'a>>, ReadError> {
        let find = |role| match demand {
            Some(demand) => Ok(Header::find(demand.page, role, None).filter(Header::is_complete)),
            None => choose(self.complete(role, None, |source| !source.is_extra), |_| 0),
        };
        let one_table = find(Role::OneTable)?.filter(is_one_product);
        let flat = find(Role::Flat)?
            .filter(|flat| flat.has(Field::Supplier) || flat.items().all().len() > 1 || flat.is_crossed());
        let has_quotes_elsewhere =
            || self.headers(Role::Quotes, None, |_| true).iter().any(|header| header.missing().len() == 1);
        Ok(match (one_table, flat) {
            (Some(header), _) => Some(header),
            (None, Some(flat)) if flat.has(Field::Price) => Some(flat),
            (None, _) if demand.is_some() && has_quotes_elsewhere() => None,
            (None, Some(flat)) => Some(flat).filter(|flat| !flat.has(Field::Supplier)),
            (None, None) => find(Role::Textbook)?,
        })
    }

    fn check_sheet_names(&self) -> Result<(), ReadError> {
        let (source, names) = (&self.sources[0], &self.options.sheets);
        let is_workbook = source.sheets.iter().any(|sheet| sheet.name().is_some());
        if is_workbook && !names.is_empty() && !self.unread.iter().any(|(_, page)| page.is_among(names)) {
            let sheets = listed(source.sheets.iter().filter_map(Sheet::name).map(quoted));
            return Err(ReadError::new(source.file, format!("--sheet names none of its sheets: {sheets}")));
        }
        Ok(())
    }
}
