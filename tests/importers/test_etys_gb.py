"""NESO's own files, against the GB case, which was assembled from them independently."""

from collections import Counter

import pandas as pd
import pytest

import xlmodel
from tests.importers.editions import column, listed_under
from tests.support import assert_matches_csv, shared
from xlmodel.files.importers.etys.case import import_etys
from xlmodel.models import case_from_draft

# Published as cable; the GB case moves them to overhead line, and the report queries them.
CORRECTED = ["BUMU1Q_CHAR1-_1", "TEAL2J_WFIB2-_1"]


def imported(year=2026, tec=True, **options):
    return import_etys(
        shared("neso-files/etys-2024-appendix-b.xlsx"),
        year=year,
        demand=shared("neso-files/etys-2024-appendix-g.xlsx"),
        tec=shared("neso-files/tec-register-02-september-2025.csv") if tec else None,
        **options,
    )


@pytest.fixture(scope="module")
def gb():
    return xlmodel.load(shared("cases/tnuos-gb"))


@pytest.fixture(scope="module")
def with_zones():
    return imported(zones=shared("cases/tnuos-gb/nodes.csv"))


def test_the_ac_circuits_are_those_of_the_gb_case(with_zones, gb):
    def figures(circuits):
        rows = circuits[(circuits["kind"] != "hvdc") & ~circuits["circuit"].isin(CORRECTED)]
        numbers = rows[["voltage_kv", "x_pct", "ohl_km", "cable_km"]].astype(float).round(3)
        names = rows[["from_node", "to_node", "kind", "owner"]]
        return Counter(pd.concat([names, numbers], axis=1).itertuples(index=False, name=None))

    assert len(with_zones.draft.tables["circuits"]) == 2818
    assert figures(with_zones.draft.tables["circuits"]) == figures(gb["circuits"])
    assert set(CORRECTED) <= {item.split()[0] for item in listed_under(with_zones, "kept as cable")}


def test_demand_and_zones_are_those_of_the_gb_case(with_zones, gb):
    theirs = gb["nodes"].set_index("node").rename({"CMSHDC": "Central DC Substation"})
    assert column(with_zones, "nodes", "demand_mw") == pytest.approx(dict(theirs["demand_mw"]), abs=1e-3)
    for zone in ("generation_zone", "demand_zone"):
        assert column(with_zones, "nodes", zone) == dict(theirs[zone])


def test_generators_placed_by_name_are_in_the_gb_cases_zones_and_the_rest_are_listed(with_zones, gb):
    zone = column(with_zones, "nodes", "generation_zone")
    ours, theirs = column(with_zones, "generators", "node"), gb["generators"].set_index("generator")["node"]
    both = [name for name in theirs.index if ours.get(name)]
    assert len(both) > 270
    # The GB case puts it at the substation that feeds its own.
    assert [name for name in both if zone[ours[name]] != zone[theirs[name]]] == ["Sanquhar Wind Farm"]
    unmatched = [item.split(": ")[0] for item in listed_under(with_zones, "matches no site")]
    assert unmatched == [name for name, node in ours.items() if node is None]


def test_with_its_generators_and_corrections_the_gb_cases_tariffs_come_back(gb):
    case = case_from_draft(imported(tec=False, base=shared("cases/tnuos-gb")).draft)
    circuits = case["circuits"].set_index("circuit")
    circuits.loc[CORRECTED, ["ohl_km", "cable_km"]] = circuits.loc[CORRECTED, ["cable_km", "ohl_km"]].to_numpy()
    results = xlmodel.run(case.replace(tables={"circuits": circuits.reset_index()}))
    for name in ("generation_tariffs", "demand_tariffs"):
        assert_matches_csv(results[name], shared(f"cases/tnuos-gb/expected/{name}.csv"), absolute=1e-4)


def test_a_later_year_runs_to_tariffs_with_the_registers_generators():
    result = imported(2028, base=shared("cases/tnuos-gb"), omit_unmatched=True, nearest_zones=True)
    results = xlmodel.run(case_from_draft(result.draft))
    assert len(results["generation_tariffs"]) == 27
    assert results.reconciliations and all(item.holds for item in results.reconciliations)
