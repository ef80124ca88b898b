"""The Planner.xlsm of each release, which users have saved their plans in: 0.1.0, then 0.2.0."""

import shutil

import pytest
from host import MODULE, Excel
from windows import ROOT
from workbook import INPUTS, account, command, contents, level, press, rows_of, setting, today

RELEASED = ROOT / "tests" / "release" / "files" / "Planner.xlsm"
FILLED = RELEASED.with_name("Planner-0.2.0.xlsm")
RESULTS = ["Sequence", "Box", "Pick list", "Days", "Deliveries", "Breaches", "Changeovers"]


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


def test_the_command_reads_it_as_a_plain_table():
    done = command("solve", RELEASED, "--column", "product=B", "--ignore-column", "K")
    assert done.returncode == 0 and "7 products, 420 units, 84 slots" in done.stderr, done.stderr


def import_from(planner, path):
    planner.application.chosen_file = str(path)
    said = press(planner, "ImportPlan")
    assert len(planner.application.workbooks_.books) == 1
    assert planner.application.vba_get("AutomationSecurity") == 1
    return said


@pytest.mark.parametrize("objective", ["Absolute deviations", "Parts usage"])
def test_its_inputs_carry_into_the_new_workbook(planner, tmp_path, objective):
    old = Excel(RELEASED)
    level(old)
    old.type("Plan!C5", [[45], ["22:00"], [30], [objective], [6], [50]])
    old.type("Plan!B22", [["'0123", 10, 2, 3, 8, 80, 4], ["'=A1", 1]])
    old.type("Plan!F8", [["23:00", "23:10"]])
    old.type("Parts!C4", 0.5)
    old.type("Parts!D6", 3)
    old.type("Parts!B15", [["'0123", 2], ["'=A1", None, 1]])
    old.app.save(tmp_path / "March.xlsm")
    old.book.path = r"C:\Plans"
    before = level(old)

    planner.type("Line rules!B5", [["Cargo", "spacing", "9"]])
    planner.type(setting("Working days"), 3)
    assert import_from(planner, tmp_path / "March.xlsm").startswith("The inputs were imported")
    assert "(Built as of): it is blank" in press(planner)
    planner.type(setting("Built as of"), today())
    rows = level(planner)
    assert [row[:9] for row in rows] == [row[:9] for row in before]
    assert planner.read("Report!C5:D9") == old.read("Report!C5:D9")
    assert planner.read("Deviations!G5:I9") == old.read("Report!G31:I35")
    assert planner.read("Box!C5:D5") == [["22:00", "22:30"]]
    assert ("Time limit, seconds", "50", setting("Time limit, seconds")) in account(planner)


def test_its_sample_and_what_was_built_carry_too(planner, tmp_path):
    old = Excel(RELEASED)
    old.type("Plan!P15", [["City 28", 2], ["Tandem"]])
    import_from(planner, old.app.save(tmp_path / "Old.xlsm"))
    assert [row[:2] for row in rows_of(planner, "Built")] == [["City 28", 2], ["Tandem", None]]
    planner.range("Built!B5:C6").vba_get("ClearContents")
    level(planner)
    assert planner.read("Report!C5:D5") == [pytest.approx([4900.849206, 60.753968])]


def test_a_failed_import_changes_nothing(planner, tmp_path):
    before = contents(planner, INPUTS)
    assert "two workbooks called Planner.xlsm" in import_from(planner, RELEASED)
    other = shutil.copy(RELEASED.with_name("sequence.xlsx"), tmp_path)
    assert "has no cells named ProductNames" in import_from(planner, other)
    assert contents(planner, INPUTS) == before


def results(planner):
    """The result sheets below their headlines, which have the time, and the report's scores."""
    tables = {name: rows_of(planner, name, 4) for name in [*RESULTS, "Deviations"]}
    return tables | {"Report": planner.read("Report!B5:H9")}


def check_it_gives_the_stored_results(planner):
    stored = results(Excel(FILLED))
    assert all(len(rows) > 3 for rows in stored.values())
    for name in RESULTS:
        planner.range(f"{name}!B5:Z99").vba_get("ClearContents")
    level(planner)
    for name, rows in results(planner).items():
        assert rows == list(map(pytest.approx, stored[name])), name
    assert planner.read("Report!B2").startswith("Proven optimal")


@pytest.mark.parametrize("upgraded", [False, True], ids=["as it was", "with today's module"])
def test_a_filled_workbook_gives_its_stored_results_with_todays_library(upgraded):
    planner = Excel(FILLED)
    if upgraded:
        planner.app.add_module(MODULE.read_text(encoding="ascii"))
    in_force = account(planner)
    check_it_gives_the_stored_results(planner)
    # Every entry that it took from a cell is still taken.
    taken = {(label, cells) for label, _, cells in in_force if cells}
    assert len(taken) > 20 and taken <= {(label, cells) for label, _, cells in account(planner)}
    assert not planner.windows.live_plans and not planner.windows.live_cells
