//! Headings that are periods.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};

use super::{LINES_SAMPLED, View};
use crate::names::fold;
use crate::words::calendar::{Point, Scale};
use crate::words::field::Field;
use crate::words::heading::Heading;
use crate::words::period::Spelling;

impl View<'_> {
    /// The headings that are periods of the commonest kind, which leaves out the sums of quarters and years.
    pub fn period_headings(&self, line: usize, is_taken: impl Fn(usize) -> bool) -> Option<Vec<(usize, String)>> {
        let (mut kinds, mut year) = (BTreeMap::<_, Vec<_>>::new(), "");
        let reach = if self.is_across && line > 1 { 0 } else { self.positions(line) };
        for position in 0..reach {
            let above = if line == 0 { "" } else { self.text(line - 1, position) };
            year = if is_year(above) { above } else { year };
            let title = self.text(line, position);
            let text = &*with_week_spelled(without_field(title));
            let (kind, text) = match Spelling::of(text, None) {
                _ if is_taken(position) => continue,
                Spelling::Point(point) if point.scale == Scale::MonthOfYear && !year.is_empty() => {
                    (Scale::Month as u8, format!("{text} {year}"))
                }
                // `Week 3` and `Q1` are both numbers, of different kinds.
                Spelling::Point(point) if point.scale == Scale::Number => (
                    100 + text.bytes().next().filter(u8::is_ascii_alphabetic).map_or(0, |letter| letter % 32),
                    text.into(),
                ),
                Spelling::Point(point) => (point.scale as u8, text.into()),
                Spelling::Figures(..) | Spelling::Impossible => (Scale::Day as u8, text.into()),
                Spelling::Name => continue,
            };
            kinds.entry(kind).or_default().push((position, text));
        }
        let mut keys: Vec<(usize, String)> = kinds.into_values().rev().max_by_key(Vec::len)?;
        spell_short_years(&mut keys);
        let numbers: Option<Vec<f64>> = keys.iter().map(|key| key.1.parse().ok()).collect();
        // Bare numbers are periods only if they count up, or are packed dates; otherwise this is a line of figures.
        let counts_up = |numbers: Vec<f64>| {
            let steps =
                numbers.windows(2).filter(|pair| pair[1] == pair[0] + 1.0 || pair[0] > 36_000.0 && pair[1] > pair[0]);
            steps.count() + usize::from(numbers.len() > 3) + 1 >= numbers.len()
        };
        // One period over and over is a column of a tidy table.
        let are_different =
            keys.iter().skip(1).take(LINES_SAMPLED).all(|key| key.1 != keys[0].1) || keys.len() > 12 && !self.is_across;
        // A line of a calendar has dates side by side, and more of them below.
        let has_dates_below = keys.iter().all(|key| {
            let below = self.text(line + 1, key.0);
            below.parse().map_or(
                matches!(Spelling::of(below, None), Spelling::Point(point) if point.scale == Scale::Day),
                |serial: f64| key.1.parse().is_ok_and(|above: f64| above > 36_000.0 && (serial - above).abs() <= 366.0),
            )
        });
        (keys.len() > 1 && !has_dates_below && are_different && numbers.is_none_or(counts_up)).then_some(keys)
    }
}

/// `S01` is a week in French and Spanish.
fn with_week_spelled(title: &str) -> Cow<'_, str> {
    let week = title.strip_prefix('S').filter(|week| week.len() == 2 && week.parse().is_ok_and(|week: u8| week <= 53));
    week.map_or(title.into(), |week| format!("Sem {week}").into())
}

/// `Mar 27` may be a day, but in `Mar 27, Apr 27` the figures are years.
fn spell_short_years(keys: &mut [(usize, String)]) {
    let month = |(_, text): &(usize, String)| match Spelling::of(&text.replace(' ', "-"), None) {
        Spelling::Point(point) if point.scale == Scale::Month => Some(point),
        _ => None,
    };
    let are_a_run = |months: &[Point]| {
        let ats: BTreeSet<i64> = months.iter().map(|month| month.at).collect();
        ats.len() == months.len()
            && ats.last().zip(ats.first()).is_some_and(|(last, first)| (last - first) as usize + 1 == ats.len())
    };
    let months: Option<Vec<Point>> = keys.iter().map(month).collect();
    if let Some(months) = months.filter(|months| are_a_run(months)) {
        let days =
            keys.iter_mut().zip(months).filter(|(key, month)| Spelling::of(&key.1, None) != Spelling::Point(*month));
        days.for_each(|(key, month)| key.1 = month.label());
    }
}

fn is_year(text: &str) -> bool {
    text.len() == 4 && text.parse().is_ok_and(|year: u32| (1990..2200).contains(&year))
}

/// The `Jan 2027` of `Forecast Jan 2027` or `Jan 2027 (qty)`.
fn without_field(title: &str) -> &str {
    let is_demand = |text: &str| {
        let text = text.trim_matches([' ', '(', ')', ':', '-']);
        let is_one_word = fold(text).len() == text.len() && !text.contains(' ');
        is_one_word
            && Heading::parse(text).is_some_and(|heading| matches!(heading.field, Field::Demand | Field::Quantity))
    };
    let after = title.split_once([' ', '_']).filter(|(first, _)| is_demand(first)).map(|(_, rest)| rest);
    let before = title.rsplit_once([' ', '_']).filter(|(_, last)| is_demand(last)).map(|(rest, _)| rest);
    after.or(before).unwrap_or(title)
}
