//! Small instances that use chosen terms.

mod draws;

use draws::Draws;
pub use draws::Grain;
use lotsize_core::{End, Instance, Term, limits};

use super::dice::Dice;

/// A seed's terms depend on the length of this list, so it never grows.
const TERMS_IN_TURN: &[Term] = &Term::ALL;

/// Goes round: each term alone, and then as many mixtures, which are new each time.
pub fn terms_in_turn(turn: u64) -> Vec<Term> {
    if let Some(&term) = TERMS_IN_TURN.get((turn % (2 * TERMS_IN_TURN.len() as u64)) as usize) {
        return vec![term];
    }
    let mut dice = Dice::new(turn);
    let (odds, certain) = (dice.roll(2..=4), [dice.pick(TERMS_IN_TURN), dice.pick(TERMS_IN_TURN)]);
    TERMS_IN_TURN.iter().copied().filter(|term| dice.one_in(odds) || certain.contains(term)).collect()
}

/// A small instance with some of these terms and no others, beside zero costs, idle and closed periods, opening stock
/// and lead times. Some have no plan.
pub fn edge_case_with_terms(seed: u64, items: usize, terms: &[Term], grain: Grain) -> Instance {
    let mut draws = Draws { dice: Dice::new(seed), items: items.clamp(1, limits::MAX_ITEMS), terms, grain, periods: 0 };
    // Terms that contradict each other are drawn again.
    let is_consistent = |instance: &Instance| !instance.quotes().iter().any(|quote| instance.is_left_out(quote));
    let mut valid = std::iter::repeat_with(|| draws.instance()).flatten().filter(is_consistent);
    valid.find(|instance| terms.is_empty() || instance.has_terms()).expect("the draws never end")
}

impl Grain {
    /// A small instance for re-planning. The seeds go round lost sales, a safety stock with a cost, a change cost, firm
    /// lines and an open end, in every combination and beside the [other terms](terms_in_turn). `rewrite` gets the
    /// instance before it has any of the last three.
    pub fn replanning_case<Error>(
        self,
        seed: u64,
        items: usize,
        rewrite: impl FnOnce(Instance) -> Result<Instance, Error>,
    ) -> Result<Instance, Error> {
        let (combination, mut terms) = (seed % 31 + 1, terms_in_turn(seed));
        let [loses_sales, has_target, has_change_cost, has_firm_lines, is_open] =
            [0, 1, 2, 3, 4].map(|bit| combination >> bit & 1 == 1);
        terms.extend(loses_sales.then_some(Term::LostSaleCost));
        terms.extend(has_target.then_some(Term::SafetyStockCost));
        terms.extend((has_target && seed.is_multiple_of(2)).then_some(Term::BacklogCost));
        let drawn = rewrite(edge_case_with_terms(seed, items, &terms, self))?;

        let mut draws = Draws { dice: Dice::new(!seed), items, terms: &terms, grain: self, periods: drawn.periods() };
        let with_end = || drawn.to_builder().end(if is_open { End::Open } else { End::Closed });
        let mut instance = with_end().build().expect("any end suits it");
        if has_firm_lines {
            instance = with_end().firm_orders(draws.lines(&instance, 4)).build().expect("the lines are on offer");
        }
        let change_cost = if has_change_cost { draws.dice.pick(&[1.0, 3.0, 8.0, 40.0]) } else { 0.0 };
        Ok(instance.with_change_cost(&draws.lines(&instance, 2), change_cost).expect("the cost is valid"))
    }
}
