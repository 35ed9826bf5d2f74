//! The columns of the derived CSV files.

use super::lead::Lead;
use super::sample::{Sample, Time, gap_to_optimum, nodes, peak_memory, root_gap};
use super::trial::Agreement;
use super::{Group, Summary};
use crate::files::{Record, field, optional_field};
use crate::paper::PaperRow;
use crate::runs::Run;

/// `summary.csv`
pub(super) fn by_size(summary: &Summary) -> Vec<Record> {
    let record = |(group, solver, sample): (&Group, &str, Sample)| {
        let mut record = vec![
            field("family", &group.family),
            field("suppliers", group.size.suppliers),
            field("items", group.size.items),
            field("periods", group.size.periods),
            field("solver", solver),
        ];
        record.extend(counts(&sample));
        record.extend([
            field("cheapest", group.count(|trial| trial.is_cheapest(solver))),
            field("agree", group.agreement().in_csv()),
            optional_field("median_seconds", sample.median_time().measured()),
            optional_field("min_seconds", sample.shortest_time()),
            optional_field("max_seconds", sample.longest_time().measured()),
            optional_field("time_limit", sample.greatest(|run| run.time_limit)),
            optional_field("mean_cost", sample.mean(|run| run.cost)),
            optional_field("mean_bound", sample.mean(|run| run.bound)),
        ]);
        record.extend(gaps(&sample));
        record.extend([
            optional_field("mean_root_bound", sample.mean(|run| run.root_bound)),
            optional_field("mean_root_gap", sample.mean(root_gap)),
            optional_field("median_nodes", sample.median(nodes)),
            optional_field("median_build_seconds", sample.median(|run| run.build_seconds)),
            optional_field(
                "median_solve_seconds",
                sample.median(|run| run.solve_seconds.filter(|_| run.is_finished())),
            ),
            optional_field("peak_memory_bytes", sample.greatest(peak_memory)),
            optional_field("mean_floor", sample.mean(|run| run.floor)),
            optional_field("median_first_plan_seconds", sample.median(|run| run.first_plan_seconds)),
            optional_field("max_first_plan_seconds", sample.greatest(|run| run.first_plan_seconds)),
        ]);
        record.extend(avoidable_gaps(&sample));
        record.push(field("quantity_factor", group.quantity_factor));
        record
    };
    summary.samples().map(record).collect()
}

/// `solvers.csv`
pub(super) fn by_solver(summary: &Summary) -> Vec<Record> {
    let record = |solver: &String| {
        let sample = summary.sample(solver);
        let time = sample.shifted_geometric_mean_time();
        let times = vec![
            optional_field("shifted_geomean_seconds", time.seconds()),
            field("is_lower_bound", matches!(time, Time::Above(_))),
        ];
        [vec![field("solver", solver)], counts(&sample), times, gaps(&sample), avoidable_gaps(&sample)].concat()
    };
    summary.solvers.iter().map(record).collect()
}

/// `table7.csv`
pub(super) fn table7(summary: &Summary, rows: &[(&Group, PaperRow)]) -> Vec<Record> {
    let (has_terms, is_uncertain) = (summary.has_purchase_terms(), summary.is_uncertain());
    let is_comparable = !has_terms && !is_uncertain;
    let record = |(group, paper): &(&Group, PaperRow)| {
        let mut record = vec![
            field("suppliers", group.size.suppliers),
            field("periods", group.size.periods),
            field("instances", group.trials.len()),
            optional_field("paper_bb_seconds", paper.bb_seconds.filter(|_| is_comparable)),
            optional_field("paper_dp_seconds", is_comparable.then_some(paper.dp_seconds)),
            field("agree", group.agreement().in_csv()),
            field("agreed", group.count(|trial| trial.agreement() == Agreement::Agreed)),
        ];
        for solver in &summary.solvers {
            let sample = group.sample(solver);
            record.extend([
                optional_field(format!("{solver}_seconds"), sample.median_time().measured()),
                field(format!("{solver}_solved"), sample.count(Run::is_proved)),
                optional_field(format!("{solver}_time_limit"), sample.greatest(|run| run.time_limit)),
            ]);
            if is_uncertain {
                record.extend([
                    optional_field(format!("{solver}_mean_cost"), sample.mean(|run| run.cost)),
                    optional_field(format!("{solver}_mean_gap_to_optimum"), sample.mean(gap_to_optimum)),
                ]);
            }
        }
        if has_terms {
            let lead = Lead::of(group);
            record.extend([
                optional_field("median_ratio", lead.map(|lead| lead.median.value)),
                field("ratio_is_lower_bound", lead.is_some_and(|lead| lead.median.is_lower_bound)),
                optional_field("min_ratio", lead.map(|lead| lead.least.value)),
            ]);
        }
        record
    };
    rows.iter().map(record).collect()
}

fn counts(sample: &Sample) -> Record {
    vec![
        field("instances", sample.runs.len()),
        field("solved", sample.count(Run::is_proved)),
        field("timed_out", sample.count(Run::hit_time_limit)),
        field("faults", sample.count(Run::is_fault)),
        field("plans", sample.count(|run| run.cost.is_some())),
    ]
}

fn gaps(sample: &Sample) -> Record {
    vec![
        optional_field("mean_gap", sample.mean(|run| run.gap)),
        optional_field("max_gap", sample.greatest(|run| run.gap)),
        optional_field("mean_gap_to_optimum", sample.mean(gap_to_optimum)),
        optional_field("max_gap_to_optimum", sample.greatest(gap_to_optimum)),
    ]
}

fn avoidable_gaps(sample: &Sample) -> Record {
    vec![
        optional_field("mean_avoidable_gap", sample.mean(|run| run.avoidable_gap)),
        optional_field("max_avoidable_gap", sample.greatest(|run| run.avoidable_gap)),
    ]
}
