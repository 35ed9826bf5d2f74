//! The child's side.

use std::io::{self, Write};
use std::path::PathBuf;
use std::{process, thread};

use lotsize_core::{Instance, Settings, SolveError, Solver, Status};
use lotsize_planner::Method;

use super::processes::{self, Processes};
use super::timing::Stopwatch;
use super::{Job, Message};
use crate::agreement::INTERNAL_FAULT;
use crate::engine::Outsider;
use crate::runs::{Run, RunStatus};
use crate::{HarnessError, Rival};

/// Does one run for a study in the parent process. The program that a [`Worker`](crate::Worker) starts must call this.
///
/// It takes over stdin and stdout, and ends the process when stdin closes.
pub fn serve() -> Result<(), HarnessError> {
    let (job, json) = Job::receive(io::stdin().lock())
        .map_err(|error| HarnessError::new(format!("a worker takes its job from `table7` or `bench`: {error}")))?;
    let scratch = job.scratch.clone();
    thread::spawn(|| end_with_parent(scratch));

    let instance = job.subject.instance(json)?;
    let settings = Settings::default().with_time_limit(job.time_limit).with_threads(job.threads);
    let timed = settings.clone().with_gap(job.gap);
    let (mut run, method) = match (job.engine.as_deref().zip(job.scratch.as_deref()), Rival::named(&job.solver)) {
        (Some((engine, scratch)), _) => {
            (measure_outsider(&job, &Outsider::new(engine, scratch), &instance, &timed), None)
        }
        (None, Some(rival)) => (measure(&job, &rival, true, &instance, &timed), None),
        (None, None) => {
            let method: Method = job.solver.parse().map_err(HarnessError::new)?;
            (measure(&job, &method, method.is_exact(), &instance, &timed), Some(method))
        }
    };
    send(&Message::Measured(Box::new(run.clone())));

    // The row is safe with the parent now, whatever becomes of these.
    if let Some(method) = method.filter(|_| job.find_root_bound && !run.is_fault()) {
        run.root_bound = method.root_bound(&instance, &settings).ok().flatten();
    }
    if job.find_optimum {
        let solution = Method::best_for(&instance).solve(&instance, &settings).ok();
        run.optimum =
            solution.filter(|solution| solution.status() == Status::Optimal).and_then(|best| best.objective());
    }
    send(&Message::Measured(Box::new(run)));
    Ok(())
}

/// The parent holds the other end of stdin, and the system closes that even if the parent is killed outright.
fn end_with_parent(scratch: Option<PathBuf>) {
    let _ = io::copy(&mut io::stdin(), &mut io::sink());
    if let Some(scratch) = scratch {
        let _ = std::fs::remove_dir_all(scratch);
        Processes::of(process::id(), true).kill_offspring();
    }
    process::exit(1);
}

fn measure(job: &Job, solver: &dyn Solver, seeks_proof: bool, instance: &Instance, settings: &Settings) -> Run {
    let stopwatch = Stopwatch { solver, instance, settings, seeks_proof, blank: &job.blank_run() };
    let mut peak_memory_bytes = None;
    send(&Message::Searching);
    let first = stopwatch.sample(1, || {
        peak_memory_bytes = processes::own_peak();
        send(&Message::Searched);
    });
    match first.and_then(|first| stopwatch.refine(first)) {
        Ok(run) => Run { peak_memory_bytes, ..run },
        Err(error) => failed_run(job, &error),
    }
}

fn measure_outsider(job: &Job, outsider: &Outsider, instance: &Instance, settings: &Settings) -> Run {
    if instance.is_uncertain() {
        let cause = "the checker prices an outside solver's plan, and uncertain demand calls for a policy";
        return failed_run(job, &SolveError::Unsupported(cause.into()));
    }
    let run = measure(job, outsider, true, instance, settings);
    let detail = run.detail.trim_start_matches(INTERNAL_FAULT).to_owned();
    // Its memory is not this process's, and only the parent sees it.
    Run { status: outsider.mishap().unwrap_or(run.status), detail, peak_memory_bytes: None, ..run }
}

fn failed_run(job: &Job, error: &SolveError) -> Run {
    let status = match error {
        SolveError::Unsupported(_) => RunStatus::Refused,
        SolveError::Refuted(_) => RunStatus::Refuted,
        _ => RunStatus::Failed,
    };
    Run { status, detail: error.to_string(), ..job.blank_run() }
}

fn send(message: &Message) {
    let line = serde_json::to_string(message).expect("a message is plain data");
    // The line break before it parts the message from anything that a solver has printed. A failure means that the
    // parent is gone, which `end_with_parent` deals with.
    let _ = writeln!(io::stdout(), "\n{line}");
}
