"""PrvTable, PrvTableSequence and PrvTableDays, in cells."""

import csv
from datetime import datetime
from itertools import pairwise

import oracle
import pytest
from pytest import approx
from windows import ROOT

PLAN = [["Model", "Qty", "Colour"], ["'0123", 2, "Red"], ["'=B", 3, "Blue"], ["C", 5, "Red"]]
NAMES = ["0123", "=B", "C"]
RULES = ["Column", "Rule", "Value", "Priority"]


def column(result, at):
    return [row[at] for row in result[1:] if row[at] != ""]


@pytest.mark.parametrize("table", ["A:C", "A1:C5", "Mix[#All]"])
def test_the_sequence_is_optimal_and_the_guesses_are_shown(excel, table):
    excel.type("A1", [*PLAN, ["Total", "=SUM(B2:B4)"]])
    excel.macro('ActiveSheet.ListObjects.Add(xlSrcRange, Range("A1:C5"), , xlYes).Name = "Mix"')
    result = excel.formula(f"=PrvTableSequence({table})")
    assert result[0] == ["Slot", "Product", "Units", "Breaches", "Notes"]
    assert column(result, 0) == list(range(1, 11)) and column(result, 3) == []
    penalty, sequence = oracle.product_penalty([2, 3, 5]), map(NAMES.index, column(result, 1))
    assert oracle.cost(list(sequence), [2, 3, 5], penalty) == approx(
        oracle.optimum([2, 3, 5], penalty)
    )
    outcome, *notes = column(result, 4)
    assert outcome == "Proven optimal"
    assert "row 5 (a total)" in "".join(notes) and 'not used: "Colour"' in "".join(notes)


def test_rules_are_kept_or_their_breaches_marked(excel):
    excel.type("A1", PLAN)
    excel.type("E1", [RULES, ["Colour", "changeovers", "up to 1", "hard"]])
    result = excel.formula("=PrvTableSequence(A:C,E:H)")
    assert sum((a == "=B") != (b == "=B") for a, b in pairwise(column(result, 1))) == 1
    assert column(result, 3) == [] and "not used" not in "".join(column(result, 4))
    excel.type("E2", [["Colour = Red", "at most", "1 in 2", 1]])
    assert set(column(excel.formula("=PrvTableSequence(A:C,E:H)"), 3)) == {"Colour = Red"}
    excel.type("H2", "hard")
    assert excel.formula("=PrvTableSequence(A:C,E:H)").startswith("#PRV 20002")


def test_options_and_packs(excel):
    excel.type("A1", PLAN)
    excel.type("E1", [["where Colour=Blue"], [None], ["pack-size 2"]])
    result = excel.formula("=PrvTableSequence(A:C,,E1:E9)")
    assert [row[:3] for row in result[1:3]] == [[1, "=B", 2], [2, "=B", 1]]
    assert column(result, 0) == [1, 2] and len(column(result, 4)) > 2


def test_any_table_comes_by_its_name_with_its_dates_in_words(excel):
    excel.type("A1", [["Order", "Product", "Quantity", "Due"], ["'7", "A", 2, "'2027-03-05"]])
    excel.type("F1", [["Orders"], ["from 2027-03-05"], ["shift 06:00-07:00"]])
    titles, order, *_ = excel.formula("=PrvTable(F1,A:D,,F2:F3)")
    shown = dict(zip(titles, order, strict=True))
    assert (shown["Due"], shown["Finished"]) == ("2027-03-05", "2027-03-05 07:00")
    assert shown["Notes"] == "Proven optimal"


def test_a_stopped_solve_says_so(excel):
    excel.type("A1", PLAN)
    excel.type("E1", [RULES, ["Colour", "changeovers", "up to 2", 1]])
    excel.windows.runs_out_of_time = True
    result = excel.formula("=PrvTableSequence(A:C,E:H,,3)")
    assert result[1][4] == "Stopped at the time limit, not proven optimal"
    assert excel.windows.time_limit == 3


def test_no_demand_gives_the_titles(excel):
    excel.type("A1", [["Product", "Demand"], ["A", 0]])
    assert excel.formula("=PrvTableSequence(A:B)")[1] == ["", "", "", "", "Proven optimal"]


@pytest.mark.parametrize(
    ("call", "said"),
    [
        ("PrvTableSequence(A2:C4)", "#PRV 20001: Sheet1"),
        ("PrvTableSequence(A:C,E:H)", "Sheet1!E2"),
        ('PrvTableSequence(A:C,,"colour")', 'the option "colour"'),
        ("PrvTableSequence(A:C,,,0)", "time limit"),
        ("PrvTableDays(A:C)", "calendar"),
        ('PrvTable("colours",A:C)', 'there is no table "colours"; the tables are sequence, '),
        ('PrvTable("box",A:C,,"time-limit 5")', 'the option "time-limit"'),
    ],
)
def test_faults_are_named(excel, call, said):
    excel.type("A1", PLAN)
    excel.type("E1", [RULES, ["Roof", "at most", "1 in 2"]])
    message = excel.formula(f"={call}")
    assert message.startswith("#PRV ") and said in message


def test_an_array_formula_must_hold_the_notes_too(excel):
    excel.type("A1", PLAN)
    call = "=PrvTableSequence(A1:C4)"
    assert excel.array_formula(call, "E1:J12")[11] == [""] * 6
    assert "has 5 columns" in excel.array_formula(call, "L1:O12")[0][0]


def test_the_month_of_the_manual(excel):
    rows = list(csv.reader((ROOT / "examples/plans/month.csv").read_text().splitlines()))
    orders = [[*r[:3], int(r[3]), datetime.fromisoformat(r[4]), r[5] or None] for r in rows[1:]]
    excel.type("A1", [rows[0], *orders])
    options = ["shift 06:00-14:00", "break 09:00-09:30", "holiday 2027-03-26..2027-03-29"]
    excel.type("H1", [[option] for option in options])
    result = excel.formula("=PrvTableDays(A:F,,H1:H5)")
    assert result[0][1:3] + result[0][-3:] == [
        *("2027-03-01", "2027-03-02", "2027-03-31", "Total", "Notes")
    ]
    assert [row[-2] for row in result[1:5]] == [1050, 630, 315, 105]
    assert result[5][:-1] == ["Total", *[100] * 21, 2100] and result[1][-1] == "Proven optimal"
    excel.type("H4", [["takt 320"], ["allow-late"]])
    assert "Late orders: 2" in column(excel.formula("=PrvTableDays(A:F,,H1:H5)"), -1)
