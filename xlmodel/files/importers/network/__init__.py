"""An LRIC case from a pandapower or MATPOWER network."""

from __future__ import annotations

from pathlib import Path

from xlmodel.files.importers.network.draft import as_draft
from xlmodel.files.importers.report import Imported, Report
from xlmodel.files.limits import MOST_FILE_BYTES
from xlmodel.tables.problems import InputError


def import_network(path: Path) -> Imported:
    """Nothing in the file is ever run, imported or unpickled."""
    suffix, report = path.suffix.lower(), Report()
    if suffix not in (".json", ".m", ".mat"):
        raise InputError(
            f"{path.name} is not a .json, .m or .mat file; save the network with pandapower's to_json or "
            "MATPOWER's savecase"
        )
    try:
        if path.stat().st_size > MOST_FILE_BYTES:
            raise InputError(f"{path.name} is over the limit of {MOST_FILE_BYTES:,} bytes; split the network")
        data = path.read_bytes()
    except OSError as error:
        raise InputError(f"{path} could not be read ({error.strerror}); check the name and the folder") from error
    if suffix == ".json":
        from xlmodel.files.importers.network.from_pandapower import read_pandapower as read
    else:
        from xlmodel.files.importers.network.from_matpower import read_matpower as read
    return Imported(as_draft(read(path.name, data, report), path.name, report), report)
