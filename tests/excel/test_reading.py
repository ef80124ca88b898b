"""Whole tables, read by macros as the command reads files."""

import json
import re
import subprocess

import pytest
from windows import ROOT

COMMAND = ROOT / "target" / "debug" / "prv"
CASES = dict(
    case.split("\n", 1) for case in (ROOT / "tests" / "grids.txt").read_text().split("\n# ")[1:]
)
READ = """
Dim plan As Long, names(), p As Long
On Error GoTo Refused
plan = PrvReadPlan({source}, Range("AA1:AA9"))
ReDim names(1 To PrvPlanProductCount(plan))
For p = 1 To UBound(names)
    names(p) = PrvPlanGetName(plan, p)
Next p
Result = Array(names, PrvPlanGetDemands(plan), PrvPlanSolve(plan), PrvReadNotes())
PrvPlanFree plan
Exit Function
Refused:
Result = Err.Description
"""


def typed(text):
    if re.fullmatch(r"[1-9][\d.]*|0", text):
        return float(text)
    return text if re.fullmatch(r"\d{4}-\d\d-\d\d", text) else f"'{text}" if text else None


def read(excel, source='Range("A:H")', options=()):
    excel.type("AA1", [[f"'{option}"] for option in options])
    return excel.macro(READ.format(source=source))


def demands(excel, **arguments):
    result = read(excel, **arguments)
    assert isinstance(result, list), result
    return dict(zip(*result[:2], strict=True))


@pytest.mark.parametrize("case", CASES)
def test_the_command_and_the_macros_agree(excel, case):
    lines = CASES[case].rstrip().split("\n")
    rows = [line for line in lines if not line.startswith(("--", "= ", "~", "! "))]
    options = [line for line in lines if line.startswith("--")]
    words = [word for option in options for word in option.split(" ", 1)]
    command = [COMMAND, "solve", "-", "--format", "json", "--quiet", *words]
    run = subprocess.run(
        command, input="\n".join(rows), capture_output=True, text=True, check=False
    )
    said = re.sub(r"(?m)^\w+: standard input: ", "", run.stderr).splitlines()

    excel.type("A1", [[typed(text) for text in row.split(",")] for row in rows])
    result = read(excel, options=options)
    if run.returncode:
        place = re.sub(r"^row (\d+), column (\w)", r"!\2\1", said[-1])
        # A fault of the options alone names no file, and so no sheet.
        assert result in (f"Sheet1{place}", f"Sheet1: {place}") or f"error: {result}" == place
        return
    names, amounts, slots, notes = result
    solved = json.loads(run.stdout)
    assert list(zip(names, amounts, strict=True)) == [
        (product["product"], product["demand"]) for product in solved["products"]
    ]
    assert [names[number - 1] for number in slots] == [s["product"] for s in solved["sequence"]]
    assert notes.replace("Sheet1: ", "").splitlines() == said


def test_what_only_a_worksheet_knows(excel):
    excel.type("C3", [["Model", "Qty"], [17, 2], [None, 1], [230, 4], ["Kokku", "=SUM(D4:D6)"]])
    excel.macro("""
        Range("C4:C6").NumberFormat = "\"\"P\"\"0000"
        Range("C4:C5").Merge
        Rows(6).Hidden = True""")
    names, amounts, _, notes = read(excel, 'Range("C3:D7")')
    assert (names, amounts) == (["P0017", "P0230"], [3, 4])
    assert "skipped row 7 (a total)" in notes and "hidden or filtered out: row 6" in notes
    assert demands(excel, source='Range("C3:D7")', options=["column demand=D"])["P0230"] == 4


def test_a_hidden_column_gives_way_to_a_shown_one(excel):
    excel.type("C3", [["Model", "Qty", "Quantity"], ["A", 9, 4]])
    excel.macro("Columns(4).Hidden = True")
    names, amounts, _, notes = read(excel, 'Range("C3:E4")')
    assert (names, amounts) == (["A"], [4])
    assert 'column D ("Qty") is not the demand, since it is hidden' in notes


@pytest.mark.parametrize(("counts_from_1904", "day"), [(False, "2027"), (True, "2031")])
def test_a_date_is_known_by_its_format(excel, counts_from_1904, day):
    excel.book.counts_from_1904 = counts_from_1904
    excel.type("A1", [["Model", 46447, 46448], ["A", 1, 2]])
    excel.range("B1:C1").vba_set("NumberFormat", "d-mmm")
    title = f"{day}-03-0{3 if counts_from_1904 else 2}"
    assert demands(excel, options=[f"--column demand={title}"]) == {"A": 2}


def test_a_table_in_an_array_and_in_several_blocks(excel):
    rows = [["Model", "Qty"], *([f"P{at}", at % 3] for at in range(2100))]
    plan = excel.run("PrvReadPlan", rows)
    assert excel.run("PrvPlanGetDemands", plan) == [row[1] for row in rows[1:]]
    assert excel.run("PrvPlanGetName", plan, 2100) == "P2099"
    excel.run("PrvPlanFree", plan)


@pytest.mark.parametrize(
    ("source", "option", "said"),
    [
        ('Range("A:B")', "--colour red", 'the option "colour": there is no such option'),
        ('Range("A:B")', "--pack-size 0", 'the option "pack-size": it must be a whole number'),
        ('Range("D1:E2")', "", "Sheet1: it is empty"),
        ('Range("A1:B1,A3:B3")', "", "must be one block of cells"),
    ],
)
def test_faults_are_named_and_leave_nothing_open(excel, source, option, said):
    excel.type("A1", [["Model", "Qty"], ["A", 2]])
    assert said in read(excel, source, [option])


def test_a_sequence_fixed_slots_and_a_bill(excel):
    excel.type("A1", [["Model", "Qty"], ["A", 4], ["V-10", 2]])
    excel.type("D1", [["Slot", "Product"], [1, "v-10"]])
    excel.type("G1", [["Product", "Part", "Amount"], ["A", "Bolt", 2], ["V-10", "Seal", 1]])
    slots, parts, broken = excel.macro("""
        Dim plan As Long, slots
        plan = PrvReadPlan(Range("A:B"))
        PrvPlanReadFixedSlots plan, Range("D:E")
        PrvPlanReadBill plan, Range("G:I")
        slots = PrvPlanReadSequence(plan, "A-V-10-A")
        Result = Array(slots, PrvPlanPartCount(plan), PrvPlanCheckRules(plan, slots))
        PrvPlanFree plan""")
    assert (slots, parts) == ([1, 2, 1, 1, 2, 1], 2)
    assert broken.startswith('slot 1 must hold product "V-10"')


def test_a_pattern_in_one_cell_is_scored(excel):
    excel.type("A1", [["A", 4, "A-B-A"], ["B", 2]])
    assert excel.formula("=PrvScore(A:A,B:B,C1)") == pytest.approx(8 / 9)
