use lotsize_core::Term;

use crate::words::field::{Field, MIN_QUANTITY};
use crate::words::heading::Heading;
use crate::words::unit::Unit;

/// What a column may be, until its rivals and its cells have been looked at.
#[derive(Clone)]
pub(super) struct Candidate {
    pub position: usize,
    pub title: String,
    pub heading: Heading,
    pub unit: Unit,
    /// It stands for the headings of a cross table, or for the cells below them.
    pub is_spread: bool,
    /// Words beside the term that are no supplier's name, and whose meaning is not known.
    pub qualifier: Option<String>,
}

impl Candidate {
    pub fn new(position: usize, title: &str, heading: Heading) -> Self {
        let unit = Unit::parse(&heading.unit);
        Self { position, title: title.into(), heading, unit, is_spread: false, qualifier: None }
    }

    pub fn spread(position: usize, title: &str, field: Field) -> Self {
        Self { is_spread: true, ..Self::new(position, title, Heading::inferred(field)) }
    }

    /// A unit may turn one field into another: freight per kilogram is no order cost, and a holding cost in % is a rate.
    pub fn with_unit_in_mind(mut self) -> Self {
        let unit = &self.unit;
        self.heading.field = match self.field() {
            Field::OrderCost if unit.per_what.is_some() || unit.per.is_some() => Field::FreightPerUnit,
            Field::HoldingCost if unit.is_percentage => Field::HoldingRate,
            Field::Discount if unit.is_percentage => Field::DiscountPercent,
            MIN_QUANTITY if unit.currency.is_some() => Field::Term(Term::MinOrderValue),
            field => field,
        };
        self
    }

    pub fn field(&self) -> Field {
        self.heading.field
    }

    pub fn supplier(&self) -> Option<&str> {
        self.heading.supplier.as_deref()
    }

    /// The field that the heading names by itself, whatever the table takes it for.
    pub fn worded_as(&self) -> Field {
        let own = Heading::parse(&self.title).filter(|_| self.heading.rank != Heading::GIVEN);
        own.map_or(self.field(), |heading| heading.field)
    }

    /// Whether the heading is the documented one, or an option or a known export says what it means.
    pub fn is_explicit(&self) -> bool {
        self.heading.rank == Heading::GIVEN || self.title.ends_with(self.field().name())
    }
}
