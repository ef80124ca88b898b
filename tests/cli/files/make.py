"""Writes one workbook with XlsxWriter, and has LibreOffice save it in each format."""

import subprocess
from datetime import date
from pathlib import Path
from tempfile import TemporaryDirectory

import xlsxwriter

FILTERS = ["xls", "ods", "xlsx"]


def write(path):
    book = xlsxwriter.Workbook(path, {"date_1904": True})
    book.add_worksheet("Notes").write_column(0, 0, [f"Note {n} 注" * 9 for n in range(150)])
    old = book.add_worksheet("Old")
    old.write_row(0, 0, ["Model", "Qty"])
    old.hide()
    sheet = book.add_worksheet("Monday")
    sheet.merge_range("A1:B1", "Line 2")
    sheet.write("C1", date(2027, 3, 2), book.add_format({"num_format": "yyyy-mm-dd"}))
    titles = [{"header": "Model", "total_string": "Total"}, {"header": "Qty"}]
    sheet.add_table("A3:B8", {"columns": titles, "total_row": True})
    sheet.write_row("A4", ["Se\u0301dan", 1200])
    sheet.write("A5", 123, book.add_format({"num_format": "0000"}))
    sheet.write_formula("B5", "=B4-1200", None, 0)
    sheet.write_row("A6", ["轿车", 2.5])
    sheet.set_row(5, None, None, {"hidden": True})
    sheet.write_formula("A7", '="P"&17', None, "")
    sheet.write("B7", 17, book.add_format({"num_format": '"P"00\\-00'}))
    sheet.write_formula("B8", "=SUBTOTAL(9,B4:B7)", None, 1219.5)
    sheet.write_formula("A10", "=1/0", None, "#DIV/0!")
    sheet.write_formula("B10", "=SUM(B4:B5)", None, 1200)
    sheet.write_formula("C10", '=""', None, "")
    sheet.write("IV65536", "far")
    book.close()


with TemporaryDirectory() as folder:
    source, here = Path(folder) / "calc.xlsx", Path(__file__).parent
    write(source)
    office = ["soffice", f"-env:UserInstallation={Path(folder).as_uri()}/user", "--headless"]
    for kind in FILTERS:
        subprocess.run([*office, "--convert-to", kind, "--outdir", here, source], check=True)
