use std::collections::BTreeMap;

use super::{Axis, Curve, Figure, Panel, Point, points_of, time_out_note};
use crate::summary::{Group, Summary};
use crate::text::distinct;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Dimension {
    Suppliers,
    Items,
    Periods,
    Quantity,
}

impl Dimension {
    const ALL: [Self; 4] = [Self::Suppliers, Self::Items, Self::Periods, Self::Quantity];

    fn of(self, group: &Group) -> u64 {
        match self {
            Self::Suppliers => group.size.suppliers as u64,
            Self::Items => group.size.items as u64,
            Self::Periods => group.size.periods as u64,
            Self::Quantity => group.quantity_factor.get(),
        }
    }

    fn noun_and_letter(self) -> (&'static str, char) {
        match self {
            Self::Suppliers => ("suppliers", 'U'),
            Self::Items => ("products", 'I'),
            Self::Periods => ("periods", 'T'),
            Self::Quantity => ("quantity factor", 'Q'),
        }
    }
}

/// Time against one dimension, with a panel for each set of sizes that differ in nothing else.
pub(super) fn figure(summary: &Summary, varied: Dimension) -> Option<Figure> {
    let mut series: BTreeMap<_, Vec<&Group>> = BTreeMap::new();
    for group in &summary.groups {
        let fixed = Dimension::ALL.map(|dimension| (dimension != varied).then(|| dimension.of(group)));
        series.entry((&group.family, fixed)).or_default().push(group);
    }
    let drawable = series.into_values().filter(|groups| groups.len() > 1).map(|groups| {
        let curves = summary.solvers.iter().map(|solver| curve(summary, solver, &groups, varied));
        (curves.collect::<Vec<_>>(), groups)
    });
    let drawable: Vec<_> = drawable.filter(|(curves, _)| points_of(curves).next().is_some()).collect();
    if drawable.is_empty() {
        return None;
    }

    let y = Axis::times(drawable.iter().flat_map(|(curves, _)| points_of(curves)).map(|point| point.y));
    let notes = distinct(drawable.iter().filter_map(|(curves, _)| time_out_note(curves)));
    let (noun, letter) = varied.noun_and_letter();
    let panel = |(curves, groups): (Vec<Curve>, Vec<&Group>)| {
        let values = groups.iter().map(|group| varied.of(group) as f64);
        let x = Axis::counts(&format!("{noun} {letter} (log scale)"), values);
        Panel { title: Some(panel_title(groups[0], varied)), x, y: y.clone(), curves }
    };
    let title = format!("Solve time by the {}{noun}", if varied == Dimension::Quantity { "" } else { "number of " });
    Some(Figure { title, notes, panels: drawable.into_iter().map(panel).collect() })
}

fn curve(summary: &Summary, solver: &str, groups: &[&Group], varied: Dimension) -> Curve {
    let point = |group: &&Group| Point::of_time(varied.of(group) as f64, group.sample(solver).median_time());
    Curve::of_solver(summary, solver, groups.iter().filter_map(point).collect())
}

fn panel_title(group: &Group, varied: Dimension) -> String {
    let mut title = group.family.clone();
    for dimension in Dimension::ALL {
        let goes_without_saying =
            matches!(dimension, Dimension::Items | Dimension::Quantity) && dimension.of(group) == 1;
        if dimension != varied && !goes_without_saying {
            title += &format!(", {} = {}", dimension.noun_and_letter().1, dimension.of(group));
        }
    }
    title
}
