"""Turns a function's arguments into the settings of the library's request."""

from __future__ import annotations

import difflib
import functools
import inspect
import os
from collections.abc import Callable, Iterable, Mapping
from datetime import date, timedelta
from typing import Any, ParamSpec, TypeVar

from lotsize import _history, _native
from lotsize._frames import Frame, guess_period_dates, is_a, is_frame
from lotsize._native import InputError
from lotsize._series import Alignment
from lotsize._values import plainer

Arguments = ParamSpec("Arguments")
Returned = TypeVar("Returned")
Setting = tuple[str, "str | _native.Input"]

_TABLES = ("demand", "quotes", "table", "history")
_DOCUMENTS = ("instance", "plan", "previous", "firm")


class UnknownKeyword(InputError, TypeError):
    """A `TypeError` as in any function, and an `InputError` as for any bad argument."""


def with_flag_spellings(function: Callable[Arguments, Returned]) -> Callable[Arguments, Returned]:
    """Lets a function also take its keywords as the command spells them, and name the nearest to an unknown one."""
    known = frozenset(inspect.signature(function).parameters)

    @functools.wraps(function)
    def call(*values: Arguments.args, **keywords: Arguments.kwargs) -> Returned:
        for given in keywords.keys() - known:
            keyword, value = given.replace("-", "_"), keywords.pop(given)
            if keyword in known or f"{keyword}_" in known:
                keywords[keyword if keyword in known else f"{keyword}_"] = value
            elif keyword == "no_compare" and "compare" in known:
                keywords.update({"compare": False} if value else {})
            # A verdict has every format that `check --format` offers.
            elif value is not None and value is not False and (keyword, function.__name__) != ("format", "check"):
                hint = "".join(f"; did you mean {it!r}?" for it in difflib.get_close_matches(keyword, known, 1))
                raise UnknownKeyword(f"{function.__name__}() got an unexpected keyword argument {given!r}{hint}")
        return function(*values, **keywords)

    return call


def settings(arguments: Mapping[str, Any]) -> list[Setting]:
    """Each keyword with its value as it would be typed, and once for each value of a list or a dict."""
    found: list[Setting] = []
    for keyword, value in arguments.items():
        if value is None or value is False and keyword != "compare":
            continue
        if keyword in _DOCUMENTS or keyword in _TABLES:
            files = value if keyword == "table" and isinstance(value, list | tuple) else [value]
            for number, file in enumerate(files, 1):
                name = f"<{keyword}>" if len(files) == 1 else f"<{keyword} {number}>"
                # The demand and the history may each guess what their dates are.
                found += [it for it in _file(keyword, name, file, arguments) if it[0] == keyword or it not in found]
        elif isinstance(value, Mapping):
            found += [(keyword, f"{key}={it}") for key, it in value.items()]
        else:
            found += [(keyword, _text(it)) for it in (value if isinstance(value, list | tuple) else [value])]
    return found


def _text(value: object) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, timedelta):
        return str(value.total_seconds())
    if isinstance(value, date):
        return value.isoformat()[:10]
    return os.fsdecode(value) if isinstance(value, os.PathLike) else str(value)


def _file(keyword: str, name: str, value: Any, arguments: Mapping[str, Any]) -> list[Setting]:
    if isinstance(value, str | os.PathLike):
        return [(keyword, os.fsdecode(value))]
    is_demand, cautions, guess = keyword in ("instance", "demand", "history"), [], None
    value = _history.as_one_series(value) if keyword == "history" else value
    if not isinstance(value, dict) and is_frame(value):
        frame = Frame(name, value, is_demand)
        file = _native.table(name, frame.rows(), plainer)
        # Buckets have dates of their own.
        if is_demand and arguments.get("bucket") is None:
            guess = guess_period_dates(frame.dates(), frame.frequency)
    elif keyword == "history":
        file = _native.table(name, _history.rows(name, value), plainer)
    elif keyword in _TABLES:
        raise InputError(f"{name}: expected a path, a frame or a series")
    else:
        file, has_pandas = _document(name, value)
        if is_demand and isinstance(value, Mapping):
            periods = value.get("periods")
            if has_pandas:
                aligned = Alignment(name, value)
                (file, _), cautions = _document(name, aligned.instance), aligned.cautions
                periods = periods if aligned.index is None else aligned.index
            if isinstance(periods, Iterable):
                guess = guess_period_dates(periods, getattr(periods, "freq", None))
    if guess is None or arguments.get("period_dates") is not None:
        return [(keyword, file.with_cautions(cautions) if cautions else file)]
    return [(keyword, file.with_cautions([*cautions, guess[1]])), ("period_dates", guess[0])]


def _document(name: str, value: object) -> tuple[_native.Input, bool]:
    """Also tells whether it holds a series or an index of pandas. Most dicts do not, and need no walk in Python."""
    has_pandas = False

    def noting(value: object) -> object:
        nonlocal has_pandas
        has_pandas = has_pandas or is_a(value, "pandas", "Series", "Index")
        return plainer(value)

    return _native.document(name, value, noting), has_pandas
