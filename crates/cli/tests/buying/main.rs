//! The commands that work on one instance, run as a user runs them.

mod check;
#[cfg(unix)]
mod destinations;
mod files;
#[cfg(feature = "highs")]
mod guide;
mod history;
mod inspect;
mod orders;
mod other_commands;
mod replanning;
#[cfg(unix)]
mod signals;
mod solve;
mod terms;
mod uncertain;

use std::fs;
use std::path::PathBuf;

use assert_cmd::Command;
use serde_json::Value;
use tempfile::TempDir;

const EXAMPLE: &str = r#"{"demand": [30, 35, 40, 20], "holding_cost": 1, "suppliers": [
    {"name": "Acme", "order_cost": [50, 45, 60, 60], "price": [2, 2.5, 3, 3]},
    {"name": "Bolt", "order_cost": [70, 75, 80, 80], "price": [2.5, 2, 2.5, 2]}]}"#;
/// Its optimum is 170: the capacity forces two orders, and 5 nuts are held for a period.
const PRODUCTS: &str = r#"{"storage": 40, "items": [
    {"name": "nut", "demand": [5, 20], "holding_cost": 1, "space": 2},
    {"name": "bolt", "demand": [5, 10], "holding_cost": 1}],
    "suppliers": [{"name": "Acme", "order_cost": 50, "prices": {"nut": 2, "bolt": 1}, "capacity": {"nut": 15}}]}"#;
const TOO_LATE: &str = r#"{"demand": [5, 5], "periods": ["May", "June"], "holding_cost": 1,
    "suppliers": [{"name": "Slow", "order_cost": 1, "price": 1, "lead_time": 1}]}"#;

/// A folder that holds the instances above, in which commands run.
struct Desk(TempDir);

struct Ran {
    stdout: String,
    stderr: String,
}

impl Desk {
    fn new() -> Self {
        let desk = Self(TempDir::new().unwrap());
        desk.write("example.json", EXAMPLE);
        desk.write("products.json", PRODUCTS);
        desk.write("late.json", TOO_LATE);
        desk
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, text: &str) {
        fs::write(self.path(name), text).unwrap();
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    fn command(&self, arguments: &str) -> std::process::Command {
        let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_lotsize"));
        command.args(arguments.split(' ')).current_dir(self.0.path()).env_remove("CLICOLOR_FORCE");
        command.env("LOTSIZE_TODAY", "2027-01-01");
        command
    }

    /// Runs a command that must give this exit code.
    #[track_caller]
    fn run(&self, arguments: &str, code: i32) -> Ran {
        self.run_with_input(arguments, "", code)
    }

    #[track_caller]
    fn run_with_input(&self, arguments: &str, input: &str, code: i32) -> Ran {
        let ran = Command::from_std(self.command(arguments)).write_stdin(input).assert().code(code);
        let text = |bytes| String::from_utf8_lossy(bytes).into_owned();
        Ran { stdout: text(&ran.get_output().stdout), stderr: text(&ran.get_output().stderr) }
    }
}

impl Ran {
    fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap()
    }
}

#[track_caller]
fn assert_has(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(text.contains(part), "{part:?} is not in:\n{text}");
    }
}

#[track_caller]
fn number(value: &Value) -> f64 {
    value.as_f64().unwrap_or_else(|| panic!("{value} is no number"))
}
