use std::io::{self, BufWriter, Write};

use lotsize_core::{Instance, Item};

use crate::WriteError;
use crate::json::VERSION;

/// Writes any instance as JSON that reads back exactly. A series that never changes is written as one number.
pub fn write_instance_json(instance: &Instance, out: impl Write) -> Result<(), WriteError> {
    let has_item_list = !matches!(instance.items(), [item] if item.name().is_empty());
    let mut writer = JsonWriter { instance, has_item_list, out: BufWriter::new(out) };
    writer.document()?;
    Ok(writer.out.flush()?)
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
        if self.has_item_list {
            self.objects("items", instance.items().iter().map(Item::name), |writer, item| writer.item(3, item))?;
        } else {
            self.item(1, 0)?;
        }
        self.objects("suppliers", instance.suppliers().iter().map(|supplier| supplier.name()), Self::supplier)?;
        if self.has_any(|period| instance.storage(period)) {
            self.key(1, "storage")?;
            self.series(|period| instance.storage(period))?;
        }
        writeln!(self.out, "\n}}")
    }

    fn item(&mut self, depth: usize, item: usize) -> io::Result<()> {
        let item = &self.instance.items()[item];
        self.key(depth, "demand")?;
        self.list(item.demand(), |writer, &demand| writer.number(Some(demand)))?;
        self.key(depth, "holding_cost")?;
        self.series(|period| Some(item.holding_cost()[period]))?;
        for (key, value, default) in
            [("initial_inventory", item.initial_inventory(), 0.0), ("space", item.space(), 1.0)]
        {
            if value != default {
                self.key(depth, key)?;
                self.number(Some(value))?;
            }
        }
        Ok(())
    }

    fn supplier(&mut self, supplier: usize) -> io::Result<()> {
        let instance = self.instance;
        let lead_time = instance.suppliers()[supplier].lead_time();
        if lead_time > 0 {
            self.key(3, "lead_time")?;
            write!(self.out, "{lead_time}")?;
        }
        self.key(3, "order_cost")?;
        self.series(|period| instance.order_cost(supplier, period))?;
        self.key(3, if self.has_item_list { "prices" } else { "price" })?;
        self.by_item(|item, period| instance.price(item, supplier, period))?;
        let capacity = |item, period| instance.capacity(item, supplier, period);
        if (0..instance.items().len()).any(|item| self.has_any(|period| capacity(item, period))) {
            self.key(3, "capacity")?;
            self.by_item(capacity)?;
        }
        Ok(())
    }

    fn by_item(&mut self, value: impl Fn(usize, usize) -> Option<f64>) -> io::Result<()> {
        if !self.has_item_list {
            return self.series(|period| value(0, period));
        }
        write!(self.out, "{{")?;
        let mut separator = "";
        for (index, item) in self.instance.items().iter().enumerate() {
            if self.has_any(|period| value(index, period)) {
                write!(self.out, "{separator}\n        ")?;
                self.text(item.name())?;
                write!(self.out, ": ")?;
                self.series(|period| value(index, period))?;
                separator = ",";
            }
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

    fn has_any(&self, value: impl Fn(usize) -> Option<f64>) -> bool {
        (0..self.instance.periods()).any(|period| value(period).is_some())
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
        for (index, element) in elements.into_iter().enumerate() {
            self.out.write_all(if index == 0 { b"[" } else { b", " })?;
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
            Some(number) => write!(self.out, "{number}"),
            None => write!(self.out, "null"),
        }
    }

    fn text(&mut self, text: &str) -> io::Result<()> {
        Ok(serde_json::to_writer(&mut self.out, text)?)
    }
}
