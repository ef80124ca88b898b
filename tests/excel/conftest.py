import gc

import pytest
from host import BUILT, Excel

# The interpreter and the linter make millions of objects, which Python would keep searching.
gc.set_threshold(200_000)


def leak_checked(excel):
    yield excel
    assert not excel.windows.live_plans, "a plan was not freed"
    assert not excel.windows.live_cells, "a sheet or a table was not freed"


@pytest.fixture
def excel():
    """A new workbook with the module imported."""
    yield from leak_checked(Excel())


@pytest.fixture
def planner():
    yield from leak_checked(Excel(BUILT / "Planner.xlsm"))
