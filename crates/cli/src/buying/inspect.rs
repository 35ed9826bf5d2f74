//! `lotsize inspect`.

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::{Result, bail};
use clap::{Args, ValueEnum};
use lotsize_core::{End, Instance, Item, Order, Quote, Supplier, Term};
use lotsize_io::{Context, write_instance_csv, write_instance_json, write_tidy_csv};
use lotsize_lib::Destination;
use lotsize_report::printable;

use super::source::SourceArgs;
use crate::console;
use crate::read_args::ReadArgs;

const EXAMPLES: &str = "\
Examples:
  lotsize inspect buying.xlsx
  lotsize inspect buying.xlsx --format json > buying.json
  lotsize inspect --demand sales.csv --quotes prices.csv --bucket week --order-cost 45 --save-options weekly.txt
  lotsize solve --options weekly.txt
  lotsize inspect buying.xlsx --save-mapping buying.toml
  lotsize solve buying.xlsx --mapping buying.toml";
/// How many items, suppliers and quotes the text shows.
const MOST_SHOWN: usize = 20;

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Inspect {
    #[command(flatten)]
    source: SourceArgs,
    /// How the files were understood, or the instance that they make
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
    /// Keep these files and reading options in a file, for --options
    #[arg(long, value_name = "FILE", conflicts_with = "options")]
    save_options: Option<PathBuf>,
    /// Keep how each table and column was read in a file, which you may correct, for --mapping
    #[arg(long, value_name = "FILE")]
    save_mapping: Option<PathBuf>,
    #[command(flatten)]
    read_args: ReadArgs,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Format {
    /// The tables and their columns, what was read, and the warnings
    Text,
    /// The instance as JSON
    Json,
    /// The instance as one table
    Csv,
    /// Its table of demand
    Demand,
    /// Its table of quotes
    Quotes,
}

impl Inspect {
    pub fn run(self) -> Result<ExitCode> {
        let mut files = self.source.files(&self.read_args)?;
        let destination = |flag: &str, path: Option<&Path>| {
            let destination = path.map(|path| Destination::new(Some(path), &files.paths())).transpose()?;
            if destination.as_ref().is_some_and(|destination| destination.path().is_none()) {
                bail!("{flag} needs the name of a file");
            }
            Ok(destination)
        };
        let saved = destination("--save-options", self.save_options.as_deref())?;
        let mapped = destination("--save-mapping", self.save_mapping.as_deref())?;
        if mapped.is_some() && self.save_mapping == self.save_options {
            bail!("--save-mapping and --save-options need a file each");
        }
        let (instance, context) = files.read()?.into_parts();
        if mapped.is_some() && context.mapping().is_none() {
            bail!("--save-mapping is for tables, and this is JSON");
        }
        let mut out = Vec::new();
        match self.format {
            Format::Text => out = describe(&instance, &context)?.into(),
            Format::Json => write_instance_json(&instance, &mut out)?,
            Format::Csv => write_instance_csv(&instance, &mut out)?,
            Format::Demand => write_tidy_csv(&instance, &mut out, std::io::sink())?,
            Format::Quotes => write_tidy_csv(&instance, std::io::sink(), &mut out)?,
        }
        if self.format != Format::Text {
            console::say_notes(&[context.warnings(), &instance.warnings()].concat());
        }
        console::print(&out)?;
        if let Some(((destination, path), mapping)) = mapped.zip(self.save_mapping).zip(context.mapping()) {
            destination.write(mapping.as_bytes())?;
            console::say_written(&path);
            files = files.with_mapping(path);
        }
        if let Some((destination, path)) = saved.zip(self.save_options) {
            destination.write(files.to_options_file(&path).as_bytes())?;
            console::say_written(&path);
        }
        Ok(ExitCode::SUCCESS)
    }
}

fn describe(instance: &Instance, context: &Context) -> Result<String> {
    let mut text = String::new();
    let mut section = |title: &str, count: usize, lines: &mut dyn Iterator<Item = String>| {
        if count > 0 {
            writeln!(text, "{}{title}", if text.is_empty() { "" } else { "\n" })?;
        }
        let lines: Vec<String> = lines.collect();
        lines.iter().try_for_each(|line| writeln!(text, "  {}", printable(line)))?;
        let shown = lines.len();
        if count > shown { writeln!(text, "  and {} more; --format json gives all", count - shown) } else { Ok(()) }
    };
    let (items, suppliers, quotes) = (instance.items(), instance.suppliers(), instance.quotes());
    section("Tables", context.tables().len(), &mut context.tables().iter().cloned())?;
    let range = format!("{} to {}", instance.describe_period(0), instance.describe_period(instance.periods() - 1));
    let currency = context.currency().map(|currency| format!("money in {currency}"));
    let storage = span(instance, |period| instance.storage(period).unwrap_or(f64::INFINITY))
        .map(|space| format!("storage {space}"));
    let history = context
        .history_labels()
        .and_then(|labels| Some(format!("history from {} to {}", labels.first()?, labels.last()?)));
    let end = (instance.end() == End::Open).then(|| "an open end: demand goes on".into());
    let season =
        instance.season().filter(|_| instance.is_uncertain()).map(|season| format!("{season} periods in a year"));
    section("Plan", 1, &mut [Some(range), history, end, season, currency, storage].into_iter().flatten())?;
    let item = |(index, item)| describe_item(instance, item, context.description(index));
    section("Items", items.len(), &mut items.iter().enumerate().take(MOST_SHOWN).map(item))?;
    let supplier = |(index, supplier)| describe_supplier(instance, index, supplier);
    section("Suppliers", suppliers.len(), &mut suppliers.iter().enumerate().take(MOST_SHOWN).map(supplier))?;
    section("Quotes", quotes.len(), &mut quotes.iter().take(MOST_SHOWN).map(|quote| describe_quote(instance, quote)))?;
    let firm = instance.firm_orders().orders();
    section(
        "Firm lines",
        firm.len(),
        &mut firm.iter().take(MOST_SHOWN).map(|line| describe_firm_line(instance, line)),
    )?;
    let cautions = [context.cautions(), &instance.warnings()].concat();
    section("Check these, which could change the plan", cautions.len(), &mut cautions.into_iter())?;
    section("Notes", context.remarks().len(), &mut context.remarks().iter().cloned())?;
    Ok(text)
}

fn describe_item(instance: &Instance, item: &Item, description: Option<&str>) -> String {
    let name = if item.name().is_empty() { "the product" } else { item.name() };
    let receipts =
        (0..instance.periods()).map(|period| item.receipts(period)).chain(item.later_receipts().iter().copied()).sum();
    let others = item.terms().filter(|&term| term != Term::Receipts);
    let facts = [
        item.has_demand().then(|| format!("demand {} in all", figure(item.demand().iter().sum()))),
        item.distribution().map(|distribution| distribution.to_string()),
        span(instance, |period| item.demand_sd(period).unwrap_or(f64::INFINITY)).map(|sd| format!("demand_sd {sd}")),
        item.history().map(describe_history),
        item.service_level().map(|share| format!("service level {}%", figure(100.0 * share))),
        Some(format!("opening stock {}", figure(item.initial_inventory()))),
        (receipts > 0.0).then(|| format!("on order {}", figure(receipts))),
        span(instance, |period| item.holding_cost()[period]).map(|cost| format!("holding cost {cost} a period")),
    ];
    let title = description.map_or(name.into(), |description| format!("{name} ({description})"));
    line(&title, facts.into_iter().chain(others.map(|term| named(instance, term, |period| item.term(term, period)))))
}

fn describe_history(history: &[Option<f64>]) -> String {
    let unknown = history.iter().filter(|units| units.is_none()).count();
    let unknown = if unknown > 0 { format!(" ({unknown} unknown)") } else { String::new() };
    let sum = history.iter().flatten().fold(0.0, |sum, units| sum + units);
    format!("history {} in {} periods{unknown}", figure(sum), history.len())
}

fn describe_firm_line(instance: &Instance, line: &Order) -> String {
    let (item, supplier) = (instance.items()[line.item()].name(), instance.suppliers()[line.supplier()].name());
    let item = if item.is_empty() { String::new() } else { format!(" of {item}") };
    format!("{}{item} from {supplier} in {}", figure(line.quantity()), instance.describe_period(line.period()))
}

fn describe_supplier(instance: &Instance, index: usize, supplier: &Supplier) -> String {
    let order_cost = span(instance, |period| instance.order_cost(index, period).unwrap_or(f64::INFINITY));
    let order_cost = order_cost.map_or("takes no orders".into(), |cost| format!("order cost {cost}"));
    let terms = supplier.terms().map(|term| named(instance, term, |period| supplier.term(term, period)));
    line(supplier.name(), [Some(order_cost)].into_iter().chain(terms))
}

fn describe_quote(instance: &Instance, quote: &Quote) -> String {
    let price = span(instance, |period| quote.price(period).unwrap_or(f64::INFINITY));
    let breaks = quote.price_breaks().iter().map(|next| {
        let price = span(instance, |period| next.price(period).unwrap_or(f64::INFINITY))?;
        Some(format!("{price} from {} units", figure(next.from())))
    });
    let terms = quote.terms().map(|term| match term {
        Term::Multiple => quote.multiple().map(|size| format!("multiple {}", figure(size))),
        Term::IncrementalBreaks => Some("incremental".into()),
        _ if Term::LINE_SERIES.contains(&term) => named(instance, term, |period| quote.term(term, period)),
        _ => None,
    });
    let price = price.map_or("not on offer".into(), |price| format!("price {price}"));
    let lead_time = (quote.lead_time() > 0).then(|| format!("lead time in periods {}", quote.lead_time()));
    let packaging =
        Some(quote.packaging_name()).filter(|name| !name.is_empty()).map_or(String::new(), |name| format!(" ({name})"));
    let (item, supplier) = (instance.items()[quote.item()].name(), instance.suppliers()[quote.supplier()].name());
    line(
        format!("{item} from {supplier}{packaging}").trim_start(),
        [Some(price)].into_iter().chain(breaks).chain(terms).chain([lead_time]),
    )
}

fn line(title: &str, facts: impl Iterator<Item = Option<String>>) -> String {
    format!("{title}: {}", facts.flatten().collect::<Vec<_>>().join(", "))
}

fn named(instance: &Instance, term: Term, value: impl Fn(usize) -> f64) -> Option<String> {
    Some(format!("{} {}", term.name(), span(instance, value)?))
}

/// The least and greatest of a series, and how many periods have a value if not all do.
fn span(instance: &Instance, value: impl Fn(usize) -> f64) -> Option<String> {
    let values = || (0..instance.periods()).map(&value).filter(|value| value.is_finite());
    let (least, most, count) = (values().reduce(f64::min)?, values().reduce(f64::max)?, values().count());
    let range = if least == most { figure(least) } else { format!("{} to {}", figure(least), figure(most)) };
    Some(if count == instance.periods() { range } else { format!("{range} (in {count} of the periods)") })
}

/// To eight figures, which hides the rounding errors of conversions.
fn figure(value: f64) -> String {
    format!("{value:.7e}").parse().unwrap_or(value).to_string()
}
