import inspect
import itertools
import json
import math
import random
import re
import typing
from decimal import Decimal
from types import MappingProxyType

import numpy
import pandas
import pytest
from conftest import ROOT, STARTERS, printed, run

import lotsize
from lotsize._types import Solver


def brute_force(instance):
    """Tries every choice of one supplier or none in each period."""
    best = math.inf
    for choice in itertools.product([None, *instance["suppliers"]], repeat=len(instance["demand"])):
        cost, unit = 0, math.inf
        for period, (supplier, demand) in enumerate(zip(choice, instance["demand"], strict=True)):
            if supplier:
                cost, unit = cost + supplier["order_cost"], min(unit, supplier["price"][period])
            cost, unit = cost + (unit * demand if demand else 0), unit + instance["holding_cost"]
        best = min(best, cost)
    return best


@pytest.mark.parametrize("seed", range(20))
def test_the_optimum_is_that_of_brute_force(seed):
    draw = random.Random(seed).randint
    suppliers = [{"name": name, "order_cost": draw(0, 90), "price": [draw(1, 6) for _ in range(6)]} for name in "AB"]
    instance = {"demand": [draw(0, 3) * 9 for _ in range(6)], "holding_cost": draw(1, 4) / 2, "suppliers": suppliers}
    for solver in [None, "milp", "dp-stock"]:
        result = lotsize.solve(instance, solver=solver)
        assert (result.status, result.total_cost) == ("optimal", pytest.approx(brute_force(instance)))


@pytest.mark.parametrize("name", ["buying.xlsx", "one-table.csv", "products.json"])
def test_a_file_gives_what_the_command_prints(name, capfd):
    result, expected = lotsize.solve(STARTERS / name, threads=1), printed("solve", STARTERS / name, "--threads", 1)
    assert result.to_dict() == expected
    assert [result.status, result.total_cost, result.orders, result.warnings] == [
        expected[key] for key in ["status", "total_cost", "orders", "warnings"]
    ]
    assert result.plan == [(it["period"], it["supplier"], it.get("item"), it["quantity"]) for it in result.orders]
    assert str(result) == run("solve", STARTERS / name, "--threads", 1, "--no-compare").stdout
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize("family", ["uniform", "terms", "buyer"])
def test_a_generated_dict_is_the_commands_instance(family, tmp_path):
    instance = lotsize.generate(suppliers=3, periods=9, seed=4, family=family, quantity=10)
    assert instance == printed(
        "generate", "--quantity", 10, "--suppliers", 3, "--periods", 9, "--seed", 4, "--family", family
    )
    (tmp_path / "instance.json").write_text(json.dumps(instance), encoding="utf-8")
    assert lotsize.solve(instance).to_dict() == printed("solve", tmp_path / "instance.json")


@pytest.mark.parametrize(
    "kind", [tuple, numpy.array, pandas.Series, numpy.float32, lambda numbers: [Decimal(it) for it in numbers]]
)
def test_any_list_of_numbers_will_do(paper, kind):
    instance = MappingProxyType(paper | {"demand": kind(paper["demand"]), "holding_cost": numpy.int64(1)})
    assert lotsize.solve(instance).total_cost == 455


@pytest.mark.parametrize(
    ("demand", "message"),
    [
        ([1, -2, 3, 4], r"<instance>.*demand\[1\].*-2"),
        ([1, math.nan, 3, 4], r"demand\[1\].*NaN"),
        ([1, math.inf, 3, 4], r"demand\[1\].*inf"),
        ([1, 10**400, 3, 4], r"demand\[1\].*type int"),
        ([1, True, 3, 4], r"demand\[1\].*true or false"),
        ([1, "2", 3, 4], r"demand\[1\].*the text"),
        ({1, 2, 3, 4}, r"demand.*type set"),
        ({1: 2}, r"demand.*key 1"),
        (numpy.array([1, 2, 3, 4], "datetime64[ns]"), r"demand\[0\].*the text"),
        (range(10**12), "limit"),
    ],
)
def test_a_bad_value_is_refused_with_its_place(paper, demand, message):
    with pytest.raises(lotsize.InputError, match=message):
        lotsize.solve(paper | {"demand": demand})


def test_a_dict_that_holds_itself_is_refused(paper):
    paper["suppliers"] = [paper, paper]
    with pytest.raises(ValueError, match="nested more deeply"):
        lotsize.solve(paper)


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ({"time_limt": 5}, "'time_limt'; did you mean 'time_limit'"),
        ({"time_limit": -1}, 'time_limit="-1": .*seconds above zero'),
        ({"time_limit": [1, 2]}, "time_limit: expected one value"),
        ({"threads": 0}, "threads=.*from 1 to"),
        ({"solver": "guess"}, "solver=.*dp-stock"),
        ({"certify": "no"}, "certify=.*True or False"),
        ({"holding_cost": True}, "holding_cost=.*a number"),
        ({"holding_cost": 1, "holding_rate": "5%"}, "holding_rate=.*`holding_cost`"),
        ({"holding_rate": "5%", "instance": pandas.Series([5, 6]), "order_cost": 1}, "give `bucket`"),
        ({"format": "json"}, "format: it needs `output`"),
        ({"help": True}, "unexpected keyword"),
        ({"orders_for": "odoo"}, "a system and a folder"),
        ({"table": {"item": ["nut"]}}, "<table>: expected a path, a frame"),
    ],
)
def test_a_bad_keyword_is_refused(paper, flags, message):
    with pytest.raises(lotsize.InputError, match=message) as caught:
        lotsize.solve(**{"instance": paper} | flags)
    assert "--" not in str(caught.value)


@pytest.mark.parametrize("function", [lotsize.solve, lotsize.check, lotsize.export, lotsize.replay, lotsize.generate])
def test_every_flag_is_a_keyword(function):
    flags = re.findall(r"^ {2,6}(?:-\w, )?--([a-z-]+)", run(function.__name__, "--help").stdout, re.MULTILINE)
    # `compare=False` is `--no-compare`, and these two results have every format.
    implied = {"help", "no-compare"} | ({"format"} if function in (lotsize.check, lotsize.generate) else set())
    keywords = [it.name for it in inspect.signature(function).parameters.values() if it.kind == it.KEYWORD_ONLY]
    assert {it.removesuffix("_") for it in keywords} == {flag.replace("-", "_") for flag in set(flags) - implied}


def test_the_typed_solvers_are_the_commands():
    offered = re.search(r"possible values: (dp,.*?)]", " ".join(run("solve", "--help").stdout.split()))
    assert set(typing.get_args(Solver)) == set(offered[1].split(", "))


def test_what_is_missing_is_named():
    with pytest.raises(lotsize.InputError, match="--absent.csv"):
        lotsize.solve("--absent.csv")
    with pytest.raises(lotsize.InputError, match="required"):
        lotsize.solve()


def test_keywords_are_the_flags():
    paper = ROOT / "data/example.json"
    dearer = lotsize.solve(paper, holding_cost=5, compare=True, certify=True, allow_shortage=False, gap=None)
    assert dearer.to_dict() == printed("solve", paper, "--holding-cost", 5, "--compare", "--certify")
    assert dearer.total_cost > 455


def test_infeasibility_is_a_status(paper, tmp_path):
    for supplier in paper["suppliers"]:
        supplier["lead_time"] = 1
    result = lotsize.solve(paper)
    assert (result.status, result.total_cost, result.plan, result.orders) == ("infeasible", None, [], [])
    assert result.to_frame()["quantity"].empty
    with pytest.warns(UserWarning, match="No plan was written") as caught:
        result.write(tmp_path / "plan.csv")
    assert caught[0].filename == __file__ and not (tmp_path / "plan.csv").exists()
    assert lotsize.solve(paper, allow_shortage=True).status == "short"


def test_each_output_is_written_and_checks(tmp_path):
    source = STARTERS / "one-table.csv"
    result = lotsize.solve(source, output=tmp_path / "first.xlsx", report=tmp_path / "first.html")
    for name in ["plan.xlsx", "plan.csv", "plan.json", "plan.html"]:
        result.write(tmp_path / name)
    for page in ["first.html", "plan.html"]:
        assert (tmp_path / page).read_text(encoding="utf-8") == result.to_html()
    files = [tmp_path / name for name in ["first.xlsx", "plan.xlsx", "plan.csv", "plan.json"]]
    for plan in [*files, result, result.plan, result.orders, result.to_dict(), result.to_frame(), result.to_polars()]:
        verdict = lotsize.check(source, plan)
        assert verdict.feasible and verdict.total_cost == verdict.optimum == result.total_cost


def test_an_input_is_never_overwritten(paper, tmp_path):
    source = tmp_path / "instance.json"
    source.write_text(json.dumps(paper), encoding="utf-8")
    with pytest.raises(lotsize.InputError, match="is an input file"):
        lotsize.solve(source).write(source)
    assert json.loads(source.read_text(encoding="utf-8")) == paper


def test_check_names_the_fault(paper):
    verdict = lotsize.check(paper, [{"period": 1, "supplier": "Acme", "quantity": 105}])
    assert (verdict.feasible, verdict.optimum, [it["period"] for it in verdict.violations]) == (False, 455, [4])
    assert "The plan fails" in str(verdict)
    with pytest.raises(lotsize.InputError, match="<plan>.*Nobody"):
        lotsize.check(paper, [{"period": 1, "supplier": "Nobody", "quantity": 125}])
