use std::path::Path;
use std::time::Duration;

use lotsize_core::Progress;

/// What a request tells its [observer](crate::Request::with_observer).
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Event<'a> {
    /// A stage begins.
    #[non_exhaustive]
    Began {
        /// Which one.
        stage: Stage,
        /// The time that it has, if that is limited.
        time_limit: Option<Duration>,
    },
    /// Comes every 50 ms while a stage goes on, with the best that the search knows.
    Working(Option<Progress>),
    /// Warnings on what was just read, or on the plan. The reports show them too.
    Warnings(&'a [String]),
    /// The outputs are laid out, and are about to be written.
    #[non_exhaustive]
    Drafted {
        /// Whether a plan was found.
        has_plan: bool,
        /// The verdict and the shortages, for someone who does not see the outputs.
        briefing: &'a str,
    },
    /// This file is written.
    Wrote(&'a Path),
    /// Comes with each [`Working`](Self::Working) of a replay.
    #[non_exhaustive]
    Replaying {
        /// The steps that are done.
        done: usize,
        /// All of its steps.
        steps: usize,
    },
}

/// The parts of a request.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stage {
    /// Reading the files.
    Reading,
    /// Looking for the plan.
    Searching,
    /// Checking the plan against a dual bound.
    Certifying,
    /// Pricing other ways of buying.
    Comparing,
    /// Laying the outputs out.
    Writing,
    /// Forecasting uncertain demand, before the search.
    Forecasting,
    /// Playing the history, in place of a search.
    Replaying,
}

impl Stage {
    /// Its name in lower case.
    pub fn name(self) -> &'static str {
        match self {
            Self::Reading => "reading",
            Self::Searching => "searching",
            Self::Certifying => "certifying",
            Self::Comparing => "comparing",
            Self::Writing => "writing",
            Self::Forecasting => "forecasting",
            Self::Replaying => "replaying",
        }
    }

    /// Whether the [stop flag](crate::Request::with_stop_flag) ends it.
    pub fn can_stop(self) -> bool {
        !matches!(self, Self::Reading | Self::Forecasting | Self::Writing)
    }
}
