//! The tables that people read. Each row pairs a column's heading with its cell.

use super::document::Table;
use super::lead::Lead;
use super::sample::{Sample, gap_to_optimum, nodes, peak_memory, root_gap};
use super::statistics::{SHIFT_SECONDS, least};
use super::trial::Trial;
use super::{Group, Summary};
use crate::files::{Record, field};
use crate::paper::PaperRow;
use crate::runs::Run;
use crate::text::{percent, time};

pub(super) fn table7(summary: &Summary, rows: &[(&Group, PaperRow)]) -> Table {
    let row = |(group, paper): &(&Group, PaperRow)| {
        let published = vec![
            field("paper B&B", paper.bb_seconds.map_or("*".into(), |seconds| format!("{seconds} s"))),
            field("paper DP", format!("{} s", paper.dp_seconds)),
        ];
        [size_cells(summary, group), published, time_cells(summary, group)].concat()
    };
    Table::new("The paper's Table 7, beside the median time of one solve here", rows.iter().map(row))
}

pub(super) fn table7_with_terms(summary: &Summary) -> Table {
    let row = |group| [size_cells(summary, group), time_cells(summary, group), ratio_cells(group)].concat();
    Table::new("Table 7 with purchase terms: the median time of one solve", summary.groups.iter().map(row))
}

pub(super) fn table7_with_uncertainty(summary: &Summary) -> [Table; 2] {
    let table = |title, show: fn(&Sample) -> String| {
        let row = |group: &Group| {
            let cells = summary.solvers.iter().map(|solver| field(solver, show(&group.sample(solver))));
            size_cells(summary, group).into_iter().chain(cells).collect()
        };
        Table::new(title, summary.groups.iter().map(row))
    };
    [
        table("Table 7 with uncertain demand: the median time of one solve", |sample| sample.show_time()),
        table("The mean expected cost, and how far it is above the best policy's on average", expected_cost),
    ]
}

/// A mean over only some of the instances could not be compared, and gives way to their number.
fn expected_cost(sample: &Sample) -> String {
    let (policies, runs) = (sample.count(|run| run.cost.is_some()), sample.runs.len());
    let cost = sample.mean(|run| run.cost).filter(|_| policies == runs).map_or(format!("{policies}/{runs}"), amount);
    match sample.mean(gap_to_optimum).filter(|_| sample.count(Run::is_proved) < policies) {
        Some(excess) => format!("{cost} (+{})", percent(excess)),
        None => cost,
    }
}

/// A study of the quantity factor is there to show what becomes of the ratio.
pub(super) fn times(summary: &Summary) -> Table {
    let has_ratios = summary.is_scaled() && summary.groups.iter().any(|group| Lead::of(group).is_some());
    let row = |group| {
        let ratios = if has_ratios { ratio_cells(group) } else { Vec::new() };
        [size_cells(summary, group), time_cells(summary, group), ratios].concat()
    };
    Table::new("Median time of one solve", summary.groups.iter().map(row))
}

pub(super) fn given_instances(summary: &Summary) -> Table {
    let row = |(group, trial): (&Group, &Trial)| {
        let named = vec![field("instance", trial.runs[0].instance_name())];
        let cheapest = cell("cheapest plan", least(trial.runs.iter().filter_map(|run| run.cost)), amount);
        let time_of =
            |solver: &String| field(solver, Sample { runs: trial.run_of(solver).into_iter().collect() }.show_time());
        let times = summary.solvers.iter().map(time_of).collect();
        [named, size_cells(summary, group), vec![cheapest], times, vec![field("agree", trial.agreement())]].concat()
    };
    let trials = summary.groups.iter().flat_map(|group| group.trials.iter().map(move |trial| (group, trial)));
    Table::new("Each instance", trials.filter(|(_, trial)| trial.runs[0].is_on_given_instance()).map(row))
}

/// Only for the sizes at which some plan is not proved optimal.
pub(super) fn plans(summary: &Summary) -> Table {
    let unproved = |run: &Run| run.cost.is_some() && !run.is_proved();
    let is_open = |group: &Group| group.trials.iter().any(|trial| trial.runs.iter().any(unproved));
    let row = |(group, solver, sample): (&Group, &str, Sample)| {
        let cells = vec![
            field("solver", solver),
            share("plans", &sample, |run| run.cost.is_some()),
            field("cheapest", group.count(|trial| trial.is_cheapest(solver))),
            cell("cost", sample.mean(|run| run.cost), amount),
            cell("bound", sample.mean(|run| run.bound), amount),
            mean_and_worst("proved gap", &sample, |run| run.gap),
            mean_and_worst("avoidable gap", &sample, |run| run.avoidable_gap),
            mean_and_worst("above optimum", &sample, gap_to_optimum),
        ];
        [size_cells(summary, group), cells].concat()
    };
    let rows = summary.samples().filter(|(group, ..)| is_open(group)).map(row);
    Table::new("Plans and gaps: the mean over the runs that have one, and the worst in brackets", rows)
}

pub(super) fn overall(summary: &Summary) -> Table {
    let row = |solver: &String| {
        let sample = summary.sample(solver);
        vec![
            field("solver", solver),
            share("proved", &sample, Run::is_proved),
            field("timed out", sample.count(Run::hit_time_limit)),
            field("faults", sample.count(Run::is_fault)),
            cell("time", sample.shifted_geometric_mean_time().show(), |text| text),
            mean_and_worst("above optimum", &sample, gap_to_optimum),
        ]
    };
    let title = format!("All sizes: the geometric mean of the times, shifted by {}", time(SHIFT_SECONDS));
    Table::new(title, summary.solvers.iter().map(row))
}

pub(super) fn details(summary: &Summary) -> Table {
    let row = |(group, solver, sample): (&Group, &str, Sample)| {
        let cells = vec![
            field("solver", solver),
            cell("fastest", sample.shortest_time(), time),
            cell("slowest", sample.longest_time().show(), |text| text),
            cell("first plan", sample.median(|run| run.first_plan_seconds), time),
            cell("build", sample.median(|run| run.build_seconds), time),
            cell("nodes", sample.median(nodes), |nodes| format!("{nodes:.0}")),
            cell("root gap", sample.mean(root_gap), percent),
            cell("memory", sample.greatest(peak_memory), |bytes| format!("{:.0} MiB", bytes / f64::from(1 << 20))),
        ];
        [size_cells(summary, group), cells].concat()
    };
    let title = "Range of times; median time to a first plan, build time and nodes; mean root LP gap; peak memory";
    Table::new(title, summary.samples().map(row))
}

/// The family, the number of items and the quantity factor appear only in studies where they tell something.
fn size_cells(summary: &Summary, group: &Group) -> Record {
    let several_families = summary.groups.iter().any(|other| other.family != group.family);
    let several_items = summary.groups.iter().any(|other| other.size.items > 1);
    let cells = [
        several_families.then(|| field("family", &group.family)),
        Some(field("U", group.size.suppliers)),
        several_items.then(|| field("I", group.size.items)),
        Some(field("T", group.size.periods)),
        summary.is_scaled().then(|| field("factor", group.quantity_factor)),
    ];
    cells.into_iter().flatten().collect()
}

fn time_cells(summary: &Summary, group: &Group) -> Record {
    let times = summary.solvers.iter().map(|solver| field(solver, group.sample(solver).show_time()));
    times.chain([field("agree", group.agreement())]).collect()
}

fn ratio_cells(group: &Group) -> Record {
    let lead = Lead::of(group);
    vec![cell("ratio", lead, |lead| lead.median.to_string()), cell("least", lead, |lead| lead.least.to_string())]
}

fn cell<T>(heading: &str, value: Option<T>, show: impl Fn(T) -> String) -> (String, String) {
    field(heading, value.map_or("-".into(), show))
}

fn amount(cost: f64) -> String {
    format!("{cost:.2}")
}

fn share(heading: &str, sample: &Sample, test: impl Fn(&Run) -> bool) -> (String, String) {
    field(heading, format!("{}/{}", sample.count(test), sample.runs.len()))
}

fn mean_and_worst(heading: &str, sample: &Sample, gap: fn(&Run) -> Option<f64>) -> (String, String) {
    let gaps = sample.mean(gap).zip(sample.greatest(gap));
    cell(heading, gaps, |(mean, worst)| format!("{} ({})", percent(mean), percent(worst)))
}
