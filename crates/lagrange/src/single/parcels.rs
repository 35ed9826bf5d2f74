//! Units that can be had, sorted by what they have cost so far.

use std::collections::VecDeque;

#[derive(Clone, Copy)]
pub struct Parcel {
    pub unit_cost: f64,
    /// Of the menu.
    pub entry: usize,
    pub quantity: f64,
}

/// By rising unit cost.
#[derive(Default)]
pub struct Parcels {
    parcels: VecDeque<Parcel>,
    /// Still to be added to every unit cost.
    surcharge: f64,
}

#[derive(Clone, Copy)]
pub enum End {
    Cheapest,
    Dearest,
}

impl Parcels {
    pub fn clear(&mut self) {
        self.parcels.clear();
    }

    pub fn iter(&self) -> impl Iterator<Item = Parcel> {
        self.parcels.iter().map(|parcel| Parcel { unit_cost: parcel.unit_cost + self.surcharge, ..*parcel })
    }

    pub fn dearest(&self) -> Option<f64> {
        self.parcels.back().map(|parcel| parcel.unit_cost + self.surcharge)
    }

    pub fn insert(&mut self, mut parcel: Parcel) {
        if self.parcels.is_empty() {
            self.surcharge = 0.0;
        }
        parcel.unit_cost -= self.surcharge;
        if self.parcels.back().is_none_or(|last| last.unit_cost <= parcel.unit_cost) {
            return self.parcels.push_back(parcel);
        }
        self.parcels.insert(self.parcels.partition_point(|other| other.unit_cost < parcel.unit_cost), parcel);
    }

    /// Up to `most` units of the parcel at one end.
    pub fn take(&mut self, end: End, most: f64) -> Option<Parcel> {
        let index = match end {
            End::Cheapest => 0,
            End::Dearest => self.parcels.len().checked_sub(1)?,
        };
        let parcel = self.parcels.get_mut(index)?;
        let taken =
            Parcel { unit_cost: parcel.unit_cost + self.surcharge, quantity: parcel.quantity.min(most), ..*parcel };
        parcel.quantity -= taken.quantity;
        if parcel.quantity <= 0.0 {
            self.parcels.remove(index);
        }
        Some(taken)
    }

    pub fn keep_cheapest(&mut self, mut room: f64) {
        if room.is_finite() {
            let mut kept = 0;
            while let Some(parcel) = self.parcels.get_mut(kept).filter(|parcel| parcel.quantity.min(room) > 0.0) {
                parcel.quantity = parcel.quantity.min(room);
                (room, kept) = (room - parcel.quantity, kept + 1);
            }
            self.parcels.truncate(kept);
        }
    }

    /// Adds to every unit cost.
    pub fn add_cost(&mut self, cost: f64, most_surcharge: f64) {
        self.surcharge += cost;
        if self.surcharge.abs() > most_surcharge {
            self.parcels.iter_mut().for_each(|parcel| parcel.unit_cost += self.surcharge);
            self.surcharge = 0.0;
        }
    }
}
