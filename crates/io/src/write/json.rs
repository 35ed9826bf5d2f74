use std::io::{self, BufWriter, Write};

use lotsize_core::{Discount, End, Instance, Item, Order, Quote, Term};

use super::quotes_by_supplier;
use crate::WriteError;
use crate::json::VERSION;
use crate::words::terms::discount_name;

/// Writes any instance as JSON that reads back exactly. A series that never changes is written as one number.
pub fn write_instance_json(instance: &Instance, out: impl Write) -> Result<(), WriteError> {
    let has_item_list = !matches!(instance.items(), [item] if item.name().is_empty());
    let mut writer = JsonWriter { instance, has_item_list, out: BufWriter::new(out) };
    writer.document()?;
    Ok(writer.out.flush()?)
}

fn is_packaged(instance: &Instance, quote: &Quote) -> bool {
    !quote.packaging_name().is_empty()
        || instance.uses(Term::Packagings) && instance.packagings(quote.item(), quote.supplier()).len() > 1
}

/// Lays the document out with one series on a line, which `serde_json`'s pretty printer cannot.
struct JsonWriter<'a, W: Write> {
    instance: &'a Instance,
    has_item_list: bool,
    out: BufWriter<W>,
}

impl<W: Write> JsonWriter<'_, W> {
    fn document(&mut self) -> io::Result<()> {
        let instance = self.instance;
        write!(self.out, "{{\n  \"version\": {VERSION}")?;
        if let Some(labels) = instance.period_labels() {
            self.key(1, "periods")?;
            self.list(labels, |writer, label| writer.text(label))?;
        }
        let has_history = instance.items().iter().any(|item| item.history().is_some());
        if has_history || instance.end() != End::Closed {
            self.key(1, "end")?;
            self.text(&instance.end().to_string())?;
        }
        if instance.items().iter().any(|item| !item.has_demand()) {
            self.key(1, "horizon")?;
            write!(self.out, "{}", instance.periods())?;
        }
        // Left out, it would follow from the dates.
        if instance.season().is_some() || has_history && instance.period_labels().is_some() {
            self.key(1, "season")?;
            self.number(instance.season().map(|periods| periods as f64))?;
        }
        if self.has_item_list {
            self.objects("items", instance.items().iter().map(Item::name), |writer, item| writer.item(3, item))?;
        } else {
            self.item(1, 0)?;
        }
        let (names, quotes) =
            (instance.suppliers().iter().map(|supplier| supplier.name()), quotes_by_supplier(instance));
        self.objects("suppliers", names, |writer, supplier| writer.supplier(supplier, &quotes[supplier]))?;
        if instance.uses(Term::Storage) {
            self.key(1, "storage")?;
            self.series(|period| instance.storage(period))?;
        }
        if !instance.firm_orders().orders().is_empty() {
            self.key(1, "firm_orders")?;
            self.list(instance.firm_orders().orders(), Self::order)?;
        }
        writeln!(self.out, "\n}}")
    }

    fn order(&mut self, order: &Order) -> io::Result<()> {
        let instance = self.instance;
        write!(self.out, "\n    {{\"period\": {}", order.period() + 1)?;
        for (key, name) in [
            ("supplier", instance.suppliers()[order.supplier()].name()),
            ("item", instance.items()[order.item()].name()),
            ("packaging", instance.quote_of(order).map_or("", Quote::packaging_name)),
        ] {
            if !name.is_empty() || key == "supplier" {
                write!(self.out, ", \"{key}\": ")?;
                self.text(name)?;
            }
        }
        write!(self.out, ", \"quantity\": {}}}", order.quantity())
    }

    fn item(&mut self, depth: usize, item: usize) -> io::Result<()> {
        let item = &self.instance.items()[item];
        if let Some(history) = item.history() {
            self.key(depth, "history")?;
            self.list(history, |writer, &demand| writer.number(demand))?;
        }
        if item.has_demand() {
            self.key(depth, "demand")?;
            self.list(item.demand(), |writer, &demand| writer.number(Some(demand)))?;
        }
        if item.demand_sd(0).is_some() {
            self.key(depth, "demand_sd")?;
            self.series(|period| item.demand_sd(period))?;
        }
        if let Some(distribution) = item.distribution() {
            self.key(depth, "distribution")?;
            self.text(&distribution.to_string())?;
        }
        self.key(depth, "holding_cost")?;
        self.series(|period| Some(item.holding_cost()[period]))?;
        for (key, value) in [
            ("initial_inventory", Some(item.initial_inventory()).filter(|&stock| stock != 0.0)),
            ("space", Some(item.space()).filter(|&space| space != 1.0)),
            ("lost_sale_cost", item.lost_sale_cost()),
            ("service_level", item.service_level()),
        ] {
            if value.is_some() {
                self.key(depth, key)?;
                self.number(value)?;
            }
        }
        let has_later_receipts = !item.later_receipts().is_empty();
        if has_later_receipts {
            let receipts = (0..self.instance.periods()).map(|period| item.receipts(period));
            self.key(depth, Term::Receipts.key())?;
            self.list(receipts.chain(item.later_receipts().iter().copied()), |writer, it| writer.number(Some(it)))?;
        }
        let is_series =
            |term: &Term| Term::item_series().contains(term) && !(*term == Term::Receipts && has_later_receipts);
        item.terms().filter(is_series).try_for_each(|term| self.term(depth, term, |period| item.term(term, period)))
    }

    fn supplier(&mut self, index: usize, quotes: &[&Quote]) -> io::Result<()> {
        let (instance, supplier) = (self.instance, &self.instance.suppliers()[index]);
        let (packaged, quotes): (Vec<&Quote>, Vec<&Quote>) =
            quotes.iter().partition(|quote| is_packaged(instance, quote));
        let lead_time = quotes.first().map_or(supplier.lead_time(), |quote| quote.lead_time());
        if quotes.iter().any(|quote| quote.lead_time() != lead_time) {
            self.by_item("lead_time", quotes.iter(), |writer, quote| write!(writer.out, "{}", quote.lead_time()))?;
        } else if lead_time > 0 {
            self.key(3, "lead_time")?;
            write!(self.out, "{lead_time}")?;
        }
        self.key(3, "order_cost")?;
        self.series(|period| instance.order_cost(index, period))?;
        supplier.terms().try_for_each(|term| self.term(3, term, |period| supplier.term(term, period)))?;
        if supplier.discount() != Discount::default() {
            self.key(3, "discount")?;
            self.text(discount_name(supplier.discount()))?;
        }
        let price_key = if self.has_item_list { "prices" } else { "price" };
        if !quotes.is_empty() || packaged.is_empty() {
            self.by_item(price_key, quotes.iter(), |writer, quote| writer.series(|period| quote.price(period)))?;
        }
        if !packaged.is_empty() {
            self.by_item("packagings", packaged.iter().filter(|quote| quote.packaging() == 0), |writer, first| {
                writer.list(instance.packagings(first.item(), index), Self::packaging)
            })?;
        }
        for &term in Term::all() {
            let with_term: Vec<_> = quotes.iter().filter(|quote| quote.terms().any(|held| held == term)).collect();
            if !with_term.is_empty() {
                self.by_item(term.key(), with_term.into_iter(), |writer, quote| writer.line_term(quote, term))?;
            }
        }
        Ok(())
    }

    fn packaging(&mut self, quote: &Quote) -> io::Result<()> {
        write!(self.out, "{{\"name\": ")?;
        self.text(quote.packaging_name())?;
        write!(self.out, ", \"lead_time\": {}, \"price\": ", quote.lead_time())?;
        self.series(|period| quote.price(period))?;
        for term in quote.terms().filter(|&term| term != Term::Packagings) {
            write!(self.out, ", \"{}\": ", term.key())?;
            self.line_term(quote, term)?;
        }
        write!(self.out, "}}")
    }

    fn term(&mut self, depth: usize, term: Term, value: impl Fn(usize) -> f64) -> io::Result<()> {
        self.key(depth, term.key())?;
        self.series(|period| Some(value(period)))
    }

    fn line_term(&mut self, quote: &Quote, term: Term) -> io::Result<()> {
        match term {
            Term::Multiple => self.number(quote.multiple()),
            Term::AllUnitsBreaks | Term::IncrementalBreaks => self.list(quote.price_breaks(), |writer, next| {
                write!(writer.out, "{{\"from\": {}, \"price\": ", next.from())?;
                writer.series(|period| next.price(period))?;
                write!(writer.out, "}}")
            }),
            _ => {
                assert!(Term::LINE_SERIES.contains(&term), "{term:?} needs a way to be written");
                self.series(|period| Some(quote.term(term, period)))
            }
        }
    }

    fn by_item<'q>(
        &mut self,
        key: &str,
        mut quotes: impl Iterator<Item = &'q &'q Quote>,
        value: impl Fn(&mut Self, &Quote) -> io::Result<()>,
    ) -> io::Result<()> {
        self.key(3, key)?;
        if !self.has_item_list {
            return value(self, quotes.next().expect("a sole product has a quote from every supplier"));
        }
        write!(self.out, "{{")?;
        for (index, quote) in quotes.enumerate() {
            write!(self.out, "{}\n        ", if index == 0 { "" } else { "," })?;
            self.text(self.instance.items()[quote.item()].name())?;
            write!(self.out, ": ")?;
            value(self, quote)?;
        }
        write!(self.out, "\n      }}")
    }

    /// A list of objects that each start with a name.
    fn objects<'n>(
        &mut self,
        key: &str,
        names: impl Iterator<Item = &'n str>,
        rest: impl Fn(&mut Self, usize) -> io::Result<()>,
    ) -> io::Result<()> {
        self.key(1, key)?;
        for (index, name) in names.enumerate() {
            write!(self.out, "{}\n    {{\n      \"name\": ", if index == 0 { "[" } else { "," })?;
            self.text(name)?;
            rest(self, index)?;
            write!(self.out, "\n    }}")?;
        }
        write!(self.out, "\n  ]")
    }

    fn series(&mut self, value: impl Fn(usize) -> Option<f64>) -> io::Result<()> {
        let (periods, first) = (0..self.instance.periods(), value(0));
        if periods.clone().all(|period| value(period) == first) {
            return self.number(first);
        }
        self.list(periods, |writer, period| writer.number(value(period)))
    }

    fn list<T>(
        &mut self,
        elements: impl IntoIterator<Item = T>,
        write_one: impl Fn(&mut Self, T) -> io::Result<()>,
    ) -> io::Result<()> {
        write!(self.out, "[")?;
        for (index, element) in elements.into_iter().enumerate() {
            self.out.write_all(if index == 0 { b"" } else { b", " })?;
            write_one(self, element)?;
        }
        write!(self.out, "]")
    }

    /// Any key but an object's first.
    fn key(&mut self, depth: usize, key: &str) -> io::Result<()> {
        write!(self.out, ",\n{}\"{key}\": ", "  ".repeat(depth))
    }

    fn number(&mut self, number: Option<f64>) -> io::Result<()> {
        match number {
            Some(number) if number.is_finite() => write!(self.out, "{number}"),
            _ => write!(self.out, "null"),
        }
    }

    fn text(&mut self, text: &str) -> io::Result<()> {
        Ok(serde_json::to_writer(&mut self.out, text)?)
    }
}
