//! What is said while a request runs: a spinner on a terminal, and elsewhere a plain line now and then.

use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};
use lotsize_lib::{Event, Method, Progress, Solver, Stage};
use lotsize_report::money;

use crate::{console, signals};

/// Without a terminal, a line of progress is written after this long, and then ever more seldom.
const SHORTEST_SILENCE: Duration = Duration::from_secs(1);
const LONGEST_SILENCE: Duration = Duration::from_secs(10);

/// Puts a request's events on standard error.
pub struct Narrator {
    chosen: Option<Method>,
    has_time_limit: bool,
    line: Mutex<Option<ProgressLine>>,
}

impl Narrator {
    pub fn new(chosen: Option<Method>, has_time_limit: bool) -> Self {
        Self { chosen, has_time_limit, line: Mutex::default() }
    }

    pub fn tell(&self, event: Event) {
        if !matches!(event, Event::Working(_)) {
            self.clear();
        }
        match event {
            Event::Began { stage, time_limit, .. } => {
                signals::set_searching(stage.can_stop());
                *self.line() = Some(self.begin(stage, time_limit));
            }
            Event::Working(progress) => self.line().iter_mut().for_each(|line| line.show(progress)),
            Event::Warnings(warnings) => console::say_notes(warnings),
            Event::Drafted { briefing, .. } => console::say(briefing),
            Event::Wrote(path) => console::say_written(path),
            _ => {}
        }
    }

    /// Takes the spinner off the screen.
    pub fn clear(&self) {
        *self.line() = None;
    }

    fn line(&self) -> MutexGuard<'_, Option<ProgressLine>> {
        self.line.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn begin(&self, stage: Stage, time_limit: Option<Duration>) -> ProgressLine {
        let task = self.chosen.filter(|_| stage == Stage::Searching).map_or(stage.name(), |method| method.name());
        let hint = match (stage, time_limit) {
            (Stage::Searching, Some(limit)) if !self.has_time_limit => Some(format!(
                "Searching for up to {} s; --time-limit changes that, and Ctrl-C keeps the best plan so far.",
                limit.as_secs()
            )),
            (Stage::Writing, _) if signals::is_stopping() => Some(
                "The search has stopped; still writing. Ctrl-C quits at once, and leaves every file as it was.".into(),
            ),
            _ => None,
        };
        ProgressLine {
            task,
            hint,
            awaits_stop: stage.can_stop(),
            started: Instant::now(),
            spinner: ProgressBar::new_spinner().with_style(ProgressStyle::default_spinner().tick_chars(r"|/-\ ")),
            // The other stages have no figures to tell.
            next_line: if stage.can_stop() { SHORTEST_SILENCE } else { LONGEST_SILENCE },
        }
    }
}

impl Drop for Narrator {
    fn drop(&mut self) {
        signals::set_searching(false);
    }
}

struct ProgressLine {
    task: &'static str,
    /// Said once, if the work is not done in a moment.
    hint: Option<String>,
    /// Whether Ctrl-C is still to be acknowledged.
    awaits_stop: bool,
    started: Instant,
    spinner: ProgressBar,
    next_line: Duration,
}

impl ProgressLine {
    fn show(&mut self, progress: Option<Progress>) {
        let elapsed = self.started.elapsed();
        if let Some(hint) = self.hint.take_if(|_| elapsed >= SHORTEST_SILENCE) {
            self.say(&hint);
        }
        if !self.spinner.is_hidden() {
            self.spinner.set_message(self.describe(progress));
            self.spinner.tick();
        } else if elapsed >= self.next_line {
            self.next_line = elapsed + self.next_line.min(LONGEST_SILENCE);
            console::say(self.describe(progress));
        }
        if self.awaits_stop && signals::is_stopping() {
            self.awaits_stop = false;
            self.say("Stopping with the best found so far. Press Ctrl-C again to quit at once.");
        }
    }

    fn say(&self, message: &str) {
        self.spinner.suspend(|| console::say(message));
    }

    fn describe(&self, progress: Option<Progress>) -> String {
        let figures = match progress.map(|progress| (progress.cost(), progress.bound())) {
            Some((Some(cost), Some(bound))) => {
                format!(", cost {}, at most {} to save", money(cost), money((cost - bound).max(0.0)))
            }
            Some((Some(cost), None)) => format!(", cost {}", money(cost)),
            _ => String::new(),
        };
        format!("{}: {:.1} s{figures}", self.task, self.started.elapsed().as_secs_f64())
    }
}

impl Drop for ProgressLine {
    fn drop(&mut self) {
        self.spinner.finish_and_clear();
    }
}
