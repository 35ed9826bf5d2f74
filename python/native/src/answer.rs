//! What `solve` has found. Each form is made only when it is asked for.

use std::path::PathBuf;

use lotsize::{Order, Plan, Status};
use pyo3::prelude::*;
use pyo3::types::{PyList, PyString};

use crate::errors::{InputError, exception, warn, with_keywords};

#[pyclass(frozen, module = "lotsize._native")]
pub struct Answer(pub lotsize::Answer);

#[pymethods]
impl Answer {
    fn status(&self) -> String {
        self.0.status().to_string()
    }

    fn total_cost(&self) -> Option<f64> {
        self.0.cost()
    }

    fn objective(&self) -> Option<f64> {
        self.0.solution().objective()
    }

    fn bound(&self) -> Option<f64> {
        if self.0.certificate().is_some() { self.0.cost() } else { self.0.solution().bound() }
    }

    fn gap(&self) -> Option<f64> {
        if self.is_optimal() { Some(0.0) } else { self.0.solution().gap() }
    }

    fn avoidable_gap(&self) -> Option<f64> {
        if self.is_optimal() { Some(0.0) } else { self.0.solution().avoidable_gap(self.0.instance()) }
    }

    fn plan<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyList>> {
        let (suppliers, items) = (self.0.instance().suppliers(), self.0.instance().items());
        let suppliers: Vec<_> = suppliers.iter().map(|supplier| PyString::new(py, supplier.name())).collect();
        // As in every output, a sole product goes unnamed.
        let items: Vec<_> =
            items.iter().map(|item| (items.len() > 1).then(|| PyString::new(py, item.name()))).collect();
        let line =
            |order: &Order| (order.period() + 1, &suppliers[order.supplier()], &items[order.item()], order.quantity());
        PyList::new(py, self.0.plan().map_or(&[][..], Plan::orders).iter().map(line))
    }

    /// The place in the plan of each line that has a packaging, and its name.
    fn packagings(&self) -> Vec<(usize, &str)> {
        let orders = self.0.plan().map_or(&[][..], Plan::orders).iter().enumerate();
        let names = orders.filter_map(|(at, order)| Some((at, self.0.instance().quote_of(order)?.packaging_name())));
        names.filter(|(_, name)| !name.is_empty()).collect()
    }

    fn warnings(&self, py: Python) -> Vec<String> {
        py.detach(|| self.0.report().warnings().into_iter().map(String::from).collect())
    }

    fn headline(&self, py: Python) -> String {
        py.detach(|| self.0.report().headline())
    }

    fn json(&self, py: Python) -> PyResult<Vec<u8>> {
        py.detach(|| self.0.report().json()).map_err(exception)
    }

    fn text(&self, py: Python) -> String {
        py.detach(|| self.0.report().text(false))
    }

    fn html(&self, py: Python) -> PyResult<String> {
        py.detach(|| self.0.report().html()).map_err(exception)
    }

    fn write(&self, py: Python, path: PathBuf) -> PyResult<()> {
        warn(py, &py.detach(|| self.0.write(path)).map_err(exception)?, 2)
    }

    fn orders_for(&self, py: Python, system: &str, folder: PathBuf) -> PyResult<Vec<String>> {
        let system = system.parse().map_err(|cause| InputError::new_err(format!("system={system:?}: {cause}")))?;
        let notes = py.detach(|| self.0.write_orders_for(system, folder)).map_err(exception)?;
        warn(py, &notes, 2).map(|()| notes.iter().map(|note| with_keywords(note)).collect())
    }

    fn to_bytes(&self, py: Python) -> PyResult<Vec<u8>> {
        let stored = py.detach(|| postcard::to_stdvec(&(env!("CARGO_PKG_VERSION"), &self.0)));
        stored.map_err(|cause| InputError::new_err(format!("the result cannot be pickled: {cause}")))
    }

    #[staticmethod]
    fn from_bytes(py: Python, stored: &[u8]) -> PyResult<Self> {
        match py.detach(|| postcard::from_bytes::<(&str, _)>(stored)) {
            Ok((env!("CARGO_PKG_VERSION"), answer)) => Ok(Self(answer)),
            _ => Err(InputError::new_err("this result is damaged, or was pickled by another version of lotsize")),
        }
    }
}

impl Answer {
    /// A certificate may have proved more than the solver did.
    fn is_optimal(&self) -> bool {
        self.0.status() == Status::Optimal
    }
}
