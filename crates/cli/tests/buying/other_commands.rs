use crate::{Desk, EXAMPLE, assert_has};

#[test]
fn tableau_gives_the_recomputed_tables() {
    let desk = Desk::new();
    let text = desk.run("tableau example.json", 0).stdout.split_whitespace().collect::<Vec<_>>().join(" ");
    let table4 = "1 110 242.5 395 495 2 215 382.5 475 3 375 472.5 4 475 Least 110 215 375 472.5";
    let table5 = "1 145 255 395 495 2 267.5 375 465 3 447.5 455 4 557.5 Least 145 255 375 455";
    let table6 = "1 110 242.5 395 495 2 215 375 465 3 375 455 4 475 Min 110 215 375 455";
    assert_has(&text, &[table4, table5, table6]);
    desk.run("tableau products.json", 2);
    assert_has(&desk.run("tableau late.json", 1).stderr, &["period 1 (May)"]);
}

#[test]
fn tableau_and_certificates_take_what_nets_out_and_refuse_other_terms() {
    let desk = Desk::new();
    desk.write("safe.json", &EXAMPLE.replace(r#""holding_cost": 1"#, r#""holding_cost": 1, "safety_stock": 5"#));
    assert_has(&desk.run("tableau safe.json", 0).stdout, &["465", "safety stock adds 20 to every plan"]);
    assert_has(&desk.run("solve safe.json --certify", 0).stdout, &["485.00", "Certificate verified"]);
    desk.write("packs.json", &EXAMPLE.replace(r#""name": "Acme""#, r#""name": "Acme", "multiple": 12"#));
    assert_has(&desk.run("tableau packs.json", 2).stderr, &["multiple"]);
    assert_has(&desk.run("solve packs.json --certify", 2).stderr, &["--certify"]);
}

#[test]
fn export_writes_each_model_in_each_format() {
    let desk = Desk::new();
    let paper = desk.run("export example.json --format lp", 0).stdout;
    assert_has(&paper.to_lowercase(), &["minimize", "subject to"]);
    assert_ne!(desk.run("export example.json --format lp --solver milp-strong", 0).stdout, paper);
    desk.run("export products.json --output model.mps", 0);
    assert_has(&desk.read("model.mps"), &["ROWS", "ENDATA"]);
    desk.run("export example.json", 2);
    desk.run("export example.json --format lp --solver dp", 2);
}

#[test]
fn an_exported_model_carries_the_warnings_as_comments() {
    let desk = Desk::new();
    desk.write("odd.csv", "period,demand,holding_cost,Acme order_cost,Acme price,\"Köln\nEnd\"\n1,30,1,50,2,7\n");
    for (format, mark) in [("lp", '\\'), ("mps", '*')] {
        let model = desk.run(&format!("export odd.csv --format {format}"), 0).stdout;
        let (warnings, _) = model.split_once("Y_u_t is").unwrap();
        assert_has(warnings, &["warning: ", r"K\u{f6}ln"]);
        assert!(model.is_ascii() && warnings.lines().all(|line| line.starts_with(mark)), "{model}");
    }
}

#[test]
fn completions_know_the_commands_flags_and_solvers() {
    let desk = Desk::new();
    for shell in ["bash", "zsh", "fish"] {
        assert_has(&desk.run(&format!("completions {shell}"), 0).stdout, &["tableau", "certify", "silver-meal"]);
    }
}

#[test]
fn help_gives_examples() {
    let desk = Desk::new();
    for command in ["", "solve ", "check ", "replay ", "tableau ", "export ", "completions "] {
        assert_has(&desk.run(&format!("{command}--help"), 0).stdout, &["Example"]);
    }
}
