use lotsize_io::{DateOrder, Duplicates, Gaps, Loaded, ReadError, ReadOptions};

use crate::{assert_noted, assert_refused, defaults, demand, read, read_with};

/// A table with these periods, whose demands are 1, 2, 3… in the order given.
fn read_periods(periods: &str, options: ReadOptions) -> Result<Loaded, ReadError> {
    let rows: String =
        periods.split('|').zip(1..).map(|(period, demand)| format!("{period};{demand};1;50;2\n")).collect();
    read_with(format!("period;demand;holding_cost;A order_cost;A price\n{rows}"), options)
}

fn labels(loaded: &Loaded) -> String {
    loaded.instance().period_labels().unwrap_or_default().join("|")
}

#[test]
fn periods_are_sorted_and_labelled() {
    for (periods, expected, order) in [
        ("3|1|2", "", [2, 3, 1]),
        ("18/01/2027|04/01/2027|11/01/2027", "2027-01-04|2027-01-11|2027-01-18", [2, 3, 1]),
        ("1/4/27|1/11/27|1/18/27", "2027-01-04|2027-01-11|2027-01-18", [1, 2, 3]),
        ("2027-03-31|2027-02-28|2027-01-31", "2027-01-31|2027-02-28|2027-03-31", [3, 2, 1]),
        ("2027-01-04|2027-02-01|2027-03-01", "2027-01-04|2027-02-01|2027-03-01", [1, 2, 3]),
        ("2027-03-22|2027-03-30|2027-04-05", "2027-03-22|2027-03-30|2027-04-05", [1, 2, 3]),
        ("20270104|20270105|20270106", "2027-01-04|2027-01-05|2027-01-06", [1, 2, 3]),
        ("46391|46398|46405", "2027-01-04|2027-01-11|2027-01-18", [1, 2, 3]),
        ("202612|202701|202702", "2026-12|2027-01|2027-02", [1, 2, 3]),
        ("Jan-27|Dec-26|Feb-27", "2026-12|2027-01|2027-02", [2, 1, 3]),
        ("2027-W01|2026-W53|2026-W52", "2026-W52|2026-W53|2027-W01", [3, 2, 1]),
        ("Week 10|Week 9|Week 11", "Week 9|Week 10|Week 11", [2, 1, 3]),
        ("51|52|1", "51|52|1", [1, 2, 3]),
        ("Q3|Q4|Q1", "Q3|Q4|Q1", [1, 2, 3]),
        ("Nov|Dec|Jan", "Nov|Dec|Jan", [1, 2, 3]),
        ("Mar|Jan|Feb", "Jan|Feb|Mar", [2, 3, 1]),
        ("21 Dec|28 Dec|4 Jan", "21 Dec|28 Dec|4 Jan", [1, 2, 3]),
        ("Spring|Summer|Autumn", "Spring|Summer|Autumn", [1, 2, 3]),
    ] {
        let loaded = read_periods(periods, defaults()).unwrap_or_else(|error| panic!("{periods}: {error}"));
        assert_eq!((labels(&loaded).as_str(), demand(&loaded)), (expected, &order.map(f64::from)[..]), "{periods}");
    }
    assert_noted(&read_periods("2|1", defaults()).unwrap(), "sorted");
}

#[test]
fn a_year_column_completes_the_months() {
    let loaded = read("Year,Month,Demand,Holding cost,Order cost,Price\n2027,1,5,1,9,2\n2026,12,6,1,9,2\n").unwrap();
    assert_eq!((labels(&loaded).as_str(), demand(&loaded)), ("2026-12|2027-01", &[6.0, 5.0][..]));
}

#[test]
fn the_order_of_day_and_month_is_never_guessed() {
    for periods in ["03/04/2027|04/04/2027", "03/04|04/04", "03.04.2027|04.04.2027"] {
        assert_refused(read_periods(periods, defaults()), &["cell A2", "--date-order"]);
    }
    let labels_in = |order| labels(&read_periods("03/04/27|04/04/27", defaults().with_date_order(order)).unwrap());
    assert_eq!(labels_in(DateOrder::DayFirst), "2027-04-03|2027-04-04");
    assert_eq!(labels_in(DateOrder::MonthFirst), "2027-03-04|2027-04-04");
    assert_eq!(labels_in(DateOrder::YearFirst), "2003-04-27|2004-04-27");
    assert_refused(read_periods("13/01/2027|01/14/2027", defaults()), &["cell A3", "not a date"]);
}

#[test]
fn an_odd_period_is_refused() {
    assert_refused(read_periods("2027-02-28|2027-02-29", defaults()), &["cell A3", "not a date"]);
    assert_refused(read_periods("1|two|3", defaults()), &["cell A3", "not the same kind"]);
    assert_refused(read_periods("1||3", defaults()), &["cell A3", "missing"]);
    assert_refused(read("demand,holding,setup,price\n1,1,5,2\n2,1,5,2\n3,2,10,4\n"), &["cell A4", "total"]);
}

#[test]
fn a_gap_needs_a_flag() {
    for (periods, missing) in [
        ("1|2|4", "3"),
        ("2027-01-04|2027-01-11|2027-01-25", "2027-01-18"),
        ("2027-01-31|2027-02-28|2027-04-30", "2027-03-31"),
        ("2027-01-01|2027-04-01|2027-10-01", "2027-07-01"),
        ("2026-11|2026-12|2027-02", "2027-01"),
        ("W51|W52|W2", "W1"),
        ("Nov|Dec|Feb", "January"),
    ] {
        assert_refused(read_periods(periods, defaults()), &["cell A4", &format!("{missing} is missing"), "--gaps"]);
        let filled = read_periods(periods, defaults().with_gaps(Gaps::Zero)).unwrap();
        assert_eq!((demand(&filled), filled.instance().price(0, 0, 2)), (&[1.0, 2.0, 0.0, 3.0][..], Some(2.0)));
        let closed = read_periods(periods, defaults().with_gaps(Gaps::Ignore)).unwrap();
        assert_eq!((labels(&closed).as_str(), demand(&closed)), (periods, &[1.0, 2.0, 3.0][..]));
    }
    assert_refused(read_periods("1|2000000000", defaults().with_gaps(Gaps::Zero)), &["limit"]);
}

#[test]
fn a_repeated_period_needs_a_flag() {
    assert_refused(read_periods("1|2|1", defaults()), &["cell A4", "twice", "A2", "--duplicates"]);
    for (choice, first) in [(Duplicates::Sum, 4.0), (Duplicates::First, 1.0), (Duplicates::Last, 3.0)] {
        assert_eq!(demand(&read_periods("1|2|1", defaults().with_duplicates(choice)).unwrap()), [first, 2.0]);
    }
    let differing = "period,demand,holding,setup,price\n1,5,1,9,2\n1,5,1,9,3\n";
    assert_refused(read_with(differing, defaults().with_duplicates(Duplicates::Sum)), &["cell E3", "differs"]);
}
