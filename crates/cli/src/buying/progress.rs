//! What is said while a request runs: a spinner or a bar on a terminal, and elsewhere a plain line now and then.

use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};
use lotsize_lib::{Destination, Event, Format, Method, Output, Progress, Solver, Stage};
use lotsize_report::money;

use crate::{console, signals};

/// Without a terminal, a line of progress is written after this long, and then ever more seldom.
const SHORTEST_SILENCE: Duration = Duration::from_secs(1);
const LONGEST_SILENCE: Duration = Duration::from_secs(10);

/// Puts a request's events on standard error.
pub struct Narrator {
    chosen: Option<Method>,
    has_time_limit: bool,
    /// The format that goes to standard output.
    printed: Option<Format>,
    line: Mutex<Option<ProgressLine>>,
}

impl Narrator {
    pub fn new(chosen: Option<Method>, has_time_limit: bool) -> Self {
        Self { chosen, has_time_limit, printed: None, line: Mutex::default() }
    }

    /// Leaves out what the user sees in this output anyway.
    pub fn for_output(mut self, output: &Output) -> Self {
        self.printed = output.format().filter(|_| output.is_stdout());
        self
    }

    pub fn tell(&self, event: Event) {
        if !matches!(event, Event::Working(_) | Event::Replaying { .. }) {
            // That takes the spinner off the screen.
            *self.line() = None;
        }
        let is_on_screen = || self.printed == Some(Format::Table) && Destination::STDOUT.is_terminal();
        match event {
            Event::Began { stage, time_limit, .. } => {
                signals::set_searching(keeps_result(stage));
                *self.line() = Some(self.begin(stage, time_limit));
            }
            Event::Working(progress) => self.line().iter_mut().for_each(|line| line.show(progress)),
            Event::Replaying { done, steps, .. } => self.line().iter_mut().for_each(|line| line.count(done, steps)),
            Event::Warnings(_) | Event::Drafted { .. } if is_on_screen() => {}
            Event::Drafted { has_plan: true, .. } if self.printed.is_some_and(|format| format != Format::Csv) => {}
            Event::Warnings(warnings) => console::say_notes(warnings),
            Event::Drafted { briefing, .. } => console::say(briefing),
            Event::Wrote(path) => console::say_written(path),
            _ => {}
        }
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
            awaits_stop: keeps_result(stage),
            started: Instant::now(),
            spinner: ProgressBar::new_spinner().with_style(ProgressStyle::default_spinner().tick_chars(r"|/-\ ")),
            // The other stages have no figures to tell.
            next_line: if stage.can_stop() { SHORTEST_SILENCE } else { LONGEST_SILENCE },
        }
    }
}

/// Whether Ctrl-C leaves something to show. Half a replay would compare nothing.
fn keeps_result(stage: Stage) -> bool {
    stage.can_stop() && stage != Stage::Replaying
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

    /// Turns the spinner into a bar.
    fn count(&mut self, done: usize, steps: usize) {
        if self.spinner.length().is_none() {
            self.spinner.set_style(ProgressStyle::with_template("{bar:30} {wide_msg}").expect("a valid template"));
        }
        self.spinner.set_length(steps as u64);
        self.spinner.set_position(done as u64);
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
            _ => self
                .spinner
                .length()
                .map_or_else(String::new, |steps| format!(", {} of {steps}", self.spinner.position())),
        };
        format!("{}: {:.1} s{figures}", self.task, self.started.elapsed().as_secs_f64())
    }
}

impl Drop for ProgressLine {
    fn drop(&mut self) {
        self.spinner.finish_and_clear();
    }
}
