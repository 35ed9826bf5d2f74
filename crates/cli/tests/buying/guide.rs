//! The guide for buyers shows what the program prints.

use std::fs;
use std::path::Path;

use crate::Desk;

/// Stands for lines that the guide leaves out.
const ELLIPSIS: &str = "...\n";

/// The guide's blocks of code in this language.
fn blocks<'a>(guide: &'a str, language: &str) -> Vec<&'a str> {
    guide.split(&format!("```{language}\n")).skip(1).map(|rest| rest.split_once("```").unwrap().0).collect()
}

#[test]
fn every_command_prints_what_the_guide_shows() {
    let (desk, root) = (Desk::new(), Path::new(env!("CARGO_MANIFEST_DIR")).join("../.."));
    for name in ["buying.xlsx", "sales.csv", "sales-quotes.csv", "sales-items.csv"] {
        fs::copy(root.join("data/starters").join(name), desk.path(name)).unwrap();
    }
    let guide = fs::read_to_string(root.join("docs/buyers.md")).unwrap().replace("\r\n", "\n");
    desk.write("firm.csv", blocks(&guide, "csv")[0]);

    // In their order, since later commands read what earlier ones wrote.
    let examples: Vec<&str> = blocks(&guide, "console").iter().flat_map(|it| it.split("$ lotsize ").skip(1)).collect();
    assert_eq!(examples.len(), 10);
    for example in examples {
        let (command, shown) = example.split_once('\n').unwrap();
        let printed = desk.run(command, 0).stdout;
        shown.split(ELLIPSIS).for_each(|lines| assert!(printed.contains(lines), "{lines}\nis not in:\n{printed}"));
    }
}
