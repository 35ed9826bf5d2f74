"""The package's functions. Their keywords are the flags of the commands, and `None` leaves one out."""

from __future__ import annotations

import json
from typing import TYPE_CHECKING, Any, Literal

from lotsize import _native
from lotsize._request import settings, with_flag_spellings
from lotsize._results import Result, System, Verdict, with_orders

if TYPE_CHECKING:
    from collections.abc import Mapping, Sequence
    from datetime import date, timedelta

    from lotsize._types import Document, History, Names, Orders, Path, Solver, Table


@with_flag_spellings
def solve(
    instance: Table | Document | None = None,
    *,
    solver: Solver | None = None,
    time_limit: float | str | timedelta | None = None,
    work_limit: float | str | None = None,
    gap: float | str | None = None,
    allow_shortage: bool = False,
    threads: int | None = None,
    previous: Orders | Result | None = None,
    change_cost: float | str | None = None,
    detail: bool = False,
    certify: bool = False,
    compare: bool | None = None,
    output: Path | None = None,
    format: Literal["table", "txt", "json", "csv", "xlsx"] | None = None,
    report: Path | None = None,
    orders_for: tuple[System, Path] | None = None,
    company: str | None = None,
    address: Names | None = None,
    warehouse: str | None = None,
    first_order_number: str | int | None = None,
    demand: Table | None = None,
    quotes: Table | None = None,
    history: History | None = None,
    firm: Orders | Result | None = None,
    table: Table | Sequence[Table] | None = None,
    options: Path | None = None,
    mapping: Path | None = None,
    holding_cost: float | str | None = None,
    holding_rate: float | str | None = None,
    order_cost: float | str | None = None,
    initial_inventory: float | str | None = None,
    storage: float | str | None = None,
    lead_time: int | None = None,
    end: Literal["open", "closed"] | None = None,
    as_of: date | str | None = None,
    horizon: int | None = None,
    season: int | None = None,
    service_level: float | str | None = None,
    unmet: Literal["lost"] | None = None,
    lost_sale_cost: float | str | None = None,
    backlog_cost: float | str | None = None,
    safety_stock_cost: float | str | None = None,
    column: Mapping[str, str] | Names | None = None,
    fill_down: Names | None = None,
    lead_time_unit: Literal["days", "weeks", "months", "periods"] | None = None,
    bucket: Literal["day", "week", "month"] | None = None,
    period_dates: Literal["start", "end"] | None = None,
    currency: str | None = None,
    rate: Mapping[str, float] | Names | None = None,
    decimal: Literal["point", "comma"] | None = None,
    date_order: Literal["dmy", "mdy", "ymd"] | None = None,
    duplicates: Literal["sum", "first", "last"] | None = None,
    gaps: Literal["zero", "ignore"] | None = None,
    allow_blanks: bool = False,
    encoding: str | None = None,
    delimiter: str | None = None,
    sheet: Names | None = None,
    ignore_column: Names | None = None,
    ignore_sheet: Names | None = None,
) -> Result:
    """Finds the cheapest plan for a file, a frame, a series of demand, or a dict shaped as the JSON instance.

    In place of `instance`, give `demand` or `history`, and `quotes`. An infeasible instance is a status, and no error.
    `lotsize solve --help` explains each keyword, such as `time_limit=10`, `gap="1%"` or `output="plan.xlsx"`.
    """
    return Result(_native.solve(settings(with_orders(locals()))))


@with_flag_spellings
def check(
    instance: Table | Document | None = None,
    plan: Orders | Result | None = None,
    *,
    time_limit: float | str | timedelta | None = None,
    work_limit: float | str | None = None,
    gap: float | str | None = None,
    allow_shortage: bool = False,
    threads: int | None = None,
    demand: Table | None = None,
    quotes: Table | None = None,
    history: History | None = None,
    firm: Orders | Result | None = None,
    table: Table | Sequence[Table] | None = None,
    options: Path | None = None,
    mapping: Path | None = None,
    holding_cost: float | str | None = None,
    holding_rate: float | str | None = None,
    order_cost: float | str | None = None,
    initial_inventory: float | str | None = None,
    storage: float | str | None = None,
    lead_time: int | None = None,
    end: Literal["open", "closed"] | None = None,
    as_of: date | str | None = None,
    horizon: int | None = None,
    season: int | None = None,
    service_level: float | str | None = None,
    unmet: Literal["lost"] | None = None,
    lost_sale_cost: float | str | None = None,
    backlog_cost: float | str | None = None,
    safety_stock_cost: float | str | None = None,
    column: Mapping[str, str] | Names | None = None,
    fill_down: Names | None = None,
    lead_time_unit: Literal["days", "weeks", "months", "periods"] | None = None,
    bucket: Literal["day", "week", "month"] | None = None,
    period_dates: Literal["start", "end"] | None = None,
    currency: str | None = None,
    rate: Mapping[str, float] | Names | None = None,
    decimal: Literal["point", "comma"] | None = None,
    date_order: Literal["dmy", "mdy", "ymd"] | None = None,
    duplicates: Literal["sum", "first", "last"] | None = None,
    gaps: Literal["zero", "ignore"] | None = None,
    allow_blanks: bool = False,
    encoding: str | None = None,
    delimiter: str | None = None,
    sheet: Names | None = None,
    ignore_column: Names | None = None,
    ignore_sheet: Names | None = None,
) -> Verdict:
    """Prices a plan, names its faults and compares it with the optimum.

    The plan is a result, a file, a frame, or a list of dicts or of tuples as in `Result.plan`. `lotsize check --help`
    explains each keyword.
    """
    if plan is None:
        raise TypeError("check() needs a plan")
    return Verdict(*_native.check(settings(with_orders(locals()))))


@with_flag_spellings
def export(
    instance: Table | Document | None = None,
    *,
    format: Literal["lp", "mps"] | None = None,
    solver: Literal["milp", "milp-strong"] = "milp",
    output: Path | None = None,
    demand: Table | None = None,
    quotes: Table | None = None,
    history: History | None = None,
    firm: Orders | Result | None = None,
    table: Table | Sequence[Table] | None = None,
    options: Path | None = None,
    mapping: Path | None = None,
    holding_cost: float | str | None = None,
    holding_rate: float | str | None = None,
    order_cost: float | str | None = None,
    initial_inventory: float | str | None = None,
    storage: float | str | None = None,
    lead_time: int | None = None,
    end: Literal["open", "closed"] | None = None,
    as_of: date | str | None = None,
    horizon: int | None = None,
    season: int | None = None,
    service_level: float | str | None = None,
    unmet: Literal["lost"] | None = None,
    lost_sale_cost: float | str | None = None,
    backlog_cost: float | str | None = None,
    safety_stock_cost: float | str | None = None,
    column: Mapping[str, str] | Names | None = None,
    fill_down: Names | None = None,
    lead_time_unit: Literal["days", "weeks", "months", "periods"] | None = None,
    bucket: Literal["day", "week", "month"] | None = None,
    period_dates: Literal["start", "end"] | None = None,
    currency: str | None = None,
    rate: Mapping[str, float] | Names | None = None,
    decimal: Literal["point", "comma"] | None = None,
    date_order: Literal["dmy", "mdy", "ymd"] | None = None,
    duplicates: Literal["sum", "first", "last"] | None = None,
    gaps: Literal["zero", "ignore"] | None = None,
    allow_blanks: bool = False,
    encoding: str | None = None,
    delimiter: str | None = None,
    sheet: Names | None = None,
    ignore_column: Names | None = None,
    ignore_sheet: Names | None = None,
) -> str:
    """The text of the model for another MILP solver, which is also written to `output` if that is given.

    Without a `format`, the extension of `output` tells it, and without either it is LP.
    """
    return _native.export(None, settings(with_orders(locals())))


def generate(
    *,
    suppliers: int,
    periods: int,
    items: int | None = None,
    seed: int | None = None,
    family: str | None = None,
    quantity: int | None = None,
) -> dict[str, Any]:
    """The seeded instance that `lotsize generate` prints, which is the same on every platform and in every release."""
    instance: dict[str, Any] = json.loads(_native.generate(settings(locals())))
    return instance
