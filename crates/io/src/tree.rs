use std::borrow::Cow;
use std::collections::HashSet;
use std::{fmt, iter};

use serde::de::{DeserializeSeed, Deserializer, Error, MapAccess, SeqAccess, Visitor};

use crate::ReadError;
use crate::error::quoted;
use crate::limits::MAX_JSON_DEPTH;
use lotsize_core::limits::MAX_PERIODS;

/// What a JSON document holds, for a caller that has it in memory. Lists of numbers are packed.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Tree {
    /// No value.
    Null,
    /// True or false.
    Boolean(bool),
    /// A number.
    Number(f64),
    /// A text.
    Text(String),
    /// A list of numbers and nulls. A null is NaN, which JSON cannot otherwise hold.
    Numbers(Vec<f64>),
    /// Any other list.
    List(Vec<Tree>),
    /// Keys, no two alike, and their values.
    Object(Vec<(String, Tree)>),
    /// Describes a value that JSON has no word for. It is refused where it is read, since its place is known there.
    Foreign(String),
}

impl Tree {
    pub(crate) fn parse(file: &str, text: &str) -> Result<Self, ReadError> {
        let mut parser = serde_json::Deserializer::from_str(text);
        let tree = Level(0).deserialize(&mut parser).and_then(|tree| parser.end().map(|()| tree));
        tree.map_err(|error| {
            let (line, column, message) = (error.line(), error.column(), error.to_string());
            let cause = message.strip_suffix(&format!(" at line {line} column {column}")).unwrap_or(&message);
            let kind = if error.is_data() { "" } else { "not valid JSON: " };
            ReadError::new(format!("{file}, line {line}, column {column}"), format!("{kind}{cause}"))
        })
    }

    /// A list of the elements, packed if all are numbers and nulls.
    pub fn list<E>(
        elements: impl Iterator<Item = Result<Self, E>>,
        too_long: impl FnOnce(String) -> E,
    ) -> Result<Self, E> {
        let (mut numbers, mut mixed) = (Vec::with_capacity(elements.size_hint().0.min(MAX_PERIODS)), Vec::new());
        for element in elements {
            if numbers.len() + mixed.len() == MAX_PERIODS {
                return Err(too_long(format!("the list is longer than the limit of {MAX_PERIODS}")));
            }
            match element? {
                Self::Number(number) if mixed.is_empty() => numbers.push(number),
                Self::Null if mixed.is_empty() => numbers.push(f64::NAN),
                other => mixed.extend(numbers.drain(..).map(Self::unpack).chain([other])),
            }
        }
        Ok(if mixed.is_empty() { Self::Numbers(numbers) } else { Self::List(mixed) })
    }

    /// The elements, if this is a list.
    pub(crate) fn elements(&self) -> Option<impl ExactSizeIterator<Item = Cow<'_, Self>>> {
        let (numbers, trees) = match self {
            Self::Numbers(numbers) => (&numbers[..], &[][..]),
            Self::List(trees) => (&[][..], &trees[..]),
            _ => return None,
        };
        let element = move |at| trees.get(at).map_or_else(|| Cow::Owned(Self::unpack(numbers[at])), Cow::Borrowed);
        Some((0..numbers.len() + trees.len()).map(element))
    }

    fn unpack(number: f64) -> Self {
        if number.is_nan() { Self::Null } else { Self::Number(number) }
    }
}

/// Reads a value that lies inside this many lists and objects.
#[derive(Clone, Copy)]
struct Level(usize);

impl Level {
    fn deeper<E: Error>(self) -> Result<Self, E> {
        if self.0 == MAX_JSON_DEPTH {
            return Err(E::custom(format!("nested more deeply than the limit of {MAX_JSON_DEPTH} levels")));
        }
        Ok(Self(self.0 + 1))
    }
}

impl<'de> DeserializeSeed<'de> for Level {
    type Value = Tree;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Tree, D::Error> {
        deserializer.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for Level {
    type Value = Tree;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("a JSON value")
    }

    fn visit_unit<E>(self) -> Result<Tree, E> {
        Ok(Tree::Null)
    }

    fn visit_bool<E>(self, truth: bool) -> Result<Tree, E> {
        Ok(Tree::Boolean(truth))
    }

    fn visit_i64<E>(self, number: i64) -> Result<Tree, E> {
        Ok(Tree::Number(number as f64))
    }

    fn visit_u64<E>(self, number: u64) -> Result<Tree, E> {
        Ok(Tree::Number(number as f64))
    }

    fn visit_f64<E>(self, number: f64) -> Result<Tree, E> {
        Ok(Tree::Number(number))
    }

    fn visit_str<E>(self, text: &str) -> Result<Tree, E> {
        Ok(Tree::Text(text.into()))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<Tree, A::Error> {
        let level = self.deeper()?;
        Tree::list(iter::from_fn(|| list.next_element_seed(level).transpose()), Error::custom)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut object: A) -> Result<Tree, A::Error> {
        let level = self.deeper()?;
        let (mut entries, mut seen) = (Vec::new(), HashSet::new());
        while let Some(key) = object.next_key::<String>()? {
            if !seen.insert(key.clone()) {
                return Err(Error::custom(format!("the key {} appears twice", quoted(&key))));
            }
            entries.push((key, object.next_value_seed(level)?));
        }
        Ok(Tree::Object(entries))
    }
}
