//! Studies and their workers under real signals.

use std::os::unix::process::CommandExt;
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};
use std::{fs, thread};

use crate::Desk;

/// The second of its three runs lasts until something kills it.
const ENDLESS: &str = "bench --sizes 2x5,30x100,2x6 --solvers bb --seeds 1 --time-limit 9999 --out study";

/// A study in a process group of its own, as a shell starts it. It is killed even if the test fails.
struct Background(Child);

impl Background {
    fn start(desk: &Desk, arguments: &str, until_rows: usize) -> Self {
        let mut command = desk.command(arguments);
        let study = Self(command.process_group(0).stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap());
        let lines = || fs::read_to_string(desk.path("study/runs.csv")).unwrap_or_default().matches('\n').count();
        wait_for(|| (lines() > until_rows).then_some(()));
        study
    }

    fn worker(&self) -> u32 {
        let is_ours = |process: &u32| living_parent(*process) == Some(self.0.id());
        let processes =
            || fs::read_dir("/proc").unwrap().filter_map(|entry| entry.ok()?.file_name().to_str()?.parse().ok());
        wait_for(|| processes().find(is_ours))
    }
}

impl Drop for Background {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

/// The parent of a process, unless that process has ended.
fn living_parent(process: u32) -> Option<u32> {
    let stat = fs::read_to_string(format!("/proc/{process}/stat")).ok()?;
    let mut fields = stat.rsplit_once(") ")?.1.split(' ');
    fields.next().filter(|&state| state != "Z")?;
    fields.next()?.parse().ok()
}

/// The deadline only turns a hang into a failure.
fn wait_for<T>(condition: impl Fn() -> Option<T>) -> T {
    let started = Instant::now();
    loop {
        if let Some(found) = condition() {
            return found;
        }
        assert!(started.elapsed() < Duration::from_secs(120), "it never happened");
        thread::sleep(Duration::from_millis(10));
    }
}

fn kill(arguments: String) {
    assert!(Command::new("sh").arg("-c").arg(format!("kill {arguments}")).status().unwrap().success());
}

#[test]
fn a_killed_study_resumes_and_loses_and_repeats_nothing() {
    let (desk, command) = (Desk::new(), "bench --sizes 2x5 --solvers dp --seeds 8 --out study");
    let mut kept = String::new();
    for rows in [2, 5] {
        drop(Background::start(&desk, command, rows));
        assert!(desk.read("study/runs.csv").starts_with(&kept));
        kept = desk.read("study/runs.csv");
    }
    desk.run(command, 0);
    assert!(desk.read("study/runs.csv").starts_with(&kept));
    assert_eq!(desk.numbers("study/runs.csv", "seed"), [1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0, 8.0]);
}

#[test]
fn the_worker_dies_with_a_study_that_is_killed_outright() {
    let desk = Desk::new();
    let study = Background::start(&desk, ENDLESS, 1);
    let worker = study.worker();
    // Its second thread starts once it has its job.
    wait_for(|| (fs::read_dir(format!("/proc/{worker}/task")).unwrap().count() > 1).then_some(()));
    drop(study);
    wait_for(|| living_parent(worker).is_none().then_some(()));
    assert_eq!(desk.columns("study/runs.csv", "status"), ["optimal"]);
}

#[test]
fn ctrl_c_records_nothing_of_the_run_under_way() {
    let desk = Desk::new();
    let mut study = Background::start(&desk, ENDLESS, 1);
    let worker = study.worker();
    kill(format!("-INT -{}", study.0.id()));
    assert_eq!(study.0.wait().unwrap().code(), Some(130));
    assert_eq!(living_parent(worker), None);
    assert_eq!(desk.columns("study/runs.csv", "status"), ["optimal"]);
}

#[test]
fn a_killed_worker_costs_one_row() {
    let desk = Desk::new();
    let mut study = Background::start(&desk, ENDLESS, 1);
    kill(format!("-KILL {}", study.worker()));
    assert!(study.0.wait().unwrap().success());
    assert_eq!(desk.columns("study/runs.csv", "status"), ["optimal", "crashed", "optimal"]);
}

#[test]
fn a_folder_in_use_is_refused_but_can_be_summarised() {
    let desk = Desk::new();
    let _study = Background::start(&desk, ENDLESS, 1);
    desk.assert_refused(ENDLESS, "another process is using this study");
    desk.run("summarise study", 0);
    assert_eq!(desk.columns("study/summary.csv", "periods,solved"), ["5,1"]);
}
