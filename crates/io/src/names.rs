//! Finds suppliers, items and periods by name.

use std::collections::HashMap;

use lotsize_core::Instance;
use unicode_normalization::UnicodeNormalization;

use crate::error::{listed, quoted};

/// The name of a sole supplier that the files do not name.
pub(crate) const NAMELESS: &str = "Supplier";

/// A name without the differences that people do not mean: case, spacing, a last full stop and the form of accents.
pub(crate) fn fold(name: &str) -> String {
    let name: std::borrow::Cow<str> = if name.is_ascii() { name.into() } else { name.nfkc().collect() };
    name.split_whitespace().collect::<Vec<_>>().join(" ").trim_end_matches('.').to_lowercase()
}

/// Names in order. An exact match wins; otherwise names are folded, if that leaves one match.
#[derive(Default)]
pub(crate) struct Names {
    names: Vec<String>,
    exact: HashMap<String, usize>,
    folded: HashMap<String, Option<usize>>,
    /// Other names that the files give, and the codes of names such as `[CODE] Name`.
    aliases: HashMap<String, Option<usize>>,
    /// Codes of digits, without their leading zeros.
    unpadded: HashMap<String, Option<usize>>,
}

/// How a name was found.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Match {
    Name,
    Code,
    WithoutZeros,
}

fn insert(index: &mut HashMap<String, Option<usize>>, key: String, value: usize) {
    index.entry(key).and_modify(|known| *known = known.filter(|&known| known == value)).or_insert(Some(value));
}

/// The parts of `[CODE] Name`, as Odoo writes an item.
pub(crate) fn code_and_name(text: &str) -> Option<(&str, &str)> {
    text.strip_prefix('[')?.split_once(']').map(|(code, name)| (code.trim(), name.trim()))
}

fn unpadded(code: &str) -> Option<String> {
    (!code.is_empty() && code.bytes().all(|byte| byte.is_ascii_digit())).then(|| code.trim_start_matches('0').into())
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
        insert(&mut self.folded, fold(name), index);
        let (code, rest) = code_and_name(name).unwrap_or((name, ""));
        if code != name {
            self.add_alias(code, index);
            self.add_alias(rest, index);
        }
        name.rsplit_once(" : ").into_iter().for_each(|(_, child)| self.add_alias(child, index));
        unpadded(code).into_iter().for_each(|digits| insert(&mut self.unpadded, digits, index));
        index
    }

    pub fn add_alias(&mut self, alias: &str, index: usize) {
        if !alias.is_empty() {
            insert(&mut self.aliases, fold(alias), index);
        }
    }

    /// Finds a name that another table may write in another way.
    pub fn find_loosely(&self, name: &str) -> Option<(usize, Match)> {
        if let Some(index) = self.find(name) {
            return Some((index, Match::Name));
        }
        let code = code_and_name(name).map_or(name, |(code, _)| code);
        // NetSuite writes an item after its parents, as in `Hardware : M8`.
        let as_child = || self.find(name.rsplit_once(" : ")?.1);
        let by_code = self.find(code).or_else(|| *self.aliases.get(&fold(code))?).or_else(as_child);
        let without_zeros = || Some(((*self.unpadded.get(&unpadded(code)?)?)?, Match::WithoutZeros));
        by_code.map(|index| (index, Match::Code)).or_else(without_zeros)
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
        self.find_loosely(name).map(|(index, _)| index).ok_or_else(|| {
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

/// The index of the packaging that an order names. Where the supplier has only one, any name will do.
pub(crate) fn packaging(instance: &Instance, item: usize, supplier: usize, name: &str) -> Result<usize, String> {
    match instance.packagings(item, supplier) {
        [] | [_] => Ok(0),
        all if name.is_empty() && all.iter().all(|quote| !quote.packaging_name().is_empty()) => Err(format!(
            "the packaging is missing, and the supplier has {}",
            listed(all.iter().map(|quote| quoted(quote.packaging_name())))
        )),
        all => Names::of(all.iter().map(|quote| quote.packaging_name())).require("packaging", name),
    }
}
