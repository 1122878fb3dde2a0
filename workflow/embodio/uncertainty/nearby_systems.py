"""Leontief systems near a known one, solved by iteration under a proven bound on the error.

Take a row v > 0 whose slack w = v − v|A| is positive too. Then the spectral radius of |A|, and so of A, is below 1.
And if a guess x leaves the residual r = d + xA − x with |r| ≤ t w, then d + xA is within t v|A| of the solution.
"""

import numpy as np
from numpy.typing import NDArray
from scipy import linalg

from embodio.intensities.leontief import Leontief, NotProductiveError
from embodio.iotable import Matrix

TOLERANCE = 9e-7
# Past these limits a factorisation is as quick.
_FEWEST_SECTORS, _SECTORS_PER_INDICATOR, _MOST_STEPS = 150, 20, 12
_SLOWEST_DECAY = 0.3
# The first steps are seldom close enough to be worth a check.
_UNCHECKED_STEPS = 3
_ROUNDING = 1e-15
# Less slack than this, as a share of v, could be rounding.
_LEAST_SLACK = 1e-6


class NearbySystems:
    """For tables with the signs of `undisturbed`."""

    def __init__(self, undisturbed: Matrix) -> None:
        sectors = len(undisturbed)
        self._signed = bool((undisturbed < 0).any())
        self._weights = np.ones(sectors)
        self._inverse: NDArray[np.float32] | None = None
        if absolute := _factorised(np.abs(undisturbed)):
            self._weights = absolute.multipliers(np.ones((1, sectors)))[0]
            if sectors >= _FEWEST_SECTORS:
                # It only steers the iteration, so its precision does not limit the result's.
                self._inverse = linalg.inv(np.eye(sectors) - undisturbed).astype(np.float32, order="C")

    def multipliers(self, table: Matrix, direct: Matrix) -> Matrix | None:
        """ε = d (I − A)⁻¹, or None if the table is not productive."""
        with np.errstate(over="ignore", invalid="ignore"):
            carried = self._weights @ (np.abs(table) if self._signed else table)
        if not np.isfinite(carried).all():
            return None
        if (carried < self._weights * (1 - _LEAST_SLACK)).all():
            iterated = self._iterated(table, direct, carried)
            return _solved(table, direct) if iterated is None else iterated
        # A second factorisation costs far less than the eigenvalues, which negative cells would call for.
        if self._signed and _factorised(np.abs(table)):
            return _solved(table, direct)
        system = _factorised(table)
        return system.multipliers(direct) if system else None

    def _iterated(self, table: Matrix, direct: Matrix, carried: Matrix) -> Matrix | None:
        if self._inverse is None or not 0 < len(direct) * _SECTORS_PER_INDICATOR <= len(table):
            return None
        slack = self._weights - carried
        # Rows of any scale must fit single precision.
        scale = np.abs(direct).max(axis=1, keepdims=True)
        scale[scale == 0] = 1
        direct = direct / scale
        guess, residual, last = np.zeros_like(direct), direct, np.inf
        for step in range(_MOST_STEPS):
            guess += _product(residual.astype(np.float32), self._inverse)
            result = direct + _product(guess, table)
            residual = result - guess
            if step < _UNCHECKED_STEPS:
                continue
            # A residual that is computed as zero may still be as large as the rounding.
            size = np.abs(result)
            excess = ((np.abs(residual) + _ROUNDING * size) / slack).max(axis=1, keepdims=True)
            if (excess * carried <= TOLERANCE * size).all():
                return np.asarray(result * scale)
            if not excess.max() < _SLOWEST_DECAY * last:
                break
            last = excess.max()
        return None


def _product(rows: NDArray[np.floating], matrix: NDArray[np.floating]) -> NDArray[np.floating]:
    # BLAS copies the matrix for a product with several rows, which two or three do not repay.
    return (rows[:, None] @ matrix)[:, 0] if len(rows) <= 3 else rows @ matrix


def _factorised(table: Matrix) -> Leontief | None:
    try:
        return Leontief(table, np.ones(len(table)))
    except NotProductiveError:
        return None


def _solved(productive: Matrix, direct: Matrix) -> Matrix:
    matrix = -productive
    matrix.flat[:: len(matrix) + 1] += 1
    # For a small table, SciPy's wrappers of these take as long as the work.
    factors, pivots, _ = linalg.lapack.dgetrf(matrix.T, overwrite_a=True)
    return np.asarray(linalg.lapack.dgetrs(factors, pivots, direct.T)[0].T)
