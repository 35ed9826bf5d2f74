"""Derives the figures in the README and the docs, and the plots under data/, from the committed runs.

Whatever stands between `<!-- figures: NAME ... -->` and `<!-- end -->` is replaced by what the function NAME returns.
"""

import argparse
import csv
import os
import re
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterable
from itertools import groupby
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
DATA = ROOT / "data"
PAGES = [ROOT / "README.md", *(ROOT / f"docs/{name}.md" for name in ["results", "replanning", "replay", "uncertain"])]
MEASURED = {"runs.csv", "settings.json", "machine.json"}
BLOCK = re.compile(r"(<!-- figures: (.+?) -->\n).*?(<!-- end -->)", re.DOTALL)
FAULTS = {"overrun": "overran", "out-of-memory": "out of memory", "refused": "too large"}

Row = dict[str, str]


def digits(value: float, count: int = 2) -> str:
    return f"{float(f'{value:.{count}g}'):,.10f}".rstrip("0").rstrip(".")


def time(seconds: float) -> str:
    scale, unit = next(pair for pair in [(1, "s"), (1e-3, "ms"), (1e-6, "µs"), (0, "")] if seconds >= 0.995 * pair[0])
    return f"{digits(seconds / scale)} {unit}" if scale else f"{digits(seconds * 1e9)} ns"


def percent(share: float) -> str:
    return f"{digits(100 * share)}%"


def size(row: Row) -> str:
    return "×".join(f"{int(row[key]):,}" for key in ["suppliers", "items", "periods"])


def table(rows: Iterable[Row]) -> str:
    listed = list(rows)
    lines = [list(listed[0]), ["---"] * len(listed[0]), *(list(row.values()) for row in listed)]
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


def read_rows(path: Path) -> list[Row]:
    return list(csv.DictReader(path.read_text(encoding="utf-8").splitlines()))


def grouped(file: str, *keys: str) -> list[list[Row]]:
    """The rows of a file under data/studies, grouped by these columns."""
    groups: dict[tuple[str, ...], list[Row]] = {}
    for row in read_rows(DATA / "studies" / file):
        groups.setdefault(tuple(row[key] for key in keys), []).append(row)
    return list(groups.values())


def replays(study: str) -> list[dict[str, Row]]:
    """Each replay of a study, by policy."""
    groups = grouped("replay/results.csv", "study", "set", "service_level")
    return [{row["policy"]: row for row in rows} for rows in groups if rows[0]["study"] == study]


def saving(replay: dict[str, Row], *rivals: str) -> str:
    """Of our orders over the cheapest rival, which is a simple rule unless others are named."""
    least = min(float(replay[rival]["avoidable"]) for rival in rivals or ["min/max", "periodic top-up"])
    return percent(1 - float(replay["lotsize"]["avoidable"]) / least).replace("-", "\N{MINUS SIGN}")


class Figures:
    """Each public method makes one block. Studies are named by their folders under data/."""

    def __init__(self, lotsize: Path, scratch: Path) -> None:
        self._lotsize, self._scratch = lotsize, scratch
        for runs in DATA.glob("**/runs.csv"):
            self._run("summarise", runs, "--out", scratch / runs.parent.relative_to(DATA))

    def _run(self, *arguments: str | Path) -> str:
        command = [self._lotsize, *arguments]
        # The starters' dates must never count as past.
        environment = os.environ | {"LOTSIZE_TODAY": "2027-01-01"}
        return subprocess.run(
            command, cwd=ROOT, env=environment, check=True, capture_output=True, encoding="utf-8"
        ).stdout

    def _rows(self, study: str, file: str = "summary.csv", **wanted: str) -> list[Row]:
        path = (DATA if file in MEASURED else self._scratch) / study / file
        return [row for row in read_rows(path) if wanted.items() <= row.items()]

    def times(self, study: str, page: str = "table7") -> str:
        """The first table of a study: that of Table 7's sizes, or of another page."""
        return (self._scratch / study / f"{page}.md").read_text(encoding="utf-8").split("\n\n")[1]

    def benchmark(self, name: str, *parts: str) -> str:
        """Parts of what `cargo bench --bench NAME` printed, without the verdicts."""
        printed = (DATA / "benchmarks" / f"{name}.txt").read_text(encoding="utf-8")
        found = {part.split("\n")[0]: part for part in printed.strip().split("\n\n")}
        text = re.sub(r" \([≤≥][^)]*\)| +(met|MISSED)(?=\n|$)", "", "\n\n".join(found[part] for part in parts or found))
        return f"```text\n{text}\n```"

    def command(self, lines: str, *arguments: str) -> str:
        """A command, and the first lines that it prints."""
        printed = "\n".join(self._run(*arguments).splitlines()[: int(lines)])
        return f"```console\n$ lotsize {' '.join(arguments)}\n{printed.rstrip()}\n```"

    def claims(self) -> str:
        largest = {row["solver"]: row for row in self._rows("table7", suppliers="30")}
        lead = float(largest["milp"]["median_seconds"]) / float(largest["dp-paper"]["median_seconds"])
        slowest = max(float(row["seconds"]) for row in self._rows("table7", "runs.csv", solver="milp"))
        sizes = self._rows("table7", "table7.csv")
        agreed, instances = (sum(int(row[key]) for row in sizes) for key in ["agreed", "instances"])
        return (
            f"The optima agree on {agreed} of {instances} instances, and the slowest proof by HiGHS takes "
            f"{time(slowest)}. At 30×50 the paper's recurrence is {digits(lead)} times quicker than HiGHS, and the LP "
            f"relaxation of the paper's model is {percent(float(largest['milp']['mean_root_gap']))} below the optimum."
        )

    def catalogue_headline(self) -> str:
        plain, terms = (self._rows(f"studies/{name}-large")[0] for name in ["catalogue", "catalogue-terms"])
        return (
            f"{int(plain['items']):,} products from {plain['suppliers']} suppliers over {plain['periods']} weeks have "
            f"a plan after {time(float(plain['max_first_plan_seconds']))}. After {plain['time_limit']} s on two cores, "
            f"at most {percent(float(plain['max_avoidable_gap']))} of the avoidable cost is left to save; with packs, "
            f"minimums and price breaks, {percent(float(terms['max_avoidable_gap']))} after {terms['time_limit']} s."
        )

    def _outcome(self, study: str, row: Row) -> str:
        runs = self._rows(study, "runs.csv", **{key: row[key] for key in ["suppliers", "items", "solver"]})
        if row["solved"] == row["instances"]:
            return f"optimal in {time(float(row['max_seconds']))}"
        if row["plans"] == row["instances"]:
            proved = f"; {row['solved']} optimal" if int(row["solved"]) else ""
            return f"{percent(float(row['max_avoidable_gap']))} ({percent(float(row['max_gap']))}){proved}"
        return ", ".join(sorted({FAULTS.get(run["status"], "no plan") for run in runs if not run["cost"]}))

    def contests(self, *names: str) -> str:
        """`lagrange` beside `milp-strong`, each by its worst seed."""
        return table(
            {
                "Family": f"`{ours['family']}`",
                "Size": size(ours),
                "Limit": f"{ours['time_limit']} s",
                "`lagrange`": self._outcome(study, ours),
                "Its first plan": time(float(ours["max_first_plan_seconds"])),
                "Its memory": f"{int(ours['peak_memory_bytes']) >> 20} MiB",
                "`milp-strong`": self._outcome(study, theirs),
            }
            for study in (f"studies/{name}" for name in names)
            for ours, theirs in zip(*(self._rows(study, solver=it) for it in ["lagrange", "milp-strong"]), strict=True)
        )

    def one_period(self) -> str:
        def row(ours: Row) -> Row:
            runs = self._rows("studies/one-period", "runs.csv", items=ours["items"])
            seconds = [float(run["seconds"]) for run in runs]
            ratios = [milp / own for own, milp in zip(seconds[::2], seconds[1::2], strict=True)]
            sign = "" if all(run["status"] == "optimal" for run in runs) else "at least "
            return {
                "Size": size(ours),
                "Median": f"{sign}{digits(statistics.median(ratios))}×",
                "Least": f"{sign}{digits(min(ratios))}×",
            }

        return table(map(row, self._rows("studies/one-period", solver="lagrange")))

    def growth(self) -> str:
        def grown(small: Row, large: Row, key: str) -> str:
            return f"{digits(float(large[key]) / float(small[key]), 3)}×"

        rows = self._rows("studies/catalogue-growth")
        return table(
            {
                "Family": f"`{small['family']}`",
                "Sizes": f"{size(small)} to {size(large)}",
                "Median time to a first plan": grown(small, large, "median_first_plan_seconds"),
                "Peak memory": grown(small, large, "peak_memory_bytes"),
            }
            for small, large in zip(rows[::2], rows[1::2], strict=True)
        )

    def quantity_growth(self) -> str:
        rows = self._rows("studies/quantity", solver="dp-stock")
        by_size = (
            [float(row["median_seconds"]) for row in group]
            for _, group in groupby(rows, key=lambda row: row["periods"])
        )
        ratios = (digits(seconds[-1] / seconds[0]) for seconds in by_size)
        memory = max(int(row["peak_memory_bytes"]) for row in rows) >> 20
        return (
            f"At the largest factor `dp-stock` takes {' and '.join(ratios)} times as long as at 1. "
            f"Its process never passes {memory} MiB."
        )

    def catalogue_quantity(self) -> str:
        return table(
            {
                "Factor": f"{int(row['quantity_factor']):,}",
                "Mean avoidable gap": percent(float(row["mean_avoidable_gap"])),
                "Worst": percent(float(row["max_avoidable_gap"])),
                "Memory": f"{int(row['peak_memory_bytes']) >> 20} MiB",
            }
            for row in self._rows("studies/catalogue-quantity")
        )

    def replanning(self) -> str:
        def excess(rows: list[Row], key: str) -> str:
            shares = [float(row[key]) / float(row["hindsight"]) - 1 for row in rows if row[key]]
            return f"{percent(statistics.mean(shares))} ({percent(max(shares))})" if shares else ""

        def unproved(rows: list[Row]) -> str:
            return digits(
                100 * statistics.mean(float(it["hindsight_unproved"]) / float(it["hindsight"]) for it in rows)
            )

        return table(
            {"Case": rows[0]["case"], "Window": rows[0]["window"], "Seeds": str(len(rows))}
            | {name: excess(rows, name.lower()) for name in ["Closed", "Extended", "Open"]}
            | {"Unproved": unproved(rows)}
            for study in ["one-product", "far-supplier", "catalogue"]
            for rows in grouped(f"replanning/{study}.csv", "case", "window")
        )

    def replanning_times(self) -> str:
        columns = {
            "Closed end": "closed",
            "Open end": "open",
            "Next week, anew": "next_week",
            "From the previous plan": "from_previous",
            "Its plan alone": "plan_from_previous",
        }
        return table(
            {"Products × periods": f"{int(rows[0]['products']):,} × {rows[0]['periods']}"}
            | {name: time(statistics.median(float(row[key]) for row in rows)) for name, key in columns.items()}
            for rows in grouped("replanning/times.csv", "products", "periods")
        )

    def replay_challenge(self) -> str:
        [replay] = replays("challenge")
        ours, baseline = (int(replay[policy]["avoidable"]) for policy in ["lotsize", "baseline"])
        return (
            f"On {replay['lotsize']['items']} series our orders cost {ours:,}, which is {saving(replay, 'baseline')} "
            f"below the baseline's {baseline:,} and {saving(replay)} below the best simple rule."
        )

    def replay_costs(self) -> str:
        return table(
            {"Avoidable cost (fill rate)": replay["lotsize"]["set"]}
            | {name: f"{int(row['avoidable']):,} ({float(row['fill_rate']):.1%})" for name, row in replay.items()}
            | {"Saving": saving(replay)}
            for replay in replays("cost")
        )

    def replay_headline(self) -> str:
        savings = ", ".join(f"{saving(replay)} on {replay['lotsize']['set']}" for replay in replays("cost"))
        return (
            f"Over the best simple rule, with its settings chosen in hindsight, the avoidable cost saved is {savings}."
        )

    def replay_service(self) -> str:
        ours = (replay["lotsize"] for replay in replays("service"))
        return table(
            {"Fill rate reached, when asked for": name}
            | {percent(float(row["service_level"])): f"{float(row['fill_rate']):.1%}" for row in rows}
            for name, rows in groupby(ours, key=lambda row: row["set"])
        )

    def replay_times(self) -> str:
        by_cost, by_service = (time(float(replay["forecast"]["seconds"])) for replay in replays("speed"))
        longest = max((replay["lotsize"] for replay in replays("cost")), key=lambda row: int(row["periods"]))
        return (
            f"Forecasts and cushions for 20,000 products with three years of weeks take {by_cost}, or {by_service} "
            f"with a service level. Replaying {longest['items']} products with terms for {longest['periods']} weeks "
            f"takes {time(float(longest['seconds']))}, with every setting of the rules."
        )

    def uncertain(self) -> str:
        def cells(row: Row) -> Row:
            unfinished = "> " if int(row["timed_out"]) else ""
            found = {f"`{row['solver']}`": unfinished + time(float(row["median_seconds"] or row["time_limit"]))}
            above = percent(float(row["mean_gap_to_optimum"])) if row["mean_gap_to_optimum"] else ""
            return found if row["solver"] == "dp-stochastic" else found | {f"Excess of `{row['solver']}`": above}

        by_size = groupby(self._rows("studies/table7-uncertain"), key=lambda row: (row["suppliers"], row["periods"]))
        return table(
            {"Suppliers × periods": " × ".join(sizes)} | {key: it for row in rows for key, it in cells(row).items()}
            for sizes, rows in by_size
        )

    def rules(self) -> str:
        rules = [row for row in self._rows("studies/rules", "solvers.csv") if row["solver"] != "dp"]
        return table(
            {"": name} | {f"`{row['solver']}`": percent(float(row[key])) for row in rules}
            for name, key in [("Mean", "mean_gap_to_optimum"), ("Worst", "max_gap_to_optimum")]
        )


def current_texts(lotsize: Path, scratch: Path) -> dict[Path, str]:
    figures = Figures(lotsize, scratch)

    def filled(block: re.Match[str]) -> str:
        name, *arguments = block[2].split()
        make: Callable[..., str] = getattr(figures, name)
        return f"{block[1]}{make(*arguments)}\n{block[3]}"

    texts = {page: BLOCK.sub(filled, page.read_text(encoding="utf-8")) for page in PAGES}
    for file in (file for runs in DATA.glob("**/runs.csv") for file in runs.parent.iterdir()):
        if file.name not in MEASURED:
            texts[file] = (scratch / file.relative_to(DATA)).read_text(encoding="utf-8")
    return texts


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("lotsize", type=Path, help="a build of the binary")
    parser.add_argument("--check", action="store_true", help="change nothing, and fail if anything has drifted")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        texts = current_texts(arguments.lotsize.resolve(), Path(scratch))
    drifted = {path: text for path, text in texts.items() if path.read_text(encoding="utf-8") != text}
    if arguments.check and drifted:
        names = ", ".join(str(path.relative_to(ROOT)) for path in drifted)
        sys.exit(f"figures: {names} no longer follow from the runs; run scripts/figures.py without --check")
    for path, text in drifted.items():
        path.write_text(text, encoding="utf-8")


if __name__ == "__main__":
    main()
