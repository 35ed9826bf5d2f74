use std::ops::Range;

use plotters::coord::ranged1d::{KeyPointHint, NoDefaultFormatting, Ranged, ValueFormatter};

use crate::summary::{greatest, least};
use crate::text;

const MOST_TICKS: usize = 12;
/// Values beyond this power of ten, either way, are drawn at the edge.
const WIDEST_EXPONENT: f64 = 12.0;
/// The room beyond the outermost values, as a share of the axis.
const PADDING: f64 = 0.04;

/// An axis whose ticks carry labels of our choosing.
#[derive(Clone)]
pub(super) struct Axis {
    pub title: String,
    logarithmic: bool,
    range: Range<f64>,
    ticks: Vec<(f64, String)>,
}

impl Axis {
    pub fn linear(title: &str, range: Range<f64>, ticks: Vec<(f64, String)>) -> Self {
        Self { title: title.into(), logarithmic: false, range, ticks }
    }

    /// Spans whole powers of ten around the values, which must be positive.
    pub fn decades(title: &str, values: impl Iterator<Item = f64>, label: fn(f64) -> String) -> Self {
        let (low, high) = extent(values);
        let exponent = |value: f64| value.log10().clamp(-WIDEST_EXPONENT, WIDEST_EXPONENT);
        let first = exponent(low).floor() as i32;
        let last = (exponent(high).ceil() as i32).max(first + 1);
        let step = ((last - first + 1) as usize).div_ceil(MOST_TICKS);
        let ticks = (first..=last).step_by(step).map(power_of_ten).map(|tick| (tick, label(tick))).collect();
        Self { title: title.into(), logarithmic: true, range: power_of_ten(first)..power_of_ten(last), ticks }
    }

    pub fn times(values: impl Iterator<Item = f64>) -> Self {
        Self::decades("median time of one solve (log scale)", values, text::time)
    }

    /// A logarithmic axis with a tick at each of the values that has room for its label.
    pub fn counts(title: &str, values: impl Iterator<Item = f64>) -> Self {
        let mut values: Vec<f64> = values.collect();
        values.sort_by(f64::total_cmp);
        let (low, high) = extent(values.iter().copied());
        let room = (high / low).powf(1.0 / 8.0);
        values.dedup_by(|next, kept| *next <= *kept * room);
        let ticks = values.into_iter().map(|value| (value, short_count(value))).collect();
        Self { title: title.into(), logarithmic: true, range: low..high, ticks }
    }

    /// Adds a labelled level above a logarithmic axis, for what is off its scale. Returns that level.
    pub fn add_top_level(&mut self, label: &str) -> f64 {
        self.range.end *= 10.0;
        self.ticks.push((self.range.end, label.into()));
        self.range.end
    }

    pub fn end(&self) -> f64 {
        self.range.end
    }
}

fn extent(values: impl Iterator<Item = f64>) -> (f64, f64) {
    let values: Vec<f64> = values.collect();
    (least(values.clone()).unwrap_or(1.0), greatest(values).unwrap_or(1.0))
}

fn power_of_ten(exponent: i32) -> f64 {
    10.0_f64.powi(exponent)
}

/// `50`, `1000`, `20k`, `1M`.
pub(super) fn short_count(value: f64) -> String {
    let units = [(1e9, "G"), (1e6, "M"), (1e3, "k")];
    match units.into_iter().find(|(scale, _)| value >= 1e4 && value % scale == 0.0) {
        Some((scale, unit)) => format!("{}{unit}", value / scale),
        None => value.to_string(),
    }
}

impl Ranged for Axis {
    type FormatOption = NoDefaultFormatting;
    type ValueType = f64;

    fn map(&self, value: &f64, (first_pixel, last_pixel): (i32, i32)) -> i32 {
        let scaled = |value: f64| if self.logarithmic { value.ln() } else { value };
        let (start, end) = (scaled(self.range.start), scaled(self.range.end));
        let share = if end > start { (scaled(*value) - start) / (end - start) } else { 0.5 };
        let padded = PADDING + share.clamp(0.0, 1.0) * (1.0 - 2.0 * PADDING);
        first_pixel + (padded * f64::from(last_pixel - first_pixel)).round() as i32
    }

    fn key_points<Hint: KeyPointHint>(&self, hint: Hint) -> Vec<f64> {
        if hint.weight().allow_light_points() { Vec::new() } else { self.ticks.iter().map(|tick| tick.0).collect() }
    }

    fn range(&self) -> Range<f64> {
        self.range.clone()
    }
}

impl ValueFormatter<f64> for Axis {
    fn format_ext(&self, value: &f64) -> String {
        self.ticks.iter().find(|(tick, _)| tick == value).map(|(_, label)| label.clone()).unwrap_or_default()
    }
}
