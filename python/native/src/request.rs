//! Fills the library's request from keywords, each with its value as it would be typed.

use std::ffi::OsString;
use std::fmt::Display;
use std::path::{Path, PathBuf};
use std::str::FromStr;

use lotsize::{Buyer, Comparison, Erp, File, Files, Format, Formulation, ModelFormat, Output, Request, parse};
use lotsize_harness::Recipe;
use pyo3::prelude::*;

use crate::errors::{InputError, exception, with_keywords};
use crate::values::Input;

const MOST_THREADS: usize = 1024;

#[derive(FromPyObject)]
pub enum Value {
    Text(OsString),
    Input(Py<Input>),
}

/// What is left of a call's keywords. Each is taken out by the part of the request that it belongs to.
#[derive(FromPyObject)]
pub struct Keywords(Vec<(String, Value)>);

impl Keywords {
    pub fn solve(mut self) -> PyResult<Request> {
        let wants_certificate = self.parsed("certify", switch)?.unwrap_or_default();
        let comparison = self.parsed("compare", switch)?;
        let comparison = comparison.map(|is_wanted| if is_wanted { Comparison::Always } else { Comparison::Never });
        let (outputs, buyer, import) = (self.outputs()?, self.buyer()?, self.orders_for()?);
        let (previous, change_cost) = (self.one("previous")?, self.parsed("change_cost", parse::cost)?);
        let shows_detail = self.parsed("detail", switch)?.unwrap_or_default();

        let request = self.search()?.with_certificate(wants_certificate).with_buyer(buyer).with_detail(shows_detail);
        let request = previous.map(Value::into_file).into_iter().fold(request, Request::with_previous);
        let request = change_cost.into_iter().fold(request, Request::with_change_cost);
        let request = import.into_iter().fold(request, |request, (erp, folder)| request.with_orders_for(erp, folder));
        let request = comparison.into_iter().fold(request, Request::with_comparison);
        Ok(outputs.into_iter().fold(request, Request::with_output))
    }

    /// Also gives the period to replay from.
    pub fn replay(mut self) -> PyResult<(Request, Option<String>)> {
        let (from, outputs) = (self.parsed("from_", String::from_str)?, self.outputs()?);
        Ok((outputs.into_iter().fold(self.search()?, Request::with_output), from))
    }

    pub fn check(mut self) -> PyResult<(Request, File)> {
        let plan = self.one("plan")?.ok_or_else(|| refusal("plan", "it is required"))?;
        Ok((self.search()?, plan.into_file()))
    }

    /// Which model to export, and where to.
    pub fn model(&mut self) -> PyResult<(Formulation, ModelFormat, Option<PathBuf>)> {
        let formulation = self.parsed("solver", |name| match name {
            "milp" => Ok(Formulation::Paper),
            "milp-strong" => Ok(Formulation::Strong),
            _ => Err("expected milp or milp-strong"),
        })?;
        let format_named = |name: &str| match name.to_ascii_lowercase().as_str() {
            "lp" => Ok(ModelFormat::Lp),
            "mps" => Ok(ModelFormat::Mps),
            _ => Err("expected lp or mps"),
        };
        let output = self.path("output")?;
        let format = match (self.parsed("format", format_named)?, &output) {
            (Some(format), _) => format,
            (None, None) => ModelFormat::Lp,
            (None, Some(path)) => format_named(&path.extension().unwrap_or_default().to_string_lossy())
                .map_err(|_| refusal("output", "end its name in .lp or .mps, or give `format`"))?,
        };
        Ok((formulation.unwrap_or(Formulation::Paper), format, output))
    }

    pub fn recipe(mut self) -> PyResult<Recipe> {
        let mut size = |keyword| self.parsed(keyword, whole)?.ok_or_else(|| refusal(keyword, "it is required"));
        let recipe = Recipe::new(size("suppliers")?, size("periods")?, self.parsed("seed", whole)?.unwrap_or(1));
        let recipe = self.parsed("items", whole)?.into_iter().fold(recipe, Recipe::with_items);
        let recipe = self.parsed("quantity", str::parse)?.into_iter().fold(recipe, Recipe::with_quantity_factor);
        Ok(self.parsed("family", str::parse)?.into_iter().fold(recipe, Recipe::with_family))
    }

    fn outputs(&mut self) -> PyResult<Vec<Output>> {
        let result = match (self.path("output")?.map(Output::new), self.parsed("format", Format::from_str)?) {
            (None, Some(_)) => return Err(refusal("format", "it needs `output`")),
            (output, format) => output.map(|output| format.into_iter().fold(output, Output::with_format)),
        };
        let page = self.path("report")?.map(|path| Output::new(path).with_format(Format::Html));
        Ok(result.into_iter().chain(page).collect())
    }

    fn orders_for(&mut self) -> PyResult<Option<(Erp, PathBuf)>> {
        match &self.all("orders_for")[..] {
            [] => Ok(None),
            [system, Value::Text(folder)] => Ok(Some((system.parsed("orders_for", str::parse)?, folder.into()))),
            _ => Err(refusal("orders_for", r#"expected a system and a folder, such as ("odoo", "orders")"#)),
        }
    }

    fn buyer(&mut self) -> PyResult<Buyer> {
        let text = String::from_str;
        let lines = self.all("address").into_iter().map(|line| line.parsed("address", text));
        let buyer = Buyer::default().with_address(lines.collect::<PyResult<Vec<_>>>()?.join("\n"));
        let buyer = self.parsed("company", text)?.into_iter().fold(buyer, Buyer::with_name);
        let buyer = self.parsed("warehouse", text)?.into_iter().fold(buyer, Buyer::with_warehouse);
        Ok(self.parsed("first_order_number", str::parse)?.into_iter().fold(buyer, Buyer::with_first_order_number))
    }

    fn search(mut self) -> PyResult<Request> {
        let time_limit = self.parsed("time_limit", parse::seconds)?;
        let (method, work_limit) = (self.parsed("solver", str::parse)?, self.parsed("work_limit", parse::work)?);
        let gap = self.parsed("gap", parse::share)?.unwrap_or_default();
        let allows_shortage = self.parsed("allow_shortage", switch)?.unwrap_or_default();
        let threads = self.parsed("threads", |text| {
            let threads = text.parse().ok().filter(|threads| (1..=MOST_THREADS).contains(threads));
            threads.ok_or(format!("expected a whole number from 1 to {MOST_THREADS}"))
        })?;
        let request = Request::new(self.files()?).with_gap(gap).with_shortage_allowed(allows_shortage);
        let request = time_limit.into_iter().fold(request, Request::with_time_limit);
        let request = work_limit.into_iter().fold(request, Request::with_work_limit);
        let request = method.into_iter().fold(request, Request::with_method);
        Ok(threads.into_iter().fold(request, Request::with_threads))
    }

    /// All other keywords name files, or say how to read them.
    pub fn files(mut self) -> PyResult<Files> {
        let mut files = Files::new();
        if let Some(path) = self.path("options")? {
            files = files.with_options_file(path).map_err(exception)?;
        }
        self.0.into_iter().try_fold(files, |files, (keyword, value)| match keyword.as_str() {
            "instance" => Ok(files.with_file(value.into_file())),
            "demand" => Ok(files.with_demand(value.into_file())),
            "quotes" => Ok(files.with_quotes(value.into_file())),
            "history" => Ok(files.with_history(value.into_file())),
            "firm" => Ok(files.with_firm_orders(value.into_file())),
            "table" => Ok(files.with_table(value.into_file())),
            "mapping" => Ok(files.with_mapping(value.into_file())),
            _ => value.parsed(&keyword, |text| files.with_setting(&keyword, text)),
        })
    }

    fn all(&mut self, keyword: &str) -> Vec<Value> {
        self.0.extract_if(.., |(given, _)| given == keyword).map(|(_, value)| value).collect()
    }

    fn one(&mut self, keyword: &str) -> PyResult<Option<Value>> {
        let mut values = self.all(keyword).into_iter();
        match (values.next(), values.next()) {
            (value, None) => Ok(value),
            _ => Err(refusal(keyword, "expected one value")),
        }
    }

    fn parsed<Parsed, Cause: Display>(
        &mut self,
        keyword: &str,
        parse: impl FnOnce(&str) -> Result<Parsed, Cause>,
    ) -> PyResult<Option<Parsed>> {
        self.one(keyword)?.map(|value| value.parsed(keyword, parse)).transpose()
    }

    fn path(&mut self, keyword: &str) -> PyResult<Option<PathBuf>> {
        match self.one(keyword)? {
            Some(Value::Text(path)) => Ok(Some(path.into())),
            Some(Value::Input(_)) => Err(refusal(keyword, "expected a path")),
            None => Ok(None),
        }
    }
}

impl Value {
    fn into_file(self) -> File {
        match self {
            // The library would take it for standard input, which belongs to the Python program.
            Self::Text(path) if path == "-" => Path::new(".").join(path).into(),
            Self::Text(path) => PathBuf::from(path).into(),
            Self::Input(input) => input.get().0.clone().into(),
        }
    }

    fn parsed<Parsed, Cause: Display>(
        &self,
        keyword: &str,
        parse: impl FnOnce(&str) -> Result<Parsed, Cause>,
    ) -> PyResult<Parsed> {
        let Self::Text(text) = self else { return Err(refusal(keyword, "expected a text or a number")) };
        let text = text.to_string_lossy();
        parse(&text).map_err(|cause| refusal(format_args!("{keyword}={text:?}"), cause))
    }
}

fn refusal(keyword: impl Display, cause: impl Display) -> PyErr {
    InputError::new_err(with_keywords(&format!("{keyword}: {cause}")))
}

fn switch(text: &str) -> Result<bool, &'static str> {
    text.to_ascii_lowercase().parse().map_err(|_| "expected True or False")
}

fn whole<Number: FromStr>(text: &str) -> Result<Number, &'static str> {
    text.parse().map_err(|_| "expected a whole number that is not negative")
}
