//! A replay as one page, with a chart of cost against service.

use std::error::Error;
use std::io;

use lotsize_replay::PolicyResult;
use maud::{Markup, PreEscaped, html};
use plotters::prelude::*;

use super::{ReplayReport, SETTINGS_TITLE};
use crate::html::chart::{BLUE, GREEN, GREY, ORANGE, key};
use crate::html::{grid, list, page, verdict};
use crate::warnings::{CAUTIONS_TITLE, REMARKS_TITLE};
use crate::words::{in_currency, number, printable};

const SIZE: (u32, u32) = (1040, 400);
const COLOURS: [RGBColor; 4] = [BLUE, ORANGE, GREEN, GREY];
/// A rule's settings that cost more than this many times the dearest policy would squeeze all else into a corner.
const MOST_COST_SHOWN: f64 = 2.0;

impl ReplayReport<'_> {
    /// One page with the figures and a chart of cost against service, which needs no script and no other file.
    pub fn html(&self) -> io::Result<String> {
        let top = verdict(if self.has_won() { "optimal" } else { "feasible" }, &self.headline(), &[self.scope()]);
        let main = html! {
            (list("cautions", CAUTIONS_TITLE, &self.warnings.cautions))
            (grid::section(&self.table()))
            section {
                h2 { (printable(&in_currency("Avoidable cost against fill rate", self.currency()))) }
                p .note { "Lower and further right is better. A dot is a policy as it was played; a line joins a rule's other settings." }
                (chart(self.replay.policies())?)
            }
            (list("settings", SETTINGS_TITLE, &self.settings()))
            (list("remarks", REMARKS_TITLE, &self.warnings.remarks))
        };
        Ok(page("Replay of the sales history", html! {}, top, main, &[]))
    }
}

fn chart(policies: &[PolicyResult]) -> io::Result<Markup> {
    let mut svg = String::new();
    draw(&mut svg, policies).map_err(|error| io::Error::other(format!("cannot draw a chart: {error}")))?;
    Ok(html! {
        figure {
            figcaption { @for (result, colour) in policies.iter().zip(COLOURS) { (key(colour, &result.policy().to_string())) } }
            div role="img" aria-label="Chart of each policy's avoidable cost against its fill rate" { (PreEscaped(svg)) }
        }
    })
}

fn draw(svg: &mut String, policies: &[PolicyResult]) -> Result<(), Box<dyn Error>> {
    let dearest = policies.iter().map(PolicyResult::avoidable).fold(0.0, f64::max);
    let curve = |result: &PolicyResult| -> Vec<(f64, f64)> {
        let points = result.curve().iter().map(|point| (100.0 * point.fill_rate(), point.avoidable()));
        points.filter(|&(_, cost)| cost <= MOST_COST_SHOWN * dearest).collect()
    };
    let played = |result: &PolicyResult| (100.0 * result.fill_rate(), result.avoidable());
    let points: Vec<(f64, f64)> = policies.iter().flat_map(curve).chain(policies.iter().map(played)).collect();
    let least_service = points.iter().map(|point| point.0).fold(99.9, f64::min);
    let margin = 0.03 * (100.0 - least_service);
    let costs = points.iter().map(|point| 1.08 * point.1);
    let (bottom, top) = (costs.clone().fold(0.0, f64::min), costs.fold(1.0, f64::max));

    let area = SVGBackend::with_string(svg, SIZE).into_drawing_area();
    let mut chart = ChartBuilder::on(&area)
        .margin_top(10)
        .margin_right(40)
        .x_label_area_size(46)
        .y_label_area_size(40 + 7 * number(top.ceil()).len() as u32)
        .build_cartesian_2d(least_service - margin..100.0 + margin, bottom..top)?;
    chart
        .configure_mesh()
        .max_light_lines(0)
        .y_labels(6)
        .x_desc("Fill rate")
        .bold_line_style(BLACK.mix(0.08))
        .axis_style(BLACK.mix(0.4))
        .label_style(("sans-serif", 15))
        .x_label_formatter(&|&share| format!("{}%", number(share)))
        .y_label_formatter(&|&cost| number(cost))
        .draw()?;
    // The first policy is drawn last, and so on top.
    for (result, colour) in policies.iter().zip(COLOURS).rev() {
        chart.draw_series(LineSeries::new(curve(result), colour.stroke_width(2)))?;
        chart.draw_series([Circle::new(played(result), 7, colour.filled())])?;
    }
    Ok(area.present()?)
}
