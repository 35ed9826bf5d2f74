//! What the cells say of the rows: which count, which continue the one above, and which hold another measure.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use super::candidate::Candidate;
use super::header::Header;
use crate::diagnostic::DiagnosticKind::{Assumed, Status};
use crate::error::quoted;
use crate::mapping::{ColumnMapping, Role, TableMapping, Verdict};
use crate::names::fold;
use crate::words::field::{CAPACITY, Field, RECEIPTS};
use crate::words::heading::{Heading, mentions_total};
use crate::words::number::lenient_value;
use crate::words::status::{answer, is_unusable_site};
use crate::words::terms::discount_kind;
use crate::words::unit::Unit;
use crate::words::vocabulary::{CANCELLED, CHILDREN, FINISHED, OPEN, ORDER_KEYS, UNPLACED, UNUSABLE, USABLE};

/// A column with more different texts than this holds no statuses that anyone could list.
const MOST_STATUSES: usize = 200;

impl<'a> Header<'a> {
    pub fn map_rows(&self, mapping: &mut TableMapping) {
        let positions: Vec<usize> = mapping.positions(self.view, self.line).into_iter().flatten().collect();
        let mut columns: BTreeMap<usize, &mut ColumnMapping> =
            positions.into_iter().zip(&mut mapping.columns).collect();
        let first_line = self.first_line_positions();
        for (position, column) in &mut columns {
            column.first_line = first_line.contains(position);
        }
        let has_stock = matches!(self.role, Role::Items | Role::Stock) && self.has(Field::InitialInventory);
        let mut is_of_lots = false;
        for candidate in self.columns.iter().filter(|column| !column.is_spread) {
            let Some(column) = columns.get_mut(&candidate.position) else { continue };
            match column.field {
                Field::Status => self.list_statuses(candidate, column),
                Field::Site | Field::Lot if has_stock => {
                    let is_new = |site: &&str| is_unusable_site(site) && column.verdict(site).is_none();
                    let sites = self.texts(candidate.position).into_iter().filter(is_new).take(MOST_STATUSES);
                    let sites: Vec<String> = sites.map(Into::into).collect();
                    column.skip.extend(sites);
                }
                Field::Measure => column.lines = self.measures(candidate.position),
                Field::Item if self.is_matrix() => column.lines = self.measures(candidate.position),
                Field::Item if self.has(Field::Measure) => column.fill_down = true,
                _ => {}
            }
            is_of_lots |= column.field != Field::Status && !column.skip.is_empty();
        }
        // A status is the item's own, unless the table lists its stock place by place.
        if has_stock && (self.has(Field::Status) || is_of_lots) && self.page.known.is_none() {
            let lists_lots =
                self.has(Field::Site) || self.column(Field::Item).is_some_and(|items| self.repeats(items.position));
            mapping.role = Some(if lists_lots { Role::Stock } else { self.role });
        }
    }

    /// The different texts below a heading.
    pub fn texts(&self, position: usize) -> BTreeSet<&'a str> {
        (self.line + 1..self.view.lines()).map(|line| self.view.text(line, position)).collect()
    }

    fn repeats(&self, position: usize) -> bool {
        let mut seen = HashSet::new();
        (self.line + 1..self.view.lines())
            .map(|line| self.view.text(line, position))
            .any(|text| !text.is_empty() && !seen.insert(text))
    }

    fn list_statuses(&self, candidate: &Candidate, column: &mut ColumnMapping) {
        let texts = self.texts(candidate.position);
        let is_of_orders = self.role == Role::Orders || self.role.holds_demand();
        let is_history = self.is_history();
        column.skip.retain(|status| !(self.page.is_history && FINISHED.has(status)));
        // Under `Active` a yes counts, and under `Disabled` a no.
        let counting = answer(candidate.heading.implied_unit);
        let verdict = |text: &str| match (counting, answer(text)) {
            (Some(counting), Some(given)) if given == counting => Verdict::Use,
            (Some(_), Some(_)) => Verdict::Skip,
            _ if text.is_empty() && (counting == Some(false) || texts.len() == 1) => Verdict::Use,
            _ if is_history && FINISHED.has(text) || USABLE.has(text) || is_of_orders && OPEN.has(text) => Verdict::Use,
            _ if CANCELLED.has(text) || UNUSABLE.has(text) => Verdict::Skip,
            _ if is_of_orders && (FINISHED.has(text) || UNPLACED.has(text)) => Verdict::Skip,
            _ => Verdict::Unknown,
        };
        if let Some(text) = texts.iter().find(|text| is_history && !self.page.is_history && FINISHED.has(text)) {
            let message =
                format!("no line is open, so those with {} here were counted as a history of demand", quoted(text));
            self.report_of(Status, candidate, &message);
        }
        for &text in &texts {
            let verdict = verdict(text);
            let is_surplus = verdict == Verdict::Unknown && column.unknown.len() >= MOST_STATUSES;
            match verdict {
                _ if is_surplus || column.verdict(text).is_some() => {}
                Verdict::Use => column.used.push(text.into()),
                Verdict::Skip => column.skip.push(text.into()),
                Verdict::Unknown => column.unknown.push(text.into()),
            }
        }
        if column.unknown.len() >= MOST_STATUSES {
            column.unknown = vec!["*".into()];
        }
    }

    /// Whether the demand is given as history, or is lines that are all finished, or else cancelled.
    fn is_history(&self) -> bool {
        let is_over = |text: &&str| text.is_empty() || FINISHED.has(text) || CANCELLED.has(text) || UNPLACED.has(text);
        let mut statuses = self
            .columns
            .iter()
            .filter(|column| column.field() == Field::Status && column.heading.rank != Heading::GIVEN);
        let are_over = |column: &Candidate| {
            let texts = self.texts(column.position);
            texts.iter().all(is_over) && texts.iter().any(|text| FINISHED.has(text))
        };
        self.role.holds_demand() && (self.page.is_history || statuses.any(are_over))
    }

    /// What has been delivered comes off a quantity as it was ordered, and off no other.
    pub fn settle_deliveries(&mut self) {
        let field = if self.role == Role::Orders { RECEIPTS } else { Field::Demand };
        let is_as_ordered = |column: &Candidate| {
            column.worded_as() == Field::Quantity || column.title.to_lowercase().contains("ordered")
        };
        let is_remainder =
            |column: &Candidate| Heading::parse("open qty").is_some_and(|open| open.rank == column.heading.rank);
        // Beside a sales line's quantity, what is open is still to be delivered, and is nothing on its way.
        if self.role.holds_demand()
            && self.column(Field::Demand).is_some_and(is_as_ordered)
            && self.column(RECEIPTS).is_some_and(is_remainder)
        {
            let has_rest = self
                .column(RECEIPTS)
                .filter(|_| !self.page.is_history)
                .is_some_and(|rest| self.texts(rest.position).iter().any(|text| lenient_value(text) > Some(0.0)));
            self.pass_over(if has_rest { Field::Demand } else { RECEIPTS });
            self.columns
                .iter_mut()
                .filter(|column| column.field() == RECEIPTS)
                .for_each(|column| column.heading.field = field);
        }
        let (Some(ordered), Some(received)) = (self.column(field), self.column(Field::Received)) else { return };
        let is_given = [ordered, received].iter().any(|column| column.heading.rank == Heading::GIVEN);
        let is_gross = is_as_ordered(ordered)
            || is_given && Heading::parse(&ordered.title).is_none_or(|own| own.field != RECEIPTS);
        let value = |line, column: &Candidate| lenient_value(self.view.text(line, column.position)).unwrap_or(0.0);
        let is_open = (self.line + 1..self.view.lines()).any(|line| value(line, received) < value(line, ordered));
        if self.role == Role::Orders || is_remainder(ordered) {
            if !is_gross {
                self.pass_over(Field::Received);
            }
        } else if self.page.is_history {
            self.pass_over(Field::Received);
        } else if !is_gross {
            self.columns.retain(|column| column.field() != Field::Received);
        } else if !is_open || self.is_history() {
            self.report_of(
                Assumed,
                received,
                "all has been delivered, so the lines were counted as a history of demand",
            );
            self.pass_over(Field::Received);
        } else {
            self.report_of(
                Assumed,
                received,
                "took this off the demand; if the lines are a history, give --ignore-column",
            );
        }
    }

    /// The columns of an order itself, where its further lines leave them empty.
    fn first_line_positions(&self) -> Vec<usize> {
        let (view, positions) = (self.view, 0..self.view.positions(self.line));
        let title = |position| view.text(self.line, position);
        // Odoo heads the columns of the lines `Order Lines/Product`, and ERPNext `Item Code (Items)`.
        let child = |position| {
            let in_path = title(position).split_once('/').map(|(path, _)| path);
            in_path.or_else(|| Some(title(position).strip_suffix(')')?.rsplit_once('(')?.1))
        };
        let of_lines: Vec<usize> =
            positions.clone().filter(|&at| child(at).is_some_and(|child| CHILDREN.has(child))).collect();
        if self.is_crossed() || self.role.is_one_table() || self.role == Role::Plan {
            return Vec::new();
        } else if of_lines.len() > usize::from(self.page.known.is_none()) {
            let own: Vec<usize> =
                positions.filter(|&position| child(position).is_none() && !title(position).is_empty()).collect();
            let keys = [Field::OrderNumber, Field::Item, Field::Supplier, Field::Status, Field::Period];
            let keys =
                keys.into_iter().filter_map(|field| Some(self.column(field)?.position)).filter(|key| own.contains(key));
            let key = keys.chain(own.iter().copied()).find(|&key| !view.text(self.line + 1, key).is_empty());
            // A column that someone added may be filled in on every line.
            let continues = |&line: &usize| {
                key.is_some_and(|key| view.text(line, key).is_empty())
                    && of_lines.iter().any(|&at| !view.text(line, at).is_empty())
            };
            let further: Vec<usize> = (self.line + 1..view.lines()).filter(continues).collect();
            let is_left_empty = |&at: &usize| {
                self.columns.iter().any(|column| column.position == at)
                    || further.iter().all(|&line| view.text(line, at).is_empty())
            };
            return own.into_iter().filter(is_left_empty).collect();
        }
        let numbers = self.column(Field::OrderNumber).map(|column| column.position);
        let numbers = numbers.or_else(|| positions.clone().find(|&position| ORDER_KEYS.has(title(position))));
        let (Some(numbers), Some(items), Role::Orders | Role::Demand) = (numbers, self.column(Field::Item), self.role)
        else {
            return Vec::new();
        };
        let continues = |&line: &usize| {
            view.text(line, numbers).is_empty()
                && !view.text(line, items.position).is_empty()
                && !mentions_total(view.text(line, items.position))
                && positions.clone().any(|at| at != items.position && view.is_figure(line, at))
        };
        let further: Vec<usize> = (self.line + 1..view.lines()).filter(continues).collect();
        let is_left_empty = |column: &&Candidate| {
            (column.field() == Field::Status || column.field().is_date() || column.field() == Field::Site)
                && further.iter().all(|&line| view.text(line, column.position).is_empty())
                && self.texts(column.position).len() > 1
        };
        let own: Vec<&Candidate> = self.columns.iter().filter(|_| !further.is_empty()).filter(is_left_empty).collect();
        let Some(first) = own.first() else { return Vec::new() };
        self.report_of(
            Assumed,
            first,
            "took a line with no order number, and nothing here, to continue the order above",
        );
        own.iter().map(|column| column.position).chain([numbers]).collect()
    }

    /// In a pivot, a column before the periods may say what each line holds.
    pub fn find_measures(&mut self) {
        let is_free = |position| {
            self.columns.iter().all(|column| column.position != position || column.field() == Field::Description)
        };
        let names_demand = |&position: &usize| {
            let mut labels = self.sample(position).filter_map(|label| self.measure(label));
            labels.any(|column| matches!(column.field(), Field::Demand | Field::NetDemand))
        };
        let is_sought = self.role.holds_demand() && self.has(Field::Item) && !self.has(Field::Measure);
        let before = 0..self.keys.first().filter(|_| is_sought).map_or(0, |key| key.0);
        if let Some(position) = before.filter(|&position| is_free(position)).find(names_demand) {
            self.columns.retain(|column| column.position != position);
            self.columns.push(Candidate::new(
                position,
                self.view.text(self.line, position),
                Heading::inferred(Field::Measure),
            ));
        }
    }

    fn measure(&self, label: &str) -> Option<Candidate> {
        let mut heading = self.heading_of(label, self.role).filter(|heading| heading.supplier.is_none())?;
        if heading.field == Field::Quantity {
            (heading.field, heading.rank) = (Field::Demand, heading.rank + 1000);
        }
        Some(Candidate::new(0, label, heading).with_unit_in_mind()).filter(|line| self.role.reads_line(line.field()))
    }

    /// What each label's line holds. Of several for one field, such as two forecasts, the best is read.
    fn measures(&self, position: usize) -> BTreeMap<String, String> {
        let known = self.known_column(self.view.text(self.line, position)).map(|(_, known)| known.lines.clone());
        let mut lines = known.unwrap_or_default();
        let labels = self.texts(position);
        let found: Vec<Candidate> = labels.iter().filter_map(|label| self.measure(label)).collect();
        let is_listed = |label: &str| labels.iter().any(|shown| fold(shown) == fold(label));
        for line in &found {
            let is_given = line.heading.rank == Heading::GIVEN;
            let field = match line.field() {
                Field::Discount if self.names_kinds(position, &line.title) => Field::DiscountKind,
                Field::Discount => Field::DiscountPercent,
                Field::MaxQuantity => CAPACITY,
                field => field,
            };
            if is_given {
                lines.retain(|label, meaning| {
                    fold(label) != fold(&line.title)
                        && (meaning != field.name() || found.iter().any(|other| other.title == *label))
                });
            }
            let is_beaten =
                found.iter().any(|other| other.field() == line.field() && other.heading.rank < line.heading.rank);
            let is_known = lines.iter().any(|(label, meaning)| {
                fold(label) == fold(&line.title)
                    || self.page.known.is_some() && meaning == field.name() && is_listed(label)
            });
            if is_given || !is_known && (!is_beaten || self.is_matrix()) {
                let (unit, strange) = Unit::known_and_strange(&line.heading.unit);
                if !strange.is_empty() {
                    self.report(
                        Assumed,
                        format!("took the lines for {} to hold {}", quoted(&line.title), field.name()),
                    );
                }
                let unit = if field.is_numeric() { unit } else { String::new() };
                lines.insert(line.title.clone(), format!("{} {unit}", field.name()).trim().into());
            }
        }
        lines
    }

    fn names_kinds(&self, position: usize, label: &str) -> bool {
        let mut lines = (self.line + 1..self.view.lines()).filter(|&line| self.view.text(line, position) == label);
        lines.any(|line| self.keys.iter().any(|key| discount_kind(self.view.text(line, key.0)).is_some()))
    }
}
