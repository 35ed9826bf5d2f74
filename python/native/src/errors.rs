//! How the library's errors, notes and interruptions reach Python.

use std::ffi::CString;
use std::ops::ControlFlow;
use std::sync::{Arc, OnceLock};

use lotsize::{Error, Event, ReadOptions, Request};
use pyo3::create_exception;
use pyo3::exceptions::{PyRuntimeError, PyUserWarning, PyValueError};
use pyo3::prelude::*;

create_exception!(lotsize, InputError, PyValueError, "Bad data or arguments. The message names the place and cause.");
create_exception!(lotsize, SolveError, PyRuntimeError, "Time ran out in reading, or a solver failed.");

/// The flags that messages name, beside those for reading.
const FLAGS: &str = "demand quotes table options mapping output format report solver time-limit gap threads \
                     allow-shortage certify compare company address warehouse first-order-number orders-for \
                     history firm previous change-cost work-limit detail from";

/// Runs a request while other threads may run Python. The exception of a signal's handler ends it.
pub fn run<Done: Send>(
    py: Python,
    request: Request,
    work: impl FnOnce(&Request) -> Result<Done, Error> + Send,
) -> PyResult<Done> {
    let raised = Arc::new(OnceLock::new());
    let noted = Arc::clone(&raised);
    let request = request.with_observer(move |event| {
        // A daemon thread may outlast the interpreter.
        let signal = || Python::try_attach(|py| py.check_signals().err()).flatten();
        match matches!(event, Event::Working(_) | Event::Drafted { .. }).then(signal).flatten() {
            Some(error) => {
                noted.get_or_init(|| error);
                ControlFlow::Break(())
            }
            None => ControlFlow::Continue(()),
        }
    });
    let done = py.detach(|| work(&request));
    raised.get().map_or_else(|| done.map_err(exception), |error| Err(error.clone_ref(py)))
}

pub fn exception(error: impl Into<Error>) -> PyErr {
    let error = error.into();
    let message = with_keywords(&error.to_string());
    if error.is_bad_input() { InputError::new_err(message) } else { SolveError::new_err(message) }
}

/// `level` counts the package's own frames on the stack, and the user's.
pub fn warn(py: Python, notes: &[String], level: i32) -> PyResult<()> {
    let category = py.get_type::<PyUserWarning>();
    notes.iter().try_for_each(|note| PyErr::warn(py, &category, &CString::new(with_keywords(note))?, level))
}

/// The message with `--time-limit` as `time_limit`. A user's own text stands in quotes, and is kept.
pub fn with_keywords(message: &str) -> String {
    let respelled = |word: &str| {
        let (before, rest) = word.split_once("--").filter(|(before, _)| matches!(*before, "" | "("))?;
        let flag = rest.trim_end_matches(|letter: char| !letter.is_ascii_lowercase());
        let is_flag = ReadOptions::NAMES.contains(&flag) || FLAGS.split(' ').any(|known| known == flag);
        let keyword = if flag == "from" { "from_".into() } else { flag.replace('-', "_") };
        is_flag.then(|| format!("{before}`{keyword}`{}", &rest[flag.len()..]))
    };
    let mut is_quoted = false;
    let words = message.split_inclusive([' ', '\n']).map(|word| {
        let word = respelled(word).filter(|_| !is_quoted).unwrap_or_else(|| word.into());
        is_quoted ^= word.matches('"').count() % 2 == 1;
        word
    });
    words.collect()
}
