//! From the histories of all items to a model of each one's demand. Items lend each other their season, their choice of
//! smoothing and the size of their errors.

mod errors;
mod level;
mod sales;
mod season;

use lotsize_core::Instance;

pub(crate) use errors::Spread;
use errors::{Errors, PooledErrors};
use level::Trials;
use sales::Sales;
use season::{Index, Seasons};

use crate::Method;

/// What an item's history says.
#[derive(Clone, Debug)]
pub(crate) struct Model {
    pub means: Vec<f64>,
    pub spread: Spread,
    pub method: Method,
    pub spikes: Vec<usize>,
    pub known_periods: usize,
    pub is_whole: bool,
    pub has_stopped: bool,
}

/// A model for each item of which any past demand is known.
pub(crate) fn fit(instance: &Instance) -> Vec<Option<Model>> {
    let histories =
        instance.items().iter().enumerate().filter_map(|(item, it)| Some((item, Sales::new(it.history()?)?)));
    let (items, mut sales): (Vec<usize>, Vec<Sales>) = histories.unzip();

    let seasons = Seasons::new(&sales, instance.season());
    let indices: Vec<Index> = sales.iter().map(|sales| seasons.index(sales)).collect();
    let spikes: Vec<Vec<usize>> =
        sales.iter_mut().zip(&indices).map(|(sales, it)| sales.cap_spikes(&it.past)).collect();

    let trials: Vec<Trials> = sales.iter().zip(&indices).map(|(sales, index)| Trials::new(sales, index)).collect();
    let pooled_trials = Trials::pooled(&trials);
    let smooth = |((sales, index), trials): ((&Sales, &Index), &Trials)| {
        let levels = trials.levels(&pooled_trials, sales, index);
        (levels[levels.len() - 1], Errors::new(sales, index, &levels))
    };
    let (levels, errors): (Vec<f64>, Vec<Errors>) = sales.iter().zip(&indices).zip(&trials).map(smooth).unzip();
    let pooled_errors = PooledErrors::new(&errors);

    let mut models = vec![None; instance.items().len()];
    for (row, (item, spikes)) in items.into_iter().zip(spikes).enumerate() {
        let (sales, index) = (&sales[row], &indices[row]);
        let method = match sales.is_intermittent() {
            true => Method::Intermittent,
            false if index.is_marked() => Method::Seasonal,
            false => Method::Level,
        };
        models[item] = Some(Model {
            means: (0..instance.periods()).map(|period| levels[row] * index.ahead(period)).collect(),
            spread: pooled_errors.spread(&errors[row]),
            method,
            spikes,
            known_periods: sales.known().count(),
            is_whole: sales.is_whole,
            has_stopped: sales.has_stopped(),
        });
    }
    models
}
