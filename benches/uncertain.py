"""Races `dp-stochastic` against stockpyl's `finite_horizon_dp`, on 52 periods. Run it through scripts/peers.sh."""

import math
import statistics
import sys
import time
from collections.abc import Callable
from importlib.metadata import version

from stockpyl.finite_horizon import finite_horizon_dp

import lotsize

# The normal demand of Xiang, Rossi, Martin-Barragan and Tarim (2018), repeated.
MEANS = [20.0, 40.0, 60.0, 40.0] * 13
DEVIATIONS = [mean / 4 for mean in MEANS]
ORDER_COST, HOLDING_COST, BACKLOG_COST = 100.0, 1.0, 10.0
ROUNDS, SOLVES = 3, 300
# The expected cost, and the first period's order.
Answer = tuple[float, float]


def by_stockpyl() -> Answer:
    _, levels, cost, *_ = finite_horizon_dp(
        len(MEANS), HOLDING_COST, BACKLOG_COST, 0, 0, 0, ORDER_COST, MEANS, DEVIATIONS
    )
    return cost, levels[1]


def by_lotsize() -> Answer:
    costs = {"holding_cost": HOLDING_COST, "backlog_cost": BACKLOG_COST}
    item = {"name": "nut", "demand": MEANS, "demand_sd": DEVIATIONS, **costs}
    supplier = {"name": "Acme", "order_cost": ORDER_COST, "prices": {"nut": 0}}
    result = lotsize.solve({"items": [item], "suppliers": [supplier]})
    return result.total_cost or math.nan, sum(quantity for *_, quantity in result.plan)


def timed(solve: Callable[[], Answer], solves: int) -> tuple[float, Answer]:
    started = time.process_time()
    answers = [solve() for _ in range(solves)]
    return (time.process_time() - started) / solves, answers[0]


def main() -> None:
    rounds = []
    for _ in range(ROUNDS):
        (theirs, their_answer), (ours, our_answer) = timed(by_stockpyl, 1), timed(by_lotsize, SOLVES)
        # stockpyl cuts the demand at four deviations, and does not round it for the costs of a period.
        if not math.isclose(their_answer[0], our_answer[0], rel_tol=2e-3) or abs(their_answer[1] - our_answer[1]) > 1:
            sys.exit(f"stockpyl finds {their_answer}, lotsize finds {our_answer}")
        rounds.append((theirs, ours))
    theirs, ours = map(statistics.median, zip(*rounds, strict=True))
    print(f"uncertain demand\n  1x{len(MEANS)}, normal; stockpyl {version('stockpyl')} takes {theirs:.1f} s of CPU")
    print(f"  cost and first order out  {ours * 1e3:.2f} ms, {theirs / ours:,.0f}× quicker")


if __name__ == "__main__":
    main()
