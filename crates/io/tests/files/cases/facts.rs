use lotsize_core::{Discount, End, Term, UNAVAILABLE};
use lotsize_io::Loaded;

/// All that was read, as lines such as `price Acme nut: 2 2 -`. A series that never changes is one figure.
pub fn facts(loaded: &Loaded) -> Vec<String> {
    let (instance, context) = (loaded.instance(), loaded.context());
    let mut facts = Vec::new();
    let mut add = |subject: String, usual: f64, value: &dyn Fn(usize) -> f64| {
        let mut values: Vec<f64> = (0..instance.periods()).map(value).collect();
        values.truncate(if values.iter().all(|&value| value == values[0]) { 1 } else { usize::MAX });
        let figure =
            |value: &f64| if value.is_finite() { ((value * 1e6).round() / 1e6).to_string() } else { "-".into() };
        if values != [usual] {
            let subject = subject.split_whitespace().collect::<Vec<_>>().join(" ");
            facts.push(format!("{subject}: {}", values.iter().map(figure).collect::<Vec<_>>().join(" ")));
        }
    };
    add("storage".into(), UNAVAILABLE, &|period| instance.storage(period).unwrap_or(UNAVAILABLE));
    for item in instance.items() {
        let name = item.name();
        if item.has_demand() {
            add(format!("demand {name}"), f64::NAN, &|period| item.demand()[period]);
        }
        add(format!("demand_sd {name}"), 0.0, &|period| item.demand_sd(period).unwrap_or(0.0));
        add(format!("lost_sale_cost {name}"), UNAVAILABLE, &|_| item.lost_sale_cost().unwrap_or(UNAVAILABLE));
        add(format!("service_level {name}"), 0.0, &|_| item.service_level().unwrap_or(0.0));
        add(format!("holding_cost {name}"), f64::NAN, &|period| item.holding_cost()[period]);
        add(format!("stock {name}"), 0.0, &|_| item.initial_inventory());
        add(format!("space {name}"), 1.0, &|_| item.space());
        for &term in Term::item_series() {
            add(format!("{} {name}", term.key()), term.neutral(), &|period| item.term(term, period));
        }
    }
    for (index, supplier) in instance.suppliers().iter().enumerate() {
        let name = supplier.name();
        add(format!("order_cost {name}"), f64::NAN, &|period| {
            instance.order_cost(index, period).unwrap_or(UNAVAILABLE)
        });
        add(format!("incremental {name}"), 0.0, &|_| f64::from(supplier.discount() == Discount::Incremental));
        for term in Term::ORDER_SERIES {
            add(format!("{} {name}", term.key()), term.neutral(), &|period| supplier.term(term, period));
        }
    }
    for quote in instance.quotes() {
        let name = format!(
            "{} {} {}",
            instance.suppliers()[quote.supplier()].name(),
            instance.items()[quote.item()].name(),
            quote.packaging_name()
        );
        add(format!("price {name}"), UNAVAILABLE, &|period| quote.price(period).unwrap_or(UNAVAILABLE));
        for next in quote.price_breaks() {
            add(format!("break {name} {}+", next.from()), f64::NAN, &|period| {
                next.price(period).unwrap_or(UNAVAILABLE)
            });
        }
        add(format!("lead_time {name}"), 0.0, &|_| quote.lead_time() as f64);
        add(format!("multiple {name}"), 0.0, &|_| quote.multiple().unwrap_or(0.0));
        for term in Term::LINE_SERIES {
            add(format!("{} {name}", term.key()), term.neutral(), &|period| quote.term(term, period));
        }
    }
    facts.extend(instance.period_labels().map(|labels| format!("periods: {}", labels.join(" "))));
    if instance.end() != End::Closed || instance.is_uncertain() {
        facts.push(format!("end: {}", instance.end()));
    }
    facts.extend(instance.season().map(|periods| format!("season: {periods}")));
    for order in instance.firm_orders().orders() {
        let (supplier, item) = (instance.suppliers()[order.supplier()].name(), instance.items()[order.item()].name());
        facts.push(format!("firm {} {supplier} {item}: {}", order.period() + 1, order.quantity()));
    }
    facts.extend(context.currency().map(|currency| format!("currency: {currency}")));
    for (index, item) in instance.items().iter().enumerate() {
        let subject = |kind: &str| format!("{kind} {}", item.name()).trim().to_string();
        let figure = |known: &Option<f64>| known.map_or("?".into(), |figure| figure.to_string());
        let history = item.history().map(|history| history.iter().map(figure).collect::<Vec<_>>().join(" "));
        facts.extend(history.map(|history| format!("{}: {history}", subject("history"))));
        facts.extend(item.distribution().map(|kind| format!("{}: {kind}", subject("distribution"))));
        let later = item.later_receipts().iter().map(f64::to_string).collect::<Vec<_>>().join(" ");
        facts.extend((!later.is_empty()).then(|| format!("{}: {later}", subject("later"))));
        facts.extend(context.description(index).map(|text| format!("description {}: {text}", item.name())));
    }
    facts
}
