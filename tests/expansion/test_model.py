import dataclasses
import random

import pandas as pd
import pytest

from tests.support import problems_of, read_rows, xlmodel_command
from xlmodel.models import case_from_draft, run
from xlmodel.tables.model import Draft
from xlmodel.tnuos.expansion import inputs, rules
from xlmodel.tnuos.expansion.example import example

OHL = "overhead_line"
RECONDUCTORING = ("R", 2024, "reinforcement", 400, OHL, 60e6, 100, 2000, 3000, 10, 45)
STARTS = [(400, 18, 180, 40), (275, 22, 200, 20), (132, 50, 400, 10)]


def draft(projects, index=((2024, 100), (2025, 103)), starts=STARTS, basket=(), **settings):
    tables = {
        table.name: pd.DataFrame(list(rows), columns=[column.name for column in table.columns])
        for table, rows in zip(inputs.INPUTS, (projects, index, starts, basket), strict=True)
    }
    return Draft("expansion", {"expansion_method": "cmp375", "expansion_first_year": 2025} | settings, tables)


def changed(**changes):
    names = [column.name for column in inputs.PROJECTS.columns]
    return tuple((dict(zip(names, RECONDUCTORING, strict=True)) | changes).values())


def test_one_reconductoring_through_the_whole_model():
    # Its cost is given in 2024 prices, and is £60m in those of 2025.
    results = run(case_from_draft(draft([changed(cost_gbp=60e6 / 1.03)])))
    by_class = results["expansion_by_class"]
    assert by_class["cmp375_gbp_per_mwkm"][0] == pytest.approx(18.429567, abs=5e-7)
    assert results["expansion_by_year"]["cmp375_unsmoothed_gbp_per_mwkm"][1] == pytest.approx(17.690514, abs=5e-7)
    assert by_class["baseline_gbp_per_mwkm"][0] == by_class["cmp353_gbp_per_mwkm"][0] == pytest.approx(18.54)
    assert results["expansion_result"]["cable_factor"][1] == pytest.approx(206 / 18.429567)
    assert "cmp375_wacm2_gbp_per_mwkm" not in by_class


def annual(cost, mw, km, years):
    return cost / mw / km * (0.0625 / (1 - 1.0625**-years) + 0.018)


def new_figure(method, year, projects, index, mean_km, planned):
    """One class's figure for a year, worked independently from the text with plain loops."""
    span = 1 if method in ("cmp315", "cmp375") and year > 2025 else 10
    span = min(30, year - 2015) if method == "cmp375_wacm2" else span
    by_work = {}
    for _, built, work, _, _, cost, km, old_mw, mw, old_life, life in projects:
        if not year - span <= built < year or method == "cmp353" or (work == "substation" and method != "cmp315"):
            continue
        cost, km, life, old_life = cost * index[year] / index[built], km or mean_km, life or 45, old_life or 0
        parts = [(a, b) for a, b in ((mw - old_mw, life), (old_mw, life - old_life)) if a * b]
        area = sum(a * b for a, b in parts)
        if method != "baseline":
            terms = [(annual(cost * a * b / area, a, km, b), a * b * km) for a, b in parts]
        else:
            terms = [(annual(cost, mw, km, 50), km)] if work == "new_circuit" else []
        by_work.setdefault(work, []).extend(terms)

    def mean(terms):
        total = sum(weight for _, weight in terms)
        return sum(value * weight for value, weight in terms) / total if total else None

    if method == "cmp375_wacm2":
        return mean([(mean(terms), planned[work]) for work, terms in by_work.items() if terms])
    return mean([term for terms in by_work.values() for term in terms])


def random_project(chance, number):
    work = chance.choice(["new_circuit", "reinforcement", "life_extension", "substation"])
    old_mw = 0 if work == "new_circuit" else chance.randint(100, 2000)
    mw = old_mw + (0 if work == "life_extension" else chance.randint(50, 1500))
    old_life = None if work == "new_circuit" else chance.choice([None, 5, 20])
    km = None if work == "substation" else chance.uniform(1, 120)
    place = chance.choice([400, 275, 132]), chance.choice([OHL, "cable"])
    life = chance.choice([None, 20, 32.5, 60])
    return (
        number,
        chance.randint(2010, 2052),
        work,
        *place,
        chance.uniform(1e6, 9e7),
        km,
        old_mw,
        mw,
        old_life,
        life,
    )


@pytest.mark.parametrize("seed", range(4))
def test_every_constant_agrees_with_a_plain_calculation(seed):
    chance = random.Random(seed)
    projects = [random_project(chance, number) for number in range(40 * seed + 8)]
    index = {year: 100 * 1.03 ** (year - 2010) + chance.uniform(-2, 2) for year in range(2010, 2051)}
    planned = {"new_circuit": 100, "reinforcement": 450, "life_extension": 70 * (seed % 2)}
    basket = [(kv, kind, *row) for kv, *_ in STARTS for kind in (OHL, "cable") for row in planned.items()]
    results = run(case_from_draft(draft(projects, index.items(), basket=basket)))
    assert [item.holds for item in results.reconciliations] == [True] * 6
    groups = results["expansion_constants"].groupby(["method", "voltage_kv", "circuit_type"])
    assert len(groups) == 30
    for (method, voltage_kv, kind), rows in groups:
        _, ohl, cable, mean_km = next(row for row in STARTS if row[0] == voltage_kv)
        own = [project for project in projects if project[3:5] == (voltage_kv, kind)]
        value = raw = ohl if kind == OHL else cable
        assert list(rows["year"]) == list(range(2025, 2051))
        for row in rows.itertuples():
            value, raw = (old * index[row.year] / index[row.year - 1] for old in (value, raw))
            if new := new_figure(method, row.year, own, index, mean_km, planned):
                value, raw = new if method == "baseline" else 0.13 * new + 0.87 * value, new
            assert (row.constant_gbp_per_mwkm, row.unsmoothed_gbp_per_mwkm) == pytest.approx((value, raw), rel=1e-12)


@pytest.mark.parametrize("rule", ["annuity_factor", "smoothed_gbp_per_mwkm"])
def test_a_faulty_rule_fails_a_reconciliation(monkeypatch, rule):
    sound = getattr(rules, rule)
    monkeypatch.setattr(rules, rule, lambda *arguments: sound(*arguments) * 1.000001)
    assert not all(item.holds for item in run(case_from_draft(example())).reconciliations)


def test_the_example_runs_from_the_command_line_without_warnings(tmp_path):
    assert xlmodel_command("new", "expansion", tmp_path / "case").exit_code == 0
    done = xlmodel_command("run", tmp_path / "case", "--set", "expansion_method=CMP353")
    assert (done.exit_code, done.stderr) == (0, "")
    constant = read_rows(tmp_path / "case/results/expansion_result.csv")[0]["ohl_gbp_per_mwkm"]
    assert float(constant) == pytest.approx(18 * 153.6 / 133.9)


@pytest.mark.parametrize(
    ("bad", "expected"),
    [
        (draft([changed(year=2019)]), "Expansion projects!B2: 2019 is not in Expansion price index"),
        (
            draft([RECONDUCTORING], expansion_year=2027),
            "Expansion price index!A1: the index has no row for 2026, 2027",
        ),
        (draft([RECONDUCTORING], expansion_year=2020), "Settings!B5: 2020 is before"),
        (draft([changed(voltage_kv=220)]), "Expansion projects!D2: there is no asset class at 220 kV"),
        (draft([changed(length_km=None)]), "Expansion projects!G2: work on a circuit needs its length"),
        (draft([changed(capacity_before_mw=None)]), "Expansion projects!H2: the capacity before"),
        (draft([changed(work="new_circuit", life_before_years=0)]), "Expansion projects!H2: a new circuit"),
        (draft([RECONDUCTORING], starts=STARTS[:2]), "Expansion starting values!A1: there is no row for 132"),
        (
            draft([changed(work="substation")], starts=[(400, 18, 180, None), *STARTS[1:]]),
            "Expansion starting values!D2: substation work",
        ),
        (
            draft([RECONDUCTORING], expansion_method="cmp375_wacm2"),
            "Settings!B3: CMP375 WACM2 needs a basket",
        ),
        (draft([RECONDUCTORING], expansion_cost_of_capital=6.25), "Settings!B5: Cost of capital"),
    ],
)
def test_bad_input_is_named_by_cell(bad, expected):
    (problem,) = problems_of(case_from_draft, bad)
    assert problem.startswith(expected)


@pytest.mark.parametrize(
    ("doubtful", "expected"),
    [
        (draft([changed(capacity_after_mw=2000, life_after_years=10)]), "neither capacity nor life"),
        (draft([changed(year=2003)]), "only projects of 2015 to 2024 count"),
        (draft([changed(cost_gbp=60)]), "not millions"),
        (draft([changed(work="substation")]), "this is ignored"),
        (draft([RECONDUCTORING], index=[(2024, 2.1), (2025, 3.4)]), "check that this is a level"),
        (draft([RECONDUCTORING], basket=[(400, OHL, "new_circuit", 0)]), "gives it no weight"),
        (
            draft([RECONDUCTORING], basket=[(400, OHL, "reinforcement", 5), (400, OHL, "new_circuit", 5)]),
            "no project gives a cost",
        ),
    ],
)
def test_input_that_would_be_ignored_gets_a_warning(doubtful, expected):
    results = run(case_from_draft(doubtful))
    (warning,) = results.warnings
    assert expected in warning.message
    assert results["expansion_result"].notna().all(axis=None)


def test_a_blank_in_any_column_is_a_problem_or_a_default_and_never_a_crash():
    whole = example()
    for table in inputs.INPUTS:
        for column in table.columns:
            blanked = whole.tables | {table.name: whole.tables[table.name].assign(**{column.name: None})}
            damaged = dataclasses.replace(whole, tables=blanked)
            if column.name.startswith("life_"):
                assert all(item.holds for item in run(case_from_draft(damaged)).reconciliations)
            else:
                assert problems_of(case_from_draft, damaged)
