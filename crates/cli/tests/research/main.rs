//! The research commands, run as a user runs them.

#[cfg(unix)]
mod engines;
#[cfg(unix)]
mod files;
mod instances;
#[cfg(target_os = "linux")]
mod kills;
mod policies;
mod shards;
mod studies;

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use tempfile::TempDir;

/// An empty folder to run commands in.
struct Desk(TempDir);

struct Printed {
    stdout: String,
    stderr: String,
}

impl Desk {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_lotsize"));
        command.current_dir(self.0.path()).args(arguments.split_whitespace());
        command
    }

    #[track_caller]
    fn run(&self, arguments: &str, code: i32) -> Printed {
        let output = self.command(arguments).output().unwrap();
        let [stdout, stderr] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        assert_eq!(output.status.code(), Some(code), "lotsize {arguments}\n{stdout}\n{stderr}");
        Printed { stdout, stderr }
    }

    #[track_caller]
    fn assert_refused(&self, arguments: &str, cause: &str) {
        let printed = self.run(arguments, 2);
        assert!(printed.stderr.contains(cause) && printed.stdout.is_empty(), "{arguments}: {}", printed.stderr);
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    fn write(&self, name: &str, contents: &str) {
        fs::write(self.path(name), contents).unwrap();
    }

    /// For each row of a CSV file, the cells of these columns. It takes no cell to hold a comma.
    fn columns(&self, file: &str, columns: &str) -> Vec<String> {
        let text = self.read(file);
        let mut rows = text.lines().map(|line| line.split(',').collect::<Vec<_>>());
        let header = rows.next().unwrap();
        let index = |column| header.iter().position(|name| *name == column).expect(column);
        rows.map(|row| columns.split(',').map(|column| row[index(column)]).collect::<Vec<_>>().join(",")).collect()
    }

    fn numbers(&self, file: &str, column: &str) -> Vec<f64> {
        self.columns(file, column).iter().map(|cell| cell.parse().expect(column)).collect()
    }
}
