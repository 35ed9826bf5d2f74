use lotsize_core::{Instance, Term};

use crate::generate::{Disguise, Grain, edge_case, edge_case_with_terms, terms_in_turn};
use crate::{Family, HarnessError, Size, text};

/// Small enough for plain branch-and-bound too.
const DEFAULT_SIZES: [(usize, usize); 3] = [(2, 8), (2, 12), (4, 8)];
/// Terms make a MILP far harder.
const DEFAULT_SIZES_WITH_TERMS: [(usize, usize); 3] = [(2, 4), (2, 6), (3, 4)];
/// A seed's case depends on the length of this list, so it never grows.
const USUAL_FAMILIES: &[Family] = Family::ALL.split_at(10).0;

/// Generated instances to validate on: an edge case for each odd seed, and a family's instance for each even one.
#[derive(Clone, Debug)]
pub struct Cases {
    sizes: Vec<Size>,
    sizes_with_terms: Vec<Size>,
    families: Vec<Family>,
    limits: bool,
    terms: bool,
    extremes: bool,
    rounding: bool,
    replanning: bool,
}

/// An instance of [`Cases`].
#[derive(Clone, Debug)]
pub struct Case {
    name: String,
    instance: Instance,
}

impl Cases {
    /// Sizes without a number of products get `items`. No sizes means a few small ones, and no families means those
    /// from `Uniform` to `TightCapacity`.
    ///
    /// One product gets capacities and storage only [on request](Self::with_limits), or from a family named here.
    /// Naming a family with purchase terms gives the edge cases [terms](Self::with_terms) too.
    pub fn new(sizes: &[Size], items: usize, families: &[Family]) -> Result<Self, HarnessError> {
        if let Some(family) = families.iter().find(|family| family.is_uncertain()) {
            return Err(HarnessError::new(format!(
                "no MILP proves the optimum of the family {family}; `table7` takes it"
            )));
        }
        let fill = |sizes: &[(usize, usize)]| -> Result<Vec<Size>, _> {
            sizes.iter().map(|&(suppliers, periods)| Size::new(suppliers, items, periods)).collect()
        };
        let [sizes, sizes_with_terms] = if sizes.is_empty() {
            [fill(&DEFAULT_SIZES)?, fill(&DEFAULT_SIZES_WITH_TERMS)?]
        } else {
            let sizes: Vec<Size> = sizes.iter().map(|size| size.or_items(items)).collect::<Result<_, _>>()?;
            [sizes.clone(), sizes]
        };
        Ok(Self {
            sizes,
            sizes_with_terms,
            families: families.to_vec(),
            limits: false,
            terms: false,
            extremes: false,
            rounding: false,
            replanning: false,
        })
    }

    /// Whether to draw capacities and storage even for one product.
    #[must_use]
    pub fn with_limits(self, limits: bool) -> Self {
        Self { limits, ..self }
    }

    /// Whether the edge cases go round every term, alone and mixed. The default families are then those with terms.
    #[must_use]
    pub fn with_terms(self, terms: bool) -> Self {
        Self { terms, ..self }
    }

    /// Whether each case is rewritten with placeholder prices, huge limits or extreme units.
    #[must_use]
    pub fn with_extremes(self, extremes: bool) -> Self {
        Self { extremes, ..self }
    }

    /// Whether each case is rewritten with fractions as a spreadsheet saves them, or with numbers at and beside its
    /// thresholds, by turns.
    #[must_use]
    pub fn with_rounding(self, rounding: bool) -> Self {
        Self { rounding, ..self }
    }

    /// Whether every case is an edge case that goes round lost sales, a safety stock with a cost, a change cost, firm
    /// lines and an open end, beside the purchase terms.
    #[must_use]
    pub fn with_replanning(self, replanning: bool) -> Self {
        Self { replanning, ..self }
    }

    /// The case of a seed. It depends on no other seed, so any case can be run again alone.
    pub fn case(&self, seed: u64) -> Result<Case, HarnessError> {
        let (kind, instance) = if self.replanning {
            let (mut kind, items) =
                ("edge case for re-planning".into(), self.sizes[seed as usize % self.sizes.len()].items);
            let instance = Grain::Fine.replanning_case(seed, items, |drawn| self.rewrite(seed, &mut kind, drawn))?;
            (kind, instance)
        } else {
            let (mut kind, drawn) = self.draw(seed)?;
            let instance = self.rewrite(seed, &mut kind, drawn)?;
            (kind, instance)
        };
        Ok(Case { name: format!("{kind}, seed {seed}"), instance })
    }

    fn rewrite(&self, seed: u64, kind: &mut String, mut instance: Instance) -> Result<Instance, HarnessError> {
        if self.extremes {
            *kind += " at extremes";
            let disguised = Disguise::draw(seed).apply(&instance);
            instance = disguised.map_err(|error| HarnessError::new(format!("{kind}, seed {seed}: {error}")))?;
        }
        if self.rounding {
            // Moving the prices of incremental breaks can make them rise, which is refused.
            let beside = Disguise::beside(seed).apply(&instance).ok().filter(|_| seed / 2 % 2 == 1);
            *kind += if beside.is_some() { " beside its thresholds" } else { " in typed fractions" };
            let rewritten = beside.map_or_else(|| Disguise::typed(seed).apply(&instance), Ok);
            instance = rewritten.map_err(|error| HarnessError::new(format!("{kind}, seed {seed}: {error}")))?;
        }
        Ok(instance)
    }

    fn draw(&self, seed: u64) -> Result<(String, Instance), HarnessError> {
        let (mut turn, is_edge_case) = (seed / 2, seed % 2 == 1);
        // Each choice takes a digit off `turn`, so that all combinations come round.
        let mut choose = |options: usize| {
            let choice = turn % options as u64;
            turn /= options as u64;
            choice as usize
        };
        let has_terms = self.terms || self.families.iter().any(|family| family.has_purchase_terms());
        let sizes = if has_terms { &self.sizes_with_terms } else { &self.sizes };
        let size = sizes[choose(sizes.len())];
        let limits = self.limits || size.items > 1;
        if is_edge_case && has_terms {
            let instance = edge_case_with_terms(seed, size.items, &terms_in_turn(seed / 2), Grain::Fine);
            return Ok((format!("edge case with {}", text::list(instance.terms().map(Term::name))), instance));
        } else if is_edge_case {
            return Ok(("edge case".into(), edge_case(seed, size.items, limits && choose(2) == 1)));
        }
        let families: Vec<Family> = match (&self.families[..], has_terms) {
            ([], true) => Family::ALL.iter().copied().filter(|family| family.has_purchase_terms()).collect(),
            ([], false) => USUAL_FAMILIES.iter().copied().filter(|family| limits || !family.has_terms()).collect(),
            (named, _) => named.to_vec(),
        };
        let family = families[choose(families.len())];
        Ok((format!("{family} {size}"), size.recipe(family, seed).generate().map_err(HarnessError::new)?))
    }
}

impl Case {
    /// The kind of instance and its seed.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The instance.
    pub fn instance(&self) -> &Instance {
        &self.instance
    }
}
