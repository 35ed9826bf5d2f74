use std::str::FromStr;

use crate::ParseOptionError;

/// Settles what a file leaves open. By default nothing is settled, and an ambiguous file is an error that names the
/// command-line flag for one of these setters.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct ReadOptions {
    pub(crate) decimal: Option<Decimal>,
    pub(crate) date_order: Option<DateOrder>,
    pub(crate) duplicates: Option<Duplicates>,
    pub(crate) gaps: Option<Gaps>,
    pub(crate) allow_blanks: bool,
    pub(crate) encoding: Option<Encoding>,
    pub(crate) delimiter: Option<Delimiter>,
    pub(crate) sheets: Vec<String>,
    pub(crate) ignored_columns: Vec<String>,
    pub(crate) holding_cost: Option<f64>,
    pub(crate) initial_inventory: Option<f64>,
    pub(crate) storage: Option<f64>,
}

impl ReadOptions {
    /// `--decimal point|comma`: the decimal mark of numbers written as text.
    pub fn with_decimal(self, decimal: Decimal) -> Self {
        Self { decimal: Some(decimal), ..self }
    }

    /// `--date-order dmy|mdy|ymd`: how to read a date such as 03/04/27.
    pub fn with_date_order(self, date_order: DateOrder) -> Self {
        Self { date_order: Some(date_order), ..self }
    }

    /// `--duplicates sum|first|last`: what to do with a period or a quote that appears twice.
    pub fn with_duplicates(self, duplicates: Duplicates) -> Self {
        Self { duplicates: Some(duplicates), ..self }
    }

    /// `--gaps zero|ignore`: what to do with periods missing from a run of dates or numbers.
    pub fn with_gaps(self, gaps: Gaps) -> Self {
        Self { gaps: Some(gaps), ..self }
    }

    /// `--allow-blanks`: an empty demand is zero, and an empty price or order cost means that no order is taken.
    pub fn with_allow_blanks(self, allow_blanks: bool) -> Self {
        Self { allow_blanks, ..self }
    }

    /// `--encoding NAME`: the encoding of a text file that has no byte-order mark.
    pub fn with_encoding(self, encoding: Encoding) -> Self {
        Self { encoding: Some(encoding), ..self }
    }

    /// `--delimiter CHARACTER`: what separates the cells of a text table.
    pub fn with_delimiter(self, delimiter: Delimiter) -> Self {
        Self { delimiter: Some(delimiter), ..self }
    }

    /// `--sheet NAME`: the sheet to read where several hold a table. Repeat it to name one for each table.
    pub fn with_sheet(mut self, name: impl Into<String>) -> Self {
        self.sheets.push(name.into());
        self
    }

    /// `--ignore-column HEADING`: leaves out a column that would otherwise be read. It may be repeated.
    pub fn with_ignored_column(mut self, heading: impl Into<String>) -> Self {
        self.ignored_columns.push(heading.into());
        self
    }

    /// `--holding-cost H`: the holding cost of every item and period, in place of any in the file.
    pub fn with_holding_cost(self, holding_cost: f64) -> Self {
        Self { holding_cost: Some(holding_cost), ..self }
    }

    /// `--initial-inventory QUANTITY`: the opening stock of the only product, in place of any in the file.
    pub fn with_initial_inventory(self, initial_inventory: f64) -> Self {
        Self { initial_inventory: Some(initial_inventory), ..self }
    }

    /// `--storage SPACE`: the warehouse space in every period, in place of any in the file.
    pub fn with_storage(self, storage: f64) -> Self {
        Self { storage: Some(storage), ..self }
    }
}

/// The decimal mark. The other of the two may separate thousands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Decimal {
    /// `point`: 1,234.5
    Point,
    /// `comma`: 1.234,5
    Comma,
}

/// The order of the parts of a date in figures. A date that starts with a four-digit year needs none.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DateOrder {
    /// `dmy`: 03/04/27 is 3 April 2027.
    DayFirst,
    /// `mdy`: 03/04/27 is 4 March 2027.
    MonthFirst,
    /// `ymd`: 03/04/27 is 27 April 2003.
    YearFirst,
}

/// What to do with rows for the same period, or quotes for the same thing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Duplicates {
    /// `sum`: add up the demands. Everything else in the rows must agree.
    Sum,
    /// `first`: keep the first row.
    First,
    /// `last`: keep the last row.
    Last,
}

/// What to do with periods missing from a run of dates or numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Gaps {
    /// `zero`: add them, with no demand.
    Zero,
    /// `ignore`: take the periods that are listed as consecutive.
    Ignore,
}

/// A text encoding, parsed from a name such as `utf-8`, `windows-1250` or `shift_jis`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Encoding(pub(crate) &'static encoding_rs::Encoding);

/// What separates cells, parsed from the character or from `comma`, `semicolon`, `tab`, `pipe` or `space`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Delimiter(pub(crate) u8);

fn choose<T: Copy>(word: &str, choices: &[(&str, T)], expected: &'static str) -> Result<T, ParseOptionError> {
    let chosen = choices.iter().find(|(name, _)| name.eq_ignore_ascii_case(word));
    chosen.map(|&(_, value)| value).ok_or(ParseOptionError { expected })
}

impl FromStr for Decimal {
    type Err = ParseOptionError;

    fn from_str(word: &str) -> Result<Self, Self::Err> {
        let choices = [("point", Self::Point), (".", Self::Point), ("comma", Self::Comma), (",", Self::Comma)];
        choose(word, &choices, "point or comma")
    }
}

impl FromStr for DateOrder {
    type Err = ParseOptionError;

    fn from_str(word: &str) -> Result<Self, Self::Err> {
        choose(word, &[("dmy", Self::DayFirst), ("mdy", Self::MonthFirst), ("ymd", Self::YearFirst)], "dmy, mdy or ymd")
    }
}

impl FromStr for Duplicates {
    type Err = ParseOptionError;

    fn from_str(word: &str) -> Result<Self, Self::Err> {
        choose(word, &[("sum", Self::Sum), ("first", Self::First), ("last", Self::Last)], "sum, first or last")
    }
}

impl FromStr for Gaps {
    type Err = ParseOptionError;

    fn from_str(word: &str) -> Result<Self, Self::Err> {
        choose(word, &[("zero", Self::Zero), ("ignore", Self::Ignore)], "zero or ignore")
    }
}

impl FromStr for Encoding {
    type Err = ParseOptionError;

    fn from_str(name: &str) -> Result<Self, Self::Err> {
        let expected = "an encoding such as utf-8, utf-16le, windows-1250 or shift_jis";
        encoding_rs::Encoding::for_label_no_replacement(name.as_bytes()).map(Self).ok_or(ParseOptionError { expected })
    }
}

impl FromStr for Delimiter {
    type Err = ParseOptionError;

    fn from_str(word: &str) -> Result<Self, Self::Err> {
        if let [character] = *word.as_bytes()
            && !character.is_ascii_alphanumeric()
            && !b"\"\r\n".contains(&character)
        {
            return Ok(Self(character));
        }
        let names =
            [("comma", b','), ("semicolon", b';'), ("tab", b'\t'), ("\\t", b'\t'), ("pipe", b'|'), ("space", b' ')];
        choose(word, &names, "one punctuation character, or comma, semicolon, tab, pipe or space").map(Self)
    }
}
