"""Network use factors, by the incremental method (sections 29 and 30)."""

from __future__ import annotations

import numpy as np
import pandas as pd

from xlmodel.edcm.lric import rules
from xlmodel.edcm.lric.flows import Flows
from xlmodel.edcm.lric.network import PEAK, NetworkModel
from xlmodel.edcm.lric.outputs.charges import LEVELS
from xlmodel.powerflow.ac.network import through_mw

NO_LEVEL = len(LEVELS)
_LOWEST_EHV_KV, _HIGHEST_KV = 22, 132
# By the voltage classes of a branch's two ends: HV, EHV, 132 kV and above.
_LEVEL_BETWEEN = np.array([[NO_LEVEL, 3, 4, NO_LEVEL], [3, 2, 1, NO_LEVEL], [4, 1, 0, NO_LEVEL], [NO_LEVEL] * 4])


def network_level(from_kv: np.ndarray, to_kv: np.ndarray) -> np.ndarray:
    """A branch's place in `LEVELS`, or NO_LEVEL (30.8)."""
    kv = np.array([from_kv, to_kv])
    from_class, to_class = np.sum([kv >= _LOWEST_EHV_KV, kv >= _HIGHEST_KV, kv > _HIGHEST_KV], axis=0)
    return _LEVEL_BETWEEN[from_class, to_class]


def load_utilisation(
    max_contingency_mva: np.ndarray, rating_mva: np.ndarray, base_mw: np.ndarray, load_mw: np.ndarray
) -> np.ndarray:
    """The share of a branch's value that demand bears: less if generation dominates its flow (30.6)."""
    dominated = (abs(base_mw) >= rules.NO_FLOW_MVA) & (2 * abs(load_mw) <= abs(base_mw - load_mw))
    share = np.where(dominated, abs(load_mw / np.where(dominated, base_mw, 1)), 1)
    return np.minimum(max_contingency_mva / rating_mva, 1) * share


def network_use_factors(model: NetworkModel, flows: Flows, annuity_rate: float) -> pd.DataFrame:
    """For each node with EDCM load: its use of each level per MW, over the CDCM average (30.9 to 30.11)."""
    edcm = model.connections["edcm"].to_numpy(bool)
    load_mw = model.scheduled_mva[PEAK].real * model.is_load
    edcm_mw, cdcm_mw = model.by_increment(load_mw * edcm), model.by_increment(load_mw * ~edcm)
    gbp_per_mw = _allocation_per_mw(model, flows, edcm_mw + cdcm_mw, annuity_rate)

    weight_mw = (abs(edcm_mw + cdcm_mw) * (cdcm_mw > edcm_mw))[:, None] * (gbp_per_mw > 0)
    cdcm_total_mw = weight_mw.sum(axis=0)
    average = (gbp_per_mw * weight_mw).sum(axis=0) / np.where(cdcm_total_mw > 0, cdcm_total_mw, np.nan)
    listed = np.unique(model.connection_increment[edcm & model.is_load])
    factors = dict(zip(LEVELS, (gbp_per_mw[listed] / average).T, strict=True))
    return pd.DataFrame({"node": model.node_names[model.increment_node[listed]]} | factors)


def _allocation_per_mw(model: NetworkModel, flows: Flows, load_mw: np.ndarray, annuity_rate: float) -> np.ndarray:
    """Annuitised asset value by (increment, level). Per MW, so a site with no load yet still has one."""
    changes, count = flows.study.scenarios[PEAK].changes[0], len(model.branches)
    base_mw = through_mw(*flows.bases[PEAK].solution.flows)
    kept = model.increment_is_load[changes.increment] & rules.change_counts(changes.mw, base_mw[changes.branch])
    increment, branch = changes.increment[kept], changes.branch[kept]
    mw_per_mw = changes.mw[kept] / rules.INCREMENT_MW  # 29.2
    usage_mw = mw_per_mw * load_mw[increment]  # 30.4, before taking its absolute value
    total_usage_mw = np.bincount(branch, abs(usage_mw), count)  # 30.5

    utilisation = load_utilisation(
        flows.max_contingency_mva[PEAK], model.rating_mva[PEAK], base_mw, np.bincount(branch, usage_mw, count)
    )
    allocated_gbp = utilisation * annuity_rate * model.branches["meav_gbp"].to_numpy()
    gbp_per_mw_used = allocated_gbp / np.where(total_usage_mw > 0, total_usage_mw, np.inf)
    level = network_level(*model.node_kv[model.network.ends.T])
    allocation = np.zeros((len(load_mw), NO_LEVEL + 1))
    np.add.at(allocation, (increment, level[branch]), abs(mw_per_mw) * gbp_per_mw_used[branch])
    return allocation[:, :NO_LEVEL]
