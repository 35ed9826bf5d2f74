//! Doubts figures that are out of scale with their peers.

use lotsize_core::Dimension;

use crate::diagnostic::DiagnosticKind::OutOfScale;
use crate::draft::{Draft, DraftItem, DraftQuote};
use crate::error::{listed, quoted};
use crate::series::stored;
use crate::table::Table;
use crate::words::field::{Field, MULTIPLE};
use crate::words::unit::Measure;

/// Two prices of one item that are this far apart are hardly for the same unit.
const PRICE_RATIO: f64 = 8.0;
/// Beyond this, the higher price is a way to say "not sold".
const PLACEHOLDER_RATIO: f64 = 1e5;
/// A period's demand that is this many times the next largest may be a typing error, or a total.
const DEMAND_RATIO: f64 = 50.0;

pub(super) fn doubt(draft: &Draft, demand: &Table, others: &[Table]) {
    let priced = others.iter().find(|table| table.column(Field::Price).is_some()).unwrap_or(demand);
    let report = |table: &Table, lead: &str, cases: String, fix: &str| {
        if !cases.is_empty() {
            table.report(OutOfScale, format!("{lead}: {cases}; {fix}"));
        }
    };
    let (mut lowest, mut prices) = (vec![f64::INFINITY; draft.items.len()], Vec::new());
    let mut is_packed = vec![true; draft.items.len()];
    for supplier in &draft.suppliers {
        for quote in &supplier.quotes {
            let (least, most) = range(stored(&quote.price));
            lowest[quote.item] = lowest[quote.item].min(least);
            is_packed[quote.item] &= quote.multiple.is_some_and(|size| size.fract() == 0.0);
            prices.push((supplier.name.as_str(), quote, most));
        }
    }
    let describe = |&(supplier, quote, most): &(&str, &DraftQuote, f64)| {
        format!(
            "{most} from {} for {} beside {}",
            quoted(supplier),
            draft.items[quote.item].title(),
            lowest[quote.item]
        )
    };
    let is_for_pack = |quote: &DraftQuote, ratio: f64| {
        quote.multiple.is_some_and(|size| size >= 3.0 && (0.67..1.5).contains(&(ratio / size)))
    };
    let (for_packs, others_prices): (Vec<_>, Vec<_>) =
        prices.into_iter().partition(|&(_, quote, most)| is_for_pack(quote, most / lowest[quote.item]));
    let packs =
        [demand].into_iter().chain(others).flat_map(|table| &table.columns).find(|column| column.field() == MULTIPLE);
    let lead = format!(
        "a price is about its {} times another",
        packs.map_or("pack size".into(), |packs| quoted(packs.title()))
    );
    let fix = "if it is for the pack, divide it, or give that row a price_per";
    report(priced, &lead, listed(for_packs.iter().map(describe)), fix);
    let is_far = |&&(_, quote, most): &&(&str, &DraftQuote, f64)| {
        (PRICE_RATIO..PLACEHOLDER_RATIO).contains(&(most / lowest[quote.item]))
    };
    let fix = "check their units and currencies";
    report(priced, "prices of one item are far apart", listed(others_prices.iter().filter(is_far).map(describe)), fix);

    let peaks =
        draft.items.iter().filter_map(|item| peak(&item.demand).map(|peak| format!("{peak} of {}", item.title())));
    report(
        demand,
        "one period's demand is far above all others",
        listed(peaks),
        "check that it is no total or typing error",
    );
    let is_split = |item: &DraftItem| {
        let terms = item
            .terms
            .iter()
            .flat_map(|(term, series)| if term.dimension() == Dimension::Quantity { stored(series) } else { &[] });
        Measure::is_piece(&item.caption.unit)
            && item
                .demand
                .iter()
                .chain(&item.initial_inventory)
                .chain(terms)
                .any(|need| (need - need.round()).abs() > 1e-6)
    };
    let split = draft.items.iter().zip(is_packed).filter(|(item, is_packed)| !is_packed && is_split(item));
    let split = listed(split.map(|(item, _)| format!("{} in {}", item.title(), quoted(&item.caption.unit))));
    report(
        demand,
        "orders may hold a fraction of a piece, as the needs do",
        split,
        "a multiple of 1 orders whole ones",
    );
    let names = draft.items.iter().map(|item| &item.name).chain(draft.suppliers.iter().map(|supplier| &supplier.name));
    let fix = "different codes may have become one, so export them as text";
    report(
        demand,
        "a spreadsheet has rounded codes",
        listed(names.filter(|name| is_rounded_code(name)).map(|name| quoted(name))),
        fix,
    );
}

/// The least and the greatest price above zero. With no early exit, the compiler can test several at once.
fn range(prices: &[f64]) -> (f64, f64) {
    let mut lanes = [(f64::INFINITY, 0.0); 4];
    let (chunks, rest) = prices.as_chunks::<4>();
    let last = std::array::from_fn(|at| rest.get(at).copied().unwrap_or(0.0));
    for chunk in chunks.iter().chain([&last]) {
        for ((least, most), &price) in lanes.iter_mut().zip(chunk) {
            *least = if price > 0.0 && price < *least { price } else { *least };
            *most = if price < f64::INFINITY && price > *most { price } else { *most };
        }
    }
    lanes.into_iter().fold(lanes[0], |all, lane| (all.0.min(lane.0), all.1.max(lane.1)))
}

/// The largest demand, if it dwarfs at least three others.
fn peak(demand: &[f64]) -> Option<f64> {
    let (mut largest, mut next, mut count) = (0.0_f64, 0.0_f64, 0);
    for &need in demand.iter().filter(|&&need| need > 0.0) {
        (largest, next, count) = (largest.max(need), next.max(largest.min(need)), count + 1);
    }
    (count > 3 && largest >= DEMAND_RATIO * next).then_some(largest)
}

/// Such as `4.01E+12`, which is what is left of a barcode.
fn is_rounded_code(name: &str) -> bool {
    name.split_once("E+")
        .or(name.split_once("e+"))
        .is_some_and(|(figures, power)| figures.replace(',', ".").parse::<f64>().is_ok() && power.parse::<u8>().is_ok())
}
