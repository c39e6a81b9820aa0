"""Making an EDCM case from the input tables of an industry workbook."""

from xlmodel.files.importers.edcm.case import import_edcm

__all__ = ["import_edcm"]
