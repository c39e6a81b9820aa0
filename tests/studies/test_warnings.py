"""What a plain run warns of, a study must warn of too."""

import xlmodel
from tests.edcm import cases as edcm
from tests.support import problems_of
from tests.tnuos.cases import edited, small

WARNING = "the other charges raise more than the allowed revenue"


def in_millions():
    return small().replace({"allowed_revenue_gbp": 416})


def test_explain_and_connect_repeat_the_runs_warning_once():
    (wanted,) = xlmodel.run(in_millions()).warnings
    assert WARNING in wanted.message
    assert xlmodel.explain(in_millions(), "H014").warnings == (wanted,)
    assert xlmodel.connect(in_millions(), "hydro", 5, ["H014", "H074"]).warnings == (wanted,)


def test_compare_says_which_case_it_is_about():
    assert xlmodel.compare(small(), in_millions()).warnings == xlmodel.run(in_millions()).warnings
    (warning,) = xlmodel.compare(in_millions(), small()).warnings
    assert str(warning).startswith("in the first case") and WARNING in warning.message


def test_a_sweep_says_which_runs_it_is_about():
    results = xlmodel.sweep(small(), {"allowed_revenue_gbp": [416e6, 416, 417]}, workers=1)
    assert [WARNING in outcome for outcome in results["sweep_outcomes"]["outcome"]] == [False, True, True]
    (warning,) = map(str, results.warnings)
    assert warning.startswith('"allowed_revenue_gbp=416"') and warning.endswith("1 more")


def test_a_first_case_that_cannot_be_run_is_named():
    case = edcm.example("edcm-network")
    overloaded = edited(case["connections"], max_demand_mw={"Larch CDCM demand": 60})
    (fault,) = problems_of(xlmodel.compare, case.replace(tables={"connections": overloaded}), case)
    assert fault.startswith("in the first case, Nodes!") and "does not converge" in fault
