//! From an uncertain instance to a certain one.

use lotsize_core::{Distribution, Instance, Item, ItemSpec, Term};

use crate::cushion::{Goal, Problem, Tested, shortfall_factor};
use crate::demand::Demand;
use crate::history::{self, Model};
use crate::loss::Family;
use crate::sizing::Sizing;
use crate::supply;
use crate::warnings::{Caution, Warnings};
use crate::{Forecast, ForecastError, ItemForecast, MIN_HISTORY, Method};

/// A history gets a caution with fewer known periods than this, or with none among this many of the last.
const SHORT_HISTORY: usize = 8;

/// Forecasts each uncertain item, and sizes its cushion. Returns the certain instance to solve, and what to report.
///
/// The plan for that instance is meant to be made again in the next period. Its first period's orders take account of the
/// uncertainty, but are not proved best for it. The same instance always gives the same result.
pub fn forecast(instance: &Instance) -> Result<(Instance, Forecast), ForecastError> {
    let items = instance.items();
    let histories: Vec<&[Option<f64>]> = items.iter().map(|item| item.history().unwrap_or_default()).collect();
    let longest = histories.iter().map(|history| history.iter().flatten().count()).max().unwrap_or(0);
    if longest < MIN_HISTORY && items.iter().all(|item| !item.has_demand()) {
        return Err(ForecastError::TooShort { longest });
    }
    let models = history::fit(&histories, instance.season(), instance.periods());
    let demands: Vec<Option<Demand>> =
        items.iter().zip(&models).map(|(it, model)| demand_of(it, model.as_ref())).collect();
    let means = |item: usize| demands[item].as_ref().map_or(items[item].demand(), |demand| &demand.means).to_vec();
    let expected = instance.with_items((0..items.len()).map(|item| items[item].with_demand(means(item)))).build()?;

    let mut warnings = Warnings::default();
    let sizing = |((item, demand), source): ((&Item, &Option<Demand>), _)| {
        Sizing::new(item, demand.as_ref()?, source, &mut |caution| warnings.add(caution, item.name()))
    };
    let sizings: Vec<Option<Sizing>> = items.iter().zip(&demands).zip(supply::sources(&expected)).map(sizing).collect();
    let tested = items.iter().zip(&sizings).filter(|(item, _)| !item.has_demand()).filter_map(|(item, sizing)| {
        let Sizing { source, goal: Goal::FillRate(service_level) } = sizing.as_ref()? else { return None };
        Some(Tested { history: item.history()?, supply: &source.supply, service_level: *service_level })
    });
    let factor = shortfall_factor(&tested.collect::<Vec<_>>(), instance.season());

    let (mut specs, mut reports) = (Vec::new(), Vec::new());
    for (index, item) in items.iter().enumerate() {
        let (model, demand) = (models[index].as_ref(), demands[index].as_ref());
        let mut warn = |caution| warnings.add(caution, item.name());
        // A history beside a demand matters only if it sizes a cushion.
        let used = model.filter(|_| !item.has_demand() || sizings[index].is_some());
        cautions(item, used, demand).for_each(&mut warn);
        let (spec, fill_rate) = match demand {
            Some(demand) => with_cushion(item, demand, sizings[index].as_ref(), factor, &mut warn),
            None => (item.with_demand(means(index)), None),
        };
        specs.push(spec);
        reports.push(report(item, model, demand, fill_rate));
    }
    let may_split = may_split_units(instance);
    let is_whole = |item: usize| demands[item].as_ref().is_some_and(|it| it.is_whole && may_split(item));
    let is_whole = |item: usize| (!items[item].has_demand() || sizings[item].is_some()) && is_whole(item);
    let certain = instance.with_items(specs).whole_units(is_whole).build()?;
    for (report, item) in reports.iter_mut().zip(certain.items()) {
        report.safety_stock = (0..certain.periods()).map(|period| item.safety_stock(period)).collect();
    }

    let season = instance.season().filter(|_| reports.iter().any(|report| report.method == Method::Seasonal));
    let warnings = general_cautions(instance).into_iter().chain(warnings.sentences()).collect();
    Ok((certain, Forecast { season, items: reports, warnings }))
}

/// `None` if nothing is known of its error. What the user gave comes before what the history says.
fn demand_of(item: &Item, model: Option<&Model>) -> Option<Demand> {
    let means = model.filter(|_| !item.has_demand()).map_or(item.demand(), |model| &model.means).to_vec();
    let Some(distribution) = item.distribution() else { return Some(Demand::of_model(model?, means)) };
    let family = if distribution == Distribution::Normal { Family::Normal } else { Family::Counts };
    if let Some(model) = model.filter(|_| item.demand_sd(0).is_none() && distribution != Distribution::Poisson) {
        return Some(Demand { family, ..Demand::of_model(model, means) });
    }
    let given = |period| item.demand_sd(period).filter(|_| distribution != Distribution::Poisson);
    let deviations = means.iter().enumerate().map(|(period, mean)| given(period).unwrap_or(mean.sqrt())).collect();
    Some(Demand { means, deviations, persistence: 0.0, family, is_whole: model.is_none_or(|model| model.is_whole) })
}

/// The item as the solver will see it, and its expected fill rate.
fn with_cushion(
    item: &Item,
    demand: &Demand,
    sizing: Option<&Sizing>,
    shortfall_factor: f64,
    warn: &mut impl FnMut(Caution),
) -> (ItemSpec, Option<f64>) {
    let planned =
        if demand.is_whole && !item.has_demand() { in_whole_units(&demand.means) } else { demand.means.clone() };
    let Some(Sizing { source, goal }) = sizing.filter(|_| demand.means.iter().any(|&mean| mean > 0.0)) else {
        return (item.with_demand(planned), None);
    };
    let aim = match *goal {
        Goal::FillRate(share) if !item.has_demand() => {
            Goal::FillRate((1.0 - shortfall_factor * (1.0 - share)).max(0.5 * share))
        }
        goal => goal,
    };
    let cushion = Problem { demand, supply: &source.supply, may_plan_less: !item.has_demand() }.cushion(planned, aim);
    if !cushion.is_stocked && !item.has_demand() {
        warn(Caution::NotStocked);
    }
    let mut spec = item.with_demand(cushion.demand);
    if cushion.safety_stock.iter().any(|&stock| stock > 0.0) {
        spec = spec.safety_stock(cushion.safety_stock);
        if !item.uses(Term::SafetyStockCost) {
            spec = spec.safety_stock_cost(cushion.safety_stock_cost);
        }
    }
    if item.lost_sale_cost().is_none() && !source.supply.may_wait {
        // The cost must be well above what a unit costs to supply, or the plan would rather lose every sale.
        let least = 3.0 * (source.unit_cost - source.price) + 2.0 * source.supply.holding_cost;
        spec = spec.lost_sale_cost(source.list_price + cushion.shortage_cost.max(least));
        warn(Caution::AssumedLost);
    }
    (spec, Some(if let Goal::FillRate(share) = *goal { share } else { cushion.fill_rate }))
}

/// Whole numbers whose running total is that of the means, rounded.
fn in_whole_units(means: &[f64]) -> Vec<f64> {
    let (mut total, mut rounded) = (0.0, 0.0);
    let next = |mean: &f64| {
        total += mean;
        -std::mem::replace(&mut rounded, f64::round(total)) + rounded
    };
    means.iter().map(next).collect()
}

/// Whether an item's best orders could be fractions although its forecast and cushion are whole. Only those items get
/// packs of one, which slow a solver.
fn may_split_units(instance: &Instance) -> impl Fn(usize) -> bool {
    let has_fractional_firm_line = instance.firm_orders().orders().iter().any(|line| line.quantity().fract() != 0.0);
    move |index| {
        let (item, periods) = (&instance.items()[index], 0..instance.periods());
        let of_item = |period| [item.demand()[period], item.receipts(period), item.term(Term::SafetyStock, period)];
        let mut numbers: Vec<f64> = periods.clone().flat_map(of_item).chain([item.initial_inventory()]).collect();
        numbers.extend(item.later_receipts());
        for quote in instance.quotes_for(index) {
            if instance.suppliers()[quote.supplier()].terms().next().is_some() {
                return true;
            }
            numbers.extend(quote.price_breaks().iter().map(|next| next.from()).chain(quote.multiple()));
            numbers.extend(periods.clone().flat_map(|t| [quote.min_quantity(t), quote.capacity(t).unwrap_or(0.0)]));
        }
        has_fractional_firm_line || instance.uses(Term::Storage) || numbers.iter().any(|number| number.fract() != 0.0)
    }
}

fn report(item: &Item, model: Option<&Model>, demand: Option<&Demand>, fill_rate: Option<f64>) -> ItemForecast {
    let forecast = demand.map_or(item.demand(), |demand| &demand.means).to_vec();
    let (low, high) = demand.map_or_else(|| (forecast.clone(), forecast.clone()), Demand::band);
    ItemForecast {
        name: item.name().into(),
        method: if item.has_demand() { Method::Given } else { model.map_or(Method::NoHistory, |model| model.method) },
        history: item.history().unwrap_or_default().to_vec(),
        spikes: model.map(|model| model.spikes.clone()).unwrap_or_default(),
        forecast,
        low,
        high,
        error: demand.map(|demand| demand.deviation(0)),
        safety_stock: Vec::new(),
        fill_rate,
    }
}

/// About what is known of one item's demand.
fn cautions(item: &Item, model: Option<&Model>, demand: Option<&Demand>) -> impl Iterator<Item = Caution> {
    let history = item.history().unwrap_or_default();
    let forecast = model.filter(|_| !item.has_demand());
    let is_stale = history.iter().rev().take(SHORT_HISTORY).all(Option::is_none);
    let cautions = [
        (Caution::NoHistory, !item.has_demand() && model.is_none()),
        (Caution::ShortHistory, model.is_some_and(|model| model.known_periods < SHORT_HISTORY)),
        (Caution::Stale, forecast.is_some() && is_stale),
        (Caution::Stopped, forecast.is_some_and(|model| model.has_stopped)),
        (Caution::Unsold, forecast.is_some_and(|model| model.is_unsold)),
        (Caution::NoError, item.has_demand() && item.service_level().is_some() && demand.is_none()),
        (Caution::Spikes, model.is_some_and(|model| !model.spikes.is_empty())),
    ];
    cautions.into_iter().filter_map(|(caution, holds)| holds.then_some(caution))
}

/// About the instance as a whole.
fn general_cautions(instance: &Instance) -> Vec<String> {
    let forecast = instance.items().iter().filter(|item| !item.has_demand());
    let longest = forecast.filter_map(|item| Some(item.history()?.len())).max();
    let too_short = instance.season().zip(longest).filter(|(season, longest)| longest < season).map(|(season, longest)| {
        format!("The history has {longest} periods, and a seasonal pattern needs a year of {season}, so none is forecast.")
    });
    let inexact = instance.items().iter().any(|item| item.distribution().is_some()).then(|| {
        "The plan is for the mean demand with a cushion. It is not the exact best policy, which is found only for one \
         product with one lead time (none, if sales are lost)."
            .to_string()
    });
    too_short.into_iter().chain(inexact).collect()
}
