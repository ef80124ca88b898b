"""Planning workbooks with given lists, and the ways to level one: the button and the command."""

import datetime
import json
import random
import subprocess
import sys

from pyopenvba.interpreter._values import EMPTY
from windows import ROOT

sys.path.insert(0, str(ROOT / "excel"))

from build import build_planner
from inputs import COLUMNS, SETTINGS
from sample import at

INPUTS = ["Settings", *COLUMNS]
OUTPUTS = ["Report", "Box", "Pick list", "Sequence", "Deviations", "Days", "Chart data"]
COMMAND = ROOT / "target" / "debug" / "prv"
COLOURS = ["White", "Black", "Silver", "Red", "Blue", "Green"]


def setting(label):
    return f"Settings!C{5 + [row['label'] for row in SETTINGS].index(label)}"


def today(days=0):
    return datetime.datetime.combine(datetime.date.today(), datetime.time()) + datetime.timedelta(
        days
    )


def contents(planner, sheets):
    return {
        name: {
            place: (cell.value, cell.formula)
            for place, cell in planner.book.sheet_named(name).cells_.items()
            if cell.formula or cell.value is not EMPTY
        }
        for name in sheets
    }


def rows_of(planner, name, first_row=5):
    """A sheet's rows from column B on, without the empty ones."""
    used = contents(planner, [name])[name]
    depth = max(first_row + 1, *(row for row, _ in used))
    return [row for row in planner.read(f"{name}!B{first_row}:Z{depth}") if any(row)]


def press(planner, macro="LevelPlan"):
    """The last message that a button shows, if any."""
    planner.app.dialogs.clear()
    planner.run(macro)
    assert planner.application.vba_get("StatusBar") is False
    return planner.app.dialogs[-1][1] if planner.app.dialogs else None


def level(planner):
    """The Sequence sheet: slot, day, start, end, product, units, made, deviation, note and so on."""
    said = press(planner)
    assert said is None, said
    return rows_of(planner, "Sequence")


def account(planner):
    """The report's lines as (label, text, cells), with those that were wrapped joined again."""
    lines = []
    for label, text, *rest in rows_of(planner, "Report", 26):
        if label:
            lines.append((label, text, rest[6]))
        else:
            lines[-1] = (lines[-1][0], f"{lines[-1][1]} {text}", lines[-1][2])
    return lines


def notes(planner):
    return [text for label, text, _ in account(planner) if label == "Note"]


def command(*arguments):
    return subprocess.run([COMMAND, *arguments], capture_output=True, text=True, check=False)


def solved(path):
    done = command("solve", path, "--format", "json")
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


def build_day(path):
    """Two shifts of 1,300 cars of 190 variants, most of them rare, under line rules."""
    dice = random.Random(1)
    names = [f"{number:04}-{dice.choice(['SED', 'WGN', 'SUV'])}" for number in range(190)]
    demands = [1] * 190
    for product in dice.choices(range(190), [1 / (rank + 2) for rank in range(190)], k=1110):
        demands[product] += 1
    marks = [
        [dice.choice(COLOURS), *(("x" if dice.random() < share else None) for share in (0.3, 0.15))]
        for _ in names
    ]
    lists = {
        "Plan": [list(row) for row in zip(names, demands, strict=True)],
        "Products": [[name, *[None] * 7, *own] for name, own in zip(names, marks, strict=True)],
        "Calendar": [
            *(["Shift", at(6), at(14)], ["Shift", at(14), at(22)]),
            *(["Break", at(10), at(10, 20)], ["Break", at(18), at(18, 20)]),
        ],
        "Line rules": [
            ["Sunroof", "at most", "1 in 2", "hard"],
            ["Tow bar", "at most", "1 in 9", 2],
            ["Colour", "run", "up to 10", 1],
        ],
        "Previous": [[names[0], 1]],
        "Settings": [
            ["Effort", 0.05],
            ["Changeover chart by", "Colour"],
            ["Time limit, seconds", 600],
        ],
    }
    build_planner(path, lists, {"Products": ["Colour", "Sunroof", "Tow bar"]})
    return lists


def build_month(path):
    """March 2027, with 160 orders for 12 products, some stock, and Easter off."""
    dice = random.Random(2)
    names = [
        f"{kind} {size}" for kind in ("Pump", "Valve", "Booster") for size in ("S", "M", "L", "XL")
    ]
    days = [day for day in range(8, 32) if datetime.date(2027, 3, day).weekday() < 5]
    dues = [datetime.date(2027, 3, day) for day in dice.choices(days, days, k=160)]
    products = dice.choices(names, range(12, 0, -1), k=160)
    lists = {
        "Orders": [
            [f"0{4500 + number}", name, dice.randint(3, 22), due]
            for number, (name, due) in enumerate(zip(products, dues, strict=True))
        ],
        "Products": [[name, *[None] * 6, 20] for name in names[:3]],
        "Calendar": [
            *(["Shift", at(6), at(14)], ["Break", at(9), at(9, 30)]),
            ["Holiday", datetime.date(2027, 3, 26), datetime.date(2027, 3, 29)],
        ],
        "Settings": [["First day", datetime.date(2027, 3, 1)], ["Minutes a box column", 60]],
    }
    build_planner(path, lists, {})
    return lists
