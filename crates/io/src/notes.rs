use std::cell::{Cell, RefCell};
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use std::fmt::Display;

use crate::context::Context;
use crate::diagnostic::{Diagnostic, DiagnosticKind};
use crate::error::{ReadError, listed, printable};
use crate::options::ReadOptions;

/// What the readers understood, assumed, left out or missed. Every stage holds a shared reference, and adds to it.
#[derive(Default)]
pub(crate) struct Notes {
    diagnostics: RefCell<Vec<Diagnostic>>,
    named: RefCell<BTreeMap<&'static str, (Diagnostic, BTreeSet<String>)>>,
    /// The notes of each file. Most are met again in every row, and then cost only a look-up.
    seen: RefCell<HashMap<String, HashSet<String>>>,
    /// What the files lack, each under a key. Reading goes on, so that one refusal lists it all.
    lacks: RefCell<Vec<(String, String)>>,
    tables: RefCell<Vec<String>>,
    has_used_order_cost: Cell<bool>,
    pub is_json: Cell<bool>,
}

impl Notes {
    pub fn add(&self, kind: DiagnosticKind, file: impl Display, note: impl Display) {
        self.add_once(kind, &file.to_string(), || file.to_string(), &note.to_string());
    }

    /// Adds a note at the first place in a file where it applies.
    pub fn add_once(&self, kind: DiagnosticKind, file: &str, place: impl FnOnce() -> String, note: &str) {
        if !self.seen.borrow().get(file).is_some_and(|seen| seen.contains(note)) {
            self.seen.borrow_mut().entry(file.into()).or_default().insert(note.into());
            let (place, message) = (printable(&place()).into(), printable(note).into());
            self.diagnostics.borrow_mut().push(Diagnostic { kind, place, message });
        }
    }

    /// Adds a name to those that will follow a message.
    pub fn add_name(&self, kind: DiagnosticKind, place: impl FnOnce() -> String, message: &'static str, name: String) {
        let start =
            || (Diagnostic { kind, place: printable(&place()).into(), message: message.into() }, BTreeSet::new());
        self.named.borrow_mut().entry(message).or_insert_with(start).1.insert(name);
    }

    /// Records that `--order-cost` filled a cell.
    pub fn use_order_cost(&self) {
        self.has_used_order_cost.set(true);
    }

    pub fn has_used_order_cost(&self) -> bool {
        self.has_used_order_cost.get()
    }

    /// Says how a table was understood.
    pub fn explain(&self, table: &str) {
        self.tables.borrow_mut().push(printable(table).into());
    }

    /// Records the first lack under each key.
    pub fn lack(&self, key: &str, message: impl FnOnce() -> String) {
        if self.lacks.borrow().iter().all(|(known, _)| known != key) {
            let message = printable(&message()).into();
            self.lacks.borrow_mut().push((key.into(), message));
        }
    }

    /// Records the lack of `order_cost` or `holding_cost`.
    pub fn lack_value(&self, file: impl Display, field: &str, whose: &str) {
        let flags = if field == "order_cost" { "--order-cost S" } else { "--holding-cost H or --holding-rate 24%" };
        let column = if self.is_json.get() { "add it".into() } else { format!("--column {field}=HEADING") };
        self.lack(field, || format!("{file}: there is no {field}{whose}; give {flags} (0 for none), or {column}"));
    }

    pub fn lack_period_length(&self, place: impl Display, purpose: &str) {
        let fix = "date the periods, or give --bucket day, week or month";
        self.lack("length", || format!("{place}: {purpose} needs the length of a period; {fix}"));
    }

    pub fn ensure_nothing_lacks(&self) -> Result<(), ReadError> {
        if self.lacks.borrow().is_empty() { Ok(()) } else { Err(self.refusal(None)) }
    }

    /// A fault with all that is known to be lacking, and how the tables were understood.
    pub fn refusal(&self, fault: Option<ReadError>) -> ReadError {
        let lacks = self.lacks.take().into_iter().map(|(_, lack)| lack);
        let mut lines: Vec<String> = fault.iter().map(ReadError::to_string).chain(lacks).collect();
        if lines.iter().any(|line| line.contains("--column")) {
            lines.extend(self.tables.take().into_iter().map(|table| format!("understood {table}")));
        }
        ReadError::of_lines(&lines)
    }

    pub fn cautions(&self) -> Vec<String> {
        self.diagnostics.borrow().iter().filter(|found| found.kind.is_caution()).map(ToString::to_string).collect()
    }

    pub fn to_context(&self, options: &ReadOptions) -> Context {
        let spelled = |found: Diagnostic| Diagnostic { message: options.spelled(found.message), ..found };
        let named = self
            .named
            .take()
            .into_values()
            .map(|(found, names)| Diagnostic { message: format!("{} {}", found.message, listed(names)), ..found });
        let mut diagnostics: Vec<_> = self.diagnostics.take().into_iter().chain(named).map(spelled).collect();
        diagnostics.sort_by_key(|diagnostic| !diagnostic.kind.is_caution());
        let warnings = diagnostics.iter().map(ToString::to_string).collect();
        Context { diagnostics, warnings, tables: self.tables.take(), ..Context::default() }
    }
}
