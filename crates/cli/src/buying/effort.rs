//! The flags that bound a search.

use std::time::Duration;

use clap::Args;
use lotsize_lib::parse::{seconds, share, work};
use lotsize_lib::{Files, Request};

use crate::signals;

#[derive(Args)]
pub struct Effort {
    /// Be done after this long, reading and writing included, with the best plan found [default: search for 60]
    #[arg(long, value_name = "SECONDS", value_parser = seconds, allow_negative_numbers = true)]
    time_limit: Option<Duration>,
    /// In place of a time, search for this much work, so that a run repeats exactly; a unit takes roughly a second
    #[arg(long, value_name = "UNITS", value_parser = work, allow_negative_numbers = true)]
    work_limit: Option<f64>,
    /// Stop once at most this share of the avoidable cost could still be saved, such as 1%
    #[arg(long, value_name = "SHARE", value_parser = share, allow_negative_numbers = true)]
    gap: Option<f64>,
    /// Use up to this many threads [default: all cores]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
}

impl Effort {
    /// A request with these bounds, which Ctrl-C stops.
    pub fn request(&self, files: Files) -> Request {
        let mut request = Request::new(files);
        request = self.time_limit.into_iter().fold(request, Request::with_time_limit);
        request = self.work_limit.into_iter().fold(request, Request::with_work_limit);
        request = self.gap.into_iter().fold(request, Request::with_gap);
        request = self.threads.into_iter().map(usize::from).fold(request, Request::with_threads);
        request.with_stop_flag(signals::stop_flag())
    }

    pub fn has_time_limit(&self) -> bool {
        self.time_limit.is_some()
    }
}
