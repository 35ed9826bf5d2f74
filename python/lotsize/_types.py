"""The types of the functions' arguments. Only type checkers import this."""

from collections.abc import Mapping, Sequence
from os import PathLike
from typing import Literal, Protocol


class Frame(Protocol):
    """A frame or a series of pandas or polars. Naming them would untype `Table` wherever one is not installed."""

    def head(self) -> object: ...


class Array(Protocol):
    """An array of NumPy."""

    def tolist(self) -> object: ...


Path = str | PathLike[str]
Table = Path | Frame
Document = Mapping[str, object]
Names = str | Sequence[str]
Line = tuple[int | str, str, str | None, float]
Orders = Table | Document | Sequence[Document | Line]
Sales = Sequence[float | None] | Array | Frame
History = Table | Sales | Mapping[str, Sales]
Solver = Literal[
    "dp", "dp-paper", "dp-stock", "dp-stochastic", "lagrange", "milp", "milp-strong", "bb",
    "lot-for-lot", "silver-meal", "least-unit-cost", "part-period",
]  # fmt: skip
