"""What to order, when, and from whom, at the least total cost.

>>> import lotsize
>>> acme = {"name": "Acme", "order_cost": 50, "price": 2}
>>> result = lotsize.solve({"demand": [30, 10, 80], "holding_cost": 1, "suppliers": [acme]})
>>> result.status, result.total_cost, result.plan
('optimal', 350.0, [(1, 'Acme', None, 40.0), (3, 'Acme', None, 80.0)])
"""

from lotsize._functions import check, export, generate, solve
from lotsize._native import VERSION, InputError, SolveError
from lotsize._replay import Replay, replay
from lotsize._results import Result, Verdict

__all__ = ["InputError", "Replay", "Result", "SolveError", "Verdict", "check", "export", "generate", "replay", "solve"]
__version__: str = VERSION
