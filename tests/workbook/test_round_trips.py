"""Cases and results come out of a workbook exactly as they went in."""

from dataclasses import replace

import openpyxl
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from openpyxl.utils.escape import unescape

from tests.support import assert_matches_csv, shared, xlmodel_command
from tests.workbook.books import PRICES, example, parts, regenerate, results_of, table_rows
from tests.workbook.soundness import assert_sound, schema_errors
from xlmodel import load, models
from xlmodel.files import workbook
from xlmodel.files.cases import open_source, save_inputs
from xlmodel.files.workbook.layout import HEADER_ROW
from xlmodel.tables.model import Draft
from xlmodel.tables.schema import TEXT_KINDS, Kind
from xlmodel.tables.values import trimmed

AWKWARD = [
    "=1+1", "@SUM(A1)", "+44", "-x", "{=A1}", "'quoted", "0110", "1E5", "TRUE", "http://example.com",
    "<r>a</r>", "_x0041_", 'a&b<c>"d"', "two\nlines", "Ynys Môn 🙂", "1/2",
]  # fmt: skip
EDCM_CASES = "dno exit-refund fcp ldno-residual merged-bands small surplus".split()
# The absolute and relative tolerances of the expected tables.
TOLERANCES = {
    "tariffs": (1e-9, 0),
    "tariffs_unrounded": (1e-6, 1e-8),
    "aggregates": (1e-6, 1e-8),
    "nodal_km": (1e-3, 0),
    "band_tariffs": (1e-5, 1e-6),
}


def values_of(column):
    if column.kind is Kind.CHOICE:
        return st.sampled_from(column.choices)
    if column.kind in TEXT_KINDS:
        letters = st.characters(codec="utf-8", exclude_characters="#\0")
        return (st.sampled_from(AWKWARD) | st.text(letters, max_size=12)).map(lambda text: trimmed(text) or "x")
    if column.kind is Kind.FLAG:
        return st.booleans()
    if column.kind is Kind.DATE:
        return st.dates(pd.Timestamp(1950, 1, 1).date(), pd.Timestamp(2150, 1, 1).date()).map(pd.Timestamp)
    if column.kind is Kind.TIME:
        return st.integers(0, 1440).map(lambda minutes: minutes / 60)
    low, high = column.limits
    low = next(limit for limit in (low, column.above, -1e12) if limit is not None)
    high, is_open = 1e12 if high is None else high, column.above is not None
    if column.kind is Kind.INTEGER:
        return st.integers(int(low) + is_open, int(high))
    return st.floats(low, high, exclude_min=is_open, allow_subnormal=False)


@st.composite
def drafts(draw):
    """Any readable values, in a few of any model's tables. `convert` asks no more of a case."""
    model = models.model_named(draw(st.sampled_from(["tnuos", "edcm", "lric", "expansion"])))
    tables = {}
    for table in draw(st.lists(st.sampled_from(model.inputs), min_size=1, max_size=3)):
        first, *others = map(values_of, table.columns)
        rows = draw(st.lists(st.tuples(first, *(st.none() | other for other in others)), min_size=1, max_size=3))
        tables[table.name] = pd.DataFrame(rows, columns=[column.name for column in table.columns])
    items = draw(st.lists(st.sampled_from(model.settings), max_size=5))
    return Draft(model.name, {item.name: draw(values_of(item)) for item in items}, tables)


def assert_holds(path, draft):
    entered = models.read_unchecked(open_source(path))[0].entered
    assert {name: entered.settings[name] for name in draft.settings} == draft.settings
    assert set(entered.tables) == set(draft.tables)
    for name, frame in draft.tables.items():
        for column in frame:
            found, given_ = (
                [None if pd.isna(v) or v == "" else v for v in f[column]] for f in (entered.tables[name], frame)
            )
            assert found == given_, (name, column)


@settings(max_examples=15)
@given(draft=drafts())
def test_any_case_survives_workbook_to_csv_and_back(tmp_path_factory, draft):
    folder = tmp_path_factory.mktemp("trip")
    first, csv, second = folder / "first.xlsx", folder / "csv", folder / "second.xlsx"
    save_inputs(draft, first)
    for source, target in ((first, csv), (csv, second)):
        result = xlmodel_command("convert", source, target)
        assert result.exit_code == 0, result.stderr
    assert_holds(second, draft)


def test_awkward_text_stays_text_in_inputs_and_headings(tmp_path):
    draft = example().entered
    projects = draft.tables["expansion_projects"].iloc[[0] * len(AWKWARD)].assign(project=AWKWARD)
    draft = replace(
        draft,
        tables={
            **draft.tables,
            "expansion_projects": projects.assign(**dict.fromkeys([*AWKWARD, "a\x01"], "=2")),
        },
    )
    path = tmp_path / "book.xlsx"
    save_inputs(draft, path)
    assert xlmodel_command("run", path).exit_code == 0
    assert load(path)["expansion_projects"]["project"].tolist() == AWKWARD
    assert not any(b"<f>" in xml or b"<f " in xml for xml in parts(path).values())
    assert_sound(path)


def test_awkward_text_and_indents_stay_as_they_are_in_results_and_charts(book):
    names = [*AWKWARD, "    indented", "\x07bell"]
    regenerate(book, results_of([(PRICES, pd.DataFrame({"zone": names, "price": 0.1 + 0.2}))]))
    cells = openpyxl.load_workbook(book)["Prices"]["A"][HEADER_ROW + 1 :]
    assert [(unescape(cell.value), cell.data_type) for cell in cells] == [(name, "s") for name in names]
    assert b'<t xml:space="preserve">    indented' in parts(book)["xl/worksheets/sheet3.xml"]
    assert table_rows(book, "Prices")[1][1] == 0.1 + 0.2
    assert_sound(book)
    assert schema_errors(book) == []


@pytest.mark.parametrize("name", ["tnuos-gb", *(f"edcm-{name}" for name in EDCM_CASES)])
def test_reference_cases_give_their_expected_values_in_a_workbook(name, tmp_path):
    case, path = shared(f"cases/{name}"), tmp_path / "book.xlsx"
    assert xlmodel_command("convert", case, path).exit_code == 0
    assert xlmodel_command("run", path).exit_code == 0
    sheets, tables = workbook.read(path), models.model_named(name.partition("-")[0]).tables
    for expected in sorted((case / "expected").glob("*.csv")):
        table = tables[expected.stem]
        headers, *rows = sheets[table.title]().rows[HEADER_ROW:]
        columns = [next(column for column in table.columns if column.header == header) for header in headers]
        frame = pd.DataFrame([dict(zip((c.name for c in columns), row, strict=False)) for row in rows])
        for column in (column for column in columns if column.choices):
            frame[column.name] = frame[column.name].map({column.shown(c): c for c in column.choices})
        tolerance = TOLERANCES.get(table.name, (1e-4, 0))
        assert_matches_csv(frame, expected, *tolerance, columns={"annual_charge_gbp": (50, 0)})
