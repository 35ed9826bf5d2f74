//! The exit codes, and what is said of an error.

use std::io::{self, ErrorKind};
use std::process::ExitCode;

use lotsize_lib::{Error, SolveError};

use crate::console;

/// The answer is no: the instance is infeasible, no plan was found, or a check failed.
pub const NEGATIVE_ANSWER: u8 = 1;
const BAD_USAGE_OR_INPUT: u8 = 2;
/// What shells report for a program that Ctrl-C ended.
pub const INTERRUPTED: u8 = 130;

pub fn code(is_positive: bool) -> ExitCode {
    if is_positive { ExitCode::SUCCESS } else { NEGATIVE_ANSWER.into() }
}

pub fn report_failure(error: &anyhow::Error) -> ExitCode {
    let mut io_errors = error.chain().filter_map(|cause| cause.downcast_ref::<io::Error>());
    if io_errors.any(|cause| cause.kind() == ErrorKind::BrokenPipe) {
        return ExitCode::SUCCESS;
    }
    let has_panicked = matches!(error.downcast_ref(), Some(Error::Panicked(_)));
    console::say(format_args!("error: {error:#}{}", if has_panicked { " and what LOTSIZE_DEBUG=1 adds" } else { "" }));
    if blames_input(error) { BAD_USAGE_OR_INPUT.into() } else { NEGATIVE_ANSWER.into() }
}

/// Whether the fault lies in the arguments or the files, and not in the solving.
fn blames_input(error: &anyhow::Error) -> bool {
    match error.downcast_ref::<SolveError>() {
        Some(fault) => Error::from(fault.clone()).is_bad_input(),
        None => error.downcast_ref().is_none_or(Error::is_bad_input),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_refuted_proof_is_not_blamed_on_the_input() {
        let fault = SolveError::Refuted("internal fault".into());
        assert_eq!(report_failure(&fault.clone().into()), NEGATIVE_ANSWER.into());
        assert_eq!(report_failure(&Error::from(fault).into()), NEGATIVE_ANSWER.into());
    }
}
