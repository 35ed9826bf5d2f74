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
pub(crate) use self::survey::{Scope, Unbuilt, may_split_needs};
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

    /// A model that holds an optimal plan, given that some plan costs `budget`. One without the needs that are too small
    /// for a library gives a bound, and hardly a plan.
    pub fn build(&self, budget: f64, drops_small_needs: bool) -> Result<Model, Unbuilt> {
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

#[cfg(all(test, feature = "highs"))]
mod tests {
    use std::sync::Arc;
    use std::time::Instant;

    use lotsize_core::{ItemSpec, Order, Settings, SupplierSpec, check};

    use super::*;
    use crate::backend::Backend;
    use crate::scaling::Money;

    #[test]
    fn the_start_sets_every_integer_column_to_the_plan() {
        let acme = SupplierSpec::new("Acme", 90.0).price(0, 2.0).multiple(0, 5.0).price(1, 3.0).line_cost(1, 1.0);
        let instance = Instance::builder(2)
            .item(ItemSpec::new("nut", 10.0).holding_cost(0.1))
            .item(ItemSpec::new("bolt", 4.0).holding_cost(0.1))
            .supplier(acme.free_from(100.0))
            .build()
            .unwrap();
        // The first order is filled with packs that are never needed, to get its freight free. The second pays it.
        let bolts = [0, 1].map(|period| Order::new(period, 0, 4.0).of_item(1));
        let plan = Plan::new(vec![Order::new(0, 0, 45.0), bolts[0], bolts[1]]);
        let cost = check(&instance, &plan).costs().total();
        for formulation in [Formulation::Paper, Formulation::Strong] {
            let scope = Scope { instance: &instance, start: Some(&plan), should_stop: &|| false };
            let model = Blueprint::new(formulation, scope).and_then(|it| it.build(cost, false)).ok().unwrap();
            assert_eq!(model.start().count(), model.columns.iter().filter(|column| column.is_integer).count());
            let mut values = vec![0.0; model.columns.len()];
            model.start().for_each(|(column, value)| values[column] = value);
            let fixed = Arc::new(model.with_integers_of(&values));
            let money = Money::new(&fixed, 0.0, cost);
            let found = Backend::Highs.run(&fixed, money, &Settings::default(), Instant::now(), &|_, _| false).unwrap();
            assert!((found.cost.unwrap() - cost).abs() < 1e-6, "{formulation:?}: {found:?}, not {cost}");
        }
    }
}
