import dataclasses

import pytest

from tests.support import problems_of
from xlmodel.models import case_from_draft, run
from xlmodel.tables.case import Case
from xlmodel.tables.grid import Origin
from xlmodel.tables.settings import EnteredSettings
from xlmodel.tnuos.expansion import for_tariffs
from xlmodel.tnuos.expansion.example import example
from xlmodel.tnuos.expansion.model import MODEL

HOST = dataclasses.replace(MODEL, settings=for_tariffs.SETTINGS, inputs=for_tariffs.INPUTS, checks=for_tariffs.CHECKS)


def carrying(settings, tables):
    return Case(HOST, EnteredSettings({"model": "expansion"}, Origin("Settings"), []), {}).replace(settings, tables)


def test_it_is_inert_when_unused():
    case = carrying({}, {})
    assert for_tariffs.applied(case) is None
    assert not case.warnings


def test_tables_without_a_method_are_ignored_with_a_warning():
    case = carrying({}, example().tables)
    assert for_tariffs.applied(case) is None
    assert ["are ignored" in warning.message for warning in case.warnings] == [True]


def test_a_method_without_tables_names_all_that_it_needs():
    places = [problem.split(":")[0] for problem in problems_of(carrying, {"expansion_method": "cmp315"}, {})]
    assert places == ["Settings", "Expansion projects", "Expansion price index", "Expansion starting values"]


def test_it_gives_what_the_model_gives_alone():
    applied = for_tariffs.applied(carrying(example().settings, example().tables))
    alone = run(case_from_draft(example()))["expansion_result"]
    assert applied.constant_gbp_per_mwkm == alone["ohl_gbp_per_mwkm"][0]
    assert applied.factors.to_dict("list") == alone[["voltage_kv", "ohl_factor", "cable_factor"]].to_dict("list")
    assert set(applied.tables) == {table.name for table in for_tariffs.OUTPUTS}


def test_inflation_alone_needs_no_projects():
    settings = example().settings | {"expansion_method": "cmp353"}
    applied = for_tariffs.applied(
        carrying(settings, example().tables | {"expansion_projects": None, "expansion_basket": None})
    )
    assert applied.constant_gbp_per_mwkm == pytest.approx(18 * 153.6 / 133.9)
    assert list(applied.factors["cable_factor"]) == pytest.approx([184 / 18, 206 / 18, 405 / 18])
