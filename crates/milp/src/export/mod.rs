//! Models for other solvers. Names in them are numbers, so that no supplier's name can break the syntax.

mod big_m;
mod lp;
mod mps;

use std::fmt;
use std::ops::Range;

use lotsize_core::{Equivalent, Instance, Plan, SolveError, Term};

use crate::attempt::Attempt;
use crate::backend::Backend;
use crate::formulation::{Blueprint, Formulation, Scope, Unbuilt};
use crate::model::{Column, Label, Model, Relation, Row};
use crate::scaling::Money;
use crate::search::first_plan;

/// The share of a cost that may be lost where a solver prints its values with eight digits.
const PRINTED_ERROR: f64 = 1e-7;

/// The loosest default tolerances of GLPK, SCIP and CBC: for a whole number, and for a row relative to its size.
const INTEGER_TOLERANCE: f64 = 1e-5;
const ROW_TOLERANCE: f64 = 1e-6;

const STEPS_LEGEND: &str =
    "K, if present, is a whole number that passes Y or W on to (3), so that its M can be smaller";
const EQUIVALENT_LEGEND: &str =
    "Firm lines are receipts, and their cost is in the constant. Periods past the last are those after an open end";
const TERMS_LEGEND: [&str; 7] = [
    "W_i_u_t_o is 1 if that order's line for item i takes offer o, a range of quantities at one price, and buys its least",
    "X_i_u_t_o is the units beyond that least, or the packs if the item comes in packs",
    "V is further units or packs that only fill an order up to a value; I leaves out units bought past all need",
    "P_u_t is 1 if the order pays its order cost, and F_u_t if that is waived; B_i_t is demand that waits",
    "U_i_t, if present, is demand that is lost, G_i_t the units below a target stock, and O_i_t is 1 if stock runs out",
    "Z_i_u_t_k_o, if present, is the share of period k's net demand that offer o serves",
    "R and S, if present, are the offer's units for later and earlier periods, which H holds and L owes",
];

/// The format of a model file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ModelFormat {
    /// CPLEX LP.
    Lp,
    /// Free MPS.
    Mps,
}

/// The text of a model file whose optimum is the instance's least objective. Comments at its top say what the names mean.
pub fn export(instance: &Instance, formulation: Formulation, format: ModelFormat) -> Result<String, SolveError> {
    Ok(ExportedModel::new(instance, formulation)?.text(format))
}

/// A model for another solver, whose solution it can read back. Not part of the stable API.
pub struct ExportedModel<'a> {
    stated: &'a Instance,
    /// The stated instance, or its equivalent.
    instance: &'a Instance,
    formulation: Formulation,
    model: Model,
    is_tightened: bool,
    /// The columns K.
    steps: Range<usize>,
}

impl<'a> ExportedModel<'a> {
    /// Refuses a model that is too large.
    pub fn new(instance: &'a Instance, formulation: Formulation) -> Result<Self, SolveError> {
        let (stated, equivalent) = (instance, instance.equivalent());
        let instance = equivalent.map_or(instance, Equivalent::instance);
        instance.ensure_honoured("export", |_| true)?;
        let scope = Scope { instance, start: None, should_stop: &|| false };
        let blueprint = Blueprint::new(formulation, scope).map_err(Unbuilt::into_error)?;
        let budget = first_plan(&blueprint, scope.should_stop).0.map_or(f64::INFINITY, |first| first.cost);
        let mut model = blueprint.build(budget, false).map_err(Unbuilt::into_error)?.without_origins();
        let first_step = model.columns.len();
        let is_tightened = formulation == Formulation::Paper && big_m::tighten(instance, &mut model);
        // Solvers read an objective constant in different ways, and an empty row or model in none. A column fixed at
        // one carries the constant and fills the gaps.
        let constant = std::mem::take(&mut model.constant) + equivalent.map_or(0.0, Equivalent::constant);
        let one = model.add_column(Label::new("one", []), constant, 1.0);
        model.add_row(Label::new("fix_one", []), vec![(one, 1.0)], Relation::Equal, 1.0, 1.0);
        model.rows.iter_mut().filter(|row| row.terms.is_empty()).for_each(|row| row.terms.push((one, 0.0)));
        Ok(Self { stated, instance, formulation, model, is_tightened, steps: first_step..one })
    }

    /// The text of its file.
    pub fn text(&self, format: ModelFormat) -> String {
        let (mut legend, mut text) = (legend(self.instance, self.formulation), String::new());
        legend.extend(self.stated.equivalent().map(|_| EQUIVALENT_LEGEND.into()));
        legend.extend(self.is_tightened.then(|| STEPS_LEGEND.into()));
        match format {
            ModelFormat::Lp => lp::write(&mut text, &self.model, &legend),
            ModelFormat::Mps => mps::write(&mut text, &self.model, &legend),
        }
        .expect("writing to a string succeeds");
        text
    }

    /// In the order in which both formats first name them.
    pub fn column_names(&self) -> impl Iterator<Item = String> {
        self.model.columns.iter().map(|column| column.label.to_string())
    }

    /// Whether its needs lie too far apart for a solver's tolerances to tell the smallest from zero.
    pub fn is_too_wide(&self) -> bool {
        self.model.is_too_wide
    }

    /// Whether the values solve the model as far as a solver with the usual tolerances can tell.
    pub fn is_nearly_solved_by(&self, values: &[f64]) -> bool {
        let Model { columns, rows, .. } = &self.model;
        // Some solvers round their whole numbers before they print them.
        let error = |column: usize| match columns[column].is_integer {
            // A presolve may put a multiple of Y in the place of K.
            true if self.steps.contains(&column) => INTEGER_TOLERANCE * columns[column].upper,
            true => INTEGER_TOLERANCE,
            false => ROW_TOLERANCE * values[column].abs().max(1.0),
        };
        let keeps_bounds = |(index, column): (usize, &Column)| {
            let allowed = if column.is_integer { values[index].round() } else { values[index] };
            (allowed.clamp(column.lower, column.upper) - values[index]).abs() <= error(index)
        };
        let holds = |row: &Row| {
            let excess =
                row.terms.iter().map(|&(column, weight)| weight * values[column]).sum::<f64>() - row.right_side;
            let slack: f64 = row.terms.iter().map(|&(column, weight)| weight.abs() * error(column)).sum();
            (if row.relation == Relation::Equal { excess.abs() } else { excess }) <= slack + ROW_TOLERANCE
        };
        columns.iter().enumerate().all(keeps_bounds) && rows.iter().all(holds)
    }

    /// The plan behind a value for each column, and whether it costs no more than the model says.
    ///
    /// Digits that a file has cut off are made good. Nothing else is, so that no solver gets credit for our work.
    pub fn plan(&self, values: &[f64]) -> (Plan, bool) {
        let Self { instance, model, .. } = self;
        let claimed = model.objective(values) - self.stated.equivalent().map_or(0.0, Equivalent::constant);
        let (backend, money) = (Backend::best(), Money::new(model, instance.floor(), claimed));
        let attempt = Attempt { instance, model, backend, money, values, must_repeat: false };
        let is_as_claimed = |cost: f64| (cost - claimed).abs() <= PRINTED_ERROR * claimed;
        let restored = || attempt.plan(claimed).filter(|restored| is_as_claimed(restored.cost));
        let (plan, is_as_claimed) = match attempt.as_found().or_else(restored) {
            Some(found) => (found.plan, found.cost <= claimed || is_as_claimed(found.cost)),
            None => (attempt.unchecked(), false),
        };
        (self.stated.equivalent().map(|it| it.stated_plan(self.stated, &plan)).unwrap_or(plan), is_as_claimed)
    }
}

fn legend(instance: &Instance, formulation: Formulation) -> Vec<String> {
    // Plain ASCII on one short line, which every reader skips as a comment.
    let quoted = |name: &str| name.chars().flat_map(char::escape_default).take(100).collect::<String>();
    let purchase = match formulation {
        Formulation::Paper => {
            "X_i_u_t is the quantity of item i ordered; rows c2, c3 and c6 are constraints (2), (3), (6)"
        }
        Formulation::Strong => "Z_i_u_t_k is the share of the net demand for item i in period k that this order serves",
    };
    let mut lines: Vec<String> =
        ["Y_u_t is 1 if supplier u gets an order in period t", purchase, "I_i_t is closing stock"]
            .map(Into::into)
            .into();
    lines.extend(TERMS_LEGEND.iter().filter(|_| instance.has_terms()).map(|&line| line.into()));
    let suppliers = instance.suppliers().iter().enumerate();
    lines.extend(
        suppliers.map(|(index, supplier)| format!("supplier {} is \"{}\"", index + 1, quoted(supplier.name()))),
    );
    if instance.uses(Term::Packagings) {
        let count = instance.suppliers().len();
        lines.push(format!("in the name of a line, supplier u + {count}k is supplier u's packaging k + 1 of the item"));
    }
    let items = instance.items().iter().enumerate().filter(|(_, item)| !item.name().is_empty());
    lines.extend(items.map(|(index, item)| format!("item {} is \"{}\"", index + 1, quoted(item.name()))));
    lines
}

/// A number in full precision that is never hundreds of digits long.
struct Number(f64);

impl fmt::Display for Number {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let is_plain = self.0 == 0.0 || (1e-4..1e15).contains(&self.0.abs());
        if is_plain { write!(formatter, "{}", self.0) } else { write!(formatter, "{:e}", self.0) }
    }
}
