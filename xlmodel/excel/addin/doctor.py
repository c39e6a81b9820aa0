"""Finding what is wrong with an installation, and the cure."""

from __future__ import annotations

import os
import subprocess
import sys
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass
from io import BytesIO
from pathlib import Path

from xlmodel.excel.addin.launcher import XLWINGS_VERSION
from xlmodel.excel.addin.profile import Profile
from xlmodel.tables.problems import InputError

REINSTALL = "close Excel and run: xlmodel addin install"
SECONDS_TO_START = 120
_OFFICE_KEYS = (r"Software\Policies\Microsoft\Office\16.0", r"Software\Microsoft\Office\16.0")
_BLOCKING_SETTINGS = (
    ("Common", "VBAOff", "VBA is switched off"),
    (r"Excel\Security", "DisableAllAddins", "all add-ins are disabled"),
    (r"Excel\Security", "RequireAddinSig", "add-ins must be signed, and this one is not"),
    (r"Excel\Security\Trusted Locations", "AllLocationsDisabled", "trusted locations are disabled"),
)


@dataclass(frozen=True)
class Finding:
    subject: str
    fault: str = ""  # with its cure; empty if all is well


def examine(profile: Profile) -> Iterator[Finding]:
    yield Finding(f"Add-in {profile.addin}", _addin_fault(profile.addin))
    python = profile.interpreter()
    yield Finding(f"Settings {profile.settings}", _settings_fault(python))
    if python and python.is_file():
        bridge = "appscript" if profile.applescript else "win32com.client"
        yield Finding(f"Python {python}", _start_fault(python, bridge))
        if not profile.applescript:
            yield Finding("xlwings' DLLs, for cell functions", _dll_fault(python))
    if profile.applescript:
        missing = "" if profile.applescript.is_file() else f"it is missing; {REINSTALL}"
        yield Finding(f"AppleScript {profile.applescript}", missing)
    else:
        yield Finding("Excel's security settings", _policy_fault())


def _addin_fault(addin: Path) -> str:
    if not addin.is_file():
        return f"it is not installed; {REINSTALL}"
    from xlmodel.excel.addin.build import addin_bytes

    try:
        current = _parts(addin.read_bytes()) == _parts(addin_bytes())
    except (OSError, zipfile.BadZipFile):
        return f"it cannot be read; {REINSTALL}"
    except InputError as error:
        return str(error)
    return "" if current else f"it was built by another version of xlmodel, or has been altered; {REINSTALL}"


def _parts(package: bytes) -> dict[str, int]:
    with zipfile.ZipFile(BytesIO(package)) as archive:
        return {entry.filename: entry.CRC for entry in archive.infolist()}


def _settings_fault(python: Path | None) -> str:
    if python is None:
        return f"they are missing or name no Python; {REINSTALL}"
    if not python.is_file():
        return f"they name {python}, which is no longer there; {REINSTALL}"
    if python != Path(os.path.abspath(sys.executable)):
        return f"Excel uses {python}, but this command runs in {sys.executable}; to use this one, {REINSTALL}"
    return ""


def _start_fault(python: Path, bridge: str) -> str:
    """Start Python as Excel does, and import what a button imports."""
    # With no exit handlers, since xlwings' own would kill any Excel that shows no workbook.
    statement = (
        "import atexit; atexit.register = lambda function, *a, **k: function; "
        f"import {bridge}, xlwings, xlmodel_udfs.buttons"
    )
    command = [str(python), "-B", "-P", "-c", statement]
    cure = f'in the folder that holds xlmodel\'s source, run: "{python}" -m pip install --force-reinstall .'
    try:
        done = subprocess.run(command, capture_output=True, text=True, errors="replace", timeout=SECONDS_TO_START)
    except (OSError, subprocess.TimeoutExpired) as error:
        return f"it does not start ({error}); ask IT whether it is blocked"
    if done.returncode:
        last_words = done.stderr.strip().rpartition("\n")[2]
        return f"it cannot load xlmodel ({last_words}); {cure}"
    return ""


def _dll_fault(python: Path) -> str:
    folders = (python.parent, python.parent.parent)
    names = [f"xlwings{bits}-{XLWINGS_VERSION}.dll" for bits in (32, 64)]
    missing = [name for name in names if not any((folder / name).is_file() for folder in folders)]
    if not missing:
        return ""
    return (
        f"{' and '.join(missing)} must be in {folders[0]} or {folders[1]}, where `pip install --user` does "
        "not put them; install xlmodel in a virtual environment, or copy them there"
    )


def _policy_fault() -> str:
    import winreg

    if sys.platform != "win32":
        return ""
    for key, name, effect in _BLOCKING_SETTINGS:
        for office in _OFFICE_KEYS:
            try:
                with winreg.OpenKey(winreg.HKEY_CURRENT_USER, f"{office}\\{key}") as opened:
                    value = winreg.QueryValueEx(opened, name)[0]
            except OSError:
                continue
            if value:
                return f"{effect} ({name}); ask IT to allow the add-in, or use `xlmodel run` meanwhile"
            break  # a policy overrides the user's own setting
    return ""
