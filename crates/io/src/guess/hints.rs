//! Headings that count only where their cells, their neighbours or an option bear them out.

use super::candidate::Candidate;
use super::header::Header;
use crate::limits::MAX_HORIZON;
use crate::mapping::Role;
use crate::words::field::Field::{self, DemandSd, Distribution, End, Horizon, Season, ServiceLevel};
use crate::words::heading::Heading;
use crate::words::terms::keyword;

impl Header<'_> {
    /// A heading such as `Season` or `SD`, over a cell that fits it.
    pub(super) fn hinted_heading(&self, line: usize, position: usize, role: Role) -> Option<Heading> {
        let title = self.view.text(line, position);
        let field = Field::suggested_by(title).filter(|_| !self.is_ignored(title))?;
        let lines = (line + 1..self.view.lines()).take(if role == Role::Settings { 1 } else { usize::MAX });
        let mut cells = lines.map(|line| self.view.text(line, position)).filter(|text| !text.is_empty());
        let first = cells.clone().next().unwrap_or_default();
        let fits = match field {
            End => keyword::<lotsize_core::End>(first).is_some(),
            Distribution => {
                !first.is_empty() && cells.all(|text| keyword::<lotsize_core::Distribution>(text).is_some())
            }
            Horizon | Season => {
                cells.all(|text| text == first)
                    && first.parse().is_ok_and(|periods: usize| (1..=MAX_HORIZON).contains(&periods))
            }
            ServiceLevel => role == Role::Settings,
            DemandSd => role.holds_demand() && self.keys.is_empty(),
            _ => true,
        };
        fits.then(|| Heading::inferred(field))
    }

    pub(super) fn reads_selling_price(&self, heading: &Heading) -> bool {
        self.page.options.unmet.is_some() || heading.rank == Heading::GIVEN
    }

    /// A column of past demand makes its table a history, unless the demand stands beside it in other rows.
    /// In the same rows, it is last year's figure or the like.
    pub(super) fn settle_history(&mut self) {
        let Some(history) = self.column(Field::History).map(|column| column.position) else { return };
        let is_demand = |column: &Candidate| matches!(column.field(), Field::Demand | Field::NetDemand);
        let demand = self.columns.iter().find(|column| is_demand(column)).map(|column| column.position);
        let has_both = |line| [Some(history), demand].iter().flatten().all(|&at| !self.view.text(line, at).is_empty());
        if !self.is_crossed() && (demand.is_none() || self.page.is_history) {
            self.page.is_history = true;
            self.columns.retain(|column| !is_demand(column));
            let past = self.columns.iter_mut().filter(|column| column.field() == Field::History);
            past.for_each(|column| column.heading.field = Field::Demand);
        } else if self.is_crossed() || (self.line + 1..self.view.lines()).any(has_both) {
            self.columns.retain(|column| column.field() != Field::History);
        }
    }
}
