"""Chosen entries of the inverse of a network's matrix, without a solve for each."""

from __future__ import annotations

import numpy as np
from scipy.sparse.linalg import SuperLU

_ENTRIES_AT_ONCE = 4096


class SparseInverse:
    """The inverse of a symmetric matrix factorised as L D L'.

    The inverse is Y Y', where Y is the inverse of L' over the root of D. A node's row of Y is zero but
    for its ancestors in the elimination tree, which is shallow: about forty deep for Great Britain.
    No two ancestors have the same depth, so Y fits into one column, and one solve, for each depth.
    """

    def __init__(self, factors: SuperLU) -> None:
        lower = factors.L
        lower.sort_indices()
        size = lower.shape[0]
        # The first entry below the diagonal is the parent; a root has none, and is its own.
        parent = lower.indices[lower.indptr[:-1] + (np.diff(lower.indptr) > 1)]
        depth = _depths(parent.tolist())
        packed = np.zeros((size, depth.max() + 1))
        packed[np.arange(size), depth] = np.sqrt(factors.U.diagonal())
        self._rows = np.ascontiguousarray(factors.solve((lower @ packed)[factors.perm_r]))
        ancestors = np.full(packed.shape, -1, dtype=np.int32)
        for level, nodes in enumerate(np.split(np.argsort(depth), np.cumsum(np.bincount(depth))[:-1])):
            ancestors[nodes, :level] = ancestors[parent[nodes], :level]
            ancestors[nodes, level] = nodes
        self._ancestors = ancestors[factors.perm_c]

    def entries(self, rows: np.ndarray, columns: np.ndarray) -> np.ndarray:
        values = np.empty(len(rows))
        for first in range(0, len(rows), _ENTRIES_AT_ONCE):
            batch = slice(first, first + _ENTRIES_AT_ONCE)
            i, j = rows[batch], columns[batch]
            shared = self._ancestors[i] == self._ancestors[j]
            values[batch] = np.einsum("ij,ij->i", self._rows[i] * shared, self._rows[j])
        return values


def _depths(parents: list[int]) -> np.ndarray:
    depths = [-1] * len(parents)
    for node in reversed(range(len(parents))):
        depths[node] = depths[parents[node]] + 1
    return np.array(depths)
