//! An open end and firm orders, written in the terms that every solver knows.
//!
//! The periods after an open end become periods of the instance, in which only one more supplier takes orders. A firm
//! line becomes a receipt, and its order is paid for beforehand. Where other lines must or may still lift that order to
//! a value, one more item stands for its firm goods, and can be had only in that order.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::firm::FirmOrder;
use super::spec::{QuoteSpec, series_of};
use super::tail::Tail;
use super::{End, Instance, InstanceBuilder, ItemSpec, Series, SupplierSpec, UNAVAILABLE};
use crate::{Order, Outcome, Plan, Settings, Term, check_allowing_shortage};

/// An instance with a closed end and no firm orders, whose plans are those of another instance. Their objectives differ
/// by a constant.
#[derive(Debug)]
pub struct Equivalent {
    instance: Instance,
    /// What the firm lines cost, as far as the instance does not charge it.
    constant: f64,
    /// The lines of the items that stand for firm goods.
    stand_ins: Vec<Order>,
}

impl Instance {
    /// For solvers: what to search in place of an instance with an open end or firm orders. It is `None` for others,
    /// and while demand is uncertain.
    #[inline]
    pub fn equivalent(&self) -> Option<&Equivalent> {
        let is_needed = self.end == End::Open || !self.firm_orders().orders().is_empty();
        (is_needed && !self.is_uncertain).then(|| &**self.equivalent.get(|| Arc::new(Equivalent::new(self))))
    }

    /// Its equivalent if it has one, and otherwise itself.
    #[inline]
    pub(crate) fn as_searched(&self) -> &Self {
        self.equivalent().map_or(self, Equivalent::instance)
    }

    /// No plan has a lower objective.
    pub(crate) fn objective_floor(&self) -> f64 {
        self.equivalent().map_or_else(|| self.floor(), |equivalent| equivalent.instance.floor() + equivalent.constant)
    }

    /// The share of the objective above its floor that is taken to arise in the stated periods.
    pub(crate) fn stated_share(&self) -> f64 {
        self.tail().map_or(1.0, |tail| tail.stated_share)
    }
}

impl Equivalent {
    fn new(stated: &Instance) -> Self {
        let mut builder = InstanceBuilder { end: Some(End::Closed), ..stated.to_builder() };
        for (spec, item) in builder.items.iter_mut().zip(&stated.items).filter(|(_, item)| item.safety_from > 0) {
            series_of(&mut spec.terms, Term::SafetyStock).written_out(stated.periods)[..item.safety_from].fill(0.0);
        }
        if let Some(tail) = stated.tail() {
            add_tail(&mut builder, tail);
        }
        let constant = add_firm_lines(&mut builder, stated);
        let (mut stand_in_of, mut stand_ins) = (BTreeMap::new(), Vec::new());
        let order_costs = stated.firm.orders.iter().map(|order| {
            if !may_still_reach_a_value(stated, order) {
                return order.goods + pay_beforehand(&mut builder, stated, order);
            }
            let item = *stand_in_of.entry(order.supplier).or_insert_with(|| add_stand_in(&mut builder, order.supplier));
            stand_ins.push(require_stand_in(&mut builder, item, order));
            0.0
        });
        let constant = constant + order_costs.sum::<f64>();

        let mut instance = builder.assemble();
        // A line that is firm is no longer on offer, and must not put the safety stock off.
        instance.items.iter_mut().zip(&stated.items).for_each(|(item, stated)| item.safety_from = stated.safety_from);
        Self { instance, constant, stand_ins }
    }

    /// What a solver is to search.
    pub fn instance(&self) -> &Instance {
        &self.instance
    }

    /// Settings for the stated instance, as they are for this one.
    pub fn settings(&self, stated: &Instance, settings: &Settings) -> Settings {
        let (callers, constant) = (settings.clone(), self.constant);
        let with_constant = move |cost: Option<f64>| cost.map(|cost| cost + constant);
        let start = settings.start().map(|plan| self.plan_from(stated, plan)).unwrap_or_default();
        (settings.clone().with_start(start).with_gap(settings.gap() * stated.stated_share())).with_observer(
            move |progress| callers.report(with_constant(progress.cost()), with_constant(progress.bound())),
        )
    }

    /// An outcome for this instance, as it is for the stated one.
    pub fn restate(&self, stated: &Instance, outcome: Outcome) -> Outcome {
        let plan = outcome.plan().map(|plan| self.stated_plan(stated, plan));
        Outcome { plan, bound: outcome.bound.map(|bound| bound + self.constant), ..outcome }
    }

    /// A plan for this instance, as it is for the stated one.
    pub fn stated_plan(&self, stated: &Instance, plan: &Plan) -> Plan {
        let is_stated = |line: &&Order| line.supplier() < stated.suppliers.len() && line.item() < stated.items.len();
        let firm = stated.firm_orders().orders().iter().filter(|line| line.quantity() > 0.0);
        Plan::new(plan.orders().iter().filter(is_stated).chain(firm).copied().collect())
    }

    /// By how much the objective of each plan is higher in the stated instance.
    pub fn constant(&self) -> f64 {
        self.constant
    }

    fn plan_from(&self, stated: &Instance, plan: &Plan) -> Plan {
        let is_free = |line: &&Order| stated.quote_of(line).is_some() && !stated.is_firm(line);
        let mut lines: Vec<Order> = plan.orders().iter().filter(is_free).copied().collect();
        if let Some(tail) = stated.tail() {
            let whole = Plan::new(lines.iter().chain(stated.firm_orders().orders()).copied().collect());
            lines.extend(tail.play(stated, &whole, check_allowing_shortage(stated, &whole).0.left()).purchases);
        }
        lines.extend(&self.stand_ins);
        Plan::new(lines)
    }
}

fn add_tail(builder: &mut InstanceBuilder, tail: &Tail) {
    let (stated, periods) = (builder.periods, builder.periods + tail.periods());
    let pad = |series: &mut Series, value: f64| series.written_out(stated).resize(periods, value);
    // What no order can use may as well stay constant.
    let stretch = |series: &mut Series| {
        if let Series::PerPeriod(values) = series {
            values.resize(periods, values[stated - 1]);
        }
    };
    for supplier in &mut builder.suppliers {
        pad(&mut supplier.order_cost, UNAVAILABLE);
        supplier.terms.iter_mut().for_each(|(_, series)| stretch(series));
        for QuoteSpec { price, breaks, terms, .. } in supplier.quotes.values_mut() {
            let breaks = breaks.iter_mut().map(|(_, price)| price);
            price.iter_mut().chain(breaks).chain(terms.iter_mut().map(|(_, series)| series)).for_each(stretch);
        }
    }
    let after = |before: f64, values: &[f64]| -> Vec<f64> {
        std::iter::repeat_n(before, stated).chain(values.iter().copied()).collect()
    };
    let mut later = SupplierSpec::new("(after the end)", after(UNAVAILABLE, &vec![0.0; tail.periods()]));
    for (index, (item, tail)) in builder.items.iter_mut().zip(&tail.items).enumerate() {
        item.demand.written_out(stated).extend(&tail.demand);
        item.holding_cost.written_out(stated).extend(&tail.holding_cost);
        for (term, series) in item.terms.iter_mut().filter(|(term, _)| Term::item_series().contains(term)) {
            pad(series, term.neutral());
        }
        later = later.price(index, after(UNAVAILABLE, &tail.price));
    }
    builder.suppliers.push(later);
    builder.storage.written_out(stated).extend(&tail.storage);
    builder
        .labels
        .iter_mut()
        .for_each(|labels| labels.extend((1..=tail.periods()).map(|k| format!("{k} after the end"))));
    builder.periods = periods;
}

/// Makes each a receipt and closes its line. Gives their line costs.
fn add_firm_lines(builder: &mut InstanceBuilder, stated: &Instance) -> f64 {
    let (periods, mut line_costs) = (builder.periods, 0.0);
    for line in stated.firm_orders().orders() {
        let quote = stated.quote_of(line).expect("a firm line has a quote");
        let spec = builder.suppliers[line.supplier()].quotes.get_mut(&(line.item(), line.packaging()));
        spec.and_then(|spec| spec.price.as_mut()).expect("a quote has a price").written_out(periods)[line.period()] =
            UNAVAILABLE;
        let receipts = series_of(&mut builder.items[line.item()].terms, Term::Receipts).written_out(periods);
        receipts.get_mut(line.period() + quote.lead_time()).into_iter().for_each(|units| *units += line.quantity());
        line_costs += if line.quantity() > 0.0 { quote.line_cost(line.period()) } else { 0.0 };
    }
    line_costs
}

/// Whether other lines must lift the order to its minimum value, or can make its freight free.
fn may_still_reach_a_value(stated: &Instance, order: &FirmOrder) -> bool {
    let (seller, period) = (&stated.suppliers[order.supplier], order.period);
    let may_become_free = seller.free_from(period).is_some() && !seller.waives_order_cost(period, order.goods);
    order.can_grow && (may_become_free || !order.stays_too_small && !seller.is_enough(period, order.goods))
}

/// Lets other lines join at no cost, within the capacity that is left. Gives the order cost.
fn pay_beforehand(builder: &mut InstanceBuilder, stated: &Instance, order: &FirmOrder) -> f64 {
    let (periods, spec) = (builder.periods, &mut builder.suppliers[order.supplier]);
    spec.order_cost.written_out(periods)[order.period] = if order.can_grow { 0.0 } else { UNAVAILABLE };
    for (term, series) in &mut spec.terms {
        let value = &mut series.written_out(periods)[order.period];
        *value = if *term == Term::TotalCapacity { (*value - order.units).max(0.0) } else { term.neutral() };
    }
    let is_free = stated.suppliers[order.supplier].waives_order_cost(order.period, order.goods);
    stated.charged_order_cost(order.supplier, order.period).filter(|_| !is_free).unwrap_or(0.0)
}

/// An item that only this supplier sells, one at a time, and of which none is needed yet. Gives its index.
fn add_stand_in(builder: &mut InstanceBuilder, supplier: usize) -> usize {
    // Only a sole item may lack a name.
    builder.items.iter_mut().take(1).filter(|item| item.name.is_empty()).for_each(|item| item.name = "product".into());
    let name = format!("(firm lines from {})", builder.suppliers[supplier].name);
    builder.items.push(ItemSpec::new(name, 0.0).space(0.0));
    let terms = vec![(Term::Capacity, 1.0.into())];
    let quote = QuoteSpec { price: Some(UNAVAILABLE.into()), lead_time: Some(0), terms, ..QuoteSpec::default() };
    builder.suppliers[supplier].quotes.insert((builder.items.len() - 1, 0), quote);
    builder.items.len() - 1
}

/// Has one unit of the item needed in the order's period, at the price of its firm goods. Gives that line.
fn require_stand_in(builder: &mut InstanceBuilder, item: usize, order: &FirmOrder) -> Order {
    let (periods, spec) = (builder.periods, &mut builder.suppliers[order.supplier]);
    builder.items[item].demand.written_out(periods)[order.period] = 1.0;
    let price = spec.quotes.get_mut(&(item, 0)).and_then(|quote| quote.price.as_mut());
    price.expect("a stand-in has a price").written_out(periods)[order.period] = order.goods;
    for (term, series) in &mut spec.terms {
        let value = &mut series.written_out(periods)[order.period];
        match term {
            Term::TotalCapacity => *value += 1.0 - order.units,
            Term::MinOrderValue if order.stays_too_small => *value = 0.0,
            _ => {}
        }
    }
    Order::new(order.period, order.supplier, 1.0).of_item(item)
}
