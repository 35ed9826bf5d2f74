//! HiGHS's own file readers must find the optimum in exported models. `scripts/peers.sh` adds GLPK and CBC.
#![allow(unsafe_code, reason = "the `highs` crate does not wrap reading a file")]

use std::ffi::CString;

use highs::{ColProblem, HighsModelStatus, Model};
use lotsize_core::{Instance, ItemSpec, Settings, Solver, SupplierSpec, UNAVAILABLE, costs_agree};
use lotsize_milp::{Formulation, Milp, ModelFormat, export};

use crate::draws::draw;

fn optimum_of_file(text: &str, extension: &str) -> Option<f64> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(format!("model.{extension}"));
    std::fs::write(&path, text).unwrap();
    let mut model = Model::new(ColProblem::new());
    let path = CString::new(path.to_str().unwrap()).unwrap();
    // SAFETY: the model and the path are alive during the call.
    let status = unsafe { highs_sys::Highs_readModel(model.as_mut_ptr(), path.as_ptr()) };
    assert_ne!(status, highs_sys::STATUS_ERROR, "{text}");
    model.set_option("mip_rel_gap", 0.0);
    model.set_option("mip_feasibility_tolerance", 1e-9);
    let solved = model.solve();
    (solved.status() == HighsModelStatus::Optimal).then(|| solved.objective_value())
}

#[test]
fn exported_models_have_the_instances_optimum_whatever_the_names() {
    let awkward = Instance::builder(3)
        .item(ItemSpec::new("End\nSubject To", [5.0, 10.5, 20.0]).holding_cost(0.5).initial_inventory(7.0).space(2.0))
        .item(ItemSpec::new("=1+1", [1.0, 0.0, 4.0]).holding_cost(1e-5))
        .supplier(SupplierSpec::new("\\ é <= 1:", [30.0, UNAVAILABLE, 20.0]).price(0, 3.0).price(1, 2.0))
        .supplier(SupplierSpec::new("*\r\nENDATA", 5.0).price(0, 1.0).capacity(0, 12.0).lead_time(1))
        .storage(9.0);
    let with_demand = |demand: f64| {
        Instance::builder(1).item(ItemSpec::unnamed(demand)).supplier(SupplierSpec::new("closed", UNAVAILABLE))
    };
    let built = [awkward, with_demand(0.0), with_demand(1.0)].map(|builder| builder.build().unwrap());
    let with_terms: Vec<_> = (0..40).filter_map(|seed| draw(seed, false)).collect();
    for instance in built.iter().chain(&with_terms).chain([&Instance::paper_example()]) {
        let expected = Milp::BRANCH_AND_BOUND.solve(instance, &Settings::default()).unwrap().cost();
        for formulation in [Formulation::Paper, Formulation::Strong] {
            for (format, extension) in [(ModelFormat::Lp, "lp"), (ModelFormat::Mps, "mps")] {
                let text = export(instance, formulation, format).unwrap();
                let found = optimum_of_file(&text, extension);
                let agrees = found.zip(expected).map_or(found == expected, |(found, best)| costs_agree(found, best));
                assert!(agrees, "{found:?} for {expected:?} from\n{text}");
            }
        }
    }
}

#[test]
fn the_papers_model_has_nothing_but_its_own_columns_and_rows() {
    let text = export(&Instance::paper_example(), Formulation::Paper, ModelFormat::Lp).unwrap();
    let rows: Vec<_> = text.lines().filter_map(|line| Some(line.strip_prefix(' ')?.split_once(':')?.0)).collect();
    let count = |stem| rows.iter().filter(|row| row.starts_with(stem)).count();
    // Beside these there are the objective and the row that fixes `one`.
    assert_eq!((count("c2_"), count("c3_"), rows.len()), (4, 8, 14));
    assert!(text.contains("c3_1_2_2: + 1 X_1_2_2 - 95 Y_2_2 <= 0"), "{text}");
}

#[test]
fn a_smaller_big_m_keeps_the_optimum() {
    let mut tightened = 0;
    for seed in 0..150_usize {
        let pick = |place: usize, levels: &[f64]| levels[(seed * 7919 + place).pow(2) / 13 % levels.len()];
        let series = |first: usize, levels: &[f64]| (0..5).map(|at| pick(first + at, levels)).collect::<Vec<_>>();
        let item = ItemSpec::unnamed(series(0, &[9e4, 1.0, 0.0, 30.0])).holding_cost(series(5, &[0.0, 0.001, 2.0]));
        let acme = SupplierSpec::new("Acme", series(10, &[5.0, 400.0])).price(0, series(15, &[2.0, 2.001, 3.0]));
        let (item, acme) = match seed % 10 {
            0 => (item.backlog_cost(0.001), acme),
            1 => (item.safety_stock(20.0).receipts(series(20, &[0.0, 40.0])), acme),
            2 => (item, acme.capacity(0, series(20, &[5e4, 3e5]))),
            3 => (item, acme.total_capacity(series(20, &[5e4, 3e5]))),
            4 => (item, acme.min_quantity(0, 1e5)),
            5 => (item, acme.min_order_value(2.1e5)),
            6 => (item, acme.price_break(0, 1e5, 1.0)),
            7 => (item.initial_inventory(9e4), acme.lead_time(1).line_cost(0, 300.0)),
            _ => (item, acme),
        };
        let bolt = SupplierSpec::new("Bolt", 90.0).price(0, 9.0);
        let instance = Instance::builder(5).item(item).supplier(acme).supplier(bolt).build().unwrap();
        let best = Milp::STRONG.solve(&instance, &Settings::default()).unwrap().cost().unwrap();
        let text = export(&instance, Formulation::Paper, ModelFormat::Mps).unwrap();
        tightened += usize::from(text.contains("K, if present"));
        let found = optimum_of_file(&text, "mps");
        assert!(found.is_some_and(|found| costs_agree(found, best)), "seed {seed}: {found:?} for {best} from\n{text}");
    }
    assert!(tightened > 50, "{tightened}");
}
