use std::fmt::Display;

use lotsize_core::{Instance, Plan};

use crate::error::printable;

/// An instance, and what was assumed or left out in reading it.
#[derive(Clone, Debug)]
pub struct Loaded {
    pub(crate) instance: Instance,
    pub(crate) notes: Notes,
}

impl Loaded {
    /// What was read.
    pub fn instance(&self) -> &Instance {
        &self.instance
    }

    /// What was read, without the notes.
    pub fn into_instance(self) -> Instance {
        self.instance
    }

    /// One line for each assumption and each part left out. Show them to the user. A clean file has none.
    pub fn notes(&self) -> &[String] {
        &self.notes.0
    }
}

/// A plan, and what was assumed or left out in reading it.
#[derive(Clone, Debug)]
pub struct LoadedPlan {
    pub(crate) plan: Plan,
    pub(crate) notes: Notes,
}

impl LoadedPlan {
    /// What was read.
    pub fn plan(&self) -> &Plan {
        &self.plan
    }

    /// What was read, without the notes.
    pub fn into_plan(self) -> Plan {
        self.plan
    }

    /// One line for each assumption and each part left out. Show them to the user.
    pub fn notes(&self) -> &[String] {
        &self.notes.0
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Notes(Vec<String>);

impl Notes {
    pub fn add(&mut self, place: impl Display, note: impl Display) {
        let note = printable(&format!("{place}: {note}"));
        if !self.0.contains(&note) {
            self.0.push(note);
        }
    }
}
