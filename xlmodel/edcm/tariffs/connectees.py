"""Other networks as connectees: DNOs (23), offshore networks (27) and unlicensed networks (28)."""

from __future__ import annotations

import numpy as np

from xlmodel.edcm.tariffs.arithmetic import Values

INTERCONNECTORS = ("dno_type_a", "dno_type_b", "dno_type_c", "dno_type_d")
BACKUP_INTERCONNECTOR = "dno_type_c"
# Offshore and unlicensed networks pay as any customer does, on their figures at the boundary.
CONNECTEE_TYPES = ("customer", *INTERCONNECTORS, "offshore_network", "unlicensed_network")


def pays_import(connectee_type: Values) -> Values:
    """23.4: an interconnector kept only for backup is charged outside the EDCM."""
    return connectee_type != BACKUP_INTERCONNECTOR


def pays_export(connectee_type: Values) -> Values:
    """23.2 to 23.5: another DNO has no export charges or credits."""
    return ~np.isin(connectee_type, INTERCONNECTORS)


def pays_for_sole_use_assets(connectee_type: Values) -> Values:
    """23.2 to 23.5: another DNO has no charges for sole use assets."""
    return ~np.isin(connectee_type, INTERCONNECTORS)
