//! The products: their demand, and what any table adds to it.

mod demand;
mod facts;
mod receipts;
pub(super) mod schedule;
mod sites;

use lotsize_core::limits::check_shape;
use lotsize_core::{Series, Term};

use self::demand::{Storage, demand_column, read_demand};
use self::facts::read_facts;
use self::receipts::Receipts;
use self::schedule::{Entries, Schedule};
use super::join::{self, Scope};
use super::period::Timeline;
use crate::diagnostic::DiagnosticKind::{Assumed, LeftOut, Skipped, Status};
use crate::draft::{DraftItem, Place};
use crate::error::{ReadError, listed, quoted};
use crate::names::Names;
use crate::table::{Column, Layout, Table};
use crate::words::dates::When;
use crate::words::field::{Field, Owner};
use crate::words::vocabulary::CANCELLED;

pub(super) struct Items {
    pub names: Names,
    pub drafts: Vec<DraftItem>,
    pub storage: Option<Series>,
    receipts: Receipts,
}

pub(super) fn place_of(table: &Table, record: usize) -> Place {
    Place { source: table.name.clone(), row: table.row_number(record) }
}

/// The products' names, and the entries of each. With no item column there is one, unnamed.
pub(super) fn group_by_item(table: &Table, timeline: &Timeline) -> Result<(Names, Vec<Entries>), ReadError> {
    let (mut names, mut groups, mut item) = (Names::default(), Vec::<Entries>::new(), 0);
    let find_or_add = if table.common.is_bucketed.get() { join::find_or_add_by_code } else { join::find_or_add };
    let (items, statuses) = (table.column(Field::Item), table.column(Field::Status));
    for (&record, &period) in table.records.iter().zip(&timeline.period_of) {
        if let Some(statuses) = statuses
            && CANCELLED.has(table.text(record, statuses)?)
        {
            table.report_at(Status, record, statuses, "left out this cancelled line, and any others");
            continue;
        }
        // An item's lines usually stand together, and then need no look-up.
        let is_as_before = |column| names.all().get(item).is_some_and(|last| table.text(record, column) == Ok(last));
        match items {
            Some(column) if table.starts_line(record) && !is_as_before(column) => {
                item = find_or_add(table, &mut names, record, column)?;
            }
            None if groups.is_empty() => item = names.find_or_add(""),
            _ => {}
        }
        if item == groups.len() {
            groups.push(Vec::new());
            names.add_alias(table.text_of(record, Field::ItemAlias).unwrap_or_default(), item);
            names.add_alias(table.text_of(record, Field::Description).unwrap_or_default(), item);
        }
        groups[item].push((record, period));
    }
    check_shape(1, groups.len(), timeline.periods).map_err(|cause| table.error(cause))?;
    Ok((names, groups))
}

impl Items {
    pub fn read(table: &Table, timeline: &Timeline) -> Result<Self, ReadError> {
        let (names, groups) = group_by_item(table, timeline)?;
        let (mut drafts, mut receipts, mut storage) = (Vec::new(), Receipts::default(), Storage::new(timeline.periods));
        for (name, entries) in names.all().iter().zip(groups) {
            let schedule = Schedule::new(table, timeline.periods, entries, "")?;
            let demand = read_demand(&schedule, name, timeline)?;
            let mut item = DraftItem::new(name.clone(), place_of(table, schedule.first_record()), demand);
            read_facts(&schedule, &mut item)?;
            receipts.add_column(&schedule, drafts.len())?;
            storage.add(&schedule)?;
            drafts.push(item);
        }
        Ok(Self { names, drafts, storage: storage.finish(table), receipts })
    }

    /// What an item, or else the only one, is counted in. It is empty if no table says.
    pub fn unit(&self, item: Option<usize>) -> &str {
        item.or((self.drafts.len() == 1).then_some(0)).map_or("", |item| &self.drafts[item].caption.unit)
    }

    /// Adds what the other tables say of the items. Those that give other names for them go first.
    pub fn join(&mut self, demand: &Table, others: &[Table], timeline: &Timeline) -> Result<(), ReadError> {
        let in_layouts =
            |layouts: &'static [Layout]| others.iter().filter(move |table| layouts.contains(&table.layout));
        for table in in_layouts(&[Layout::Items, Layout::Stock]) {
            self.learn_names(table)?;
        }
        for table in
            in_layouts(&[Layout::Items]).chain(in_layouts(&[Layout::Stock])).chain(in_layouts(&[Layout::Quotes]))
        {
            self.join_facts(table, timeline)?;
        }
        for table in in_layouts(&[Layout::Orders]) {
            let scopes = join::item_scopes(table, &self.names, "open orders")?;
            self.receipts.add_orders(table, &scopes, &self.drafts, timeline)?;
        }
        std::mem::take(&mut self.receipts).give_to(&mut self.drafts);
        self.allow_for_netting(demand, demand_column(demand)?);
        Ok(())
    }

    fn learn_names(&mut self, table: &Table) -> Result<(), ReadError> {
        let fields = [Field::Item, Field::ItemAlias, Field::Description];
        for &record in &table.records {
            let names = fields.map(|field| table.text_of(record, field).unwrap_or_default());
            let found = names.iter().filter(|name| !name.is_empty()).find_map(|name| self.names.find(name));
            if let Some(item) = found {
                names.iter().for_each(|name| self.names.add_alias(name, item));
            }
        }
        Ok(())
    }

    fn join_facts(&mut self, table: &Table, timeline: &Timeline) -> Result<(), ReadError> {
        let is_quotes = table.layout == Layout::Quotes;
        let scopes = join::item_scopes(table, &self.names, if is_quotes { "quotes" } else { "rows" })?;
        let dates = table.period_column().filter(|_| !is_quotes);
        let periods = dates.map_or(Ok(Vec::new()), |column| timeline.locate(table, column))?;
        let mut groups = vec![Entries::new(); self.drafts.len()];
        for (index, (&record, scope)) in table.records.iter().zip(scopes).enumerate() {
            let item = match scope {
                Scope::One(item) => item,
                Scope::All if groups.len() == 1 => 0,
                Scope::All if !is_quotes => return Err(table.missing(record, table.required(Field::Item)?)),
                Scope::All | Scope::Outside => continue,
            };
            match (dates, periods.get(index)) {
                (None, _) if table.starts_line(record) => groups[item].push((record, 0)),
                (_, Some(&Some(When::In(period)))) => groups[item].push((record, period)),
                (Some(column), Some(None)) => return Err(table.missing(record, column)),
                (Some(column), _) => table.report_at(
                    Skipped,
                    record,
                    column,
                    "skipped this row, and any others outside the demand's periods",
                ),
                (None, _) => {}
            }
        }
        let has_facts = table.columns.iter().any(|column| column.field().owner() == Owner::Item);
        let unlisted = self.drafts.iter().zip(&groups).filter(|(_, entries)| entries.is_empty());
        let unlisted = listed(unlisted.map(|(item, _)| quoted(&item.name)));
        if has_facts && !is_quotes && !table.is_crossed() && !unlisted.is_empty() {
            table.report(LeftOut, format!("there is no row for {unlisted}"));
        }
        let periods = if dates.is_some() { timeline.periods } else { 1 };
        let mut storage = Storage::new(periods);
        for (index, mut entries) in groups.into_iter().enumerate().filter(|(_, entries)| !entries.is_empty()) {
            entries.truncate(if has_facts { usize::MAX } else { 1 });
            let unit = self.drafts[index].caption.unit.clone();
            let schedule = Schedule::new(table, periods, entries, &unit)?;
            read_facts(&schedule, &mut self.drafts[index])?;
            self.receipts.add_column(&schedule, index)?;
            storage.add(&schedule)?;
        }
        self.storage = self.storage.take().or(storage.finish(table));
        Ok(())
    }

    /// Net requirements are what is left to buy, so stock and receipts must not come off them a second time.
    fn allow_for_netting(&mut self, table: &Table, column: &Column) {
        if column.field() == Field::Demand {
            table
                .column(Field::NetDemand)
                .inspect(|net| table.report_of(Skipped, net, "left this out, and worked it out from the gross demand"));
            return;
        }
        let is_netted = |term: &Term| matches!(term, Term::Receipts | Term::SafetyStock);
        let mut was_any_dropped = false;
        for item in &mut self.drafts {
            was_any_dropped |=
                item.initial_inventory.take() > Some(0.0) || item.terms.iter().any(|(term, _)| is_netted(term));
            item.terms.retain(|(term, _)| !is_netted(term));
        }
        if was_any_dropped {
            let fix = "if it does not, give --column demand=HEADING";
            table.report_of(
                LeftOut,
                column,
                &format!("left out the stock, receipts and safety stock, for which this already allows; {fix}"),
            );
        }
        if table.options.initial_inventory > Some(0.0) {
            table.report_of(
                Assumed,
                column,
                "took --initial-inventory off this, though net requirements usually allow for stock",
            );
        }
    }
}
