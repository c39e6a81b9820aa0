"""Install, uninstall and doctor, against stand-in Windows and Mac profiles."""

import contextlib
import subprocess
import sys
from functools import cache
from pathlib import Path
from types import SimpleNamespace

import pytest

from tests.support import xlmodel_command
from xlmodel.excel.addin import build, doctor, profile

built_once = cache(build.addin_bytes)


class User:
    """A home folder, a Python in it, and a registry."""

    def __init__(self, home, system, monkeypatch):
        self.home, self.registry, self.python_says = home, {}, ""
        self.python = home / "my env" / "Scripts" / "python.exe"
        self.python.parent.mkdir(parents=True)
        self.dlls = [home / "my env" / f"xlwings{bits}-0.37.8.dll" for bits in (32, 64)]
        for path in (self.python, *self.dlls):
            path.touch()
        self.system = SimpleNamespace(platform=system, executable=str(self.python))
        for module in (profile, doctor):
            monkeypatch.setattr(module, "sys", self.system)
        for variable, folder in {"HOME": home, "USERPROFILE": home, "APPDATA": home / "Roaming"}.items():
            monkeypatch.setenv(variable, str(folder))
        monkeypatch.setattr(profile.locale, "getencoding", lambda: "cp1252")
        monkeypatch.setattr(profile, "precompile", lambda: None)
        monkeypatch.setattr(build, "addin_bytes", built_once)
        monkeypatch.setattr(
            doctor, "subprocess", SimpleNamespace(run=self.run, TimeoutExpired=subprocess.TimeoutExpired)
        )
        winreg = SimpleNamespace(
            HKEY_CURRENT_USER=0,
            OpenKey=lambda root, key: contextlib.nullcontext(key),
            QueryValueEx=self.query,
        )
        monkeypatch.setitem(sys.modules, "winreg", winreg)

    def run(self, command, **options):
        return SimpleNamespace(returncode=bool(self.python_says), stderr=self.python_says)

    def query(self, key, name):
        if (key, name) not in self.registry:
            raise FileNotFoundError
        return self.registry[key, name], 4

    def files(self):
        found = {path.relative_to(self.home).as_posix() for path in self.home.rglob("*") if path.is_file()}
        return {name for name in found if not name.startswith("my env")}


@pytest.fixture
def windows_user(tmp_path, monkeypatch):
    return User(tmp_path / "Siân", "win32", monkeypatch)


@pytest.fixture
def mac_user(tmp_path, monkeypatch):
    return User(tmp_path, "darwin", monkeypatch)


def addin(command):
    return xlmodel_command("addin", command)


def faults():
    result = addin("doctor")
    found = [line for line in result.stdout.splitlines() if line.startswith("PROBLEM")]
    assert result.exit_code == (2 if found else 0)
    return found


def test_on_windows(windows_user):
    assert "not installed" in faults()[0]
    assert addin("install").exit_code == 0
    assert windows_user.files() == {"Roaming/Microsoft/Excel/XLSTART/xlmodel.xlam", ".xlmodel/xlmodel.conf"}
    settings = (windows_user.home / ".xlmodel" / "xlmodel.conf").read_bytes()
    assert settings == f'"INTERPRETER_WIN","{windows_user.python}"\r\n'.encode("cp1252")
    assert faults() == []
    assert addin("install").exit_code == addin("uninstall").exit_code == 0
    assert windows_user.files() == set()
    assert "was not installed" in addin("uninstall").stdout


def test_on_a_mac(mac_user):
    script = "Library/Application Scripts/com.microsoft.Excel/xlwings-0.37.8.applescript"
    assert addin("install").exit_code == 0
    assert mac_user.files() == {
        "Library/Group Containers/UBF8T346G9.Office/User Content.localized/Startup.localized/Excel/xlmodel.xlam",
        "Library/Containers/com.microsoft.Excel/Data/xlmodel.conf",
        script,
    }
    assert profile.current_profile().settings.read_bytes() == f'"INTERPRETER_MAC","{mac_user.python}"\n'.encode()
    assert faults() == []
    addin("uninstall")
    assert mac_user.files() == {script}
    addin("install")
    (mac_user.home / script).unlink()
    assert "AppleScript" in faults()[0]


POLICY = (r"Software\Policies\Microsoft\Office\16.0\Excel\Security", "RequireAddinSig")


@pytest.mark.parametrize(
    ("damage", "words"),
    [
        (lambda user: profile.current_profile().addin.write_bytes(b"rubbish"), "cannot be read"),
        (lambda user: profile.current_profile().addin.write_bytes(b"PK\5\6" + bytes(18)), "another version"),
        (lambda user: profile.current_profile().settings.unlink(), "name no Python"),
        (lambda user: user.python.unlink(), "no longer there"),
        (lambda user: setattr(user.system, "executable", "other.exe"), "this command runs in other.exe"),
        (lambda user: user.dlls[1].unlink(), "xlwings64-0.37.8.dll must be in"),
        (
            lambda user: setattr(user, "python_says", "Traceback\nNo module named win32com"),
            "(No module named win32com)",
        ),
        (lambda user: user.registry.update({POLICY: 1}), "add-ins must be signed"),
    ],
)
def test_the_doctor_names_each_fault(windows_user, damage, words):
    addin("install")
    damage(windows_user)
    (fault,) = faults()
    assert words in fault


def test_the_doctor_really_starts_python():
    assert doctor._start_fault(Path(sys.executable), "json") == ""
    fault = doctor._start_fault(Path(sys.executable), "absent")
    assert "No module named 'absent'" in fault
    assert fault.endswith(f'"{sys.executable}" -m pip install --force-reinstall .')  # xlmodel is on no index


def test_an_addin_that_excel_has_open_is_left_as_it_was(windows_user, monkeypatch):
    addin("install")
    before = profile.current_profile().settings.read_bytes()
    windows_user.system.executable = "other.exe"

    def locked(path, *arguments, real=Path.open, **options):
        if path.suffix == ".xlam":
            raise PermissionError("in use")
        return real(path, *arguments, **options)

    monkeypatch.setattr(Path, "open", locked)
    result = addin("install")
    assert result.exit_code == 2 and "close every Excel window" in result.stderr
    assert profile.current_profile().settings.read_bytes() == before


def test_a_path_that_vba_cannot_read_is_refused(windows_user):
    windows_user.system.executable = str(windows_user.home / "Łódź" / "python.exe")
    assert "plain letters" in addin("install").stderr
    assert windows_user.files() == set()


def test_elsewhere_it_says_what_to_use(windows_user):
    windows_user.system.platform = "linux"
    result = addin("install")
    assert result.exit_code == 2 and "xlmodel run" in result.stderr


def test_precompiling_leaves_bytecode(tmp_path, monkeypatch):
    (tmp_path / "some_package").mkdir()
    (tmp_path / "some_package" / "__init__.py").touch()
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(sys, "pycache_prefix", None)
    monkeypatch.setattr(profile, "_IMPORTED_BY_A_BUTTON", ("some_package",))
    profile.precompile()
    assert list(tmp_path.rglob("*.pyc"))
