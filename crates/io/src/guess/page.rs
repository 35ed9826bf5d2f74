use crate::cells::Sheet;
use crate::mapping::Role;
use crate::mapping::known::Known;
use crate::names::fold;
use crate::notes::Notes;
use crate::options::ReadOptions;
use crate::view::{InputFile, View};
use crate::words::field::Field;
use crate::words::subject::Subject;

/// A sheet, and what helps to understand it.
#[derive(Clone, Copy)]
pub(crate) struct Page<'a> {
    pub file: &'a str,
    pub sheet: &'a Sheet,
    pub options: &'a ReadOptions,
    pub notes: &'a Notes,
    pub known: Option<Known>,
    /// Whether it is taken for that of `--history`.
    pub is_history: bool,
}

impl<'a> Page<'a> {
    pub fn all(file: &'a InputFile, options: &'a ReadOptions, notes: &'a Notes) -> impl Iterator<Item = Self> {
        // A file of one sheet that is given as the demand or the quotes is that, whatever else it looks like.
        let may_be = move |role: Role| match (file.sheets.len(), file.may_hold_demand, file.may_hold_quotes) {
            (1, ..) if file.is_history => role == Role::Demand,
            (1, true, false) => role == Role::Demand,
            (1, false, true) => role == Role::Quotes,
            _ => true,
        };
        file.views().map(move |view| Self {
            file: file.file,
            sheet: view.sheet,
            options,
            notes,
            known: Known::find(view, may_be),
            is_history: file.is_history,
        })
    }

    pub fn view(self) -> View<'a> {
        View { file: self.file, sheet: self.sheet, is_across: false }
    }

    pub fn name(self) -> String {
        self.view().name()
    }

    pub fn subject(self) -> Option<Subject> {
        Subject::of(self.sheet.name().unwrap_or(self.file.rsplit(['/', '\\']).next().unwrap_or_default()))
    }

    pub(super) fn has_lone_figures(self) -> bool {
        self.view().heading_lines().any(|line| self.view().lone_figures(line).next().is_some())
    }

    /// Whether a line starts with the name of a setting, whose value may be mistyped.
    pub(super) fn names_a_setting(self) -> bool {
        let mut titles = self.view().heading_lines().map(|line| self.view().text(line, 0));
        titles.any(|title| Field::suggested_by(title).is_some_and(Field::is_setting))
    }

    /// Whether `--sheet` names it.
    pub fn is_named(self) -> bool {
        self.is_among(&self.options.sheets)
    }

    pub fn is_among(self, names: &[String]) -> bool {
        self.sheet.name().is_some_and(|name| names.iter().any(|given| fold(given) == fold(name)))
    }
}
