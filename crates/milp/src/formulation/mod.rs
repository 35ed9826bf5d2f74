//! The two models. Both order through the binaries Y and keep stock in the same way.

mod paper;
mod strong;

use lotsize_core::{Instance, Plan, SolveError};

use crate::model::{Label, Model, Relation};
use crate::scaling::{typical, unit_for};

/// Past this, HiGHS needs more memory than most machines have, and would not finish.
const MOST_PURCHASE_COLUMNS: usize = 5_000_000;

/// How the problem is written as a MILP.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Formulation {
    /// Model (1)–(5) of the paper, with an index for the product, capacities in (3), and storage as (6).
    Paper,
    /// The facility-location form (Krarup and Bilde, 1977), which splits each demand by the order that serves it.
    Strong,
}

/// What a caller has proved about the plans worth finding. Cells are those of `Arrivals`. Not part of the stable API.
pub trait Restriction: Sync {
    /// Whether an order must or must not be placed, if that is settled.
    fn fixed_order(&self, _cell: usize) -> Option<bool> {
        None
    }

    /// Whether the demand of `period` may be served whole through `cell`, where a unit then costs `unit_cost`.
    fn may_serve(&self, _item: usize, _cell: usize, _period: usize, _unit_cost: f64) -> bool {
        true
    }

    /// A plan within the restriction, to start from.
    fn start(&self) -> Option<&Plan> {
        None
    }
}

pub(crate) struct Unrestricted;

impl Restriction for Unrestricted {}

/// Why a model was not built.
pub(crate) enum Unbuilt {
    Stopped,
    TooLarge,
}

impl Unbuilt {
    pub fn into_error(self) -> SolveError {
        SolveError::Unsupported(match self {
            Self::Stopped => "stopped while building the model".into(),
            Self::TooLarge => format!(
                "the model would have more than {MOST_PURCHASE_COLUMNS} variables; \
                 `dp` (one product) or `lagrange` can solve this instance"
            ),
        })
    }
}

impl Formulation {
    pub(crate) fn build(
        self,
        instance: &Instance,
        restriction: &dyn Restriction,
        should_stop: &dyn Fn() -> bool,
    ) -> Result<Model, Unbuilt> {
        let cells = instance.periods() * instance.suppliers().len();
        if self == Self::Paper && cells * instance.items().len() > MOST_PURCHASE_COLUMNS {
            return Err(Unbuilt::TooLarge);
        }
        let mut draft = Draft {
            instance,
            restriction,
            should_stop,
            model: Model::default(),
            switches: vec![None; cells],
            space_taken: vec![Vec::new(); instance.periods()],
        };
        for item in 0..instance.items().len() {
            match self {
                Self::Paper => paper::add_item(&mut draft, item)?,
                Self::Strong => strong::add_item(&mut draft, item)?,
            }
        }
        Ok(draft.finish())
    }
}

/// A model under construction, with the parts that the products share.
struct Draft<'a> {
    instance: &'a Instance,
    restriction: &'a dyn Restriction,
    should_stop: &'a dyn Fn() -> bool,
    model: Model,
    /// The column of Y for each cell, made on first use.
    switches: Vec<Option<usize>>,
    space_taken: Vec<Vec<(usize, f64)>>,
}

impl Draft<'_> {
    fn keep_going(&self) -> Result<(), Unbuilt> {
        if self.model.purchases.len() > MOST_PURCHASE_COLUMNS {
            return Err(Unbuilt::TooLarge);
        }
        if (self.should_stop)() { Err(Unbuilt::Stopped) } else { Ok(()) }
    }

    fn quantity_unit(&self, item: usize) -> f64 {
        unit_for(typical(self.instance.items()[item].demand().iter().copied()))
    }

    fn cell(&self, supplier: usize, placed: usize) -> usize {
        (placed + self.instance.suppliers()[supplier].lead_time()) * self.instance.suppliers().len() + supplier
    }

    /// Y for an order that can be placed and arrives in time: (4), and its term in (1).
    fn switch(&mut self, supplier: usize, placed: usize) -> usize {
        let cell = self.cell(supplier, placed);
        *self.switches[cell].get_or_insert_with(|| {
            let order_cost = self.instance.order_cost(supplier, placed).expect("the supplier is open");
            let column = self.model.add_binary(Label::new("Y", [supplier, placed]), order_cost);
            if self.restriction.fixed_order(cell) == Some(true) {
                self.model.columns[column].lower = 1.0;
            }
            column
        })
    }

    /// The closing stock I of an item, (5), and its balance, (2), given the columns that arrive in each period.
    fn add_stock(&mut self, index: usize, arriving: Vec<Vec<(usize, f64)>>, holding_cost: impl Fn(usize) -> f64) {
        let item = &self.instance.items()[index];
        let (unit, mut previous) = (self.quantity_unit(index), None);
        for (period, mut terms) in arriving.into_iter().enumerate() {
            let stock = self.model.add_column(Label::new("I", [index, period]), holding_cost(period), unit);
            terms.push((stock, -1.0));
            terms.extend(previous.map(|previous| (previous, 1.0)));
            let opening = if period == 0 { item.initial_inventory() } else { 0.0 };
            self.model.add_row(
                Label::new("c2", [index, period]),
                terms,
                Relation::Equal,
                item.demand()[period] - opening,
                unit,
            );
            self.space_taken[period].push((stock, item.space()));
            previous = Some(stock);
        }
    }

    fn finish(mut self) -> Model {
        let spaces = self.instance.items().iter().map(|item| item.space() * typical(item.demand().iter().copied()));
        let space_unit = unit_for(typical(spaces));
        // (6) Σ space × closing stock ≤ storage.
        for (period, terms) in std::mem::take(&mut self.space_taken).into_iter().enumerate() {
            if let Some(storage) = self.instance.storage(period) {
                self.model.add_row(Label::new("c6", [period]), terms, Relation::AtMost, storage, space_unit);
            }
        }
        if let Some(plan) = self.restriction.start() {
            let mut is_placed = vec![false; self.switches.len()];
            plan.orders().iter().for_each(|order| is_placed[self.cell(order.supplier(), order.period())] = true);
            let switches =
                self.switches.iter().zip(is_placed).filter_map(|(column, is_placed)| Some(((*column)?, is_placed)));
            let start =
                switches.map(|(column, is_placed)| (column, self.model.columns[column].lower.max(is_placed.into())));
            self.model.start = start.collect();
            // Under limits, the quantities of a heuristic plan leave HiGHS something to find.
            self.model.is_start_nearly_optimal = !self.instance.has_limits();
        }
        self.model
    }
}
