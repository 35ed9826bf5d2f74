//! From the histories of all items to a model of each one's demand. Items lend each other their season, their choice of
//! smoothing and the size of their errors.

mod errors;
mod level;
mod sales;
mod season;
mod slow_movers;

pub(crate) use errors::Spread;
use errors::{Errors, PooledErrors};
use level::Trials;
use sales::Sales;
use season::{Index, Seasons};
use slow_movers::Regression;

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
    /// Whether it has never sold, and is forecast from the first sales of other items.
    pub is_unsold: bool,
}

/// A model for each item of which any past demand is known.
pub(crate) fn fit(histories: &[&[Option<f64>]], season: Option<usize>, horizon: usize) -> Vec<Option<Model>> {
    let known = histories.iter().enumerate().filter_map(|(item, history)| Some((item, Sales::new(history)?)));
    let (items, mut sales): (Vec<usize>, Vec<Sales>) = known.unzip();

    let seasons = Seasons::new(&sales, season);
    let indices: Vec<Index> = sales.iter().map(|sales| seasons.index(sales)).collect();
    let spikes: Vec<Vec<usize>> =
        sales.iter_mut().zip(&indices).map(|(sales, it)| sales.cap_spikes(&it.past)).collect();

    let trials: Vec<Trials> = sales.iter().zip(&indices).map(|(sales, index)| Trials::new(sales, index)).collect();
    let pooled_trials = Trials::pooled(&trials);
    let rows = 0..sales.len();
    let mut levels: Vec<Vec<f64>> =
        rows.clone().map(|row| trials[row].levels(&pooled_trials, &sales[row], &indices[row])).collect();

    let slow: Vec<usize> = rows.clone().filter(|&row| slow_movers::is_slow(&sales[row])).collect();
    let unsold = slow_movers::before_first_sale(slow.iter().map(|&row| &sales[row]));
    let regression = Regression::new(slow.iter().map(|&row| (&sales[row], &indices[row], &levels[row][..])));
    for row in slow.into_iter().filter(|&row| sales[row].first_sale().is_some() && !sales[row].has_stopped()) {
        levels[row].iter_mut().for_each(|level| *level = regression.apply(*level));
    }

    let errors: Vec<Errors> = rows.map(|row| Errors::new(&sales[row], &indices[row], &levels[row])).collect();
    let pooled_errors = PooledErrors::new(&errors);

    let mut models = vec![None; histories.len()];
    for (row, (item, spikes)) in items.into_iter().zip(spikes).enumerate() {
        let (sales, index) = (&sales[row], &indices[row]);
        let method = match sales.is_intermittent() {
            true => Method::Intermittent,
            false if index.is_marked() => Method::Seasonal,
            false => Method::Level,
        };
        let borrowed = unsold.filter(|_| sales.first_sale().is_none());
        let (level, spread) =
            borrowed.unwrap_or_else(|| (levels[row][sales.units.len() - 1], pooled_errors.spread(&errors[row])));
        models[item] = Some(Model {
            means: (0..horizon).map(|period| level * index.ahead(period)).collect(),
            spread,
            is_unsold: borrowed.is_some(),
            method,
            spikes,
            known_periods: sales.known().count(),
            is_whole: sales.is_whole,
            has_stopped: sales.has_stopped(),
        });
    }
    models
}
