"""Compares lotsize with other people's solvers. Run it through scripts/peers.sh, which installs them."""

import argparse
import csv
import json
import math
import re
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import highspy
from stockpyl.wagner_whitin import wagner_whitin

AWKWARD_NAMES = ["End", "a b\n\\ c", "* <= 1: é", '"=1+1"']


def run(*command: str | Path) -> str:
    return subprocess.run(command, check=True, capture_output=True, text=True).stdout


def optimum(lotsize: Path, instance: Path) -> float:
    result = json.loads(run(lotsize, "solve", instance, "--format", "json"))
    if result["status"] != "optimal":
        sys.exit(f"lotsize did not prove an optimum for {instance}")
    return float(result["total_cost"])


def require_equal(peer: str, found: float, expected: float) -> None:
    # GLPK prints ten digits.
    if not math.isclose(found, expected, rel_tol=1e-8):
        sys.exit(f"{peer} finds {found}, lotsize finds {expected}")


def race_stockpyl(lotsize: Path, folder: Path) -> None:
    """One supplier and 200 periods. The family's costs are constant, as stockpyl's holding cost must be."""
    recipe = ["--family", "basnet-leung"]
    seeds = 5
    peer_seconds = []
    for seed in range(1, seeds + 1):
        text = run(lotsize, "generate", "--suppliers", "1", "--periods", "200", "--seed", str(seed), *recipe)
        path = folder / "single.json"
        path.write_text(text, encoding="utf-8")
        instance = json.loads(text)
        supplier = instance["suppliers"][0]
        started = time.perf_counter()
        _, cost, _, _ = wagner_whitin(
            200, instance["holding_cost"], supplier["order_cost"], instance["demand"], supplier["price"]
        )
        peer_seconds.append(time.perf_counter() - started)
        require_equal("stockpyl", cost, optimum(lotsize, path))

    study = folder / "study"
    run(lotsize, "bench", "--sizes", "1x200", "--solvers", "dp", "--seeds", str(seeds), "--out", study, *recipe)
    with (study / "runs.csv").open(encoding="utf-8") as runs:
        ours = statistics.median(float(row["seconds"]) for row in csv.DictReader(runs))
    theirs = statistics.median(peer_seconds)
    print(f"stockpyl {theirs:.3f} s, dp {ours * 1e6:.2f} µs: {theirs / ours:,.0f}× faster, with equal costs")


def solve_with_highspy(model: Path) -> float:
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("mip_rel_gap", 0.0)
    highs.readModel(str(model))
    highs.run()
    return float(highs.getInfo().objective_function_value)


def number_after(label: str, text: str) -> float:
    match = re.search(label + r"\s*(\S+)", text)
    if match is None:
        sys.exit(f"no objective in:\n{text}")
    return float(match[1])


def solve_with_glpk(model: Path) -> float:
    report = model.with_suffix(".glpk")
    run("glpsol", "--lp" if model.suffix == ".lp" else "--freemps", model, "--output", report)
    return number_after("cost =", report.read_text(encoding="utf-8"))


def solve_with_cbc(model: Path) -> float:
    return number_after("Objective value:", run("cbc", model, "solve"))


def check_exports(lotsize: Path, folder: Path) -> None:
    peers = {"highspy": solve_with_highspy, "GLPK": solve_with_glpk, "CBC": solve_with_cbc}
    checked = 0
    for family, items in [("uniform", 1), ("intermittent", 1), ("buyer", 1), ("buyer", 3), ("tight-capacity", 2)]:
        size = ["--suppliers", str(len(AWKWARD_NAMES)), "--periods", "6", "--items", str(items)]
        instance = json.loads(run(lotsize, "generate", *size, "--seed", "1", "--family", family))
        for supplier, name in zip(instance["suppliers"], AWKWARD_NAMES, strict=True):
            supplier["name"] = name
        path = folder / "exported.json"
        path.write_text(json.dumps(instance), encoding="utf-8")
        expected = optimum(lotsize, path)
        for solver in ["milp", "milp-strong"]:
            for extension in ["lp", "mps"]:
                model = folder / f"model.{extension}"
                model.write_text(run(lotsize, "export", path, "--format", extension, "--solver", solver), "utf-8")
                for peer, solve in peers.items():
                    require_equal(f"{peer} on {family}, {solver}, {extension}", solve(model), expected)
                checked += 1
    print(f"{', '.join(peers)} reach lotsize's optimum on {checked} exported models")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("lotsize", type=Path, help="a release build of the binary")
    lotsize = parser.parse_args().lotsize.resolve()
    with tempfile.TemporaryDirectory() as folder:
        check_exports(lotsize, Path(folder))
        race_stockpyl(lotsize, Path(folder))


if __name__ == "__main__":
    main()
