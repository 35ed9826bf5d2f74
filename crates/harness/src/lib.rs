//! Seeded instances, timed studies, validation and Table 7.

mod generate;

pub use generate::{Family, Recipe, edge_case};
