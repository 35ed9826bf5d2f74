//! Copies Python's values for the readers, which alone say what they mean.

use std::fmt::Display;

use lotsize::Tree;
use lotsize::file_limits::{MAX_JSON_DEPTH, MAX_TEXT_CELLS};
use lotsize::limits::MAX_PERIODS;
use pyo3::ffi;
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyDict, PyFloat, PyInt, PyList, PyRange, PyString, PyTuple};

use crate::errors::InputError;

/// Past this, neighbouring whole numbers are the same float.
const LARGEST_EXACT: f64 = (1u64 << f64::MANTISSA_DIGITS) as f64;

/// A document or a table in memory.
#[pyclass(frozen, module = "lotsize._native")]
pub struct Input(pub lotsize::Input);

#[pymethods]
impl Input {
    fn with_cautions(&self, cautions: Vec<String>) -> Self {
        Self(cautions.into_iter().fold(self.0.clone(), lotsize::Input::with_caution))
    }
}

/// What a JSON file would hold.
#[pyfunction]
pub fn document(name: &str, value: &Bound<PyAny>, plainer: Py<PyAny>) -> PyResult<Input> {
    Ok(Input(lotsize::Input::from_document(name, Copier::new(name, plainer).tree(value, 0)?)))
}

/// A sheet, whose first row is the headings.
#[pyfunction]
pub fn table(name: &str, rows: &Bound<PyAny>, plainer: Py<PyAny>) -> PyResult<Input> {
    let mut copier = Copier::new(name, plainer);
    let rows = rows.try_iter()?.map(|row| rows.py().check_signals().and_then(|()| copier.row(&row?)));
    Ok(Input(lotsize::Input::from_rows(name, Tree::List(rows.collect::<PyResult<_>>()?))))
}

struct Copier<'a> {
    name: &'a str,
    /// Gives any other value in built-in types, or gives it back.
    plainer: Py<PyAny>,
    /// A list that holds another many times over is small in Python, and not here.
    values_left: usize,
}

impl<'a> Copier<'a> {
    fn new(name: &'a str, plainer: Py<PyAny>) -> Self {
        Self { name, plainer, values_left: MAX_TEXT_CELLS }
    }

    fn refusal(&self, cause: impl Display) -> PyErr {
        InputError::new_err(format!("{}: {cause}", self.name))
    }

    fn row(&mut self, cells: &Bound<PyAny>) -> PyResult<Tree> {
        let mut copy = |cell: Bound<PyAny>| match self.tree(&cell, 0)? {
            // A long code keeps its digits.
            Tree::Number(number) if number.abs() >= LARGEST_EXACT && cell.is_instance_of::<PyInt>() => {
                Ok(Tree::Text(cell.to_string()))
            }
            other => Ok(other),
        };
        cells.try_iter()?.map(|cell| copy(cell?)).collect::<PyResult<_>>().map(Tree::List)
    }

    fn tree(&mut self, value: &Bound<PyAny>, depth: usize) -> PyResult<Tree> {
        if depth > MAX_JSON_DEPTH {
            return Err(self.refusal(format!("nested more deeply than the limit of {MAX_JSON_DEPTH} levels")));
        }
        if let Some(number) = plain_number(value) {
            Ok(Tree::Number(number))
        } else if let Ok(number) = value.cast_exact::<PyFloat>() {
            Ok(Tree::Foreign(format!("{} (None stands for no value)", number.value())))
        } else if value.is_none() {
            Ok(Tree::Null)
        } else if let Ok(list) = value.cast::<PyList>() {
            self.count(list.len())?;
            numbers(list).map_or_else(|| self.list(list.iter().map(Ok), depth), |numbers| Ok(Tree::Numbers(numbers)))
        } else if let Ok(text) = value.cast::<PyString>() {
            Ok(text
                .to_str()
                .map_or_else(|_| Tree::Foreign("a text that is not Unicode".into()), |it| Tree::Text(it.into())))
        } else if let Ok(dict) = value.cast::<PyDict>() {
            self.object(dict, depth)
        } else if let Ok(truth) = value.cast::<PyBool>() {
            Ok(Tree::Boolean(truth.is_true()))
        } else if value.is_instance_of::<PyTuple>() || value.is_instance_of::<PyRange>() {
            self.count(value.len()?)?;
            self.list(value.try_iter()?, depth)
        } else if let plain = self.plainer.bind(value.py()).call1((value,))?
            && !plain.is(value)
        {
            self.tree(&plain, depth + 1)
        } else {
            Ok(Tree::Foreign(format!("a value of type {}", value.get_type().name()?)))
        }
    }

    fn list<'py>(
        &mut self,
        elements: impl Iterator<Item = PyResult<Bound<'py, PyAny>>>,
        depth: usize,
    ) -> PyResult<Tree> {
        let name = self.name;
        let elements = elements.map(|element| self.tree(&element?, depth + 1));
        Tree::list(elements, |cause| InputError::new_err(format!("{name}: {cause}")))
    }

    fn object(&mut self, dict: &Bound<PyDict>, depth: usize) -> PyResult<Tree> {
        self.count(dict.len())?;
        dict.py().check_signals()?;
        let mut entries = Vec::with_capacity(dict.len());
        for (key, value) in dict {
            let Ok(text) = key.extract::<String>() else {
                return Ok(Tree::Foreign(format!("a dict whose key {} is not a text", key.repr()?)));
            };
            entries.push((text, self.tree(&value, depth + 1)?));
        }
        Ok(Tree::Object(entries))
    }

    fn count(&mut self, values: usize) -> PyResult<()> {
        let left = self.values_left.checked_sub(values);
        self.values_left =
            left.ok_or_else(|| self.refusal(format!("more values than the limit of {MAX_TEXT_CELLS}")))?;
        Ok(())
    }
}

#[inline(always)]
#[expect(unsafe_code)]
fn plain_number(value: &Bound<PyAny>) -> Option<f64> {
    if !value.is_exact_instance_of::<PyInt>() {
        return Some(value.cast_exact::<PyFloat>().ok()?.value()).filter(|number| number.is_finite());
    }
    let mut overflow = 0;
    // SAFETY: the value is a live int, for which this sets no exception. `extract` takes three times as long.
    let number = unsafe { ffi::PyLong_AsLongLongAndOverflow(value.as_ptr(), &mut overflow) };
    (overflow == 0).then_some(number as f64)
}

/// The quick way through a list that holds nothing else.
fn numbers(list: &Bound<PyList>) -> Option<Vec<f64>> {
    let mut numbers = Vec::with_capacity(Some(list.len()).filter(|&length| length <= MAX_PERIODS)?);
    // A tuple lends its elements without counting references.
    for value in list.to_tuple().iter_borrowed() {
        numbers.push(plain_number(&value)?);
    }
    Some(numbers)
}
