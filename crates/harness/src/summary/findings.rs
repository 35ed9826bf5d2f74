//! The sentences under the tables.

use lotsize_planner::Method;

use super::lead::Lead;
use super::trial::Agreement;
use super::{Group, Summary, greatest};
use crate::Family;
use crate::paper::{CAVEAT, CAVEAT_WITH_TERMS, PaperRow};
use crate::runs::Run;
use crate::text::{count, distinct, list, time};

pub(super) fn against_paper(rows: &[(&Group, PaperRow)]) -> Vec<String> {
    let mut notes = vec![format!("An asterisk marks where the paper's branch-and-bound found no solution. {CAVEAT}")];
    let unsolved: Vec<&Group> = rows.iter().filter(|(_, paper)| paper.bb_seconds.is_none()).map(|row| row.0).collect();
    let engines = [(Method::Milp, "HiGHS"), (Method::MilpStrong, "HiGHS"), (Method::Bb, "Plain branch-and-bound")];
    notes.extend(engines.into_iter().filter_map(|(solver, engine)| progress_on(&unsolved, solver, engine)));
    notes
}

pub(super) fn with_terms(summary: &Summary) -> Vec<String> {
    let ratio = "The ratio is the time of the quicker MILP solver, or its limit if neither has a proof, over that of \
                 dp-stock: the median of the instances, and the least.";
    let has_ratio = summary.groups.iter().any(|group| Lead::of(group).is_some());
    [CAVEAT_WITH_TERMS].into_iter().chain(has_ratio.then_some(ratio)).map(Into::into).collect()
}

/// What a MILP solver made of the sizes that the paper could not solve, if it solved any.
fn progress_on(unsolved: &[&Group], solver: Method, engine: &str) -> Option<String> {
    let solver = solver.to_string();
    let all_proved = |group: &&Group| group.sample(&solver).count(Run::is_proved) == group.trials.len();
    let solved: Vec<&Group> = unsolved.iter().copied().filter(all_proved).collect();
    let slowest = greatest(solved.iter().filter_map(|group| group.sample(&solver).longest_time().measured()))?;
    let share = if solved.len() == unsolved.len() { "all".into() } else { format!("{} of the", solved.len()) };
    Some(format!(
        "{engine} ({solver}) solved {share} {} sizes that the paper's branch-and-bound could not ({}). It proved the \
         optimum of every instance of them, the slowest in {}.",
        unsolved.len(),
        list(solved.iter().map(|group| group.size)),
        time(slowest)
    ))
}

pub(super) fn general(summary: &Summary) -> Vec<String> {
    let mut notes: Vec<String> = time_outs(summary).into_iter().chain(agreement(summary)).collect();
    notes.extend(summary.disagreements().iter().map(|cause| format!("DISAGREEMENT on {cause}.")));
    notes.extend(faults(summary));
    notes.extend(conditions(summary));
    notes
}

fn time_outs(summary: &Summary) -> Option<String> {
    let of_solver = |solver: &String| {
        let sample = summary.sample(solver);
        let (runs, limit) = (sample.count(Run::hit_time_limit), time(sample.greatest(Run::time_given)?));
        Some(format!("{solver} on {runs} of {}, at its limit of {limit}", count(sample.runs.len(), "instance")))
    };
    let solvers: Vec<String> = summary.solvers.iter().filter_map(of_solver).collect();
    let legend = "A time after > is a lower bound and no solve time; (2/5) says that 2 of 5 runs finished.";
    (!solvers.is_empty()).then(|| format!("Timed out: {}. {legend}", solvers.join("; ")))
}

fn agreement(summary: &Summary) -> Option<String> {
    let with = |agreement| summary.trials().filter(|trial| trial.agreement() == agreement).count();
    let instances = Some(summary.trials().count()).filter(|_| summary.runs().any(Run::is_proved))?;
    if summary.groups.iter().all(|group| group.family.parse().is_ok_and(Family::is_uncertain)) {
        // Only one solver proves a policy optimal, and the evaluator is its check.
        return None;
    }
    let mut note =
        format!("The proved optima agree on {} of {}.", with(Agreement::Agreed), count(instances, "instance"));
    match with(Agreement::Undecided) {
        0 => {}
        undecided => note += &format!(" Undecided, for want of two independent proofs: {undecided}."),
    }
    Some(note)
}

/// One note for each solver and kind of fault, with its first case.
fn faults(summary: &Summary) -> Vec<String> {
    let faults = || summary.runs().filter(|run| run.is_fault());
    let describe = |(solver, status)| {
        let alike: Vec<&Run> = faults().filter(|run| run.solver == solver && run.status == status).collect();
        let (first, runs) = (alike[0], count(alike.len(), "run"));
        format!("No result from {runs} of {solver}. The first is {} ({}).", first.instance_name(), first.describe())
    };
    distinct(faults().map(|run| (run.solver.as_str(), run.status))).into_iter().map(describe).collect()
}

fn conditions(summary: &Summary) -> Option<String> {
    let cpus = distinct(summary.runs().map(|run| run.cpu.as_str()).filter(|cpu| !cpu.is_empty()));
    let threads = summary.runs().filter_map(|run| run.threads).max()?;
    let mut note = format!("Family: {}. ", list(summary.groups.iter().map(|group| &group.family)));
    note += &format!("Each solve had {}", count(threads, "thread"));
    note += &match cpus[..] {
        [] => ".".into(),
        [cpu] => format!(" of this CPU: {cpu}."),
        _ => format!(". The times come from different CPUs: {}.", list(cpus)),
    };
    Some(note)
}
