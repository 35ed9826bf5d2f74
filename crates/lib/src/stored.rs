//! An [`Answer`] for another process of the same version. The checker prices its plan again when it is read.

use std::borrow::Cow;
use std::ffi::OsString;

use lotsize_core::{Certificate, Order, Outcome, Plan, Solution, Solver, Statistics, Status};
use lotsize_io::{Context, Input, ReadOptions, read_instance, write_instance_json};
use lotsize_planner::{Method, Worth};
use lotsize_report::Buyer;
use serde::{Deserialize, Deserializer, Serialize, Serializer, de, ser};

use crate::answer::Answer;
use crate::source::LoadedInstance;

type Fallible<Value> = Result<Value, Box<dyn std::error::Error>>;

#[derive(Serialize, Deserialize)]
struct Stored<'a> {
    /// As JSON.
    instance: String,
    context: Cow<'a, Context>,
    inputs: Vec<OsString>,
    method: Method,
    claim: Claim,
    /// Each line's period, supplier, item, packaging and quantity.
    orders: Vec<(usize, usize, usize, usize, f64)>,
    bound: Option<f64>,
    nodes: Option<u64>,
    worth: Option<Worth>,
    certificate: Option<Vec<f64>>,
    buyer: Buyer,
    notes: Vec<String>,
}

#[derive(Serialize, Deserialize)]
enum Claim {
    Optimal,
    Feasible,
    Infeasible,
    Unknown,
    /// It has a floor if no plan is less late.
    Short(Option<f64>),
}

impl<'a> Stored<'a> {
    fn of(answer: &'a Answer) -> Fallible<Self> {
        let (solution, mut json) = (answer.solution(), Vec::new());
        write_instance_json(answer.instance(), &mut json)?;
        let line =
            |order: &Order| (order.period(), order.supplier(), order.item(), order.packaging(), order.quantity());
        Ok(Self {
            instance: String::from_utf8(json)?,
            context: Cow::Borrowed(answer.context()),
            inputs: answer.loaded.paths.iter().map(Into::into).collect(),
            method: solution.solver().parse()?,
            claim: match solution.status() {
                Status::Optimal => Claim::Optimal,
                Status::Feasible => Claim::Feasible,
                Status::Infeasible => Claim::Infeasible,
                Status::Short => Claim::Short(solution.is_least_late().then(|| solution.floor(answer.instance()))),
                _ => Claim::Unknown,
            },
            orders: solution.plan().iter().flat_map(|plan| plan.orders()).map(line).collect(),
            bound: solution.bound(),
            nodes: solution.statistics().nodes(),
            worth: answer.worth.clone(),
            certificate: answer.certificate().map(|certificate| certificate.unit_values().to_vec()),
            buyer: answer.buyer.clone(),
            notes: answer.notes.clone(),
        })
    }

    fn into_answer(self) -> Fallible<Answer> {
        let json = Input::from_bytes("the stored instance", self.instance);
        let instance = read_instance(&json, &ReadOptions::default())?.into_instance();
        let order = |(period, supplier, item, packaging, quantity)| {
            Order::new(period, supplier, quantity).of_item(item).in_packaging(packaging)
        };
        let plan = Plan::new(self.orders.into_iter().map(order).collect());
        let verified =
            |certificate: Certificate| certificate.verify(&instance, &plan).map(|bound| (certificate, bound));
        let proof = self.certificate.map(Certificate::new).map(verified).transpose()?;

        let outcome = match self.claim {
            Claim::Optimal => Outcome::optimal(plan),
            Claim::Feasible | Claim::Short(_) => Outcome::feasible(plan),
            Claim::Infeasible => Outcome::infeasible(),
            Claim::Unknown => Outcome::unknown(),
        };
        let statistics = self.nodes.into_iter().fold(Statistics::default(), Statistics::with_nodes);
        let outcome = self.bound.into_iter().fold(outcome.with_statistics(statistics), Outcome::with_bound);
        let solution = match self.claim {
            Claim::Short(floor) => Solution::check_short(&instance, self.method.name(), outcome, floor)?,
            _ => Solution::check(&instance, self.method.name(), outcome)?,
        };
        let mut loaded = LoadedInstance::new(instance.into(), self.context.into_owned());
        loaded.paths = self.inputs.into_iter().map(Into::into).collect();
        Ok(Answer { worth: self.worth, proof, notes: self.notes, ..Answer::new(loaded.into(), solution, self.buyer) })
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
