//! One product, with a record for each period and columns for each supplier.

use lotsize_core::limits::check_shape;
use lotsize_core::{Term, UNAVAILABLE};

use super::basis::{Bases, BasisColumns, net_price, purchase};
use super::{NO_PRICE, lead_time};
use crate::context::Purchase;
use crate::diagnostic::DiagnosticKind::{Assumed, Converted, Unread};
use crate::draft::{DraftQuote, DraftSupplier};
use crate::error::{ReadError, quoted};
use crate::mapping::Role;
use crate::meaning::agreed::Agreed;
use crate::meaning::items::schedule::Schedule;
use crate::meaning::items::{Items, group_by_item};
use crate::meaning::period::Timeline;
use crate::names::{NAMELESS, Names};
use crate::series::{BLANK, carry_forward, compact, constant, fill_blanks, has_blanks};
use crate::table::{Column, Table};
use crate::words::field::{CAPACITY, Field, MULTIPLE};
use crate::words::terms::discount_kind;

/// A supplier's own columns, and then those that name no supplier and hold for all.
struct Group<'a> {
    name: String,
    columns: Vec<&'a Column>,
}

impl<'a> Group<'a> {
    fn find(&self, field: Field) -> Option<&'a Column> {
        self.columns.iter().copied().find(|column| column.field() == field && column.mapping.from.is_none())
    }

    fn basis_columns(&self, price: &'a Column) -> BasisColumns<'a> {
        BasisColumns {
            price,
            per: self.find(Field::PricePer),
            unit: self.find(Field::Unit),
            multiple: self.find(MULTIPLE),
        }
    }

    /// Its prices by rising quantity, each with the quantity from which it holds.
    fn prices(&self) -> Vec<(f64, &'a Column)> {
        let prices = self.columns.iter().filter(|column| column.field() == Field::Price);
        let mut prices: Vec<_> = prices.map(|&column| (column.mapping.from.unwrap_or(-1.0), column)).collect();
        prices.sort_by(|first, second| first.0.total_cmp(&second.0));
        prices
    }
}

pub(in crate::meaning) fn read_columns(
    table: &Table,
    others: &[Table],
    timeline: &Timeline,
    items: &Items,
) -> Result<Vec<DraftSupplier>, ReadError> {
    for other in others {
        let is_term = |column: &&Column| {
            column.field().is_supplier_term() && !matches!(column.field(), Field::Unit | Field::Currency)
        };
        if let Some(column) = other.columns.iter().find(is_term).filter(|_| other.role != Role::Orders) {
            other.report_of(
                Unread,
                column,
                "ignored the suppliers' terms here, since one table holds its own; add them to it",
            );
        }
    }
    let groups = group_by_supplier(table)?;
    check_shape(groups.len(), 1, timeline.periods.max(timeline.stated.periods)).map_err(|cause| table.error(cause))?;
    let schedule =
        Schedule::new(table, timeline.stated.periods, group_by_item(table, timeline)?.1.remove(0), items.unit(None))?;
    // These are most of a large file, so they are read in one pass.
    let main = |group: &Group<'_>| [group.find(Field::OrderCost).is_some(), !group.prices().is_empty()];
    let columns =
        groups.iter().flat_map(|group| [group.find(Field::OrderCost), group.prices().first().map(|price| price.1)]);
    let mut series = schedule.read(&columns.flatten().collect::<Vec<_>>())?.into_iter();
    let mut reader = Reader { schedule, items, bases: Bases::default() };
    let supplier = |group: &Group| {
        let [order_costs, prices] = main(group).map(|is_there| is_there.then(|| series.next()).flatten());
        let mut supplier = reader.supplier(group, order_costs, prices)?;
        supplier.cut(timeline.window);
        Ok(supplier)
    };
    groups.iter().map(supplier).collect()
}

fn group_by_supplier<'a>(table: &'a Table) -> Result<Vec<Group<'a>>, ReadError> {
    let terms = || table.columns.iter().filter(|column| column.field().is_supplier_term());
    let is_nameless_selling = terms().any(|column| column.field() == Field::Price && column.supplier().is_none());
    let (shared, own): (Vec<_>, Vec<_>) =
        terms().partition(|column| column.supplier().is_none() && !is_nameless_selling);
    let (mut names, mut groups) = (Names::default(), Vec::new());
    for column in own {
        let name = column.supplier().unwrap_or(NAMELESS);
        let index = names.find_or_add(name);
        groups.extend((index == groups.len()).then(|| Group { name: name.into(), columns: Vec::new() }));
        groups[index].columns.push(column);
    }
    if groups.is_empty() {
        table.report(Assumed, NO_PRICE);
        return Ok(vec![Group { name: NAMELESS.into(), columns: shared }]);
    }
    let has_order_costs = terms().any(|column| column.field() == Field::OrderCost);
    let count = groups.len();
    for group in &mut groups {
        group.columns.extend(&shared);
        let (first, is_stray) = (group.columns[0], group.columns[0].supplier().is_none() && count > 1);
        let needs_order_cost = is_stray || has_order_costs && table.options.order_cost.is_none();
        let lacking = match () {
            () if group.find(Field::OrderCost).is_none() && needs_order_cost => Field::OrderCost,
            () if group.prices().is_empty() => Field::Price,
            () => continue,
        };
        let cause = match first.supplier() {
            Some(name) => format!(
                "there is no {} to go with it; add that or name it with --column",
                quoted(&format!("{name} {}", lacking.name()))
            ),
            None => format!("this names no supplier and has no {}; put a supplier's name before it", lacking.name()),
        };
        return Err(table.heading_error(first, format!("{cause}, or leave this out with --ignore-column")));
    }
    Ok(groups)
}

struct Reader<'a> {
    schedule: Schedule<'a>,
    items: &'a Items,
    bases: Bases,
}

impl Reader<'_> {
    fn supplier(
        &mut self,
        group: &Group,
        mut order_costs: Option<Vec<f64>>,
        prices: Option<Vec<f64>>,
    ) -> Result<DraftSupplier, ReadError> {
        let table = self.schedule.table;
        let place = group.columns.first().map_or(table.name.to_string(), |column| table.heading_place(column));
        let (mut supplier, mut quote) = (DraftSupplier::new(group.name.clone()), DraftQuote::new(0, place.into()));
        let ladder = group.prices();
        let mut prices = prices.unwrap_or_else(|| vec![0.0; self.schedule.record_of.len()]);
        if has_blanks(&prices) || order_costs.as_deref().is_some_and(has_blanks) {
            if let Some(&(_, column)) = ladder.first() {
                self.fill_costs(column, &mut prices, order_costs.as_deref())?;
            }
            if let Some((column, costs)) = group.find(Field::OrderCost).zip(order_costs.as_mut()) {
                self.fill_costs(column, costs, Some(&prices))?;
            }
        }
        supplier.order_cost = order_costs.map(Into::into);
        for &(from, column) in ladder.iter().skip(1) {
            let breaks = self.schedule.read_term(column, UNAVAILABLE)?.map(|breaks| self.paid(group, column, breaks));
            quote.breaks.extend(breaks.transpose()?.map(|breaks| (from, compact(breaks))));
        }
        let offered = self
            .schedule
            .record_of
            .iter()
            .zip(&prices)
            .find_map(|(record, price)| record.filter(|_| price.is_finite()));
        if let Some((&(_, price), record)) = ladder.first().zip(offered) {
            let unit = self.bases.read(table, record, group.basis_columns(price), self.items, Some(0))?;
            let freights =
                group.find(Field::FreightPerUnit).map(|column| self.schedule.read_term(column, 0.0)).transpose()?;
            let freight_per_unit = freights.flatten().and_then(|freights| constant(&freights)).unwrap_or(0.0);
            quote.purchase = purchase(table, record, price, unit, None)?;
            if freight_per_unit > 0.0 {
                quote.purchase.get_or_insert_with(|| Purchase::PLAIN.into()).freight_per_unit = freight_per_unit;
            }
        }
        quote.price = match ladder.first() {
            Some(&(_, column)) => self.paid(group, column, prices)?.into(),
            None => prices.into(),
        };
        self.read_terms(group, ladder.first().map_or(0.0, |lowest| lowest.0), &mut supplier, &mut quote)?;
        supplier.quotes.push(quote);
        Ok(supplier)
    }

    /// `least` is the quantity of the lowest price, which is a minimum if no price holds below it.
    fn read_terms(
        &self,
        group: &Group,
        least: f64,
        supplier: &mut DraftSupplier,
        quote: &mut DraftQuote,
    ) -> Result<(), ReadError> {
        let (schedule, table) = (&self.schedule, self.schedule.table);
        for term in Term::LINE_SERIES.into_iter().chain(Term::ORDER_SERIES) {
            let mut values = match (term, group.find(Field::Term(term))) {
                (Term::Capacity, _) => group
                    .find(CAPACITY)
                    .or(group.find(Field::MaxQuantity))
                    .map(|column| schedule.read_limits(column))
                    .transpose()?,
                (_, column) => column.map_or(Ok(None), |column| schedule.read_term(column, term.neutral()))?,
            };
            if term == Term::MinQuantity && least > 1.0 {
                values = Some(values.unwrap_or(vec![least]).into_iter().map(|value| value.max(least)).collect());
            }
            let terms = if Term::LINE_SERIES.contains(&term) { &mut quote.terms } else { &mut supplier.terms };
            terms.extend(values.map(|values| (term, compact(values))));
        }
        if let Some(column) = group.find(MULTIPLE) {
            let multiple = Agreed::among(table, schedule.records(), column, "a quote has one multiple")?;
            let size = multiple.record().map(|record| schedule.value(record, column)).transpose()?;
            quote.multiple = size.filter(|&size| size > 0.0);
        }
        for column in [Field::BreakFrom, Field::MaxQuantity].into_iter().filter_map(|field| group.find(field)) {
            if column.field() == Field::BreakFrom || group.find(CAPACITY).is_some() {
                return Err(table.heading_error(
                    column,
                    "one table has columns such as \"Acme price 500+\" and one capacity; leave this out with \
                     --ignore-column",
                ));
            }
        }
        if let Some(column) = group.find(Field::DiscountKind) {
            let mut kinds = Agreed::default();
            for record in schedule.records() {
                let kind = super::row::read_kind(table, record, column)?;
                kinds.state(table, record, column, kind, "a supplier has one kind of price break")?;
            }
            let stated = kinds.record().map_or(Ok(""), |record| table.text(record, column))?;
            supplier.discount = discount_kind(stated).unwrap_or_default();
        }
        if let Some(column) = group.find(Field::LeadTime) {
            let (mut agreed, periods) = (Agreed::default(), schedule.record_of.len());
            for record in schedule.records() {
                if agreed.record().is_none_or(|first| table.text(first, column) != table.text(record, column)) {
                    let lead_time = lead_time::read(table, record, column, group.find(Field::LeadTimeUnit), periods)?;
                    agreed.state(
                        table,
                        record,
                        column,
                        lead_time.map_or(BLANK, |lead| lead as f64),
                        "a quote has one lead time",
                    )?;
                }
            }
            supplier.lead_time = agreed.value().ok_or_else(|| table.missing(table.records[0], column))? as usize;
        }
        Ok(())
    }

    /// The prices paid for one unit, after the basis, the discount and the freight.
    fn paid(&mut self, group: &Group, price: &Column, mut listed: Vec<f64>) -> Result<Vec<f64>, ReadError> {
        let (schedule, table) = (&self.schedule, self.schedule.table);
        let columns = group.basis_columns(price);
        if columns.per.or(columns.unit).is_some() || price.has_basis.get() {
            let basis = |record: &Option<usize>| {
                record.map_or(Ok(BLANK), |record| {
                    Ok(self.bases.read(table, record, columns, self.items, Some(0))?.0.size)
                })
            };
            let mut bases = schedule.record_of.iter().map(basis).collect::<Result<Vec<_>, _>>()?;
            carry_forward(&mut bases);
            listed.iter_mut().zip(bases).for_each(|(price, basis)| *price /= basis);
        }
        let read = |field| group.find(field).map_or(Ok(None), |column| schedule.read_term(column, 0.0));
        let (discounts, freights) = (read(Field::DiscountPercent)?, read(Field::FreightPerUnit)?);
        if discounts.is_some() || freights.is_some() {
            table.report(Converted, super::row::NET_PRICE);
            let at = |values: &Option<Vec<f64>>, period: usize| values.as_ref().map_or(BLANK, |values| values[period]);
            listed
                .iter_mut()
                .enumerate()
                .for_each(|(period, price)| *price = net_price(*price, at(&discounts, period), at(&freights, period)));
        }
        Ok(listed)
    }

    /// Completes a supplier's prices or order costs. `partner` is the other of the two: where it is closed, so is this.
    fn fill_costs(&self, column: &Column, values: &mut [f64], partner: Option<&[f64]>) -> Result<(), ReadError> {
        let table = self.schedule.table;
        for (period, record) in self.schedule.blanks(values) {
            let given = table
                .options
                .order_cost
                .filter(|_| column.field() == Field::OrderCost && table.text(record, column) == Ok(""));
            values[period] = match given {
                _ if partner.is_some_and(|partner| partner[period] == UNAVAILABLE) => UNAVAILABLE,
                Some(cost) => super::row::given_order_cost(table, record, column, cost),
                None => table.blank_as_closed(record, column)?,
            };
        }
        if has_blanks(values) {
            table.report(
                Assumed,
                "in added periods, a supplier whose costs never change keeps them, and any other takes no orders",
            );
            fill_blanks(values, constant(values).unwrap_or(UNAVAILABLE));
        }
        Ok(())
    }
}
