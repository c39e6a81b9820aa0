"""A save that fails leaves the old file whole."""

import errno
import os
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support import problems_of, xlmodel_command
from tests.workbook.books import HEADERS, price_rows, prices, regenerate, table_rows

KILLED_HALF_WAY = """
import os, pathlib, sys
from xlmodel.cli import main

def write_half(path, content):
    with open(path, "wb") as file:
        file.write(content[: len(content) // 2])
    os._exit(9)

pathlib.Path.write_bytes = write_half
main(["run", sys.argv[1]])
"""


def assert_fails_cleanly(book, message):
    before, files = book.read_bytes(), set(book.parent.iterdir())
    (problem,) = problems_of(regenerate, book, prices(9))
    assert problem.startswith(message)
    assert book.read_bytes() == before and set(book.parent.iterdir()) == files


def test_a_kill_during_the_save(case_book):
    before = case_book.read_bytes()
    assert subprocess.run([sys.executable, "-c", KILLED_HALF_WAY, case_book], timeout=300).returncode == 9
    assert case_book.read_bytes() == before
    assert xlmodel_command("run", case_book).exit_code == 0


def test_a_full_disk(book, monkeypatch):
    write = Path.write_bytes

    def fill_disk(path, content):
        write(path, content[:1000])
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(Path, "write_bytes", fill_disk)
    assert_fails_cleanly(book, "book.xlsx could not be saved: the disk is full")


@pytest.mark.parametrize(
    ("call", "number", "cause"),
    [("fsync", errno.ENOSPC, "the disk is full"), ("replace", errno.EACCES, "it is open in Excel")],
)
def test_a_failure_at_the_last_moment(book, monkeypatch, call, number, cause):
    def fail(*arguments):
        raise OSError(number, os.strerror(number))

    monkeypatch.setattr(os, call, fail)
    assert_fails_cleanly(book, f"book.xlsx could not be saved: {cause}")


def test_a_file_that_is_held_for_a_moment_is_saved(book, monkeypatch):
    replace, before = os.replace, book.read_bytes()

    def held_once(*paths):
        monkeypatch.setattr(os, "replace", replace)
        raise PermissionError

    monkeypatch.setattr(os, "replace", held_once)
    regenerate(book, prices(9))
    assert book.read_bytes() != before


@pytest.mark.parametrize(("program", "lock"), [("Excel", "~$book.xlsx"), ("LibreOffice", ".~lock.book.xlsx#")])
def test_a_workbook_that_is_open(book, program, lock):
    book.with_name(lock).touch()
    assert_fails_cleanly(book, f"book.xlsx is open in {program}; close it and try again")


@pytest.mark.skipif(sys.platform == "win32", reason="links need special rights on Windows")
def test_a_link_and_the_files_permissions_are_kept(book):
    link = book.with_stem("link")
    link.symlink_to(book)
    book.chmod(0o640)
    regenerate(link, prices(5))
    assert link.is_symlink() and book.stat().st_mode & 0o777 == 0o640
    assert table_rows(book, "Prices") == [HEADERS, *price_rows(5)]
