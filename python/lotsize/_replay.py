"""`replay`, and what it returns."""

from __future__ import annotations

import json
from html import escape
from typing import TYPE_CHECKING, Any, Literal

from lotsize import _native
from lotsize._request import settings, with_flag_spellings
from lotsize._results import Result, with_orders

if TYPE_CHECKING:
    from collections.abc import Mapping, Sequence
    from datetime import date, timedelta

    import pandas
    import polars

    from lotsize._types import Document, History, Names, Orders, Path, Solver, Table


@with_flag_spellings
def replay(
    instance: Table | Document | None = None,
    *,
    from_: date | str | int | None = None,
    solver: Solver | None = None,
    time_limit: float | str | timedelta | None = None,
    work_limit: float | str | None = None,
    gap: float | str | None = None,
    threads: int | None = None,
    output: Path | None = None,
    format: Literal["table", "txt", "json", "csv"] | None = None,
    report: Path | None = None,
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
) -> Replay:
    """Plays the history period by period, and sets lotsize's orders against min/max, a top-up and hindsight.

    `from_` is the first period to replay: a date, a label, or its number in the history. `lotsize replay --help`
    explains each keyword.
    """
    return Replay(*_native.replay(settings(with_orders(locals()))))


class Replay:
    """The answer of `replay`. It prints as the command's report, and can be pickled."""

    def __init__(self, document: bytes, text: str, html: str) -> None:
        self._json, self._text, self._html = document, text, html
        fields = self.to_dict()
        self.saving: float | None = fields["saving"]
        self.policies: list[dict[str, Any]] = fields["policies"]
        self.warnings: list[str] = fields["warnings"]

    def to_dict(self) -> dict[str, Any]:
        """What `lotsize replay --format json` prints."""
        document: dict[str, Any] = json.loads(self._json)
        return document

    def to_frame(self) -> pandas.DataFrame:
        """A row for each policy, with its costs by kind. It needs pandas."""
        import pandas

        return pandas.DataFrame(self._rows())

    def to_polars(self) -> polars.DataFrame:
        """The same for polars."""
        import polars

        return polars.DataFrame(self._rows())

    def to_html(self) -> str:
        """The page that `--report` writes."""
        return self._html

    def _rows(self) -> list[dict[str, Any]]:
        return [
            {key: value for key, value in policy.items() if not isinstance(value, dict | list)} | policy["costs"]
            for policy in self.policies
        ]

    def _repr_html_(self) -> str:
        return f"<pre>{escape(self._text)}</pre>"

    def __str__(self) -> str:
        return self._text

    def __repr__(self) -> str:
        return f"<lotsize.Replay saving={self.saving!r}>"
