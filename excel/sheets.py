"""The sheets of the planning workbook: sample inputs, and empty outputs with all their formats.

The macro writes values only. PlannerLayout.bas holds the matching cell positions, and the library's
tables bring the row keys.
"""

from typing import Any

INK, NAVY, TEAL, AMBER = "#1F2933", "#1F3A5F", "#0F8B8D", "#D9822B"
GREY, RULE, PALE, ENTRY = "#616E7C", "#D5DBE3", "#F1F4F8", "#FFFBEB"
PALETTE = [
    "8FC1F0",
    "F9C784",
    "9FD8B4",
    "F4A6A3",
    "C5B3E6",
    "F5E08A",
    "8ED8DB",
    "E8B0D6",
    "C4D98B",
    "C9B8A8",
]
LAST_ROW = 1048576
CHART_ROWS = 98
LIST_ROW, LIST_DEPTH = 14, 14

CODE_NAMES = [
    f"{name}Sheet" for name in ["Plan", "Parts", "Report", "Box", "Sequence", "Help", "Chart"]
]

OBJECTIVES = ["Squared deviations", "Absolute deviations", "Largest deviation", "Parts usage"]
# Name, demand, pack size, weight, first slot, last slot, deviation limit, and the parts of a unit.
PRODUCTS: list[tuple[list[Any], list[Any]]] = [
    (["City 28", 135, 5, 1], [1, None, None, 2, 1]),
    (["City 26", 90, 5, 1], [1, None, None, 2, None]),
    (["Trekking", 75, 5, 1], [None, 1, 1, 2, 1]),
    (["Mountain", 55, 5, 1], [None, 1, 2, None, None]),
    (["Folding", 35, 5, 1], [1, None, None, 2, None]),
    (["Cargo", 20, 5, 2, 10], [None, 1, 3, 3, 2]),
    (["Tandem", 10, 5, 1, None, None, 2], [None, 2, 2, 2, 1]),
]
PARTS = ["Hub motor", "Mid motor", "Disc brake", "Mudguard", "Rack"]
BREAKS = [(8 * 60, 8 * 60 + 20), (10 * 60 + 20, 11 * 60)]
FIXED = [[1, "City 28"]]
OWN = [
    *(["City 28", 14], ["City 26", 9], ["Trekking", 8], ["Mountain", 11], ["Cargo", 4]),
    *(["City 28", 13], ["City 26", 9], ["Trekking", 7], ["Folding", 7], ["Tandem", 2]),
]
HELP = [
    (
        "Level a day",
        (
            "Type products and demands on Plan, and press Level. Only Product, Demand, "
            "the takt time and the shift start are needed; clear the sample rules you do not want."
        ),
    ),
    ("Slot", "One place in the sequence: one unit, or one pack if the product has a pack size."),
    (
        "Deviation",
        (
            "How many slots a product is ahead of or behind its even rate. The objective "
            "says how deviations add up, and a weight makes a product's deviations count for more."
        ),
    ),
    (
        "Rules",
        (
            "A product can be kept between a first and a last slot, or within a deviation "
            "limit. A fixed slot always holds its product."
        ),
    ),
    (
        "Mid-shift",
        (
            "Enter the slots built as planned, change the demands (for the whole day) and "
            "press Level. If the line departed from the plan, list what was built instead."
        ),
    ),
    ("Your sequence", "The sequence to compare with, in runs. A blank count is one slot."),
    ("Parts", "Choose the objective Parts usage to level the parts listed on Parts."),
    (
        "Results",
        (
            "Level rewrites Report, Box and Sequence, and no other sheet that you can see. "
            "If it fails, they stay as they were. Each says whether it is proven optimal."
        ),
    ),
    (
        "Nothing happens",
        (
            "Close Excel. Right-click the zip, choose Properties, tick Unblock and "
            "unzip it again. Keep prv32.dll and prv64.dll beside this workbook."
        ),
    ),
]


class Planner:
    """Adds the sheets to an XlsxWriter workbook."""

    def __init__(self, book: Any) -> None:
        self.book = book
        self.plan()
        self.parts()
        self.report()
        self.box()
        self.sequence()
        self.help()
        self.chart_data()

    def style(self, **settings: Any) -> Any:
        return self.book.add_format({"font_color": INK, "valign": "vcenter"} | settings)

    def heading(self, align: str = "right") -> Any:
        return self.style(bold=True, font_color="white", bg_color=NAVY, align=align, indent=1)

    def entry(self, number_format: str = "General", align: str = "right") -> Any:
        look = {"bg_color": ENTRY, "border": 1, "border_color": RULE}
        return self.style(num_format=number_format, align=align, indent=1, **look)

    def sheet(self, name: str, title: str, subtitle: str, tab: str) -> Any:
        sheet = self.book.add_worksheet(name)
        sheet.set_vba_name(f"{name}Sheet")
        sheet.set_tab_color(tab)
        sheet.hide_gridlines(2)
        sheet.set_landscape()
        sheet.set_paper(9)
        sheet.set_margins(0.4, 0.4, 0.5, 0.6)
        sheet.fit_to_pages(1, 0)
        sheet.set_footer("&L&F&RPage &P of &N")
        sheet.set_column("A:A", 1.5, self.style(num_format=";;;"))
        sheet.set_row(0, 34)
        sheet.set_row(2, 9)
        sheet.write("B1", title, self.style(bold=True, font_size=20, font_color=NAVY))
        sheet.write("B2", subtitle, self.style(font_color=GREY, align="left"))
        return sheet

    def output_sheet(self, name: str, title: str) -> Any:
        sheet = self.sheet(name, title, "Press Level on the Plan sheet to fill this in.", TEAL)
        doubtful = 'OR(ISNUMBER(SEARCH("not proven",$B$2)),LEFT($B$2,7)="Warning")'
        self.when(sheet, "B2", doubtful, font_color="#B44D12", bold=1)
        return sheet

    def when(self, sheet: Any, cells: str, condition: str, **look: Any) -> None:
        rule = {"type": "formula", "criteria": f"={condition}"}
        sheet.conditional_format(cells, rule | {"format": self.book.add_format(look)})

    def name(self, name: str, sheet: Any, column: str, row: int, last_row: int = 0) -> None:
        end = f":${column}${last_row}" if last_row else ""
        self.book.define_name(name, f"={sheet.name}!${column}${row}{end}")

    def section(self, sheet: Any, cell: str, text: str) -> None:
        sheet.write(cell, text, self.style(bold=True, font_size=12, font_color=TEAL))

    def plan(self) -> None:
        hint = "Fill in the yellow cells and press Level. Lists may run on below them."
        sheet = self.sheet("Plan", "Production plan", hint, AMBER)
        self.settings(sheet)
        self.breaks(sheet)
        button = {"macro": "LevelPlan", "caption": "Level", "width": 170, "height": 56}
        sheet.insert_button("J5", button | {"description": "Levels the plan"})
        products = [
            *(("Product", "ProductNames"), ("Demand", "Demands"), ("Pack size", "PackSizes")),
            *(("Weight", "Weights"), ("First slot", "FirstSlots"), ("Last slot", "LastSlots")),
            ("Deviation limit", "DeviationLimits"),
        ]
        self.entry_list(sheet, "Products", "B", products, [row for row, _ in PRODUCTS])
        fixed = [("Slot", "FixedSlots"), ("Product", "FixedProducts")]
        self.entry_list(sheet, "Fixed slots", "J", fixed, FIXED)
        own = [("Product", "OwnProducts"), ("Slots", "OwnRuns")]
        self.entry_list(sheet, "Your sequence", "M", own, OWN)
        built = [("Product", "BuiltProducts"), ("Slots", "BuiltRuns")]
        self.entry_list(sheet, "Built, if not as planned", "P", built, [])
        for column in "ILO":
            sheet.set_column(f"{column}:{column}", 2)

    def settings(self, sheet: Any) -> None:
        self.section(sheet, "B4", "Settings")
        rows = [
            ("Takt, seconds a unit", "Takt", 60, "General"),
            ("Shift start", "ShiftStart", 6 / 24, "hh:mm"),
            ("Minutes a box column", "Pitch", 20, "General"),
            ("Objective", "Objective", OBJECTIVES[0], "General"),
            ("Slots built as planned", "SlotsBuilt", 0, "General"),
            ("Time limit, seconds", "TimeLimit", 30, "General"),
        ]
        for row, (label, name, value, number_format) in enumerate(rows, start=5):
            sheet.write(f"B{row}", label, self.style())
            sheet.merge_range(f"C{row}:D{row}", "", self.entry(number_format))
            sheet.write(f"C{row}", value, self.entry(number_format))
            self.name(name, sheet, "C", row)
            if name == "Objective":
                sheet.data_validation(f"C{row}", {"validate": "list", "source": OBJECTIVES})

    def breaks(self, sheet: Any) -> None:
        self.section(sheet, "F4", "Breaks, every day")
        for side, (column, label, name) in enumerate(
            [("F", "From", "BreakStarts"), ("G", "To", "BreakEnds")]
        ):
            sheet.write(f"{column}5", label, self.heading())
            times = [pause[side] / (24 * 60) for pause in BREAKS]
            sheet.write_column(f"{column}6", (times + [None] * 6)[:6], self.entry("hh:mm"))
            self.name(name, sheet, column, 5, LIST_ROW - 1)

    def entry_list(
        self, sheet: Any, title: str, first: str, columns: list[tuple[str, str]], rows: list[Any]
    ) -> None:
        self.section(sheet, f"{first}{LIST_ROW - 1}", title)
        for index, (label, name) in enumerate(columns):
            column = chr(ord(first) + index)
            # Names are formatted as text all the way down, so that 0123 can be typed or pasted.
            number_format, align = ("@", "left") if label == "Product" else ("General", "right")
            width = 22 if column == "B" else 15 if align == "left" else max(len(label) + 3, 11)
            plain = self.style(num_format=number_format, align=align, indent=1)
            sheet.set_column(f"{column}:{column}", 8 if "Slot" in label else width, plain)
            sheet.write(f"{column}{LIST_ROW}", label, self.heading(align))
            values = [row[index] if index < len(row) else None for row in rows]
            values += [None] * (LIST_DEPTH - len(values))
            sheet.write_column(f"{column}{LIST_ROW + 1}", values, self.entry(number_format, align))
            self.name(name, sheet, column, LIST_ROW)

    def parts(self) -> None:
        hint = "What one unit takes of each part. Add a row for a product and a column for a part."
        sheet = self.sheet("Parts", "Bill of materials", hint, AMBER)
        sheet.set_column("B:B", 22, self.style(num_format="@", align="left", indent=1))
        sheet.set_column("C:Z", 13)
        sheet.write("B4", "Product weight", self.style())
        sheet.write("C4", 0, self.entry())
        why = "Above 0, the objective Parts usage also keeps the products level."
        sheet.write("D4", why, self.style(font_color=GREY, indent=1))
        sheet.write("B6", "Part weight", self.style())
        sheet.write("B7", "Product", self.heading("left"))
        for name, column, row in [
            ("ProductWeight", "C", 4),
            ("PartWeights", "B", 6),
            ("BillProducts", "B", 7),
        ]:
            self.name(name, sheet, column, row)
        spare = [None] * 3
        sheet.write_row("C6", [1] * len(PARTS) + spare, self.entry())
        heading = self.heading()
        heading.set_num_format("@")
        sheet.write_row("C7", PARTS + spare, heading)
        for index in range(LIST_DEPTH):
            product, usage = PRODUCTS[index] if index < len(PRODUCTS) else ([None], [])
            sheet.write(7 + index, 1, product[0], self.entry("@", "left"))
            blanks = [None] * (len(PARTS) + len(spare) - len(usage))
            sheet.write_row(7 + index, 2, usage + blanks, self.entry())
        sheet.freeze_panes(7, 0)

    def report(self) -> None:
        sheet = self.output_sheet("Report", "Level schedule")
        change = "+0%;-0%;0%"
        for name_column, figures, last in ["B", "C:D", "E"], ["G", "H:I", "J"]:
            left = self.style(align="left", indent=1)
            sheet.set_column(f"{name_column}:{name_column}", 31, left)
            sheet.set_column(
                figures, 15, self.style(num_format="#,##0.00", align="right", indent=1)
            )
            sheet.set_column(
                f"{last}:{last}", 14, self.style(num_format=change, indent=1, align="right")
            )
            for row in 4, 30:
                sheet.write(f"{name_column}{row}", None, self.heading("left"))
                sheet.write_row(f"{figures[0]}{row}", [None] * 3, self.heading())
            ruled = {"bottom": 1, "bottom_color": RULE}
            cells = f"{name_column}31:{last}{LAST_ROW}"
            self.when(sheet, cells, f'${name_column}31<>""', **ruled)
        sheet.set_column("F:F", 3)
        sheet.write("B4", "Score", self.heading("left"))
        sheet.write("G4", "The day", self.heading("left"))
        scores = ["#,##0.00", "#,##0.00", "#,##0", "#,##0", "General"]
        facts = [
            "Units",
            "Slots",
            "Slots already built",
            "Last unit done",
            "Lower bound on the cost",
        ]
        for row, (number_format, fact) in enumerate(zip(scores, facts, strict=True), start=5):
            line = {"bottom": 1, "bottom_color": RULE, "indent": 1}
            figure = line | {"align": "right", "num_format": number_format}
            sheet.set_row(row - 1, 19)
            sheet.write(f"B{row}", None, self.style(align="left", **line))
            sheet.write(f"C{row}", None, self.style(**figure))
            sheet.write(f"D{row}", None, self.style(bold=True, font_color=TEAL, **figure))
            sheet.write(f"E{row}", None, self.style(**figure | {"num_format": change}))
            sheet.write_row(f"G{row}", [fact, None, None], self.style(align="left", **line))
            total = {"num_format": "#,##0.00" if row == 9 else "#,##0", "bold": True}
            sheet.write(f"J{row}", None, self.style(**figure | total))
        for row in 3, 29:
            sheet.set_row(row, 20)
        sheet.set_row(27, 3)
        note = self.style(font_color="#B44D12", font_size=9, text_wrap=True)
        for row, height, cells in (9, 25, "B10:J10"), (28, 37, "B29:E29"), (28, 37, "G29:J29"):
            sheet.set_row(row, height)
            sheet.merge_range(cells, "", note)
        sheet.insert_chart("B11", self.chart(), {"description": "Largest deviation over the day"})

    def chart(self) -> Any:
        chart = self.book.add_chart({"type": "line"})
        for column, colour in ("B", AMBER), ("C", TEAL):
            chart.add_series(
                {
                    "name": f"='Chart data'!${column}$1",
                    "categories": f"='Chart data'!$A$2:$A${CHART_ROWS}",
                    "values": f"='Chart data'!${column}$2:${column}${CHART_ROWS}",
                    "line": {"color": colour, "width": 2.25},
                }
            )
        font = {"color": GREY, "size": 10, "bold": False}
        axis = {"num_font": font, "name_font": font}
        title = "How far the worst product is from its even rate"
        chart.set_title({"name": title, "name_font": {"size": 13, "color": NAVY}})
        hourly = {"interval_unit": 12, "major_tick_mark": "none", "position_axis": "on_tick"}
        chart.set_x_axis(axis | hourly | {"text_axis": True, "line": {"color": RULE}})
        grid = {"major_gridlines": {"visible": True, "line": {"color": RULE, "width": 0.5}}}
        scale = {"name": "Slots ahead or behind", "min": 0, "num_format": "General"}
        chart.set_y_axis(axis | grid | scale | {"line": {"none": True}})
        chart.set_legend({"position": "bottom", "font": font})
        chart.set_chartarea({"border": {"none": True}})
        chart.set_size({"width": 1110, "height": 339})
        return chart

    def box(self) -> None:
        sheet = self.output_sheet("Box", "Heijunka box")
        sheet.set_default_row(28)
        for row in 1, 3:
            sheet.set_row(row, 16)
        hint = "Units to start in each period."
        sheet.write("B4", hint, self.style(font_color=GREY, font_size=9, align="left"))
        sheet.set_column("B:B", 18, self.style(bold=True, align="left", indent=1))
        sheet.set_column("C:Z", 5.7, self.style(align="center", shrink=True))
        cells = f"B5:Z{LAST_ROW}"
        walls = {"border": 1, "border_color": "white"}
        self.when(sheet, cells, "$A5=-1", bg_color=NAVY, font_color="white", bold=True)
        self.when(sheet, cells, "$A5=-2", bg_color=RULE, **walls)
        self.when(sheet, cells, 'AND($A5>0,B5="")', bg_color=PALE, **walls)
        for key, colour in enumerate(PALETTE, start=1):
            self.when(sheet, cells, f'AND($A5={key},B5<>"")', bg_color=f"#{colour}", **walls)
        sheet.freeze_panes(4, 2)
        sheet.repeat_rows(0, 3)

    def sequence(self) -> None:
        sheet = self.output_sheet("Sequence", "Sequence")
        sheet.set_portrait()
        columns = [
            *(
                ("Slot", 9, "0"),
                ("Day", 7, "0"),
                ("Start", 11, "hh:mm:ss"),
                ("End", 11, "hh:mm:ss"),
            ),
            *(("Product", 24, ""), ("Units", 9, "#,##0"), ("Made so far", 14, "#,##0")),
            *(("Largest deviation", 19, "0.00"), ("Note", 9, "")),
        ]
        sheet.set_row(3, 20)
        for index, (label, width, number_format) in enumerate(columns, start=1):
            align = "right" if number_format else "left"
            look = self.style(num_format=number_format or "General", align=align, indent=1)
            sheet.set_column(index, index, width, look)
            sheet.write(3, index, label, self.heading(align))
        for key, colour in enumerate(PALETTE, start=1):
            self.when(sheet, f"F5:F{LAST_ROW}", f"$A5={key}", bg_color=f"#{colour}")
        self.when(sheet, f"B5:J{LAST_ROW}", '$J5="Built"', font_color=GREY, italic=True)
        self.when(sheet, f"B5:J{LAST_ROW}", "$A5>0", bottom=1, bottom_color=RULE)
        sheet.freeze_panes(4, 0)
        sheet.repeat_rows(3)

    def help(self) -> None:
        sheet = self.sheet("Help", "Help", "The full guide is Guide.txt, in the same zip.", GREY)
        sheet.set_column("B:B", 18)
        sheet.set_column("C:C", 100)
        line = {"bottom": 1, "bottom_color": RULE}
        for row, (topic, text) in enumerate(HELP, start=3):
            sheet.set_row(row, 36)
            sheet.write(row, 1, topic, self.style(bold=True, font_color=TEAL, **line))
            sheet.write(row, 2, text, self.style(text_wrap=True, **line))
        button = {
            "macro": "PrvSelfTest",
            "caption": "Run the self-test",
            "width": 170,
            "height": 36,
        }
        sheet.insert_button(len(HELP) + 4, 1, button)

    def chart_data(self) -> None:
        sheet = self.book.add_worksheet("Chart data")
        sheet.set_vba_name("ChartSheet")
        sheet.write_row("A1", ["Time", "Your sequence", "Levelled"])
        sheet.hide()
