"""Functions as the wizard shows and calls them, and helpers that it offers beside them."""

import re

import pytest
from host import MODULE, Excel
from windows import ROOT

CALLS = [
    "PrvSequence(A:A,B:B)",
    "PrvBox(A:A,B:B)",
    "PrvPartsSequence(A:A,B:B,C:C)",
    "PrvTableSequence(A:B)",
    'PrvTableDays(A:B,,"days 2")',
    'PrvTable("box",A:B)',
]


def test_every_function_of_the_guide_is_described_with_its_arguments(excel):
    excel.book.vba_set("Saved", True)
    excel.run("PrvDescribeFunctions")
    guide = (ROOT / "docs" / "excel.md").read_text().split("## Worksheet functions")[1]
    names = re.findall(r"(?m)^\| `(Prv\w+)\(", guide.split("\n## ")[0])
    described = {macro.partition("!")[2]: one for macro, one in excel.application.described.items()}
    assert sorted(described) == sorted(names)
    for name, (category, description, arguments) in described.items():
        parameters = excel.machine.find_procedure(name)[0].params
        assert category == "Heijunka"
        assert arguments == [excel.run("Prv.ArgumentHelp", one.name) for one in parameters]
        assert all(0 < len(text) <= 255 for text in [description, *arguments])
    assert excel.book.vba_get("Saved")


@pytest.mark.parametrize("in_view", [True, False])
def test_the_add_in_describes_them_as_it_opens(excel, in_view):
    excel.app.add_module(MODULE.with_name("PrvStart.bas").read_text())
    if not in_view:
        excel.application.hidden, excel.application.active_book = 1, None
    excel.run("PrvStart.Auto_Open")
    assert len(excel.application.described) == 8 and excel.app.workbooks() == [excel.book]


@pytest.mark.parametrize("call", CALLS)
def test_in_the_wizard_a_result_is_quick_and_whole_or_absent(excel, call):
    excel.type("A1", [["Product", "Demand"], ["A", 2, 1], ["B", 1, 3]])
    whole = excel.formula(f"={call}", "E1")
    assert excel.windows.time_limit == 10 and isinstance(whole, list)
    excel.application.wizard_is_open = True
    assert excel.formula(f"={call}", "E11") == whole and excel.windows.time_limit == 0.25
    excel.windows.runs_out_of_time = True
    assert excel.formula(f"={call}", "E21").startswith("#PRV 20008: It is solved when you press OK")


def test_a_macro_or_a_workbook_in_the_background_is_never_taken_for_the_wizard(excel):
    excel.application.wizard_is_open = True
    excel.run("PrvSequence", ["A"], [1])
    assert excel.windows.time_limit == 10
    cell = excel.range("A1")
    excel.app.add_workbook()
    cell.vba_set("Formula2", '=PrvSequence("A",1,,,,7)')
    assert cell.vba_get("Value2") == "A" and excel.windows.time_limit == 7


@pytest.mark.parametrize("maker", ["PrvPlanNew(B2:B3)", "prvreadplan(A1:B3)"])
def test_a_cell_that_makes_plans_keeps_only_its_latest(maker):
    excel = Excel()
    excel.type("A1", [["Product", "Demand"], ["A", 2], ["B", 1]])
    other = excel.formula("=PrvPlanNew({4,5})", "E1")
    for demand in range(1, 21):
        excel.type("B2", demand)
        assert excel.formula(f"=PrvPlanSlotCount({maker})", "F1") == demand + 1
    assert len(excel.windows.live_plans) == 1 + 8
    assert excel.run("PrvPlanSlotCount", other) == 9


def test_the_plans_of_a_users_own_function_are_left_to_it(excel):
    own = """Function PrvOfMine()
        Dim plans(1 To 20) As Long, k As Long
        For k = 1 To 20: plans(k) = PrvPlanNew(Array(k)): Next k
        For k = 1 To 20
            PrvOfMine = PrvOfMine + PrvPlanSlotCount(plans(k))
            PrvPlanFree plans(k)
        Next k
    End Function"""
    excel.macro("", own)
    assert excel.formula("=PrvOfMine()") == 210
