"""What in a table does not balance, as `embodio inspect` reports it."""

from typing import Any

import numpy as np
import pandas as pd

from embodio.config.economy import Tolerances
from embodio.ingest.balances import Balance

Report = dict[str, Any]

_MOST_GAPS = 10


def imbalances(balances: list[Balance], names: pd.Series, rounding: float) -> Report:
    """The largest gaps that rounding does not explain. `balanced` is whether a run would accept the table."""
    rows, tolerances, accepted = [], Tolerances(), True
    for balance in balances:
        gaps, difference = balance.gaps(tolerances, rounding), balance.found - balance.expected
        accepted &= bool((gaps <= getattr(tolerances, balance.tolerance)).all())
        beyond = gaps[(difference.abs() > rounding) & (gaps > 1e-6)]
        rows += [
            {"check": balance.check, "sector": code, "name": names.get(code), "gap": difference[code], "share": share}
            for code, share in beyond.replace(np.inf, 1.0).nlargest(_MOST_GAPS).items()
        ]
    return {"balanced": accepted, "imbalances": sorted(rows, key=lambda row: -row["share"])}
