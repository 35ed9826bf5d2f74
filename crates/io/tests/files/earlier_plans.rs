//! Last week's plan, read for this week's instance.

use lotsize_core::{Instance, ItemSpec, Order, Plan, SupplierSpec};
use lotsize_io::{Input, LoadedPlan, plan_stamp, read_firm_orders, read_previous_plan};

use crate::workbooks::xlsx;
use crate::{assert_refused, defaults, input};

/// Three periods, with these labels if there are any.
fn instance(labels: &str, items: &[&str]) -> Instance {
    let supplier = (0..items.len()).fold(SupplierSpec::new("Acme", 1.0), |supplier, item| supplier.price(item, 1.0));
    let mut builder = Instance::builder(3).supplier(supplier);
    builder = items.iter().fold(builder, |builder, &name| builder.item(ItemSpec::new(name, 1.0)));
    if !labels.is_empty() {
        builder = builder.period_labels(labels.split(' ').map(Into::into).collect());
    }
    builder.build().unwrap()
}

/// Each line's period from 1, and its quantity.
fn lines(loaded: &LoadedPlan) -> Vec<(usize, f64)> {
    loaded.plan().orders().iter().map(|order| (order.period() + 1, order.quantity())).collect()
}

#[test]
fn periods_are_matched_by_date_or_label_and_else_by_number() {
    let (moved, kept) = (vec![(1, 20.0), (2, 30.0)], vec![(1, 10.0), (2, 20.0), (3, 30.0)]);
    for (old, new, expected) in [
        ("2027-01-04 2027-01-11 2027-01-18", "2027-01-11 2027-01-18 2027-01-25", &moved),
        ("2027-W01 2027-W02 2027-W03", "2027-01-11 2027-01-18 2027-01-25", &moved),
        ("2026-12 2027-01 2027-02", "2027-01-31 2027-02-28 2027-03-31", &moved),
        ("W51 W52 W1", "W52 W1 W2", &moved),
        ("Spring Summer Autumn", "Summer Autumn Spring", &moved),
        ("1 2 3", "2 3 4", &moved),
        ("1 2 3", "40 41 42", &kept),
        ("1 2 3", "2027-01 2027-02 2027-03", &kept),
        ("2027-01 2027-02 2027-03", "", &kept),
        ("2026-01 2026-02 2026-03", "2027-01 2027-02 2027-03", &vec![]),
    ] {
        let each = |line: fn(usize, &str) -> String| {
            (1..).zip(old.split(' ')).map(|(at, label)| line(at, label)).collect::<Vec<_>>()
        };
        let rows = each(|at, label| format!("{at},Acme,{at}0,{label}\n")).concat();
        let entries = each(|at, label| {
            format!(r#"{{"period": {at}, "supplier": "Acme", "quantity": {at}0, "period_label": "{label}"}}"#)
        });
        for text in [format!("period,supplier,quantity,period_label\n{rows}"), format!("[{}]", entries.join(","))] {
            for read in [read_previous_plan, read_firm_orders] {
                let loaded = read(&input(&text), &instance(new, &["nut"]), &defaults()).unwrap();
                assert_eq!(&lines(&loaded), expected, "{new}: {text}");
                let says_so = loaded.notes().iter().any(|note| note.contains("before the first period"));
                assert_eq!(says_so, *expected != kept, "{new}: {:?}", loaded.notes());
            }
        }
    }
}

#[test]
fn what_no_longer_fits_is_counted() {
    let plan = input(
        "date,supplier,item,quantity\n2026-12-31,Acme,nut,1\n2027-01-15,Acme,nut,2\n2027-02-01,Gone,nut,3\n\
         2027-02-01,Acme,washer,4\n2027-04-01,Acme,nut,5\n2028-04-01,Acme,nut,6\n",
    );
    let instance = instance("2027-01 2027-02 2027-03", &["nut", "bolt"]);
    let loaded = read_previous_plan(&plan, &instance, &defaults()).unwrap();
    assert_eq!(lines(&loaded), [(1, 2.0)]);
    for part in ["1 line before", "2 lines after", "2 lines for what the instance does not have: \"Gone\", \"washer\""]
    {
        assert!(loaded.notes().iter().any(|note| note.contains(part)), "{part}: {:?}", loaded.notes());
    }
    assert_refused(read_firm_orders(&plan, &instance, &defaults()), &["cell B4", "no supplier \"Gone\""]);
}

#[test]
fn a_firm_line_past_the_end_of_undated_periods_is_refused() {
    let (plan, instance) = (input("period,supplier,quantity\n1,Acme,1\n4,Acme,2\n"), instance("", &["nut"]));
    assert_refused(read_firm_orders(&plan, &instance, &defaults()), &["cell A3", "after the last of the 3 periods"]);
    assert_eq!(lines(&read_previous_plan(&plan, &instance, &defaults()).unwrap()), [(1, 1.0)]);
}

/// Last month's workbook, which also orders an item that is gone, with these last two rows on the sheet `Orders`.
fn workbook(plan_quantity: u32, rows: &str) -> Input {
    let old = instance("2026-12 2027-01 2027-02", &["nut", "washer"]);
    let orders = [(0, 0, 10.0), (1, 1, 5.0), (1, 0, 20.0), (2, 0, 30.0)];
    let plan = Plan::new(orders.map(|(period, item, quantity)| Order::new(period, 0, quantity).of_item(item)).into());
    let listed = format!(
        "period,supplier,item,quantity,period_label,arrival_period\n1,Acme,nut,10,2026-12,1\n2,Acme,washer,5,2027-01,2\n\
         2,Acme,nut,{plan_quantity},2027-01,2\n3,Acme,nut,30,2027-02,3"
    );
    let orders = format!(
        "Order date,Supplier,Product,Quantity,Due date,Firm\n2026-12-01,Acme,nut,10,2026-12-01,\n\
         2027-01-01,Acme,washer,5,2027-01-01,\n{rows}"
    );
    input(xlsx(&[("Summary", &plan_stamp(&old, &plan)), ("Orders", &orders), ("Plan", &listed)], |_| ()))
}

#[test]
fn the_edits_and_marks_of_an_earlier_workbook_are_found() {
    let instance = instance("2027-01 2027-02 2027-03", &["nut", "bolt"]);
    let firm = |workbook: &Input| read_firm_orders(workbook, &instance, &defaults());
    let previous = |workbook: &Input| lines(&read_previous_plan(workbook, &instance, &defaults()).unwrap());

    let marked = "2027-01-01,Acme,nut,20,2027-01-01,\n2027-02-01,Acme,nut,30,2027-02-01,x";
    let loaded = firm(&workbook(20, marked)).unwrap();
    assert_eq!((lines(&loaded), loaded.context().cautions()), (vec![(2, 30.0)], &[][..]));
    assert_eq!(previous(&workbook(20, marked)), [(1, 20.0), (2, 30.0)]);

    let edited = workbook(20, "2027-01-01,Acme,nut,25,2027-01-01,x\n2027-02-01,Acme,nut,30,2027-03-01,x");
    assert_eq!(lines(&firm(&edited).unwrap()), [(1, 25.0), (3, 30.0)]);
    assert_eq!(previous(&edited)[0], (1, 25.0));

    assert_eq!(previous(&workbook(21, marked)), [(1, 21.0), (2, 30.0)]);
    assert_refused(firm(&workbook(21, marked)), &["\"Orders\"", "another sheet was edited"]);
}
