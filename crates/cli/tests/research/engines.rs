//! Outside solvers: the real ones, and shell scripts that misbehave.

use std::fs;
use std::process::Stdio;
use std::time::Duration;

use crate::Desk;

const OPTIMUM: &str = r#"{"period":1,"supplier":"Acme","quantity":30},{"period":2,"supplier":"Bolt","quantity":95}"#;
const ALL_AT_ONCE: &str = r#"{"period":1,"supplier":"Acme","quantity":125}"#;

fn desk() -> Desk {
    let desk = Desk::new();
    desk.write("example.csv", include_str!("../../../../data/example.csv"));
    desk
}

/// Each script gets the input as `$1` and the output as `$2`. The settings are further lines of its definition.
fn define(desk: &Desk, engines: &[(&str, &str, &str)]) {
    let definition = |&(name, settings, script): &(&str, &str, &str)| {
        desk.write(&format!("{name}.sh"), script);
        let input = if settings.contains("input") { "" } else { "input = 'json'" };
        format!("[{name}]\ncommand = ['sh', '{{here}}/{name}.sh', '{{input}}', '{{output}}']\n{input}\n{settings}\n")
    };
    desk.write("engines.toml", &engines.iter().map(definition).collect::<String>());
}

fn answering(claim: &str, orders: &str) -> String {
    format!(r#"echo '{{{claim}"orders":[{orders}]}}' > "$2""#)
}

/// For each run: its solver, status and cost, and its detail.
fn results(desk: &Desk) -> Vec<(String, String)> {
    let mut reader = csv::Reader::from_path(desk.path("out/runs.csv")).unwrap();
    let rows = reader.deserialize::<std::collections::HashMap<String, String>>().map(Result::unwrap);
    rows.map(|row| (format!("{},{},{}", row["solver"], row["status"], row["cost"]), row["detail"].clone())).collect()
}

#[track_caller]
fn assert_results(desk: &Desk, expected: &[(&str, &str)]) {
    let found = results(desk);
    let is_alike =
        |(found, expected): (&(String, String), &(&str, &str))| found.0 == expected.0 && found.1.contains(expected.1);
    assert!(found.len() == expected.len() && found.iter().zip(expected).all(is_alike), "{found:#?}");
}

/// `LOTSIZE_TEST_ENGINES` names those that must be there. `scripts/test.sh` sets it, and says which it leaves out.
#[test]
fn the_real_solvers_prove_our_optima_on_both_models() {
    let (desk, required) = (desk(), std::env::var("LOTSIZE_TEST_ENGINES").unwrap_or_default());
    fs::create_dir(desk.path("set")).unwrap();
    for (family, items) in [("uniform", 1), ("buyer", 3), ("terms", 2), ("tight-capacity", 2), ("catalogue-terms", 3)] {
        let command = format!("generate --suppliers 2 --items {items} --periods 7 --family {family} --seed 1");
        desk.write(&format!("set/{family}.json"), &desk.run(&command, 0).stdout);
    }
    let supplier =
        |terms: &str| format!(r#""holding_cost":1,"suppliers":[{{"name":"End","order_cost":9,"price":2{terms}}}]"#);
    desk.write("set/thirds.json", &format!(r#"{{"demand":[333.33333333333,0.1234567891234],{}}}"#, supplier("")));
    // Under the paper's M, an order of 10⁻⁶ would buy the small need.
    desk.write("set/wide.json", &format!(r#"{{"demand":[1e6,1,1e6],{}}}"#, supplier("")));
    desk.write("set/idle.json", &format!(r#"{{"demand":[0,0],{}}}"#, supplier("")));
    desk.write("set/short.json", &format!(r#"{{"demand":[5,9],{}}}"#, supplier(r#","capacity":6"#)));
    let strong = |name| format!("[{name}-strong]\nlike = '{name}'\nmodel = 'milp-strong'\n");
    desk.write("engines.toml", &["cbc", "glpk", "scip"].map(strong).concat());

    let solvers = "lagrange,cbc,glpk,scip,cbc-strong,glpk-strong,scip-strong";
    desk.run(&format!("bench set --solvers {solvers} --engines engines.toml --out out"), 0);
    let results = results(&desk);
    assert_eq!(results.len(), 9 * 7);
    for (result, detail) in &results {
        let [solver, status, _] = result.split(',').collect::<Vec<_>>()[..] else { panic!("{result}") };
        let may_be_missing = !required.contains(solver.trim_end_matches("-strong"));
        assert!(
            matches!(status, "optimal" | "infeasible") || status == "missing" && may_be_missing,
            "{result} {detail}"
        );
    }
}

#[test]
fn a_heuristic_is_measured_against_the_optimum() {
    let desk = desk();
    let reads_its_input = format!(r#"grep -q Bolt "$1" && {}"#, answering("", ALL_AT_ONCE));
    define(&desk, &[("mine", "", &reads_its_input)]);
    desk.run("bench example.csv --solvers mine --engines engines.toml --out out", 0);
    assert_eq!(desk.columns("out/runs.csv", "status,timed_out,cost,optimum"), ["feasible,false,475.0,455.0"]);
}

#[test]
fn every_placeholder_is_filled() {
    let desk = desk();
    desk.write("tell.sh", r#"echo "$*" >&2; exit 3"#);
    let command = "['sh', '{here}/tell.sh', '{seconds}', '{whole_seconds}', '{threads}', '{threads_or_0}', '{input}', '{output}']";
    desk.write("engines.toml", &format!("[tell]\ninput = 'json'\ncommand = {command}"));
    desk.run("bench example.csv --solvers tell --engines engines.toml --time-limit 2.5 --out out", 0);
    assert_results(&desk, &[("tell,crashed,", "2.5 3 1 0 ")]);
}

#[test]
fn lotsize_itself_can_be_an_engine_in_a_folder_of_any_name() {
    let (desk, odd) = (desk(), "a b;$(touch hacked) {output}");
    fs::create_dir(desk.path(odd)).unwrap();
    let command =
        format!("['{}', 'solve', '{{input}}', '--format=json', '--output={{output}}']", env!("CARGO_BIN_EXE_lotsize"));
    desk.write("engines.toml", &format!("[again]\ninput = 'json'\ncommand = {command}"));
    let mut study = desk.command("bench example.csv --solvers dp,again --engines engines.toml --out out");
    assert!(study.env("TMPDIR", desk.path(odd)).output().unwrap().status.success());
    assert_results(&desk, &[("dp,optimal,455.0", ""), ("again,optimal,455.0", "")]);
    assert!(!desk.path("hacked").exists() && fs::read_dir(desk.path(odd)).unwrap().next().is_none());
}

#[test]
fn an_engine_that_breaks_down_costs_one_row() {
    let desk = desk();
    define(
        &desk,
        &[
            ("crashes", "", "echo 'no licence' >&2; exit 3"),
            ("wrapped", "", "exec no-such-solver"),
            ("silent", "", "echo 'all done'"),
            ("garbles", "", r#"echo '{"orders":[{"period":' > "$2""#),
            ("babbles", "input = 'lp'", r#"echo 'Y_1_1 1.2.3' > "$2""#),
            ("works", "", &answering("", OPTIMUM)),
        ],
    );
    let absent = "[absent]\ninput = 'mps'\ncommand = ['no-such-solver', '{input}', '{output}']";
    desk.write("engines.toml", &(desk.read("engines.toml") + absent));
    let solvers = "dp,absent,crashes,wrapped,silent,garbles,babbles,works";
    desk.run(&format!("bench example.csv --solvers {solvers} --engines engines.toml --out out"), 0);
    let expected = [
        ("dp,optimal,455.0", ""),
        ("absent,missing,", "`no-such-solver` cannot be started"),
        ("crashes,crashed,", "[exit status: 3] no licence"),
        ("wrapped,missing,", "no-such-solver"),
        ("silent,failed,", "it ended without an answer: all done"),
        ("garbles,failed,", "its plan"),
        ("babbles,failed,", "no number in \"Y_1_1 1.2.3\""),
        ("works,feasible,455.0", ""),
    ];
    assert_results(&desk, &expected);
}

#[test]
fn every_lie_is_found_out_and_is_no_fault_of_ours() {
    let short = r#"{"period":1,"supplier":"Acme","quantity":124}"#;
    let lies = [
        ("", answering(r#""status":"optimal","#, ALL_AT_ONCE), "it calls a plan that costs 475 optimal"),
        ("", answering(r#""bound":470.0,"#, ALL_AT_ONCE), "it says that no plan costs less than 469.95"),
        ("", answering(r#""status":"infeasible","#, ""), "it calls the instance infeasible"),
        ("", answering("", short), "its plan fails in"),
        // Buying nothing must not be mended into a plan of ours.
        ("input = 'mps'\noptimal = 'solved'", r#"echo solved; echo 'one 1' > "$2""#.into(), "its plan fails in"),
    ];
    for (settings, script, evidence) in lies {
        let desk = desk();
        define(&desk, &[("liar", settings, &script)]);
        let printed = desk.run("bench example.csv --solvers liar --engines engines.toml --out out", 1);
        let text = printed.stdout.split_whitespace().collect::<Vec<_>>().join(" ");
        assert!(text.contains(evidence) && !text.contains("internal fault"), "{text}");
    }
}

#[test]
fn a_tolerance_or_a_lack_of_time_is_no_lie() {
    let desk = desk();
    let supplier = r#""suppliers":[{"name":"Acme","order_cost":[5,5],"price":[2,1]}]"#;
    desk.write("wide.json", &format!(r#"{{"demand":[1,1e7],"holding_cost":0,{supplier}}}"#));
    let solution = |lines: &str| format!(r#"echo solved; printf 'one 1\n{lines}\n' > "$2""#);
    let model = "input = 'mps'\noptimal = 'solved'\ninfeasible = 'hopeless'";
    let orders = |first| {
        let order = |period, quantity| format!(r#"{{"period":{period},"supplier":"Acme","quantity":{quantity}}}"#);
        answering(r#""status":"optimal","#, &[order(1, first), order(2, 10_000_001 - first)].join(","))
    };
    // The first order is 1 at best, and each unit more costs 10⁻⁷ of the total.
    let short = solution("Y_1_1 1\\nK_1_1 1024\\nX_1_1_1 1\\nY_1_2 1\\nK_2_1 1024\\nX_1_1_2 9999995");
    let engines = [
        ("short", model, short.as_str()),
        ("lost", model, "echo hopeless"),
        ("late", model, "sleep 1; echo hopeless"),
        ("near", "", &orders(3)),
        ("far", "", &orders(30)),
    ];
    define(&desk, &engines);
    let bench = "bench wide.json --engines engines.toml --time-limit 1 --grace 60";
    desk.run(&format!("{bench} --solvers dp,short,late,near --out out"), 0);
    let expected = [
        ("dp,optimal,10000012.0", ""),
        ("short,imprecise,", "short by 5"),
        ("late,unknown,", ""),
        ("near,optimal,10000014.0", ""),
    ];
    assert_results(&desk, &expected);
    assert_eq!(desk.columns("out/summary.csv", "agree"), ["undecided"; 4]);
    desk.run("bench wide.json --engines engines.toml --solvers lost --out lost", 0);
    assert_eq!(desk.columns("lost/runs.csv", "status"), ["imprecise"]);
    desk.run(&format!("{bench} --solvers dp,far --out far"), 1);
}

#[test]
fn bad_definitions_are_refused_with_their_place() {
    let (desk, command) = (desk(), "command = ['x', '{input}', '{output}']");
    let cases = [
        (format!("[x]\n{command}\ninput = 'pdf'"), "engines.toml: line 3: unknown variant `pdf`"),
        (format!("[x]\n{command}\ninput = 'lp'\noptimum = 'a'"), "line 4: unknown field `optimum`"),
        (format!("[x]\n{command}\ninput = 'lp'\noptimal = '('"), "line 4: "),
        (format!("[x]\n{command}\ninput = 'lp'\nvalue = '(a) (b)'"), "`value` needs the group"),
        (format!("[x]\n{command}"), "engine \"x\": it needs an `input`"),
        (format!("[dp]\n{command}\ninput = 'lp'"), "own solvers has this name"),
        (format!("['=x']\n{command}\ninput = 'lp'"), "starts with a letter or a digit"),
        ("[x]\ninput = 'lp'\ncommand = ['x', '{input}']".into(), "with {output} among them"),
        ("[x]\ninput = 'lp'\ncommand = ['x', '{model}']".into(), "has {model}, which is none of"),
        ("[y]\nlike = 'cbc'".into(), "there is no solver \"x\""),
    ];
    for (text, cause) in cases {
        desk.write("engines.toml", &text);
        desk.assert_refused("bench example.csv --solvers x --engines engines.toml --out out", cause);
    }
    desk.assert_refused("bench example.csv --solvers cbc --gap 1% --out out", "cannot stop at an avoidable gap");
}

#[test]
fn the_definitions_in_the_manual_are_valid() {
    let (desk, manual) = (desk(), include_str!("../../../../docs/engines.md"));
    let blocks = manual.split("```toml\n").skip(1).map(|rest| rest.split("```").next().unwrap());
    desk.write("engines.toml", &blocks.collect::<String>());
    desk.assert_refused(
        "bench example.csv --solvers x --engines engines.toml --out out",
        "cbc-strong, cplex, gurobi, mine",
    );
}

#[cfg(target_os = "linux")]
mod limits {
    use super::*;

    /// It starts a process that would outlive it, and notes that one's number.
    const HANGS: &str = "(sleep 600 & echo $! > orphan.tmp; mv orphan.tmp orphan); sleep 600";

    fn wait_until(is_true: impl Fn() -> bool) {
        assert!((0..3000).any(|_| is_true() || (std::thread::sleep(Duration::from_millis(10)), false).1));
    }

    fn wait_for_the_orphan_to_end(desk: &Desk) {
        let status = format!("/proc/{}/status", desk.read("orphan").trim());
        wait_until(|| fs::read_to_string(&status).map_or(true, |status| status.contains("zombie")));
    }

    #[test]
    fn one_that_hangs_is_killed_with_all_that_it_started() {
        let desk = desk();
        define(&desk, &[("hangs", "", HANGS), ("floods", "", "yes")]);
        desk.run(
            "bench example.csv --solvers hangs,floods --engines engines.toml --time-limit 1 --grace 1 --out out",
            0,
        );
        assert_results(&desk, &[("hangs,overrun,", "killed after"), ("floods,overrun,", "killed after")]);
        wait_for_the_orphan_to_end(&desk);
    }

    #[test]
    fn it_ends_with_a_study_that_is_killed_outright() {
        let desk = desk();
        define(&desk, &[("hangs", "", HANGS)]);
        let mut study = desk.command("bench example.csv --solvers hangs --engines engines.toml --out out");
        let mut study = study.stderr(Stdio::null()).spawn().unwrap();
        wait_until(|| desk.path("orphan").exists());
        study.kill().unwrap();
        study.wait().unwrap();
        wait_for_the_orphan_to_end(&desk);
    }

    #[test]
    fn the_memory_of_its_children_counts() {
        let desk = desk();
        define(&desk, &[("greedy", "", "(head -c 300000000 /dev/zero; sleep 600) | tail -c 300000000")]);
        desk.run("bench example.csv --solvers greedy --engines engines.toml --memory-limit 100M --out out", 0);
        assert_results(&desk, &[("greedy,out-of-memory,", "100 MiB")]);
    }
}
