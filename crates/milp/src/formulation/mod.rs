//! Writes an instance as a model. `line` turns terms into columns, `orders` ties the lines of an order together, and
//! `paper`, `strong` and `whole` connect what arrives to what is needed.

mod draft;
mod line;
mod needs;
mod orders;
mod paper;
mod stock;
mod strong;
mod survey;
mod whole;

use lotsize_core::{Instance, Plan};

use self::draft::Draft;
use self::needs::Needs;
use self::survey::Survey;
pub(crate) use self::survey::{Scope, Unbuilt};
use crate::model::Model;

/// How the problem is written as a MILP.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Formulation {
    /// Model (1)–(5) of the paper, with an index for the product, and more only where the instance has terms.
    Paper,
    /// The facility-location form (Krarup and Bilde, 1977), which splits each demand by the order that serves it.
    Strong,
}

/// A model that is known to be of a size that can be built.
pub(crate) struct Blueprint<'a> {
    formulation: Formulation,
    scope: Scope<'a>,
    survey: Survey,
}

impl<'a> Blueprint<'a> {
    pub fn new(formulation: Formulation, scope: Scope<'a>) -> Result<Self, Unbuilt> {
        let mut survey = Survey::new(scope)?;
        if formulation == Formulation::Strong {
            whole::count_shares(scope, &mut survey)?;
        }
        Ok(Self { formulation, scope, survey })
    }

    pub fn instance(&self) -> &'a Instance {
        self.scope.instance
    }

    pub fn start(&self) -> Option<&'a Plan> {
        self.scope.start
    }

    /// A model that holds an optimal plan, given that some plan costs `budget`.
    pub fn build(&self, budget: f64) -> Result<Model, Unbuilt> {
        self.build_with(budget, false)
    }

    /// As `build`, or without the needs that are too small for a library. That model gives a bound, and hardly a plan.
    pub fn build_with(&self, budget: f64, drops_small_needs: bool) -> Result<Model, Unbuilt> {
        let mut draft = Draft::new(self.scope, &self.survey, budget);
        for item in 0..self.instance().items().len() {
            let mut needs = Needs::new(self.instance(), item);
            let is_served_whole = self.formulation == Formulation::Strong && self.survey.is_served_whole[item];
            if drops_small_needs && !is_served_whole {
                needs.drop_small();
            }
            match self.formulation {
                Formulation::Paper => paper::add_item(&mut draft, &needs)?,
                Formulation::Strong if is_served_whole => whole::add_item(&mut draft, &needs)?,
                Formulation::Strong => strong::add_item(&mut draft, &needs)?,
            }
            draft.model.constant += needs.unavoidable_holding();
        }
        draft.finish()
    }
}
