"""The sums that a published table should meet."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from embodio.checks import Checks, relative_gaps
from embodio.config.economy import Tolerances
from embodio.iotable import IOTable
from embodio.matrices import Matrix, absolute_row_sums

_ROUNDING_STEPS = [1.0, 0.1, 0.01, 0.001]


@dataclass(frozen=True)
class Balance:
    """Two figures by sector that should agree. `size` is what their gap is a share of."""

    check: str
    what: str
    found: pd.Series
    expected: pd.Series
    size: pd.Series
    tolerance: str = "row_balance"

    def gaps(self, tolerances: Tolerances, rounding: float) -> pd.Series:
        """A gap within the publisher's rounding stays within the tolerance, however small the sector."""
        tolerance = getattr(tolerances, self.tolerance)
        size = np.maximum(self.size, self.expected.abs())
        return relative_gaps(self.found, self.expected, size.clip(lower=rounding / tolerance if tolerance else 0.0))


def rounding_step(figures: Matrix) -> float:
    """What the figures are rounded to, in their own unit; 0 if they are not."""
    rounded = (s for s in _ROUNDING_STEPS if np.abs(figures / s - np.round(figures / s)).max(initial=0.0) < 1e-6)
    return next(rounded, 0.0)


def rounding_of(figures: Matrix) -> float:
    """How far a row's sum can be off by rounding alone: five standard deviations."""
    return float(1.5 * rounding_step(figures) * np.sqrt(max(figures.shape) + 10))


def row_balance(table: IOTable) -> Balance:
    sectors = table.sectors
    # Use can cancel to nothing in a row with negative cells, so rounding is measured on their sizes.
    size = absolute_row_sums(table.flows) + sectors[["households", "other_final", "exports"]].abs().sum(axis=1)
    use = table.domestic_use + sectors["exports"] + sectors.get("residual", 0.0)
    supply = sectors["output"] + sectors["imports"].fillna(0.0)
    return Balance("rows balance", "a row's use equals its output plus imports", use, supply, size)


def column_balance(flows: pd.DataFrame, other_inputs: pd.Series, output: pd.Series) -> Balance:
    what = "a column's inputs and value added equal its output"
    size = flows.abs().sum() + other_inputs.abs()
    return Balance("columns balance", what, flows.sum() + other_inputs, output, size, "column_balance")


def import_balance(imported: pd.Series, imports: pd.Series, supply: pd.Series) -> Balance:
    return Balance(
        "imports balance", "a row of the import matrix adds up to the imports", imported, imports, supply.abs()
    )


def check_balance(
    balance: Balance, names: pd.Series, file: str, rounding: float, tolerances: Tolerances, checks: Checks
) -> None:
    gaps = by_place(balance.gaps(tolerances, rounding), names)
    hint = " (imports are positive)" if balance.check == "rows balance" else ""
    mend = f"Correct the figures{hint}, or raise `tolerances.{balance.tolerance}`"
    checks.bounded(balance.check, gaps, getattr(tolerances, balance.tolerance), f"In {file}, {balance.what}", mend)


def by_place(values: pd.Series, names: pd.Series) -> pd.Series:
    return values.rename(lambda code: f"sector '{code}' {names.get(code, '')}".strip())
