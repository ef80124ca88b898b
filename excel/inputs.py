"""The sheets that the planner fills in. Each holds one list, so a row is deleted from only that.

src/io/planner reads them by their titles and labels.
"""

import csv
from datetime import date
from pathlib import Path
from typing import Any

from look import AMBER, ENTRY, GREY, RULE, TEAL, Sheets
from sample import Lists

NUMBER, TEXT, TIME, DATE = "General", "@", "hh:mm", "yyyy-mm-dd"
PRODUCT = ("Product", 26, TEXT)
RUNS = [PRODUCT, ("Slots", 10, NUMBER)]
TITLE_ROW = 3

# Each list's hint, and the title, width and format of its columns. Some are left to be titled.
COLUMNS: dict[str, tuple[str, list[tuple[str, int, str]]]] = {
    "Plan": (
        "Type or paste products and demands, and press Level. All other sheets are optional: see Help.",
        [PRODUCT, ("Demand", 14, NUMBER)],
    ),
    "Calendar": (
        "Shifts and breaks, which come round every working day, and holidays.",
        [("What", 16, TEXT), *((end, 14, f"[<=1]{TIME};{DATE}") for end in ("From", "To"))],
    ),
    "Products": (
        "Matched to the plan by name. Title a further column, such as Colour, for line rules to name.",
        [
            PRODUCT,
            *((title, 12, NUMBER) for title in ("Pack size", "Weight", "First slot", "Last slot")),
            *(("Deviation limit", 17, NUMBER), ("Cycle time", 13, NUMBER), ("Stock", 9, NUMBER)),
            *[("", 13, "")] * 4,
        ],
    ),
    "Orders": (
        "Orders with their dates. An export may be pasted over the titles, with its own.",
        [("Order", 14, TEXT), PRODUCT, ("Quantity", 12, NUMBER)]
        # With a date's format, these would turn an export's quantities into dates.
        + [(title, 17, NUMBER) for title in ("Due", "Earliest")],
    ),
    "Line rules": (
        "What the line can build, as in: Sunroof | at most | 1 in 3, or Colour | run | up to 8.",
        [
            *(("Column", 22, TEXT), ("Rule", 22, TEXT), ("Value", 14, TEXT)),
            *(("Priority", 11, NUMBER), ("Weight", 11, NUMBER)),
            *(("Table", 12, TEXT), ("Name", 18, TEXT)),
        ],
    ),
    "Previous": ("What the line made before slot 1, oldest first. It counts for line rules.", RUNS),
    "Fixed slots": ("Slots that must hold a given product.", [("Slot", 10, NUMBER), PRODUCT]),
    "Built": ("What was built, if not as planned. Date it with Built as of, on Settings.", RUNS),
    "Your sequence": ("The sequence to compare with, in runs. A blank count is one slot.", RUNS),
    "Parts": (
        "What one unit takes of each part, with a column for each part. A blank weight is 1.",
        [PRODUCT, *[("", 13, NUMBER)] * 8],
    ),
}
RULES = [
    *("at most", "at least", "exactly", "between", "spacing", "longest gap"),
    *("never twice running", "run", "never follows", "changeovers", "changeover time"),
]
# The library's own list of settings, which tests/generated.rs writes out.
with Path(__file__).with_name("settings.csv").open(encoding="utf-8", newline="") as listing:
    SETTINGS = list(csv.DictReader(listing))
FORMATS = {"time": TIME, "date": DATE, "date or time": f"[<=1]{TIME};{DATE} {TIME}", "text": TEXT}
HELP = [
    ("Plan", "Products and their demands: the only sheet that you must fill in."),
    ("Settings", "The takt, the objective, the days to plan, and what is built mid-shift."),
    *((name, hint) for name, (hint, _) in COLUMNS.items() if name != "Plan"),
    ("Report", "The result, notes on what was left out, and every rule in force with its cells."),
]
CHORES = [
    ("Clear sample", "ClearSample", "Takes the sample's products out of every list."),
    ("New day", "NewDay", "Clears what was built and what was made before slot 1."),
    ("Import", "ImportPlan", "Copies the inputs of a workbook of an earlier release."),
    ("Run the self-test", "TestPlanner", "Checks prv on this PC, in a scratch workbook."),
]
STUCK = (
    "If a button does nothing, close Excel, right-click the zip, choose Properties, tick Unblock "
    "and unzip it again. Keep prv32.dll and prv64.dll beside this workbook."
)


class Inputs(Sheets):
    def __init__(self, book: Any, lists: Lists, titles: dict[str, list[str]]) -> None:
        super().__init__(book)
        self.lists, self.titles = lists, titles

    def entry(self, number_format: str, **settings: Any) -> Any:
        return self.column(number_format, bg_color=ENTRY, border=1, border_color=RULE, **settings)

    def input_sheet(self, name: str, hint: str) -> Any:
        sheet = self.sheet(name, "Production plan" if name == "Plan" else name, hint, AMBER)
        self.mark(sheet)
        # Whatever is pasted into the margin must show.
        sheet.set_column("A:A", 1.5)
        sheet.set_row(TITLE_ROW, 20, self.style())
        sheet.freeze_panes(TITLE_ROW + 1, 0)
        sheet.repeat_rows(TITLE_ROW)
        button = {"macro": "LevelPlan", "caption": "Level", "description": "Levels the plan"}
        sheet.insert_button(
            "B1", button | {"x_offset": 300, "y_offset": 5, "width": 130, "height": 36}
        )
        return sheet

    def entry_list(self, name: str) -> None:
        hint, columns = COLUMNS[name]
        sheet = self.input_sheet(name, hint)
        further = iter(self.titles.get(name, []))
        looks = [self.entry(number_format) for *_, number_format in columns]
        for at, (title, width, number_format) in enumerate(columns, start=1):
            sheet.set_column(at, at, width, looks[at - 1])
            heading = self.heading(number_format)
            heading.set_num_format(NUMBER if title else TEXT)
            sheet.write(TITLE_ROW, at, title or next(further, None), heading)
        for row, entries in enumerate(self.lists.get(name, []), start=TITLE_ROW + 1):
            for at, entry in enumerate(entries):
                look = self.entry(DATE) if isinstance(entry, date) else looks[at]
                sheet.write(row, at + 1, entry, look)
        if len(columns) > 5:
            sheet.set_landscape()
        if name == "Calendar":
            self.offer(sheet, "B5:B1000", ["Shift", "Break", "Holiday"])
        if name == "Line rules":
            self.offer(sheet, "C5:C1000", RULES)

    def offer(self, sheet: Any, cells: str, choices: list[str]) -> None:
        """The library judges what is typed, and takes more spellings than these."""
        sheet.data_validation(cells, {"validate": "list", "source": choices, "show_error": False})

    def settings(self) -> None:
        sheet = self.input_sheet("Settings", "Any of these may be left blank.")
        given = {label: value for label, value in self.lists.get("Settings", [])}
        for at, (title, width) in enumerate([("Setting", 26), ("Value", 24), ("Meaning", 62)], 1):
            sheet.set_column(at, at, width)
            sheet.write(TITLE_ROW, at, title, self.heading(""))
        for row, setting in enumerate(SETTINGS, start=TITLE_ROW + 1):
            label, number_format = setting["label"], FORMATS.get(setting["type"], NUMBER)
            sheet.set_row(row, 19)
            sheet.write(row, 1, label, self.column(""))
            sheet.write(row, 2, given.get(label), self.entry(number_format, align="left"))
            sheet.write(row, 3, setting["hint"], self.column("", font_color=GREY))
            if setting["choices"]:
                choices = [choice.capitalize() for choice in setting["choices"].split("|")]
                self.offer(sheet, f"C{row + 1}", choices)

    def help(self) -> None:
        sheet = self.sheet("Help", "Help", "The full guide is in the same zip.", GREY)
        sheet.set_column("B:B", 20)
        sheet.set_column("C:C", 90)
        line = {"bottom": 1, "bottom_color": RULE}
        for row, (caption, macro, text) in enumerate(CHORES, start=TITLE_ROW):
            sheet.set_row(row, 30)
            button = {"macro": macro, "caption": caption, "description": text}
            sheet.insert_button(row, 1, button | {"y_offset": 4, "width": 135, "height": 32})
            sheet.write(row, 2, text, self.style())
        top = TITLE_ROW + len(CHORES) + 1
        for row, (name, text) in enumerate(HELP, start=top):
            sheet.set_row(row, 21)
            link = self.style(bold=True, font_color=TEAL, underline=1, **line)
            sheet.write_url(row, 1, f"internal:'{name}'!B4", link, name)
            sheet.write(row, 2, text, self.style(**line))
        end = top + len(HELP) + 1
        sheet.set_row(end, 34)
        sheet.merge_range(end, 1, end, 2, STUCK, self.style(text_wrap=True, font_color=GREY))
