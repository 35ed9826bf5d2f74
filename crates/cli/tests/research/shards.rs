//! `--shard` and `merge`.

use std::process::Stdio;

use crate::Desk;

const STUDY: &str = "bench --sizes 2x5,3x5 --solvers dp,dp-paper --seeds 2";

#[test]
fn shards_that_run_at_once_merge_into_the_whole_study() {
    let desk = Desk::new();
    let start = |part| {
        let mut command = desk.command(&format!("{STUDY} --shard {part}/5 --out s{part}"));
        command.stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap()
    };
    // Four instances, so the last shard is empty.
    assert!([1, 2, 3, 4, 5].map(start).iter_mut().all(|shard| shard.wait().unwrap().success()));
    desk.run(&format!("{STUDY} --out whole"), 0);

    assert!(desk.run("merge s1 s2 --out all", 1).stderr.contains("Runs missing: 4"));
    desk.run("merge s5 s4 s3 s2 s1 s1 --out all", 0);
    let results = |file| desk.columns(file, "suppliers,seed,solver,cost");
    assert_eq!(results("all/runs.csv"), results("whole/runs.csv"));
    assert_eq!(desk.columns("all/summary.csv", "instances,agree"), ["2,true"; 4]);
    assert!(desk.run(&format!("{STUDY} --out all"), 0).stderr.contains("8 of 8 runs are recorded"));
}

#[test]
fn merging_refuses_other_settings_and_runs_measured_twice() {
    let desk = Desk::new();
    desk.run(&format!("{STUDY} --shard 1/4 --out first"), 0);
    desk.run(&format!("{STUDY} --shard 1/5 --out overlap"), 0);
    desk.run(&format!("{STUDY} --shard 2/4 --threads 2 --out other"), 0);
    desk.assert_refused("merge first other --out all", "threads is 2, not 1");
    desk.assert_refused("merge first overlap --out all", "was measured both here and in first");
    desk.assert_refused("merge first absent --out all", "absent: not the folder of a study");
    desk.assert_refused("merge first --out first", "shard is 1/4, not 1/1");
    assert!(!desk.path("all").exists());
}
