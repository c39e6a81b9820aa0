"""CSV files as people have them give what clean ones do, or a named problem."""

import csv
import io
import shutil

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import xlmodel
from tests.edcm.cases import SMALL as EDCM
from tests.support import problems_of, xlmodel_command
from tests.tnuos.cases import SMALL as TNUOS
from xlmodel.files import csv_file
from xlmodel.files.csv_file import read_csv, write_csv


def rows_of(path):
    return list(csv.reader(io.StringIO(path.read_text(encoding="utf-8"))))


def text_of(rows, **dialect):
    text = io.StringIO()
    csv.writer(text, **dialect).writerows(rows)
    return text.getvalue()


def is_decimal(cell):
    return "." in cell and cell.replace(".", "", 1).lstrip("-").isdigit()


def with_decimal_commas(rows):
    return text_of([[c.replace(".", ",") if is_decimal(c) else c for c in row] for row in rows], delimiter=";").encode()


def dressed(cell):
    if is_decimal(cell):
        whole, part = cell.lstrip("-").split(".")
        figure = f"£{int(whole):,}.{part}"
        return f"({figure})" if cell[0] == "-" else f"\u00a0{figure} "
    return {"true": "Yes", "false": "NO"}.get(cell, cell)


FORMS = {
    "byte-order mark": lambda rows: text_of(rows).encode("utf-8-sig"),
    "UTF-16 with tabs": lambda rows: text_of(rows, delimiter="\t").encode("utf-16"),
    "UTF-16 unmarked": lambda rows: text_of(rows).encode("utf-16-le"),
    "old Mac lines": lambda rows: text_of(rows, lineterminator="\r").encode(),
    "all quoted": lambda rows: text_of(rows, quoting=csv.QUOTE_ALL).encode(),
    "declared delimiter": lambda rows: b"sep=|\r\n" + text_of(rows, delimiter="|").encode(),
    "decimal commas": with_decimal_commas,
    "pounds in Windows-1252": lambda rows: text_of([list(map(dressed, row)) for row in rows]).encode("cp1252"),
    "title and gaps": lambda rows: text_of(
        [["Inputs for 2027"], [], *(line for row in rows for line in (["", *row, ""], [""] * 3))]
    ).encode(),
    "reordered, with a column of notes": lambda rows: text_of([[*row[::-1], "Checked by"] for row in rows]).encode(),
    "headings in words": lambda rows: text_of(
        [[f" {c.replace('_', ' ').title()}" for c in rows[0]], *rows[1:]]
    ).encode(),
}


@pytest.fixture
def folder(tmp_path):
    return shutil.copytree(TNUOS, tmp_path / "case")


def replace_in(path, old, new):
    text = path.read_text(encoding="utf-8")
    assert old in text
    path.write_text(text.replace(old, new, 1), encoding="utf-8")


@pytest.mark.parametrize("clean", [TNUOS, EDCM], ids=["tnuos", "edcm"])
@pytest.mark.parametrize("form", FORMS)
def test_an_ordinary_folder_gives_the_clean_case(clean, form, tmp_path):
    for path in clean.glob("*.csv"):
        (tmp_path / path.name.upper().replace("_", " ")).write_bytes(FORMS[form](rows_of(path)))
    case, wanted = xlmodel.load(tmp_path), xlmodel.load(clean)
    assert case.fingerprint == wanted.fingerprint and len(case.warnings) == len(wanted.warnings)


def test_codes_that_a_spreadsheet_has_made_numbers(tmp_path):
    folder = shutil.copytree(EDCM, tmp_path / "case")
    rows = rows_of(folder / "sites.csv")
    at = rows[0].index("customer_category")
    assert any(row[at].startswith("0") for row in rows[1:])
    for row in rows[1:]:
        row[at] = f"{int(row[at])}.0"
    (folder / "sites.csv").write_text(text_of(rows), encoding="utf-8")
    assert xlmodel.load(folder).fingerprint == xlmodel.load(EDCM).fingerprint


def test_a_row_of_totals_is_refused(folder):
    with (folder / "demand_bands.csv").open("a", encoding="utf-8") as bands:
        bands.write("TOTAL,9000,100\n")
    (problem,) = problems_of(xlmodel.load, folder)
    assert problem.startswith("demand_bands.csv!A6: this looks like a row of totals")


def test_an_accent_is_one_letter_however_it_was_typed(folder):
    replace_in(folder / "generators.csv", "H014 intermittent 1", "Ynys Mo\u0302n")
    assert "Ynys M\u00f4n" in xlmodel.load(folder)["generators"]["generator"].tolist()


def test_misspelt_optional_names_are_warned_of(folder):
    replace_in(folder / "nodes.csv", "site", "siet")
    replace_in(folder / "settings.csv", "variable_scaling_floor", "variable_scaling_flor")
    (folder / "link_cost.csv").write_text("circuit\n", encoding="utf-8")
    warnings = "\n".join(map(str, xlmodel.load(folder).warnings))
    for likely in ("site", "variable_scaling_floor", "Link costs"):
        assert f'did you mean "{likely}"?' in warnings


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"PK\3\4 a workbook", "not a text file"),
        (b'node,demand_mw\n"open,1\n', "A2: the row cannot be split"),
        (b"node,site,demand_mw\nA,A,1\nB,B", "B3: the file stops in the middle"),
        (b"node,demand_mw,generation_zone,demand_zone\nA,1,234,1,1\n", "E2: the row has more values"),
        (b"a,b\n1,2\n", "no heading row was found"),
    ],
)
def test_a_damaged_file_is_named(folder, content, words):
    (folder / "nodes.csv").write_bytes(content)
    assert any(p.startswith("nodes.csv") and words in p for p in problems_of(xlmodel.load, folder))


@pytest.mark.parametrize("limit", ["MOST_FILE_BYTES", "MOST_CSV_ROWS", "MOST_CELLS", "MOST_COLUMNS"])
def test_a_file_past_a_limit_is_refused(limit, monkeypatch):
    monkeypatch.setattr(csv_file, limit, 3)
    (problem,) = problems_of(read_csv, TNUOS / "nodes.csv")
    assert problem.startswith("nodes.csv") and " 3 " in problem


def test_too_many_nodes_are_refused_before_they_are_read(folder):
    (folder / "nodes.csv").write_text("node\n" + "A\n" * 200_001, encoding="utf-8")
    assert problems_of(xlmodel.load, folder) == [
        "nodes.csv!A200002: the table has 200,001 rows, and the limit is 200,000; make the case smaller"
    ]


@given(st.text("=+-@'\t 1A,;\"é", min_size=1).filter(lambda text: text == text.strip(" ")))
def test_text_is_never_a_formula_and_reads_back(tmp_path_factory, text):
    path = tmp_path_factory.getbasetemp() / "text.csv"
    write_csv(path, [["name", "value"], [text, -1.5], ["plain", 2]])
    (written, number), _ = list(csv.reader(io.StringIO(path.read_text(encoding="utf-8-sig"))))[1:]
    assert written.lstrip()[:1] not in ("=", "+", "-", "@") and number == "-1.5"
    assert read_csv(path).rows[1][0] == text


@settings(max_examples=60)
@given(st.data())
def test_a_cut_or_spoilt_file_never_gives_a_traceback(tmp_path_factory, data):
    folder = shutil.copytree(data.draw(st.sampled_from([TNUOS, EDCM])), tmp_path_factory.mktemp("spoilt") / "case")
    path = data.draw(st.sampled_from(sorted(folder.glob("*.csv"))))
    content = path.read_bytes()
    at = data.draw(st.integers(0, len(content)))
    path.write_bytes(content[:at] + data.draw(st.binary(max_size=2)) + data.draw(st.sampled_from([b"", content[at:]])))
    done = xlmodel_command("run", folder)
    assert done.exit_code in (0, 2) and (folder / "results").exists() == (done.exit_code == 0)
    assert done.exit_code == 0 or done.stderr.strip()
