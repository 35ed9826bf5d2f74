//! Prices a plan that leaves some demand late, and sets it against the best that can be done.

use std::error::Error;

use lotsize::{Input, Instance, ItemSpec, Request, SupplierSpec};

fn main() -> Result<(), Box<dyn Error>> {
    // Nothing can arrive in the first period.
    let instance = Instance::builder(3)
        .item(ItemSpec::unnamed([10.0, 20.0, 30.0]).holding_cost(1.0))
        .supplier(SupplierSpec::new("Acme", 50.0).price(0, 2.0).lead_time(1))
        .build()?;
    // A path or a `Plan` will do as well.
    let plan = Input::from_bytes("my plan", "period,supplier,quantity\n1,Acme,30\n2,Acme,30\n");

    let verdict = Request::new(instance).with_shortage_allowed(true).check(plan)?;
    println!("{}", verdict.report());
    assert_eq!(verdict.shortages()[0].quantity(), 10.0);
    // A second order costs 50, and holding its 30 units for a period only 30.
    assert_eq!((verdict.assessment().costs().total(), verdict.best().cost()), (220.0, Some(200.0)));
    Ok(())
}
