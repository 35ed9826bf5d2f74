import copy
import multiprocessing
import pickle
from concurrent.futures import ProcessPoolExecutor

import pandas
import pytest
from conftest import STARTERS, printed, run

import lotsize

LATE = {
    "demand": [30, 35, 40],
    "holding_cost": 1,
    "suppliers": [{"name": "<b>Acme</b>", "order_cost": 50, "price": 2, "lead_time": 1}],
}
PACKAGED = {
    "demand": pandas.DataFrame({"item": "nut", "period": [1, 2], "demand": [112, 30]}),
    "quotes": pandas.DataFrame({"packaging": ["bag", "crate"], "multiple": [6, 100], "price": [3, 2]}).assign(
        supplier="Acme", item="nut", order_cost=5
    ),
    "holding_cost": 5,
}
CALLS = {
    "packaged": PACKAGED,
    "workbook": {"instance": STARTERS / "buying.xlsx", "compare": True, "company": "Oak", "first_order_number": "P07"},
    "certified": {"instance": LATE, "initial_inventory": 30, "solver": "silver-meal", "certify": True},
    "unproved": {"instance": STARTERS / "one-table.csv", "solver": "lot-for-lot"},
    "branched": {"instance": STARTERS / "products.json", "solver": "bb"},
    "gap": {"instance": lotsize.generate(suppliers=5, items=30, periods=12, family="catalogue-terms"), "gap": "90%"},
    "replanned": {"instance": LATE, "lead_time": 0, "end": "open", "previous": [(2, "<b>Acme</b>", None, 75)]},
    "forecast": {"instance": LATE, "history": [28, 33, None, 25, 36, 31, 30, 29], "lost_sale_cost": 9},
    "policy": {"instance": LATE | {"distribution": "poisson", "backlog_cost": 9}},
    "infeasible": {"instance": LATE},
    "short": {"instance": LATE, "allow_shortage": True},
}


@pytest.fixture(params=CALLS, scope="module")
def result(request):
    return lotsize.solve(**CALLS[request.param])


def test_the_attributes_are_those_of_the_json(result):
    document = result.to_dict()
    for key in ["status", "total_cost", "bound", "gap", "avoidable_gap", "warnings"]:
        assert getattr(result, key) == document.get(key), key


def test_a_pickled_result_is_the_same(result):
    for twin in [pickle.loads(pickle.dumps(result)), copy.deepcopy(result)]:
        assert (twin.to_dict(), str(twin), twin.to_html()) == (result.to_dict(), str(result), result.to_html())
        assert (twin.plan, twin.export()) == (result.plan, result.export())


def test_a_pickled_result_needs_no_file_and_replaces_none(tmp_path):
    source = tmp_path / "table.csv"
    source.write_bytes((STARTERS / "one-table.csv").read_bytes())
    stored = pickle.dumps(lotsize.solve(source))
    source.write_text("changed", encoding="utf-8")
    with pytest.raises(lotsize.InputError, match="is an input file"):
        pickle.loads(stored).write(source)
    pickle.loads(stored).write(tmp_path / "plan.xlsx")
    assert lotsize.check(STARTERS / "one-table.csv", tmp_path / "plan.xlsx").feasible
    with pytest.raises(lotsize.InputError, match="damaged"):
        pickle.loads(stored.replace(b"[420, 380", b"[920, 380"))


def test_the_quick_plan_keeps_its_packagings():
    result = lotsize.solve(**PACKAGED)
    plan = pickle.loads(pickle.dumps(result.plan))
    assert [(line.packaging, line[3]) for line in plan] == [("bag", 12), ("crate", 100), ("bag", 30)]
    assert lotsize.check(**PACKAGED, plan=plan).total_cost == result.total_cost == 336


def test_a_process_pool_returns_results_verdicts_and_errors(paper):
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        result = pool.submit(lotsize.solve, paper).result()
        assert pool.submit(lotsize.check, paper, result).result().total_cost == result.total_cost == 455
        for flags in [{"time_limit": -1}, {"time_limt": 1}]:
            with pytest.raises(lotsize.InputError, match="time_limit"):
                pool.submit(lotsize.solve, paper, **flags).result()


def test_a_notebook_shows_names_as_text(result):
    page = result._repr_html_()
    assert "<style" not in page and "<b>" not in page
    assert page.count("<tr>") == min(len(result.plan), 30) + bool(result.plan)
    assert all(supplier.replace("<b>", "").removesuffix("</b>") in page for _, supplier, *_ in result.plan[:30])


def test_a_notebook_shows_a_verdict():
    page = lotsize.check(LATE, [(1, "<b>Acme</b>", None, 105)])._repr_html_()
    assert "&lt;b&gt;Acme" in page and "<b>" not in page


def test_the_export_is_the_commands(tmp_path):
    source = STARTERS / "products.json"
    assert lotsize.export(source) == run("export", source, "--format", "lp").stdout == lotsize.solve(source).export()
    text = lotsize.export(source, solver="milp-strong", output=tmp_path / "model.mps")
    assert text == run("export", source, "--format", "mps", "--solver", "milp-strong").stdout
    assert text == (tmp_path / "model.mps").read_text(encoding="utf-8")
    with pytest.raises(lotsize.InputError, match="output: end its name"):
        lotsize.export(source, output=tmp_path / "model.txt")


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_orders_for_a_system_are_the_commands(tmp_path):
    source, address = STARTERS / "buying.xlsx", ["1 Mill Lane", "Leeds"]
    flags = ["--company", "Oak", "--warehouse", "Yard", "--first-order-number", "P07", "--threads", 1]
    expected = printed("solve", source, "--orders-for", "erpnext", tmp_path / "command", *flags)
    buyer = {"company": "Oak", "warehouse": "Yard", "first_order_number": "P07", "address": address}
    result = lotsize.solve(source, orders_for=("erpnext", tmp_path / "keyword"), threads=1, **buyer)
    result.orders_for("erpnext", tmp_path / "method")
    files = [{it.name: it.read_bytes() for it in folder.iterdir()} for folder in tmp_path.iterdir()]
    assert len(files) == 3 and files[0] == files[1] == files[2] != {}
    assert result.orders == expected["orders"] and all(line in result.to_html() for line in address)
