"""Great Britain's electricity network charging models. Only the names in `__all__` are public."""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING, Any

from xlmodel.version import __version__

if TYPE_CHECKING:
    from xlmodel.files.cases import load
    from xlmodel.models import run
    from xlmodel.studies.compare import compare
    from xlmodel.studies.connect import connect
    from xlmodel.studies.explain import explain
    from xlmodel.studies.sweep import sweep
    from xlmodel.tables.case import Case
    from xlmodel.tables.problems import InputError
    from xlmodel.tables.results import Results

# Resolved on first use, because Excel pays start-up time at every button press.
_HOMES = {
    "load": "xlmodel.files.cases",
    "run": "xlmodel.models",
    "explain": "xlmodel.studies.explain",
    "compare": "xlmodel.studies.compare",
    "connect": "xlmodel.studies.connect",
    "sweep": "xlmodel.studies.sweep",
    "Case": "xlmodel.tables.case",
    "InputError": "xlmodel.tables.problems",
    "Results": "xlmodel.tables.results",
}

__all__ = [
    "Case",
    "InputError",
    "Results",
    "__version__",
    "compare",
    "connect",
    "explain",
    "load",
    "run",
    "sweep",
]


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'xlmodel' has no attribute {name!r}")
    return getattr(import_module(_HOMES[name]), name)


def __dir__() -> list[str]:
    return __all__
