//! How series are stored. One that never changes is a single number.

use std::fmt;
use std::sync::{Arc, OnceLock};

use super::spec::Series;
use crate::Term;

/// A value for each period.
#[derive(Clone)]
pub(crate) enum Profile {
    Constant(f64),
    /// Every `stride`-th value from `start`, so that it can be a column of the DP's grid rather than a copy of one.
    Varying {
        values: Arc<[f64]>,
        start: u32,
        stride: u32,
        periods: u32,
    },
}

impl Profile {
    /// Of a series that has been validated.
    pub fn new(series: Series) -> Self {
        // Adding zero turns -0 into 0, which would otherwise show in outputs.
        match series {
            Series::PerPeriod(values) if values.iter().any(|&value| value != values[0]) => {
                let periods = values.len() as u32;
                Self::Varying { values: values.iter().map(|value| value + 0.0).collect(), start: 0, stride: 1, periods }
            }
            series => Self::Constant(series.at(0) + 0.0),
        }
    }

    #[inline]
    pub fn at(&self, period: usize) -> f64 {
        match self {
            Self::Constant(value) => *value,
            Self::Varying { values, start, stride, .. } => values[*start as usize + period * *stride as usize],
        }
    }

    #[inline]
    pub fn finite_at(&self, period: usize) -> Option<f64> {
        Some(self.at(period)).filter(|value| value.is_finite())
    }

    /// How many numbers are stored.
    pub fn stored(&self) -> usize {
        match self {
            Self::Constant(_) => 1,
            Self::Varying { periods, .. } => *periods as usize,
        }
    }

    /// The numbers that are stored.
    pub fn values(&self) -> impl Iterator<Item = f64> {
        (0..self.stored()).map(|period| self.at(period))
    }

    /// The sum over this many periods.
    pub fn total(&self, periods: usize) -> f64 {
        self.values().sum::<f64>() * (periods / self.stored()) as f64
    }

    pub fn is_always(&self, value: f64) -> bool {
        matches!(self, Self::Constant(constant) if *constant == value)
    }

    pub fn to_series(&self) -> Series {
        match self {
            Self::Constant(value) => Series::Constant(*value),
            Self::Varying { .. } => Series::PerPeriod(self.values().collect()),
        }
    }
}

impl PartialEq for Profile {
    fn eq(&self, other: &Self) -> bool {
        self.values().eq(other.values())
    }
}

impl fmt::Debug for Profile {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_list().entries(self.values()).finish()
    }
}

/// The series terms of one item, quote or supplier. Those that are neutral throughout are left out.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct SeriesTerms(Box<[(Term, Profile)]>);

impl SeriesTerms {
    pub fn new(terms: Vec<(Term, Series)>) -> Self {
        let terms = terms.into_iter().map(|(term, series)| (term, Profile::new(series)));
        let mut terms: Vec<_> = terms.filter(|(term, profile)| !profile.is_always(term.neutral())).collect();
        terms.sort_by_key(|&(term, _)| term);
        Self(terms.into())
    }

    #[inline]
    pub fn at(&self, term: Term, period: usize) -> f64 {
        self.profile(term).map_or(term.neutral(), |profile| profile.at(period))
    }

    #[inline]
    pub fn finite_at(&self, term: Term, period: usize) -> Option<f64> {
        Some(self.at(term, period)).filter(|value| value.is_finite())
    }

    #[inline]
    pub fn terms(&self) -> impl Iterator<Item = Term> {
        self.0.iter().map(|&(term, _)| term)
    }

    #[inline]
    pub fn profile(&self, term: Term) -> Option<&Profile> {
        self.0.iter().find(|(held, _)| *held == term).map(|(_, profile)| profile)
    }

    /// The numbers that are stored for the terms that pass a test.
    pub fn values_of(&self, is_wanted: impl Fn(Term) -> bool) -> impl Iterator<Item = f64> {
        self.0.iter().filter(move |(term, _)| is_wanted(*term)).flat_map(|(_, profile)| profile.values())
    }

    /// The same terms, with every number changed.
    pub fn map(&self, change: impl Fn(Term, f64) -> f64) -> Self {
        let changed = |term, profile: &Profile| profile.values().map(|value| change(term, value)).collect();
        Self::new(self.0.iter().map(|(term, profile)| (*term, Series::PerPeriod(changed(*term, profile)))).collect())
    }

    pub fn profiles(&self) -> impl Iterator<Item = &Profile> {
        self.0.iter().map(|(_, profile)| profile)
    }

    pub fn to_series(&self) -> Vec<(Term, Series)> {
        self.0.iter().map(|(term, profile)| (*term, profile.to_series())).collect()
    }
}

/// Something derived on first use. It is no part of its owner's value.
#[derive(Clone)]
pub(crate) struct Derived<T>(OnceLock<T>);

impl<T> Derived<T> {
    #[inline]
    pub fn get(&self, derive: impl FnOnce() -> T) -> &T {
        self.0.get_or_init(derive)
    }
}

impl<T> Default for Derived<T> {
    fn default() -> Self {
        Self(OnceLock::new())
    }
}

impl<T> PartialEq for Derived<T> {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl<T> fmt::Debug for Derived<T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("..")
    }
}
