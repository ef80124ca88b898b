"""The Level button of the built workbook."""

import copy
from collections import Counter

import oracle
import pytest
from host import BUILT, Excel
from pyopenvba.apps.excel import Range
from pyopenvba.interpreter._values import EMPTY, error
from pytest import approx

OUTPUTS = ["Report", "Box", "Sequence", "Chart data"]
NAMES, DEMANDS = "ABC", [2, 3, 5]
SQUARES = oracle.product_penalty(DEMANDS)


def filled(cell):
    return cell.formula or cell.value is not EMPTY


def contents(planner, sheets):
    return {
        name: {at: (cell.value, cell.formula) for at, cell in sheet.cells_.items() if filled(cell)}
        for name in sheets
        for sheet in [planner.book.sheet_named(name)]
    }


def press(planner):
    """The message that the button shows, if any."""
    planner.app.dialogs.clear()
    planner.run("LevelPlan")
    assert planner.application.vba_get("StatusBar") is False
    return planner.app.dialogs[0][1] if planner.app.dialogs else None


def level(planner):
    """The rows of the Sequence sheet: slot, day, start, end, product, units, made, deviation, note."""
    assert press(planner) is None
    return [row for row in planner.read("Sequence!B5:J200") if any(row)]


def numbers(rows):
    return [NAMES.index(row[4]) for row in rows]


def minutes(rows):
    return [(round(row[2] * 1440), round(row[3] * 1440)) for row in rows]


@pytest.fixture
def small(planner):
    """The sample, typed over with a plan that can be checked by exhaustive search."""
    for cells in "Plan!B15:Q28", "Plan!F6:G11", "Parts!B8:J21", "Parts!C7:J7":
        planner.range(cells).vba_get("ClearContents")
    planner.type("Plan!B15", [["A", 2], ["B", 3], ["C", 5]])
    return planner


@pytest.mark.parametrize("bits", [32, 64])
def test_the_sample(bits):
    planner = Excel(BUILT / "Planner.xlsm", bits)
    before = contents(planner, ["Plan", "Parts", "Help"])
    rows = level(planner)
    demands = dict(planner.read("Plan!B15:C21"))
    assert {row[4]: row[6] for row in rows} == demands
    assert minutes(rows)[0] == (360, 365) and minutes(rows)[-1] == (835, 840)
    assert not any(480 <= start < 500 or 620 <= start < 660 for start, _ in minutes(rows))
    assert (rows[0][4], rows[0][8]) == ("City 28", "Fixed")
    assert "Cargo" not in [row[4] for row in rows[:9]]

    heading, *products, total = planner.read("Box!B5:Z13")
    assert heading[:3] == ["Day 1", "06:00", "06:20"] and heading[-1] == "13:40"
    cards = Counter((row[4], (round(row[2] * 1440) - 360) // 20) for row in rows)
    assert products == [[n] + [5 * cards[n, k] or None for k in range(24)] for n in demands]
    assert total == ["Total"] + [20] * 6 + ["break"] + [20] * 6 + ["break"] * 2 + [20] * 9

    assert planner.read("Report!B2").startswith("Proven optimal, to a billionth of the cost.")
    assert planner.read("Report!J5:J8") == [[420], [84], [0], ["14:00"]]
    assert planner.read("Report!C9:D9") == [["Yes", "Yes"]]
    chart = planner.read("Chart data!A1:C98")
    assert chart[0] == ["Time", "Your sequence", "Levelled"] and chart[13][0] == "07:00"
    peaks = [max(point[series] for point in chart[1:]) for series in (1, 2)]
    assert [peaks] == planner.read("Report!C6:D6")
    assert contents(planner, before) == before
    assert planner.book.active_sheet.name == "Report"


@pytest.mark.parametrize(
    ("objective", "power", "combine"),
    [
        ("Squared deviations", 2, sum),
        ("Absolute deviations", 1, sum),
        ("Largest deviation", 1, max),
    ],
)
def test_weights_rules_and_both_scores(small, objective, power, combine):
    small.type("Plan!C8", objective)
    small.type("Plan!E15", [[9, 4], [None, None, 7], [0.5]])
    small.type("Plan!J15", [[10, "a"]])
    small.type("Plan!M15", [["C", 4], ["A"], ["B", 3], ["C"], ["A", 1]])
    penalty = oracle.product_penalty(DEMANDS, [9, 1, 0.5], power, combine)

    def allowed(slot, product):
        return [slot >= 3, slot <= 6, slot != 9][product]

    best = oracle.optimum(DEMANDS, penalty, combine, allowed)
    sequence = numbers(level(small))
    assert all(allowed(*pair) for pair in enumerate(sequence))
    assert oracle.cost(sequence, DEMANDS, penalty, combine) == approx(best)
    own = oracle.cost([2, 2, 2, 2, 0, 1, 1, 1, 2, 0], DEMANDS, penalty, combine)
    assert small.read("Report!C5:E5") == [approx([own, best, best / own - 1])]
    assert small.read("Report!C7:C9") == [[4], [4], ["No"]]
    assert 'product "B" is in slot 8' in small.read("Report!B10")


def test_weights_too_far_apart_give_a_result_and_a_warning(small):
    small.type("Plan!E15", [[1e15], [1], [1e15]])
    assert press(small).startswith('Warning: product "B" may not be level')
    for name in "Report", "Box", "Sequence":
        assert small.read(f"{name}!B2").startswith("Warning: the weights are too far apart. Proven")


@pytest.mark.parametrize(
    ("own", "note"), [([], "no sequence"), ([["A", 2]], "2 slots"), ([["Q"]], "Plan!M15")]
)
def test_a_sequence_that_does_not_fit_gives_way_to_batches(small, own, note):
    small.type("Plan!M15", own)
    level(small)
    batches = oracle.cost([0, 0, 1, 1, 1, 2, 2, 2, 2, 2], DEMANDS, SQUARES)
    assert small.read("Report!C4:C5") == [["In batches"], [approx(batches)]]
    assert note in small.read("Report!B10")


def test_levelling_again_mid_shift(small):
    first = numbers(level(small))
    small.type("Plan!C9", 4)
    small.type("Plan!C15", 6)
    rows = level(small)
    demands, penalty = [6, 3, 5], oracle.product_penalty([6, 3, 5])
    best = oracle.optimum(demands, penalty, allowed=lambda slot, p: slot > 3 or first[slot] == p)
    assert numbers(rows)[:4] == first[:4]
    assert [row[8] for row in rows[:5]] == ["Built"] * 4 + [None]
    assert oracle.cost(numbers(rows), demands, penalty) == approx(best)

    small.type("Plan!P15", [["B", 3]])
    assert "but not both" in press(small)
    small.type("Plan!C9", 0)
    assert numbers(level(small))[:3] == [1, 1, 1]


def test_a_sorted_sequence_goes_by_its_slot_numbers(small):
    first = level(small)
    small.type("Sequence!B5", [[2], [1]])
    small.type("Plan!C9", 2)
    assert first[0][4] != first[1][4]
    assert [row[4] for row in level(small)[:2]] == [first[1][4], first[0][4]]
    small.type("Sequence!B5", 7)
    assert "slot 1 is missing" in press(small)


def test_the_report_says_which_rows_were_left_out(small):
    small.type("Plan!B18", [["Ergebnis", 10], [], ["Available minutes", 420]])
    small.range("Plan!B16").vba_get("EntireRow").vba_set("Hidden", True)
    assert len(level(small)) == 10
    assert small.read("Report!B29") == (
        "skipped Plan!B18 (a total), Plan!B20 (a remark). "
        "counted though hidden or filtered out: Plan!B16"
    )


def test_parts(small):
    usage = [[1, 0], [0, 2], [1, 3]]
    small.type("Plan!C8", "Parts usage")
    small.type("Parts!C4", 0.25)
    small.type("Parts!C6", [[4, None], ["Motor", "0042"]])
    small.type("Parts!B8", [["c", 1, 3], ["Not made today", 9], [], ["A", 1], ["B", None, 2]])
    penalty = oracle.parts_penalty(DEMANDS, usage, [4, 1], blend=0.25)
    sequence = numbers(level(small))
    assert oracle.cost(sequence, DEMANDS, penalty) == approx(oracle.optimum(DEMANDS, penalty))
    offs = [oracle.part_deviations(DEMANDS, usage, made) for made in oracle.states(sequence, 3)]
    assert [row[::2] for row in small.read("Report!G31:I33")] == [
        ["Motor", approx(float(max(abs(off[0]) for off in offs)))],
        ["0042", approx(float(max(abs(off[1]) for off in offs)))],
        [None, None],
    ]
    small.type("Parts!B12", "b2")
    assert 'Parts: the bill has no row for "B"' in press(small)
    small.type("Plan!C8", "Squared deviations")
    level(small)
    assert 'no row for "B"' in small.read("Report!G29") and small.read("Report!G31") is None


def test_a_night_shift_with_packs(small):
    small.type("Plan!B15", [["A", 5, 2], ["B", 0], ["C"]])
    small.type("Plan!C17", 0)
    small.type("Plan!C5", [[1800], ["'23:00"]])
    small.type("Plan!F6", [["23:50", "0:10"], *[[]] * 6, ["1:20", "1:30"]])
    rows = level(small)
    assert [row[5] for row in rows] == [2, 2, 1]
    assert minutes(rows) == [(1380, 1460), (1460, 1520), (1530, 1560)]
    assert [row[1] for row in rows] == [1, 2, 2]
    assert small.read("Report!J8") == "02:00, day 2"


def test_breaks_come_round_each_day_and_the_box_wraps(small):
    small.type("Plan!C5", [[4 * 3600], ["6:00"], [120]])
    small.type("Plan!F6", [["14:00", "6:00"]])
    rows = level(small)
    assert [start for start, _ in minutes(rows)] == [
        day * 1440 + start for day in range(5) for start in (360, 600)
    ]
    assert [small.read(f"Box!B{row}") for row in (5, 11, 17)] == ["Day 1", "Day 3", "Day 5"]


def test_names_stay_text_and_a_shorter_result_leaves_nothing_behind(planner):
    level(planner)
    names = ["0123", "=A1", "1-2", "TRUE", "'tis", "+SUM(1)", "1E3"]
    planner.range("Plan!B15:Q28").vba_get("ClearContents")
    planner.type("Plan!B15", [[f"'{name}", 1] for name in names[:6]])
    planner.type("Plan!B40", [[f"'{names[6]}", 1], ["Total", 7]])
    assert sorted(row[4] for row in level(planner)) == sorted(names)
    assert planner.read("Box!B6:B12") == planner.read("Report!B31:B37") == [[n] for n in names]
    assert not any(any(row) for row in planner.read("Box!D5:Z20"))
    cells = [cell for sheet in contents(planner, OUTPUTS).values() for cell in sheet.values()]
    assert not any(formula for _, formula in cells)


def test_a_name_that_is_a_number_stays_one(small):
    small.range("Plan!B15").vba_set("NumberFormat", "General")
    small.type("Plan!B15", 4711)
    assert {row[4] for row in level(small)} == {4711, "B", "C"}
    assert small.read("Box!B6") == small.read("Report!B31") == 4711


FAULTS = [
    ("Plan!C15", 2.5, 'Plan!C15 (demand): "2.5" is not a whole number'),
    ("Plan!C16", "=1/0", "Plan!C16 (demand): it holds an error value"),
    ("Plan!C15", [[0], [0], [0]], "nothing to level"),
    ("Plan!C15", 2_000_000, "the Sequence sheet has room for 1048572"),
    ("Plan!D15", 0, 'Plan!D15 (pack size): product "A": the pack size must be 1 or more'),
    ("Plan!H17", 0.1, 'product "C"'),
    ("Plan!F15", 11, 'product "A"'),
    ("Plan!J15", [[11, "A"]], "Plan!J15 (slot): there is no slot 11; the plan has 10 slots"),
    ("Plan!J15", [[1, "Q"]], "Plan!K15 (product): the plan has no product"),
    ("Plan!K15", "A", "Plan!J15 (slot): the slot is missing"),
    ("Plan!Q15", 3, "Plan!P15 (product): the product is missing"),
    ("Plan!C5", [[None]], "Plan!C5 (takt time in seconds): it is blank"),
    ("Plan!C5", "0:01:00", "Plan!C5 (takt time in seconds): "),
    ("Plan!C5", [[3e6], ["6:00"], [1]], "The box would have over 100000 rows."),
    ("Plan!C5", [[3e7], ["6:00"], [1]], "The box would have over 100000 rows."),
    ("Plan!C6", 6, "Plan!C6 (shift start): write a time of day"),
    ("Plan!F6", "9:00", "Plan!G6 (breaks): it is blank, and needs a time of day"),
    ("Plan!F6", [[0, 1]], "more than 4096 days"),
    ("Plan!C8", "Cheapest", "Plan!C8 must hold an objective"),
    ("Plan!C8", "Parts usage", "lists no parts"),
    ("Plan!C9", 11, "11 slots are said to be built, but it lists only 10"),
]


def test_a_failed_run_leaves_the_last_result(small):
    level(small)
    before, inputs = contents(small, OUTPUTS), small.book.sheet_named("Plan").cells_
    good = {at: copy.copy(cell) for at, cell in inputs.items()}
    for cell, entry, said in FAULTS:
        small.type(cell, entry)
        assert said in press(small)
        assert contents(small, OUTPUTS) == before, said
        inputs.clear()
        inputs.update({at: copy.copy(cell) for at, cell in good.items()})


@pytest.mark.parametrize(
    ("change", "said"),
    [
        ('Worksheets("Report").Protect', "The sheet Report is protected."),
        ('Worksheets("Chart data").Delete', "The Chart sheet has been deleted."),
        ('ThisWorkbook.Names("Takt").Delete', "The cells named Takt have been deleted."),
    ],
)
def test_a_changed_workbook_leaves_the_last_result(small, change, said):
    level(small)
    small.macro(f"Application.DisplayAlerts = False\n{change}")
    before = contents(small, OUTPUTS[:3])
    small.type("Plan!C15", 9)
    assert said in press(small)
    assert contents(small, OUTPUTS[:3]) == before


def test_a_write_that_fails_halfway_is_undone(small, monkeypatch):
    small.type("Plan!B15", "'0123")
    level(small)
    before, write = contents(small, OUTPUTS), Range.vba_set

    def write_all_but_the_chart(cells, *arguments, **options):
        if cells.sheet.name == "Chart data":
            raise error(1004)
        write(cells, *arguments, **options)

    monkeypatch.setattr(Range, "vba_set", write_all_but_the_chart)
    small.type("Plan!C15", 9)
    assert "Error 1004" in press(small)
    assert contents(small, OUTPUTS) == before


def test_sheets_can_be_renamed_and_filtered_and_inputs_moved(small):
    first = level(small)
    small.type("Plan!D15", "my note")
    small.macro("""
        ThisWorkbook.Names("PackSizes").RefersTo = "=Plan!$T$14"
        Worksheets("Box").Name = "Kasten"
        Worksheets("Sequence").Range("B4:J14").AutoFilter 5, "A" """)
    assert level(small) == first
    assert small.book.sheet_named("Sequence").vba_get("FilterMode") is False


def test_a_stopped_solve_is_not_called_optimal(small):
    small.type("Plan!C10", 1)
    small.windows.runs_out_of_time = True
    assert len(level(small)) == 10
    assert small.windows.time_limit == 1
    for sheet in OUTPUTS[:3]:
        assert small.read(f"{sheet}!B2").startswith("Stopped at the time limit, not proven optimal")


def test_a_missing_dll(planner):
    planner.windows.files.clear()
    assert "prv64.dll was not found" in press(planner)
