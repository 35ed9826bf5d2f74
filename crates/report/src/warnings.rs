use lotsize_core::Instance;
use lotsize_io::Context;

use crate::captions::Captions;
use crate::model::OrderLine;
use crate::words::{count, is_whole, number, printable};

pub(crate) const CAUTIONS_TITLE: &str = "Check first: these could change the plan";
pub(crate) const REMARKS_TITLE: &str = "Also assumed, converted or left out";

/// All that was ignored, assumed or converted, by its weight.
pub(crate) struct Warnings {
    /// These could change the plan, and are shown before it.
    pub cautions: Vec<String>,
    pub remarks: Vec<String>,
}

impl Warnings {
    pub fn of(instance: &Instance) -> Self {
        Self { cautions: instance.warnings(), remarks: instance.assumed_after_end().into_iter().collect() }
    }

    /// Adds those of a file. They go first, since a misread file makes all else moot.
    pub fn add(&mut self, context: &Context) {
        self.cautions.splice(..0, unknown(&self.cautions, context.cautions()));
        self.remarks.splice(..0, unknown(&self.remarks, context.remarks()));
    }

    pub fn append(&mut self, cautions: &[String], remarks: &[String]) {
        self.cautions.extend(unknown(&self.cautions, cautions));
        self.remarks.extend(unknown(&self.remarks, remarks));
    }

    pub fn all(&self) -> Vec<&str> {
        self.cautions.iter().chain(&self.remarks).map(String::as_str).collect()
    }
}

fn unknown(known: &[String], more: &[String]) -> Vec<String> {
    more.iter().filter(|warning| !known.contains(warning)).cloned().collect()
}

/// A caution if any of the `lines` orders part of an item that is counted in pieces.
pub(crate) fn fractions_of_pieces(captions: &Captions, lines: &[OrderLine]) -> Option<String> {
    let mut fractions =
        lines.iter().filter(|line| !is_whole(line.quantity) && captions.is_counted_in_pieces(line.item));
    let first = fractions.next()?;
    let (quantity, unit) = (number(first.quantity), captions.unit(first.item)?);
    let product = captions.product(first.item).map_or_else(String::new, |name| format!(" of {name}"));
    let others = match fractions.count() {
        0 => String::new(),
        others => format!(", and {}", count(others, "more line")),
    };
    Some(printable(&format!(
        "the plan orders a fraction of a piece: {quantity} {unit}{product} {}{others}; for whole pieces, give the quotes a Multiple of 1",
        captions.when(first.period)
    )).into())
}
