use std::io;
use std::str::FromStr;

use lotsize_report::Report;

/// How an answer is written. It parses from its name in any case, which is also its file's extension.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// The report for a terminal: `table` or `txt`.
    Table,
    /// All of the answer, for programs.
    Json,
    /// The order lines.
    Csv,
    /// A workbook.
    Xlsx,
    /// One page with charts: `html` or `htm`.
    Html,
}

impl Format {
    pub(crate) fn is_for_people(self) -> bool {
        matches!(self, Self::Table | Self::Xlsx | Self::Html)
    }

    /// Without a plan, an empty list of orders would read as "order nothing".
    pub(crate) fn needs_plan(self) -> bool {
        matches!(self, Self::Csv | Self::Xlsx)
    }

    pub(crate) fn render(self, report: &Report, has_colour: bool) -> io::Result<Vec<u8>> {
        match self {
            Self::Table => Ok(report.text(has_colour).into_bytes()),
            Self::Json => report.json(),
            Self::Csv => report.csv(),
            Self::Xlsx => report.xlsx().map_err(|cause| io::Error::other(format!("cannot make the workbook: {cause}"))),
            Self::Html => report.html().map(String::into_bytes),
        }
    }

    /// For each product and period: about twice what checking and writing a catalogue's plan take.
    pub(crate) fn microseconds_needed(self) -> f64 {
        match self {
            Self::Table => 0.5,
            Self::Csv | Self::Html => 1.0,
            Self::Json => 2.0,
            Self::Xlsx => 2.5,
        }
    }
}

impl FromStr for Format {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        match name.to_ascii_lowercase().as_str() {
            "table" | "txt" => Ok(Self::Table),
            "json" => Ok(Self::Json),
            "csv" => Ok(Self::Csv),
            "xlsx" => Ok(Self::Xlsx),
            "html" | "htm" => Ok(Self::Html),
            _ => Err("expected table, json, csv, xlsx or html".into()),
        }
    }
}
