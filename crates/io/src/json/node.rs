//! Takes typed values out of a JSON document, naming the path to any that is wrong.

use std::borrow::Cow;
use std::fmt::Display;
use std::str::FromStr;

use lotsize_core::limits::MAX_VALUE;
use lotsize_core::{Series, Term, UNAVAILABLE};

use crate::ReadError;
use crate::diagnostic::DiagnosticKind::Recognised;
use crate::draft::{beyond_any_plan, check_range};
use crate::error::quoted;
use crate::notes::Notes;
use crate::tree::Tree;

/// A value and where it is.
pub(super) struct Node<'a> {
    pub path: Path<'a>,
    pub tree: Cow<'a, Tree>,
}

/// An object and where it is.
#[derive(Clone)]
pub(super) struct Object<'a> {
    pub path: Path<'a>,
    entries: &'a [(String, Tree)],
}

#[derive(Clone)]
pub(super) struct Path<'a> {
    file: &'a str,
    steps: String,
    notes: &'a Notes,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Nulls {
    /// As not on offer, or no limit.
    Allowed,
    Unknown,
    Refused,
}

impl Nulls {
    pub fn of(term: Term) -> Self {
        if term.neutral() == UNAVAILABLE { Self::Allowed } else { Self::Refused }
    }
}

impl Path<'_> {
    pub fn place(&self) -> String {
        let comma = if self.steps.is_empty() { "" } else { ", " };
        format!("{}{comma}{}", self.file, self.steps.trim_start_matches('.'))
    }

    pub fn error(&self, cause: impl Display) -> ReadError {
        ReadError::new(self.place(), cause)
    }

    /// One value of a series. A null is NaN.
    fn value(&self, number: f64, nulls: Nulls) -> Result<f64, String> {
        match nulls {
            Nulls::Allowed if number.is_nan() => Ok(UNAVAILABLE),
            Nulls::Allowed if number > MAX_VALUE => {
                self.notes.add_once(Recognised, self.file, || self.place(), &beyond_any_plan());
                Ok(UNAVAILABLE)
            }
            Nulls::Unknown if number.is_nan() => Ok(number),
            Nulls::Refused if number.is_nan() => Err("expected a number, found null".into()),
            _ => check_range(number, MAX_VALUE),
        }
    }

    fn then(&self, step: impl Display) -> Self {
        Self { steps: format!("{}{step}", self.steps), ..*self }
    }

    fn key(&self, key: &str) -> Self {
        let is_plain = key.len() <= 30 && key.chars().all(|letter| letter.is_alphanumeric() || letter == '_');
        if is_plain {
            Self { steps: [&self.steps, ".", key].concat(), ..*self }
        } else {
            self.then(format_args!("[{}]", quoted(key)))
        }
    }
}

impl<'a> Node<'a> {
    pub fn root(file: &'a str, tree: &'a Tree, notes: &'a Notes) -> Self {
        Self { path: Path { file, steps: String::new(), notes }, tree: Cow::Borrowed(tree) }
    }

    pub fn unexpected(&self, expected: &str) -> ReadError {
        let found = match &*self.tree {
            Tree::Null => "null".into(),
            Tree::Boolean(_) => "true or false".into(),
            Tree::Number(number) => format!("the number {number}"),
            Tree::Text(text) => format!("the text {}", quoted(text)),
            Tree::Numbers(_) | Tree::List(_) => "a list".into(),
            Tree::Object(_) => "an object".into(),
            Tree::Foreign(description) => description.clone(),
        };
        self.path.error(format!("expected {expected}, found {found}"))
    }

    pub fn is_object(&self) -> bool {
        matches!(*self.tree, Tree::Object(_))
    }

    pub fn object(self) -> Result<Object<'a>, ReadError> {
        match self.tree {
            Cow::Borrowed(Tree::Object(entries)) => Ok(Object { path: self.path, entries }),
            _ => Err(self.unexpected("an object")),
        }
    }

    pub fn list(self) -> Result<impl ExactSizeIterator<Item = Node<'a>>, ReadError> {
        let elements = if let Cow::Borrowed(tree) = self.tree { tree.elements() } else { None };
        let elements = elements.ok_or_else(|| self.unexpected("a list"))?;
        let locate = move |(index, tree)| Node { path: self.path.then(format_args!("[{index}]")), tree };
        Ok(elements.enumerate().map(locate))
    }

    /// A name or a label, which may be written as a number.
    pub fn name(&self) -> Result<String, ReadError> {
        match &*self.tree {
            Tree::Text(text) => Ok(text.clone()),
            Tree::Number(number) => Ok(number.to_string()),
            _ => Err(self.unexpected("a text")),
        }
    }

    /// One of the words that a type is parsed from.
    pub fn word<T: FromStr>(&self, expected: &str) -> Result<T, ReadError> {
        self.name().ok().and_then(|word| word.parse().ok()).ok_or_else(|| self.unexpected(expected))
    }

    pub fn number(&self, most: f64) -> Result<f64, ReadError> {
        match *self.tree {
            Tree::Number(number) => check_range(number, most).map_err(|cause| self.path.error(cause)),
            _ => Err(self.unexpected("a number")),
        }
    }

    pub fn whole_number(&self) -> Result<usize, ReadError> {
        let number = self.number(MAX_VALUE)?;
        if number.fract() == 0.0 { Ok(number as usize) } else { Err(self.unexpected("a whole number")) }
    }

    /// One number for each period.
    pub fn numbers(self, nulls: Nulls) -> Result<Vec<f64>, ReadError> {
        let mut numbers = match &*self.tree {
            Tree::Numbers(numbers) => numbers.clone(),
            Tree::List(_) => {
                let whole = self.unexpected("only numbers");
                let stranger = self.list()?.find(|node| !matches!(*node.tree, Tree::Number(_) | Tree::Null));
                return Err(stranger.map_or(whole, |node| node.unexpected("a number")));
            }
            _ => return Err(self.unexpected("a list with a number for each period")),
        };
        for (index, number) in numbers.iter_mut().enumerate().filter(|(_, it)| !(0.0..=MAX_VALUE).contains(*it)) {
            let checked = self.path.value(*number, nulls);
            let place = || self.path.then(format_args!("[{index}] (period {})", index + 1));
            *number = checked.map_err(|cause| place().error(cause))?;
        }
        Ok(numbers)
    }

    /// One number, or one for each period.
    pub fn series(self, periods: usize, nulls: Nulls) -> Result<Series, ReadError> {
        match *self.tree {
            Tree::Null if nulls == Nulls::Allowed => Ok(UNAVAILABLE.into()),
            Tree::Number(number) => {
                self.path.value(number, nulls).map(Into::into).map_err(|cause| self.path.error(cause))
            }
            Tree::Numbers(_) | Tree::List(_) => {
                let path = self.path.clone();
                let numbers = self.numbers(nulls)?;
                check_length(&path, numbers.len(), periods)?;
                Ok(numbers.into())
            }
            _ => Err(self.unexpected("a number, or a list with one for each period")),
        }
    }
}

pub(super) fn check_length(path: &Path, length: usize, periods: usize) -> Result<(), ReadError> {
    if length == periods { Ok(()) } else { Err(path.error(format!("{length} values for {periods} periods"))) }
}

impl<'a> Object<'a> {
    pub fn allow_only(&self, keys: &[&str]) -> Result<(), ReadError> {
        match self.entries.iter().find(|(key, _)| !keys.contains(&key.as_str())) {
            Some((key, _)) => {
                Err(self.path.error(format!("unknown key {}; the keys here are {}", quoted(key), keys.join(", "))))
            }
            None => Ok(()),
        }
    }

    pub fn get(&self, key: &str) -> Option<Node<'a>> {
        let (_, tree) = self.entries.iter().find(|(name, _)| name == key)?;
        Some(Node { path: self.path.key(key), tree: Cow::Borrowed(tree) })
    }

    /// A null counts as left out.
    pub fn optional(&self, key: &str) -> Option<Node<'a>> {
        self.get(key).filter(|node| !matches!(*node.tree, Tree::Null))
    }

    pub fn required(&self, key: &str) -> Result<Node<'a>, ReadError> {
        self.get(key).ok_or_else(|| self.path.error(format!("the key {key:?} is missing")))
    }

    /// Those of these terms that the object has.
    pub fn terms(&self, terms: &[Term], periods: usize) -> Result<Vec<(Term, Series)>, ReadError> {
        let given = terms.iter().filter_map(|&term| Some((term, self.optional(term.key())?)));
        given.map(|(term, node)| Ok((term, node.series(periods, Nulls::of(term))?))).collect()
    }

    pub fn entries(&self) -> impl Iterator<Item = (&'a str, Node<'a>)> {
        self.entries
            .iter()
            .map(|(key, tree)| (key.as_str(), Node { path: self.path.key(key), tree: Cow::Borrowed(tree) }))
    }
}
