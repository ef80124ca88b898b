"""The plan API for macros. VBA counts from 1 and the oracle from 0."""

import re

import oracle
import pytest
from host import MODULE, Excel, to_python
from pyopenvba.exceptions import VBARuntimeError
from pytest import approx
from windows import ROOT

DEMANDS = [2, 3, 5]
SQUARES = oracle.product_penalty(DEMANDS)
BATCHES = [1, 1, 2, 2, 2, 3, 3, 3, 3, 3]
CONSTANT = {
    n: int(v) for n, v in re.findall(r"Const PRV_(\w+) As Long = (\d+)", MODULE.read_text())
}


class Plan:
    """plan.SetGoal(1) runs PrvPlanSetGoal on a plan."""

    def __init__(self, excel, demands):
        self.excel, self.handle = excel, excel.run("PrvPlanNew", demands)

    def __getattr__(self, name):
        def call(*arguments):
            run = self.excel.outputs if ... in arguments else self.excel.run
            return run(f"PrvPlan{name}", self.handle, *arguments)

        return call


@pytest.fixture(params=[32, 64])
def plan(request):
    plan = Plan(Excel(bits=request.param), DEMANDS)
    yield plan
    plan.Free()


def cost(sequence, penalty=SQUARES, combine=sum):
    return oracle.cost([product - 1 for product in sequence], DEMANDS, penalty, combine)


def raised(call, *arguments):
    with pytest.raises(VBARuntimeError) as failure:
        call(*arguments)
    assert failure.value.source == "prv"
    return failure.value.number - 20000, to_python(failure.value.description)


def test_solving_and_proving(plan):
    best = oracle.optimum(DEMANDS, SQUARES)
    assert plan.Solve(...) == [approx(best)]
    sequence, prices = plan.GetSequence(), plan.GetPrices()
    assert cost(sequence) == approx(best) == plan.LowerBound()
    assert plan.IsOptimal() is True
    assert plan.Verify(sequence, prices) is True
    assert plan.Verify(BATCHES, prices) is False
    assert plan.Verify(BATCHES, prices, ...)[0] >= cost(BATCHES) - best - 1e-9


def test_penalties_and_goals(plan):
    plan.SetPenalty(1, 1, 8, 1)
    plan.SetPenaltyCurve(2, [-1, 0, 2], [3, 0, 1])

    def penalties(made):
        first, second, third = oracle.deviations(DEMANDS, made)
        return max(first, -8 * first), max(second / 2, -3 * second), third**2

    for goal, combine in ("GOAL_SUM", sum), ("GOAL_MAX", max):
        plan.SetGoal(CONSTANT[goal])
        best = oracle.optimum(DEMANDS, lambda made, f=combine: f(penalties(made)), combine)
        assert plan.Solve(...) == [approx(best)]


def test_rules(plan):
    plan.Freeze([2])
    plan.FixSlot(10, 1)
    plan.SetWindow(1, 5)
    plan.SetWindow(2, 1, 6)

    def allowed(slot, product):
        fixed = {0: 1, 9: 0}.get(slot, product) == product
        return fixed and [slot >= 4, slot <= 5, True][product]

    assert cost(plan.Solve()) == approx(oracle.optimum(DEMANDS, SQUARES, allowed=allowed))
    assert plan.CheckRules(plan.GetSequence()) == ""
    assert plan.CheckRules(BATCHES) == "slot 1 must hold product 2, not product 1"
    plan.ClearRules()
    plan.SetDeviationLimit(3, 0.25)
    assert raised(plan.Solve)[0] == CONSTANT["INFEASIBLE"]
    plan.SetDeviationLimit(3)
    assert cost(plan.Solve()) == approx(oracle.optimum(DEMANDS, SQUARES))


def test_a_baseline_is_not_called_optimal(plan):
    plan.SetObjective(CONSTANT["SUM_SQUARED"], [1, 1, 1])
    plan.SetMethod(CONSTANT["METHOD_GREEDY"])
    assert plan.SolveBest(...) == ["Best found, not proven optimal"]
    assert plan.IsOptimal() is False
    plan.SetMethod(CONSTANT["METHOD_DYNAMIC_PROGRAM"])
    assert plan.SolveBest(...) == ["Proven optimal"]


def test_scores(plan):
    states = oracle.states([product - 1 for product in BATCHES], 3)
    offs = [[float(off) for off in oracle.deviations(DEMANDS, made)] for made in states]
    by_product = list(zip(*offs, strict=True))
    assert plan.Score(BATCHES) == approx(cost(BATCHES))
    assert plan.Score(BATCHES, ...) == [2.5]
    assert plan.GetDeviations(BATCHES, 3) == approx(by_product[2])
    assert plan.GetDeviations(BATCHES) == approx([max(map(abs, slot)) for slot in offs])
    assert plan.ScoreProducts(BATCHES, ..., ...) == [
        approx([sum(off**2 for off in product) for product in by_product]),
        approx([max(map(abs, product)) for product in by_product]),
    ]


def test_tables(plan):
    ideal, psi, costs = plan.GetTables(..., ..., ...)
    assert ideal == [3, 8, 2, 5, 9, 1, 3, 5, 7, 9]
    first_unit = [abs((1 - slot / 5) ** 2 - (slot / 5) ** 2) for slot in range(1, 11)]
    assert psi[0] == approx(first_unit)
    assert costs[0][:4] == approx([sum(first_unit[:2]), first_unit[1], 0, first_unit[2]])
    plan.SetDemand(1, 60000)
    assert raised(plan.GetTables, ..., ..., ...)[0] == CONSTANT["TOO_LARGE"]


def test_packs_cycles_and_times(plan):
    plan.SetDemand(2, 4)
    plan.SetPackSize(3, 3)
    assert (plan.ProductCount(), plan.SlotCount()) == (3, 8)
    plan.Solve()
    assert plan.GetCycle(..., ...) == [4, 2]
    assert plan.GetQuantities([3, 3, 1, 1, 2, 2, 2, 2]) == [3, 2, 1, 1, 1, 1, 1, 1]
    times = plan.excel.outputs("PrvSlotTimes", [3, 2, 1], 10, 100, ..., ..., [140], [200])
    assert times == [[100, 130, 210], [130, 210, 220]]
    assert plan.excel.outputs("PrvSlotTimes", [1], 10, 5, ..., ...) == [[5], [15]]


def test_parts(plan):
    usage = [[1, 0], [0, 2], [1, 3]]
    plan.SetParts(usage, [4, 1])
    plan.SetPartsBlend(2)
    plan.SetPartsEffort(0.01)
    penalty = oracle.parts_penalty(DEMANDS, usage, [4, 1], blend=2)
    assert plan.PartCount() == 2
    assert cost(plan.Solve(), penalty) == approx(oracle.optimum(DEMANDS, penalty))
    states = oracle.states([product - 1 for product in BATCHES], 3)
    second = [float(oracle.part_deviations(DEMANDS, usage, made)[1]) for made in states]
    assert plan.GetPartDeviations(BATCHES, 2) == approx(second)
    assert plan.ScoreParts(BATCHES, ..., ...)[1][1] == approx(max(map(abs, second)))
    plan.ClearParts()
    assert plan.ScoreParts(BATCHES, ..., ...) == [[], []]


def test_the_time_limit(plan):
    assert plan.excel.windows.time_limit == 60
    plan.SetTimeLimit(1)
    assert plan.excel.windows.time_limit == 1
    plan.excel.windows.runs_out_of_time = True
    assert raised(plan.Solve)[0] == CONSTANT["TIME_LIMIT"]
    assert sorted(plan.GetSequence()) == BATCHES
    assert plan.IsOptimal() is False


def test_a_progress_callback_can_cancel(excel):
    body = """
        Dim plan As Long
        plan = PrvPlanNew(Array(2, 3, 5))
        PrvPlanSetProgress plan, AddressOf Watch
        On Error Resume Next
        PrvPlanSolve plan
        Result = Err.Number - PRV_ERROR_BASE
        PrvPlanFree plan"""
    watch = """
        Function Watch(ByVal plan As Long, ByVal done As Double) As Long
            PrvPlanCancel plan
        End Function"""
    assert excel.macro(body, watch) == CONSTANT["CANCELLED"]


@pytest.mark.parametrize(
    ("name", "arguments", "said"),
    [
        ("SetObjective", [0, [1, 2]], "The weights have 2 entries, and need 3."),
        ("SetPenaltyCurve", [1, [-1, 0, 1], [1]], "The costs have 1 entries, and need 3."),
        ("SetParts", [[[1], [2]]], "have 2 entries, and need 3."),
        ("Verify", [BATCHES, [0.0]], "The prices have 1 entries, and need 10."),
        ("Score", [[1, 2]], "the sequence has 2 slots"),
        ("Score", [[1, None]], "Entry 2 (sequence): it is blank"),
        ("FixSlot", [0, 1], "there is no slot 0"),
        ("FixSlot", [1, 4], "there is no product 4"),
        ("GetDeviations", [BATCHES, 0], "There is no product 0"),
        ("SetDemand", [1, 2.5], "is not a whole number"),
    ],
)
def test_bad_arguments_never_reach_past_an_array(plan, name, arguments, said):
    number, message = raised(getattr(plan, name), *arguments)
    assert number == CONSTANT["INVALID_ARGUMENT"] and said in message


@pytest.mark.parametrize(
    ("name", "shown"), [("Größe 한글 🚲 \x7f\u07ff\uffff", None), ("a\ud83db\udeb2", "a?b?")]
)
def test_names_survive_the_round_trip(plan, name, shown):
    plan.SetName(1, name)
    plan.FixSlot(1, 1)
    assert f'product "{shown or name}"' in raised(plan.FixSlot, 1, 2)[1]


def test_a_freed_plan_is_an_error(excel):
    plan = Plan(excel, DEMANDS)
    plan.Free()
    assert raised(plan.Solve)[0] == raised(plan.Free)[0] == CONSTANT["INVALID_PLAN"]
    excel.run("PrvPlanFree", 0)


@pytest.mark.parametrize(
    "demands",
    [
        "Dim d(5 To 6) As Long: d(5) = 2: d(6) = 1",
        "Dim d(1, 0) As Double: d(0, 0) = 2: d(1, 0) = 1",
        "Dim d(-1 To -1, 1 To 2) As Long: d(-1, 1) = 2: d(-1, 2) = 1",
        'Dim d: d = Split("2 1")',
        'Dim d As Range: Set d = Range("A1:A2")',
        'Dim d As Range: Set d = Range("A:A")',
    ],
)
def test_any_kind_of_list(excel, demands):
    excel.type("A1", [[2], [1]])
    assert excel.macro(f"{demands}\nResult = PrvSolve(d)") == [1, 2, 1]


def test_the_basics(excel):
    assert f'version = "{excel.run("PrvVersion")}"' in (ROOT / "Cargo.toml").read_text()
    assert excel.run("PrvStatusText", CONSTANT["INFEASIBLE"]) == "infeasible"
    assert excel.run("PrvSolve", [0, 0]) == []
    assert "Entry 2" in raised(excel.run, "PrvSolve", [1, -1])[1]
    assert "Entry 1" in raised(excel.run, "PrvSolve", [1, 1], [-1, 1])[1]


def test_the_macro_in_the_guide(excel):
    guide = (ROOT / "docs" / "excel.md").read_text()
    example, printed = re.search(r"(?s)```vb\n(.*?)```\s+It prints `(.*?)`", guide).groups()
    excel.app.add_module(example, name="Example")
    excel.run("LevelToday")
    assert excel.app.console == [printed]


def test_the_warning(plan):
    plan.Solve()
    assert plan.GetWarning() == ""
    plan.SetObjective(CONSTANT["SUM_SQUARED"], [1e15, 1, 1e15])
    plan.Solve()
    assert plan.GetWarning().startswith("product 2 may not be level")


def test_the_sequence_the_box_and_the_report(plan):
    plan.SetName(1, "차🚐")
    plan.SetClock(1800, 6 * 3600, [7 * 3600], [8 * 3600])
    codes = [CONSTANT[f"COLUMN_{name}"] for name in ("SLOT", "PRODUCT", "START", "NOTE")]
    assert plan.TabulateSequence(BATCHES, codes)[1:3] == [
        [2, "차🚐", approx(6.5 / 24), None],
        [3, "Product 2", approx(8 / 24), None],
    ]
    assert plan.TabulateBox(BATCHES, 2 * 3600, CONSTANT["PITCH_SECONDS"]) == [
        ["Day 1", "06:00", "08:00", "10:00"],
        ["차🚐", 2, None, None],
        ["Product 2", None, 3, None],
        ["Product 3", None, 1, 4],
    ]
    plan.SetParts([[1, 0], [0, 1], [0, 0]])
    plan.SetPartName(2, "Seat")
    parts = plan.TabulateReport(BATCHES[::-1], CONSTANT["REPORT_PARTS"])
    assert [row[:2] for row in parts] == [
        ["Largest deviation by part", "In batches"],
        ["Part 1", approx(1.6)],
        ["Seat", approx(1.5)],
    ]
    assert raised(plan.TabulateBox, BATCHES, 1, 0, 0, None, 3) == (
        CONSTANT["TOO_LARGE"],
        "The table has 4 rows; the limit is 3.",
    )
    assert not plan.excel.windows.live_cells


@pytest.mark.parametrize("slots", [0, 129])
def test_a_table_of_no_rows_or_of_several_blocks(excel, slots):
    plan = Plan(excel, [slots])
    rows = plan.TabulateSequence([1] * slots, [CONSTANT["COLUMN_SLOT"]] * 64)
    assert rows == [[slot + 1] * 64 for slot in range(slots)]
    plan.Free()
