//! The files of an instance, and how to read them.

mod options_file;
mod settings;

use std::path::{Path, PathBuf};

use lotsize_core::End;
use lotsize_io::{Input, Loaded, ReadOptions, read_instance, read_tidy, today};

use self::settings::ReadSettings;
use crate::error::{Result, invalid};

/// A file to read. It is made from a path or an [`Input`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum File {
    /// One on disk; `-` is standard input.
    Path(PathBuf),
    /// One that is in memory.
    Memory(Input),
}

impl File {
    pub(crate) fn path(&self) -> Option<&Path> {
        if let Self::Path(path) = self { Some(path) } else { None }
    }

    pub(crate) fn open(&self) -> Result<Input> {
        match self {
            Self::Path(path) => Ok(Input::open(path)?),
            Self::Memory(input) => Ok(input.clone()),
        }
    }
}

impl From<Input> for File {
    fn from(input: Input) -> Self {
        Self::Memory(input)
    }
}

macro_rules! files_from_paths {
    ($($path:ty),*) => {$(
        impl From<$path> for File {
            fn from(path: $path) -> Self {
                Self::Path(path.into())
            }
        }
    )*};
}

files_from_paths!(&str, String, &Path, &PathBuf, PathBuf);

/// The files of an instance, and how to read them. Nothing is opened until [`read`](Self::read) or a
/// [`Request`](crate::Request) needs it.
///
/// ```
/// # use lotsize_lib as lotsize;
/// use lotsize::{Files, Input, ReadOptions, Request};
///
/// let files = Files::new()
///     .with_demand(Input::from_bytes("demand", "period,demand\n1,30\n2,35\n"))
///     .with_quotes(Input::from_bytes("quotes", "supplier,order_cost,price\nAcme,50,2\n"))
///     .with_read_options(ReadOptions::default().with_holding_cost(1.0));
/// assert_eq!(Request::new(files).solve()?.cost(), Some(215.0));
/// # Ok::<(), lotsize::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Files {
    file: Option<File>,
    demand: Option<File>,
    quotes: Option<File>,
    history: Option<File>,
    firm_orders: Option<File>,
    tables: Vec<File>,
    mapping: Option<File>,
    read_options: ReadOptions,
    settings: ReadSettings,
    /// A file of options, and what it holds.
    saved: Option<(PathBuf, Box<Files>)>,
}

impl Files {
    /// No files yet. Add either [one file](Self::with_file), or [demand](Self::with_demand) and [quotes](Self::with_quotes).
    /// A [history](Self::with_history) may stand in for the demand.
    pub fn new() -> Self {
        Self::default()
    }

    /// The demand and the suppliers' terms in one file: JSON, CSV, TSV, xlsx, xls or ods.
    pub fn with_file(self, file: impl Into<File>) -> Self {
        Self { file: Some(file.into()), ..self }
    }

    /// A table of demand.
    pub fn with_demand(self, demand: impl Into<File>) -> Self {
        Self { demand: Some(demand.into()), ..self }
    }

    /// A table of quotes.
    pub fn with_quotes(self, quotes: impl Into<File>) -> Self {
        Self { quotes: Some(quotes.into()), ..self }
    }

    /// Past demand, in any shape that demand takes. Beside demand, it only measures the forecast's error.
    pub fn with_history(self, history: impl Into<File>) -> Self {
        Self { history: Some(history.into()), ..self }
    }

    /// Lines that the plan holds exactly: a table of orders, or a written plan. If it marks some as firm, only those count.
    pub fn with_firm_orders(self, plan: impl Into<File>) -> Self {
        Self { firm_orders: Some(plan.into()), ..self }
    }

    /// Adds one more table: items, suppliers, stock, open orders or quotes.
    pub fn with_table(mut self, table: impl Into<File>) -> Self {
        self.tables.push(table.into());
        self
    }

    /// How each table and column is read, as the TOML of [`Context::mapping`](crate::Context::mapping). Nothing is then guessed.
    pub fn with_mapping(self, mapping: impl Into<File>) -> Self {
        Self { mapping: Some(mapping.into()), ..self }
    }

    /// How to read the files, where no [setting](Self::with_setting) or [file of options](Self::with_options_file) says.
    pub fn with_read_options(self, read_options: ReadOptions) -> Self {
        Self { read_options, ..self }
    }

    /// Adds one of the command's flags for reading, as it is typed: `("holding-rate", "24%")`, `("column", "price=NETPR")`
    /// or `("allow-blanks", "true")`. The error gives only the cause, and leaves the caller to name the setting.
    pub fn with_setting(mut self, name: &str, value: &str) -> std::result::Result<Self, String> {
        self.settings.add(name, value)?;
        Ok(self)
    }

    /// Every file on disk that is read.
    pub fn paths(&self) -> Vec<&Path> {
        let files = self
            .main_files()
            .into_iter()
            .flatten()
            .chain(self.all_tables())
            .chain([self.history(), self.firm_orders(), self.mapping()].into_iter().flatten())
            .filter_map(File::path);
        files.chain(self.saved.iter().map(|(path, _)| path.as_path())).collect()
    }

    /// Whether any of the one file, the demand, the quotes and the history is named.
    pub fn has_instance(&self) -> bool {
        self.main_files().iter().any(Option::is_some) || self.history().is_some()
    }

    /// The options with every setting applied, and without the files that they could hold.
    pub fn read_options(&self) -> ReadOptions {
        let layers = self.saved().into_iter().chain([self]);
        layers.fold(self.read_options.clone(), |options, files| files.settings.over(options))
    }

    /// Reads the instance. Show the user what was assumed or left out.
    pub fn read(&self) -> Result<Loaded> {
        self.read_with_end(None)
    }

    pub(crate) fn read_with_end(&self, end: Option<End>) -> Result<Loaded> {
        ensure_stdin_is_read_once(self.paths())?;
        let open = |file: Option<&File>| file.map(File::open).transpose();
        let mut options = end.into_iter().fold(self.read_options().with_today(today()), ReadOptions::with_end);
        for table in self.all_tables() {
            options = options.with_table(table.open()?);
        }
        let history = open(self.history())?;
        options = history.iter().cloned().fold(options, ReadOptions::with_history);
        options = open(self.firm_orders())?.into_iter().fold(options, ReadOptions::with_firm_orders);
        options = open(self.mapping())?.into_iter().fold(options, ReadOptions::with_mapping);
        let loaded = match (self.main_files(), &history) {
            ([Some(file), None, None], _) | ([None, Some(file), None], Some(_)) => {
                read_instance(&file.open()?, &options)
            }
            ([None, Some(demand), Some(quotes)], _) => read_tidy(&demand.open()?, &quotes.open()?, &options),
            ([None, None, Some(quotes)], Some(history)) => read_tidy(history, &quotes.open()?, &options),
            ([None, None, None], Some(history)) => read_instance(history, &options),
            _ => {
                return invalid(
                    "one of these is required: a file with the instance, both --demand and --quotes, or --history",
                );
            }
        };
        Ok(loaded?)
    }

    fn saved(&self) -> Option<&Self> {
        self.saved.as_ref().map(|(_, saved)| &**saved)
    }

    /// The one file, the demand and the quotes.
    fn main_files(&self) -> [Option<&File>; 3] {
        let own = [&self.file, &self.demand, &self.quotes].map(Option::as_ref);
        self.saved().filter(|_| own.iter().all(Option::is_none)).map_or(own, Self::main_files)
    }

    fn history(&self) -> Option<&File> {
        self.history.as_ref().or_else(|| self.saved()?.history())
    }

    fn firm_orders(&self) -> Option<&File> {
        self.firm_orders.as_ref().or_else(|| self.saved()?.firm_orders())
    }

    fn mapping(&self) -> Option<&File> {
        self.mapping.as_ref().or_else(|| self.saved()?.mapping())
    }

    fn all_tables(&self) -> impl Iterator<Item = &File> {
        let is_only_saved = |saved: &&File| self.tables.iter().all(|table| table.path() != saved.path());
        self.saved().into_iter().flat_map(|saved| &saved.tables).filter(is_only_saved).chain(&self.tables)
    }
}

pub(crate) fn is_dash(path: &Path) -> bool {
    path == Path::new("-")
}

pub(crate) fn ensure_stdin_is_read_once<'a>(paths: impl IntoIterator<Item = &'a Path>) -> Result<()> {
    if paths.into_iter().filter(|path| is_dash(path)).count() > 1 {
        return invalid("only one file can come from standard input (-)");
    }
    Ok(())
}
