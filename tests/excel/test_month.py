"""Orders and a calendar, for macros."""

import csv
import datetime
import io
import re
import subprocess

import pytest
from host import Excel
from pyopenvba.exceptions import VBARuntimeError
from pytest import approx
from test_plans import CONSTANT, Plan
from test_reading import COMMAND, typed
from windows import ROOT

HOUR = 3600
FRIDAY, MONDAY, TUESDAY = (datetime.datetime(2027, 3, day) for day in (5, 8, 9))
ON_TIME = [1, 2, 2, 2, 1, 1, 1, 1]
BY_DAY = [["Product", FRIDAY, TUESDAY, "Total"], ["A", 1, 4, 5], ["B", 3, 0, 3], ["Total", 4, 4, 8]]


def table(plan, name, sequence=None):
    return plan.TabulateMonth(sequence or plan.Solve(), CONSTANT[f"MONTH_{name}"])


def read_plan(excel, *arguments):
    plan = Plan.__new__(Plan)
    plan.excel, plan.handle = excel, excel.run("PrvReadPlan", *arguments)
    return plan


def type_dates(excel, address, days):
    """Enters dates as the workbook counts them."""
    first = datetime.datetime(1899, 12, 30)
    if getattr(excel.book, "counts_from_1904", False):
        first = datetime.datetime(1904, 1, 1)
    excel.type(address.split(":")[0], [[day and (day - first).days for day in r] for r in days])
    excel.range(address).vba_set("NumberFormat", "d-mmm")


@pytest.fixture(params=[32, 64])
def month(request):
    """Eight units in two days of four hours. Three of B are due on the first."""
    plan = Plan(Excel(bits=request.param), [0, 0])
    plan.SetName(1, "A")
    plan.SetName(2, "B")
    plan.SetDays(FRIDAY, "2027-03-09", 0, 0, [MONDAY])
    plan.SetShifts(["6:00", "14:00"], [8 / 24, 17 / 24], "15:00", "16:00")
    plan.AddOrder("7001", 2, 4, FRIDAY)
    plan.AddOrder("7002", 1, 5, 46455)
    plan.SetStock(2, 1)
    yield plan
    plan.Free()
    assert not plan.excel.windows.live_cells


def test_due_quantities_and_releases_count_from_1(excel):
    plan = Plan(excel, [2, 2])
    plan.AddDue(2, 2, 2)
    assert plan.Solve() == [2, 2, 1, 1]
    assert plan.GetLateness([1, 1, 2, 2], ...) == [2]
    plan.ClearRules()
    plan.AddRelease(2, 2, 3)
    assert plan.Solve() == [1, 1, 2, 2]
    plan.Free()


def test_orders_give_the_demand_and_are_kept(month):
    assert (month.SlotCount(), month.GetTakt(), month.Solve()) == (8, approx(HOUR), ON_TIME)
    batches = [1, 1, 1, 1, 1, 2, 2, 2]
    assert (month.GetLateness(ON_TIME), month.GetLateness(batches)) == (0, 1)
    assert month.GetLateness(batches, ...) == [approx((3 * 24 + 17) * HOUR)]
    month.ClearOrders()
    month.AddOrder("", 1, 4, None, TUESDAY)
    month.AddOrder("", 2, 5)
    assert month.Solve() == [2, 2, 2, 2, 1, 1, 1, 1]


def test_tables_hold_dates(month):
    assert table(month, "DAYS") == BY_DAY
    finished = FRIDAY.replace(hour=17)
    assert table(month, "ORDERS")[1] == [
        "7001",
        "B",
        4,
        1,
        None,
        FRIDAY,
        4,
        finished,
        "on time",
        0,
        0,
    ]
    columns = [CONSTANT[f"COLUMN_{name}"] for name in ("ORDER", "DUE", "DATE", "SHIFT")]
    assert month.TabulateSequence(ON_TIME, columns)[6] == ["7002", TUESDAY, TUESDAY, 2]
    month.SetDays(FRIDAY, None, 2, 16 + 64)
    assert table(month, "DAYS")[0][2] == datetime.datetime(2027, 3, 7)


def test_a_month_resumes(month):
    month.Freeze([2, 2])
    month.ResumeAt(FRIDAY.replace(hour=16))
    assert (month.GetTakt(), month.Solve()) == (approx(3000), [2, 2, 2, 1, 1, 1, 1, 1])
    month.ResumeAt()
    assert month.GetTakt() == approx(HOUR)


def test_a_month_runs_late_only_if_it_may(month):
    month.SetTakt(HOUR)
    month.SetCycleTime(2, 2 * HOUR)
    month.AllowLate()
    sequence = month.Solve()
    # The third B misses Friday, and is then a day late at any time on Tuesday.
    assert (sequence, month.GetLateness(sequence)) == ([2, 2, 1, 1, 2, 1, 1, 1], 2)
    assert month.GetLateness(sequence, ...) == [approx((3 * 24 + 17) * HOUR)]
    month.AllowLate(False)
    with pytest.raises(VBARuntimeError) as refusal:
        month.Solve()
    assert refusal.value.number == 20002


@pytest.mark.parametrize(
    ("call", "said"),
    [
        ('PrvPlanAddOrder plan, "", 1, 2.5', '(quantity): "2.5" is not a whole number'),
        ('PrvPlanAddOrder plan, "", 2, 1', "product 2"),
        (
            'PrvPlanAddOrder plan, "", 1, 1, Range("A1")',
            'Sheet1!A1 (due date): "03/04/2027" could be',
        ),
        ('PrvPlanAddOrder plan, "", 1, 1, , Range("A2")', "A2 (earliest date): it holds an error"),
        ('PrvPlanAddOrder plan, "", 1, 1, Range("A1:A2")', "must be one cell"),
        (
            'PrvPlanSetDays plan, , , , , Array(46451, "soon")',
            'Entry 2 (holidays): "soon" is no date',
        ),
        ("PrvPlanSetDays plan, TimeSerial(6, 0, 0)", "first_date: 0.25 is neither a date"),
        ("PrvPlanSetShifts plan, 21600, 50400", "(shift starts): write a time of day"),
        ('PrvPlanSetShifts plan, Array("6:00", "14:00"), "14:00"', "have 1 entries, and need 2"),
        ('PrvParseDate "2027-02-30"', "is no date"),
    ],
)
def test_faults_are_named(excel, call, said):
    excel.type("A1", [["'03/04/2027"], ["=1/0"]])
    assert said in excel.macro(f"""
        Dim plan As Long
        plan = PrvPlanNew(Array(1))
        On Error Resume Next
        {call}
        Result = Err.Description
        PrvPlanFree plan""")


@pytest.mark.parametrize("counts_from_1904", [False, True])
def test_cells_give_the_same_days_however_the_workbook_counts(excel, counts_from_1904):
    excel.book.counts_from_1904 = counts_from_1904
    type_dates(excel, "A1:B3", [[FRIDAY, None], [TUESDAY, MONDAY], [None, None]])
    excel.type("C1", 1)
    assert excel.macro("""
        Dim plan As Long, dated
        plan = PrvPlanNew(Array(0, 0))
        PrvPlanSetName plan, 1, "A"
        PrvPlanSetName plan, 2, "B"
        PrvPlanSetDays plan, Range("A1"), Range("A2"), , , Range("B:B")
        PrvPlanSetShifts plan, TimeSerial(6, 0, 0), TimeSerial(10, 0, 0)
        PrvPlanAddOrder plan, "", 1, 5, PrvParseDate("March 9, 2027"), Range("A3")
        PrvPlanAddOrder plan, "", 2, 3, Range("A1")
        dated = PrvPlanTabulateMonth(plan, PrvPlanSolve(plan), PRV_MONTH_DAYS)
        PrvPlanClearOrders plan
        PrvPlanSetDays plan
        PrvPlanAddOrder plan, "", 1, 1, Range("C1")
        Result = Array(dated, PrvPlanTabulateMonth(plan, Array(1), PRV_MONTH_DAYS)(1, 2))
        PrvPlanFree plan""") == [BY_DAY, "day 1"]


@pytest.mark.parametrize("counts_from_1904", [False, True])
@pytest.mark.parametrize("layout", ["table", "lists", "lists across"])
def test_orders_are_read_with_their_dates_and_times(excel, counts_from_1904, layout):
    excel.book.counts_from_1904 = counts_from_1904
    excel.type("A1", [["product", "demand", "due", "cycle time"], ["A", 5], ["B", 4]])
    excel.type("D2", [[1 / 24], [1 / 24]])
    type_dates(excel, "C2:C3", [[TUESDAY], [FRIDAY]])
    excel.type("F1", [["A", "B"], [5, 4], [], [1 / 24, 1 / 24]])
    type_dates(excel, "F3:G3", [[TUESDAY, FRIDAY]])
    for address in "D2:D3", "F4:G4":
        excel.range(address).vba_set("NumberFormat", "h:mm")
    options = ["--from 2027-03-05", "--holiday 2027-03-08", "--shift 06:00-10:00"]
    if layout == "table":
        plan = read_plan(excel, excel.range("A:D"), options)
    else:
        lists = "A2:A3 B2:B3 C2:C3 D2:D3" if layout == "lists" else "F1:G1 F2:G2 F3:G3 F4:G4"
        ranges = [excel.range(address) for address in lists.split()]
        plan = read_plan(excel, ranges, options, "product,demand,Due,cycle-time")
    plan.ReadStock([["product", "stock"], ["B", 1], ["C", 7]])
    assert "passed over 1 row" in excel.run("PrvReadNotes")
    assert table(plan, "DAYS") == BY_DAY
    plan.Free()


def test_the_command_and_the_macros_give_the_same_month(excel):
    path = ROOT / "examples" / "plans" / "month.csv"
    options = ["--shift 06:00-14:00", "--break 10:00-10:30", "--holiday 2027-03-26"]
    words = [word for option in options for word in option.split()]

    def command(*more):
        text = subprocess.check_output(
            [COMMAND, "solve", path, "--quiet", *words, *more], text=True
        )
        return list(csv.reader(io.StringIO(text)))

    def shown(cell):
        return (
            f"{cell:%Y-%m-%d}"
            if isinstance(cell, datetime.datetime)
            else f"{cell}".removesuffix(".0")
        )

    excel.type("A1", [list(map(typed, row.split(","))) for row in path.read_text().splitlines()])
    plan = read_plan(excel, excel.range("A:F"), options)
    days = [list(map(shown, row)) for row in table(plan, "DAYS")]
    names = {number: plan.GetName(number) for number in range(1, plan.ProductCount() + 1)}
    sequence = [names[number] for number in plan.Solve()]
    plan.Free()
    # CSV has its titles in lower case.
    assert [list(map(str.lower, days[0])), *days[1:]] == command("--table", "days")
    titles, *slots = command()
    assert sequence == [row[titles.index("product")] for row in slots]
    # 2,180 units are ordered and 80 are in stock.
    assert len(sequence) == 2100


def test_the_month_in_the_guide(excel):
    guide = (ROOT / "docs" / "excel.md").read_text()
    code, printed = re.search(
        r"(?s)```vb\n(Sub LevelMonth.*?)```\s+It prints `(.*?)`", guide
    ).groups()
    excel.app.add_module(code, name="Example")
    excel.run("LevelMonth")
    assert excel.app.console == [printed]


def test_options_and_tables_go_by_name_and_a_copy_stands_alone(month):
    copy = Plan.__new__(Plan)
    copy.excel, copy.handle = month.excel, month.Copy()
    month.Solve()
    copy.SetOption("fix", "1=B")
    copy.SetOption("--fix 4=A")
    assert copy.Solve() == [2, 2, 2, 1, 1, 1, 1, 1]
    assert (copy.Tabulate("sequence")[1][1], month.Tabulate("sequence")[1][1]) == ("B", "A")
    assert month.Tabulate("days") == BY_DAY
    assert month.Tabulate("days", [1] * 5 + [2] * 3)[2] == ["B", 0, 3, 3]
    with pytest.raises(VBARuntimeError, match="no such option"):
        month.SetOption("colour", "red")
