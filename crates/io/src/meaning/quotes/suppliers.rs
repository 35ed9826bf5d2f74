//! Turns each supplier's rows into its terms and quotes.

use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::ops::Range;

use lotsize_core::limits::{MAX_PACKAGINGS, MAX_PRICE_BREAKS, check_prices, check_shape};
use lotsize_core::{Discount, Series, Term, UNAVAILABLE};

use super::ladder::{LONGEST_LEAD_TIME, Ladder, for_each_run};
use super::purchases::{add_listed_facts, purchase_of};
use super::row::{QuoteRow, given_order_cost};
use super::rows;
use super::validity::MAY_BE_A_START;
use crate::diagnostic::DiagnosticKind::{Assumed, LeftOut};
use crate::draft::{DraftQuote, DraftSupplier};
use crate::error::{ReadError, listed, quoted};
use crate::limits::MAX_QUOTES;
use crate::mapping::Role;
use crate::meaning::items::{Items, place_of};
use crate::meaning::period::Timeline;
use crate::series::{BLANK, at, carry_forward, compact, constant, fill_blanks, stored};
use crate::table::{Column, Table};
use crate::words::field::{Field, MULTIPLE};

pub(in crate::meaning) fn read_rows(
    demand: &Table,
    others: &[Table],
    timeline: &Timeline,
    items: &Items,
) -> Result<Vec<DraftSupplier>, ReadError> {
    let has_terms = |table: &&Table| {
        let is_term = |field: Field| field.is_supplier_term() && (field.is_numeric() || table.role == Role::Suppliers);
        matches!(table.role, Role::Flat | Role::Quotes | Role::Suppliers)
            || table.columns.iter().any(|column| is_term(column.field()))
    };
    let tables: Vec<&Table> = [demand].into_iter().chain(others).filter(has_terms).collect();
    let (names, rows) = rows::read(&tables, timeline, items)?;
    let table = rows.last().map_or(demand, |row| row.table);
    check_shape(names.all().len(), items.drafts.len(), timeline.periods).map_err(|cause| table.error(cause))?;

    let (mut own, mut of_items) = (vec![Vec::new(); names.all().len()], BTreeMap::<_, Vec<_>>::new());
    for row in &rows {
        row.supplier.map_or_else(|| of_items.entry(row.item).or_default(), |supplier| &mut own[supplier]).push(row);
    }
    let count = |rows: &Vec<&QuoteRow>| {
        if rows.iter().any(|row| row.item.is_none() && !row.prices.is_empty()) { items.drafts.len() } else { 0 }
    };
    if own.iter().map(count).sum::<usize>() > MAX_QUOTES {
        return Err(table.error(format!("the rows that name no item make more than the limit of {MAX_QUOTES} quotes")));
    }
    let fields = tables.iter().flat_map(|table| &table.columns).map(Column::field).collect();
    let mut maker = Maker { periods: timeline.periods, items, fields, of_items, stored: 0, part_time: Vec::new() };
    let mut suppliers =
        names.all().iter().zip(own).map(|(name, rows)| maker.supplier(name, &rows)).collect::<Result<Vec<_>, _>>()?;
    add_listed_facts(&mut suppliers, &names, others, items);
    if !maker.part_time.is_empty() {
        let fix = table
            .period_column()
            .filter(|column| column.mapping.unsure)
            .map_or(String::new(), |_| format!("; {MAY_BE_A_START}"));
        table.report(
            LeftOut,
            format!("no orders are taken in the periods with no quote from {}{fix}", listed(maker.part_time)),
        );
    }
    let mut is_quoted: Vec<bool> = (0..items.drafts.len()).map(|item| items.faults.has(item)).collect();
    suppliers.iter().flat_map(|supplier| &supplier.quotes).for_each(|quote| is_quoted[quote.item] = true);
    let unquoted = listed(
        items.drafts.iter().zip(is_quoted).filter(|(_, is_quoted)| !is_quoted).map(|(item, _)| quoted(&item.name)),
    );
    if !unquoted.is_empty() {
        table.report(LeftOut, format!("no supplier quotes for {unquoted}"));
    }
    Ok(suppliers)
}

struct Maker<'a, 'r> {
    periods: usize,
    items: &'a Items,
    /// Those that any table has.
    fields: BTreeSet<Field>,
    /// The rows that name no supplier, by item.
    of_items: BTreeMap<Option<usize>, Vec<&'a QuoteRow<'r>>>,
    /// How many numbers the quotes so far take.
    stored: usize,
    /// The suppliers that leave some period without a quote.
    part_time: Vec<String>,
}

impl<'a, 'r> Maker<'a, 'r> {
    fn supplier(&mut self, name: &str, rows: &[&'a QuoteRow<'r>]) -> Result<DraftSupplier, ReadError> {
        let mut supplier = DraftSupplier::new(name.into());
        supplier.order_cost = self.order_costs(rows)?;
        for term in Term::ORDER_SERIES {
            let Some(mut values) = self.order_term(rows, Field::Term(term))? else { continue };
            fill_blanks(&mut values, term.neutral());
            if let Some(row) =
                rows.iter().find(|row| term == Term::FreeFrom && row.figure(Field::Term(term)) == Some(0.0))
            {
                row.report(
                    Assumed,
                    Field::Term(term),
                    "took 0 to mean that no order pays an order cost, here and below; for never, leave the cell empty",
                );
            }
            supplier.terms.push((term, compact(values)));
        }
        if self.order_term(rows, Field::DiscountKind)?.is_some_and(|kinds| kinds.contains(&1.0)) {
            supplier.discount = Discount::Incremental;
        }
        let mut by_item = BTreeMap::<Option<usize>, Vec<&QuoteRow>>::new();
        rows.iter().for_each(|row| by_item.entry(row.item).or_default().push(row));
        let general = by_item.remove(&None).unwrap_or_default();
        let sells_all = general.iter().any(|row| !row.prices.is_empty());
        let sold = by_item
            .iter()
            .filter(|(_, rows)| rows.iter().any(|row| !row.prices.is_empty()))
            .filter_map(|(item, _)| *item);
        let sold: Vec<usize> = if sells_all { (0..self.items.drafts.len()).collect() } else { sold.collect() };
        let mut is_part_time = false;
        for item in sold {
            let groups =
                [by_item.get(&Some(item)), Some(&general), self.of_items.get(&Some(item)), self.of_items.get(&None)];
            let rows: Vec<&QuoteRow> = groups.into_iter().flatten().flatten().copied().collect();
            for (quote, has_gaps) in
                self.items.faults.excuse(Some(item), self.packagings(item, rows))?.unwrap_or_default()
            {
                is_part_time |= has_gaps;
                supplier.quotes.push(quote);
            }
        }
        self.part_time.extend(is_part_time.then(|| quoted(name)));
        // A quote that states no lead time has that of the supplier's others.
        let stated: Vec<usize> = supplier.quotes.iter().filter_map(|quote| quote.lead_time).collect();
        supplier.lead_time = stated.iter().copied().max().unwrap_or(0);
        if let Some(row) =
            rows.iter().find(|row| row.table.column(Field::LeadTime).is_some() && row.figure(Field::LeadTime).is_none())
        {
            if stated.is_empty() {
                row.report(Assumed, Field::LeadTime, "a supplier with no lead time delivers at once");
            } else if stated.len() < supplier.quotes.len()
                && stated.iter().any(|&lead_time| lead_time != supplier.lead_time)
            {
                row.report(
                    Assumed,
                    Field::LeadTime,
                    "gave a quote with no lead time the longest of its supplier's, here and below",
                );
            }
        }
        supplier.adopt_lead_time();
        Ok(supplier)
    }

    /// A term of a whole order in each period, [`BLANK`] where no row states it; `None` if none does at all.
    fn order_term(&self, rows: &[&QuoteRow], field: Field) -> Result<Option<Vec<f64>>, ReadError> {
        let mut stating = BTreeMap::<_, &QuoteRow>::new();
        if !self.fields.contains(&field) {
            return Ok(None);
        }
        for &row in rows {
            // An item that is not on offer does not close the supplier to the others.
            let Some(value) =
                row.figure(field).filter(|&value| row.item.is_none() || !row.is_closed() || value != UNAVAILABLE)
            else {
                continue;
            };
            let (periods, order) = (&row.validity.periods, row.validity.order);
            let first = *stating.entry((row.validity.is_one_period, order, periods.start, periods.end)).or_insert(row);
            if first.figure(field) != Some(value) {
                let rule = match field {
                    Field::OrderCost => {
                        "an order cost is paid once for all items, so a supplier has one in each period; for a cost of \
                         each item's line, give --column line_cost=HEADING"
                    }
                    _ => "this is a term of the whole order, so a supplier has one in each period",
                };
                return Err(row.differs(first, field, rule));
            }
        }
        let Some((&(is_by_period, ..), _)) = stating.last_key_value() else { return Ok(None) };
        let stated: Vec<f64> = stating.values().filter_map(|row| row.figure(field)).collect();
        if let Some(value) = constant(&stated).filter(|_| !is_by_period) {
            return Ok(Some(vec![value]));
        }
        let mut values = vec![BLANK; self.periods];
        stating.values().zip(stated).for_each(|(row, value)| values[row.validity.periods.clone()].fill(value));
        Ok(Some(values))
    }

    fn order_costs(&self, rows: &[&QuoteRow]) -> Result<Option<Series>, ReadError> {
        let mut costs = self.order_term(rows, Field::OrderCost)?;
        for row in rows
            .iter()
            .filter(|row| !row.prices.is_empty() && !row.is_closed() && row.figure(Field::OrderCost).is_none())
        {
            let Some(column) = row.table.column(Field::OrderCost) else { continue };
            let is_dash = !row.table.text(row.record, column)?.is_empty();
            let is_stated = costs.as_ref().is_some_and(|costs| {
                costs.len() == 1 || !costs[row.validity.periods.clone()].iter().any(|cost| cost.is_nan())
            });
            if is_dash || !is_stated {
                let filler = match row.table.options.order_cost.filter(|_| !is_dash) {
                    Some(cost) => given_order_cost(row.table, row.record, column, cost),
                    None => row.table.blank_as_closed(row.record, column)?,
                };
                let costs = costs.get_or_insert_with(|| vec![BLANK; self.periods]);
                fill_blanks(&mut costs[row.validity.periods.clone()], filler);
            }
        }
        costs.iter_mut().for_each(|costs| fill_blanks(costs, UNAVAILABLE));
        Ok(costs.map(compact))
    }

    /// A quote for each packaging. Rows with no price give their terms to all.
    fn packagings(&mut self, item: usize, rows: Vec<&'a QuoteRow<'r>>) -> Result<Vec<(DraftQuote, bool)>, ReadError> {
        let Some(first) = rows.iter().find(|row| row.packaging.is_some()) else {
            return Ok(vec![self.quote(item, rows)?]);
        };
        let name_of =
            |row: &'a QuoteRow| (!row.prices.is_empty()).then(|| row.packaging.as_deref().unwrap_or_default());
        let mut seen = HashSet::new();
        let names: Vec<&str> = rows.iter().filter_map(|row| name_of(row)).filter(|name| seen.insert(*name)).collect();
        if names.len() > MAX_PACKAGINGS {
            let cause = format!("this item has more than the limit of {MAX_PACKAGINGS} packagings from one supplier");
            return Err(first.table.cell_error(first.record, first.column(Field::Packaging), cause));
        }
        let quote = |name: &str| {
            let own = rows.iter().copied().filter(|row| name_of(row).is_none_or(|own| own == name));
            let (quote, has_gaps) = self.quote(item, own.collect())?;
            Ok((DraftQuote { packaging: Some(name.into()), ..quote }, has_gaps))
        };
        names.into_iter().map(quote).collect()
    }

    /// The quote, and whether its rows leave out some period.
    fn quote(&mut self, item: usize, rows: Vec<&'a QuoteRow<'r>>) -> Result<(DraftQuote, bool), ReadError> {
        let row = *rows.iter().find(|row| !row.prices.is_empty()).expect("the item is sold");
        let fail = |cause: String| row.table.cell_error(row.record, row.column(Field::Price), cause);
        let purchase = purchase_of(&rows);
        let mut runs: Vec<(Range<usize>, Ladder)> = Vec::new();
        for_each_run(rows, |periods, rows| {
            let is_quoted = rows.iter().any(|row| !row.prices.is_empty());
            runs.extend(is_quoted.then(|| Ladder::of(rows)).transpose()?.map(|ladder| (periods, ladder)));
            Ok(())
        })?;
        let mut breaks: Vec<f64> =
            runs.iter().flat_map(|(_, ladder)| ladder.steps.iter().skip(1).map(|step| step.0)).collect();
        breaks.sort_by(f64::total_cmp);
        breaks.dedup();
        if breaks.len() > MAX_PRICE_BREAKS {
            return Err(fail(format!("this quote has more than the limit of {MAX_PRICE_BREAKS} price breaks")));
        }
        let mut quote = DraftQuote { purchase, ..DraftQuote::new(item, place_of(row.table, row.record)) };
        let periods = self.periods;
        // `outside` is the value where no row holds. If it is blank, the neighbours' keeps the series constant.
        let mut series = |outside: f64, value: &dyn Fn(&Ladder) -> f64| {
            let series = match &runs[..] {
                [(run, ladder)] if run.len() == periods || outside.is_nan() => value(ladder).into(),
                _ => {
                    let mut values = vec![outside; periods];
                    runs.iter().for_each(|(run, ladder)| values[run.clone()].fill(value(ladder)));
                    carry_forward(&mut values);
                    compact(values)
                }
            };
            self.stored += stored(&series).len();
            check_prices(self.stored).map(|()| series).map_err(|cause| fail(cause.to_string()))
        };
        quote.price = series(UNAVAILABLE, &|ladder| ladder.steps.first().map_or(UNAVAILABLE, |step| step.1))?;
        for from in breaks {
            let price = |ladder: &Ladder| {
                ladder.steps.iter().skip(1).find(|step| step.0 == from).map_or(UNAVAILABLE, |step| step.1)
            };
            quote.breaks.push((from, series(BLANK, &price)?));
        }
        for term in Term::LINE_SERIES {
            let value = |ladder: &Ladder| ladder.term(Field::Term(term)).unwrap_or(term.neutral());
            if runs.iter().any(|(_, ladder)| value(ladder) != term.neutral()) {
                quote.terms.push((term, series(BLANK, &value)?));
            }
        }
        let stating = |field| runs.iter().filter_map(move |(_, ladder)| ladder.terms.get(&field).copied());
        if let Some((size, first)) = stating(MULTIPLE).next() {
            if let Some((_, other)) = stating(MULTIPLE).find(|other| other.0 != size) {
                return Err(other.differs(first, MULTIPLE, "a supplier has one multiple for an item, in all periods"));
            }
            quote.multiple = Some(size);
        }
        let longest = stating(Field::LeadTime).map(|stated| stated.0).reduce(f64::max);
        stating(Field::LeadTime)
            .find(|stated| Some(stated.0) != longest)
            .inspect(|(_, row)| row.report(Assumed, Field::LeadTime, LONGEST_LEAD_TIME));
        quote.lead_time = longest.map(|lead_time| lead_time as usize);
        let has_gaps = runs.iter().map(|(run, _)| run.len()).sum::<usize>() < periods
            && runs.iter().any(|(run, _)| at(&quote.price, run.start).is_finite());
        Ok((quote, has_gaps))
    }
}
