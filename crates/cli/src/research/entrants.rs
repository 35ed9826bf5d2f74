//! The solvers that a study is asked for, our own and outside ones.

use std::path::Path;

use anyhow::{Result, bail};
use lotsize_harness::{Engine, Rival};
use lotsize_planner::Method;

#[derive(Default)]
pub struct Entrants {
    pub methods: Vec<Method>,
    pub rivals: Vec<Rival>,
    pub engines: Vec<Engine>,
}

impl Entrants {
    /// An engine of the file takes the place of a built-in one with its name.
    pub fn named(names: &[String], engines_file: Option<&Path>) -> Result<Self> {
        let mut known = engines_file.map(Engine::read).transpose()?.unwrap_or_default();
        known.extend(Engine::built_in());
        let mut entrants = Self::default();
        for name in names {
            match (name.parse(), known.iter().find(|engine| engine.name() == name)) {
                (Ok(method), _) => entrants.methods.push(method),
                (_, Some(engine)) => entrants.engines.push(engine.clone()),
                (_, None) if let Some(rival) = Rival::named(name) => entrants.rivals.push(rival),
                (Err(cause), None) => {
                    let rivals = Rival::ALL.iter().map(Rival::to_string);
                    let others: Vec<String> = rivals.chain(known.iter().map(|it| it.name().into())).collect();
                    bail!("--solvers: {cause}, {}, or define it with --engines", others.join(", "));
                }
            }
        }
        Ok(entrants)
    }
}
