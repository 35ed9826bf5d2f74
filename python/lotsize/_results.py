"""What `solve` and `check` return. Their dicts are the JSON of those commands."""

from __future__ import annotations

import json
from functools import cached_property
from html import escape
from typing import TYPE_CHECKING, Any, Literal

from lotsize import _native
from lotsize._request import settings

if TYPE_CHECKING:
    from collections.abc import Mapping
    from os import PathLike

    import pandas
    import polars

System = Literal["odoo", "erpnext", "inventree", "frepple"]

Part = Literal["orders", "purchase_orders", "changes", "open_orders", "short_items", "policy", "stock"]

# The columns that each part has even without a row.
_COLUMNS: dict[Part, dict[str, type]] = {
    "orders": {"period": int, "supplier": str, "quantity": float},
    "purchase_orders": {"period": int, "supplier": str, "total": float},
    "changes": {"kind": str, "period": int, "supplier": str, "quantity": float, "previous_quantity": float},
    "open_orders": {"action": str, "period": int, "quantity": float},
    "short_items": {"period": int, "late": float, "lost": float, "value": float},
    "policy": {"period": int, "reorder_point": int, "order_up_to": int},
    "stock": {"item": str, "period": int, "closing_stock": float},
}
_MOST_LINES_SHOWN = 30


def _parsed(text: bytes) -> dict[str, Any]:
    document: dict[str, Any] = json.loads(text)
    return document


class PackagedLine(tuple[int, str, str | None, float]):
    """A line of `Result.plan` from a supplier that has several packagings. It unpacks as any other."""

    packaging: str


class Result:
    """The answer of `solve`. It prints as the command's report, and can be pickled."""

    def __init__(self, answer: _native.Answer) -> None:
        self._answer = answer

    @cached_property
    def _orders(self) -> list[dict[str, Any]]:
        return list(self.to_dict()["orders"])

    def _rows(self, part: Part) -> list[dict[str, Any]]:
        if part not in _COLUMNS:
            raise _native.InputError(f"part={part!r}: expected one of {', '.join(_COLUMNS)}")
        if part == "stock":
            return [row for item in self.to_dict().get("items") or [] for row in _by_period(item)]
        return self.orders if part == "orders" else list(self.to_dict().get(part) or [])

    @property
    def status(self) -> str:
        """`optimal`, `feasible`, `short`, `infeasible` or `unknown`. Only a proved plan is optimal."""
        return self._answer.status()

    @property
    def total_cost(self) -> float | None:
        """What the plan costs, or a policy is expected to; `None` without a plan."""
        return self._answer.total_cost()

    @property
    def objective(self) -> float | None:
        """What was minimised: the total cost, the cost after an open end, and the change costs."""
        return self._answer.objective()

    @property
    def bound(self) -> float | None:
        """No plan costs less; `None` if the solver proves nothing, or the objective is more than the cost."""
        return self._answer.bound()

    @property
    def gap(self) -> float | None:
        """(cost - bound) / cost. Goods are most of any bill, so it flatters: see `avoidable_gap`."""
        return self._answer.gap()

    @property
    def avoidable_gap(self) -> float | None:
        """The gap as a share of the cost that a plan can avoid. This is what `solve(gap=...)` stops at."""
        return self._answer.avoidable_gap()

    @property
    def plan(self) -> list[tuple[int, str, str | None, float]]:
        """Each line's period (from 1), supplier, item (`None` for a sole product) and quantity."""
        lines = self._answer.plan()
        for place, packaging in self._answer.packagings():
            lines[place] = line = PackagedLine(lines[place])
            line.packaging = packaging
        return lines

    @property
    def orders(self) -> list[dict[str, Any]]:
        """The lines in full, with prices, arrivals and what each covers. `plan` is quicker."""
        return list(self._orders)

    @property
    def changes(self) -> list[dict[str, Any]] | None:
        """What is new, dropped, moved or resized; `None` without a plan and a `previous` one."""
        changes: list[dict[str, Any]] | None = self.to_dict().get("changes")
        return changes

    @property
    def open_orders(self) -> list[dict[str, Any]]:
        """The open orders to bring forward, put back or cancel."""
        return self._rows("open_orders")

    @property
    def short_items(self) -> list[dict[str, Any]]:
        """The products whose demand is late or lost, most money first."""
        return self._rows("short_items")

    @property
    def policy(self) -> list[dict[str, Any]] | None:
        """Each period's rule, if `dp-stochastic` has solved uncertain demand. `orders` are then the first period's."""
        return self._rows("policy") or None

    @property
    def forecast(self) -> dict[str, list[float]] | None:
        """Each item's forecast by period, if the plan is for one. `to_frame("stock")` adds the safety stock."""
        items = self.to_dict().get("items") or []
        return {item["name"]: item["forecast"] for item in items if "forecast" in item} or None

    @property
    def warnings(self) -> list[str]:
        """All that was ignored, assumed or converted. What could change the plan comes first."""
        return self._answer.warnings()

    def to_dict(self) -> dict[str, Any]:
        """What `lotsize solve --format json` prints."""
        return _parsed(self._answer.json())

    def to_frame(self, part: Part = "orders") -> pandas.DataFrame:
        """The orders or another list of the JSON. `"stock"` has a row for each item and period. It needs pandas."""
        import pandas

        rows = self._rows(part)
        return pandas.DataFrame(rows) if rows else pandas.DataFrame(columns=list(_COLUMNS[part]))

    def to_polars(self, part: Part = "orders") -> polars.DataFrame:
        """The same for polars."""
        import polars

        rows = self._rows(part)
        return polars.DataFrame(rows, infer_schema_length=None) if rows else polars.DataFrame(schema=_COLUMNS[part])

    def to_html(self) -> str:
        """The page that `--report` writes."""
        return self._answer.html()

    def write(self, path: str | PathLike[str]) -> None:
        """Writes a file whole or not at all, and never over an input: .xlsx, .csv, .json, .txt or .html."""
        self._answer.write(path)

    def orders_for(self, system: System, folder: str | PathLike[str]) -> list[str]:
        """Writes the orders to place now as that system imports them. It warns of, and gives, what they still lack."""
        return self._answer.orders_for(system, folder)

    def export(
        self,
        output: str | PathLike[str] | None = None,
        *,
        format: Literal["lp", "mps"] | None = None,
        solver: Literal["milp", "milp-strong"] = "milp",
    ) -> str:
        """The model of the instance that was solved, as `lotsize.export` gives it."""
        return _native.export(self._answer, settings({"output": output, "format": format, "solver": solver}))

    def __reduce__(self) -> tuple[object, tuple[bytes]]:
        return _unpickled, (self._answer.to_bytes(),)

    def _repr_html_(self) -> str:
        """A notebook gets the verdict, the warnings and the first lines. The page's styles would leak into it."""
        orders = self._orders[:_MOST_LINES_SHOWN]
        columns = [
            "period_label",
            "supplier",
            "item",
            "packaging",
            "quantity",
            "unit_price",
            "purchase_cost",
            "order_cost",
        ]
        columns = [it for it in columns if any(it in order for order in orders)]
        columns[:0] = ["period"] if orders and "period_label" not in columns else []
        rows = [_html_row("th", [it.removesuffix("_label").replace("_", " ") for it in columns])]
        rows += [_html_row("td", [order.get(it, "") for it in columns]) for order in orders]
        left_out = len(self._orders) - len(orders)
        notes = [*self.warnings, *([f"{left_out:,} more lines are in to_frame()."] if left_out else [])]
        table = f"<table>{''.join(rows)}</table>" if orders else ""
        items = "".join(f"<li>{escape(note)}</li>" for note in notes)
        return f"<div><p><strong>{escape(self._answer.headline())}</strong></p>{table}<ul>{items}</ul></div>"

    def __str__(self) -> str:
        return self._answer.text()

    def __repr__(self) -> str:
        return f"<lotsize.Result status={self.status!r} total_cost={self.total_cost!r}>"


def with_orders(arguments: Mapping[str, Any]) -> dict[str, Any]:
    """A function's arguments, with each plan that is a result or a list of tuples as a list of dicts."""
    return {key: _as_orders(it) if key in ("plan", "previous", "firm") else it for key, it in arguments.items()}


def _as_orders(plan: object) -> object:
    if isinstance(plan, Result):
        return plan.orders
    return list(map(_as_order, plan)) if isinstance(plan, list | tuple) else plan


def _as_order(line: object) -> object:
    keys = ("period", "supplier", "item", "quantity")
    if isinstance(line, list | tuple) and len(line) == len(keys):
        return dict(zip(keys, line, strict=True), packaging=getattr(line, "packaging", None))
    return line


def _by_period(item: dict[str, Any]) -> list[dict[str, Any]]:
    """A row for each period of an entry of `items`, with a column for each of its series."""
    series = {key: item[key] for key in ("forecast", "safety_stock", "closing_stock", "waiting", "lost") if key in item}
    rows = enumerate(zip(*series.values(), strict=True), 1)
    return [{"item": item["name"], "period": period, **dict(zip(series, row, strict=True))} for period, row in rows]


def _unpickled(stored: bytes) -> Result:
    return Result(_native.Answer.from_bytes(stored))


def _html_row(tag: str, cells: list[Any]) -> str:
    texts = (f"{cell:,.10g}" if isinstance(cell, float) else str(cell) for cell in cells)
    return "<tr>" + "".join(f"<{tag}>{escape(text)}</{tag}>" for text in texts) + "</tr>"


class Verdict:
    """The answer of `check`. It prints as the command's report."""

    def __init__(self, document: bytes, text: str) -> None:
        self._json, self._text = document, text
        fields = self.to_dict()
        self.feasible: bool = fields["feasible"]
        self.total_cost: float = fields["total_cost"]
        self.optimum: float | None = fields["optimum"]
        self.bound: float | None = fields["bound"]
        self.violations: list[dict[str, Any]] = fields["violations"]
        self.warnings: list[str] = fields["warnings"]

    def to_dict(self) -> dict[str, Any]:
        """What `lotsize check --format json` prints."""
        return _parsed(self._json)

    def _repr_html_(self) -> str:
        return f"<pre>{escape(self._text)}</pre>"

    def __str__(self) -> str:
        return self._text

    def __repr__(self) -> str:
        return f"<lotsize.Verdict feasible={self.feasible!r} total_cost={self.total_cost!r}>"
