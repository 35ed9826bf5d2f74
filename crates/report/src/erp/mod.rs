//! The orders to place now, as the files that a planning system imports.

mod draft;
mod systems;

use std::str::FromStr;
use std::{fmt, io};

use self::draft::Draft;
use crate::buyer::ParseSettingError;
use crate::report::Report;

/// A planning system that can import purchase orders.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Erp {
    /// Odoo, which takes them as requests for quotation.
    Odoo,
    /// ERPNext, which takes them as drafts.
    ErpNext,
    /// InvenTree, which takes the orders first and then their lines.
    InvenTree,
    /// frePPLe, which takes each line as an approved purchase order.
    Frepple,
}

impl Erp {
    /// Every system.
    pub const ALL: &[Self] = &[Self::Odoo, Self::ErpNext, Self::InvenTree, Self::Frepple];

    /// The name that it parses from and displays as.
    pub fn name(self) -> &'static str {
        match self {
            Self::Odoo => "odoo",
            Self::ErpNext => "erpnext",
            Self::InvenTree => "inventree",
            Self::Frepple => "frepple",
        }
    }

    /// The files that it is given, in the order in which to import them. They differ from those of its exports, so that
    /// both can share a folder.
    pub fn file_names(self) -> &'static [&'static str] {
        match self {
            Self::Odoo => &["odoo-orders.csv"],
            Self::ErpNext => &["erpnext-orders.csv"],
            Self::InvenTree => &["inventree-orders.csv", "inventree-lines.csv"],
            Self::Frepple => &["frepple-orders.xlsx"],
        }
    }
}

impl fmt::Display for Erp {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.name())
    }
}

impl FromStr for Erp {
    type Err = ParseSettingError;

    fn from_str(name: &str) -> Result<Self, Self::Err> {
        Self::ALL.iter().copied().find(|system| system.name().eq_ignore_ascii_case(name)).ok_or_else(|| {
            let names: Vec<&str> = Self::ALL.iter().map(|system| system.name()).collect();
            ParseSettingError(format!("expected one of {}", names.join(", ")))
        })
    }
}

/// The files for one system, and what they still lack.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct OrderImport {
    files: Vec<(&'static str, Vec<u8>)>,
    missing: Vec<String>,
}

impl OrderImport {
    /// Each of [`Erp::file_names`] with its bytes. With nothing to order now they hold only their headings, so that they
    /// still replace those of an earlier plan.
    pub fn files(&self) -> &[(&'static str, Vec<u8>)] {
        &self.files
    }

    /// A sentence for each fact that the system needs and that is not known, with the way to give it.
    pub fn missing(&self) -> &[String] {
        &self.missing
    }
}

impl Report<'_> {
    /// The orders of the first period, as `system` imports them. Fails if there is no plan.
    pub fn orders_for(&self, system: Erp) -> io::Result<OrderImport> {
        let purchases =
            self.purchases.as_ref().ok_or_else(|| io::Error::other("there is no plan to take orders from"))?;
        let mut draft = Draft::new(&self.captions, purchases.now_and_later().0);
        let contents = match system {
            Erp::Odoo => vec![systems::odoo(&mut draft)?],
            Erp::ErpNext => vec![systems::erpnext(&mut draft)?],
            Erp::InvenTree => systems::inventree(&mut draft)?.into(),
            Erp::Frepple => vec![systems::frepple(&mut draft)?],
        };
        let files = system.file_names().iter().copied().zip(contents).collect();
        Ok(OrderImport { files, missing: draft.missing(system) })
    }
}
