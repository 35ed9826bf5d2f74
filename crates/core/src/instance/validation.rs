//! Checks each name and number of an instance by itself.

use std::collections::HashSet;

use super::spec::QuoteSpec;
use super::uncertainty::Uncertainty;
use super::{End, InstanceBuilder, InstanceError, ItemSpec, Series, SupplierSpec, UNAVAILABLE};
use crate::Term;
use crate::limits::{MAX_HISTORY, MAX_PACKAGINGS, MAX_PERIODS, MAX_PRICE_BREAKS, MAX_VALUE, check_shape};

#[derive(Clone, Copy, PartialEq)]
enum Gaps {
    Allowed,
    Refused,
}

/// Names the place of a field, once there is a fault to report.
type Place<'a> = &'a dyn Fn(&str) -> String;

impl InstanceBuilder {
    pub(super) fn validate(&self) -> Result<(), InstanceError> {
        check_shape(self.suppliers.len(), self.items.len(), self.periods)?;
        check_names("supplier", self.suppliers.iter().map(|supplier| supplier.name.as_str()))?;
        if self.items.len() > 1 {
            check_names("item", self.items.iter().map(|item| item.name.as_str()))?;
        }
        if let Some(labels) = &self.labels {
            self.check_length(labels.len(), || "period labels".into())?;
            check_names("period", labels.iter().map(String::as_str))?;
        }
        self.check_series(&self.storage, Gaps::Allowed, || "storage".into())?;
        if self.season.is_some_and(|season| !(1..=MAX_HISTORY).contains(&season)) {
            return Err(InstanceError::new("season", format!("it must be from 1 to {MAX_HISTORY} periods")));
        }
        let end = self.settled_end();
        self.items.iter().try_for_each(|item| self.check_item(item, end))?;
        self.suppliers.iter().try_for_each(|supplier| self.check_supplier(supplier))
    }

    fn check_item(&self, item: &ItemSpec, end: End) -> Result<(), InstanceError> {
        let place = |field: &str| field_of(field, &item.name);
        for (field, series) in [
            ("demand", &item.demand),
            ("holding cost", &item.holding_cost),
            ("initial inventory", &item.initial_inventory.into()),
            ("space", &item.space.into()),
        ] {
            self.check_series(series, Gaps::Refused, || place(field))?;
        }
        for (term, series) in &item.terms {
            match series {
                Series::PerPeriod(receipts)
                    if *term == Term::Receipts && end == End::Open && receipts.len() > self.periods =>
                {
                    check_values(receipts.iter().copied(), Gaps::Refused, || place(term.name()))?;
                }
                _ => self.check_term(*term, series, &place)?,
            }
        }
        item.uncertainty.iter().try_for_each(|uncertainty| self.check_uncertainty(uncertainty, &place))
    }

    fn check_uncertainty(&self, given: &Uncertainty, place: Place) -> Result<(), InstanceError> {
        let history = given.history.as_deref().unwrap_or_default();
        if history.len() > MAX_HISTORY {
            let cause = format!("{} periods are more than the limit of {MAX_HISTORY}", history.len());
            return Err(InstanceError::new(place("history"), cause));
        }
        check_values(history.iter().map(|demand| demand.unwrap_or(0.0)), Gaps::Refused, || place("history"))?;
        if let Some(level) = given.service_level.filter(|&level| !(level > 0.0 && level < 1.0)) {
            return Err(InstanceError::new(
                place("service level"),
                format!("{level} is not a share above 0 and below 1"),
            ));
        }
        given
            .demand_sd
            .iter()
            .try_for_each(|sd| self.check_series(sd, Gaps::Refused, || place("standard deviation of demand")))
    }

    fn check_supplier(&self, supplier: &SupplierSpec) -> Result<(), InstanceError> {
        let place = |field: &str| format!("supplier {:?}, {field}", supplier.name);
        check_lead_time(supplier.lead_time, &place)?;
        self.check_series(&supplier.order_cost, Gaps::Allowed, || place("order cost"))?;
        self.check_terms(&supplier.terms, &place)?;
        for (&(index, packaging), quote) in &supplier.quotes {
            let unknown = || InstanceError::new(place("price"), format!("there is no item with index {index}"));
            let item = self.items.get(index).ok_or_else(unknown)?;
            let refused = |cause| Err(InstanceError::new(place(&field_of("packagings", &item.name)), cause));
            let mut earlier = supplier.quotes.range((index, 0)..(index, packaging));
            if packaging >= MAX_PACKAGINGS {
                return refused(format!("there are more than the limit of {MAX_PACKAGINGS}"));
            } else if earlier.any(|(_, other)| other.packaging_name == quote.packaging_name) {
                return refused(format!("{:?} appears twice", quote.packaging_name));
            }
            self.check_quote(quote, &|field| {
                place(&field_of(field, &item.name)) + &as_packaging(&quote.packaging_name)
            })?;
        }
        Ok(())
    }

    fn check_quote(&self, quote: &QuoteSpec, place: Place) -> Result<(), InstanceError> {
        quote.price.iter().try_for_each(|price| self.check_series(price, Gaps::Allowed, || place("price")))?;
        quote.lead_time.iter().try_for_each(|&lead_time| check_lead_time(lead_time, place))?;
        if let Some(multiple) = quote.multiple {
            self.check_series(&multiple.into(), Gaps::Refused, || place("multiple"))?;
            if multiple < 1.0 / MAX_VALUE {
                let cause = format!("{multiple} is less than the limit of {:e}", 1.0 / MAX_VALUE);
                return Err(InstanceError::new(place("multiple"), cause));
            }
        }
        if quote.breaks.len() > MAX_PRICE_BREAKS {
            let cause = format!("{} are more than the limit of {MAX_PRICE_BREAKS}", quote.breaks.len());
            return Err(InstanceError::new(place("price breaks"), cause));
        }
        for (from, price) in &quote.breaks {
            self.check_series(&(*from).into(), Gaps::Refused, || place("quantity of a price break"))?;
            self.check_series(price, Gaps::Allowed, || place(&format!("price from {from}")))?;
        }
        self.check_terms(&quote.terms, place)
    }

    fn check_terms(&self, terms: &[(Term, Series)], place: Place) -> Result<(), InstanceError> {
        terms.iter().try_for_each(|(term, series)| self.check_term(*term, series, place))
    }

    fn check_term(&self, term: Term, series: &Series, place: Place) -> Result<(), InstanceError> {
        let gaps = if term.neutral() == UNAVAILABLE { Gaps::Allowed } else { Gaps::Refused };
        self.check_series(series, gaps, || place(term.name()))
    }

    fn check_length(&self, length: usize, place: impl Fn() -> String) -> Result<(), InstanceError> {
        if length == self.periods {
            return Ok(());
        }
        Err(InstanceError::new(place(), format!("{length} values for {} periods", self.periods)))
    }

    fn check_series(&self, series: &Series, gaps: Gaps, place: impl Fn() -> String) -> Result<(), InstanceError> {
        match series {
            Series::Constant(value) if is_bad(*value, gaps) => Err(bad_value(place(), *value)),
            Series::Constant(_) => Ok(()),
            Series::PerPeriod(values) => {
                self.check_length(values.len(), &place)?;
                check_values(values.iter().copied(), gaps, place)
            }
        }
    }
}

fn is_bad(value: f64, gaps: Gaps) -> bool {
    !((0.0..=MAX_VALUE).contains(&value) || gaps == Gaps::Allowed && value == UNAVAILABLE)
}

fn check_values(
    values: impl Iterator<Item = f64>,
    gaps: Gaps,
    place: impl Fn() -> String,
) -> Result<(), InstanceError> {
    match values.enumerate().find(|&(_, value)| is_bad(value, gaps)) {
        Some((period, value)) => Err(bad_value(format!("{}, period {}", place(), period + 1), value)),
        None => Ok(()),
    }
}

fn check_lead_time(lead_time: usize, place: Place) -> Result<(), InstanceError> {
    if lead_time <= MAX_PERIODS {
        return Ok(());
    }
    Err(InstanceError::new(place("lead time"), format!("{lead_time} is more than the limit of {MAX_PERIODS}")))
}

pub(super) fn field_of(field: &str, item: &str) -> String {
    if item.is_empty() { field.into() } else { format!("{field} of {item:?}") }
}

/// What follows an item's name in a message.
pub(super) fn as_packaging(name: &str) -> String {
    if name.is_empty() { String::new() } else { format!(" as {name:?}") }
}

pub(super) fn bad_value(place: String, value: f64) -> InstanceError {
    let cause = if !value.is_finite() {
        format!("{value} is not a finite number")
    } else if value < 0.0 {
        format!("{value} is negative")
    } else {
        format!("{value:e} is more than the limit of {MAX_VALUE:e}")
    };
    InstanceError::new(place, cause)
}

pub(super) fn check_names<'a>(kind: &str, names: impl ExactSizeIterator<Item = &'a str>) -> Result<(), InstanceError> {
    let mut seen = HashSet::with_capacity(names.len());
    for (index, name) in names.enumerate() {
        let cause = if name.trim().is_empty() {
            "the name is empty".into()
        } else if !seen.insert(name) {
            format!("{name:?} appears twice")
        } else {
            continue;
        };
        return Err(InstanceError::new(format!("{kind} {}", index + 1), cause));
    }
    Ok(())
}
