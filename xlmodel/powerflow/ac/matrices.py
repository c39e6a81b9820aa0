"""Square matrices, dense or sparse, that act on each row of a batch.

Each is given as the rows, columns and values of its entries, in which repeats add up.
"""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from scipy.sparse import csc_array, csr_array
from scipy.sparse.linalg import SuperLU, splu


def factorised(rows: np.ndarray, columns: np.ndarray, values: np.ndarray, size: int) -> SuperLU:
    """A matrix with a network's pattern, whose ordering pays to be kept. Raises RuntimeError if singular."""
    matrix = csc_array((values, (rows.astype(np.int32), columns.astype(np.int32))), shape=(size, size))
    return splu(matrix, "MMD_AT_PLUS_A", 0.01, relax=1, panel_size=1, options={"SymmetricMode": True})


def product(
    rows: np.ndarray, columns: np.ndarray, values: np.ndarray, size: int, dense: bool
) -> Callable[[np.ndarray], np.ndarray]:
    """Multiplies each row of a batch by this matrix."""
    if dense:
        return _transposed(rows, columns, values, size).__rmatmul__
    matrix = csr_array((values, (rows, columns)), shape=(size, size))
    return lambda batch: np.ascontiguousarray((matrix @ batch.T).T)


class DenseInverse:
    def __init__(self, rows: np.ndarray, columns: np.ndarray, values: np.ndarray, size: int) -> None:
        # Not scipy's quicker inverse: its threads and numpy's would fight, and a run take ten times as long.
        self._transposed = np.linalg.inv(_transposed(rows, columns, values, size))

    def times(self, batch: np.ndarray) -> np.ndarray:
        return batch @ self._transposed

    def columns(self, numbers: np.ndarray) -> np.ndarray:
        """These columns of the inverse, along a new last axis."""
        return self._transposed[numbers]


class SparseInverse:
    def __init__(self, rows: np.ndarray, columns: np.ndarray, values: np.ndarray, size: int) -> None:
        self._factors = factorised(rows, columns, values, size)

    def times(self, batch: np.ndarray) -> np.ndarray:
        return self._factors.solve(batch.T).T

    def columns(self, numbers: np.ndarray) -> np.ndarray:
        distinct, which = np.unique(numbers, return_inverse=True)
        units = np.zeros((len(distinct), self._factors.shape[0]))
        units[np.arange(len(distinct)), distinct] = 1
        return self.times(units)[which.reshape(numbers.shape)]


def _transposed(rows: np.ndarray, columns: np.ndarray, values: np.ndarray, size: int) -> np.ndarray:
    matrix = np.zeros(size * size, dtype=values.dtype)
    np.add.at(matrix, columns * size + rows, values)
    return matrix.reshape(size, size)
