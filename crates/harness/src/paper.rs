//! The figures of Table 7 in Moqri, Moshref Javadi and Yazdian (2011).

use serde::Deserialize;

use crate::Size;

/// Goes wherever the paper's times stand beside ours.
pub(crate) const CAVEAT: &str = "The paper gives neither its instances nor its hardware. What can be reproduced is the \
                                 sizes, the agreement of the optima, and the shape of the two curves.";

/// Goes where they are left out.
pub(crate) const CAVEAT_WITH_TERMS: &str =
    "The sizes are the paper's. Its times are for instances without purchase terms, and are left out.";

/// Goes where policies meet.
pub(crate) const CAVEAT_WITH_UNCERTAINTY: &str = "The sizes are the paper's. Its times are for certain demand, and are \
                                                  left out. One evaluator prices every policy exactly, and each time \
                                                  includes that.";

#[derive(Clone, Copy, Debug, Deserialize)]
pub(crate) struct PaperRow {
    suppliers: usize,
    periods: usize,
    /// `None` where the paper's branch-and-bound found no solution.
    pub bb_seconds: Option<f64>,
    pub dp_seconds: f64,
}

impl PaperRow {
    pub fn size(&self) -> Size {
        Size { items: 1, suppliers: self.suppliers, periods: self.periods }
    }
}

pub(crate) fn table7() -> Vec<PaperRow> {
    let mut reader = csv::Reader::from_reader(include_str!("../paper_table7.csv").as_bytes());
    reader.deserialize().collect::<Result<_, _>>().expect("the bundled table is well formed")
}
