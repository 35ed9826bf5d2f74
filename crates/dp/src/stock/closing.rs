//! The end of a period: which levels it allows, and what their stock, or the lack of it, costs.

use super::curve::{Piece, between, clip, cost_at};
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
    /// What it costs to be below the target: all of it up to the level where the stock is used up, and then less.
    shortfall: Option<[Piece; 2]>,
    loss: Option<Loss>,
    is_mirrored: bool,
}

/// A level from `first` up to the one where the stock is used up is raised to that, at this cost a step.
#[derive(Clone, Copy, Debug)]
struct Loss {
    first: i64,
    cost: f64,
}

impl CountedClosing {
    pub fn new(closing: &Closing, step: Step, noise: f64) -> Self {
        let empty = step.of_need(closing.empty, noise);
        let least = if closing.least == closing.empty { empty } else { step.of_need(closing.least, noise) };
        let shortfall = (closing.target > closing.empty).then(|| {
            let (target, cost) = (step.of_need(closing.target, noise), closing.shortfall_cost * step.size);
            let whole = Piece { first: -1, last: empty as i64, lowest: cost * (target - empty), slope: 0.0 };
            [whole, Piece { first: whole.last + 1, last: target as i64, lowest: cost * target.fract(), slope: -cost }]
        });
        Self {
            empty: empty as i64,
            fraction: empty - empty as i64 as f64,
            least: least as i64 + i64::from(least > least as i64 as f64),
            most: if closing.most.is_finite() { step.of_most(closing.most, noise) } else { i64::MAX },
            holding_cost: closing.holding_cost * step.size,
            backlog_cost: closing.backlog_cost * step.size,
            shortfall,
            loss: None,
            is_mirrored: false,
        }
    }

    /// Lets demand be lost from the level `first` on.
    pub fn lose_from(&mut self, first: i64, cost: f64) {
        self.loss = Some(Loss { first, cost });
    }

    /// The mirrored level at the start of the next period.
    pub fn after_loss(&self, level: i64) -> i64 {
        if self.loss.is_some() { level.min(-self.least) } else { level }
    }

    /// No level up to `top` costs more than this.
    pub fn highest_cost(&self, top: i64) -> f64 {
        let per_step = self.holding_cost + self.backlog_cost + self.loss.map_or(0.0, |loss| loss.cost);
        per_step * top as f64 + self.shortfall.map_or(0.0, |[whole, _]| whole.lowest)
    }

    /// As it is for [mirrored](Piece::mirrored) levels, which are charged on the way back.
    pub fn mirrored(&self) -> Self {
        let (empty, fraction) =
            if self.fraction > 0.0 { (-self.empty - 1, 1.0 - self.fraction) } else { (-self.empty, 0.0) };
        Self {
            empty,
            fraction,
            least: -self.most,
            most: -self.least,
            holding_cost: self.backlog_cost,
            backlog_cost: self.holding_cost,
            shortfall: self.shortfall.map(|parts| parts.map(|part| part.mirrored())),
            loss: self.loss,
            is_mirrored: true,
        }
    }

    /// Drops the levels that it does not allow, and adds its cost to the others.
    pub fn charge(&self, curve: &mut Vec<Piece>) {
        if let Some(loss) = self.loss.filter(|_| !self.is_mirrored) {
            loss.raise_levels(curve, self.least);
        }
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

        self.shortfall.iter().flatten().filter(|part| part.first <= part.last).for_each(|part| add(curve, part));
        if let Some(loss) = self.loss.filter(|_| self.is_mirrored) {
            loss.add_lower_levels(curve, self.most);
        }
    }
}

impl Loss {
    /// Lets the level `empty` be reached from any below it.
    fn raise_levels(self, curve: &mut Vec<Piece>, empty: i64) {
        let ends =
            between(curve, i64::MIN, empty).flat_map(|piece| [piece.first, piece.last].map(|at| (at, piece.at(at))));
        let Some(lowest) = ends.map(|(level, cost)| cost + self.cost * (empty - level) as f64).reduce(f64::min) else {
            return;
        };
        if lowest < cost_at(curve, empty) {
            clip(curve, empty + 1, i64::MAX);
            curve.insert(0, Piece { first: empty, last: empty, lowest, slope: 0.0 });
        }
    }

    /// Lets the levels past the end of a mirrored curve go on from that end, if it is `empty`.
    fn add_lower_levels(self, curve: &mut Vec<Piece>, empty: i64) {
        if let Some(&last) = curve.last().filter(|piece| piece.last == empty && empty < -self.first) {
            curve.push(Piece {
                first: empty + 1,
                last: -self.first,
                lowest: last.at(empty) + self.cost,
                slope: self.cost,
            });
        }
    }
}

/// Adds a piece to the levels that it shares with a curve.
fn add(curve: &mut Vec<Piece>, added: &Piece) {
    let [start, end] = [added.first, added.last + 1].map(|level| {
        let index = curve.partition_point(|piece| piece.last < level);
        let Some(&piece) = curve.get(index).filter(|piece| piece.first < level) else { return index };
        curve[index] = piece.over(piece.first, level - 1);
        curve.insert(index + 1, piece.over(level, piece.last));
        index + 1
    });
    curve[start..end].iter_mut().for_each(|piece| *piece = piece.plus(added));
}
