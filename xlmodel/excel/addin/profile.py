"""Where one user's add-in lives, and putting it there or taking it away. No administrator is needed."""

from __future__ import annotations

import compileall
import locale
import os
import sys
from contextlib import suppress
from dataclasses import dataclass
from importlib.util import find_spec
from pathlib import Path

from xlmodel.excel.addin.launcher import XLWINGS_VERSION, xlwings_file
from xlmodel.files.saving import replacing
from xlmodel.tables.problems import InputError

ADDIN_NAME = "xlmodel.xlam"
APPLESCRIPT_NAME = f"xlwings-{XLWINGS_VERSION}.applescript"
_IMPORTED_BY_A_BUTTON = ("xlmodel", "xlmodel_udfs", "xlwings", "numpy", "pandas", "scipy", "joblib")


@dataclass(frozen=True)
class Profile:
    addin: Path
    settings: Path
    interpreter_key: str
    encoding: str  # in which VBA reads the settings
    applescript: Path | None = None  # on a Mac

    def interpreter(self) -> Path | None:
        """The Python that the settings name."""
        with suppress(OSError):
            for line in self.settings.read_text(self.encoding, errors="replace").splitlines():
                key, _, value = line.partition(",")
                if key.strip('"').upper() == self.interpreter_key:
                    return Path(value.strip().strip('"'))
        return None


def current_profile() -> Profile:
    system: str = sys.platform
    if system == "win32":
        home = Path(os.environ["USERPROFILE"])
        startup = Path(os.environ["APPDATA"]) / "Microsoft" / "Excel" / "XLSTART"
        settings = home / ".xlmodel" / "xlmodel.conf"
        return Profile(startup / ADDIN_NAME, settings, "INTERPRETER_WIN", locale.getencoding())
    if system == "darwin":
        library = Path.home() / "Library"
        content = library / "Group Containers" / "UBF8T346G9.Office" / "User Content.localized"
        return Profile(
            content / "Startup.localized" / "Excel" / ADDIN_NAME,
            library / "Containers" / "com.microsoft.Excel" / "Data" / "xlmodel.conf",
            "INTERPRETER_MAC",
            "mac_roman",
            library / "Application Scripts" / "com.microsoft.Excel" / APPLESCRIPT_NAME,
        )
    raise InputError("the add-in needs Excel for Windows or Mac; here, calculate workbooks with `xlmodel run`")


def install(profile: Profile) -> list[Path]:
    """Write the add-in, and settings that name this Python. If one file cannot be written, none is."""
    from xlmodel.excel.addin.build import addin_bytes

    contents = {profile.addin: addin_bytes(), profile.settings: _settings(profile)}
    if profile.applescript:
        contents[profile.applescript] = xlwings_file(APPLESCRIPT_NAME).read_bytes()
    try:
        with replacing(list(contents)) as scratch:
            for path, content in zip(scratch, contents.values(), strict=True):
                path.write_bytes(content)
    except InputError as error:
        raise _refused("written", error.__cause__) from error
    return list(contents)


def uninstall(profile: Profile) -> list[Path]:
    """Remove our files. xlwings' AppleScript stays, since other add-ins may be using it."""
    present = [path for path in (profile.addin, profile.settings) if path.exists()]
    try:
        for path in present:
            path.unlink()
    except OSError as error:
        raise _refused("removed", error) from error
    if not profile.applescript:
        with suppress(OSError):
            profile.settings.parent.rmdir()
    return present


def precompile() -> None:
    """xlwings starts Python with -B, so whatever is not compiled now would be compiled at every press."""
    for package in _IMPORTED_BY_A_BUTTON:
        spec = find_spec(package)
        for folder in (spec and spec.submodule_search_locations) or ():
            compileall.compile_dir(folder, quiet=2)


def _settings(profile: Profile) -> bytes:
    # Not resolved: a virtual environment's Python may be a link, and must be started by that name.
    python = os.path.abspath(sys.executable)
    ending = "\n" if profile.applescript else "\r\n"
    try:
        return f'"{profile.interpreter_key}","{python}"{ending}'.encode(profile.encoding)
    except UnicodeEncodeError:
        raise InputError(
            f"Excel cannot read some letters of the path {python}; install Python and xlmodel in a "
            "folder whose path has plain letters only"
        ) from None


def _refused(action: str, cause: BaseException | None) -> InputError:
    return InputError(f"the add-in could not be {action} ({cause}); close every Excel window and try again")
