//! The instances of a study: drawn from seeds, or given by name.

use std::sync::Arc;

use lotsize_core::Instance;
use serde_json::{Value, json};

use super::Study;
use crate::text::{self, distinct};
use crate::worker::{Origin, Subject};
use crate::{Family, HarnessError, QuantityFactor, Size, files};

/// What stands for the family of an instance that was given.
const GIVEN: &str = "given";

/// An instance of the user's, kept as the JSON that each run gets.
#[derive(Clone, Debug)]
pub(super) struct Given {
    name: String,
    size: Size,
    json: Arc<[u8]>,
}

impl Given {
    pub fn new(name: &str, instance: &Instance) -> Self {
        let (suppliers, items, periods) = (instance.suppliers().len(), instance.items().len(), instance.periods());
        let (name, json) = (text::safe_cell(name), files::instance_json(instance).into());
        Self { name, size: Size { items, suppliers, periods }, json }
    }
}

impl Study {
    pub(super) fn instance_count(&self) -> usize {
        let axes = [self.sizes.len(), self.families.len().max(1), self.quantity_factors.len(), self.seeds];
        axes.into_iter().fold(1, usize::saturating_mul).saturating_add(self.given.len())
    }

    pub(super) fn check_instances(&self) -> Result<(), HarnessError> {
        if self.first_seed.checked_add((self.seeds as u64).saturating_sub(1)).is_none() {
            return Err(HarnessError::new(format!("the last seed would be more than {}", u64::MAX)));
        }
        for &size in &self.sizes {
            self.families_of(size).into_iter().try_for_each(|family| size.check_for(family))?;
        }
        let given = self.given_by_name();
        match given.windows(2).find(|pair| pair[0].name == pair[1].name) {
            Some(pair) => Err(HarnessError::new(format!("two instances are called {}", pair[0].name))),
            None if given.iter().any(|it| it.name.is_empty()) => Err(HarnessError::new("an instance has no name")),
            None => Ok(()),
        }
    }

    /// In the order in which shards share them out.
    pub(super) fn subjects(&self) -> Vec<Subject> {
        let mut subjects = Vec::new();
        for &size in &self.sizes {
            for family in self.families_of(size) {
                for &quantity_factor in &self.quantity_factors {
                    let drawn = |seed| Subject {
                        family: family.to_string(),
                        size,
                        quantity_factor,
                        origin: Origin::Seed(seed),
                    };
                    subjects.extend((0..self.seeds as u64).map(|offset| drawn(self.first_seed + offset)));
                }
            }
        }
        subjects.extend(self.given_by_name().into_iter().map(|Given { name, size, json }| {
            let origin = Origin::Given { name: name.clone(), bytes: json.len(), json: Arc::clone(json) };
            Subject { family: GIVEN.into(), size: *size, quantity_factor: QuantityFactor::default(), origin }
        }));
        subjects
    }

    /// A given instance is known by its digest, so that a study is not resumed or merged once a file has changed.
    pub(super) fn instance_settings(&self) -> Vec<(String, Value)> {
        let mut settings = Vec::new();
        if !self.sizes.is_empty() {
            let families = distinct(self.sizes.iter().flat_map(|&size| self.families_of(size)));
            settings.extend([
                ("sizes".into(), json!(text::names(&self.sizes))),
                ("families".into(), json!(text::names(&families))),
                ("first_seed".into(), json!(self.first_seed)),
                ("seeds".into(), json!(self.seeds)),
            ]);
        }
        // Left out unless set, as in the studies of earlier releases.
        if self.quantity_factors != [QuantityFactor::default()] {
            settings.push(("quantity_factors".into(), json!(self.quantity_factors)));
        }
        settings.extend(self.given.iter().map(|it| (format!("instance {}", it.name), json!(text::digest(&it.json)))));
        settings
    }

    fn families_of(&self, size: Size) -> Vec<Family> {
        if self.families.is_empty() { vec![Family::default_for(size.items)] } else { self.families.clone() }
    }

    fn given_by_name(&self) -> Vec<&Given> {
        let mut given: Vec<&Given> = self.given.iter().collect();
        given.sort_by_key(|it| &it.name);
        given
    }
}
