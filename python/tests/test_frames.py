import array

import numpy
import pandas
import polars
import pytest
from conftest import STARTERS

import lotsize

ACME = {"name": "Acme", "order_cost": 50, "price": 2}
QUOTES = pandas.DataFrame({"supplier": ["Acme"], "order_cost": [50], "price": [2]})
MONTHS = pandas.period_range("2027-01", periods=3, freq="M")


def solve(demand, quotes=QUOTES, **flags):
    return lotsize.solve(demand=demand, quotes=quotes, holding_cost=1, **flags)


@pytest.mark.parametrize("read", [pandas.read_csv, lambda path: pandas.read_csv(path).convert_dtypes()])
def test_a_frame_is_read_as_its_file(read):
    demand, quotes = STARTERS / "products-demand.csv", STARTERS / "products-quotes.csv"
    expected = lotsize.solve(demand=demand, quotes=quotes)
    assert lotsize.solve(demand=read(demand), quotes=read(quotes)).orders == expected.orders != []
    for table in [STARTERS / "one-table.csv", STARTERS / "periods-across.csv"]:
        assert lotsize.solve(read(table)).orders == lotsize.solve(table).orders != []


@pytest.mark.parametrize("months", [MONTHS, MONTHS.to_timestamp(), MONTHS.to_timestamp().date])
def test_dates_may_be_a_column_or_the_index(months):
    demand = pandas.DataFrame({"period": months, "demand": [30, 10, 80]})
    indexed = demand.set_index("period")
    for frame in [demand, demand[::-1], indexed, indexed.rename_axis(None), demand.set_index("period", drop=False)]:
        result = solve(frame)
        assert (result.total_cost, [it["due_date"] for it in result.orders]) == (350, ["2027-01-01", "2027-03-01"])


def test_a_pivot_table_has_products_down_and_months_across():
    sales = pandas.DataFrame({"item": ["nut"] * 3 + ["bolt"] * 3, "period": [*MONTHS] * 2, "demand": range(10, 70, 10)})
    across = sales.pivot(index="item", columns="period", values="demand")
    assert sorted(solve(across).plan) == sorted(solve(sales).plan) != []
    with pytest.raises(lotsize.InputError, match="several levels"):
        solve(sales.pivot(index="item", columns="period"))


def test_a_duration_is_a_lead_time():
    demand = pandas.DataFrame({"period": pandas.period_range("2027-01-04", periods=3, freq="W"), "demand": [0, 0, 9]})
    assert solve(demand, QUOTES.assign(lead_time=pandas.Timedelta(weeks=2))).plan == [(1, "Acme", None, 9)]


def test_long_codes_stay_apart():
    codes = [10**17, 10**17 + 1]
    result = solve(pandas.DataFrame({"item": codes, "period": 1, "demand": [3.5, 4]}))
    assert result.plan == [(1, "Acme", str(codes[0]), 3.5), (1, "Acme", str(codes[1]), 4)]


def test_a_number_is_never_taken_for_thousands():
    demand = pandas.DataFrame({"period": [1], "demand": [1.234]})
    assert solve(demand, decimal="comma").plan == [(1, "Acme", None, 1.234)]


@pytest.mark.parametrize("value", [None, float("nan"), float("inf"), -1, "many", True, [1, 2], object()])
def test_a_bad_cell_is_refused_with_its_place(value):
    with pytest.raises(lotsize.InputError, match="<demand>, cell B3"):
        solve(pandas.DataFrame({"period": [1, 2, 3], "demand": [5, value, 5]}))


def test_dicts_and_lists_repeat_a_flag():
    demand = pandas.DataFrame({"period": [1, 2], "Qx": [30, 10], "Colour": "red", "item": "nut"})
    stock = pandas.DataFrame({"item": ["nut"], "initial_inventory": [30]})
    result = solve(demand, column={"demand": "Qx"}, table=[stock])
    assert result.plan == [(2, "Acme", None, 10)]
    assert any("Colour" in warning for warning in result.warnings)


def test_polars_frames_and_series_are_read_as_files():
    demand, quotes = STARTERS / "products-demand.csv", STARTERS / "products-quotes.csv"
    expected = lotsize.solve(demand=demand, quotes=quotes)
    result = lotsize.solve(demand=polars.scan_csv(demand), quotes=polars.read_csv(quotes))
    assert result.orders == expected.orders != []
    assert result.to_polars().select("period", "supplier", "item", "quantity").rows() == result.plan
    table = STARTERS / "one-table.csv"
    assert lotsize.solve(polars.read_csv(table, try_parse_dates=True)).orders == lotsize.solve(table).orders
    with pytest.raises(lotsize.InputError, match="<demand>, cell B3"):
        solve(polars.DataFrame({"period": [1, 2, 3], "demand": [5, None, 5]}))


@pytest.mark.parametrize("series", [pandas.Series([30, 10, 80], name="sold"), polars.Series("sold", [30, 10, 80])])
def test_a_series_is_demand(series):
    in_dict = lotsize.solve({"demand": series, "holding_cost": 1, "suppliers": [ACME]})
    assert solve(series).plan == in_dict.plan == [(1, "Acme", None, 40), (3, "Acme", None, 80)]
    assert lotsize.solve(series, holding_cost=1, order_cost=50).total_cost == 110


NARROW = [
    lambda numbers: numpy.array(numbers, "float32"),
    lambda numbers: numpy.array(numbers, "float16"),
    lambda numbers: list(numpy.array(numbers, "float32")),
    lambda numbers: array.array("f", numbers),
    lambda numbers: pandas.Series(numbers, dtype="float32"),
    lambda numbers: pandas.Series(numbers, dtype="Float32"),
    lambda numbers: pandas.Series(numbers, dtype="float32").astype("category"),
    lambda numbers: polars.Series(numbers, dtype=polars.Float32),
]


@pytest.mark.parametrize("narrow", NARROW)
def test_a_narrow_float_is_the_decimal_that_it_prints_as(narrow):
    supplier = ACME | {"multiple": numpy.float32(0.1)}
    results = [lotsize.solve({"demand": narrow([0.3]), "holding_cost": 1, "suppliers": [supplier]})]
    library = polars if isinstance(narrow([0.3]), polars.Series) else pandas
    if not isinstance(narrow([0.3]), array.array):
        results += [solve(library.DataFrame({"period": [1], "demand": narrow([0.3])}), QUOTES.assign(multiple=0.1))]
    assert [result.plan[0][3] for result in results] == pytest.approx([0.3] * len(results), abs=1e-12)


@pytest.mark.parametrize(
    ("rule", "first_days"),
    [
        ("W", ["2027-01-04", "2027-01-11"]),
        ("W-FRI", ["2027-01-02", "2027-01-09"]),
        ("ME", ["2027-01-01", "2027-02-01"]),
        ("QE", ["2027-01-01", "2027-04-01"]),
    ],
)
def test_the_dates_of_resample_are_last_days(rule, first_days):
    sold = pandas.Series(90, pandas.date_range("2027-01-04", periods=200)).resample(rule).sum()[:3].rename("demand")
    frame = sold.rename_axis("date").reset_index()
    by_period = frame[["date"]].assign(supplier="Acme", order_cost=50, price=2)
    results = [solve(sold), solve(sold.to_frame(), by_period)]
    results += [lotsize.solve({"demand": sold, "holding_cost": 1, "suppliers": [ACME]})]
    results += [lotsize.solve({"periods": sold.index, "demand": list(sold), "holding_cost": 1, "suppliers": [ACME]})]
    if rule != "W-FRI":
        listed = {"periods": list(sold.index.date), "demand": list(sold), "holding_cost": 1, "suppliers": [ACME]}
        results += [lotsize.solve(listed)]
        results += [solve(frame), solve(polars.DataFrame(frame.to_dict("list")))]
        results += [solve(frame.assign(item="nut").pivot(index="item", columns="date", values="demand"))]
    for result in results:
        assert [it["due_date"] for it in result.orders[:2]] == first_days
        assert any("last day of its period" in warning for warning in result.warnings)
    for flags, first_day in [("start", str(sold.index[0].date())), ("end", first_days[0])]:
        result = solve(sold, period_dates=flags)
        assert (result.orders[0]["due_date"], result.warnings) == (first_day, [])


def test_a_plan_for_period_ends_checks_by_its_dates(tmp_path):
    sold = pandas.Series([30, 10, 80], pandas.date_range("2027-01-10", periods=3, freq="W"))
    result = solve(sold, output=tmp_path / "plan.xlsx")
    by_date = pandas.DataFrame({"date": ["2027-01-04", "2027-01-18"], "supplier": "Acme", "quantity": [40, 80]})
    for plan in [tmp_path / "plan.xlsx", result.to_frame(), by_date]:
        verdict = lotsize.check(demand=sold, quotes=QUOTES, holding_cost=1, plan=plan)
        assert (verdict.feasible, verdict.total_cost) == (True, 350)


def test_mondays_and_a_heading_that_says_so_are_first_days():
    mondays = pandas.Series([30, 80], pandas.date_range("2027-01-04", periods=2, freq="W-MON"))
    assert solve(mondays).orders[0]["due_date"] == "2027-01-04" and "first day" in solve(mondays).warnings[0]
    sundays = pandas.DataFrame({"week_start": pandas.date_range("2027-01-03", periods=2, freq="W"), "demand": 9})
    assert solve(sundays).orders[0]["due_date"] == "2027-01-03"
    assert not any("period_dates" in warning for warning in solve(sundays).warnings)


def test_series_in_a_dict_go_by_their_index():
    def instance(price, **more):
        nut = {"name": "nut", "demand": pandas.Series([80, 10, 30], MONTHS[::-1]), "holding_cost": 1}
        lock = {"name": "lock", "demand": pandas.Series([1, 0, 0], MONTHS), "holding_cost": 1}
        return {"items": [nut, lock], "suppliers": [{"name": "Acme", "order_cost": 50, "prices": price}], **more}

    result = lotsize.solve(instance(pandas.Series({"lock": 7, "nut": 2})))
    assert [(it["period_label"], it["item"], it["quantity"], it["unit_price"]) for it in result.orders] == [
        ("2027-01-01", "nut", 40, 2),
        ("2027-01-01", "lock", 1, 7),
        ("2027-03-01", "nut", 80, 2),
    ]
    rising = pandas.Series([99, 9, 9, 1], pandas.period_range("2027-01", periods=4, freq="M")[::-1])
    result = lotsize.solve(instance({"nut": rising, "lock": 7}))
    assert result.plan[0] == (1, "Acme", "nut", 120) and "left out 1 of its values" in result.warnings[0]
    with pytest.raises(lotsize.InputError, match=r"suppliers\[0\].prices.nut: the index lacks the period '2027-01-01'"):
        lotsize.solve(instance({"nut": rising[:3], "lock": 7}))
    with pytest.raises(lotsize.InputError, match="'nut' twice"):
        lotsize.solve(instance(pandas.Series([1, 2], ["nut", "nut"])))
    assert "taken in its order" in lotsize.solve(instance({"nut": 2, "lock": 7}, periods=list("abc"))).warnings[0]


def test_a_gap_in_the_dates_of_a_series_is_named():
    sold = pandas.Series(5, pandas.to_datetime(["2027-01-04", "2027-01-11", "2027-01-25"]))
    assert "not evenly spaced" in lotsize.solve({"demand": sold, "holding_cost": 1, "suppliers": [ACME]}).warnings[0]


def test_numbers_in_an_index_keep_their_order_and_may_be_items():
    nut = {"name": "101", "demand": pandas.Series([30, 10, 80], pandas.Index([51, 52, 1], name="week"))}
    acme = {"name": "Acme", "order_cost": 50, "prices": pandas.Series({101: 2})}
    result = lotsize.solve({"items": [nut], "suppliers": [acme]}, holding_cost=1)
    assert [(it["period_label"], it["quantity"]) for it in result.orders] == [("51", 40), ("1", 80)]
