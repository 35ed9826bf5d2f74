//! Runs the files of `tests/cases/`: small tables as buyers have them, each with what it must be read as.
//!
//! | Line | Meaning |
//! |---|---|
//! | `== title --flag value` | Starts a case |
//! | `-- demand`, `-- quotes`, `-- file`, `-- history`, `-- firm`, `-- table NAME` | Starts a text file. Demand and quotes have defaults, but a history stands in for the demand |
//! | `-- sheet NAME` | Starts a sheet of the workbook; see [`crate::workbooks::xlsx`] for its cells |
//! | `> fact; fact` | What was read, as [`facts`] words it |
//! | `! text` | Part of a caution. There may be no others |
//! | `~ text` | Part of any warning |
//! | `x text` | Part of the refusal |
//!
//! Every case that is read must also be read the same by the mapping that it saves.

mod facts;

use lotsize_io::{Input, Loaded, ReadError, ReadOptions, read_instance, read_tidy};

pub use self::facts::facts;
use crate::workbooks::xlsx;
use crate::{defaults, input};

const DEMAND: &str = "item,period,demand,holding_cost\n\
    nut,2027-01,10,1\nnut,2027-02,20,1\nnut,2027-03,30,1\nbolt,2027-01,4,1\nbolt,2027-02,5,1\nbolt,2027-03,6,1\n";
const QUOTES: &str = "supplier,item,order_cost,price\nAcme,nut,50,2\nAcme,bolt,50,3\n";
/// Every instance has these, so a case lists all of a kind or none. Other facts must all be listed.
const USUAL: [&str; 9] =
    ["end", "season", "periods", "demand", "holding_cost", "order_cost", "price", "currency", "description"];

#[derive(Clone, Debug, Default)]
pub struct Case {
    title: String,
    options: ReadOptions,
    /// Each with its kind and name.
    pub tables: Vec<(String, String)>,
    expected: Vec<(char, String)>,
}

pub fn cases(topic: &str) -> Vec<Case> {
    let text = std::fs::read_to_string(format!("{}/tests/cases/{topic}.txt", env!("CARGO_MANIFEST_DIR"))).unwrap();
    let mut cases = Vec::new();
    for line in text.lines().filter(|line| !line.is_empty()) {
        if let Some(title) = line.strip_prefix("== ") {
            let options = title.split(" --").skip(1).fold(defaults(), with_flag);
            cases.push(Case { title: title.into(), options, ..Case::default() });
            continue;
        }
        let case = cases.last_mut().unwrap();
        match line.split_once(' ') {
            Some(("--", name)) => case.tables.push((name.into(), String::new())),
            Some((">", facts)) => case.expected.extend(facts.split("; ").map(|fact| ('>', fact.into()))),
            Some((mark @ ("!" | "~" | "x"), text)) => case.expected.push((mark.parse().unwrap(), text.into())),
            _ => case.tables.last_mut().unwrap().1 += &format!("{line}\n"),
        }
    }
    cases
}

fn with_flag(options: ReadOptions, flag: &str) -> ReadOptions {
    let (name, value) = flag.split_once(' ').unwrap_or((flag, "true"));
    options.set(name, value).unwrap()
}

impl Case {
    pub fn read(&self) -> Result<Loaded, ReadError> {
        let of_kind = |kind: &'static str| {
            self.tables.iter().filter_map(move |(name, text)| Some((name.strip_prefix(kind)?.trim(), text.as_str())))
        };
        let extras = of_kind("table").map(|(name, text)| Input::from_bytes(name, text));
        let sole = |kind| of_kind(kind).next().map(|(_, text)| Input::from_bytes(kind, text));
        let mut options = extras.fold(self.options.clone(), ReadOptions::with_table);
        options = sole("history").into_iter().fold(options, ReadOptions::with_history);
        options = sole("firm").into_iter().fold(options, ReadOptions::with_firm_orders);
        let sheets: Vec<_> = of_kind("sheet").collect();
        let text = |kind, default| Input::from_bytes(kind, of_kind(kind).next().map_or(default, |table| table.1));
        match of_kind("file").next() {
            Some((_, text)) => read_instance(&input(text), &options),
            None if sheets.is_empty()
                && sole("demand").is_none()
                && let Some(history) = sole("history") =>
            {
                read_tidy(&history, &text("quotes", QUOTES), &options)
            }
            None if sheets.is_empty() => read_tidy(&text("demand", DEMAND), &text("quotes", QUOTES), &options),
            None if sheets.len() == 1 && sheets[0].0 == "Quotes" => {
                read_tidy(&text("demand", DEMAND), &input(xlsx(&sheets, |_| ())), &options)
            }
            None => read_instance(&input(xlsx(&sheets, |_| ())), &options),
        }
    }

    fn expected(&self, mark: char) -> impl Iterator<Item = &str> {
        self.expected.iter().filter(move |line| line.0 == mark).map(|line| line.1.as_str())
    }

    fn faults(&self) -> Vec<String> {
        assert!(!self.expected.is_empty(), "{} expects nothing", self.title);
        let absent = |mark, texts: &[String]| {
            let parts = self.expected(mark).filter(|part| !texts.iter().any(|text| text.contains(part)));
            parts.map(|part| format!("missing {mark} {part}, in {texts:?}")).collect::<Vec<_>>()
        };
        let loaded = match self.read() {
            Ok(loaded) => loaded,
            Err(error) if self.expected('x').count() == 0 => return vec![format!("refused: {error}")],
            Err(error) => return absent('x', &[error.to_string()]),
        };
        let (facts, cautions) = (facts(&loaded), loaded.context().cautions());
        if let Some(mapping) = loaded.context().mapping() {
            let options = self.options.clone().with_mapping(Input::from_bytes("mapping", mapping));
            match (Self { options, ..self.clone() }).read() {
                Ok(again)
                    if self::facts(&again) == facts
                        && again.context().cautions().iter().all(|it| !it.contains("does not list")) => {}
                Ok(again) => return vec![format!("read otherwise by its mapping: {:?}\n{mapping}", again.notes())],
                Err(error) => return vec![format!("refused by its mapping: {error}\n{mapping}")],
            }
        }
        let is_checked = |fact: &&String| {
            let kind = USUAL.into_iter().find(|kind| fact.split([' ', ':']).next() == Some(kind));
            kind.is_none_or(|kind| self.expected('>').any(|listed| listed.starts_with(kind)))
        };
        let untrue = self.expected('>').filter(|listed| !facts.iter().any(|fact| fact == listed));
        let unlisted = facts.iter().filter(is_checked).filter(|fact| self.expected('>').all(|listed| listed != *fact));
        let alarms = cautions.iter().filter(|caution| !self.expected('!').any(|part| caution.contains(part)));
        (untrue.map(|fact| format!("missing > {fact}")))
            .chain(unlisted.chain(alarms).map(|text| format!("unexpected {text}")))
            .chain([absent('!', cautions), absent('~', loaded.notes()), absent('x', &[])].concat())
            .collect()
    }
}

macro_rules! topics {
    ($($topic:ident)*) => {
        pub const TOPICS: &[&str] = &[$(stringify!($topic)),*];

        $(#[test]
        fn $topic() {
            let faults = |case: &Case| case.faults().iter().map(|fault| format!("{}\n    {fault}\n", case.title)).collect::<String>();
            let faults: String = cases(stringify!($topic)).iter().map(faults).collect();
            assert!(faults.is_empty(), "\n{faults}");
        })*
    };
}

topics!(cells doubts exports history joins money planning shapes statuses systems terms time words);
