//! `table7`, `bench` and `summarise`.

use std::fs;

use crate::Desk;

const SMALL: &str = "bench --sizes 2x5 --solvers dp,bb --seeds 2 --out study";

#[test]
fn table7_has_nine_sizes_and_derives_from_its_runs_alone() {
    let desk = Desk::new();
    let printed = desk.run("table7 --solvers dp,dp-paper --seeds 1 --out table", 0).stdout;
    assert!(printed.contains("25.87 s") && printed.contains("agree on 9 of 9"), "{printed}");
    assert_eq!(desk.columns("table/table7.csv", "instances,agree,dp_solved,dp-paper_solved"), ["1,true,1,1"; 9]);
    assert!(desk.read("table/settings.json").contains(env!("CARGO_PKG_VERSION")));
    assert!(desk.read("table/machine.json").contains("cpu"));

    desk.write("copy.csv", &desk.read("table/runs.csv"));
    assert_eq!(desk.run("summarise copy.csv --out again", 0).stdout, printed);
    let files = fs::read_dir(desk.path("again")).unwrap().map(|file| file.unwrap().file_name().into_string().unwrap());
    let compared =
        files.inspect(|name| assert_eq!(desk.read(&format!("again/{name}")), desk.read(&format!("table/{name}"))));
    assert_eq!(compared.count(), 11);
}

#[test]
fn bb_has_a_short_limit_in_table7_unless_a_flag_sets_one() {
    let desk = Desk::new();
    let cases = [("", ["60.0", "4.0"]), ("--time-limit 9", ["9.0", "9.0"]), ("--bb-time-limit 7", ["60.0", "7.0"])];
    for (index, (flags, limits)) in cases.into_iter().enumerate() {
        desk.run(&format!("table7 --solvers dp,bb --shard 1/45 --out {index} {flags}"), 0);
        assert_eq!(desk.columns(&format!("{index}/runs.csv"), "time_limit"), limits);
    }
}

#[test]
fn a_milp_run_records_its_root_bound_nodes_and_times() {
    let (desk, milp) = (Desk::new(), if cfg!(feature = "highs") { "milp" } else { "bb" });
    desk.run(&format!("bench --sizes 2x2x4 --solvers {milp} --seeds 1 --out study"), 0);
    let value = |column| desk.numbers("study/runs.csv", column)[0];
    assert_eq!(desk.columns("study/runs.csv", "family,items,status"), ["basnet-leung,2,optimal"]);
    assert!(0.0 < value("root_bound") && value("root_bound") <= value("cost"));
    assert!(value("nodes") >= 0.0 && value("build_seconds") > 0.0 && value("solve_seconds") > 0.0);
}

#[test]
fn rules_of_thumb_get_their_gaps_without_an_exact_solver_in_the_study() {
    let (desk, command) = (Desk::new(), "bench --sizes 3x30 --family uniform,seasonal --seeds 1");
    desk.run(&format!("{command} --solvers lot-for-lot --out alone"), 0);
    desk.run(&format!("{command} --solvers lot-for-lot,dp --out beside"), 0);
    let gaps = |folder| desk.numbers(&format!("{folder}/summary.csv"), "mean_gap_to_optimum");
    let alone = gaps("alone");
    assert!(alone.iter().all(|&gap| gap > 0.0));
    assert_eq!(gaps("beside"), [alone[0], 0.0, alone[1], 0.0]);
}

#[test]
fn a_study_with_a_gap_stops_there_and_is_a_study_of_its_own() {
    let (desk, command) = (Desk::new(), "bench --sizes 20x20x100 --solvers lagrange --seeds 1 --out study");
    desk.run(&format!("{command} --gap 20%"), 0);
    let value = |column| desk.numbers("study/runs.csv", column)[0];
    assert_eq!(desk.columns("study/runs.csv", "status,timed_out"), ["feasible,false"]);
    let avoidable = (value("cost") - value("bound")) / (value("cost") - value("floor"));
    assert!(avoidable <= 0.2 && (avoidable - value("avoidable_gap")).abs() < 1e-9);
    assert!(0.0 < value("first_plan_seconds") && value("first_plan_seconds") <= value("seconds"));
    desk.assert_refused(command, "gap is 0.2, not unset");
}

#[test]
fn a_study_keeps_the_quantity_factors_apart_and_each_row_can_be_generated_again() {
    let desk = Desk::new();
    let command = "bench --sizes 2x3 --family terms --solvers dp-stock,bb --seeds 1 --out study";
    let printed = desk.run(&format!("{command} --vary quantity=1,1e1"), 0).stdout;
    assert!(printed.contains("factor") && printed.contains("ratio"), "{printed}");
    let rows = ["1,1,true", "1,1,true", "10,1,true", "10,1,true"];
    assert_eq!(desk.columns("study/summary.csv", "quantity_factor,instances,agree"), rows);
    assert!(desk.read("study/scaling_quantity.svg").contains("quantity factor"));

    desk.write("again.json", &desk.run("generate --suppliers 2 --periods 3 --family terms --quantity 10", 0).stdout);
    desk.run("bench again.json --solvers dp-stock --out again", 0);
    let costs = desk.numbers("study/runs.csv", "cost");
    assert!(costs[2] == desk.numbers("again/runs.csv", "cost")[0] && costs[2] != costs[0], "{costs:?}");

    desk.assert_refused(command, "quantity_factors is 1,10, not unset");
    desk.assert_refused(&format!("{command} --vary price=1,2"), "expected `quantity`");
    for factor in ["0", "1.5", "-1", "1e10", "many", ""] {
        desk.assert_refused(&format!("{command} --vary quantity={factor}"), "a whole number from 1 to");
    }
}

#[test]
fn table7_with_terms_sets_dp_stock_against_the_milps() {
    let desk = Desk::new();
    desk.run("table7 --family terms --shard 1/45 --time-limit 0.05 --no-root-bound --out table", 0);
    let milps: &[&str] = if cfg!(feature = "highs") { &["terms,milp", "terms,milp-strong"] } else { &["terms,bb"] };
    assert_eq!(desk.columns("table/runs.csv", "family,solver"), [&["terms,dp-stock"], milps].concat());
}

#[test]
fn a_study_without_the_newer_columns_gets_them_and_one_with_other_columns_is_refused() {
    let desk = Desk::new();
    desk.run(SMALL, 0);
    let whole = desk.read("study/runs.csv");
    let without = |columns: usize| -> String {
        whole.lines().take(3).map(|line| format!("{}\n", line.rsplitn(columns + 1, ',').last().unwrap())).collect()
    };
    desk.write("study/runs.csv", &without(6));
    desk.assert_refused(SMALL, "its columns have been changed");

    desk.write("study/runs.csv", &without(5));
    desk.run(SMALL, 0);
    assert_eq!(desk.columns("study/runs.csv", "seed,avoidable_gap"), ["1,", "1,", "2,0.0", "2,0.0"]);
}

#[test]
fn a_time_out_and_a_refusal_are_one_row_each() {
    let desk = Desk::new();
    let command = "bench --sizes 10x50 --items 3 --solvers dp,bb --seeds 1 --time-limit 0.01 --out study";
    let printed = desk.run(command, 0).stdout;
    assert_eq!(desk.columns("study/runs.csv", "solver,timed_out"), ["dp,false", "bb,true"]);
    assert!(printed.contains("refused (0/1)") && printed.contains("> 10 ms (0/1)"), "{printed}");
}

#[test]
fn running_out_of_memory_costs_one_row() {
    let desk = Desk::new();
    desk.run("bench --sizes 30x1000000,2x5 --solvers dp --seeds 1 --memory-limit 60M --out study", 0);
    assert_eq!(desk.columns("study/runs.csv", "status"), ["out-of-memory", "optimal"]);
    assert!(desk.numbers("study/runs.csv", "peak_memory_bytes")[0] > 60e6);
}

#[test]
fn a_disagreement_exits_with_1() {
    let desk = Desk::new();
    desk.write(
        "runs.csv",
        "suppliers,periods,seed,solver,status,cost,seconds\n2,5,1,dp,optimal,7,1\n2,5,1,bb,optimal,8,1\n",
    );
    assert!(desk.run("summarise runs.csv", 1).stdout.contains("`bb` is wrong"));
    assert_eq!(desk.columns("summary.csv", "agree"), ["false"; 2]);
}

#[test]
fn a_torn_line_is_run_again_and_nothing_else_is() {
    let desk = Desk::new();
    desk.run(SMALL, 0);
    let (whole, costs) = (desk.read("study/runs.csv"), desk.columns("study/runs.csv", "seed,solver,cost"));
    desk.run(SMALL, 0);
    assert_eq!(desk.read("study/runs.csv"), whole);

    // Inside the header, inside the last row, and just before its line break.
    for length in [10, whole.len() - 30, whole.len() - 1] {
        desk.write("study/runs.csv", &whole[..length]);
        desk.run(SMALL, 0);
        assert!(desk.read("study/runs.csv").starts_with(&whole[..whole[..length].rfind('\n').unwrap_or(0)]));
        assert_eq!(desk.columns("study/runs.csv", "seed,solver,cost"), costs);
    }
}

#[test]
fn a_folder_with_other_settings_is_refused_and_left_alone() {
    let desk = Desk::new();
    desk.run(SMALL, 0);
    let before = [desk.read("study/runs.csv"), desk.read("study/settings.json")];
    desk.assert_refused(&SMALL.replace("--seeds 2", "--seeds 3"), "seeds is 2, not 3");
    desk.assert_refused(&SMALL.replace("dp,bb", "dp"), "solvers is dp,bb, not dp");
    desk.assert_refused(&format!("{SMALL} --threads 2"), "threads is 1, not 2");
    desk.assert_refused(&format!("{SMALL} --time-limit 5"), "time_limits is 60.0,60.0, not 5.0,5.0");
    desk.assert_refused(&format!("{SMALL} --shard 1/2"), "shard is 1/1, not 1/2");
    assert_eq!([desk.read("study/runs.csv"), desk.read("study/settings.json")], before);

    fs::remove_file(desk.path("study/settings.json")).unwrap();
    desk.assert_refused(SMALL, "no settings.json");
    assert_eq!(desk.read("study/runs.csv"), before[0]);
}

#[test]
fn bad_arguments_are_refused_before_anything_is_written() {
    let desk = Desk::new();
    for (flags, cause) in [
        ("--sizes 30", "30x50"),
        ("--sizes 0x5", "at least one"),
        ("--sizes 9000x9000000", "limit"),
        ("--sizes 500x20000x52 --family uniform", "limit"),
        ("--sizes 2x5 --gap 5", "such as 1%"),
        ("--sizes 2x5 --items 999999999", "limit"),
        ("--sizes 2x5 --seeds 99999999999", "runs"),
        ("--sizes 2x5 --first-seed 18446744073709551615", "last seed"),
        ("--sizes 2x5 --shard 0/2", "K from 1 to N"),
        ("--sizes 2x5 --shard 3/2", "K from 1 to N"),
        ("--sizes 2x5 --memory-limit lots", "500M"),
    ] {
        desk.assert_refused(&format!("bench --solvers dp --out study {flags}"), cause);
    }
    assert!(!desk.path("study").exists());
}

#[cfg(not(feature = "highs"))]
#[test]
fn without_highs_table7_leaves_milp_out_and_says_so() {
    let desk = Desk::new();
    assert!(desk.run("table7 --shard 1/45 --out table", 0).stderr.contains("Leaving out `milp`"));
    assert_eq!(desk.columns("table/runs.csv", "solver"), ["dp", "dp-paper", "bb"]);
    desk.assert_refused("table7 --solvers milp --out other", "HiGHS");
}
