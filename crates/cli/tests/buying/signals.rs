//! Ctrl-C, SIGTERM and the time limit. Each test waits for a sign from the program, never for the clock.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::os::fd::OwnedFd;
use std::os::unix::net::UnixStream;
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Command, Stdio};
use std::time::Duration;
use std::{fs, thread};

use serde_json::{Value, json};

use crate::Desk;

fn start(desk: &Desk, arguments: &str) -> Child {
    desk.command(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
}

fn press_ctrl_c(child: &Child) {
    send("INT", child);
}

fn send(signal: &str, child: &Child) {
    assert!(Command::new("sh").args(["-c", &format!("kill -{signal} {}", child.id())]).status().unwrap().success());
}

fn wait_for(child: &mut Child, sign: &str) {
    let mut lines = BufReader::new(child.stderr.as_mut().unwrap()).lines();
    assert!(lines.any(|line| line.unwrap().contains(sign)), "the program never said {sign:?}");
}

fn finish(child: Child, code: i32) -> Value {
    let output = child.wait_with_output().unwrap();
    assert_eq!(output.status.code(), Some(code));
    serde_json::from_slice(&output.stdout).unwrap_or_default()
}

/// Tight capacities keep the gap open for far longer than any test runs.
fn desk_with_hard_instance() -> Desk {
    let desk = Desk::new();
    let spread = |seed: usize, low: usize, range: usize| low + seed * seed * 7919 % 10_007 % range;
    let by_item =
        |value: &dyn Fn(usize) -> usize| Value::from_iter((0..12).map(|item| (format!("P{item}"), value(item))));
    let item = |item: usize| {
        let demand: Vec<_> = (0..100).map(|period| spread(100 * item + period, 1, 200)).collect();
        json!({"name": format!("P{item}"), "demand": demand, "holding_cost": spread(item, 1, 5)})
    };
    let supplier = |index: usize| {
        let (prices, capacity) =
            (by_item(&|item| spread(12 * index + item, 20, 30)), by_item(&|item| spread(index + item, 40, 90)));
        json!({"name": format!("S{index}"), "order_cost": spread(index, 4000, 2000), "prices": prices, "capacity": capacity})
    };
    let (items, suppliers): (Vec<_>, Vec<_>) = ((0..12).map(item).collect(), (0..12).map(supplier).collect());
    desk.write("hard.json", &json!({"items": items, "suppliers": suppliers}).to_string());
    desk
}

/// The paper's recurrence needs hours for this.
fn desk_with_long_instance() -> Desk {
    let desk = Desk::new();
    let suppliers = json!([{"name": "Acme", "order_cost": 9, "price": 1}]);
    desk.write(
        "long.json",
        &json!({"demand": vec![1; 1_000_000], "holding_cost": 1, "suppliers": suppliers}).to_string(),
    );
    desk
}

#[test]
fn ctrl_c_returns_the_best_plan() {
    let desk = desk_with_hard_instance();
    let mut child = start(&desk, "solve hard.json --format json --time-limit 3600 --threads 1");
    wait_for(&mut child, "to save");
    press_ctrl_c(&child);
    let json = finish(child, 0);
    assert_eq!(json["status"], "feasible");
    assert!(json["bound"].as_f64().unwrap() < json["total_cost"].as_f64().unwrap());
}

#[test]
fn a_long_search_says_how_long_it_may_take() {
    let desk = desk_with_hard_instance();
    let mut child = start(&desk, "solve hard.json --threads 1");
    wait_for(&mut child, "Searching for up to 60 s");
    child.kill().unwrap();
    child.wait().unwrap();
}

#[test]
fn a_wide_gap_ends_the_search() {
    let ran = desk_with_hard_instance().run("solve hard.json --format json --time-limit 30 --gap 90%", 0);
    assert!(ran.json()["status"] == "feasible" && ran.json()["avoidable_gap"].as_f64().unwrap() <= 0.9);
    // A search that ran into its limit would have told its progress all along: after 1, 2, 4, 8, 16 and 26 seconds.
    assert!(ran.stderr.matches("searching:").count() < 6, "{}", ran.stderr);
}

#[test]
fn the_time_limit_ends_the_wait_for_input() {
    let desk = Desk::new();
    let mut child = start(&desk, "solve - --format json --time-limit 0.1");
    let _open_input = child.stdin.take();
    assert_eq!(finish(child, 1)["status"], "unknown");
}

#[test]
fn ctrl_c_ends_a_solver_that_has_no_plan() {
    let desk = desk_with_long_instance();
    let mut child = start(&desk, "solve long.json --solver dp-paper --format json");
    wait_for(&mut child, "dp-paper");
    press_ctrl_c(&child);
    assert_eq!(finish(child, 1)["status"], "unknown");
}

#[test]
fn the_time_limit_ends_a_solver_that_has_no_plan() {
    let ran = desk_with_long_instance().run("solve long.json --solver dp-paper --format json --time-limit 0.1", 1);
    assert_eq!(ran.json()["status"], "unknown");
}

#[test]
fn ctrl_c_ends_the_wait_for_input() {
    let desk = Desk::new();
    let mut child = start(&desk, "solve -");
    let mut input = child.stdin.take().unwrap();
    // More than a pipe holds, so this returns only once the program is reading.
    input.write_all(&vec![b' '; 2 << 20]).unwrap();
    press_ctrl_c(&child);
    assert_eq!(finish(child, 130), Value::Null);
}

/// A stream that takes no more until its other end, which comes first, is read.
fn full_stream() -> (UnixStream, OwnedFd) {
    let (reader, mut writer) = UnixStream::pair().unwrap();
    writer.set_nonblocking(true).unwrap();
    while writer.write(b" ").is_ok() {}
    writer.set_nonblocking(false).unwrap();
    (reader, writer.into())
}

#[test]
fn a_signal_after_an_output_was_replaced_lets_the_command_finish() {
    for signal in ["INT", "TERM"] {
        for arguments in ["solve example.json --format json --report new", "export example.json --format lp -o new"] {
            let desk = Desk::new();
            // The command cannot end before it has said "Wrote new".
            let (mut reader, full) = full_stream();
            let mut child = desk.command(arguments).stdout(Stdio::null()).stderr(full).spawn().unwrap();
            while !desk.path("new").exists() {
                assert_eq!(child.try_wait().unwrap(), None);
                thread::yield_now();
            }
            send(signal, &child);
            // A program that lets the signal pass shows no sign of it. This is time for one that does not to quit.
            thread::sleep(Duration::from_secs(1));
            io::copy(&mut reader, &mut io::sink()).unwrap();
            assert_eq!(child.wait().unwrap().code(), Some(0), "{signal} in {arguments}");
        }
    }
}

#[test]
fn ctrl_c_ends_the_wait_for_a_reader_and_leaves_the_files_as_they_were() {
    let desk = Desk::new();
    desk.write("page.html", "kept");
    let suppliers = json!([{"name": "Acme", "order_cost": 0, "price": 1}]);
    desk.write("daily.json", &json!({"demand": vec![1; 4000], "holding_cost": 1, "suppliers": suppliers}).to_string());
    let mut child = start(&desk, "solve daily.json --format json --report page.html --no-compare");
    // The rest of the plan is more than a pipe holds.
    child.stdout.as_mut().unwrap().read_exact(&mut [0]).unwrap();
    press_ctrl_c(&child);
    assert_eq!((child.wait().unwrap().code(), desk.read("page.html").as_str()), (Some(130), "kept"));
}

#[test]
fn termination_in_mid_write_leaves_no_draft() {
    let desk = Desk::new();
    // Its model takes some 10 MB.
    desk.write("wide.json", &desk.run("generate --suppliers 100 --periods 600", 0).stdout);
    let drafts = || {
        let entries = fs::read_dir(desk.path("")).unwrap().flatten();
        entries.filter(|entry| entry.file_name().to_string_lossy().starts_with(".lotsize-")).count()
    };
    // A busy machine can let the whole write pass unseen, so it is tried until the signal comes in its midst.
    let is_caught = (0..20).any(|_| {
        desk.write("model.mps", "old");
        let mut child = start(&desk, "export wide.json -o model.mps");
        let script = format!("read line; kill -TERM {}", child.id());
        let mut sender = Command::new("sh").args(["-c", &script]).stdin(Stdio::piped()).spawn().unwrap();
        while drafts() == 0 && child.try_wait().unwrap().is_none() {}
        let is_caught = drafts() > 0;
        if !is_caught {
            sender.kill().unwrap();
        }
        sender.wait().unwrap();
        let (status, model) = (child.wait().unwrap(), desk.read("model.mps"));
        assert_eq!(drafts(), 0);
        assert!(if status.success() { model.ends_with("ENDATA\n") } else { model == "old" }, "{status}");
        is_caught
    });
    assert!(is_caught);
}

#[test]
fn termination_ends_a_search_at_once() {
    let desk = desk_with_hard_instance();
    let mut child = start(&desk, "solve hard.json -o plan.csv --time-limit 3600 --threads 1");
    wait_for(&mut child, "searching");
    send("TERM", &child);
    assert_eq!(child.wait().unwrap().signal(), Some(15));
    assert!(!desk.path("plan.csv").exists());
}

#[test]
fn ctrl_c_ends_a_replay_and_writes_nothing() {
    let desk = Desk::new();
    let history = Vec::from_iter((0..4000).map(|day| day * day % 17));
    let items = Vec::from_iter(
        (0..50).map(|item| json!({"name": format!("P{item}"), "history": history, "holding_cost": 0.1})),
    );
    let prices = Value::from_iter((0..50).map(|item| (format!("P{item}"), 1 + item)));
    let suppliers = json!([{"name": "Acme", "order_cost": 90, "prices": prices}]);
    desk.write("sales.json", &json!({"horizon": 13, "items": items, "suppliers": suppliers}).to_string());
    let mut child = start(&desk, "replay sales.json --from 100 -o result.json --threads 1");
    wait_for(&mut child, "replaying");
    press_ctrl_c(&child);
    finish(child, 130);
    assert!(!desk.path("result.json").exists());
}
