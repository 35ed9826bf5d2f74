use plotters::style::RGBColor;

use super::{Axis, Curve, Figure, Mark, Panel, Point, points_of};
use crate::paper::CAVEAT;
use crate::summary::{Summary, Time};

/// Our times and the paper's, over its nine sizes.
pub(super) fn figure(summary: &Summary) -> Option<Figure> {
    let rows = summary.beside_paper()?;
    let points = |time_at: &dyn Fn(usize) -> Time| -> Vec<Point> {
        (0..rows.len()).filter_map(|row| Point::of_time(row as f64, time_at(row))).collect()
    };
    let published = |name: &str, shade, points| Curve {
        name: name.into(),
        colour: RGBColor(shade, shade, shade),
        dashed: true,
        points,
    };
    let mut curves = vec![
        published("paper's B&B", 20, points(&|row| rows[row].1.bb_seconds.map_or(Time::Unknown, Time::Measured))),
        published("paper's DP", 140, points(&|row| Time::Measured(rows[row].1.dp_seconds))),
    ];
    for solver in &summary.solvers {
        curves.push(Curve::of_solver(summary, solver, points(&|row| rows[row].0.sample(solver).median_time())));
    }

    let mut y = Axis::times(points_of(&curves).map(|point| point.y));
    let off_scale = y.add_top_level("unsolved");
    let unsolved = (0..rows.len()).filter(|&row| rows[row].1.bb_seconds.is_none());
    curves[0].points.extend(unsolved.map(|row| Point { x: row as f64, y: off_scale, mark: Mark::NoSolution }));

    let labels = rows.iter().map(|(group, _)| format!("{}×{}", group.size.suppliers, group.size.periods));
    let ticks = (0..).map(f64::from).zip(labels).collect();
    let x = Axis::linear("suppliers × periods", 0.0..(rows.len() - 1) as f64, ticks);
    Some(Figure {
        title: "Table 7: the paper's times and ours".into(),
        notes: [CAVEAT.to_owned()].into_iter().chain(super::time_out_note(&curves)).collect(),
        panels: vec![Panel { title: None, x, y, curves }],
    })
}
