"""Turns the values of NumPy, pandas, polars and the standard library into those that JSON has."""

from __future__ import annotations

import math
import struct
from collections.abc import Mapping
from typing import Any

# For each narrow float: its names as a type, its code in `struct`, and the digits that it always keeps.
_NARROW_FLOATS = [(("float32", "float[pyarrow]"), "f", 6), (("float16", "halffloat[pyarrow]"), "e", 3)]
_SECONDS_A_DAY = 86_400


def plainer(value: Any) -> object:
    """The same in built-in types, or the value itself if there is no such form."""
    if hasattr(value, "total_seconds"):
        return f"{value.total_seconds() / _SECONDS_A_DAY:.15g} days"
    if hasattr(value, "isoformat"):
        return value.isoformat().removesuffix("T00:00:00")
    if hasattr(value, "tolist") or hasattr(value, "to_list"):
        # NumPy lists fine times as bare counts of nanoseconds.
        is_time = getattr(getattr(value, "dtype", None), "kind", None) in ("m", "M")
        return listed(value.astype(str) if is_time else value)
    if hasattr(value, "start_time"):
        return value.start_time
    if isinstance(value, Mapping):
        return dict(value)
    if hasattr(value, "__float__") or hasattr(value, "__index__"):
        try:
            return float(value)
        except (ArithmeticError, TypeError, ValueError):
            pass
    return value


def listed(array: Any) -> Any:
    """The elements of an array or a series, or the number in a NumPy scalar.

    A narrow float becomes the decimal that it prints as. Widened bit by bit, a float32 0.3 is more than 0.3.
    """
    elements = array.tolist() if hasattr(array, "tolist") else array.to_list()
    dtype = getattr(array, "dtype", None)
    name = str(getattr(getattr(dtype, "categories", None), "dtype", dtype)).lower()
    for names, code, digits in _NARROW_FLOATS:
        if name in names or getattr(array, "typecode", None) == code:
            if isinstance(elements, list):
                return [_as_printed(it, code, digits) for it in elements]
            return _as_printed(elements, code, digits)
    return elements


def _as_printed(number: object, code: str, digits: int) -> object:
    if not isinstance(number, float) or not math.isfinite(number) or number.is_integer():
        return number
    bits = struct.pack(code, number)
    while struct.pack(code, short := float(f"{number:.{digits}g}")) != bits:
        digits += 1
    return short
