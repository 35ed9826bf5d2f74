//! Chooses between columns that mean the same, and drops those that only look like a term.

use std::collections::{BTreeMap, HashMap, HashSet};

use super::candidate::Candidate;
use super::header::Header;
use super::matrix::is_calculation;
use crate::diagnostic::DiagnosticKind::Assumed;
use crate::error::{ReadError, quoted};
use crate::mapping::Role;
use crate::names::fold;
use crate::words::calendar::TimeUnit;
use crate::words::field::{CAPACITY, Field, MIN_QUANTITY, Owner};
use crate::words::heading::{Heading, words};

impl Header<'_> {
    pub(super) fn choose_columns(&mut self) -> Result<(), ReadError> {
        let is_unwanted =
            |column: &Candidate| column.field() == Field::SellingPrice && !self.reads_selling_price(&column.heading);
        if self.columns.iter().any(is_unwanted) {
            self.pass_over(Field::SellingPrice);
        }
        self.settle_meanings();
        self.drop_strays();
        self.keep_the_best_of_each_field()?;
        self.place_year();
        self.drop_what_is_not_the_items();
        self.settle_deliveries();
        self.find_measures();
        Ok(())
    }

    /// Drops headings such as `Best price` and `Customer discount`, whose first words are no supplier.
    fn drop_strays(&mut self) {
        let names_with = |field| -> HashSet<String> {
            self.columns
                .iter()
                .filter(|column| column.field() == field)
                .filter_map(Candidate::supplier)
                .map(fold)
                .collect()
        };
        let (prices, order_costs, tiers) =
            (names_with(Field::Price), names_with(Field::OrderCost), names_with(Field::BreakFrom));
        let (is_one_table, is_matrix, role) = (self.role.is_one_table(), self.is_matrix(), self.role);
        self.columns.retain(|column| {
            let Some(name) = column.supplier().map(fold).filter(|_| !is_matrix) else { return true };
            if !is_one_table {
                // `Break qty 2` and `Price 2` are a pair.
                let is_paired = prices.contains(&name) && (tiers.contains(&name) || name == "1" && !tiers.is_empty());
                let is_break =
                    is_paired && role == Role::Quotes && matches!(column.field(), Field::Price | Field::BreakFrom);
                return name.parse::<u8>().is_ok() && (is_break || column.field() == Field::DiscountPercent);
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
        let listed_as = |column: &Candidate| self.known_column(&column.title).map(|(place, _)| place);
        ranked.sort_by_key(|&index| {
            (self.columns[index].heading.rank, !self.columns[index].is_spread, listed_as(&self.columns[index]))
        });
        let mut chosen = BTreeMap::new();
        for index in ranked {
            let column = &self.columns[index];
            let own = column.field().may_repeat().then_some(index);
            let key = |field| (field, column.supplier().map(fold), column.heading.from.map(f64::to_bits), own);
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
            let is_settled =
                self.known_column(&column.title).is_some() || self.role == Role::Plan && column.field() == Field::Price;
            if first.heading.rank == column.heading.rank
                && !is_caption
                && !is_settled
                && column.heading.rank != Heading::INFERRED
            {
                let other = self.view.address(self.line, first.position);
                let cause = format!(
                    "a duplicate of {} in {other}; choose one with --column {}=HEADING, or leave one out with \
                     --ignore-column",
                    quoted(&first.title),
                    column.field().name()
                );
                return Err(ReadError::new(self.place(column), cause));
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
        match self.period_column().map(|periods| words(&periods.title).iter().find_map(|word| TimeUnit::named(word))) {
            None => self.columns[year].heading.field = Field::Period,
            Some(None) => drop(self.columns.remove(year)),
            Some(Some(_)) => {}
        }
    }

    /// Drops what a table of this layout is unlikely to say of the buyer's own items.
    fn drop_what_is_not_the_items(&mut self) {
        let is_given = |column: &Candidate| column.heading.rank == Heading::GIVEN;
        match self.role {
            // Where an item has several suppliers, the stock beside a price may be the supplier's.
            Role::Quotes if self.is_crossed() || self.lists_each_item_once() => {}
            Role::Quotes => self.columns.retain(|column| {
                column.field().owner() != Owner::Item
                    || is_given(column)
                    || matches!(
                        column.field(),
                        Field::HoldingCost | Field::HoldingRate | Field::SellingPrice | Field::LostSaleCost
                    )
            }),
            // The day of a count is no period.
            Role::Items | Role::Stock if self.column(Field::InitialInventory).is_some() => {
                self.columns.retain(|column| column.field() != Field::Period);
            }
            _ => {}
        }
        if self.column(Field::NetDemand).is_some()
            && self.column(Field::Demand).is_some_and(|gross| gross.worded_as() == Field::Quantity)
        {
            self.columns.retain(|column| column.field() != Field::Demand);
        }
        let is_undue = |dates: &&Candidate| {
            self.role == Role::Orders
                && !self.has(Field::DueDate)
                && !dates.is_spread
                && !dates.is_explicit()
                && !words(&dates.title).iter().any(|word| TimeUnit::named(word).is_some())
        };
        if let Some(dates) = self.period_column().filter(is_undue) {
            self.report_of(
                Assumed,
                dates,
                "took this for the day on which an order arrives; if it is not, give --column due_date=HEADING",
            );
        }
        if self.role.is_one_table() && self.page.options.bucket.is_none() {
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
        (self.line + 1..self.view.lines()).all(|line| {
            let supplier = self.view.text(line, suppliers.position);
            *supplier_of.entry(self.view.text(line, items.position)).or_insert(supplier) == supplier
        })
    }
}
