"""A program written against the Python package of release 88e5ce8. It must keep working unchanged.

It asserts nothing that a release may extend, such as the words of a message. Run it in a copy of `files`.
"""

import json
import subprocess
import sys
import sysconfig
import warnings
from pathlib import Path
from typing import Any

import pandas

import lotsize


def stored(name: str) -> dict[str, Any]:
    return json.loads(Path(name).read_text(encoding="utf-8"))


def costs_as_stored(answer: lotsize.Result | lotsize.Verdict, name: str) -> bool:
    return abs(answer.total_cost - stored(name)["total_cost"]) < 1e-6


def results() -> None:
    released = stored("terms-plan.json")
    for instance in ["terms.json", Path("terms.csv"), stored("terms.json"), pandas.read_csv("terms.csv")]:
        result = lotsize.solve(instance=instance, compare=True, solver="dp-stock", gap=None, certify=False)
        assert result.status == "optimal" and costs_as_stored(result, "terms-plan.json")
        assert result.plan == [(it["period"], it["supplier"], None, it["quantity"]) for it in released["orders"]]
    assert set(released) <= set(result.to_dict()) and set(released["orders"][0]) <= set(result.orders[0])
    assert list(result.to_frame()["quantity"]) == [quantity for *_, quantity in result.plan]
    assert isinstance(result.warnings, list) and "Acme" in str(result) and "<html" in result.to_html()
    assert "optimal" in repr(result)

    for name in ["new.xlsx", "new.csv", "new.json", "new.txt", "new.html"]:
        result.write(path=name)
    lotsize.solve("terms.json", output=Path("new.out"), format="json", report="page.html", compare=False)
    lotsize.solve("terms.json", no_compare=True, time_limit="60", threads="1", gap="0%")
    assert set(released) - {"comparison"} <= set(stored("new.out")) and Path("page.html").exists()
    for plan in [result, result.orders, result.to_dict(), result.to_frame(), "new.xlsx", Path("terms-plan.csv")]:
        verdict = lotsize.check("terms.json", plan, time_limit=60, threads=1, gap=0)
        assert verdict.feasible and costs_as_stored(verdict, "terms-check.json") and verdict.violations == []


def verdicts() -> None:
    verdict, released = lotsize.check(instance="terms.json", plan="faulty-plan.csv"), stored("faulty-check.json")
    assert not verdict.feasible and abs(verdict.optimum - released["optimum"]) < 1e-6
    assert [it["kind"] for it in verdict.violations] == [it["kind"] for it in released["violations"]]
    assert set(released) <= set(verdict.to_dict()) and isinstance(verdict.warnings, list) and str(verdict)

    infeasible, short = lotsize.solve("short.json"), lotsize.solve("short.json", allow_shortage=True)
    assert (infeasible.status, infeasible.total_cost, infeasible.plan, short.status) == (
        "infeasible",
        None,
        [],
        "short",
    )
    assert lotsize.check("short.json", short, allow_shortage=True, format="json").feasible
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        infeasible.write("none.csv")
    assert issubclass(caught[0].category, UserWarning) and not Path("none.csv").exists()


def keywords() -> None:
    files = {"demand": "sales.csv", "quotes": pandas.read_csv("prices.csv")}
    tables = [Path("stock.csv"), pandas.read_csv("open-orders.csv")]
    shared = {"bucket": "week", "currency": "EUR", "lead_time_unit": "days", "table": tables}
    as_values = {"column": {"price": "Zahl"}, "rate": {"USD": 0.9}, "fill_down": ["supplier"], "holding_rate": 0.26}
    as_flags = {"column": "price=Zahl", "rate": ("USD=0.9",), "fill_down": "supplier", "holding-rate": "26%"}
    for flags in [as_values | {"order_cost": 40}, as_flags | {"order_cost": "40"}]:
        assert costs_as_stored(lotsize.solve(**files, **shared, **flags), "weekly-plan.json")
    assert costs_as_stored(lotsize.solve(options="weekly.txt"), "weekly-plan.json")
    assert lotsize.check(options=Path("weekly.txt"), plan="weekly-plan.json").feasible

    table = "period;demand;Müller order_cost;Müller price;storage\n13/01/27;1,5;50;2;0\n14/01/27;;50;2;0\n"
    Path("export.csv").write_bytes(table.encode("windows-1252"))
    reading = {"decimal": "comma", "date_order": "dmy", "duplicates": "sum", "gaps": "zero", "allow_blanks": True}
    reading |= {"encoding": "windows-1252", "delimiter": ";", "ignore_column": ["storage"]}
    result = lotsize.solve("export.csv", holding_cost=0.5, initial_inventory=1, **reading, certify=True)
    assert result.plan == [(1, "Müller", None, 0.5)] and result.to_dict()["certificate"]["verified"]
    assert lotsize.solve("terms.json", storage=1).status == "infeasible"
    assert lotsize.check("terms.json", "terms-plan.xlsx", sheet="Plan").feasible
    assert lotsize.solve("buying.xlsx", ignore_sheet=["Open orders"], gap="50%").plan


def errors() -> None:
    assert issubclass(lotsize.InputError, ValueError) and issubclass(lotsize.SolveError, RuntimeError)
    bad_calls = [{"instance": "absent.csv"}, {"instance": {"demand": [-1]}}, {}]
    bad_calls += [{"instance": "terms.json"} | it for it in [{"time_limt": 1}, {"time_limit": -1}, {"solver": "dp"}]]
    for arguments in bad_calls:
        try:
            lotsize.solve(**arguments)
        except lotsize.InputError:
            continue
        raise AssertionError(arguments)


def seeds_and_the_command() -> None:
    generated = lotsize.generate(suppliers=3, periods=4, items=3, seed=4, family="catalogue-terms")
    assert lotsize.solve(generated).plan == lotsize.solve("seed-catalogue-terms.json").plan
    assert lotsize.generate(suppliers=2, periods=4) == lotsize.generate(suppliers=2, periods=4, items=None)

    script = [Path(sysconfig.get_path("scripts"), "lotsize")]
    main = [sys.executable, "-c", "from lotsize.__main__ import main; main()"]
    for command in [script, [sys.executable, "-m", "lotsize"], main]:
        assert subprocess.check_output([*command, "--version"], text=True) == f"lotsize {lotsize.__version__}\n"
        assert subprocess.run([*command, "solve", "short.json"], capture_output=True).returncode == 1
    study = ["bench", "terms.json", "--solvers", "dp-stock", "--out", "new-study"]
    subprocess.run([sys.executable, "-m", "lotsize", *study], check=True, capture_output=True)
    assert list(pandas.read_csv("new-study/runs.csv")["status"]) == ["optimal"]


for part in [results, verdicts, keywords, errors, seeds_and_the_command]:
    part()
