//! Fits a run that must cool to its end into the time that is left.

use std::time::Duration;

use crate::record::Record;

/// How long a run may be: so many steps, or so much time if that is over first.
#[derive(Clone, Copy)]
pub struct Pace<'a> {
    pub steps: usize,
    pub time: Option<Duration>,
    pub record: &'a Record<'a>,
}

impl<'a> Pace<'a> {
    /// The same time for another number of steps.
    pub fn of(self, steps: usize) -> Self {
        Self { steps, ..self }
    }

    /// This share of the steps and of the time.
    pub fn part(self, share: f64) -> Self {
        Self {
            steps: (self.steps as f64 * share).ceil() as usize,
            time: self.time.map(|time| time.mul_f64(share)),
            ..self
        }
    }

    /// What is left of the time once this work is done.
    pub fn after(self, work: impl FnOnce()) -> Self {
        let started = self.record.elapsed();
        work();
        Self { time: self.time.map(|time| time.saturating_sub(self.record.elapsed() - started)), ..self }
    }

    /// Tells whether the time, counted from now, is up.
    pub fn timer(self) -> impl Fn() -> bool + use<'a> {
        let started = self.record.elapsed();
        move || self.record.is_over() || self.time.is_some_and(|time| self.record.elapsed() - started >= time)
    }

    /// For each step, how far the run has come, from 0 up to 1.
    pub fn progress(self) -> impl Iterator<Item = f64> + use<'a> {
        let started = self.record.elapsed();
        let by_time = move || self.time.map_or(0.0, |time| (self.record.elapsed() - started).div_duration_f64(time));
        let progress = move |step| (step as f64 / self.steps as f64).max(by_time());
        (0..self.steps).map(progress).take_while(move |&progress| progress < 1.0 && !self.record.is_over())
    }
}

/// The value that falls geometrically from the first of `ends` to the second.
pub fn cooled(ends: (f64, f64), progress: f64) -> f64 {
    ends.0 * (ends.1 / ends.0).powf(progress)
}
