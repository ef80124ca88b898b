"""The Planner.xlsm of release 0.1.0, which users have saved their plans in."""

import pytest
from host import MODULE, Excel
from test_planner import level
from windows import ROOT

RELEASED = ROOT / "tests" / "release" / "files" / "Planner.xlsm"


@pytest.mark.parametrize("upgraded", [False, True], ids=["as it was", "with today's module"])
def test_it_levels_its_plan_with_todays_library(upgraded):
    planner = Excel(RELEASED)
    if upgraded:
        planner.app.add_module(MODULE.read_text(encoding="ascii"))
    assert bool(planner.machine.find_procedure("PrvPlanGetWarning")[0]) == upgraded
    rows = level(planner)
    assert {row[4]: row[6] for row in rows} == dict(planner.read("Plan!B15:C21"))
    assert planner.read("Report!B2").startswith("Proven optimal.")
    # The costs that it gave with its own library.
    assert planner.read("Report!C5:D5") == [pytest.approx([4900.849206, 60.753968])]
    assert not planner.windows.live_plans
