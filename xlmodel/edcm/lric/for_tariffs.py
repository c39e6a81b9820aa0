"""The LRIC model as a first stage of another: the same declarations, with the network optional."""

from __future__ import annotations

from dataclasses import replace

from xlmodel.edcm.lric.model import MODEL

SETTINGS = MODEL.settings
INPUTS = tuple(replace(table, optional=True) for table in MODEL.inputs)
OUTPUTS = MODEL.outputs
CHECKS = MODEL.checks
analyse = MODEL.calculate
