//! Studies of uncertain demand, and of other instances whose objective is not their cost.

use crate::Desk;

const ONE_PRODUCT: &str = r#""items": [{"name": "nut", "demand": [20, 40, 60, 40], "holding_cost": 1, TERMS}],
    "suppliers": [{"name": "Acme", "order_cost": 100, "prices": {"nut": 0}}]"#;

fn instance(top: &str, terms: &str) -> String {
    format!("{{{top}{}}}", ONE_PRODUCT.replace("TERMS", terms))
}

#[test]
fn table7_shows_the_time_and_the_expected_cost_of_each_policy() {
    let desk = Desk::new();
    // The first two sizes.
    for shard in 1..=2 {
        desk.run(&format!("table7 --family uncertain --seeds 1 --shard {shard}/9 --out shard{shard}"), 0);
    }
    let rivals = if cfg!(feature = "highs") { &["milp-static", "replan"][..] } else { &["replan"] };
    let runs = desk.columns("shard1/runs.csv", "solver,status");
    assert_eq!(runs[0], "dp-stochastic,optimal");
    assert_eq!(runs[1..], rivals.iter().map(|rival| format!("{rival},feasible")).collect::<Vec<_>>());
    let gaps = desk.numbers("shard2/summary.csv", "mean_gap_to_optimum");
    assert!(gaps[0] == 0.0 && gaps[1..].iter().all(|gap| (1e-6..0.1).contains(gap)), "{gaps:?}");

    let rows = ["2,12", "2,15", "3,12", "3,15", "5,15", "10,20", "10,50", "20,50", "30,50"].map(|size| {
        format!("uncertain,{size},1,dp-stochastic,optimal,200,0.01\nuncertain,{size},1,replan,feasible,205,0.5\n")
    });
    desk.write("runs.csv", &format!("family,suppliers,periods,seed,solver,status,cost,seconds\n{}", rows.concat()));
    let printed = desk.run("summarise runs.csv --out table", 0).stdout;
    assert!(printed.contains("Table 7 with uncertain demand") && printed.contains("205.00 (+2.5"), "{printed}");
    let columns = "paper_dp_seconds,dp-stochastic_mean_cost,replan_mean_cost,replan_seconds";
    assert_eq!(desk.columns("table/table7.csv", columns), [",200,205,0.5"; 9]);
}

#[test]
fn a_generated_file_has_the_expected_cost_of_its_row() {
    let desk = Desk::new();
    desk.write("drawn.json", &desk.run("generate --family uncertain --suppliers 2 --periods 6 --seed 3", 0).stdout);
    desk.run("bench drawn.json --solvers dp-stochastic --out given", 0);
    desk.run("bench --family uncertain --sizes 2x6 --first-seed 3 --seeds 1 --solvers dp-stochastic --out drawn", 0);
    assert_eq!(desk.numbers("given/runs.csv", "cost"), desk.numbers("drawn/runs.csv", "cost"));
}

#[test]
fn solvers_refuse_the_demand_that_is_not_theirs() {
    let desk = Desk::new();
    desk.write("certain.json", &instance("", r#""backlog_cost": 10"#));
    desk.write("uncertain.json", &instance("", r#""backlog_cost": 10, "demand_sd": [5, 10, 15, 10]"#));
    desk.run("bench uncertain.json --solvers dp-stochastic,dp-stock,cbc --out uncertain", 0);
    let runs = desk.read("uncertain/runs.csv");
    let statuses = ["dp-stochastic,optimal,false,362.58", "dp-stock,refused", "cbc,refused"];
    assert!(statuses.iter().all(|status| runs.contains(status)), "{runs}");
    desk.run("bench certain.json --solvers replan --out certain", 0);
    assert_eq!(desk.columns("certain/runs.csv", "status"), ["refused"]);
}

/// Ordering just what each period needs can cost less within the stated periods than the best plan does.
#[test]
fn with_an_open_end_the_objectives_are_compared() {
    let desk = Desk::new();
    desk.write("open.json", &instance(r#""end": "open","#, r#""initial_inventory": 125"#));
    desk.run("bench open.json --solvers dp,lot-for-lot --out study", 0);
    let costs = desk.numbers("study/runs.csv", "cost");
    assert!(costs[0] <= costs[1], "{costs:?}");
    assert_eq!(desk.columns("study/runs.csv", "bound")[0].parse(), Ok(costs[0]));
}
