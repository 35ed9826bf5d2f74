"""Past demand that is given as lists or series, where a missing value is unknown."""

from __future__ import annotations

import sys
from collections.abc import Iterator, Mapping
from typing import Any

from lotsize._frames import is_a, is_labelled_series
from lotsize._native import MAX_FRAME_CELLS, InputError
from lotsize._values import listed

# Names keep their order, and so do numbers: weeks 51, 52 and 1 follow each other.
SORTED_KINDS = ("date", "datetime", "datetime64", "period")


def sales(name: str, values: Any) -> list[object]:
    """One item's history, oldest first, with `None` for NaN."""
    if is_a(values, "pandas", "Series"):
        values = values.sort_index() if values.index.inferred_type in SORTED_KINDS else values
        return [None if is_missing else it for it, is_missing in zip(listed(values), values.isna(), strict=True)]
    if hasattr(values, "tolist") or hasattr(values, "to_list"):
        values = listed(values)
    if not isinstance(values, list | tuple | range):
        raise InputError(f"{name}: expected a path, a frame, a series, a list of numbers, or a dict of those by item")
    if len(values) > MAX_FRAME_CELLS:
        raise InputError(f"{name}: more values than the limit of {MAX_FRAME_CELLS}")
    return [None if isinstance(it, float) and it != it else it for it in values]


def as_one_series(history: Any) -> Any:
    """A dict of labelled series becomes one series by item and period, so that their labels align them."""
    if not isinstance(history, Mapping) or not any(map(is_labelled_series, history.values())):
        return history
    if not all(map(is_labelled_series, history.values())):
        raise InputError("<history>: give every item a series with an index of periods, or none")
    by_item = sys.modules["pandas"].DataFrame(dict(history))
    return by_item.unstack().rename_axis(["item", "period"])


def rows(name: str, history: Any) -> Iterator[list[object]]:
    """The table of a list, or of a dict of lists by item. They all end in the same period."""
    if not isinstance(history, Mapping):
        yield ["period", "demand"]
        yield from ([period, units] for period, units in enumerate(sales(name, history), 1))
        return
    by_item = {item: sales(f"{name}, {item}", values) for item, values in history.items()}
    periods = max(map(len, by_item.values()), default=0)
    if periods * len(by_item) > MAX_FRAME_CELLS:
        raise InputError(f"{name}: more values than the limit of {MAX_FRAME_CELLS}")
    yield ["item", "period", "demand"]
    for item, values in by_item.items():
        padded = [None] * (periods - len(values)) + values
        yield from ([item, period, units] for period, units in enumerate(padded, 1))
