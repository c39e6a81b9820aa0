"""Each fault is named by cell, with its cure."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import xlmodel
from tests.lric import networks as n
from tests.support import problems_of


def changed(table, row, **cells):
    tables = n.pair()
    tables[table][row] |= cells
    return tables


def run(tables, **changes):
    return xlmodel.run(n.case_of(tables, **changes))


@pytest.mark.parametrize(
    ("tables", "place", "words"),
    [
        (changed("nodes", 0, voltage_pu=None), "Nodes!D2", "a slack needs a voltage"),
        (changed("branches", 1, to_node="BB"), "Branches!C3", 'did you mean "B"?'),
        (changed("branches", 1, to_node="A"), "Branches!C3", "both ends are the same node"),
        (changed("branches", 0, x_pu=0), "Branches!E2", "zero impedance"),
        (changed("branches", 0, rating_winter_mva=None), "Branches!F2", "use Branch sections"),
        (changed("branches", 0, reinforcement_cost_gbp=-1), "Branches!H2", "cannot be negative"),
        (changed("connections", 0, max_demand_mw=None), "Connections!E2", "use Demand data"),
        (changed("connections", 0, target_voltage_pu=1), "Connections!I2", "only a generator"),
        (n.pair(in_service=False), "Connections!B2", "no path to a slack"),
        (n.pair() | {"contingencies": [n.constraint("trip", "town", None)]}, "Contingencies!D2", "needs it"),
        (n.pair() | {"tap_changers": [n.tap_changer("one", min_tap_ratio=1.05)]}, "Tap changers!C2", "must include"),
        (n.pair(r=6, x=0), "Nodes!A3", "maximum demand load flow does not converge in normal running"),
        (n.pair(r=3, x=0), "Branches!A2", 'does not converge in the contingency that opens "one"'),
    ],
)
def test_one_fault_gives_one_problem(tables, place, words):
    (problem,) = problems_of(run, tables)
    assert problem.startswith(f"{place}: ") and words in problem


def test_a_tap_changer_that_hunts_is_named():
    tables = n.pair(x=0.2) | {
        "tap_changers": [n.tap_changer(name, 1.006, deadband_pu=0.001) for name in ("one", "two")]
    }
    (problem,) = problems_of(run, tables)
    assert problem.startswith("Tap changers!F2: ") and "widen its deadband" in problem


def test_the_discount_rate_must_be_given_or_built():
    assert "give it one, or give all of gearing" in problems_of(run, n.pair(), discount_rate=None)[0]
    assert len(problems_of(run, n.pair(), discount_rate=None, gearing=0.6)) == 3
    assert "if you mean 5.6%" in problems_of(run, n.pair(), discount_rate=5.6)[0]


@settings(max_examples=60)
@given(st.data())
def test_a_spoilt_cell_gives_problems_or_results_that_reconcile(data):
    tables = n.random_network(3)
    row = data.draw(st.sampled_from(tables[data.draw(st.sampled_from(sorted(tables)))]))
    row[data.draw(st.sampled_from(sorted(row)))] = data.draw(st.sampled_from([None, 0, -1, 1e-9, 1e9, "x", True]))
    try:
        results = run(tables)
    except xlmodel.InputError as error:
        assert all(problem.sheet for problem in error.problems)
    else:
        assert all(each.holds for each in results.reconciliations)
        assert results["nodal_charges"][n.CHARGES].notna().all(axis=None)
