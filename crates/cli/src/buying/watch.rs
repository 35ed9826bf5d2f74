//! Runs long work on a thread of its own, to show its progress and to stay in reach of Ctrl-C and the clock.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};
use std::{process, thread};

use anyhow::{Context, Result};
use indicatif::{ProgressBar, ProgressStyle};
use lotsize_core::{Progress, Settings, SolveError};
use lotsize_report::{money, percent};

use crate::console;

const TICK: Duration = Duration::from_millis(100);
/// Without a terminal, a line of progress is written after a second, and then ever more seldom, down to this.
const LONGEST_SILENCE: Duration = Duration::from_secs(10);
/// How long work that has reported no plan may go on after Ctrl-C, and past its time limit. It is then given up.
const GRACE_AFTER_INTERRUPT: Duration = Duration::from_secs(2);
const GRACE_AFTER_LIMIT: Duration = Duration::from_secs(5);
/// What shells report for a program that Ctrl-C ended.
const INTERRUPTED: i32 = 130;
/// As much as a main thread has.
const STACK_BYTES: usize = 8 << 20;

/// From its first `run` until it is dropped, one Ctrl-C stops the work and a second ends the program. Before and after,
/// when files are read and written, one ends the program.
pub struct Watch {
    is_working: Arc<AtomicBool>,
    stop: Arc<AtomicBool>,
    threads: usize,
}

impl Watch {
    pub fn start(threads: usize) -> Self {
        let watch = Self { is_working: Arc::default(), stop: Arc::default(), threads };
        let (is_working, stop) = (Arc::clone(&watch.is_working), Arc::clone(&watch.stop));
        let on_interrupt = move || {
            if !is_working.load(Ordering::Relaxed) || stop.swap(true, Ordering::Relaxed) {
                process::exit(INTERRUPTED);
            }
        };
        if let Err(error) = ctrlc::set_handler(on_interrupt) {
            console::say(format_args!("note: Ctrl-C will not keep the best plan: {error}"));
        }
        watch
    }

    pub fn is_interrupted(&self) -> bool {
        self.stop.load(Ordering::Relaxed)
    }

    /// The result of `work`, or `None` if it had nothing to show and would not stop.
    pub fn run<Answer: Send + 'static>(
        &self,
        task: &str,
        limit: Option<Duration>,
        work: impl FnOnce(Settings) -> Answer + Send + 'static,
    ) -> Result<Option<Answer>> {
        self.is_working.store(true, Ordering::Relaxed);
        let latest = Arc::new(Mutex::new(None));
        let settings = self.settings(limit, Arc::clone(&latest));
        let (sender, receiver) = mpsc::channel();
        let worker = thread::Builder::new().stack_size(STACK_BYTES).spawn(move || drop(sender.send(work(settings))));
        worker.context("cannot start a thread")?;

        let mut display = Display::new(task);
        let mut interrupted: Option<Instant> = None;
        loop {
            match receiver.recv_timeout(TICK) {
                Ok(answer) => return Ok(Some(answer)),
                Err(RecvTimeoutError::Disconnected) => {
                    return Err(SolveError::Failed(format!("{task} broke down")).into());
                }
                Err(RecvTimeoutError::Timeout) => {}
            }
            let progress: Option<Progress> = *latest.lock().unwrap_or_else(PoisonError::into_inner);
            display.show(progress);
            if self.is_interrupted() && interrupted.is_none() {
                interrupted = Some(Instant::now());
                display.say("Stopping with the best found so far. Press Ctrl-C again to quit at once.");
            }
            let is_overdue = interrupted.is_some_and(|since| since.elapsed() > GRACE_AFTER_INTERRUPT)
                || limit.is_some_and(|limit| display.started.elapsed() > limit + GRACE_AFTER_LIMIT);
            if is_overdue && progress.and_then(|progress| progress.cost()).is_none() {
                return Ok(None);
            }
        }
    }

    fn settings(&self, limit: Option<Duration>, latest: Arc<Mutex<Option<Progress>>>) -> Settings {
        let settings = Settings::default()
            .with_threads(self.threads)
            .with_stop_flag(Arc::clone(&self.stop))
            .with_observer(move |progress| *latest.lock().unwrap_or_else(PoisonError::into_inner) = Some(progress));
        limit.into_iter().fold(settings, Settings::with_time_limit)
    }
}

impl Drop for Watch {
    fn drop(&mut self) {
        self.is_working.store(false, Ordering::Relaxed);
    }
}

/// A spinner on a terminal, and elsewhere a plain line now and then.
struct Display<'a> {
    task: &'a str,
    started: Instant,
    spinner: ProgressBar,
    next_line: Duration,
}

impl<'a> Display<'a> {
    fn new(task: &'a str) -> Self {
        let style = ProgressStyle::default_spinner().tick_chars(r"|/-\ ");
        Self {
            task,
            started: Instant::now(),
            spinner: ProgressBar::new_spinner().with_style(style),
            next_line: Duration::from_secs(1),
        }
    }

    fn show(&mut self, progress: Option<Progress>) {
        if !self.spinner.is_hidden() {
            self.spinner.set_message(self.describe(progress));
            self.spinner.tick();
        } else if self.started.elapsed() >= self.next_line {
            self.next_line = self.started.elapsed() + self.next_line.min(LONGEST_SILENCE);
            console::say(self.describe(progress));
        }
    }

    fn say(&self, message: &str) {
        self.spinner.suspend(|| console::say(message));
    }

    fn describe(&self, progress: Option<Progress>) -> String {
        let figures = progress.map(|progress| figures(progress.cost(), progress.bound(), progress.gap()));
        format!("{}: {:.1} s{}", self.task, self.started.elapsed().as_secs_f64(), figures.unwrap_or_default())
    }
}

/// Those of the figures that are known, each after a comma.
pub fn figures(cost: Option<f64>, bound: Option<f64>, gap: Option<f64>) -> String {
    let named = [("cost", cost.map(money)), ("bound", bound.map(money)), ("gap", gap.map(percent))];
    named.into_iter().filter_map(|(name, figure)| Some(format!(", {name} {}", figure?))).collect()
}

impl Drop for Display<'_> {
    fn drop(&mut self) {
        self.spinner.finish_and_clear();
    }
}
