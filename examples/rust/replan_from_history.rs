//! Plans from sales history in two weeks running, and changes a line only where that pays.

use std::error::Error;

use lotsize::{Files, Request};

fn request(today: &str) -> Result<Request, String> {
    let starter = |name| format!("{}/../data/starters/{name}", env!("CARGO_MANIFEST_DIR"));
    let files = Files::new()
        .with_history(starter("sales.csv"))
        .with_quotes(starter("sales-quotes.csv"))
        .with_table(starter("sales-items.csv"))
        .with_setting("unmet", "lost")?
        .with_setting("as-of", today)?;
    Ok(Request::new(files).with_work_limit(1.0))
}

fn main() -> Result<(), Box<dyn Error>> {
    let last_week = request("2026-12-28")?.solve()?;
    // In real use, the table of items now holds this week's stock and open orders.
    let this_week = request("2027-01-04")?.with_previous(&last_week);
    let (free, steady) = (this_week.solve()?, this_week.with_change_cost(50.0).solve()?);
    assert!(steady.changes().map(|it| it.len()) < free.changes().map(|it| it.len()));

    for item in steady.forecast().ok_or("there is no forecast")?.items() {
        println!("{}: {:.1} this week, by {}", item.name(), item.forecast()[0], item.method());
    }
    print!("{}", steady.report());
    Ok(())
}
