//! Chooses between columns that mean the same, and drops those that only look like a term.

use std::collections::{BTreeMap, HashMap, HashSet};

use super::totals::is_calculation;
use super::{Column, Layout, Table};
use crate::diagnostic::DiagnosticKind::Assumed;
use crate::error::{ReadError, quoted};
use crate::names::fold;
use crate::words::field::{CAPACITY, Field, MIN_QUANTITY, Owner};
use crate::words::heading::Heading;

impl Table<'_> {
    pub(super) fn choose_columns(&mut self) -> Result<(), ReadError> {
        self.settle_meanings();
        self.drop_strays();
        self.keep_the_best_of_each_field()?;
        self.place_year();
        self.drop_what_is_not_the_items();
        Ok(())
    }

    /// Drops headings such as `Best price` and `Customer discount`, whose first words are no supplier.
    fn drop_strays(&mut self) {
        let names_with = |field| -> HashSet<String> {
            self.columns
                .iter()
                .filter(|column| column.field() == field)
                .filter_map(Column::supplier)
                .map(fold)
                .collect()
        };
        let (prices, order_costs, tiers) =
            (names_with(Field::Price), names_with(Field::OrderCost), names_with(Field::BreakFrom));
        let is_one_table = self.layout.is_one_table();
        self.columns.retain(|column| {
            let Some(name) = column.supplier().map(fold) else { return true };
            if !is_one_table {
                // `Break qty 2` and `Price 2` are a pair.
                let is_paired = prices.contains(&name) && (tiers.contains(&name) || name == "1" && !tiers.is_empty());
                return name.parse::<u8>().is_ok()
                    && is_paired
                    && matches!(column.field(), Field::Price | Field::BreakFrom);
            }
            let is_calculation = is_calculation(&name);
            let is_basic = matches!(
                column.field(),
                Field::Price | Field::OrderCost | Field::LeadTime | CAPACITY | Field::MaxQuantity
            );
            prices.contains(&name) && order_costs.contains(&name)
                || !is_calculation && (is_basic || prices.contains(&name))
        });
    }

    fn keep_the_best_of_each_field(&mut self) -> Result<(), ReadError> {
        let mut ranked: Vec<usize> = (0..self.columns.len()).collect();
        ranked.sort_by_key(|&index| (self.columns[index].heading.rank, !self.columns[index].is_spread()));
        let mut chosen = BTreeMap::new();
        for index in ranked {
            let column = &self.columns[index];
            let key = |field| (field, column.supplier().map(fold), column.heading.from.map(f64::to_bits));
            let first = &self.columns[*chosen.entry(key(column.field())).or_insert(index)];
            if first.position == column.position {
                continue;
            }
            let is_caption = !column.field().is_numeric()
                && !matches!(
                    column.field(),
                    Field::Period
                        | Field::PeriodLabel
                        | Field::Year
                        | Field::Item
                        | Field::Supplier
                        | Field::ValidFrom
                        | Field::ValidTo
                );
            if first.heading.rank == column.heading.rank && !is_caption && column.heading.rank != Heading::INFERRED {
                let other = self.view.address(self.header.line, first.position);
                let cause = format!(
                    "a duplicate of {} in {other}; choose one with --column {}=HEADING, or leave one out with --ignore-column",
                    quoted(&first.title),
                    column.field().name()
                );
                return Err(self.heading_error(column, cause));
            }
            let alias = match column.field() {
                Field::Item => Field::ItemAlias,
                Field::Supplier => Field::SupplierAlias,
                _ => continue,
            };
            if *chosen.entry(key(alias)).or_insert(index) == index {
                self.columns[index].heading.field = alias;
            }
        }
        let kept: HashSet<usize> = chosen.into_values().collect();
        let columns = std::mem::take(&mut self.columns).into_iter().enumerate();
        self.columns = columns.filter(|(index, _)| kept.contains(index)).map(|(_, column)| column).collect();
        Ok(())
    }

    /// A year completes weeks, months or quarters. Alone, it is the period.
    fn place_year(&mut self) {
        let Some(year) = self.columns.iter().position(|column| column.field() == Field::Year) else { return };
        match self.period_column().map(Column::time_unit) {
            None => self.columns[year].heading.field = Field::Period,
            Some(None) => drop(self.columns.remove(year)),
            Some(Some(_)) => {}
        }
    }

    /// Drops what a table of this layout is unlikely to say of the buyer's own items.
    fn drop_what_is_not_the_items(&mut self) {
        let is_given = |column: &Column| column.heading.rank == Heading::GIVEN;
        match self.layout {
            // Where an item has several suppliers, the stock beside a price may be the supplier's.
            Layout::Quotes if self.is_crossed() || self.lists_each_item_once() => {}
            Layout::Quotes => self.columns.retain(|column| {
                column.field().owner() != Owner::Item
                    || is_given(column)
                    || matches!(column.field(), Field::HoldingCost | Field::HoldingRate)
            }),
            // The day of a count is no period.
            Layout::Items | Layout::Stock if self.column(Field::InitialInventory).is_some() => {
                self.columns.retain(|column| column.field() != Field::Period);
            }
            _ => {}
        }
        if self.layout.holds_demand() && self.options.bucket.is_none() {
            self.columns.retain(|column| column.field() != Field::Status);
        }
        if let Some(column) = self.column(MIN_QUANTITY).filter(|column| column.worded_as() == Field::Quantity) {
            self.report_of(
                Assumed,
                column,
                "took this for the least quantity at the row's price; if it is not, give --ignore-column",
            );
        }
    }

    fn lists_each_item_once(&self) -> bool {
        let (Some(items), Some(suppliers)) = (self.column(Field::Item), self.column(Field::Supplier)) else {
            return false;
        };
        let mut supplier_of = HashMap::new();
        (self.header.line + 1..self.view.lines()).all(|line| {
            let supplier = self.view.text(line, suppliers.position);
            *supplier_of.entry(self.view.text(line, items.position)).or_insert(supplier) == supplier
        })
    }

    /// Tells each column of money which column names its currency: its supplier's own, or the row's.
    pub(super) fn link_currencies(&mut self) {
        let currencies = self.columns.iter().enumerate().filter(|(_, column)| column.field() == Field::Currency);
        let by_supplier: HashMap<_, _> =
            currencies.map(|(index, column)| (column.supplier().map(fold), index)).collect();
        for column in self.columns.iter_mut().filter(|column| column.field().is_money() && !by_supplier.is_empty()) {
            column.currency_column = by_supplier.get(&column.supplier().map(fold)).or(by_supplier.get(&None)).copied();
        }
    }
}
