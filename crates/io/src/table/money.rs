//! The plan's currency, and what others are worth in it.

use std::cell::RefCell;
use std::collections::HashMap;

use crate::diagnostic::DiagnosticKind::{Assumed, Converted, Recognised, UnusedOption};
use crate::notes::Notes;
use crate::options::ReadOptions;
use crate::words::currency::{are_alike, code_of, is_shared};

pub(crate) struct Money<'a> {
    options: &'a ReadOptions,
    notes: &'a Notes,
    /// That of the options, or else the first one met that has no rate.
    own: RefCell<Option<String>>,
    rates: RefCell<HashMap<String, f64>>,
}

impl<'a> Money<'a> {
    pub(super) fn new(options: &'a ReadOptions, notes: &'a Notes) -> Self {
        let own = RefCell::new(options.currency.as_ref().map(|currency| code_of(&currency.0)));
        Self { options, notes, own, rates: RefCell::default() }
    }

    pub fn currency(&self) -> Option<String> {
        self.own.borrow().clone()
    }

    /// What one unit of a currency is worth. One with no rate is recorded as lacking, and reading goes on.
    pub(super) fn rate(&self, mark: &str, place: impl Fn() -> String) -> f64 {
        const MOST_CURRENCIES: usize = 200;
        if let Some(&rate) = self.rates.borrow().get(mark) {
            return rate;
        }
        if self.rates.borrow().len() == MOST_CURRENCIES {
            self.notes.lack("currencies", || format!("{}: there are more than {MOST_CURRENCIES} currencies", place()));
            return 1.0;
        }
        let rate = self.find_rate(&code_of(mark), &place());
        self.rates.borrow_mut().insert(mark.into(), rate);
        rate
    }

    fn find_rate(&self, code: &str, place: &str) -> f64 {
        let mut own = self.own.borrow_mut();
        let rated = self.options.rates.iter().map(|(currency, rate)| (code_of(&currency.0), *rate));
        let known: Vec<(String, f64)> = own.iter().map(|own| (own.clone(), 1.0)).chain(rated).collect();
        let exact = known.iter().find(|(known, _)| known == code);
        let alike: Vec<_> = known.iter().filter(|(known, _)| are_alike(known, code)).collect();
        let Some((found, rate)) = exact.or(alike.first().copied()) else {
            match &*own {
                Some(own) => self.notes.lack(code, || {
                    let fix = format!("give --currency {own} --rate {code}=RATE, where 1 {code} is worth RATE {own}");
                    format!("{place}: this is in {code}, and other money is in {own}; {fix}")
                }),
                None => {
                    self.notes.add(
                        Recognised,
                        place,
                        format!("took {code} for the plan's currency, and that of money that names none"),
                    );
                    *own = Some(code.into());
                }
            }
            return 1.0;
        };
        if exact.is_none() && alike.len() > 1 {
            self.notes.add(Assumed, place, format!("took {code} for {found}; if it is not, give --rate {code}=RATE"));
        }
        if own.as_ref() != Some(found) {
            let target = own.as_deref().unwrap_or("the plan's currency");
            self.notes.add(Converted, place, format!("converted {code} at {rate} in {target}, here and elsewhere"));
        } else if is_shared(found) && !is_shared(code) {
            *own = Some(code.into());
        }
        *rate
    }

    /// Warns of each rate for which no money was met.
    pub fn note_unused_rates(&self, file: &str) {
        for (currency, _) in &self.options.rates {
            if !self.rates.borrow().keys().any(|mark| are_alike(mark, &currency.0)) {
                self.notes.add(
                    UnusedOption,
                    file,
                    format!("--rate {currency} was not used, since no money names that currency"),
                );
            }
        }
    }
}
