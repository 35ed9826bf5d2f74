//! Costs as piecewise linear functions of the level, with jumps and gaps.
//!
//! A *curve* is a list of pieces by rising level, of which no two overlap. Levels are whole numbers of a step, so they
//! compare exactly. A level that no piece holds cannot be reached.

use crate::vectors::{greater, lesser};

/// Costs this share apart are the same.
pub const TIE: f64 = 1e-14;

/// A cost that is linear from the level `first` to the level `last`, both included.
#[derive(Clone, Copy, Debug)]
pub struct Piece {
    pub first: i64,
    pub last: i64,
    /// At the cheaper end, so that no cost is found as the difference of two larger ones.
    pub lowest: f64,
    pub slope: f64,
}

impl Piece {
    pub fn free(first: i64, last: i64) -> Self {
        Self { first, last, lowest: 0.0, slope: 0.0 }
    }

    #[inline(always)]
    pub fn at(&self, level: i64) -> f64 {
        self.lowest + self.slope * (level - self.cheaper_end(self.first, self.last)) as f64
    }

    #[inline(always)]
    fn cheaper_end(&self, first: i64, last: i64) -> i64 {
        if self.slope < 0.0 { last } else { first }
    }

    /// The same line over other levels.
    #[inline(always)]
    pub fn over(&self, first: i64, last: i64) -> Self {
        Self { first, last, lowest: self.at(self.cheaper_end(first, last)), slope: self.slope }
    }

    #[inline(always)]
    pub fn shifted(&self, quantity: i64, cost: f64) -> Self {
        Self { first: self.first + quantity, last: self.last + quantity, lowest: self.lowest + cost, slope: self.slope }
    }

    /// With the levels negated. Going back over a purchase then raises the level, as going forward does.
    #[inline(always)]
    pub fn mirrored(&self) -> Self {
        Self { first: -self.last, last: -self.first, lowest: self.lowest, slope: -self.slope }
    }

    /// The sum of two pieces over the levels that they share.
    #[inline(always)]
    pub fn plus(&self, other: &Self) -> Self {
        let (first, last) = (self.first.max(other.first), self.last.min(other.last));
        let slope = self.slope + other.slope;
        let cheaper = if slope < 0.0 { last } else { first };
        Self { first, last, lowest: self.at(cheaper) + other.at(cheaper), slope }
    }

    /// The first and last level that costs at most `limit`, if any does.
    #[inline(always)]
    fn levels_within(&self, limit: f64) -> Option<(i64, i64)> {
        let (room, width) = (limit - self.lowest, self.last - self.first);
        if room < 0.0 {
            return None;
        } else if self.slope.abs() * width as f64 <= room {
            return Some((self.first, self.last));
        }
        let reach = ((room / self.slope.abs()) as i64).min(width);
        Some(if self.slope < 0.0 { (self.last - reach, self.last) } else { (self.first, self.first + reach) })
    }
}

pub fn mirrored(curve: &[Piece]) -> impl Iterator<Item = Piece> {
    curve.iter().rev().map(Piece::mirrored)
}

pub fn cost_at(curve: &[Piece], level: i64) -> f64 {
    between(curve, level, level).next().map_or(f64::INFINITY, |piece| piece.lowest)
}

/// The part of a curve from one level to another.
#[inline]
pub fn between(curve: &[Piece], first: i64, last: i64) -> impl Iterator<Item = Piece> {
    let later = curve[curve.partition_point(|piece| piece.last < first)..].iter();
    later.take_while(move |piece| piece.first <= last).map(move |it| it.over(it.first.max(first), it.last.min(last)))
}

/// Adds the same cost to every level.
pub fn add_cost(curve: &mut [Piece], cost: f64) {
    curve.iter_mut().for_each(|piece| piece.lowest += cost);
}

/// Cuts off the levels outside a range.
#[inline]
pub fn clip(curve: &mut Vec<Piece>, first: i64, last: i64) {
    while curve.pop_if(|piece| piece.first > last).is_some() {}
    curve.drain(..curve.iter().take_while(|piece| piece.last < first).count());
    if let Some(piece) = curve.first_mut().filter(|piece| piece.first < first) {
        *piece = piece.over(first, piece.last);
    }
    if let Some(piece) = curve.last_mut().filter(|piece| piece.last > last) {
        *piece = piece.over(piece.first, last);
    }
}

/// Appends a piece, or lengthens the last one if it is on the same line.
#[inline(always)]
pub fn append(curve: &mut Vec<Piece>, piece: Piece) {
    if let Some(before) = curve.last_mut()
        && before.slope == piece.slope
        && before.last + 1 == piece.first
        && let (expected, cost) = (before.at(piece.first), piece.at(piece.first))
        && (expected - cost).abs() <= TIE * cost.abs()
    {
        (before.last, before.lowest) = (piece.last, lesser(before.lowest, piece.lowest));
    } else {
        curve.push(piece);
    }
}

/// Lowers a curve to another, and returns whether that changed it. If so, `merged` is left with what it was.
#[inline]
pub fn lower(curve: &mut Vec<Piece>, new: &[Piece], merged: &mut Vec<Piece>) -> bool {
    let is_lowered = !new.is_empty() && lower_envelope(curve, new, merged);
    if is_lowered {
        std::mem::swap(curve, merged);
    }
    is_lowered
}

/// Makes `envelope` the lower of two curves at every level, and returns whether `new` is lower anywhere.
pub fn lower_envelope(old: &[Piece], new: &[Piece], envelope: &mut Vec<Piece>) -> bool {
    let untouched = old.iter().take_while(|piece| new.first().is_none_or(|new| piece.last < new.first)).count();
    envelope.clear();
    envelope.extend_from_slice(&old[..untouched]);
    let (mut old, mut new, mut level, mut is_lowered) = (&old[untouched..], new, i64::MIN, false);
    while let ([kept, ..], [offered, ..]) = (old, new) {
        let (kept_from, offered_from) = (kept.first.max(level), offered.first.max(level));
        let first = kept_from.min(offered_from);
        let (is_offered, last) = match kept_from.cmp(&offered_from) {
            std::cmp::Ordering::Less => (false, kept.last.min(offered_from - 1)),
            std::cmp::Ordering::Greater => (true, offered.last.min(kept_from - 1)),
            std::cmp::Ordering::Equal => undercuts(offered, kept, first),
        };
        append(envelope, if is_offered { offered } else { kept }.over(first, last));
        (level, is_lowered) = (last + 1, is_lowered | is_offered);
        (old, new) = (&old[usize::from(kept.last == last)..], &new[usize::from(offered.last == last)..]);
    }
    if let [piece, rest @ ..] = if new.is_empty() { old } else { new } {
        append(envelope, piece.over(piece.first.max(level), piece.last));
        envelope.extend_from_slice(rest);
    }
    is_lowered || !new.is_empty()
}

/// Whether `new` is the lower of two pieces at a level that both hold, and the last level to which that stays so.
#[inline(always)]
fn undercuts(new: &Piece, old: &Piece, first: i64) -> (bool, i64) {
    let last = new.last.min(old.last);
    let (at_first, at_last) = (old.at(first), old.at(last));
    let (saved_first, saved_last) = (at_first - new.at(first), at_last - new.at(last));
    let (tie_first, tie_last) = (TIE * at_first.abs(), TIE * at_last.abs());
    if saved_first <= tie_first && saved_last <= tie_last {
        return (false, last);
    } else if saved_first >= -tie_first && saved_last >= -tie_last {
        return (true, last);
    }
    let (from, saved) = if at_first <= at_last { (first, saved_first) } else { (last, saved_last) };
    let crossing = from.saturating_add((saved / (new.slope - old.slope)) as i64) - i64::from(from == last);
    (saved_first > 0.0, crossing.clamp(first, last - 1))
}

/// Calls `visit` with every two pieces that share a level, by rising level. `other` is mirrored on the way.
#[inline(always)]
fn each_overlap(mut curve: &[Piece], other: &[Piece], mut visit: impl FnMut(&Piece, &Piece)) {
    let Some(lowest) = curve.first() else { return };
    for other in mirrored(&other[..other.partition_point(|piece| piece.first <= -lowest.first)]) {
        while let [piece, rest @ ..] = curve
            && piece.first <= other.last
        {
            if piece.last >= other.first {
                visit(piece, &other);
            }
            if piece.last > other.last {
                break;
            }
            curve = rest;
        }
        if curve.is_empty() {
            return;
        }
    }
}

/// Makes `kept` the part of a mirrored curve whose sum with `bound` is at most `limit`, and returns the least such sum.
pub fn prune(curve: &[Piece], bound: &[Piece], limit: f64, kept: &mut Vec<Piece>) -> f64 {
    kept.clear();
    let mut lowest = f64::INFINITY;
    each_overlap(curve, bound, |piece, bound| {
        let sum = piece.plus(bound);
        if let Some((first, last)) = sum.levels_within(limit) {
            lowest = lesser(lowest, sum.lowest);
            append(kept, piece.over(first, last));
        }
    });
    lowest
}

/// Makes `raised` a mirrored curve, raised wherever its sum with `bound` is below `floor`.
pub fn raise(curve: &[Piece], bound: &[Piece], floor: f64, raised: &mut Vec<Piece>) {
    raised.clear();
    each_overlap(curve, bound, |piece, bound| {
        let sum = piece.plus(bound);
        let Some((first, last)) = sum.levels_within(floor) else {
            return append(raised, piece.over(sum.first, sum.last));
        };
        let lifted =
            Piece { first, last, lowest: floor - greater(bound.at(first), bound.at(last)), slope: -bound.slope };
        let parts = [piece.over(sum.first, first - 1), lifted, piece.over(last + 1, sum.last)];
        parts.into_iter().filter(|part| part.first <= part.last).for_each(|part| append(raised, part));
    });
}

/// Replaces the pieces from `start` on with a few that lie nowhere above them: edges of their lower convex hull, at
/// most `edges` that are each twice as far from `origin` as the last, and those at its lowest point.
pub fn coarsen(curve: &mut Vec<Piece>, start: usize, origin: i64, edges: usize) {
    let end = curve[curve.len() - 1].last;
    let slope = |from: (i64, f64), to: (i64, f64)| (to.1 - from.1) / (to.0 - from.0) as f64;
    let mut hull: Vec<(i64, f64)> = Vec::with_capacity(curve.len() - start + 1);
    for corner in curve.drain(start..).flat_map(|piece| [piece.first, piece.last].map(|at| (at, piece.at(at)))) {
        if hull.last().is_none_or(|last| last.0 < corner.0) {
            while let [.., before, last] = hull[..]
                && slope(before, last) >= slope(last, corner)
            {
                hull.pop();
            }
            hull.push(corner);
        }
    }
    let lowest = hull.windows(2).take_while(|ends| ends[1].1 < ends[0].1).count();
    let mut distance = 0;
    for (index, ends) in hull.windows(2).enumerate() {
        let (from, to) = (ends[0], ends[1]);
        let is_far_enough = from.0 - origin >= 2 * distance && curve.len() < start + edges;
        if index == 0 || is_far_enough || index == lowest || index + 1 == lowest {
            let edge = Piece { first: from.0, last: to.0, lowest: lesser(from.1, to.1), slope: slope(from, to) };
            // The line of each edge is below the whole hull, so it does not matter exactly where two of them meet.
            let mut first = from.0;
            if let Some(before) = curve[start..].last_mut() {
                let behind = (from.1 - before.at(from.0)) / (edge.slope - before.slope);
                first = (from.0 - (behind.max(0.0) as i64).min(from.0 - before.last)).max(before.first + 1);
                *before = before.over(before.first, first - 1);
            }
            curve.push(edge.over(first, to.0));
            distance = from.0 - origin;
        }
    }
    let last = curve.len() - 1;
    curve[last] = curve[last].over(curve[last].first, end);
}

/// Curves kept end to end, and known by their numbers.
#[derive(Debug, Default)]
pub struct Curves {
    pieces: Vec<Piece>,
    ends: Vec<usize>,
}

impl Curves {
    pub fn bytes(&self) -> usize {
        size_of_val(&self.pieces[..]) + size_of_val(&self.ends[..])
    }

    pub fn push(&mut self, curve: &[Piece]) -> usize {
        self.pieces.extend_from_slice(curve);
        self.ends.push(self.pieces.len());
        self.ends.len() - 1
    }

    pub fn get(&self, number: usize) -> &[Piece] {
        &self.pieces[number.checked_sub(1).map_or(0, |before| self.ends[before])..self.ends[number]]
    }

    pub fn truncate(&mut self, len: usize) {
        self.ends.truncate(len);
        self.pieces.truncate(self.ends.last().copied().unwrap_or(0));
    }
}
