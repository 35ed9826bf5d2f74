//! Small instances that use chosen terms.

mod draws;

use draws::Draws;
pub use draws::Grain;
use lotsize_core::{Instance, Term, limits};

use super::dice::Dice;

/// A seed's terms depend on the length of this list, so it never grows.
const TERMS_IN_TURN: &[Term] = Term::ALL.split_at(14).0;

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
