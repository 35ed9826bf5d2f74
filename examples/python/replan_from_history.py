"""Plans from sales history in two weeks running, and replays the last weeks against simple rules."""

from pathlib import Path
from typing import Any

import lotsize

starters = Path(__file__).parent / "../../data/starters"
files: dict[str, Any] = {
    "history": starters / "sales.csv",
    "quotes": starters / "sales-quotes.csv",
    "table": starters / "sales-items.csv",
    "unmet": "lost",
}

last_week = lotsize.solve(**files, as_of="2026-12-28", work_limit=1)
# In real use, the table of items now holds this week's stock and open orders.
free = lotsize.solve(**files, as_of="2027-01-04", work_limit=1, previous=last_week)
steady = lotsize.solve(**files, as_of="2027-01-04", work_limit=1, previous=last_week, change_cost=50)
assert len(steady.to_frame("changes")) < len(free.to_frame("changes"))

print(steady.to_frame("changes"))
print(lotsize.replay(**files, from_="2026-10-05"))
