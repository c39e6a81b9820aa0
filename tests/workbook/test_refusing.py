"""Files that are not workbooks, are damaged or are too large get a plain message, quickly."""

import json
import random
import subprocess
import sys
import zipfile

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.support import problems_of, xlmodel_command
from tests.workbook.books import example, parts, repack, substitute
from xlmodel import InputError, load, run
from xlmodel.files import limits
from xlmodel.files.cases import save_inputs, save_results
from xlmodel.files.workbook import reading

SETTINGS = "xl/worksheets/sheet2.xml"
COMPOUND_FILE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(504)
LAUGHS = '<!ENTITY a0 "ha">' + "".join(f'<!ENTITY a{n + 1} "{f"&a{n};" * 10}">' for n in range(12))
CAPPED_READER = """
import json, resource, sys
from pathlib import Path
from xlmodel.files import workbook
from xlmodel.tables.problems import InputError

resource.setrlimit(resource.RLIMIT_DATA, (600_000_000, 600_000_000))
resource.setrlimit(resource.RLIMIT_CPU, (30, 30))
messages = {}
for path in Path(sys.argv[1]).glob("*.xlsx"):
    try:
        workbook.read(path)["Settings"]()
    except InputError as error:
        messages[path.stem] = str(error)
print(json.dumps(messages))
"""


@pytest.mark.parametrize(
    ("name", "content", "words"),
    [
        ("old.xls", COMPOUND_FILE, ".xls files are not supported; in Excel choose File > Save As"),
        ("binary.xlsb", b"PK", ".xlsb files are not supported; in Excel choose File > Save As"),
        ("old.xlsx", COMPOUND_FILE, "this is an old .xls workbook"),
        ("secret.xlsx", COMPOUND_FILE + "EncryptedPackage".encode("utf-16-le"), "protected by a password"),
        ("empty.xlsx", b"", "the file is empty"),
        ("page.xlsx", b"<html>Sign in</html>", "is not a workbook, whatever its name"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_other_kinds_of_file_are_told_apart(tmp_path, name, content, words):
    (tmp_path / name).write_bytes(content)
    result = xlmodel_command("run", tmp_path / name)
    assert result.exit_code == 2 and result.stderr.startswith(name) and words in result.stderr
    assert (tmp_path / name).read_bytes() == content


def test_other_packages_under_a_workbooks_name_are_told_apart(case_book):
    substitute(case_book, "_rels/.rels", "workbook.xml", "workbook.bin")
    assert "this is an .xlsb workbook" in problems_of(load, case_book)[0]
    repack(case_book, {"mimetype": "application/vnd.oasis.opendocument.spreadsheet"})
    assert "this is an OpenDocument file" in problems_of(load, case_book)[0]


def test_bombs_and_entities_are_refused_within_a_cap_on_memory_and_time(case_book, tmp_path):
    pytest.importorskip("resource", reason="this system cannot cap a process's memory")
    contents, folder = parts(case_book), tmp_path / "bad"
    folder.mkdir()
    sheet = contents[SETTINGS].decode().partition("?>")[2]
    secret = tmp_path / "secret.txt"
    secret.write_text("private", encoding="utf-8")

    def with_rows(rows):
        return sheet.replace("</sheetData>", f"{rows}</sheetData>")

    def with_entity(declarations):
        row = '<row r="900"><c t="str"><v>&a12;</v></c></row>'
        return f"<!DOCTYPE worksheet [{declarations}]>{with_rows(row)}"

    sheets = {
        "laughs": (with_entity(LAUGHS), "XML entities"),
        "wide_laughs": (with_entity(LAUGHS).encode("utf-16"), "XML entities"),
        "external": (with_entity(f'<!ENTITY a12 SYSTEM "{secret.as_uri()}">'), "XML entities"),
        "far_row": (with_rows('<row r="2000000000"><c><v>1</v></c></row>'), "limit of 1,048,576 rows"),
        "far_column": (with_rows('<row r="900"><c r="ZZZ900"><v>1</v></c></row>'), "16,384 columns"),
        "sparse": (with_rows('<row><c r="XFD1"><v>1</v></c></row>' * 100_000), "20,000,000 cells"),
        "one_row": (with_rows(f"<row>{'<c/>' * 2_100_000}</row>"), "limit of 2,000,000 XML tags"),
        "deep": (with_rows("<a>" * 100_000), "damaged"),
    }
    for name, (xml, _) in sheets.items():
        repack(folder / f"{name}.xlsx", contents | {SETTINGS: xml})
    for name in ("packed", "huge", "understated"):
        with zipfile.ZipFile(folder / f"{name}.xlsx", "w", zipfile.ZIP_DEFLATED) as packed:
            for part, content in contents.items():
                packed.writestr(part, content + b" " * 30_000_000 * (part == SETTINGS and name == "packed"))
            packed.getinfo(SETTINGS).file_size += {"packed": 0, "huge": 2 * 10**9, "understated": -99}[name]
    expected = {name: words for name, (_, words) in sheets.items()}
    expected |= {"packed": "200 times its size", "huge": "1,000,000,000 bytes", "understated": "damaged"}

    done = subprocess.run([sys.executable, "-c", CAPPED_READER, folder], capture_output=True, timeout=300)
    assert done.returncode == 0, done.stderr.decode()
    messages = json.loads(done.stdout)
    assert {name: words in messages.get(name, "") for name, words in expected.items()} == dict.fromkeys(expected, True)


def test_too_many_texts_or_parts_are_refused(case_book, monkeypatch):
    monkeypatch.setattr(reading, "MOST_TEXTS", 10)
    assert "over the limit of 10 rows or texts" in problems_of(load, case_book)[0]
    with zipfile.ZipFile(case_book, "a") as packed:
        for number in range(limits.MOST_PARTS):
            packed.writestr(str(number), b"")
    assert "20,000 parts" in problems_of(load, case_book)[0]


@pytest.fixture(scope="module")
def whole(tmp_path_factory):
    """A workbook with inputs and results."""
    path = tmp_path_factory.mktemp("whole") / "whole.xlsx"
    save_inputs(example().entered, path, run(example()))
    return path


def run_or_refuse(path):
    """The case, or None once a refusal has been seen to name its place and to change nothing."""
    before = path.read_bytes()
    try:
        case = load(path)
        save_results(run(case), path)
    except InputError as error:
        assert all(problem.place or problem.message for problem in error.problems) and error.problems
        assert path.read_bytes() == before
        return None
    return case


@given(share=st.floats(0, 0.9999))
def test_a_truncated_file_is_refused_by_name(whole, share):
    content, path = whole.read_bytes(), whole.with_stem("cut")
    path.write_bytes(content[: int(len(content) * share)])
    (problem,) = problems_of(load, path)
    assert problem.startswith("cut.xlsx: ")


@given(seed=st.integers(0, 10**6))
def test_a_changed_byte_is_refused_or_changes_no_input(whole, seed):
    chance, content, path = random.Random(seed), bytearray(whole.read_bytes()), whole.with_stem("changed")
    content[chance.randrange(len(content))] ^= 1 << chance.randrange(8)
    path.write_bytes(content)
    case = run_or_refuse(path)
    assert case is None or case.fingerprint == example().fingerprint


@settings(max_examples=60)
@given(seed=st.integers(0, 10**6))
def test_nonsense_in_any_part_never_gives_a_traceback(whole, seed):
    chance, contents = random.Random(seed), parts(whole)
    name = chance.choice(sorted(contents))
    pieces = contents.pop(name).split(b'"')
    if chance.random() < 0.9:
        for _ in range(3):
            pieces[chance.randrange(1, len(pieces), 2)] = chance.choice([b"", b"-1", b"x", b"99999", b"A0", b"B9:A1"])
        contents[name] = b'"'.join(pieces)
    run_or_refuse(repack(whole.with_stem("nonsense"), contents))
