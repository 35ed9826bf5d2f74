//! The end of a period: which levels it allows, and what their stock or backlog costs.

use super::curve::{Piece, clip};
use super::problem::Closing;
use super::step::Step;

/// A [`Closing`] in steps. The stock is just used up at the level `empty` + `fraction`.
#[derive(Clone, Copy, Debug)]
pub struct CountedClosing {
    pub empty: i64,
    fraction: f64,
    pub least: i64,
    pub most: i64,
    pub holding_cost: f64,
    pub backlog_cost: f64,
}

impl CountedClosing {
    pub fn new(closing: &Closing, step: Step, noise: f64) -> Self {
        let empty = step.of_need(closing.empty, noise);
        let least = if closing.least == closing.empty { empty } else { step.of_need(closing.least, noise) };
        Self {
            empty: empty as i64,
            fraction: empty - empty as i64 as f64,
            least: least as i64 + i64::from(least > least as i64 as f64),
            most: if closing.most.is_finite() { step.of_most(closing.most, noise) } else { i64::MAX },
            holding_cost: closing.holding_cost * step.size,
            backlog_cost: closing.backlog_cost * step.size,
        }
    }

    /// As it is for [mirrored](Piece::mirrored) levels.
    pub fn mirrored(&self) -> Self {
        let (empty, fraction) =
            if self.fraction > 0.0 { (-self.empty - 1, 1.0 - self.fraction) } else { (-self.empty, 0.0) };
        let (holding_cost, backlog_cost) = (self.backlog_cost, self.holding_cost);
        Self { empty, fraction, least: -self.most, most: -self.least, holding_cost, backlog_cost }
    }

    /// Drops the levels that it does not allow, and adds its cost to the others.
    pub fn charge(&self, curve: &mut Vec<Piece>) {
        clip(curve, self.least, self.most);
        let first_held = self.empty + i64::from(self.fraction > 0.0);
        let held = Piece {
            first: self.empty,
            last: self.most,
            lowest: -self.fraction * self.holding_cost,
            slope: self.holding_cost,
        };
        let owed = Piece {
            first: self.least,
            last: self.empty,
            lowest: self.fraction * self.backlog_cost,
            slope: -self.backlog_cost,
        };
        let split = curve.partition_point(|piece| piece.first < first_held);
        if let Some(piece) = split.checked_sub(1).map(|index| curve[index]).filter(|piece| piece.last > self.empty) {
            curve[split - 1] = piece.over(piece.first, self.empty);
            curve.insert(split, piece.over(self.empty + 1, piece.last));
        }
        let (below, above) = curve.split_at_mut(split);
        below.iter_mut().for_each(|piece| *piece = piece.plus(&owed));
        above.iter_mut().for_each(|piece| *piece = piece.plus(&held));
    }
}
