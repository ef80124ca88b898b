"""Line rules, for macros. Each sequence is its plan's only optimum."""

import re

import pytest
from host import Excel
from pytest import approx
from test_month import read_plan
from test_plans import CONSTANT, Plan, raised
from windows import ROOT

WITH_LEVELLING = -1


@pytest.fixture(params=[32, 64])
def plan(request):
    plan = Plan(Excel(bits=request.param), [3, 3])
    yield plan
    plan.Free()
    assert not plan.excel.windows.live_cells


def test_ratios_and_runs_count_from_1(plan):
    plan.SetPrevious([1])
    plan.AddRatio([1], 0, 1, 2)
    plan.SetLineRuleName(1, "Sunroof")
    assert plan.Solve() == [2, 1, 2, 1, 2, 1]
    assert plan.GetBreaches([1, 2, 2, 1, 1, 2], 1) == [1, 0, 0, 0, 1, 0]
    assert plan.CheckRules([1, 2, 2, 1, 1, 2]).startswith('slot 1 breaks line rule "Sunroof"')
    assert "not a whole number" in raised(plan.AddRatio, [1], 0, 1, 2.5)[1]
    plan.ClearLineRules()
    assert (plan.LineRuleCount(), plan.ScoreLineRules([1, 2, 2, 1, 1, 2])) == (0, [])

    plan.SetPrevious(1)
    plan.AddRun(1, 2, 2)
    plan.AddRun([2], 3)
    assert plan.Solve() == [1, 2, 2, 2, 1, 1]
    assert plan.ScoreLineRules([1, 1, 1, 2, 2, 2]) == [2, 0]


def test_changeovers_have_costs_and_times(plan):
    plan.excel.type("A1", [[1, None, 5], [2, 2, None]])
    families, costs = plan.excel.range("A1:A2"), plan.excel.range("B1:C2")
    assert "must be square" in raised(plan.AddChangeovers, families, 1, 2, 3, families)[1]
    assert "need 2" in raised(plan.AddChangeovers, [1], 1)[1]
    assert "no family 3" in raised(plan.AddChangeovers, [1, 3], 1, 2, 3, costs)[1]
    plan.AddChangeovers(families, 1, 2, 3, costs)
    assert plan.Solve() == [2, 2, 2, 1, 1, 1]
    assert plan.GetPriorityBound(2, ..., ...) == approx([3, 3])
    plan.ClearLineRules()
    plan.AddChangeovers([8, 1], 0, WITH_LEVELLING, 3)
    assert plan.Solve(...) == [approx(3.5 + 2 * 3)]

    plan.SetClock(60, 0)
    plan.AddChangeoverTimes(families, 100, costs)
    plan.AddChangeoverTimes(families, 7)
    starts = plan.TabulateSequence([1, 2, 2, 2, 1, 1], [CONSTANT["COLUMN_START"]])
    assert starts[1] == [approx(567 / 86400)]


def test_the_tradeoff_has_a_row_for_each_point(plan):
    points = [[1, approx(9.5), 1.5, True], [2, approx(3.5), 1, True], [3, approx(1.5), 0.5, True]]
    assert plan.GetTradeoff(10) == points
    assert plan.GetTradeoff(10, [1, 1]) == [[0, approx(1.5), 0.5, True]]
    assert raised(plan.GetTradeoff, 101)[0] == CONSTANT["TOO_LARGE"]


def test_rules_are_read_from_ranges_and_tabulated(excel):
    rows = [["A", 2, "Red", 1], ["B", 2, "Red", 1], ["C", 2, "Blue", 1], ["C", 9, "Red", 2]]
    excel.type("A1", [["product", "demand", "Colour", "Line"], *rows])
    rows = [["Product = A", "at most", "1 in 3", "hard"], ["Colour", "changeovers", None, 1]]
    excel.type("F1", [["Column", "Rule", "Value", "Priority"], *rows])
    products, rules, option = excel.range("A:D"), excel.range("F:I"), "--where Line=1"
    plan = read_plan(excel, products, option)
    assert "Sheet1!F3" in raised(plan.ReadLineRules, rules)[1]
    plan.ReadLineRules(rules, products, option)
    plan.ReadPrevious("B-C")
    sequence, families = plan.Solve(), plan.ReadFamilies(products, "Colour", option)
    assert (sequence, families) == ([3, 3, 1, 2, 2, 1], [1, 1, 2])
    assert [row[4] for row in plan.TabulateLineRules(sequence)] == ["Breach", 0, 1]
    assert plan.TabulateLineRules(sequence, CONSTANT["LINE_PRIORITIES"])[0][2] == "Lower bound"
    plan.ClearLineRules()
    assert [row[0] for row in plan.TabulateTradeoff(10, families)] == ["Changeovers", 1, 2]
    assert plan.TabulateTradeoff(2)[1][0] == 2
    plan.Free()


def test_a_miss_can_be_fetched(excel):
    # Three colours may only meet across the one unit of primer. No count shows that two are needed.
    plan = Plan(excel, [1, *range(4, 10), *range(4, 10)])
    costs = [[0, 0, 0, 0], [0, 0, 1, 1], [0, 1, 0, 1], [0, 1, 1, 0]]
    plan.AddChangeovers([at // 4 for at in range(7, 20)], 0, CONSTANT["HARD"], 1, costs)
    plan.SetEffort(0.001)
    assert raised(plan.GetNearestMiss)[0] == CONSTANT["NO_RESULT"]
    assert raised(plan.Solve)[0] == CONSTANT["NOT_FOUND"]
    miss = plan.GetNearestMiss()
    assert plan.ScoreLineRules(miss)[0] >= 1
    assert plan.GetNearestMiss(...) == [approx(plan.Score(miss))]
    plan.Free()


def test_the_paint_shop_in_the_guide(excel):
    guide = (ROOT / "docs" / "excel.md").read_text()
    code, printed = re.search(r"(?s)(Sub LevelPaintShop.*?)```\s+It prints `(.*?)`", guide).groups()
    excel.app.add_module(code, name="Example")
    excel.run("LevelPaintShop")
    assert excel.app.console == [printed]
