//! `validate` agrees with right solvers, catches wrong ones, and never takes a time-out for agreement.

use std::collections::BTreeSet;

use lotsize_core::{End, Instance, Order, Outcome, Plan, Settings, SolveError, Solver, Term};
use lotsize_harness::{Cases, Family, Verdict, edge_case, save_disagreement, solvers_to_validate, validate};
use lotsize_io::{Input, ReadOptions, read_instance};
use lotsize_planner::Method;

/// Gives the same answer to every instance.
struct Fixed(Result<Outcome, SolveError>);

impl Solver for Fixed {
    fn name(&self) -> &'static str {
        "fixed"
    }

    fn search(&self, _: &Instance, _: &Settings) -> Result<Outcome, SolveError> {
        self.0.clone()
    }
}

/// One order for the paper's example, which needs 125 units. That many cost 475, and the optimum is 455.
fn one_order(quantity: f64) -> Plan {
    Plan::new(vec![Order::new(0, 0, quantity)])
}

fn judge(answer: Result<Outcome, SolveError>) -> Verdict {
    let (instance, fixed, settings) = (Instance::paper_example(), Fixed(answer), Settings::default());
    let verdict = validate(&instance, &[&fixed, &Method::Bb], &settings);
    assert_eq!(verdict, validate(&instance, &[&Method::Bb, &fixed], &settings), "neither side is trusted");
    verdict
}

#[test]
fn a_wrong_solver_is_caught_and_named() {
    let answers = [
        (Outcome::optimal(one_order(125.0)), "costs 475 optimal; the checker prices the plan of `bb` at 455"),
        (Outcome::optimal(one_order(100.0)), "its plan fails"),
        (Outcome::infeasible(), "a plan exists"),
        (Outcome::feasible(one_order(125.0)).with_bound(460.0), "no plan costs less than 460"),
        (Outcome::unknown().with_bound(460.0), "no plan costs less than 460"),
    ];
    for (answer, evidence) in answers {
        let Verdict::Disagreement(cause) = judge(Ok(answer)) else { panic!("not caught: {evidence}") };
        assert!(cause.contains("`fixed`") && cause.contains(evidence) && !cause.contains("`bb` is wrong"), "{cause}");
    }
}

#[test]
fn an_answer_without_a_proof_is_undecided_even_at_the_optimal_cost() {
    let optimal = Plan::new(vec![Order::new(0, 0, 30.0), Order::new(1, 1, 95.0)]);
    for answer in [Ok(Outcome::feasible(optimal)), Ok(Outcome::unknown()), Err(SolveError::Failed("broke".into()))] {
        assert!(matches!(judge(answer), Verdict::Undecided(cause) if cause.contains("`fixed`")));
    }
}

#[test]
fn one_solver_cannot_agree_with_itself() {
    for solvers in [&[&Method::Dp as &dyn Solver][..], &[]] {
        assert!(matches!(validate(&Instance::paper_example(), solvers, &Settings::default()), Verdict::Undecided(_)));
    }
}

#[test]
fn the_dps_agree_with_the_milp_on_edge_cases_and_every_family() {
    let milp = if cfg!(feature = "highs") { Method::Milp } else { Method::Bb };
    let cases = Cases::new(&["2x6".parse().unwrap()], 1, &[]).unwrap();
    let (mut kinds, mut infeasible) = (BTreeSet::new(), 0);
    for seed in 1..=200 {
        let case = cases.case(seed).unwrap();
        assert_eq!(solvers_to_validate(case.instance()), [Method::Dp, Method::DpPaper]);
        match validate(case.instance(), &[&Method::Dp, &Method::DpPaper, &milp], &Settings::default()) {
            Verdict::Optimal(_) => {}
            Verdict::Infeasible => infeasible += 1,
            other => panic!("{}: {other:?}", case.name()),
        }
        kinds.insert(case.name().split(' ').next().unwrap().to_owned());
    }
    assert!(infeasible > 0);
    let families = Family::ALL[..10].iter().filter(|family| !family.has_terms());
    assert_eq!(kinds, families.map(Family::to_string).chain(["edge".into()]).collect());
}

#[test]
fn several_products_come_with_and_without_limits() {
    let cases = Cases::new(&[], 3, &[]).unwrap();
    let instances: Vec<Instance> = (1..=24).map(|seed| cases.case(seed).unwrap().instance().clone()).collect();
    assert!(instances.iter().all(|instance| instance.items().len() == 3));
    assert!(instances.iter().any(Instance::has_limits) && !instances.iter().all(Instance::has_limits));
}

#[test]
fn a_false_bound_on_the_way_to_the_right_optimum_is_caught() {
    struct Boastful;
    impl Solver for Boastful {
        fn name(&self) -> &'static str {
            "boastful"
        }

        fn search(&self, instance: &Instance, settings: &Settings) -> Result<Outcome, SolveError> {
            [455.001, 455.0].into_iter().for_each(|bound| settings.report(None, Some(bound)));
            Method::Dp.search(instance, settings)
        }
    }
    let verdict = validate(&Instance::paper_example(), &[&Boastful, &Method::Bb], &Settings::default());
    let expected = "internal fault: `boastful` is wrong: it says that no plan costs less than 455.001";
    assert!(matches!(&verdict, Verdict::Disagreement(cause) if cause.contains(expected)), "{verdict:?}");
}

#[test]
fn the_default_cases_keep_their_seeds() {
    let name = |items, seed| Cases::new(&[], items, &[]).unwrap().case(seed).unwrap().name().to_owned();
    let expected = [
        "basnet-leung 4x8, seed 52",
        "uniform 2x8, seed 54",
        "tight-capacity 2x2x8, seed 54",
        "uniform 2x2x8, seed 60",
    ];
    assert_eq!([name(1, 52), name(1, 54), name(2, 54), name(2, 60)], expected);
    assert_eq!(Cases::new(&[], 1, &[]).unwrap().case(7).unwrap().instance(), &edge_case(7, 1, false));
}

#[test]
fn cases_with_terms_have_each_term_alone_and_mixed() {
    for items in [1, 3, 30] {
        let cases = Cases::new(&[], items, &[]).unwrap().with_terms(true);
        let used = |seed| cases.case(seed).unwrap().instance().terms().collect::<Vec<_>>();
        let used: Vec<Vec<Term>> = (1..=200).step_by(2).map(used).collect();
        // Seeds keep their cases, so a term that came later is not among them.
        for term in Term::ALL {
            assert!(used.contains(&vec![term]), "{term:?} alone, {items} items");
            assert!(used.iter().any(|terms| terms.len() > 2 && terms.contains(&term)), "{term:?} mixed, {items} items");
        }
    }
}

#[test]
fn cases_for_replanning_have_its_terms_firm_lines_and_open_ends() {
    for items in [1, 3] {
        let cases = Cases::new(&[], items, &[]).unwrap().with_replanning(true);
        let instances: Vec<Instance> = (1..=200).map(|seed| cases.case(seed).unwrap().instance().clone()).collect();
        for term in [Term::LostSaleCost, Term::SafetyStockCost, Term::ChangeCost] {
            assert!(instances.iter().any(|instance| instance.uses(term)), "{term:?}, {items} items");
        }
        assert!(instances.iter().any(|instance| !instance.firm_orders().orders().is_empty()));
        assert!(instances.iter().any(|instance| instance.end() == End::Open));
    }
}

#[test]
fn cases_at_extremes_have_placeholders_huge_limits_and_other_units() {
    for (items, terms) in [(1, false), (1, true), (3, false), (3, true)] {
        let cases = Cases::new(&[], items, &[]).unwrap().with_terms(terms).with_extremes(true);
        let instances: Vec<Instance> = (1..=1000).map(|seed| cases.case(seed).unwrap().instance().clone()).collect();
        let is_in_any = |test: fn(&Instance) -> bool| instances.iter().any(test);
        assert!(is_in_any(|instance| instance.quotes().iter().any(|quote| quote.price(0) == Some(9_999_999.0))));
        assert!(is_in_any(|instance| instance.capacity(0, 0, 0) == Some(1e15)));
        assert!(is_in_any(|instance| instance.items()[0].demand()[0] > 1e9));
        assert!(is_in_any(|instance| (1e-9..1e-3).contains(&instance.items()[0].demand()[0])));
    }
}

#[test]
fn a_saved_instance_reads_back_and_overwrites_no_other() {
    let folder = tempfile::tempdir().unwrap();
    let instances = [Instance::paper_example(), edge_case(5, 2, true)];
    let paths = instances.each_ref().map(|instance| save_disagreement(instance, folder.path()).unwrap());
    for (instance, path) in instances.iter().zip(&paths) {
        assert_eq!(read_instance(&Input::open(path).unwrap(), &ReadOptions::default()).unwrap().instance(), instance);
    }
    assert_eq!(save_disagreement(&instances[0], folder.path()).unwrap(), paths[0]);
}
