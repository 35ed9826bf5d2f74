//! What the rows of one supplier and item come to, in periods where the same ones hold.

use std::collections::BTreeMap;
use std::ops::Range;

use lotsize_core::UNAVAILABLE;

use super::basis::net_price;
use super::row::QuoteRow;
use crate::diagnostic::DiagnosticKind::{Assumed, OutOfScale};
use crate::error::ReadError;
use crate::limits::MAX_ROWS_IN_FORCE;
use crate::meaning::items::schedule::note_no_limit;
use crate::series::BLANK;
use crate::words::field::{CAPACITY, Field, MIN_QUANTITY, Owner};

/// Calls `visit` for each run of periods in which the same rows hold, if any do, with those by rising precedence.
pub(super) fn for_each_run<'a, 'r>(
    mut rows: Vec<&'a QuoteRow<'r>>,
    mut visit: impl FnMut(Range<usize>, &[&'a QuoteRow<'r>]) -> Result<(), ReadError>,
) -> Result<(), ReadError> {
    let mut bounds: Vec<usize> =
        rows.iter().flat_map(|row| [row.validity.periods.start, row.validity.periods.end]).collect();
    bounds.sort_unstable();
    bounds.dedup();
    rows.sort_by_key(|row| row.validity.periods.start);
    let (mut waiting, mut in_force) = (rows.into_iter().peekable(), Vec::<&QuoteRow>::new());
    for run in bounds.windows(2).map(|pair| pair[0]..pair[1]) {
        in_force.retain(|row| row.validity.periods.end > run.start);
        in_force.extend(std::iter::from_fn(|| waiting.next_if(|row| row.validity.periods.start == run.start)));
        if let Some(row) = in_force.get(MAX_ROWS_IN_FORCE) {
            let cause = format!("more than the limit of {MAX_ROWS_IN_FORCE} rows hold at once for one quote");
            return Err(row.table.cell_error(row.record, row.column(Field::Price), cause));
        }
        in_force.sort_by_key(|row| row.precedence());
        if !in_force.is_empty() {
            visit(run, &in_force)?;
        }
    }
    Ok(())
}

#[derive(Default)]
pub(super) struct Ladder<'a, 'r> {
    /// The prices paid, by rising quantity. The first quantity is a minimum.
    pub steps: Vec<(f64, f64)>,
    /// The terms of a line, each with the row that states it.
    pub terms: BTreeMap<Field, (f64, &'a QuoteRow<'r>)>,
}

impl<'a, 'r> Ladder<'a, 'r> {
    /// Of rows by rising precedence.
    pub fn of(rows: &[&'a QuoteRow<'r>]) -> Result<Self, ReadError> {
        let mut ladder = Self::default();
        let mut previous: Option<&QuoteRow> = None;
        for peers in rows.chunk_by(|first, second| first.precedence() == second.precedence()) {
            if !peers[0].prices.is_empty() {
                ladder.add_prices(peers, previous);
                previous = Some(peers[0]);
            }
            ladder.add_terms(peers, rows)?;
        }
        ladder.steps.retain(|&(_, price)| price != UNAVAILABLE);
        if let Some(row) = previous.filter(|_| !ladder.steps.is_empty()) {
            ladder.note_doubts(row);
        }
        Ok(ladder)
    }

    /// The value of a term, or `None` if no row states it.
    pub fn term(&self, field: Field) -> Option<f64> {
        let stated = self.terms.get(&field).map(|&(value, _)| value);
        let lowest_step = self.steps.first().map(|&(from, _)| from).filter(|_| field == MIN_QUANTITY);
        stated.into_iter().chain(lowest_step).reduce(f64::max)
    }

    /// `previous` is one of the rows that gave the prices so far.
    fn add_prices(&mut self, peers: &[&QuoteRow], previous: Option<&QuoteRow>) {
        let own_or_usual = |row: &QuoteRow, field| row.figure(field).or(self.term(field)).unwrap_or(BLANK);
        let paid = |row: &QuoteRow, price| {
            net_price(price, own_or_usual(row, Field::DiscountPercent), own_or_usual(row, Field::FreightPerUnit))
        };
        let mut steps: Vec<(f64, f64)> = peers
            .iter()
            .flat_map(|row| row.prices.iter().map(move |&(from, price)| (from, paid(row, price))))
            .collect();
        steps.sort_by(|first, second| first.0.total_cmp(&second.0));
        let (row, (lowest, price)) = (peers[0], steps[0]);
        let is_redated = previous.is_some_and(|previous| previous.specificity() == row.specificity());
        let mut older = std::mem::take(&mut self.steps);
        if peers.iter().all(|row| row.is_closed()) && (!is_redated || !row.states_quantity) {
            older.clear();
        } else if let ([_], [(from, _), ..], false) = (&steps[..], &older[..], row.states_quantity) {
            // A new price that states no quantity leaves the minimum and the breaks as they were.
            steps[0].0 = *from;
        } else if !is_redated || steps.len() > 1 && older.first().is_some_and(|old| lowest <= old.0) {
            older.clear();
        } else {
            // A price from a higher quantity is a break if it is lower. Otherwise the minimum has gone up.
            older.retain(|&(from, before)| from >= lowest || price < before);
        }
        older.retain(|old| steps.iter().all(|new| new.0 != old.0));
        if !older.is_empty() {
            row.report(
                Assumed,
                Field::Price,
                "kept an earlier row's price for other quantities beside this one; if it has ended, give it a valid_to",
            );
        }
        steps.extend(older);
        steps.sort_by(|first, second| first.0.total_cmp(&second.0));
        self.steps = steps;
    }

    fn add_terms(&mut self, peers: &[&'a QuoteRow<'r>], all: &[&QuoteRow]) -> Result<(), ReadError> {
        let mut stated = BTreeMap::<Field, (f64, &QuoteRow)>::new();
        for &row in peers {
            for &(field, value) in row.figures().iter().filter(|(field, _)| field.owner() == Owner::Line) {
                let is_of_one_price =
                    matches!(field, Field::DiscountPercent | Field::FreightPerUnit | Field::BreakFrom);
                if is_of_one_price && !row.prices.is_empty()
                    || field == Field::MaxQuantity && ends_a_band(row, value, all)
                {
                    continue;
                }
                let is_most = matches!(field, Field::MaxQuantity | CAPACITY);
                let (known, first) = stated.entry(if is_most { CAPACITY } else { field }).or_insert((value, row));
                match field {
                    _ if *known == value => {}
                    _ if is_most && (field == Field::MaxQuantity || first.figure(Field::MaxQuantity).is_some()) => {
                        *known = known.min(value)
                    }
                    Field::LeadTime => {
                        row.report(Assumed, field, LONGEST_LEAD_TIME);
                        *known = known.max(value);
                    }
                    _ => {
                        return Err(row.differs(first, field, "a supplier has one for an item, whatever the quantity"));
                    }
                }
            }
        }
        self.terms.extend(stated);
        Ok(())
    }

    fn note_doubts(&self, row: &QuoteRow) {
        if self.steps.windows(2).any(|pair| pair[1].1 > pair[0].1) {
            row.report(
                OutOfScale,
                Field::Price,
                "a larger quantity has a higher price here, but a line pays the lowest price that it reaches",
            );
        }
        let limit =
            row.table.column(CAPACITY).or(row.table.column(Field::MaxQuantity).filter(|_| self.steps.len() == 1));
        match (self.terms.get(&CAPACITY), limit) {
            (None, Some(column)) => note_no_limit(row.table, row.record, column),
            (Some(&(0.0, row)), _) if row.figure(Field::MaxQuantity).is_some() => {
                row.report(
                    Assumed,
                    Field::MaxQuantity,
                    "took 0 to mean that nothing can be ordered, here and below; for no limit, leave the cell empty",
                );
            }
            _ => {}
        }
    }
}

pub(super) const LONGEST_LEAD_TIME: &str =
    "the rows of this quote differ in lead time, so the longest was taken, here and below";

/// Whether a row's greatest quantity is only where the next price takes over.
fn ends_a_band(row: &QuoteRow, most: f64, all: &[&QuoteRow]) -> bool {
    let Some(&(own, _)) = row.prices.last() else { return false };
    let starts = all.iter().filter(|other| other.specificity() == row.specificity()).map(|other| other.prices[0].0);
    let Some(next) = starts.filter(|&from| from > own).reduce(f64::min).filter(|&next| most <= next) else {
        return false;
    };
    if most + 1.0 < next && all.iter().any(|other| other.figure(Field::MaxQuantity) != Some(most)) {
        row.report(
            Assumed,
            Field::MaxQuantity,
            "no price is given between this quantity and the next band, so this band's was taken",
        );
    }
    true
}
