//! Runs `commands.txt` on the files of release 88e5ce8. Every key and column of that release must keep its value, and
//! new ones may appear. This is a test of the package `lotsize`, since only that has the binary.

// A newer lint may not force an edit.
#![allow(clippy::all)]

use std::collections::BTreeMap;
use std::path::Path;
use std::process::Command;
use std::{env, fs};

use serde_json::Value;

/// Wording, the machine, times and a solver's work. Only their presence is promised.
const FREE: &str = "warnings message extra_reason detail solver nodes rules_of_thumb \
                    seconds build_seconds solve_seconds first_plan_seconds repeats peak_memory_bytes cpu";
/// A plan with shortages does not buy the whole need on time, which these took for granted.
const FREE_IF_SHORT: &str = "floor avoidable_gap";

fn copy_folder(folder: &Path, copy: &Path) {
    fs::create_dir_all(copy).unwrap();
    for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        match (path.is_dir(), copy.join(path.file_name().unwrap())) {
            (true, copy) => copy_folder(&path, &copy),
            (false, copy) => drop(fs::copy(&path, copy).unwrap()),
        }
    }
}

/// What the command prints. An engine finds the same binary as `lotsize`.
fn printed(folder: &Path, arguments: &str, code: &str) -> Vec<u8> {
    let binary = Path::new(env!("CARGO_BIN_EXE_lotsize"));
    let path = env::var_os("PATH").unwrap_or_default();
    let path = env::join_paths([binary.parent().unwrap().into()].into_iter().chain(env::split_paths(&path))).unwrap();
    let done = Command::new(binary).args(arguments.split(' ')).current_dir(folder).env("PATH", path).output().unwrap();
    assert_eq!(done.status.code(), code.parse().ok(), "{arguments}: {}", String::from_utf8_lossy(&done.stderr));
    done.stdout
}

/// A table becomes a list of objects.
fn parsed(name: &str, bytes: &[u8]) -> Value {
    if name.ends_with(".json") {
        return serde_json::from_slice(bytes).unwrap();
    }
    let cell = |(column, text): (String, String)| (column, text.parse::<f64>().map_or(text.into(), Value::from));
    let rows = csv::Reader::from_reader(bytes).into_deserialize::<BTreeMap<String, String>>();
    rows.map(|row| Value::Object(row.unwrap().into_iter().map(cell).collect())).collect()
}

/// Where `now` first departs from `released`.
fn departure(now: &Value, released: &Value) -> Option<String> {
    let is_kept = match (now, released) {
        (Value::Object(now), Value::Object(fields)) => {
            let free = if released["status"] == "short" { [FREE, FREE_IF_SHORT].join(" ") } else { FREE.into() };
            return fields.iter().find_map(|(key, value)| match now.get(key) {
                None => Some(format!(".{key} is gone")),
                Some(_) if free.split(' ').any(|free| free == key) => None,
                Some(now) => Some(format!(".{key}{}", departure(now, value)?)),
            });
        }
        (Value::Array(now), Value::Array(released)) if now.len() == released.len() => {
            return (0..now.len()).find_map(|at| Some(format!("[{at}]{}", departure(&now[at], &released[at])?)));
        }
        _ => match now.as_f64().zip(released.as_f64()) {
            Some((now, released)) => (now - released).abs() <= 1e-9 * released.abs().max(1.0),
            None => now == released,
        },
    };
    (!is_kept).then(|| format!(" is {now}, and was {released}"))
}

#[test]
fn released_commands_give_the_released_answers() {
    let folder = tempfile::tempdir().unwrap();
    let (folder, read) = (folder.path(), |name: &str| fs::read(folder.path().join(name)).unwrap());
    copy_folder(&Path::new(env!("CARGO_MANIFEST_DIR")).join("../../tests/release/88e5ce8/files"), folder);
    for line in include_str!("commands.txt").lines().filter(|line| line.starts_with(char::is_numeric)) {
        let parts: Vec<&str> = line.split('|').map(str::trim).collect();
        let stdout = printed(folder, parts[1], parts[0]);
        for (written, stored) in parts[2].split_whitespace().filter_map(|pair| pair.split_once('=')) {
            let now = parsed(stored, &if written == "stdout" { stdout.clone() } else { read(written) });
            assert_eq!(departure(&now, &parsed(stored, &read(stored))), None, "{line}");
        }
    }
}

#[test]
fn every_released_flag_is_still_offered() {
    for (command, flags) in include_str!("files/flags.txt").lines().filter_map(|line| line.split_once(' ')) {
        let help = String::from_utf8(printed(Path::new("."), &format!("{command} --help"), "0")).unwrap();
        let lost: Vec<&str> = flags.split(' ').filter(|&flag| !help.split_whitespace().any(|it| it == flag)).collect();
        assert!(lost.is_empty(), "{command} has lost {lost:?}");
    }
}
