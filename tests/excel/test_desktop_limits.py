"""Where Excel does less than it seems to: formulas that spill, long messages and the print scale."""

from dataclasses import replace

import pytest
from host import page_setup
from pyopenvba.apps.excel import Range
from pyopenvba.interpreter._values import error
from workbook import level

CONTINUED = "\n(continued)"


def link(planner, formula):
    planner.type("Plan!K5", [["A"], ["B"], ["C"]])
    cell = planner.range("Plan!M5")
    cell.vba_set("NumberFormat", "@")
    # The workbook's event makes the text a formula.
    cell.vba_set("Value2", formula)
    assert cell.vba_get("HasFormula") and cell.vba_get("NumberFormat") == "@"
    return [row[0] for row in planner.read("Plan!M5:M7")]


def test_a_linked_list_spills(planner):
    assert link(planner, "=K5:K7") == ["A", "B", "C"]


def test_a_link_works_in_an_excel_that_cannot_spill(planner, monkeypatch):
    def lack(*_):
        raise error(438, "Object doesn't support this property or method")

    members = Range._vba_members
    monkeypatch.setitem(members, "formula2local", replace(members["formula2local"], setter=lack))
    assert link(planner, "=K6") == ["B", None, None]


@pytest.mark.parametrize(
    ("message", "boxes"),
    [("", 1), ("x" * 900, 1), ("A cause. " * 250, 3), ("x" * 901, 2), ("x" + "𠮷" * 500, 2)],
    ids=["empty", "full", "words", "one word", "wide"],
)
def test_a_long_message_goes_on_in_further_boxes(excel, message, boxes):
    excel.run("PrvShowMessage", message)
    shown = [dialog[1] for dialog in excel.app.dialogs]
    assert [box.endswith(CONTINUED) for box in shown] == [True] * (boxes - 1) + [False]
    # Decoding fails if a box ends in half a character.
    pieces = [box.removesuffix(CONTINUED).encode("utf-16-le", "surrogatepass") for box in shown]
    assert "".join(piece.decode("utf-16-le") for piece in pieces) == message
    assert max(map(len, shown)) < 1024
    assert " " not in message or shown[0].endswith(" " + CONTINUED)


def test_the_box_keeps_its_print_scale(small):
    setup = page_setup(small.book.sheet_named("Box"))
    setup.zoom = 76
    level(small)
    assert setup.zoom == 76
