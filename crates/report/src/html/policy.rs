//! A policy as a chart and a table.

use std::io;

use lotsize_core::Assessment;
use lotsize_stochastic::{Policy, Rule};
use maud::{Markup, html};

use super::chart::{BLUE, GREY, Mark, ORANGE, PALE_GREEN, Trace};
use super::grid::section;
use super::stock::by_period;
use crate::captions::Captions;
use crate::tables::policy::rules;

const MOST_PERIODS: usize = 1_000;

pub(super) fn policy(captions: &Captions, policy: &Policy, assessment: &Assessment) -> io::Result<Markup> {
    let series = |value: fn(&Rule) -> Option<f64>| -> Vec<f64> {
        policy.rules().iter().map(|rule| value(rule).unwrap_or(f64::NAN)).collect()
    };
    let low = series(|rule| Some(rule.likely_positions().0 as f64));
    let high = series(|rule| Some(rule.likely_positions().1 as f64));
    let reorder_point = series(|rule| Some(rule.reorder_point()? as f64));
    let order_up_to = series(|rule| Some(rule.order_up_to()? as f64));
    let expected_level = series(|rule| Some(rule.expected_level()));
    let mut traces = vec![
        Trace::new("Position before ordering, 9 times in 10", Mark::Band(&low), PALE_GREEN, &high),
        Trace::new("Expected position after ordering", Mark::Line, GREY, &expected_level),
    ];
    if reorder_point.iter().any(|point| point.is_finite()) {
        traces.push(Trace::new("Order up to", Mark::Line, BLUE, &order_up_to));
        traces.push(Trace::new("Reorder point", Mark::Line, ORANGE, &reorder_point));
    }
    Ok(
        html! { div #policy { (section(&rules(captions, policy, assessment, MOST_PERIODS))) (by_period(captions, &traces)?) } },
    )
}
