"""Gives the index of each pandas series in an instance's dict its meaning: periods, or a supplier's items."""

from __future__ import annotations

from collections.abc import Mapping
from datetime import date
from itertools import pairwise
from typing import Any

from lotsize._frames import is_a, is_labelled_series
from lotsize._history import SORTED_KINDS, sales
from lotsize._native import InputError
from lotsize._values import listed, plainer


class Alignment:
    """The `instance` with its series as lists in the order of its periods, or as dicts by item.

    Without `periods`, the first series of demand gives them.
    """

    def __init__(self, name: str, instance: Mapping[str, Any]) -> None:
        self._name = name
        self.cautions: list[str] = []
        # The index that gave the periods.
        self.index: Any = None
        items = instance.get("items")
        items = [it for it in items if isinstance(it, Mapping)] if isinstance(items, list | tuple) else []
        self._items = {str(item.get("name")) for item in items}
        self._periods: list[str] | None = None
        if (periods := instance.get("periods")) is not None:
            self._periods = [_label(it) for it in periods] if hasattr(periods, "__iter__") else []
        demands = [owner.get("demand") for owner in [instance, *items]]
        if (first := next(filter(is_labelled_series, demands), None)) is not None and periods is None:
            self._take_periods(first.index)
        self._check_histories([owner.get("history") for owner in [instance, *items]])
        self.instance = self._aligned(instance, "")
        if self.index is not None or is_a(periods, "pandas", "Index", "Series"):
            self.instance["periods"] = self._periods

    def _take_periods(self, index: Any) -> None:
        if index.nlevels > 1 or index.hasnans:
            raise InputError(f"{self._name}: the index of the demand must have one level, and a label in each row")
        self.index = index.sort_values() if index.inferred_type in SORTED_KINDS else index
        self._periods = [_label(it) for it in self.index]
        self._check_spacing(self.index, "demand")

    def _check_histories(self, histories: list[Any]) -> None:
        indexes = [it.index for it in filter(is_labelled_series, histories) if len(it)]
        indexes = [it.sort_values() if it.inferred_type in SORTED_KINDS else it for it in indexes]
        if len(ends := sorted({_label(it[-1]) for it in indexes})) > 1:
            raise InputError(f"{self._name}: all histories must end together, and these end in {ends[0]} and {ends[1]}")
        for index in indexes:
            self._check_spacing(index, "history")

    def _check_spacing(self, index: Any, what: str) -> None:
        days = [getattr(it, "start_time", it) for it in index]
        if all(isinstance(it, date) for it in days):
            in_days = {later.toordinal() - earlier.toordinal() for earlier, later in pairwise(days)}
            # Months and years differ in length by up to three days.
            if in_days and max(in_days) - min(in_days) > (3 if min(in_days) >= 28 else 0):
                caution = f"the dates of the {what} are not evenly spaced, and were taken as consecutive"
                self.cautions += [] if caution in self.cautions else [caution]

    def _aligned(self, value: Any, path: str) -> Any:
        if isinstance(value, Mapping):
            return {key: self._aligned(it, f"{path}.{key}".lstrip(".")) for key, it in value.items()}
        if isinstance(value, list | tuple):
            return [self._aligned(it, f"{path}[{place}]") for place, it in enumerate(value)]
        if path.rpartition(".")[2] == "history" and is_a(value, "pandas", "Series"):
            return sales(f"{self._name}, {path}", value)
        is_prices = path.endswith(".prices") and is_a(value, "pandas", "Series")
        if not (is_prices or is_labelled_series(value)) or path == "periods":
            return value
        by_label = dict(zip(map(_label, value.index), listed(value), strict=True))
        if len(by_label) < len(value):
            raise InputError(
                f"{self._name}, {path}: the index has {_label(value.index[value.index.duplicated()][0])!r} twice"
            )
        is_of_supplier = path.startswith("suppliers") and path.count(".") == 1
        if is_of_supplier and (is_prices or not self._items.isdisjoint(by_label)):
            return by_label
        return self._by_period(by_label, path)

    def _by_period(self, by_label: dict[str, object], path: str) -> list[object]:
        if self._periods is None and self.index is None:
            self.cautions.append(f"{path} was taken in its order, since the demand has no index to match it with")
        elif self.index is None and by_label.keys().isdisjoint(self._periods or []):
            self.cautions.append(f"{path} was taken in its order, since its index has none of the periods")
        elif missing := [period for period in self._periods or [] if period not in by_label]:
            raise InputError(f"{self._name}, {path}: the index lacks the period {missing[0]!r}")
        else:
            if surplus := len(by_label.keys() - set(self._periods or [])):
                self.cautions.append(
                    f"{path}: left out {surplus} of its values, whose labels are not among the periods"
                )
            return [by_label[period] for period in self._periods or []]
        return list(by_label.values())


def _label(value: Any) -> str:
    # A day in a time zone is still a day.
    if getattr(value, "tzinfo", None) is not None:
        value = value.replace(tzinfo=None)
    while not isinstance(value, str | int | float) and (plain := plainer(value)) is not value:
        value = plain
    return str(value)
