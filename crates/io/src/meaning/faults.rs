//! A row that cannot be read costs its own item, and not the others.

use std::cell::{Cell, RefCell};
use std::collections::{BTreeMap, BTreeSet};

use crate::diagnostic::DiagnosticKind;
use crate::diagnostic::DiagnosticKind::BadRow;
use crate::draft::Draft;
use crate::error::{ReadError, listed, quoted};
use crate::table::Table;

/// How many faults are spelled out.
const MOST_SHOWN: usize = 20;

/// The items that are not planned.
pub(super) struct Faults {
    items: usize,
    /// The first fault of each, or `None` where it is barred.
    found: RefCell<BTreeMap<usize, Option<ReadError>>>,
    /// Those that are barred, by the reason.
    barred: RefCell<BTreeMap<&'static str, (DiagnosticKind, BTreeSet<usize>)>>,
    /// How many have a fault, and how many one that an option may settle.
    counts: Cell<(usize, usize)>,
}

impl Faults {
    pub fn new(items: usize) -> Self {
        Self { items, found: RefCell::default(), barred: RefCell::default(), counts: Cell::default() }
    }

    /// Charges a fault to its item. It is one of the whole file if it has no item, or if many items have one: more than
    /// one and a third of all, or a tenth where an option may settle it.
    pub fn excuse<T>(&self, item: Option<usize>, result: Result<T, ReadError>) -> Result<Option<T>, ReadError> {
        let (fault, item) = match (result, item) {
            (Err(fault), Some(item)) => (fault, item),
            (result, _) => return result.map(Some),
        };
        if !self.has(item) {
            let (faulty, unsettled) = self.counts.get();
            let (faulty, unsettled) = (faulty + 1, unsettled + usize::from(fault.names_an_option()));
            if 10 * unsettled > self.items {
                return Err(self
                    .found
                    .take()
                    .into_values()
                    .flatten()
                    .find(ReadError::names_an_option)
                    .unwrap_or(fault));
            } else if faulty > (self.items / 3).max(1) || faulty == self.items {
                return Err(self.found.take().into_values().flatten().next().unwrap_or(fault));
            }
            self.counts.set((faulty, unsettled));
            self.found.borrow_mut().insert(item, Some(fault));
        }
        Ok(None)
    }

    /// Leaves out an item whose rows are sound. `reason` follows the word "because".
    pub fn bar(&self, item: usize, kind: DiagnosticKind, reason: &'static str) {
        self.barred.borrow_mut().entry(reason).or_insert((kind, BTreeSet::new())).1.insert(item);
        self.found.borrow_mut().entry(item).or_default();
    }

    pub fn has(&self, item: usize) -> bool {
        self.found.borrow().contains_key(&item)
    }

    /// Takes these items out, with their quotes and any supplier who has no others.
    pub fn remove_from(self, draft: &mut Draft, demand: &Table) -> Result<(), ReadError> {
        let found = self.found.into_inner();
        if found.is_empty() {
            return Ok(());
        } else if found.len() == self.items {
            return Err(demand.error("no item is left to plan: each has a fault, or a status that bars it"));
        }
        let name = |item: &usize| quoted(&draft.items[*item].name);
        let mut faulty = found.iter().filter_map(|(item, fault)| Some((item, fault.as_ref()?)));
        for (item, fault) in faulty.by_ref().take(MOST_SHOWN) {
            demand.report(BadRow, format!("left the item {} out of the plan, because of {fault}", name(item)));
        }
        let further = ("of further faults", (BadRow, faulty.map(|(&item, _)| item).collect()));
        for (reason, (kind, items)) in self.barred.into_inner().into_iter().chain([further]) {
            if !items.is_empty() {
                demand
                    .report(kind, format!("left {} out of the plan, because {reason}", listed(items.iter().map(name))));
            }
        }
        let gone: Vec<usize> = found.into_keys().collect();
        let mut index = 0..;
        draft.items.retain(|_| index.next().is_some_and(|item| gone.binary_search(&item).is_err()));
        for supplier in &mut draft.suppliers {
            supplier
                .quotes
                .retain_mut(|quote| gone.binary_search(&quote.item).map_err(|before| quote.item -= before).is_err());
        }
        draft.suppliers.retain(|supplier| !supplier.quotes.is_empty());
        Ok(())
    }
}
