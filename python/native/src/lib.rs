//! `lotsize._native`: carries Python's values into the library's request, and its results back.

mod answer;
mod errors;
mod request;
mod values;

use pyo3::pymodule;

#[pymodule]
mod _native {
    use lotsize::Request;
    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::answer::Answer;
    #[pymodule_export]
    use crate::errors::{InputError, SolveError};
    use crate::errors::{exception, run, warn};
    use crate::request::Keywords;
    #[pymodule_export]
    use crate::values::{Input, document, table};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
    #[pymodule_export]
    const MAX_FRAME_CELLS: usize = lotsize::file_limits::MAX_WORKBOOK_CELLS;

    #[pyfunction]
    fn solve(py: Python, keywords: Keywords) -> PyResult<Answer> {
        let answer = run(py, keywords.solve()?, Request::solve)?;
        warn(py, answer.notes(), 3)?;
        Ok(Answer(answer))
    }

    /// The verdict as JSON and as text.
    #[pyfunction]
    fn check(py: Python, keywords: Keywords) -> PyResult<(Vec<u8>, String)> {
        let (request, plan) = keywords.check()?;
        run(py, request, |request| {
            let verdict = request.check(plan)?;
            let report = verdict.report();
            report.internal_fault().map_or_else(|| Ok((report.json()?, report.text(false))), |fault| Err(fault.into()))
        })
    }

    /// The result as JSON, as text and as a page.
    #[pyfunction]
    fn replay(py: Python, keywords: Keywords) -> PyResult<(Vec<u8>, String, String)> {
        let (request, from) = keywords.replay()?;
        run(py, request, |request| {
            let replayed = request.replay(from.as_deref())?;
            let report = replayed.report();
            Ok((report.json()?, report.text(false), report.html()?))
        })
    }

    /// The model of what was `solved`, or else of the files that the keywords name.
    #[pyfunction]
    #[pyo3(signature = (solved, keywords))]
    fn export(py: Python, solved: Option<&Answer>, mut keywords: Keywords) -> PyResult<String> {
        let (formulation, format, output) = keywords.model()?;
        let request = match solved {
            Some(Answer(answer)) => Request::new(answer),
            None => Request::new(keywords.files()?),
        };
        run(py, request, |request| {
            let destination = output.map(|path| request.destination(path)).transpose()?;
            let model = request.export(formulation, format)?;
            destination.iter().try_for_each(|destination| destination.write_data(model.as_bytes()))?;
            Ok(model)
        })
    }

    #[pyfunction]
    fn generate(py: Python, keywords: Keywords) -> PyResult<Vec<u8>> {
        let (recipe, mut json) = (keywords.recipe()?, Vec::new());
        let invalid = |cause: &dyn ToString| exception(lotsize::Error::Invalid(cause.to_string()));
        let instance = py.detach(|| recipe.generate()).map_err(|cause| invalid(&cause))?;
        py.detach(|| lotsize::write_instance_json(&instance, &mut json)).map_err(|cause| invalid(&cause))?;
        Ok(json)
    }
}
