//! The tuned DP. `docs/algorithms.md` explains the geometry.

mod engine;
mod hull;
mod position;
mod record;
mod row;
mod search;
mod stretch;
#[cfg(test)]
mod tests;

pub use engine::Engine;
use lotsize_core::{Certificate, Instance, Outcome, Settings, SolveError, Solver};

use crate::scope::sole_product;

/// `dp`: exact for one product without limits or purchase terms, in O(U·T log T) time and O(T) memory.
///
/// With D<sub>t</sub> = d<sub>t</sub> + … + d<sub>T</sub> and c<sub>ut</sub> = p<sub>ut</sub> + h<sub>t</sub> + … +
/// h<sub>T</sub>, the cost from period t on is, up to a constant,
///
/// ```text
/// G(t) = min over u and k > t of  s_ut + c_ut·(D_t − D_k) + G(k)        (or G(t+1), if d_t = 0)
/// ```
///
/// so each supplier asks for a tangent to the lower convex hull of the points (D<sub>k</sub>, G(k)), as in Wagelmans,
/// van Hoesel and Kolen (1992). Suppliers are tried side by side with the widest vector instructions that the CPU has.
///
/// It is too quick to need a time limit, and ignores the [`Settings`].
#[derive(Clone, Copy, Debug, Default)]
pub struct Dp;

impl Solver for Dp {
    fn name(&self) -> &'static str {
        "dp"
    }

    fn search(&self, instance: &Instance, _: &Settings) -> Result<Outcome, SolveError> {
        Engine::default().search(instance)
    }
}

/// The dual solution that the DP's values yield. [`Certificate::verify`] checks it against a plan.
pub fn certify(instance: &Instance) -> Result<Certificate, SolveError> {
    let product = sole_product(instance, "--certify")?;
    let values = Engine::default().unit_values(&product);
    values.map(Certificate::new).ok_or_else(|| SolveError::Unsupported("there is no plan to certify".into()))
}
