//! Headings whose meaning shows only in their cells or their neighbours.

use lotsize_core::Term;

use super::candidate::Candidate;
use super::header::Header;
use crate::cells::Kind;
use crate::diagnostic::DiagnosticKind::{Assumed, LeftOut, Recognised};
use crate::mapping::Role;
use crate::words::field::{Field, MIN_QUANTITY};
use crate::words::heading::{Heading, words};
use crate::words::number::Spelling;
use crate::words::status::answer;
use crate::words::terms::discount_kind;
use crate::words::unit::Unit;
use crate::words::vocabulary::{BREAK_PRICES, LEVELS, List, NET};

impl Header<'_> {
    pub(super) fn settle_meanings(&mut self) {
        self.settle_history();
        self.settle_names();
        self.settle_switches();
        self.settle_discounts();
        self.settle_rates();
        self.settle_minimums();
        self.doubt_levels();
        self.settle_net_prices();
        self.pair_numbered_breaks();
        self.pair_sole_break();
    }

    /// The line of the first figure under a column's heading.
    fn first_figure(&self, column: &Candidate) -> Option<usize> {
        (self.line + 1..self.view.lines()).find(|&line| self.view.is_figure(line, column.position))
    }

    /// The columns of a field that name no supplier and no quantity, the preferred one first.
    fn plain_columns(&self, field: Field) -> Vec<usize> {
        let is_plain = |column: &Candidate| column.supplier().is_none() && column.heading.from.is_none();
        let mut found: Vec<usize> = (0..self.columns.len()).collect();
        found.retain(|&index| self.columns[index].field() == field && is_plain(&self.columns[index]));
        found.sort_by_key(|&index| self.columns[index].heading.rank);
        found
    }

    /// `Item name` and `Name` are the item, or beside its code, its description.
    fn settle_names(&mut self) {
        // In SAP's lists, `Item` counts an order's lines in tens, and `Material` is the product.
        let counts_lines = |column: &Candidate| {
            let is_line_number =
                |text: &str| text.parse().is_ok_and(|number: u16| number < 1000 && number.is_multiple_of(10));
            column.title.eq_ignore_ascii_case("item") && self.sample(column.position).all(is_line_number)
        };
        let items: Vec<&Candidate> = self.columns.iter().filter(|column| column.field() == Field::Item).collect();
        if let Some(position) =
            items.iter().find(|column| items.len() > 1 && counts_lines(column)).map(|column| column.position)
        {
            self.columns.retain(|column| column.position != position);
        }
        for field in [Field::ItemName, Field::Name] {
            let is_needed = !self.role.is_one_table() || field == Field::ItemName;
            let is_item =
                is_needed && self.column(Field::Item).is_none() && (field == Field::ItemName || self.is_crossed());
            for column in self.columns.iter_mut().filter(|column| column.field() == field) {
                column.heading.field = if is_item { Field::Item } else { Field::Description };
                column.heading.rank += if is_item { 0 } else { 1000 };
            }
        }
        if self.column(Field::Item).is_none() && !self.role.holds_demand() {
            self.columns.retain(|column| column.field() != Field::Description);
        }
    }

    /// `Blocked` is a status over yes and no, but a quantity beside the stock.
    fn settle_switches(&mut self) {
        let is_amount = |column: &Candidate| {
            let is_figure = |text: &&str| text.contains(char::is_numeric);
            let is_stock = self.has(Field::InitialInventory)
                && ["blocked", "onhold", "gesperrt"].contains(&&*words(&column.title).concat());
            let mut figures = self.texts(column.position).into_iter().filter(is_figure);
            figures.any(|text| is_stock || answer(text).is_none())
        };
        let is_switch =
            |column: &&Candidate| column.field() == Field::Status && !column.heading.implied_unit.is_empty();
        let amounts: Vec<usize> = self
            .columns
            .iter()
            .filter(is_switch)
            .filter(|column| is_amount(column))
            .map(|column| column.position)
            .collect();
        self.columns.retain(|column| !amounts.contains(&column.position));
    }

    /// `Discount` holds percentages, or the kind of the breaks as in JSON.
    fn settle_discounts(&mut self) {
        for index in 0..self.columns.len() {
            if self.columns[index].field() == Field::Discount {
                let is_kind = self.sample(self.columns[index].position).any(|text| discount_kind(text).is_some());
                self.columns[index].heading.field = if is_kind { Field::DiscountKind } else { Field::DiscountPercent };
            }
        }
    }

    /// A holding cost shown as 24% is a year's rate, and must not pass for 0.24 a unit.
    fn settle_rates(&mut self) {
        for index in self.plain_columns(Field::HoldingCost) {
            let column = &self.columns[index];
            let is_percentage = |line| {
                self.view.kind(line, column.position) == Kind::Percentage
                    || self.view.text(line, column.position).contains('%')
            };
            if self.first_figure(column).is_some_and(is_percentage) {
                if column.unit.time.is_none() {
                    let fix = "for another, say so in the heading, as in \"per month\"";
                    self.report_of(Assumed, column, &format!("took these percentages for a year's rate; {fix}"));
                }
                self.columns[index].heading.field = Field::HoldingRate;
            }
        }
    }

    /// A `Minimum order` of €250 is the value of an order, and no quantity.
    fn settle_minimums(&mut self) {
        let vague = Heading::parse("minimum order").map(|heading| heading.rank);
        for index in 0..self.columns.len() {
            let column = &self.columns[index];
            let is_money = |line| {
                Spelling::of(self.view.text(line, column.position)).currency.is_some()
                    || Unit::parse(self.view.affix(line, column.position)).currency.is_some()
            };
            if column.field() != MIN_QUANTITY || Some(column.heading.rank) != vague {
                continue;
            }
            if self.first_figure(column).is_some_and(is_money) {
                self.report_of(Recognised, column, "took this for the least value of an order, since it is money");
                self.columns[index].heading.field = Field::Term(Term::MinOrderValue);
            } else if self.role == Role::Suppliers {
                let fix = "if it is money, give --column min_order_value=HEADING";
                self.report_of(Assumed, column, &format!("took this for the least quantity of each item; {fix}"));
            }
        }
    }

    /// Away from a price, `Min quantity` and `Max quantity` may be levels of stock, as in Odoo's reordering rules.
    fn doubt_levels(&self) {
        let is_of_items = matches!(self.role, Role::Items | Role::Stock | Role::Demand);
        for column in
            self.columns.iter().filter(|column| is_of_items && LEVELS.has(&column.title) && !column.is_explicit())
        {
            let fix = "if it is one of stock, give --column safety_stock=HEADING or --ignore-column";
            self.report_of(Assumed, column, &format!("took this for a limit of an order's line; {fix}"));
        }
    }

    /// A net price beside a list price has had its discount. By itself, it may only be net of tax.
    fn settle_net_prices(&mut self) {
        let (prices, discounts) = (self.plain_columns(Field::Price), self.plain_columns(Field::DiscountPercent));
        let (Some(&price), Some(&discount)) = (prices.first(), discounts.first()) else { return };
        if !says(&self.columns[price], &NET) || self.columns[discount].heading.rank == Heading::GIVEN {
            return;
        }
        if prices.len() > 1 {
            let fix = "if it does not, give --column discount_percent=HEADING";
            self.report_of(
                LeftOut,
                &self.columns[discount],
                &format!("left this out, since the net price allows for it already; {fix}"),
            );
            self.passed_over.push(self.columns.remove(discount).position);
        } else {
            let fix = "if that allows for it already, give --ignore-column";
            self.report_of(Assumed, &self.columns[discount], &format!("took this off the net price; {fix}"));
        }
    }

    /// `Qty 100` heads the price from that quantity, but `Qty 2` beside `Price 2` heads the quantity of that price.
    fn pair_numbered_breaks(&mut self) {
        let prices = self.columns.iter().filter(|column| column.field() == Field::Price);
        let numbers: Vec<String> = prices.filter_map(|column| column.heading.supplier.clone()).collect();
        for column in
            self.columns.iter_mut().filter(|column| column.heading.from.is_some() && column.supplier().is_none())
        {
            if let [word, number] = &words(&column.title)[..]
                && numbers.contains(number)
                && Heading::parse(word).is_some_and(|heading| heading.field == Field::Quantity)
            {
                column.heading = Heading {
                    field: Field::BreakFrom,
                    supplier: Some(number.clone()),
                    from: None,
                    ..column.heading.clone()
                };
            }
        }
    }

    /// `Break qty` and `Break price` beside a price are a pair, as `Qty 2` and `Price 2` are.
    fn pair_sole_break(&mut self) {
        let prices = self.plain_columns(Field::Price);
        let second = prices.iter().find(|&&index| prices.len() > 1 && says(&self.columns[index], &BREAK_PRICES));
        if let (Some(&price), &[from], Role::Quotes) = (second, &self.plain_columns(Field::BreakFrom)[..], self.role) {
            [price, from].into_iter().for_each(|index| self.columns[index].heading.supplier = Some("2".into()));
        }
    }
}

fn says(column: &Candidate, list: &List) -> bool {
    words(&column.title).iter().any(|word| list.has(word))
}
