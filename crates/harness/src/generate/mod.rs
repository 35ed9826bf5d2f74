//! Seeded instances. A recipe gives the same instance on every platform and in every release, so the draws of the
//! families and of `edge_case`, and their order, must never change: add a family instead. The cases of `with_terms` and
//! `disguise` grow with the terms.

mod catalogue;
mod dice;
mod disguise;
mod edge_case;
mod families;
mod family;
mod quantity;
mod uncertain;
mod with_terms;

pub use disguise::Disguise;
pub use edge_case::edge_case;
pub use family::Family;
use lotsize_core::{Instance, InstanceError, limits};
pub use quantity::QuantityFactor;
pub use with_terms::{Grain, edge_case_with_terms, terms_in_turn};

/// A sole product has no name.
fn item_name(index: usize, items: usize) -> String {
    if items > 1 { format!("item{}", index + 1) } else { String::new() }
}

/// Everything that decides a generated instance.
///
/// ```
/// use lotsize_harness::{Family, Recipe};
///
/// let instance = Recipe::new(30, 50, 1).with_family(Family::Seasonal).generate()?;
/// assert_eq!((instance.suppliers().len(), instance.periods()), (30, 50));
/// # Ok::<(), lotsize_core::InstanceError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub struct Recipe {
    suppliers: usize,
    items: usize,
    periods: usize,
    seed: u64,
    family: Option<Family>,
    quantity_factor: QuantityFactor,
}

impl Recipe {
    /// One product, from the default family.
    pub fn new(suppliers: usize, periods: usize, seed: u64) -> Self {
        Self { suppliers, items: 1, periods, seed, family: None, quantity_factor: QuantityFactor::default() }
    }

    /// This many products.
    pub fn with_items(self, items: usize) -> Self {
        Self { items, ..self }
    }

    /// This family.
    pub fn with_family(self, family: Family) -> Self {
        Self { family: Some(family), ..self }
    }

    /// With the family's quantities this many times larger.
    pub fn with_quantity_factor(self, quantity_factor: QuantityFactor) -> Self {
        Self { quantity_factor, ..self }
    }

    /// The family chosen, or else the default for the number of products.
    pub fn family(&self) -> Family {
        self.family.unwrap_or(Family::default_for(self.items))
    }

    /// The instance, which always has a plan. A size past the limits is refused before anything is drawn.
    pub fn generate(&self) -> Result<Instance, InstanceError> {
        self.check_size()?;
        let builder = match self.family() {
            Family::Catalogue | Family::CatalogueTerms => catalogue::draw(self),
            Family::Uncertain => uncertain::draw(self),
            _ => families::draw(self),
        };
        builder.build()
    }

    pub(crate) fn check_size(&self) -> Result<(), InstanceError> {
        limits::check_shape(self.suppliers, self.items, self.periods)?;
        match self.family().dense_price_series() {
            0 => Ok(()),
            series => {
                limits::check_size(self.suppliers, self.items, self.periods)?;
                limits::check_prices(series * self.suppliers * self.items * self.periods)
            }
        }
    }
}
