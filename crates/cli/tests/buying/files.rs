use std::fs;

use crate::{Desk, EXAMPLE, assert_has};

#[test]
fn the_extension_picks_the_format_unless_the_flag_does() {
    let desk = Desk::new();
    assert_eq!(desk.run("solve example.json --output plan.CSV", 0).stdout, "");
    assert!(desk.read("plan.CSV").starts_with("period,supplier,quantity,period_label,arrival_period,"));
    desk.run("solve example.json --output plan.csv --format json", 0);
    assert!(desk.read("plan.csv").starts_with('{'));
    desk.run("solve example.json --output plan.txt --report plan.html", 0);
    assert!(desk.read("plan.txt").starts_with("Optimal plan"));
    assert_has(&desk.read("plan.html"), &["<!DOCTYPE html>", "<svg", "Silver–Meal"]);
    assert_has(&desk.run("solve example.json --output plan.pdf", 2).stderr, &["--format"]);
}

#[test]
fn an_input_is_never_overwritten_under_any_name() {
    let desk = Desk::new();
    fs::hard_link(desk.path("example.json"), desk.path("twin.json")).unwrap();
    for arguments in [
        "solve example.json --output ./example.json",
        "solve example.json --output twin.json",
        "solve example.json --report example.json",
        "solve --demand late.json --quotes example.json --output example.json",
        "export example.json --format lp --output example.json",
    ] {
        assert_has(&desk.run(arguments, 2).stderr, &["is an input file"]);
    }
    let redirected = fs::File::open(desk.path("example.json")).unwrap();
    let ran = desk.command("solve - --output example.json").stdin(redirected).output().unwrap();
    assert_eq!(ran.status.code(), Some(2));
    assert_eq!(desk.read("example.json"), EXAMPLE);
}

#[test]
fn a_bad_destination_is_found_before_the_input_is_read() {
    let desk = Desk::new();
    desk.write("locked.csv", "kept");
    let mut permissions = fs::metadata(desk.path("locked.csv")).unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(desk.path("locked.csv"), permissions).unwrap();
    for (flags, message) in [
        ("--output nowhere/plan.csv", "there is no folder nowhere"),
        ("--report .", "it is a folder"),
        ("--output locked.csv", "read-only"),
        ("--output both.csv --report ./both.csv", "the same place"),
        ("--report -", "the same place"),
    ] {
        assert_has(&desk.run(&format!("solve missing.json {flags}"), 2).stderr, &[message]);
    }
}

#[test]
fn without_a_plan_an_earlier_one_is_kept_and_nothing_is_left_behind() {
    let desk = Desk::new();
    desk.write("plan.csv", "kept");
    assert_has(&desk.run("solve late.json --output plan.csv", 1).stderr, &["No plan was written"]);
    desk.run("solve missing.json --output new.xlsx --report new.html", 2);
    assert_eq!(desk.read("plan.csv"), "kept");
    assert_eq!(fs::read_dir(desk.path("")).unwrap().count(), 4);
}

#[test]
fn a_closed_pipe_changes_no_exit_code() {
    let desk = Desk::new();
    for (arguments, code) in [
        ("solve example.json", 0),
        ("solve example.json --format csv", 0),
        ("solve late.json", 1),
        ("solve missing.json", 2),
        ("tableau example.json", 0),
        ("export example.json --format lp", 0),
        ("completions bash", 0),
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let status = desk.command(arguments).stdout(writer.try_clone().unwrap()).stderr(writer).status().unwrap();
        assert_eq!(status.code(), Some(code), "{arguments}");
    }
}
