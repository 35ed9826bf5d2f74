//! The steps from a request to its answer.

use std::sync::Arc;
use std::time::Duration;

use lotsize_core::{Instance, Outcome, Solution, Solver};
use lotsize_planner::{AllowShortage, Method};

use crate::answer::Answer;
use crate::certify::{certify, ensure_certifiable};
use crate::comparison::Comparison;
use crate::error::{Error, Result};
use crate::event::Stage;
use crate::request::Request;
use crate::supervisor::{Supervisor, usual_time_limit};
use crate::writing::Outputs;

impl Request {
    /// Reads, solves, certifies, compares and writes, as far as each was asked for.
    pub fn solve(&self) -> Result<Answer> {
        let mut supervisor = Supervisor::begin(&self.controls);
        let outputs = Outputs::of(self)?;
        self.method.iter().try_for_each(|method| method.ensure_available())?;
        let loaded = match self.source.load(&supervisor) {
            Err(Error::OutOfTime(cause)) => {
                return outputs.write_no_answer(&supervisor, &cause).and(Err(Error::OutOfTime(cause)));
            }
            read => read?,
        };
        let instance = Arc::clone(&loaded.instance);
        if self.wants_certificate {
            ensure_certifiable(&instance)?;
        }

        supervisor.keep_for_writing(outputs.time_needed(&instance));
        let usual = if outputs.are_for_people() { Comparison::IfQuick } else { Comparison::Never };
        let comparison = self.comparison.unwrap_or(usual);
        let solution = self.search(&supervisor, &instance, comparison.time_kept(&supervisor, &instance))?;

        let mut answer = Answer::new(loaded, solution, self.buyer.clone());
        if answer.plan().is_some() {
            if self.wants_certificate {
                certify(&supervisor, &mut answer)?;
            }
            comparison.make(&supervisor, &mut answer)?;
        }
        let notes = outputs.write(&supervisor, &answer)?;
        answer.notes.extend(notes);
        Ok(answer)
    }

    /// Looks for the best plan, and leaves `kept` of the time limit for what follows.
    pub(crate) fn search(&self, supervisor: &Supervisor, instance: &Arc<Instance>, kept: Duration) -> Result<Solution> {
        let method = self.method.unwrap_or_else(|| Method::best_for(instance));
        // Only these may search without end for a proof, unless the user has asked for another by name.
        let usual = || usual_time_limit().filter(|_| matches!(method, Method::Lagrange | Method::DpStock));
        let time_limit = supervisor.time_left().map(|left| left.saturating_sub(kept)).or_else(usual);
        let (shared, allows_shortage) = (Arc::clone(instance), self.allows_shortage);
        let solved = supervisor.search(Stage::Searching, time_limit, move |settings| match allows_shortage {
            true => AllowShortage(method).solve(&shared, &settings),
            false => method.solve(&shared, &settings),
        })?;
        Ok(solved.unwrap_or_else(|| Solution::check(instance, method.name(), Outcome::unknown()))?)
    }
}
