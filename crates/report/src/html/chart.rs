//! Charts of values by period, as inline SVG.

use std::error::Error;
use std::io;

use maud::{Markup, PreEscaped, html};
use plotters::prelude::*;

use crate::words::{count, number, printable, shortened};

const SIZE: (u32, u32) = (1040, 240);
/// A year of days still gets a slot for each. Longer horizons are averaged, in runs of periods.
const MOST_SLOTS: usize = 366;
const SLOTS_WHEN_AVERAGED: usize = 120;
const MOST_WIDE_SLOTS: usize = 150;
/// The width of a slot on the axis, which counts in whole numbers.
const SLOT: i32 = 10;
const LONGEST_LABEL: usize = 16;
/// How many characters of labels fit along the axis.
const AXIS_CHARACTERS: usize = 110;

/// These stay distinct with the common kinds of colour blindness.
pub(crate) const PALE_GREEN: RGBColor = RGBColor(190, 222, 208);
pub(crate) const PALE_ORANGE: RGBColor = RGBColor(248, 220, 190);
pub(crate) const BLUE: RGBColor = RGBColor(0, 114, 178);
pub(crate) const ORANGE: RGBColor = RGBColor(213, 94, 0);
pub(crate) const GREEN: RGBColor = RGBColor(0, 128, 96);
pub(crate) const PURPLE: RGBColor = RGBColor(170, 68, 153);
pub(crate) const GREY: RGBColor = RGBColor(96, 104, 112);

#[derive(Clone, Copy)]
pub(super) enum Mark<'a> {
    Area,
    /// From these values up.
    Band(&'a [f64]),
    Bars,
    Line,
}

pub(super) struct Trace<'a> {
    pub name: &'a str,
    pub mark: Mark<'a>,
    pub colour: RGBColor,
    /// One for each period. One that is not finite leaves a gap.
    pub values: &'a [f64],
}

impl<'a> Trace<'a> {
    pub fn new(name: &'a str, mark: Mark<'a>, colour: RGBColor, values: &'a [f64]) -> Self {
        Self { name, mark, colour, values }
    }
}

/// A colour's entry in a legend.
pub(crate) fn key(RGBColor(red, green, blue): RGBColor, name: &str) -> Markup {
    html! { span { i style={ "background:rgb(" (red) "," (green) "," (blue) ")" } {} (name) } }
}

/// The traces in one chart, the last on top, with a legend. `label` names a period.
pub(super) fn figure(label: impl Fn(usize) -> String, traces: &[Trace]) -> io::Result<Markup> {
    let periods = traces[0].values.len();
    let run = if periods <= MOST_SLOTS { 1 } else { periods.div_ceil(SLOTS_WHEN_AVERAGED) };
    let mut svg = String::new();
    draw(&mut svg, &label, traces, run).map_err(|error| io::Error::other(format!("cannot draw a chart: {error}")))?;
    let names: Vec<&str> = traces.iter().map(|trace| trace.name).collect();
    Ok(html! {
        figure {
            figcaption {
                @for trace in traces.iter().rev() { (key(trace.colour, trace.name)) }
                @if run > 1 { span .note { "Each step is the average of " (count(run, "period")) "." } }
            }
            div role="img" aria-label={ "Chart by period: " (names.join(", ")) } { (PreEscaped(svg)) }
        }
    })
}

fn draw(svg: &mut String, label: &dyn Fn(usize) -> String, traces: &[Trace], run: usize) -> Result<(), Box<dyn Error>> {
    let average = |values: &[f64]| {
        let known = values.iter().filter(|value| value.is_finite());
        known.clone().sum::<f64>() / known.count() as f64
    };
    let averaged = |values: &[f64]| -> Vec<f64> { values.chunks(run).map(average).collect() };
    let heights: Vec<Vec<f64>> = traces.iter().map(|trace| averaged(trace.values)).collect();
    let feet = |trace: &Trace| if let Mark::Band(feet) = trace.mark { averaged(feet) } else { Vec::new() };
    let feet: Vec<Vec<f64>> = traces.iter().map(feet).collect();
    let drawn = heights.iter().chain(&feet).flatten().copied().filter(|height| height.is_finite());
    let (lowest, highest) = (drawn.clone().fold(0.0, f64::min), drawn.fold(0.0, f64::max));
    let (bottom, top) = (1.05 * lowest, if highest > 1e-6 { 1.05 * highest } else { 1.0 });

    let slots = heights[0].len();
    // Plotters escapes the markup in a label, but not its control characters.
    let label = |slot: usize| shortened(&printable(&label(slot * run)), LONGEST_LABEL);
    let widest = (0..slots).map(|slot| label(slot).chars().count()).max().unwrap_or(0);
    let ticks = (0..slots as i32).step_by(slots.div_ceil(AXIS_CHARACTERS / (widest + 3)));
    let axis = (0..slots as i32 * SLOT).with_key_points(ticks.map(|slot| slot * SLOT + SLOT / 2).collect());

    let area = SVGBackend::with_string(svg, SIZE).into_drawing_area();
    let mut chart = ChartBuilder::on(&area)
        .margin_top(10)
        .margin_right(40)
        .x_label_area_size(28)
        .y_label_area_size(40 + 7 * number(top.max(-bottom).ceil()).len() as u32)
        .build_cartesian_2d(axis, bottom..top)?;
    chart
        .configure_mesh()
        .disable_x_mesh()
        .max_light_lines(0)
        .y_labels(6)
        .bold_line_style(BLACK.mix(0.08))
        .axis_style(BLACK.mix(0.4))
        .label_style(("sans-serif", 15))
        .x_label_formatter(&|&position| label((position / SLOT) as usize))
        .y_label_formatter(&|&value| number(value))
        .draw()?;

    // Narrow slots need all their width for a bar, and a finer line.
    let (inset, stroke) = if slots > MOST_WIDE_SLOTS { (0, 1) } else { (3, 2) };
    for ((trace, heights), feet) in traces.iter().zip(&heights).zip(&feet) {
        let colour = trace.colour;
        let slots: Vec<(i32, f64)> = (0..).step_by(SLOT as usize).zip(heights.iter().copied()).collect();
        for stretch in slots.split(|(_, height)| !height.is_finite()).filter(|stretch| !stretch.is_empty()) {
            let steps = stretch.iter().flat_map(|&(left, height)| [(left, height), (left + SLOT, height)]);
            let bar = |&(left, height): &(i32, f64)| {
                Rectangle::new([(left + inset, 0.0), (left + SLOT - inset, height)], colour.filled())
            };
            match trace.mark {
                Mark::Area => chart.draw_series(AreaSeries::new(steps, 0.0, colour))?,
                Mark::Band(_) => {
                    let foot = |&(left, _): &(i32, f64)| [left + SLOT, left].map(|x| (x, feet[(left / SLOT) as usize]));
                    let outline: Vec<_> = steps.chain(stretch.iter().rev().flat_map(foot)).collect();
                    chart.draw_series([Polygon::new(outline, colour.filled())])?
                }
                Mark::Bars => chart.draw_series(stretch.iter().filter(|(_, height)| *height > 0.0).map(bar))?,
                Mark::Line => chart.draw_series(LineSeries::new(steps, colour.stroke_width(stroke)))?,
            };
        }
    }
    Ok(area.present()?)
}
