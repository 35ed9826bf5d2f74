//! Finds suppliers, items and periods by name.

use std::collections::HashMap;

use lotsize_core::Instance;
use unicode_normalization::UnicodeNormalization;

use crate::error::{listed, quoted};

/// A name without the differences that people do not mean: case, spacing, a last full stop and the form of accents.
pub(crate) fn fold(name: &str) -> String {
    let name: String = name.nfkc().collect();
    name.split_whitespace().collect::<Vec<_>>().join(" ").trim_end_matches('.').to_lowercase()
}

/// Names in order. An exact match wins; otherwise names are folded, if that leaves one match.
#[derive(Default)]
pub(crate) struct Names {
    names: Vec<String>,
    exact: HashMap<String, usize>,
    folded: HashMap<String, Option<usize>>,
}

impl Names {
    pub fn of<'a>(names: impl IntoIterator<Item = &'a str>) -> Self {
        let mut all = Self::default();
        for name in names {
            all.push(name);
        }
        all
    }

    fn push(&mut self, name: &str) -> usize {
        let index = self.names.len();
        self.names.push(name.into());
        self.exact.insert(name.into(), index);
        self.folded.entry(fold(name)).and_modify(|clash| *clash = None).or_insert(Some(index));
        index
    }

    pub fn find(&self, name: &str) -> Option<usize> {
        self.exact.get(name).copied().or_else(|| *self.folded.get(&fold(name))?)
    }

    pub fn find_or_add(&mut self, name: &str) -> usize {
        self.find(name).unwrap_or_else(|| self.push(name))
    }

    pub fn all(&self) -> &[String] {
        &self.names
    }

    fn require(&self, kind: &str, name: &str) -> Result<usize, String> {
        self.find(name).ok_or_else(|| {
            let known = listed(self.names.iter().map(|name| quoted(name)));
            format!("there is no {kind} {}; the instance has {known}", quoted(name))
        })
    }
}

/// The suppliers and items that a plan may name.
pub(crate) struct Catalogue {
    pub suppliers: Names,
    pub items: Names,
}

impl Catalogue {
    pub fn of(instance: &Instance) -> Self {
        Self {
            suppliers: Names::of(instance.suppliers().iter().map(|supplier| supplier.name())),
            items: Names::of(instance.items().iter().map(|item| item.name())),
        }
    }

    pub fn supplier(&self, name: &str) -> Result<usize, String> {
        self.suppliers.require("supplier", name)
    }

    /// A sole product need not be named.
    pub fn item(&self, name: &str) -> Result<usize, String> {
        match (self.items.all(), name) {
            ([_], "") => Ok(0),
            (_, "") => Err("the item is missing, and the instance has several".into()),
            _ => self.items.require("item", name),
        }
    }
}
