"""Chosen entries of the inverse of a network's matrix, without a solve for each."""

from __future__ import annotations

from itertools import pairwise

import numpy as np
from scipy.sparse.linalg import SuperLU

_ENTRIES_AT_ONCE = 4096


class SparseInverse:
    """The inverse of a symmetric matrix factorised as L D L'.

    The inverse is Y Y', where Y is the inverse of L' over the root of D. A node's row of Y is zero but
    for its ancestors in the elimination tree, which is shallow: about forty deep for Great Britain.
    No two ancestors have the same depth, so Y fits into one column for each depth.
    """

    def __init__(self, factors: SuperLU) -> None:
        lower = factors.L
        lower.sort_indices()
        # The first entry below the diagonal is the parent; a root has none, and is its own.
        parent = lower.indices[lower.indptr[:-1] + (np.diff(lower.indptr) > 1)]
        depth = _depths(parent.tolist())
        order, firsts = np.argsort(depth), np.append(0, np.cumsum(np.bincount(depth)))
        by_depth, scale = lower[:, order], factors.U.diagonal() ** -0.5
        self._place = factors.perm_c
        self._rows = np.zeros((lower.shape[0], len(firsts) - 1))
        self._ancestors = np.full(self._rows.shape, -1, dtype=np.int32)
        # Back substitution, for all the nodes of one depth at a time.
        for level, (first, last) in enumerate(pairwise(firsts)):
            nodes, offsets = order[first:last], by_depth.indptr[first : last + 1]
            held = slice(offsets[0], offsets[-1])
            terms = by_depth.data[held, None] * self._rows[by_depth.indices[held], :level]
            self._rows[nodes, :level] = -np.add.reduceat(terms, offsets[:-1] - offsets[0])
            self._rows[nodes, level] = scale[nodes]
            self._ancestors[nodes, :level] = self._ancestors[parent[nodes], :level]
            self._ancestors[nodes, level] = nodes

    def entries(self, rows: np.ndarray, columns: np.ndarray) -> np.ndarray:
        values = np.empty(len(rows))
        for first in range(0, len(rows), _ENTRIES_AT_ONCE):
            batch = slice(first, first + _ENTRIES_AT_ONCE)
            i, j = self._place[rows[batch]], self._place[columns[batch]]
            shared = self._ancestors[i] == self._ancestors[j]
            values[batch] = np.einsum("ij,ij->i", self._rows[i] * shared, self._rows[j])
        return values


def _depths(parents: list[int]) -> np.ndarray:
    depths = [-1] * len(parents)
    for node in reversed(range(len(parents))):
        depths[node] = depths[parents[node]] + 1
    return np.array(depths)
