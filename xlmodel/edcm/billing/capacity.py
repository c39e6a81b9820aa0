"""Capacity used and exceeded (20)."""

from __future__ import annotations

import numpy as np

from xlmodel.edcm.tariffs.arithmetic import Values, choose


def capacity_used(
    active_kwh: Values,
    reactive_import_kvarh: Values = 0.0,
    reactive_export_kvarh: Values = 0.0,
    ignore_reactive: Values = False,
) -> Values:
    """20.2 to 20.5: in kVA, from one half hour's active import, or its active export.

    Reactive power counts only while active power flows that way.
    """
    reactive = choose(ignore_reactive, 0.0, np.maximum(reactive_import_kvarh, reactive_export_kvarh))
    return choose(active_kwh > 0, 2 * np.hypot(active_kwh, reactive), 0.0)


def exceeded_capacity(capacity_used_kva: Values, maximum_capacity_kva: Values) -> Values:
    """20.1: in kVA."""
    return np.maximum(capacity_used_kva - maximum_capacity_kva, 0.0)
