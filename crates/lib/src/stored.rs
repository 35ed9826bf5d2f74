//! An [`Answer`] for another process of the same version. When it is read, the checker prices its plan again, and a
//! forecast or a policy is computed again.

use std::borrow::Cow;
use std::ffi::OsString;
use std::path::Path;

use lotsize_core::{Certificate, Order, Outcome, Plan, Settings, Solution, Solver, Statistics, Status};
use lotsize_io::{Context, Input, ReadOptions, read_instance, write_instance_json};
use lotsize_planner::{Method, Worth};
use lotsize_report::Buyer;
use lotsize_stochastic::StochasticDp;
use serde::{Deserialize, Deserializer, Serialize, Serializer, de, ser};

use crate::answer::Answer;
use crate::problem::{Previous, Problem};
use crate::source::LoadedInstance;

type Fallible<Value> = Result<Value, Box<dyn std::error::Error>>;
/// Its period, supplier, item, packaging and quantity.
type Line = (usize, usize, usize, usize, f64);

#[derive(Serialize, Deserialize)]
struct Stored<'a> {
    /// As it was stated, in JSON.
    instance: String,
    context: Cow<'a, Context>,
    firm_context: Cow<'a, Context>,
    inputs: Vec<OsString>,
    previous: Option<StoredPrevious<'a>>,
    /// Only a plan for a forecast has it.
    why_not_exact: Option<String>,
    method: Method,
    claim: Claim,
    orders: Vec<Line>,
    bound: Option<f64>,
    nodes: Option<u64>,
    worth: Option<Worth>,
    certificate: Option<Vec<f64>>,
    buyer: Buyer,
    shows_detail: bool,
    notes: Vec<String>,
}

#[derive(Serialize, Deserialize)]
struct StoredPrevious<'a> {
    orders: Vec<Line>,
    context: Cow<'a, Context>,
    path: Option<OsString>,
    change_cost: Option<f64>,
}

#[derive(Serialize, Deserialize)]
enum Claim {
    Optimal,
    Feasible,
    Infeasible,
    Unknown,
    /// It has a floor if no plan is less late.
    Short(Option<f64>),
    Policy,
}

fn lines_of(plan: &Plan) -> Vec<Line> {
    let line = |order: &Order| (order.period(), order.supplier(), order.item(), order.packaging(), order.quantity());
    plan.orders().iter().map(line).collect()
}

fn plan_of(lines: Vec<Line>) -> Plan {
    let order = |(period, supplier, item, packaging, quantity)| {
        Order::new(period, supplier, quantity).of_item(item).in_packaging(packaging)
    };
    Plan::new(lines.into_iter().map(order).collect())
}

impl<'a> Stored<'a> {
    fn of(answer: &'a Answer) -> Fallible<Self> {
        let (solution, stated, mut json) = (answer.solution(), &answer.problem.stated, Vec::new());
        write_instance_json(&stated.instance, &mut json)?;
        Ok(Self {
            instance: String::from_utf8(json)?,
            context: Cow::Borrowed(answer.context()),
            firm_context: Cow::Borrowed(&stated.firm_context),
            inputs: stated.paths.iter().map(Into::into).collect(),
            previous: answer.problem.previous.as_deref().map(|previous| StoredPrevious {
                orders: lines_of(&previous.plan),
                context: Cow::Borrowed(&previous.context),
                path: previous.path.as_deref().map(Path::as_os_str).map(Into::into),
                change_cost: previous.change_cost,
            }),
            why_not_exact: answer.problem.why_not_exact.clone(),
            method: solution.solver().parse()?,
            claim: match solution.status() {
                _ if solution.is_expected() => Claim::Policy,
                Status::Optimal => Claim::Optimal,
                Status::Feasible => Claim::Feasible,
                Status::Infeasible => Claim::Infeasible,
                Status::Short => Claim::Short(solution.is_least_late().then(|| solution.floor(answer.instance()))),
                _ => Claim::Unknown,
            },
            orders: solution.plan().map(lines_of).unwrap_or_default(),
            bound: solution.objective_bound(),
            nodes: solution.statistics().nodes(),
            worth: answer.worth.clone(),
            certificate: answer.certificate().map(|certificate| certificate.unit_values().to_vec()),
            buyer: answer.buyer.clone(),
            shows_detail: answer.shows_detail,
            notes: answer.notes.clone(),
        })
    }

    fn into_answer(self) -> Fallible<Answer> {
        let json = Input::from_bytes("the stored instance", self.instance);
        let instance = read_instance(&json, &ReadOptions::default())?.into_instance();
        let mut stated = LoadedInstance::new(instance.into(), self.context.into_owned());
        stated.firm_context = self.firm_context.into_owned();
        stated.paths = self.inputs.into_iter().map(Into::into).collect();
        let previous = self.previous.map(|previous| Previous {
            plan: plan_of(previous.orders),
            context: previous.context.into_owned(),
            path: previous.path.map(Into::into),
            change_cost: previous.change_cost,
        });
        let problem = Problem::new(stated.into(), previous)?;
        let problem = self.why_not_exact.into_iter().try_fold(problem, Problem::with_forecast)?;

        let (instance, plan, solver) = (&*problem.instance, plan_of(self.orders), self.method.name());
        let verified = |certificate: Certificate| certificate.verify(instance, &plan).map(|bound| (certificate, bound));
        let proof = self.certificate.map(Certificate::new).map(verified).transpose()?;
        let outcome = match self.claim {
            Claim::Optimal => Outcome::optimal(plan),
            Claim::Feasible | Claim::Short(_) | Claim::Policy => Outcome::feasible(plan),
            Claim::Infeasible => Outcome::infeasible(),
            Claim::Unknown => Outcome::unknown(),
        };
        let statistics = self.nodes.into_iter().fold(Statistics::default(), Statistics::with_nodes);
        let outcome = self.bound.into_iter().fold(outcome.with_statistics(statistics), Outcome::with_bound);
        let (solution, policy) = match self.claim {
            Claim::Policy => {
                let (solution, policy) = StochasticDp.solve_with_policy(instance, &Settings::default())?;
                if solution.plan() != outcome.plan() {
                    return Err("the stored orders are not those of the best policy".into());
                }
                (solution, Some(policy.into()))
            }
            Claim::Short(floor) => (Solution::check_short(instance, solver, outcome, floor)?, None),
            _ => (Solution::check(instance, solver, outcome)?, None),
        };
        let (worth, shows_detail, notes) = (self.worth, self.shows_detail, self.notes);
        Ok(Answer { policy, worth, proof, shows_detail, notes, ..Answer::new(problem, solution, self.buyer) })
    }
}

/// The form is no file format: it may change with each version, and needs maps whose keys are not text.
impl Serialize for Answer {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Stored::of(self).map_err(ser::Error::custom)?.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Answer {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Stored::deserialize(deserializer)?.into_answer().map_err(de::Error::custom)
    }
}
