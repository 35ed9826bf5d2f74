//! Proves a lower bound from a dual solution of the facility-location LP. It shares only the net demand with the DP.

use crate::sum::Sum;
use crate::{Instance, Plan, Term, check};

/// The share of the cost by which the bound may fall short through rounding.
const TOLERANCE: f64 = 1e-12;

/// A value v<sub>t</sub> for each unit of each period's demand, from which anyone can compute a lower bound.
///
/// An order from supplier u that arrives in j delivers a unit to t ≥ j at c<sub>ujt</sub> = price + holding. It can
/// undercut the values by at most g<sub>uj</sub> = Σ<sub>t</sub> d<sub>t</sub>·max(0, v<sub>t</sub> − c<sub>ujt</sub>),
/// and it costs s<sub>uj</sub> to place. So, whatever the values, every plan costs at least
///
/// Σ<sub>t</sub> d<sub>t</sub>·v<sub>t</sub> − Σ<sub>uj</sub> max(0, g<sub>uj</sub> − s<sub>uj</sub>)
///
/// plus the holding cost of opening stock, receipts and safety stock, where d is net of those. For one product without
/// other terms, the best values make this the optimum (Wagelmans, van Hoesel and Kolen, 1992).
#[derive(Clone, Debug, PartialEq)]
pub struct Certificate {
    unit_values: Vec<f64>,
}

/// Why a [`Certificate`] does not prove a plan optimal.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct CertificateError(String);

impl Certificate {
    /// A certificate with one value for each period.
    pub fn new(unit_values: Vec<f64>) -> Self {
        Self { unit_values }
    }

    /// The value of a unit of each period's demand.
    pub fn unit_values(&self) -> &[f64] {
        &self.unit_values
    }

    /// The lower bound, if the plan is feasible, no order gains more than it costs, and the plan costs no more than the
    /// bound, each within 10⁻¹² of the plan's cost.
    ///
    /// Takes O(U·T·L) time, where L is the number of periods over which buying ahead can undercut the values.
    pub fn verify(&self, instance: &Instance, plan: &Plan) -> Result<f64, CertificateError> {
        let assessment = check(instance, plan);
        if let Some(violation) = assessment.violations().first() {
            return Err(CertificateError(format!("the plan fails in {violation}")));
        }
        let (cost, (worth, excess)) = (assessment.costs().total(), self.worth_and_excess(instance)?);
        if excess > TOLERANCE * cost {
            return Err(CertificateError(format!("the values are too high: orders undercut them by {excess}")));
        }
        let bound = worth - excess;
        if cost - bound <= TOLERANCE * cost {
            return Ok(bound.min(cost));
        }
        Err(CertificateError(format!("the plan costs {cost}, but the certificate proves a bound of only {bound}")))
    }

    /// The two sums of the bound.
    fn worth_and_excess(&self, instance: &Instance) -> Result<(f64, f64), CertificateError> {
        let values = &self.unit_values;
        let [item] = instance.items() else {
            return Err(CertificateError("a certificate covers one product only".into()));
        };
        if let Some(feature) = instance.beyond_solvers() {
            return Err(CertificateError(format!("a certificate does not cover {feature}")));
        }
        if let Some(term) = instance.terms().find(|&term| can_undercut_values(term)) {
            return Err(CertificateError(format!("a certificate does not cover {}", term.name())));
        }
        if values.len() != instance.periods() || values.iter().any(|value| !value.is_finite()) {
            return Err(CertificateError(format!("the certificate needs {} finite values", instance.periods())));
        }
        let (demand, holding) = (item.net_demand(), item.holding_cost());

        // A unit that costs ceiling[t] or more in t undercuts no value from t on.
        let mut ceiling = vec![f64::NEG_INFINITY; values.len() + 1];
        for period in (0..values.len()).rev() {
            let own = if demand[period] > 0.0 { values[period] } else { f64::NEG_INFINITY };
            ceiling[period] = own.max(ceiling[period + 1] - holding[period]);
        }

        let (mut credit, mut debit) = (Sum::default(), Sum::default());
        item.unavoidable_stock().zip(holding).for_each(|(left, cost)| credit.add(left * cost));
        for placed in 0..values.len() {
            credit.add(demand[placed] * values[placed]);
            for quote in instance.quotes() {
                let terms = instance.order_cost(quote.supplier(), placed).zip(quote.price(placed));
                let Some((order_cost, mut unit_cost)) = terms else { continue };
                let mut gain = 0.0;
                for served in placed + quote.lead_time()..values.len() {
                    if unit_cost >= ceiling[served] {
                        break;
                    }
                    gain += demand[served] * (values[served] - unit_cost).max(0.0);
                    unit_cost += holding[served];
                }
                debit.add((gain - order_cost).max(0.0));
            }
        }
        Ok((credit.value(), debit.value()))
    }
}

/// Whether a term lets goods cost less than the bound assumes. The others only rule plans out or add to their cost.
fn can_undercut_values(term: Term) -> bool {
    match term {
        Term::BacklogCost | Term::AllUnitsBreaks | Term::IncrementalBreaks | Term::FreeFrom | Term::Packagings => true,
        Term::LostSaleCost => true,
        // The plan is then not chosen by the cost that the bound is of.
        Term::ChangeCost => true,
        Term::Storage
        | Term::SafetyStockCost
        | Term::Receipts
        | Term::SafetyStock
        | Term::ItemLeadTime
        | Term::Capacity
        | Term::MinQuantity
        | Term::Multiple
        | Term::LineCost
        | Term::MinOrderValue
        | Term::TotalCapacity => false,
    }
}
