"""The short example in examples/vba, which calls the DLL without the module."""

import oracle
import pytest
from host import EXAMPLE, Excel
from windows import Dll


def level(rows, bits=64):
    """Runs the macro on these rows. Gives Excel afterwards, and the sheets that it added."""
    excel = Excel(bits=bits, module=EXAMPLE)
    excel.windows.files = {rf"C:\prv\prv{width}.dll": Dll(width) for width in (32, 64)}
    excel.type("B2", rows)
    excel.range(f"B2:C{len(rows) + 1}").vba_get("Select")
    before = list(excel.book.sheets_)
    excel.run("LevelSelection")
    return excel, [sheet for sheet in excel.book.sheets_ if sheet not in before]


@pytest.mark.parametrize("bits", [32, 64])
def test_it_levels_the_selection_into_a_new_sheet(bits):
    names, demands = ["0123", "=A1", "Van", "None today"], [2, 3, 5, 0]
    excel, [sheet] = level([[f"'{n}", d] for n, d in zip(names, demands, strict=True)], bits)
    written = [name for [name] in excel.read(f"{sheet.name}!A1:A20") if name is not None]
    sequence, squares = [names.index(name) for name in written], oracle.product_penalty(demands)
    assert oracle.cost(sequence, demands, squares) == pytest.approx(
        oracle.optimum(demands, squares)
    )


@pytest.mark.parametrize("demand", [2.5, -1, "'many", None, "=1/0"])
def test_it_names_a_bad_demand_and_writes_nothing(demand):
    excel, added = level([["A", 2], ["B", demand]])
    assert not added and "$C$3 must be a whole number" in excel.app.dialogs[0][1]
