use super::axis::short_count;
use super::{Axis, Curve, Figure, Mark, Panel, Point};
use crate::runs::Run;
use crate::summary::{Summary, least};
use crate::text::{count, time};

/// A performance profile: the share of instances that each solver proves within a factor of the fastest proof.
pub(super) fn figure(summary: &Summary) -> Option<Figure> {
    let contends = |solver: &&String| summary.sample(solver).count(|run| run.is_proved() || run.hit_time_limit()) > 0;
    let solvers: Vec<&String> = summary.solvers.iter().filter(contends).collect();
    let ratios: Vec<Vec<f64>> = solvers.iter().map(|solver| sorted_ratios(summary, solver)).collect();
    if solvers.len() < 2 || ratios.iter().all(Vec::is_empty) {
        return None;
    }

    let title = "time as a multiple of the fastest solver's (log scale)";
    let x = Axis::decades(title, ratios.iter().flatten().copied(), short_count);
    let ticks = (0..=100).step_by(20).map(|percent| (f64::from(percent) / 100.0, format!("{percent}%"))).collect();
    let y = Axis::linear("instances proved", 0.0..1.0, ticks);
    let instances = summary.trials().count();
    let curve = |(solver, ratios): (&&String, &Vec<f64>)| {
        Curve::of_solver(summary, solver, staircase(ratios, instances, x.end()))
    };
    let curves = solvers.iter().zip(&ratios).map(curve).collect();

    let mut notes = vec!["Higher and further left is better. A curve ends below 100% where proofs are missing.".into()];
    notes.extend(solvers.iter().filter_map(|solver| {
        let sample = summary.sample(solver);
        let (runs, limit) = (count(sample.count(Run::hit_time_limit), "instance"), sample.greatest(Run::time_given)?);
        Some(format!("{solver} timed out on {runs}, at its limit of {}.", time(limit)))
    }));
    let title = format!("Performance profile over {}", count(instances, "instance"));
    Some(Figure { title, notes, panels: vec![Panel { title: None, x, y, curves }] })
}

fn sorted_ratios(summary: &Summary, solver: &str) -> Vec<f64> {
    let proof_time = |run: &Run| run.seconds.filter(|&seconds| run.is_proved() && seconds > 0.0);
    let mut ratios: Vec<f64> = summary
        .trials()
        .filter_map(|trial| Some(proof_time(trial.run_of(solver)?)? / least(trial.runs.iter().filter_map(proof_time))?))
        .filter(|ratio| ratio.is_finite())
        .collect();
    ratios.sort_by(f64::total_cmp);
    ratios
}

fn staircase(ratios: &[f64], instances: usize, end: f64) -> Vec<Point> {
    let corner = |x, proved: usize| Point { x, y: proved as f64 / instances as f64, mark: Mark::Corner };
    let steps =
        ratios.iter().enumerate().flat_map(|(before, &ratio)| [corner(ratio, before), corner(ratio, before + 1)]);
    let start = ratios.is_empty().then(|| corner(1.0, 0));
    start.into_iter().chain(steps).chain([corner(end, ratios.len())]).collect()
}
