import datetime
import math
import pickle

import numpy
import pandas
import polars
import pytest
from conftest import STARTERS, printed, run

import lotsize

SALES = [8 + week * 3 % 5 for week in range(40)]
MONDAYS = pandas.date_range("2026-03-30", periods=len(SALES), freq="7D")
QUOTES = pandas.DataFrame({"supplier": "Acme", "item": ["nut", "bolt"], "order_cost": 20, "price": [3, 1]})
TERMS = {"holding_cost": 0.1, "lost_sale_cost": 9, "horizon": 6}
ACME = {"name": "Acme", "order_cost": 20, "prices": {"nut": 3}}


def instance(history):
    return {"horizon": 6, "items": [{"name": "nut", "history": history, "holding_cost": 0.1}], "suppliers": [ACME]}


def test_the_starter_gives_what_the_command_prints():
    files = {"history": "sales.csv", "quotes": "sales-quotes.csv", "table": "sales-items.csv"}
    files = {keyword: STARTERS / name for keyword, name in files.items()}
    flags = [word for keyword, path in files.items() for word in (f"--{keyword}", path)]
    flags += ["--unmet", "lost", "--as-of", "2026-12-21", "--service-level", "97%", "--work-limit", 0.2]
    keywords = {"unmet": "lost", "as_of": datetime.date(2026, 12, 21), "service_level": 0.97, "work_limit": 0.2}
    result = lotsize.solve(**files, **keywords, detail=True)
    assert result.to_dict() == printed("solve", *flags)
    assert str(result) == run("solve", *flags, "--detail", "--no-compare").stdout
    replay = lotsize.replay(**files, **keywords, from_=pandas.Timestamp("2026-11-30"))
    assert replay.to_dict() == printed("replay", *flags, "--from", "2026-11-30")


@pytest.mark.parametrize("kind", [list, tuple, numpy.array, pandas.Series, polars.Series])
def test_a_history_may_be_any_list(kind):
    gap = None if kind in (list, polars.Series) else math.nan
    history = kind([*map(float, SALES[:-3]), gap, gap, gap])
    result = lotsize.solve(history=history, quotes=QUOTES[:1].drop(columns="item"), **TERMS)
    [forecast] = result.forecast.values()
    # Three weeks of no sales would have lowered it.
    assert forecast == pytest.approx([10] * 6, abs=0.7)


def test_histories_by_item_end_together():
    wide = pandas.DataFrame({"nut": SALES, "bolt": [None] * 30 + [50] * 10}, index=MONDAYS.rename("week"))
    long = wide.reset_index().melt("week", var_name="item", value_name="demand")
    series = {"nut": wide["nut"][::-1], "bolt": wide["bolt"].dropna()}
    for history in [{"nut": SALES, "bolt": [50] * 10}, series, long]:
        forecast = lotsize.solve(history=history, quotes=QUOTES, **TERMS).forecast
        assert [forecast["nut"][0], forecast["bolt"][0]] == pytest.approx([10, 50], abs=1)


def test_a_series_in_a_dict_is_a_history_in_the_order_of_its_dates():
    rising = [*range(39), None]
    series = pandas.Series(rising, MONDAYS)[::-1]
    assert lotsize.solve(instance(series)).forecast == lotsize.solve(instance(rising)).forecast
    both = instance(series)
    both["items"].append({"name": "bolt", "history": series[1:], "holding_cost": 0.1})
    with pytest.raises(lotsize.InputError, match="must end together"):
        lotsize.solve(both)


def test_the_stock_has_a_row_for_each_item_and_period():
    result = lotsize.solve(history={"nut": SALES, "bolt": SALES}, quotes=QUOTES, **TERMS)
    frame = result.to_frame("stock")
    assert frame.groupby("item")["forecast"].apply(list).to_dict() == result.forecast
    assert len(frame) == 12 == len(result.to_polars("stock")) and "safety_stock" in frame
    assert result.policy is None and result.changes is None and result.to_frame("changes")["kind"].empty
    with pytest.raises(lotsize.InputError, match="expected one of"):
        result.to_frame("plans")


def test_the_published_case_gets_its_policy():
    case = {"demand": [20, 40, 60, 40], "demand_sd": [5, 10, 15, 10], "holding_cost": 1, "backlog_cost": 10}
    result = lotsize.solve(case | {"suppliers": [{"name": "Acme", "order_cost": 100, "price": 0}]})
    for twin in [result, pickle.loads(pickle.dumps(result))]:
        assert (twin.total_cost, twin.plan) == (pytest.approx(362.5839, abs=1e-4), [(1, "Acme", None, 70)])
        assert twin.to_frame("policy")["order_up_to"].tolist() == [70, 141, 114, 53]
        assert twin.to_polars("policy")["reorder_point"].to_list() == [14, 29, 58, 28]


def test_any_form_of_a_plan_may_be_previous_or_firm(paper, tmp_path):
    last = lotsize.solve(paper, holding_cost=0, output=tmp_path / "last.xlsx")
    assert last.plan == [(1, "Acme", None, 125)]
    for plan in [last, last.plan, last.orders, last.to_frame(), last.to_polars(), tmp_path / "last.xlsx"]:
        assert [it["kind"] for it in lotsize.solve(paper, previous=plan).changes] == ["resized", "new"]
        # Two changes would save 20.
        assert lotsize.solve(paper, previous=plan, change_cost=11).plan == last.plan
        assert lotsize.solve(paper, firm=plan).total_cost == 475
    changed = lotsize.solve(paper, previous=last, change_cost=9)
    assert (changed.total_cost, changed.objective, changed.bound) == (455, 473, None)


def test_open_orders_and_short_items_are_lists(paper):
    assert lotsize.solve(paper | {"receipts": [0, 0, 0, 0]}).open_orders == []
    [order] = lotsize.solve(paper | {"initial_inventory": 125, "receipts": [0, 9, 0, 0]}).open_orders
    assert (order["action"], order["quantity"]) == ("cancel", 9)
    [short] = lotsize.solve(paper, lead_time=1, lost_sale_cost=7).short_items
    assert (short["lost"], short["value"]) == (30, 210)


def test_a_replay_is_a_plain_value(tmp_path):
    replay = lotsize.replay(instance(SALES), **{"from": 31}, report=tmp_path / "page.html")
    twin = pickle.loads(pickle.dumps(replay))
    assert (twin.to_dict(), str(twin)) == (replay.to_dict(), str(replay))
    assert twin.to_html() == (tmp_path / "page.html").read_text(encoding="utf-8")
    frame = replay.to_frame().set_index("policy")
    assert list(frame.index) == ["lotsize", "min-max", "top-up", "hindsight"] == replay.to_polars()["policy"].to_list()
    assert frame["total_cost"].min() == pytest.approx(frame.loc["hindsight", "total_cost"])


@pytest.mark.parametrize(
    ("function", "flags", "message"),
    [
        (lotsize.solve, {"change_cost": 1}, "`change_cost` needs `previous`"),
        (lotsize.solve, {"work_limit": 0}, "work_limit=.*above zero"),
        (lotsize.solve, {"history": 5}, "<history>: expected"),
        (lotsize.solve, {"certify": True}, "`certify` does not cover"),
        (lotsize.replay, {"from_": "soon"}, "`from_`"),
    ],
)
def test_a_bad_keyword_is_named(function, flags, message):
    with pytest.raises(lotsize.InputError, match=message):
        function(instance(SALES), **flags)
