//! The published sets of sales, and the part of each that was set aside for tuning.

use std::error::Error;
use std::path::Path;

pub struct Set {
    pub name: &'static str,
    pub season: usize,
    /// Tuning replays the periods from the first of these to the second, and the report those from the second on.
    split: (usize, usize),
}

pub const RETAIL: Set = Set { name: "retail-weekly", season: 52, split: (53, 105) };
pub const SETS: [Set; 4] = [
    RETAIL,
    Set { name: "giftware-weekly", season: 52, split: (13, 32) },
    Set { name: "car-parts-monthly", season: 12, split: (18, 35) },
    Set { name: "hospital-monthly", season: 12, split: (36, 60) },
];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Part {
    /// The first, third and every other series, in the earlier periods.
    Tuning,
    /// The other series, in the later periods.
    Report,
}

#[derive(Clone)]
pub struct Series {
    pub name: String,
    pub selling_price: Option<f64>,
    pub history: Vec<Option<f64>>,
}

pub struct Sales {
    pub series: Vec<Series>,
    pub season: usize,
    /// The first period to replay.
    pub from: usize,
}

impl Set {
    /// A period with more returns than sales counts as no demand.
    pub fn read(&self, folder: &Path, part: Part) -> Result<Sales, Box<dyn Error>> {
        let path = folder.join(self.name).with_extension("csv");
        let mut reader = csv::Reader::from_path(&path).map_err(|error| format!("{}: {error}", path.display()))?;
        let has_price = reader.headers()?.get(1) == Some("Selling price");
        let (from, end) = if part == Part::Tuning { self.split } else { (self.split.1, usize::MAX) };
        let mut series = Vec::new();
        for (row, record) in reader.records().enumerate() {
            if (row % 2 == 0) == (part == Part::Tuning) {
                let record = record?;
                let number =
                    |cell: &str| (!cell.is_empty()).then(|| cell.parse().map(|it: f64| it.max(0.0))).transpose();
                let history = record.iter().skip(1 + usize::from(has_price)).take(end).map(number);
                let selling_price = if has_price { number(&record[1])? } else { None };
                series.push(Series {
                    name: record[0].into(),
                    selling_price,
                    history: history.collect::<Result<_, _>>()?,
                });
            }
        }
        Ok(Sales { series, season: self.season, from })
    }
}
