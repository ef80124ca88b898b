"""Presses Level in LibreOffice, a second VBA and a second reader of the file.

usage: /usr/bin/python3 libreoffice.py WORKBOOK LIBRARY FOLDER

It writes FOLDER/result.json and FOLDER/workbook.pdf. LibreOffice has no Declare on Linux and lacks
a few of Excel's members, so `adapted` changes the copy of the macros that it holds in memory.
"""

import ctypes
import functools
import json
import os
import re
import shutil
import signal
import subprocess
import sys
import tempfile
import threading
import time
from pathlib import Path

import uno
import unohelper
from com.sun.star.beans import PropertyValue
from com.sun.star.connection import NoConnectException
from com.sun.star.container import XNameReplace

SECONDS = 600
LEVELLING = ["Prv", "Planner", "PlannerInput", "PlannerLayout", "PlannerOutput"]
DECLARE = re.compile(r'Private Declare PtrSafe Function (\w+) Lib "([^"]+)".*?\((.*)\) As \w+\n')
C_TYPES = {"Byte": ctypes.c_uint8, "Long": ctypes.c_int32, "Double": ctypes.c_double}
DRIVER = """
Public Bridge As Object
Public Shown As String
Public Function Press(givenBridge)
    Set Bridge = givenBridge
    LevelPlan
    Press = Shown
End Function
Public Sub Show(wording, style, title)
    Shown = wording
End Sub
"""


class Bridge(unohelper.Base, XNameReplace):
    """replaceByName calls the library, and getByName fetches its status and arguments."""

    def __init__(self, library):
        self.library = ctypes.CDLL(library)

    def replaceByName(self, signature, values):
        name, *parameters = signature.split(",")
        arguments = []
        for parameter, value in zip(parameters, values, strict=True):
            kind = C_TYPES[parameter.split()[-1]]
            items = value if isinstance(value, tuple | list) else [value]
            items = value.value if isinstance(value, uno.ByteSequence) else items
            by_value = parameter.startswith("ByVal")
            arguments.append(kind(value) if by_value else (kind * len(items))(*items))
        status = getattr(self.library, name.replace("dll_", "prv_"))(*arguments)
        self.result = (*(tuple(a) if isinstance(a, ctypes.Array) else 0 for a in arguments), status)

    def getByName(self, _):
        return self.result


def stand_in(declare):
    name, library, listed = declare.groups()
    parameters = [part.strip().replace("LongPtr", "Long") for part in listed.split(",") if part]
    names = [parameter.split()[1] for parameter in parameters]
    lines = [f"Private Function {name}({', '.join(names)}) As Long", "Dim back, k"]
    if library in ("kernel32", "user32"):
        lines.append(f"{name} = {int(library == 'kernel32')}")
    else:
        signature = ",".join([name, *parameters])
        lines.append(f'Bridge.replaceByName("{signature}", Array({", ".join(names)}))')
        lines += ['back = Bridge.getByName("")', f"{name} = back({len(names)})"]
        for at, (one, parameter) in enumerate(zip(names, parameters, strict=True)):
            if parameter.startswith("ByRef"):
                lines += [f"If IsArray({one}) Then", f"For k = 0 To UBound({one})"]
                lines += [f"{one}(k) = back({at})(k)", "Next k", "Else"]
                lines += [f"{one} = back({at})(0)", "End If"]
    return "\n".join([*lines, "End Function\n"])


def adapted(source):
    source = re.sub(r" _\n\s*", " ", source.replace("\r", ""))
    source = re.sub(r"(?s)#If Win64 Then\n(.*?)#Else\n.*?#End If", r"\1", source)
    source = re.sub(r"(?s)#If Mac Then.*?#End If", "", source)
    stand_ins = "".join(map(stand_in, DECLARE.finditer(source)))
    source = DECLARE.sub("", source)
    source = re.sub(r".*dll_.*", lambda line: line[0].replace("(0)", ""), source)
    for excel, libreoffice in [
        (".Value2", ".Value"),
        ("LongPtr", "Long"),
        ("MsgBox ", "Show "),
        ("As Long = vbExclamation", "As Long = 48"),
        ("PrvPlanSolveWatched(today", "PrvPlanSolveBest(today"),
        ("PrvPlanTabulateTradeoffWatched(today", "PrvPlanTabulateTradeoff(today"),
        ("ClearPageBreaks oneSheet", ""),
        ("AddressOf ShowProgress", "0"),
        ("TypeName(Application.Caller)", '""'),
        ('TypeName(oneSheet) <> "Worksheet"', "False"),
        ('"Error " & Err.Number', '"Line " & Erl & " of adapted.bas, error " & Err.Number'),
        ("If Not isTurned Then MarkTableRows sheet, grid.Origin", ""),
        ("grid.Origin.Worksheet.Parent.Date1904", "False"),
        ("area.Worksheet.FilterMode", "False"),
    ]:
        source = source.replace(excel, libreoffice)
    return source + stand_ins


def joined(sources):
    """One module, since LibreOffice keeps a Type to the module that declares it."""
    parts = [re.split(r"(?m)^(?=\w+ (?:Sub|Function) )", text, maxsplit=1) for text in sources]
    text = "\n".join([head for head, _ in parts] + [body for _, body in parts])
    return "Option VBASupport 1\nOption Explicit\n" + re.sub(
        r"(?m)^(Option|Attribute) .*", "", text
    )


def settings(**values):
    return tuple(PropertyValue(Name=name, Value=value) for name, value in values.items())


def connect(pipe):
    local = uno.getComponentContext()
    resolver = local.ServiceManager.createInstance("com.sun.star.bridge.UnoUrlResolver")
    for _ in range(600):
        try:
            context = resolver.resolve(f"uno:pipe,name={pipe};urp;StarOffice.ComponentContext")
            return context.ServiceManager.createInstance("com.sun.star.frame.Desktop")
        except NoConnectException:
            time.sleep(0.2)
    raise TimeoutError("LibreOffice did not start")


def press_level(desktop, workbook, library, folder):
    always_run_macros = 4
    options = settings(Hidden=True, MacroExecutionMode=always_run_macros)
    book = desktop.loadComponentFromURL(workbook.as_uri(), "_blank", 0, options)
    project = book.BasicLibraries.getByName("VBAProject")
    names = [name for name in project.ElementNames if name.startswith(("Prv", "Planner"))]
    sources = [adapted(project.getByName(name)) for name in LEVELLING]
    project.replaceByName("ThisWorkbook", "")
    for name in names:
        project.removeByName(name)
    project.insertByName("Driver", joined([*sources, DRIVER]))
    (folder / "adapted.bas").write_text(project.getByName("Driver"))
    address = "vnd.sun.star.script:VBAProject.Driver.Press?language=Basic&location=document"
    message = book.getScriptProvider().getScript(address).invoke((Bridge(library),), (), ())[0]
    result = {"message": message, "sheets": {}, "buttons": {}}
    for sheet in book.Sheets:
        cursor = sheet.createCursor()
        cursor.gotoEndOfUsedArea(True)
        result["sheets"][sheet.Name] = cursor.DataArray
        for form in sheet.DrawPage.Forms:
            for at in range(form.Count):
                button = form.getByIndex(at)
                button.Printable = True
                result["buttons"][button.Label] = [e.ScriptCode for e in form.getScriptEvents(at)]
    (folder / "result.json").write_text(json.dumps(result))
    book.storeToURL((folder / "workbook.pdf").as_uri(), settings(FilterName="calc_pdf_Export"))
    book.close(True)


def main(workbook, library, folder):
    with tempfile.TemporaryDirectory() as profile:
        pipe = Path(profile).name
        command = ["soffice", "--headless", "--norestore", f"--accept=pipe,name={pipe};urp;"]
        command.append(f"-env:UserInstallation={Path(profile).as_uri()}")
        office = subprocess.Popen(command, start_new_session=True)
        # Its launcher can hang on a polite request to stop. A macro that waits is ended too.
        stop = functools.partial(os.killpg, office.pid, signal.SIGKILL)
        watchdog = threading.Timer(SECONDS, stop)
        watchdog.start()
        try:
            press_level(
                connect(pipe), Path(shutil.copy(workbook, profile)), library, Path(folder).resolve()
            )
        finally:
            watchdog.cancel()
            stop()
            office.wait()


if __name__ == "__main__":
    main(*sys.argv[1:])
