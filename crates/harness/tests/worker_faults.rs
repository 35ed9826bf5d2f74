//! A study against shell commands that stand in for workers and misbehave.
#![cfg(unix)]

mod results;

use std::sync::atomic::AtomicBool;
use std::time::Duration;

use lotsize_harness::{Study, Worker};
use lotsize_planner::Method;
use results::{Row, cells, rows};

const MEASURED: &str =
    r#"echo '{"measured":{"suppliers":2,"periods":5,"seed":1,"solver":"dp","status":"optimal","cost":7,"seconds":1}}'"#;

fn study() -> Study {
    let brief = Duration::from_millis(20);
    Study::new(&["2x5".parse().unwrap()], &[Method::Dp]).with_seeds(1, 1).with_time_limit(brief).with_grace(brief)
}

fn row_of(script: &str) -> Row {
    let folder = tempfile::tempdir().unwrap();
    let mut runner = study().open(folder.path()).unwrap();
    runner.run_next(&Worker::new("sh", ["-c", script]), &AtomicBool::new(false)).unwrap().unwrap();
    assert_eq!((runner.recorded(), runner.upcoming()), (1, None));
    runner.summarise().unwrap();
    let [row] = rows(folder.path().join("runs.csv")).try_into().unwrap();
    row
}

#[test]
fn a_crash_is_one_row_with_its_last_words() {
    let row = row_of(r#"printf 'index "7",\nout of \033[1mrange' >&2; exit 101"#);
    assert_eq!(cells(&row, "status,seconds"), "crashed,");
    assert_eq!(row["detail"], r#"[exit status: 101] index "7", out of  [1mrange"#);
}

#[test]
fn memory_that_the_system_refuses_is_out_of_memory() {
    assert_eq!(row_of("echo 'memory allocation of 9 bytes failed' >&2; exit 134")["status"], "out-of-memory");
}

#[test]
fn a_solver_that_ignores_its_limit_is_killed() {
    let row = row_of(r#"echo '"searching"'; exec sleep 600"#);
    assert_eq!(cells(&row, "status,timed_out,seconds,time_limit"), "overrun,true,,0.02");
}

#[test]
fn a_root_bound_that_hangs_or_crashes_does_not_cost_the_row() {
    for afterwards in ["exec sleep 600", "exit 101"] {
        let row = row_of(&format!("echo 'a solver prints this'; {MEASURED}; {afterwards}"));
        assert_eq!(cells(&row, "status,cost,root_bound"), "optimal,7.0,");
    }
}

#[test]
fn a_worker_that_cannot_start_is_an_error_and_no_row() {
    let folder = tempfile::tempdir().unwrap();
    let mut runner = study().open(folder.path()).unwrap();
    let worker = Worker::new(folder.path().join("absent"), ["worker"]);
    assert!(runner.run_next(&worker, &AtomicBool::new(false)).unwrap_err().to_string().contains("cannot be started"));
    assert_eq!(runner.recorded(), 0);
}
