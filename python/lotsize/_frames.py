"""Frames and series as rows of cells, and what their dates are. The library's reader says what the cells mean."""

from __future__ import annotations

import re
import sys
from collections.abc import Iterable, Iterator
from datetime import date, timedelta
from typing import Any

from lotsize._native import MAX_FRAME_CELLS, InputError
from lotsize._values import listed

_SUNDAY, _MONDAY = 6, 0
# The frequencies whose periods `resample` labels by their last day.
_END_FREQUENCY = re.compile(r"\d*(W-|[BS]?[MQY]E)")
# Such a heading says for itself what its dates are.
_TELLING_HEADING = re.compile(r"(?<![a-z])(start|begin|commenc|end|valid|expir)", re.IGNORECASE)


def is_a(value: object, library: str, *classes: str) -> bool:
    """Both libraries are optional, and whoever has one of their values has imported it."""
    module = sys.modules.get(library)
    return module is not None and isinstance(value, tuple(getattr(module, name) for name in classes))


def is_frame(value: object) -> bool:
    return is_a(value, "pandas", "DataFrame", "Series") or is_a(value, "polars", "DataFrame", "LazyFrame", "Series")


def has_labels(index: Any) -> bool:
    """Unnamed whole numbers only count a frame's rows."""
    return any(name is not None for name in index.names) or index.inferred_type not in ("integer", "empty")


def is_labelled_series(value: Any) -> bool:
    return is_a(value, "pandas", "Series") and has_labels(value.index)


class Frame:
    """A frame or a series, column by column. A series of `demand` gets that heading, whatever its name."""

    def __init__(self, name: str, frame: Any, is_demand: bool) -> None:
        if is_a(frame, "polars", "LazyFrame"):
            frame = frame.collect()
        is_series = len(frame.shape) == 1
        if is_series:
            frame = frame.to_frame("demand") if is_demand else frame.to_frame()
        if frame.shape[0] * frame.shape[1] > MAX_FRAME_CELLS:
            raise InputError(f"{name}: the frame has more cells than the limit of {MAX_FRAME_CELLS}")
        self.headings: list[object] = list(frame.columns)
        self.columns: list[list[object]]
        self.frequency: object = None
        if is_a(frame, "polars", "DataFrame"):
            self.columns = [listed(column) for column in frame.get_columns()]
        else:
            self._read_pandas(name, frame)
        if is_series and is_demand and len(self.columns) == 1:
            self.headings.insert(0, "period")
            self.columns.insert(0, list(range(1, frame.shape[0] + 1)))

    def _read_pandas(self, name: str, frame: Any) -> None:
        if frame.columns.nlevels > 1:
            raise InputError(f"{name}: the frame has several levels of headings; flatten them into one")
        index, columns = frame.index, [column for _, column in frame.items()]
        # An index that is also a column would be read twice.
        if has_labels(index) and not all(level in self.headings for level in index.names):
            self.headings[:0] = index.names
            columns[:0] = map(index.get_level_values, range(index.nlevels))
        self.columns = [
            [None if is_missing else cell for cell, is_missing in zip(listed(it), it.isna().tolist(), strict=True)]
            for it in columns
        ]
        self.frequency = getattr(index, "freq", None) or getattr(frame.columns, "freq", None)

    def rows(self) -> Iterator[Iterable[object]]:
        yield self.headings
        yield from zip(*self.columns, strict=True)

    def dates(self) -> list[object]:
        """Its headings or its first column that are dates, and do not say whether they start or end a period."""
        across = [heading for heading in self.headings if isinstance(heading, date)]
        for heading, column in zip(self.headings, self.columns, strict=True):
            if not across and column and isinstance(column[0], date):
                if not _TELLING_HEADING.search(str(heading)):
                    return column
        return list(across)


def guess_period_dates(dates: Iterable[object], frequency: object) -> tuple[str, str] | None:
    """A value for `period_dates` and a caution that says so, if these dates may be the ends of periods."""
    days = {date(it.year, it.month, it.day) for it in dates if isinstance(it, date) and it == it}  # NaT is a date.
    weekdays = {day.weekday() for day in days}
    is_end_frequency = bool(_END_FREQUENCY.match(getattr(frequency, "freqstr", "")))
    # Mondays far more often start weeks, and one date does not tell how long its period is.
    if days and is_end_frequency and (weekdays == {_MONDAY} or len(days) == 1):
        return "start", 'took each date for the first day of its period; for last days, give period_dates="end"'
    if len(days) > 1 and (
        is_end_frequency or weekdays == {_SUNDAY} or all((it + timedelta(1)).day == 1 for it in days)
    ):
        cause = "took each date for the last day of its period, as pandas' resample labels them"
        return "end", f'{cause}; for first days, give period_dates="start"'
    return None
