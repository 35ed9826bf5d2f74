//! What a replay assumes or leaves out, as sentences.

use lotsize_core::{Instance, Item, Term};

use crate::PolicyResult;
use crate::scenario::{OPENING_COVER, OPENING_WINDOW, Scenario, has_shortage_cost, history};

pub(crate) fn sentences(scenario: &Scenario, policies: &[PolicyResult], periods_without_plan: usize) -> Vec<String> {
    let (given, periods) = (scenario.given, scenario.periods());
    let count = |holds: &dyn Fn(&Item) -> bool| given.items().iter().filter(|item| holds(item)).count();
    let of_items = |count: usize, what: &str| (count > 0).then(|| format!("For {count} of the items, {what}."));
    let unknown = |item: &Item| history(item).iter().rev().take(periods).any(Option::is_none);
    let has_stock =
        |item: &Item| item.initial_inventory() > 0.0 || item.uses(Term::Receipts) || !item.later_receipts().is_empty();
    let has_forecast = |item: &Item| item.history().is_some() && (item.has_demand() || item.distribution().is_some());
    let over_storage: Vec<String> = policies
        .iter()
        .filter(|it| it.periods_over_storage > 0)
        .map(|it| format!("{} in {}", it.policy, it.periods_over_storage))
        .collect();

    let always = [
        format!(
            "Every policy starts with no open orders, and with stock for the usual lead time and {OPENING_COVER} periods \
             more, at the mean demand of the last {OPENING_WINDOW} known periods."
        ),
        "An item counts towards the fill rate once its usual lead time has passed.".into(),
        "Stock and open orders that are left at the end are credited at each item's lowest price.".into(),
        "Every policy learns each period's whole demand, even the part that it did not serve.".into(),
        match scenario.aims_at_service() {
            true => "Each simple rule has the cheapest of its settings that served as much as our orders, or else the one \
                     that served most. They are chosen in hindsight, which favours the rules.",
            false => "Each simple rule has the cheapest of its settings. They are chosen in hindsight, which favours the rules.",
        }
        .into(),
        "Hindsight knows all demand, and that none follows the replay. Its plan is not proved the cheapest.".into(),
    ];
    let at_times = [
        has_varying_terms(given)
            .then(|| format!("Prices and terms that vary are taken to repeat every {} periods.", given.periods())),
        of_items(
            count(&unknown),
            "some periods are unknown: they count as no demand, and stay unknown to every policy",
        ),
        of_items(count(&|item| history(item).iter().all(Option::is_none)), "there is no history, and so no demand"),
        of_items(count(&has_stock), "today's stock and open orders are left out"),
        of_items(count(&has_forecast), "the demand or its spread was given, and is left out since it is of the future"),
        of_items(
            count(&|item| item.history().is_some() && !has_shortage_cost(item)),
            "a shortage has no cost: the sale is lost, and costs what buying the unit would have",
        ),
        of_items(
            count(&|item| item.uses(Term::SafetyStock)),
            "our orders keep the given safety stock, and no policy pays for missing it",
        ),
        (!given.firm_orders().orders().is_empty()).then(|| "Firm orders are left out.".into()),
        (!over_storage.is_empty()).then(|| {
            format!("The stock did not fit the storage in some periods, at no cost: {}.", over_storage.join(", "))
        }),
        (periods_without_plan > 0).then(|| {
            format!("No plan was found in {periods_without_plan} of the periods, and the last one was followed.")
        }),
    ];
    always.into_iter().chain(at_times.into_iter().flatten()).collect()
}

fn has_varying_terms(instance: &Instance) -> bool {
    let varies = |value: &dyn Fn(usize) -> Option<f64>| (1..instance.periods()).any(|period| value(period) != value(0));
    let of_items = instance
        .items()
        .iter()
        .any(|item| varies(&|t| Some(item.holding_cost()[t])) || varies(&|t| Some(item.term(Term::BacklogCost, t))));
    let of_suppliers = instance.suppliers().iter().enumerate().any(|(index, supplier)| {
        varies(&|t| instance.order_cost(index, t))
            || supplier.terms().any(|term| varies(&|t| Some(supplier.term(term, t))))
    });
    let of_quotes = instance.quotes().iter().any(|quote| {
        varies(&|t| quote.price(t))
            || quote.price_breaks().iter().any(|next| varies(&|t| next.price(t)))
            || Term::LINE_SERIES.into_iter().any(|term| varies(&|t| Some(quote.term(term, t))))
    });
    of_items || of_suppliers || of_quotes || varies(&|t| instance.storage(t))
}
