//! SVG plots. Each file here turns a summary into a [`Figure`], which `draw` then draws.

mod axis;
mod draw;
mod profile;
mod scaling;
mod table7;

use axis::Axis;
use lotsize_core::Solver;
use lotsize_planner::Method;
use plotters::style::RGBColor;
use scaling::Dimension;

use crate::HarnessError;
use crate::summary::{Summary, Time};

const COLOURS: [RGBColor; 11] = [
    RGBColor(0, 119, 187),
    RGBColor(0, 153, 136),
    RGBColor(204, 51, 17),
    RGBColor(170, 68, 153),
    RGBColor(230, 159, 0),
    RGBColor(51, 34, 136),
    RGBColor(153, 153, 51),
    RGBColor(51, 187, 238),
    RGBColor(238, 51, 119),
    RGBColor(136, 34, 85),
    RGBColor(0, 68, 34),
];

struct Figure {
    title: String,
    notes: Vec<String>,
    panels: Vec<Panel>,
}

struct Panel {
    title: Option<String>,
    x: Axis,
    y: Axis,
    curves: Vec<Curve>,
}

struct Curve {
    name: String,
    colour: RGBColor,
    dashed: bool,
    points: Vec<Point>,
}

#[derive(Clone, Copy)]
struct Point {
    x: f64,
    y: f64,
    mark: Mark,
}

#[derive(Clone, Copy, PartialEq)]
enum Mark {
    /// A bend in a line, with no symbol.
    Corner,
    Measured,
    TimedOut,
    NoSolution,
}

/// The plots that the runs allow, each with its file name.
pub(crate) fn all_of(summary: &Summary) -> Result<Vec<(&'static str, String)>, HarnessError> {
    let figures = [
        ("table7.svg", table7::figure(summary)),
        ("scaling_periods.svg", scaling::figure(summary, Dimension::Periods)),
        ("scaling_suppliers.svg", scaling::figure(summary, Dimension::Suppliers)),
        ("scaling_items.svg", scaling::figure(summary, Dimension::Items)),
        ("scaling_quantity.svg", scaling::figure(summary, Dimension::Quantity)),
        ("profile.svg", profile::figure(summary)),
    ];
    let drawn = figures.into_iter().filter_map(|(name, figure)| Some(draw::svg(&figure?).map(|svg| (name, svg))));
    drawn.collect::<Result<_, _>>().map_err(|error| HarnessError::new(format!("a plot cannot be drawn: {error}")))
}

impl Curve {
    /// One of our solvers has the same colour in every plot of every study. Outside solvers get those that are left.
    fn of_solver(summary: &Summary, solver: &str, points: Vec<Point>) -> Self {
        let own = |name: &str| Method::ALL.iter().position(|method| method.name() == name);
        let outsiders = summary.solvers.iter().filter(|name| own(name).is_none());
        let left = (0..).filter(|&index| summary.solvers.iter().all(|name| own(name) != Some(index)));
        let of_outsider = || outsiders.zip(left).find(|(name, _)| *name == solver).map(|(_, index)| index);
        let index = own(solver).or_else(of_outsider).unwrap_or_default();
        Self { name: solver.to_owned(), colour: COLOURS[index % COLOURS.len()], dashed: false, points }
    }
}

impl Point {
    fn of_time(x: f64, time: Time) -> Option<Self> {
        let mark = if time.measured().is_some() { Mark::Measured } else { Mark::TimedOut };
        time.seconds().filter(|&seconds| seconds > 0.0).map(|y| Self { x, y, mark })
    }
}

fn points_of(curves: &[Curve]) -> impl Iterator<Item = Point> + Clone {
    curves.iter().flat_map(|curve| curve.points.iter().copied())
}

fn time_out_note(curves: &[Curve]) -> Option<String> {
    let note = "A triangle is a lower bound set by the time limit: at least half of the runs did not finish.";
    points_of(curves).any(|point| point.mark == Mark::TimedOut).then(|| note.to_owned())
}
