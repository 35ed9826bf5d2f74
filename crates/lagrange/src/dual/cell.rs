//! The multipliers of one supplier in one period. Only those that a product has ever run into are kept.

/// What a product pays towards a cell's order cost.
#[derive(Clone, Copy)]
pub struct Charge {
    pub item: u32,
    /// A rent is paid in proportion to the capacity used, a share for ordering at all.
    pub is_rent: bool,
    pub amount: f64,
    /// The running average of how much of the charge the product's plan incurs.
    usage: f64,
}

impl Charge {
    pub fn share(item: usize) -> Self {
        Self { item: item as u32, is_rent: false, amount: 0.0, usage: 0.0 }
    }

    pub fn rent(item: usize) -> Self {
        Self { is_rent: true, ..Self::share(item) }
    }
}

#[derive(Clone, Default)]
pub struct Cell {
    /// By item, then kind.
    charges: Vec<Charge>,
    /// The cut of the last step as a share of it, which estimates the order variable.
    openness: f64,
}

impl Cell {
    pub fn charges(&self) -> &[Charge] {
        &self.charges
    }

    pub fn rents(&self) -> f64 {
        self.charges.iter().filter(|charge| charge.is_rent).map(|charge| charge.amount).sum()
    }

    pub fn openness(&self) -> f64 {
        self.openness
    }

    /// Raises each charge by its usage, then lowers all alike until they no longer exceed the order cost.
    /// The cut stops at one whole step, the order being placed in full; that lets rents grow past the order cost.
    pub fn step(&mut self, order_cost: f64, step: f64) {
        self.charges.iter_mut().for_each(|charge| charge.amount += step * charge.usage);
        // Newton's method on the total, which is convex and piecewise linear in the cut (Michelot, 1986).
        let (mut cut, mut last_count) = (0.0, usize::MAX);
        while cut < step {
            let (mut total, mut count) = (0.0, 0);
            for charge in &self.charges {
                total += (charge.amount - cut).max(0.0);
                count += usize::from(charge.amount > cut);
            }
            if total <= order_cost || count >= last_count {
                break;
            }
            (cut, last_count) = (step.min(cut + (total - order_cost) / count as f64), count);
        }
        self.charges.iter_mut().for_each(|charge| charge.amount = (charge.amount - cut).max(0.0));
        self.openness = if step > 0.0 { cut / step } else { 0.0 };
    }

    pub fn fade(&mut self, factor: f64) {
        // Flushed to zero before it becomes subnormal, which is slow.
        self.charges
            .iter_mut()
            .for_each(|charge| charge.usage = if charge.usage > 1e-12 { charge.usage * factor } else { 0.0 });
    }

    pub fn add_usage(&mut self, charge: Charge, usage: f64) {
        let key = |charge: &Charge| (charge.item, charge.is_rent);
        let index = self.charges.binary_search_by_key(&key(&charge), key).unwrap_or_else(|index| {
            self.charges.insert(index, charge);
            index
        });
        self.charges[index].usage += usage;
    }
}
