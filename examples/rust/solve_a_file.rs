//! Reads a buyer's workbook, finds the cheapest plan within a time limit, and writes the purchase orders.

use std::error::Error;
use std::ops::ControlFlow;
use std::time::Duration;

use lotsize::{Comparison, Event, Files, Request, Status};

fn main() -> Result<(), Box<dyn Error>> {
    let files = Files::new().with_file(concat!(env!("CARGO_MANIFEST_DIR"), "/../data/starters/buying.xlsx"));
    let folder = tempfile::tempdir()?;
    let answer = Request::new(files)
        .with_time_limit(Duration::from_secs(120))
        .with_comparison(Comparison::Always)
        .with_output(folder.path().join("plan.xlsx"))
        .with_observer(|event| {
            if let Event::Began { stage, .. } = event {
                eprintln!("{}", stage.name());
            }
            ControlFlow::Continue(())
        })
        .solve()?;
    assert_eq!(answer.status(), Status::Optimal);
    assert!(answer.worth().is_some() && folder.path().join("plan.xlsx").is_file());

    // The report also holds descriptions, the currency, and all that was assumed in reading.
    print!("{}", answer.report());
    Ok(())
}
