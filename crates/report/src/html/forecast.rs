//! A product's history, forecast and band.

use std::io;

use lotsize_forecast::{BAND, ItemForecast};
use maud::{Markup, html};

use super::chart::{BLUE, Mark, ORANGE, PALE_ORANGE, Trace, figure};
use crate::captions::Captions;
use crate::words::{count, rough};

/// Three years of weeks. Earlier periods would squeeze the forecast out of sight.
const MOST_HISTORY: usize = 160;

/// Nothing for a product whose demand is certain.
pub(super) fn chart(captions: &Captions, item: &ItemForecast) -> io::Result<Markup> {
    let Some(error) = item.error() else { return Ok(html! {}) };
    let history = &item.history()[item.history().len().saturating_sub(MOST_HISTORY)..];
    let (past, periods) = (history.len(), history.len() + item.forecast().len());
    let mut sales: Vec<f64> = history.iter().map(|sales| sales.unwrap_or(f64::NAN)).collect();
    sales.resize(periods, f64::NAN);
    let [low, high, forecast] =
        [item.low(), item.high(), item.forecast()].map(|ahead| [&vec![f64::NAN; past], ahead].concat());

    let band = format!("Band for {:.0}% of outcomes", 100.0 * BAND);
    let mut traces = vec![
        Trace::new(&band, Mark::Band(&low), PALE_ORANGE, &high),
        Trace::new("Forecast", Mark::Line, ORANGE, &forecast),
    ];
    traces.extend((past > 0).then(|| Trace::new("History", Mark::Line, BLUE, &sales)));
    let label =
        |slot: usize| if slot < past { captions.past_period(past - slot) } else { captions.period(slot - past).into() };

    let mut notes = vec![format!("Forecast: {}, with an error of {} a period.", item.method(), rough(error))];
    notes.extend(item.fill_rate().map(|rate| format!("Expected to serve {:.1}% of demand from stock.", 100.0 * rate)));
    notes.extend(history.contains(&None).then(|| "A gap in the history is unknown, not zero.".into()));
    notes.extend(
        (!item.spikes().is_empty()).then(|| format!("Capped as one-off: {}.", count(item.spikes().len(), "spike"))),
    );
    notes.extend((past < item.history().len()).then(|| format!("The last {past} periods of the history are shown.")));
    Ok(html! { (figure(label, &traces)?) p .note { (notes.join(" ")) } })
}
