//! Takes typed values out of a JSON document, naming the path to any that is wrong.

use std::fmt::Display;

use lotsize_core::limits::MAX_VALUE;
use lotsize_core::{Series, UNAVAILABLE};

use super::tree::Tree;
use crate::ReadError;
use crate::draft::check_range;
use crate::error::quoted;

/// A value and where it is.
pub(super) struct Node<'a> {
    pub path: Path<'a>,
    pub tree: Tree,
}

/// An object whose keys are taken one by one.
pub(super) struct Object<'a> {
    pub path: Path<'a>,
    entries: Vec<(String, Tree)>,
}

#[derive(Clone)]
pub(super) struct Path<'a> {
    file: &'a str,
    steps: String,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Nulls {
    Allowed,
    Refused,
}

impl Path<'_> {
    pub fn error(&self, cause: impl Display) -> ReadError {
        if self.steps.is_empty() {
            return ReadError::new(self.file, cause);
        }
        ReadError::new(format!("{}, {}", self.file, self.steps.trim_start_matches('.')), cause)
    }

    fn then(&self, step: impl Display) -> Self {
        Self { file: self.file, steps: format!("{}{step}", self.steps) }
    }

    fn key(&self, key: &str) -> Self {
        let is_plain = key.len() <= 30 && key.chars().all(|letter| letter.is_alphanumeric() || letter == '_');
        self.then(if is_plain { format!(".{key}") } else { format!("[{}]", quoted(key)) })
    }
}

impl<'a> Node<'a> {
    pub fn parse(file: &'a str, text: &str) -> Result<Self, ReadError> {
        Ok(Self { path: Path { file, steps: String::new() }, tree: Tree::parse(file, text)? })
    }

    pub fn unexpected(&self, expected: &str) -> ReadError {
        let found = match &self.tree {
            Tree::Null => "null".into(),
            Tree::Boolean => "true or false".into(),
            Tree::Number(number) => format!("the number {number}"),
            Tree::Text(text) => format!("the text {}", quoted(text)),
            Tree::Numbers(_) | Tree::List(_) => "a list".into(),
            Tree::Object(_) => "an object".into(),
        };
        self.path.error(format!("expected {expected}, found {found}"))
    }

    pub fn object(self) -> Result<Object<'a>, ReadError> {
        match self.tree {
            Tree::Object(entries) => Ok(Object { path: self.path, entries }),
            _ => Err(self.unexpected("an object")),
        }
    }

    pub fn list(self) -> Result<impl ExactSizeIterator<Item = Node<'a>>, ReadError> {
        let elements = match self.tree {
            Tree::List(elements) => elements,
            Tree::Numbers(numbers) => numbers.into_iter().map(Tree::unpack).collect(),
            _ => return Err(self.unexpected("a list")),
        };
        let locate = move |(index, tree)| Node { path: self.path.then(format_args!("[{index}]")), tree };
        Ok(elements.into_iter().enumerate().map(locate))
    }

    /// A name or a label, which may be written as a number.
    pub fn name(&self) -> Result<String, ReadError> {
        match &self.tree {
            Tree::Text(text) => Ok(text.clone()),
            Tree::Number(number) => Ok(number.to_string()),
            _ => Err(self.unexpected("a text")),
        }
    }

    pub fn number(&self, most: f64) -> Result<f64, ReadError> {
        match self.tree {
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
        let mut numbers = match self.tree {
            Tree::Numbers(numbers) => numbers,
            Tree::List(_) => {
                let whole = self.unexpected("only numbers");
                let stranger = self.list()?.find(|node| !matches!(node.tree, Tree::Number(_) | Tree::Null));
                return Err(stranger.map_or(whole, |node| node.unexpected("a number")));
            }
            _ => return Err(self.unexpected("a list with a number for each period")),
        };
        for (index, number) in numbers.iter_mut().enumerate() {
            let checked = match (number.is_nan(), nulls) {
                (true, Nulls::Allowed) => Ok(UNAVAILABLE),
                (true, Nulls::Refused) => Err("expected a number, found null".into()),
                (false, _) => check_range(*number, MAX_VALUE),
            };
            let place = || self.path.then(format_args!("[{index}] (period {})", index + 1));
            *number = checked.map_err(|cause| place().error(cause))?;
        }
        Ok(numbers)
    }

    /// One number, or one for each period.
    pub fn series(self, periods: usize, nulls: Nulls) -> Result<Series, ReadError> {
        match self.tree {
            Tree::Null if nulls == Nulls::Allowed => Ok(UNAVAILABLE.into()),
            Tree::Number(_) => Ok(self.number(MAX_VALUE)?.into()),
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

    fn take(&mut self, key: &str) -> Option<Node<'a>> {
        let index = self.entries.iter().position(|(name, _)| name == key)?;
        Some(Node { path: self.path.key(key), tree: self.entries.swap_remove(index).1 })
    }

    /// A null counts as left out.
    pub fn optional(&mut self, key: &str) -> Option<Node<'a>> {
        self.take(key).filter(|node| !matches!(node.tree, Tree::Null))
    }

    pub fn required(&mut self, key: &str) -> Result<Node<'a>, ReadError> {
        self.take(key).ok_or_else(|| self.path.error(format!("the key {key:?} is missing")))
    }

    pub fn into_entries(self) -> impl Iterator<Item = (String, Node<'a>)> {
        self.entries.into_iter().map(move |(key, tree)| {
            let path = self.path.key(&key);
            (key, Node { path, tree })
        })
    }
}
