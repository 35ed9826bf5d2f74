//! Tables and plots from a `runs.csv` with known figures.

mod results;

use std::fs;

use lotsize_harness::{HarnessError, Summary};
use results::{Row, cells, rows};
use tempfile::TempDir;

/// Not the order that studies write, and not all of their columns: readers go by name.
const HEADER: &str = "solver,suppliers,periods,seed,status,timed_out,cost,bound,seconds,time_limit\n";
const TABLE7_SIZES: [&str; 9] = ["2,12", "2,15", "3,12", "3,15", "5,15", "10,20", "10,50", "20,50", "30,50"];

struct Derived {
    folder: TempDir,
    summary: Summary,
}

impl Derived {
    fn from_file(contents: &str) -> Result<Self, HarnessError> {
        let folder = tempfile::tempdir().unwrap();
        fs::write(folder.path().join("runs.csv"), contents).unwrap();
        let summary = Summary::read(folder.path())?;
        summary.write(folder.path())?;
        Ok(Self { folder, summary })
    }

    fn of(runs: &[&str]) -> Self {
        Self::from_file(&format!("{HEADER}{}\n", runs.join("\n"))).unwrap()
    }

    /// Table 7 with `dp`, and a `milp` that times out on the last few sizes.
    fn table7(milp_time_outs: usize) -> Self {
        let runs = TABLE7_SIZES.iter().enumerate().map(|(index, size)| {
            let milp = if index + milp_time_outs < 9 { "optimal,false,50,50,3" } else { "feasible,true,50,40,60.2" };
            format!("dp,{size},1,optimal,false,50,50,0.000002,60\nmilp,{size},1,{milp},60")
        });
        Self::of(&[&runs.collect::<Vec<_>>().join("\n")])
    }

    fn rows(&self, file: &str) -> Vec<Row> {
        rows(self.folder.path().join(file))
    }

    fn text(&self, file: &str) -> String {
        fs::read_to_string(self.folder.path().join(file)).unwrap()
    }

    fn printed(&self) -> String {
        self.summary.to_string().replace('\n', " ")
    }
}

#[test]
fn time_outs_count_as_slowest_and_are_never_solve_times() {
    let derived = Derived::of(&[
        "milp,2,5,1,optimal,false,10,10,1,8",
        "milp,2,5,2,optimal,false,10,10,3,8",
        "milp,2,5,3,feasible,true,40,30,8.5,8",
        "bb,2,5,1,optimal,false,10,10,1,8",
        "bb,2,5,2,overrun,true,,,,8",
        "bb,2,5,3,unknown,true,,20,8.1,8",
    ]);
    let (columns, summary) =
        ("solver,solved,timed_out,median_seconds,min_seconds,max_seconds", derived.rows("summary.csv"));
    assert_eq!(cells(&summary[0], columns), "milp,2,1,3,1,");
    assert_eq!(cells(&summary[1], columns), "bb,1,2,,1,");
    assert_eq!(cells(&summary[0], "plans,mean_cost,agree"), "3,20,undecided");
    assert_eq!(cells(&summary[1], "plans,mean_bound"), "1,15");
    assert_eq!(derived.rows("solvers.csv")[1]["is_lower_bound"], "true");
    assert!(derived.printed().contains("3 s (2/3)") && derived.printed().contains("> 8 s (1/3)"));
}

#[test]
fn two_dps_do_not_make_up_for_a_milp_that_timed_out() {
    let dps = ["dp,2,5,1,optimal,false,10,10,1,8", "dp-paper,2,5,1,optimal,false,10,10,1,8"];
    let (timed_out, proved) = ("bb,2,5,1,feasible,true,10,9,8,8", "milp,2,5,1,optimal,false,10,10,1,8");
    let agree = |others: &[&str]| Derived::of(&[&dps, others].concat()).rows("summary.csv")[0]["agree"].clone();
    assert_eq!([agree(&[]), agree(&[timed_out]), agree(&[timed_out, proved])], ["true", "undecided", "true"]);
}

#[test]
fn any_cheaper_plan_shows_an_optimum_to_be_wrong() {
    for (rival, wrong) in [
        ("dp,2,5,1,optimal,false,99.9999,99.9999,1,8", "`milp` is wrong"),
        ("silver-meal,2,5,1,feasible,false,99,,1,8", "`milp` is wrong"),
        ("dp,2,5,1,infeasible,false,,,1,8", "`dp` is wrong"),
    ] {
        let derived = Derived::of(&["milp,2,5,1,optimal,false,100,100,1,8", rival]);
        assert!(matches!(&derived.summary.disagreements()[..], [cause] if cause.contains(wrong)), "{rival}");
        assert_eq!(derived.rows("summary.csv")[0]["agree"], "false");
    }
}

#[test]
fn a_rule_of_thumb_has_a_gap_only_to_a_proved_optimum() {
    let derived = Derived::of(&[
        "part-period,2,5,1,feasible,false,150,,1,8",
        "part-period,2,5,2,feasible,false,100,,1,8",
        "part-period,2,5,3,feasible,false,900,,1,8",
        "milp,2,5,1,optimal,false,100,100,2,8",
        "milp,2,5,2,optimal,false,100,100,2,8",
        "milp,2,5,3,feasible,true,100,90,8,8",
    ]);
    let columns = "solved,cheapest,median_seconds,mean_gap_to_optimum,max_gap_to_optimum";
    assert_eq!(cells(&derived.rows("summary.csv")[0], columns), "0,1,1,0.25,0.5");
    assert!(derived.printed().contains("25% (50%)"));
}

#[test]
fn table7_stands_beside_the_paper_with_its_caveat() {
    let derived = Derived::table7(1);
    let table = derived.rows("table7.csv");
    let columns = "suppliers,periods,instances,paper_bb_seconds,paper_dp_seconds,agree,milp_seconds,milp_solved";
    assert_eq!(cells(&table[3], columns), "3,15,1,836,0.056,true,3,1");
    assert_eq!(cells(&table[8], columns), "30,50,1,,25.87,undecided,,0");
    for text in [derived.printed(), derived.text("table7.md"), derived.text("table7.tex"), derived.text("table7.svg")] {
        assert!(text.contains("gives neither its instances nor its hardware"), "{text}");
    }
}

#[test]
fn what_highs_solved_is_told_from_the_data() {
    assert!(Derived::table7(0).printed().contains("HiGHS (milp) solved all 5 sizes"));
    assert!(Derived::table7(2).printed().contains("HiGHS (milp) solved 3 of the 5 sizes"));
    assert!(!Derived::table7(5).printed().contains("HiGHS"));
}

#[test]
fn plots_have_units_and_mark_time_outs() {
    let (complete, cut_short) = (Derived::table7(0), Derived::table7(1));
    for plot in ["table7.svg", "scaling_suppliers.svg", "profile.svg"] {
        assert!(cut_short.text(plot).contains("timed out") && !complete.text(plot).contains("timed out"), "{plot}");
    }
    assert!(complete.text("scaling_periods.svg").contains("10 µs"));
    assert!(!complete.folder.path().join("scaling_items.svg").exists());
}

#[test]
fn names_stay_text_in_every_format() {
    let runs = [5, 6].map(|periods| format!(r"a<b>&_%|\{{,2,{periods},1,optimal,false,1,1,1,8"));
    let derived = Derived::of(&[&runs[0], &runs[1]]);
    assert!(derived.text("summary.tex").contains(r"a$<$b$>$\&\_\%$|$\textbackslash{}\{"));
    assert!(derived.text("summary.md").contains(r"a\<b>\&\_%\|\\{"));
    assert!(derived.text("scaling_periods.svg").contains("a&lt;b&gt;&amp;_"));
}

#[test]
fn extreme_times_still_plot() {
    let runs = [
        "dp,2,5,1,optimal,false,0,0,0,8",
        "dp,2,6,1,optimal,false,0,0,1e-320,8",
        "bb,2,6,1,optimal,false,0,0,1.7e308,8",
    ];
    assert!(Derived::of(&runs).text("scaling_periods.svg").ends_with("</svg>\n"));
}

#[test]
fn a_torn_last_row_is_left_out() {
    let derived = Derived::from_file(&format!("{HEADER}dp,2,5,1,optimal,false,1,1,1,8\ndp,2,5,2,opt")).unwrap();
    assert_eq!(derived.rows("summary.csv")[0]["instances"], "1");
}

#[test]
fn a_bad_file_is_refused_with_the_place() {
    let good = "dp,2,5,1,optimal,false,1,1,1,8\n";
    for (contents, cause) in [
        (String::new(), "it holds no runs"),
        ("period,demand\n1,2\n".into(), "no column is called `suppliers`"),
        (format!("{HEADER}{good}{good}"), "line 3: dp on uniform 2x5, seed 1 appears twice"),
        (format!("{HEADER}dp,2,5\n{good}"), "line 2: 3 values for 10 columns"),
        (format!("{HEADER}dp,2,5,1,optimal,false,x,1,1,8\n"), "line 2, column `cost`"),
        (format!("{HEADER}dp,2,5,1,optimal,false,1,1,NaN,8\n"), "`seconds` is not a finite number"),
        (format!("{HEADER}dp,2,5,1,optimal,false,1,1,-1,8\n"), "`seconds` is negative"),
        (format!("{HEADER}dp,2,5,1,optimal,false,,1,1,8\n"), "needs a `cost`"),
        (format!("{HEADER}=1+1,2,5,1,optimal,false,1,1,1,8\n"), "starts with a letter or a digit"),
    ] {
        let error = Derived::from_file(&contents).err().expect(cause).to_string();
        assert!(error.contains("runs.csv") && error.contains(cause), "{error}");
    }
}

#[test]
fn table_7_with_terms_gives_the_ratio_to_the_quicker_milp_and_none_of_the_papers_times() {
    let proved = |seconds: u32| format!("optimal,false,50,50,{seconds}");
    let stopped = || "feasible,true,50,40,60.2".to_owned();
    let mut file = format!("family,{HEADER}");
    for (index, size) in TABLE7_SIZES.iter().enumerate() {
        for seed in 1..=3 {
            let (own, milp, strong) = match (index, seed) {
                (0, _) => (proved(2), proved(10 * seed), proved(16)),
                (1, 1) => (proved(2), stopped(), proved(30)),
                (2, 1) => (stopped(), proved(5), proved(5)),
                (4, _) => (proved(2), stopped(), "feasible,false,50,49,8".to_owned()),
                _ => (proved(2), stopped(), stopped()),
            };
            for (solver, ending) in [("dp-stock", own), ("milp", milp), ("milp-strong", strong)] {
                file += &format!("terms,{solver},{size},{seed},{ending},60\n");
            }
        }
    }
    let derived = Derived::from_file(&file).unwrap();
    let columns = "paper_bb_seconds,paper_dp_seconds,median_ratio,ratio_is_lower_bound,min_ratio,agree,agreed";
    let rows: Vec<String> = derived.rows("table7.csv")[..4].iter().map(|row| cells(row, columns)).collect();
    let expected =
        [",,8,false,5,true,3", ",,30,true,15,undecided,1", ",,,false,,undecided,1", ",,30,true,30,undecided,0"];
    assert_eq!(rows, expected);
    assert_eq!(cells(&derived.rows("table7.csv")[4], columns), ",,4,true,4,undecided,0");
    assert!(derived.text("table7.md").contains("| 2 s | > 60 s (0/3) | > 60 s (1/3) | undecided | > 30× | 15× |"));
    assert!(!derived.printed().contains("paper DP") && !derived.text("table7.svg").contains("B&amp;B"));
}

#[test]
fn a_plan_below_any_kind_of_proof_is_an_internal_fault() {
    let faults = |other: &str| {
        let header = "solver,suppliers,periods,seed,status,seconds,cost,bound,optimum,root_bound";
        let file = format!("{header}\nsilver-meal,2,5,1,feasible,1,1000,,,\nmilp,2,5,1,feasible,1,1100,{other}\n");
        Derived::from_file(&file).unwrap().summary.disagreements().concat()
    };
    assert_eq!(faults("1000.0000001,1000,1000.0001"), "");
    for (other, evidence) in [("1000.0001,,", "less than 1000.0001"), (",1001,", "1001 optimal"), (",,1001", "LP")] {
        assert!(faults(other).contains("internal fault") && faults(other).contains(evidence), "{}", faults(other));
    }
}

#[test]
fn avoidable_gaps_and_first_plans_are_summarised() {
    let header = "solver,suppliers,periods,seed,status,seconds,cost,floor,avoidable_gap,first_plan_seconds";
    let file = format!("{header}\nlagrange,2,5,1,feasible,9,100,80,0.25,1\nlagrange,2,5,2,feasible,9,100,90,0.5,2\n");
    let derived = Derived::from_file(&file).unwrap();
    let columns = "mean_floor,mean_avoidable_gap,max_avoidable_gap,median_first_plan_seconds,max_first_plan_seconds";
    assert_eq!(cells(&derived.rows("summary.csv")[0], columns), "85,0.375,0.5,1.5,2");
    assert!(derived.printed().contains("37.5% (50%)") && derived.text("summary.md").contains("| 1.5 s |"));
}
