//! Everything that an instance can add to the paper's model.

use crate::UNAVAILABLE;

/// A term that an instance may use. Not part of the stable API.
///
/// The enum is closed, and each solver matches it with no wildcard arm. A new term therefore fails to compile until
/// every solver has honoured or refused it. `docs/adding-a-term.md` walks through that.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Term {
    Storage,
    Receipts,
    SafetyStock,
    BacklogCost,
    ItemLeadTime,
    Capacity,
    MinQuantity,
    Multiple,
    LineCost,
    AllUnitsBreaks,
    IncrementalBreaks,
    MinOrderValue,
    FreeFrom,
    TotalCapacity,
    Packagings,
    LostSaleCost,
    SafetyStockCost,
    ChangeCost,
}

/// What a term is counted in.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dimension {
    Quantity,
    Money,
    MoneyPerUnit,
    Space,
    Periods,
}

impl Term {
    pub const fn all() -> &'static [Self] {
        &[
            Self::Storage,
            Self::Receipts,
            Self::SafetyStock,
            Self::BacklogCost,
            Self::ItemLeadTime,
            Self::Capacity,
            Self::MinQuantity,
            Self::Multiple,
            Self::LineCost,
            Self::AllUnitsBreaks,
            Self::IncrementalBreaks,
            Self::MinOrderValue,
            Self::FreeFrom,
            Self::TotalCapacity,
            Self::Packagings,
            Self::LostSaleCost,
            Self::SafetyStockCost,
            Self::ChangeCost,
        ]
    }

    /// The terms that are one series on an item. Storing, validating, reading and writing them goes by this list.
    pub const fn item_series() -> &'static [Self] {
        &[Self::Receipts, Self::SafetyStock, Self::BacklogCost, Self::SafetyStockCost]
    }

    /// The start of [`Term::all`]. An array's length is part of its type, so later terms are not in it.
    pub const ALL: [Self; 14] = *Self::all().first_chunk().unwrap();
    /// The start of [`Term::item_series`], likewise.
    pub const ITEM_SERIES: [Self; 3] = *Self::item_series().first_chunk().unwrap();
    /// The terms that are one series on a quote and on a supplier.
    pub const LINE_SERIES: [Self; 3] = [Self::Capacity, Self::MinQuantity, Self::LineCost];
    pub const ORDER_SERIES: [Self; 3] = [Self::MinOrderValue, Self::FreeFrom, Self::TotalCapacity];

    /// The key, the name, the dimension and the neutral value.
    fn facts(self) -> (&'static str, &'static str, Dimension, f64) {
        use Dimension::{Money, MoneyPerUnit, Periods, Quantity, Space};
        match self {
            Self::Storage => ("storage", "storage", Space, UNAVAILABLE),
            Self::Receipts => ("receipts", "receipts", Quantity, 0.0),
            Self::SafetyStock => ("safety_stock", "safety stock", Quantity, 0.0),
            Self::BacklogCost => ("backlog_cost", "backlog cost", MoneyPerUnit, UNAVAILABLE),
            Self::ItemLeadTime => ("lead_time", "lead time by item", Periods, 0.0),
            Self::Capacity => ("capacity", "capacity", Quantity, UNAVAILABLE),
            Self::MinQuantity => ("min_quantity", "minimum quantity", Quantity, 0.0),
            Self::Multiple => ("multiple", "multiple", Quantity, 0.0),
            Self::LineCost => ("line_cost", "line cost", Money, 0.0),
            Self::AllUnitsBreaks => ("price_breaks", "price breaks", MoneyPerUnit, UNAVAILABLE),
            Self::IncrementalBreaks => ("price_breaks", "incremental price breaks", MoneyPerUnit, UNAVAILABLE),
            Self::MinOrderValue => ("min_order_value", "minimum order value", Money, 0.0),
            Self::FreeFrom => ("free_from", "free freight", Money, UNAVAILABLE),
            Self::TotalCapacity => ("total_capacity", "total capacity", Quantity, UNAVAILABLE),
            Self::Packagings => ("packagings", "choice of packagings", Quantity, 0.0),
            Self::LostSaleCost => ("lost_sale_cost", "lost sale cost", MoneyPerUnit, UNAVAILABLE),
            Self::SafetyStockCost => ("safety_stock_cost", "safety stock cost", MoneyPerUnit, UNAVAILABLE),
            Self::ChangeCost => ("change_cost", "change cost", Money, 0.0),
        }
    }

    /// Its name in files.
    pub fn key(self) -> &'static str {
        self.facts().0
    }

    /// Its name in messages.
    pub fn name(self) -> &'static str {
        self.facts().1
    }

    pub fn dimension(self) -> Dimension {
        self.facts().2
    }

    /// The value that means "no such term": 0, or [`UNAVAILABLE`]. Only in the second case may a value be infinite.
    #[inline]
    pub fn neutral(self) -> f64 {
        self.facts().3
    }

    /// Whether it rules plans out, rather than only changing their cost or timing.
    pub(crate) fn restricts(self) -> bool {
        self.dimension() == Dimension::Quantity && !matches!(self, Self::Receipts | Self::Packagings)
            || matches!(self, Self::Storage | Self::MinOrderValue)
    }
}

/// The terms that an instance uses.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct TermSet(u32);

impl TermSet {
    #[inline]
    pub fn contains(self, term: Term) -> bool {
        self.0 >> term as u32 & 1 == 1
    }

    /// Ends at the last term in use, so that a plain instance costs a microsecond solve nothing.
    #[inline]
    pub fn iter(self) -> impl Iterator<Item = Term> {
        let reach = (u32::BITS - self.0.leading_zeros()) as usize;
        Term::all()[..reach].iter().copied().filter(move |&term| self.contains(term))
    }
}

impl FromIterator<Term> for TermSet {
    fn from_iter<Terms: IntoIterator<Item = Term>>(terms: Terms) -> Self {
        Self(terms.into_iter().fold(0, |bits, term| bits | 1 << term as u32))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_set_gives_back_each_term() {
        for &term in Term::all() {
            assert_eq!(TermSet::from_iter([term]).iter().collect::<Vec<_>>(), [term]);
        }
    }

    #[test]
    fn the_released_arrays_keep_their_types() {
        let ([.., last], [_, _, last_series]): ([Term; 14], _) = (Term::ALL, Term::ITEM_SERIES);
        assert_eq!((last, last_series), (Term::TotalCapacity, Term::BacklogCost));
    }
}
