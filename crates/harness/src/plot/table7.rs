use plotters::style::RGBColor;

use super::{Axis, Curve, Figure, Mark, Panel, Point, points_of};
use crate::paper::{CAVEAT, CAVEAT_WITH_TERMS, CAVEAT_WITH_UNCERTAINTY, PaperRow};
use crate::summary::{Group, Summary, Time};

type Rows<'a> = [(&'a Group, PaperRow)];

/// Our times over the paper's nine sizes, and its own where they apply.
pub(super) fn figure(summary: &Summary) -> Option<Figure> {
    let rows = summary.beside_paper()?;
    let of_solver = |solver: &String| {
        Curve::of_solver(summary, solver, points(&rows, |group, _| group.sample(solver).median_time()))
    };
    let mut curves: Vec<Curve> = summary.solvers.iter().map(of_solver).collect();
    let (title, caveat, y) = if summary.has_purchase_terms() {
        points_of(&curves).next()?;
        ("Table 7 with minimums, multiples and price breaks", CAVEAT_WITH_TERMS, time_axis(&curves))
    } else if summary.is_uncertain() {
        points_of(&curves).next()?;
        ("Table 7 with uncertain demand", CAVEAT_WITH_UNCERTAINTY, time_axis(&curves))
    } else {
        ("Table 7: the paper's times and ours", CAVEAT, add_published(&rows, &mut curves))
    };

    let labels = rows.iter().map(|(group, _)| format!("{}×{}", group.size.suppliers, group.size.periods));
    let ticks = (0..).map(f64::from).zip(labels).collect();
    let x = Axis::linear("suppliers × periods", 0.0..(rows.len() - 1) as f64, ticks);
    Some(Figure {
        title: title.into(),
        notes: [caveat.to_owned()].into_iter().chain(super::time_out_note(&curves)).collect(),
        panels: vec![Panel { title: None, x, y, curves }],
    })
}

/// Puts the paper's curves first, and gives an axis with room for the sizes that it left unsolved.
fn add_published(rows: &Rows, curves: &mut Vec<Curve>) -> Axis {
    let published = |name: &str, shade, seconds: fn(&PaperRow) -> Option<f64>| Curve {
        name: name.into(),
        colour: RGBColor(shade, shade, shade),
        dashed: true,
        points: points(rows, |_, paper| seconds(paper).map_or(Time::Unknown, Time::Measured)),
    };
    curves.insert(0, published("paper's B&B", 20, |paper| paper.bb_seconds));
    curves.insert(1, published("paper's DP", 140, |paper| Some(paper.dp_seconds)));

    let mut y = time_axis(curves);
    let off_scale = y.add_top_level("unsolved");
    let unsolved = (0..rows.len()).filter(|&row| rows[row].1.bb_seconds.is_none());
    curves[0].points.extend(unsolved.map(|row| Point { x: row as f64, y: off_scale, mark: Mark::NoSolution }));
    y
}

fn points(rows: &Rows, time: impl Fn(&Group, &PaperRow) -> Time) -> Vec<Point> {
    rows.iter().zip(0..).filter_map(|((group, paper), row)| Point::of_time(row.into(), time(group, paper))).collect()
}

fn time_axis(curves: &[Curve]) -> Axis {
    Axis::times(points_of(curves).map(|point| point.y))
}
