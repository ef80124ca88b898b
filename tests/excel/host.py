"""An Excel to test in: pyOpenVBA's interpreter and object model, with what they lack filled in.

That is Declare calls, AddressOf, 32-bit compilation, VBA functions in cells, and a few members.
The VBA itself runs as it is shipped.
"""

import ctypes
import datetime
import functools
import ntpath
import re
from unittest import mock

from pyopenvba.apps.excel import Application, ExcelApplication, Range, Workbook, Worksheet
from pyopenvba.apps.excel._bridge import ExcelBridge
from pyopenvba.apps.excel._engine_book import EngineBook, scalar
from pyopenvba.apps.excel._model import Workbooks
from pyopenvba.formula._calc import evaluator, nodes
from pyopenvba.formula._calc import values as formula
from pyopenvba.interpreter import _ast, _preprocess
from pyopenvba.interpreter._intrinsics import INTRINSICS
from pyopenvba.interpreter._objects import MemberSpec, VBAObject, member, method
from pyopenvba.interpreter._parse import parse_module
from pyopenvba.interpreter._runtime import ErrObject, Interpreter, ModuleRuntime, Slot
from pyopenvba.interpreter._values import (
    EMPTY,
    MISSING,
    VBAArray,
    VBADate,
    VBAErrorValue,
    VBAInt,
    coerce,
    default_for,
)
from windows import PROGRESS, ROOT, Dll, Windows

BUILT = ROOT / "target" / "excel"
MODULE = ROOT / "bindings" / "vba" / "Prv.bas"
EXAMPLE = ROOT / "examples" / "vba" / "Minimal.bas"
FOLDER = r"C:\Plans"
C_TYPES = {
    "Byte": ctypes.c_uint8,
    "Integer": ctypes.c_int16,
    "Long": ctypes.c_int32,
    "LongLong": ctypes.c_int64,
    "Double": ctypes.c_double,
}
GUARD = b"\xa5" * 64


@functools.cache
def parsed(source, bits, **options):
    with mock.patch.dict(_preprocess.DEFAULT_CONSTANTS, Win64=bits == 64):
        return parse_module(source, **options)


class Machine(Interpreter):
    def __init__(self, application, windows):
        super().__init__(ExcelBridge(application))
        self.windows = windows
        self.err.windows = windows
        self.callbacks = []
        self.pointer_type = "LongLong" if windows.bits == 64 else "Long"

    def add_module(self, source, **options):
        module = parsed(source.replace("LongPtr", self.pointer_type), self.windows.bits, **options)
        self.modules[module.name.lower()] = ModuleRuntime(module, self)
        return self.modules[module.name.lower()]

    def _evaluate(self, expression, frame):
        if type(expression) is not _ast.AddressOf:
            return super()._evaluate(expression, frame)
        self.callbacks.append(PROGRESS(lambda *given: int(self.run(expression.name, given))))
        return VBAInt(ctypes.cast(self.callbacks[-1], ctypes.c_void_p).value, self.pointer_type)

    def _call_name(self, callee, args, frame, **options):
        declare = frame.module.declares.get(callee.name.lower())
        if declare is None:
            return super()._call_name(callee, args, frame, **options)
        arguments, copy_backs = [], []
        for parameter, argument in zip(declare.params, args, strict=True):
            if parameter.by_val:
                value = coerce(self.evaluate(argument.value, frame), parameter.declared)
                arguments.append(C_TYPES[parameter.declared](value))
            else:
                buffer, copy_back = self.by_reference(parameter.declared, argument.value, frame)
                arguments.append(buffer)
                copy_backs.append(copy_back)
        result = self.windows.call(declare.library, declare.alias or declare.name, arguments)
        for copy_back in copy_backs:
            copy_back()
        return coerce(result, declare.returns)

    def by_reference(self, declared, expression, frame):
        """The memory from a variable or an array entry onwards, and a guard to catch overruns."""
        if isinstance(expression, _ast.Index):
            array = self.evaluate(expression.target, frame)
            start = array.offset([self.evaluate(one.value, frame) for one in expression.args])
            actual, items = array.element_type, array.items[start:]
        else:
            slot = self.lookup(expression.name, frame, want_slot=True)
            assert isinstance(slot, Slot)
            array, actual, items = None, slot.declared, [slot.get()]
        assert actual == declared, f"ByRef argument type mismatch: {actual} for {declared}"
        kind = C_TYPES[declared] * len(items)
        before = bytes(kind(*items))
        memory = bytearray(before + GUARD)
        buffer = kind.from_buffer(memory)

        def copy_back():
            assert memory.endswith(GUARD), "the DLL wrote past the end of an array"
            if array is None:
                slot.set(buffer[0])
            elif not memory.startswith(before):
                wrap = float if declared == "Double" else lambda item: VBAInt(item, declared)
                array.items[start:] = map(wrap, buffer)

        return buffer, copy_back


def add_property(cls, name, getter, setter=None):
    cls.vba_add_member(MemberSpec(name=name, kind="property", getter=getter, setter=setter))


add_property(ErrObject, "LastDllError", lambda err: VBAInt(err.windows.last_error))
add_property(Application, "Caller", lambda app: getattr(app, "caller", VBAErrorValue(2023)))
add_property(Workbook, "Date1904", lambda book: getattr(book, "counts_from_1904", False))
add_property(
    Application,
    "EnableCancelKey",
    lambda app: app.cancel_key,
    lambda app, value: setattr(app, "cancel_key", value),
)


class PageBreaks(VBAObject):
    def __init__(self):
        self.rows = []

    @method
    def Add(self, Before):
        self.rows.append(int(Before.vba_get("Row")))

    @member
    def Count(self):
        return VBAInt(len(self.rows), "Long")


def page_breaks(sheet):
    return vars(sheet).setdefault("page_breaks", PageBreaks())


class PageSetup(VBAObject):
    zoom = 100


def page_setup(sheet):
    return vars(sheet).setdefault("print_setup", PageSetup())


def reset_page_breaks(sheet):
    """Takes the worse case, in which the scale goes with the breaks."""
    page_breaks(sheet).rows.clear()
    page_setup(sheet).zoom = 100


def open_workbook(books, path, _links, read_only):
    assert read_only and books.application.security == 3, "its macros could run"
    return books.Open(path)


def add_method(cls, name, call, *parameters):
    cls._vba_members[name.lower()] = MemberSpec(name, "method", call, parameters=parameters)


add_property(Worksheet, "HPageBreaks", page_breaks)
add_property(Worksheet, "PageSetup", page_setup)
add_property(PageSetup, "Zoom", lambda it: it.zoom, lambda it, value: setattr(it, "zoom", value))
add_property(
    Application,
    "AutomationSecurity",
    lambda app: getattr(app, "security", 1),
    lambda app, value: setattr(app, "security", value),
)
add_method(Worksheet, "ResetAllPageBreaks", reset_page_breaks)
add_method(Application, "GetOpenFilename", lambda app, _: app.chosen_file, "FileFilter")
add_method(Workbooks, "Open", open_workbook, "Filename", "UpdateLinks", "ReadOnly")
# VBA's AscW gives a signed Integer.
INTRINSICS["ascw"] = lambda _, args, __: VBAInt(ctypes.c_int16(ord(args[0][0])).value, "Integer")


def call_in_cell(context, node, built_in=evaluator.Context._call):
    """Lets a formula call a VBA function, with ranges as Range objects and Application.Caller set."""
    if not node.name.lower().startswith("prv"):
        return built_in(context, node)
    book = context.book.book
    application = book.application

    def argument(one):
        if isinstance(one, nodes.Missing):
            return MISSING
        value = context.evaluate(one)
        if isinstance(value, formula.Reference):
            area, sheet = value.area, book.sheet_named(value.area.sheet)
            corners = (area.top, area.left), (area.bottom, area.right)
            return sheet.vba_get("Range", [sheet.vba_get("Cells", at) for at in corners])
        return to_vba(value.rows) if isinstance(value, formula.Array) else value

    arguments = [argument(one) for one in node.args]
    cell = book.sheet_named(context.sheet).vba_get("Cells", [context.row, context.column])
    caller = cell.vba_get("CurrentArray") if cell.vba_get("HasArray") else cell
    with mock.patch.object(application, "caller", caller, create=True):
        result = application.interpreter.run(node.name, arguments)
    if not isinstance(result, VBAArray):
        return scalar(result)
    return formula.Array([[0.0 if v is None else scalar(v) for v in r] for r in to_python(result)])


def read_formula(book, text, built_in=EngineBook.read):
    """The engine cannot parse a function that is qualified by its workbook."""
    return built_in(book, re.sub(r"'[^']+'!(?=Prv)", "", text))


evaluator.Context._call = call_in_cell
EngineBook.read = read_formula


def to_vba(value):
    if isinstance(value, list) and value and isinstance(value[0], list):
        items = [to_vba(item) for column in zip(*value, strict=True) for item in column]
        return VBAArray([(1, len(value)), (1, len(value[0]))], items=items)
    if isinstance(value, list):
        return VBAArray([(0, len(value) - 1)], items=[to_vba(item) for item in value])
    if isinstance(value, str):
        # VBA's strings are UTF-16, so a character past U+FFFF is two.
        return "".join(map(chr, memoryview(value.encode("utf-16-le", "surrogatepass")).cast("H")))
    if isinstance(value, datetime.datetime):
        return VBADate.from_datetime(value)
    return EMPTY if value is None else value


def to_python(value):
    if isinstance(value, VBAArray):
        items = [to_python(item) for item in value.items]
        if value.dimensions == 1:
            return items
        height = value.bounds[0][1] - value.bounds[0][0] + 1
        return [items[row::height] for row in range(height)]
    if isinstance(value, str):
        return value.encode("utf-16-le", "surrogatepass").decode("utf-16-le", "surrogatepass")
    if isinstance(value, VBADate):
        return value.to_datetime()
    return None if value is EMPTY else int(value) if isinstance(value, VBAInt) else value


class Excel:
    """A built workbook, or a new one with a module imported, in a folder with both DLLs."""

    def __init__(self, workbook=None, bits=64, module=MODULE):
        files = {ntpath.join(FOLDER, f"prv{width}.dll"): Dll(width) for width in (32, 64)}
        self.windows = Windows(bits, files)
        self.app = ExcelApplication()
        self.application = self.app.application
        self.machine = Machine(self.application, self.windows)
        self.app.interpreter = self.application.interpreter = self.machine
        if workbook:
            self.book = self.app.open_workbook(workbook)
            assert "Prv" in self.app.load_vba(workbook)
        else:
            self.book = self.app.add_workbook()
            self.app.add_module(module.read_text(encoding="ascii"))
        self.application._this_workbook = self.book
        self.book.path = FOLDER

    def range(self, address) -> Range:
        name, _, cells = address.rpartition("!")
        sheet = self.book.sheet_named(name) if name else self.book.sheets_[0]
        return sheet.vba_get("Range", [cells])

    def type(self, corner, rows):
        """Enters rows as a user would: "=..." is a formula, and "'12" is text."""
        rows = rows if isinstance(rows, list) else [[rows]]
        for r, row in enumerate(rows):
            for c, entry in enumerate(row):
                self.range(corner).vba_get("Offset", [r, c]).vba_set("Value", to_vba(entry))

    def read(self, address):
        return to_python(self.range(address).vba_get("Value2"))

    def run(self, procedure, *arguments):
        return to_python(self.machine.run(procedure, [to_vba(one) for one in arguments]))

    def outputs(self, procedure, *arguments):
        """Runs a procedure, and gives what it left in the arguments that are given as `...`."""
        parameters = self.machine.find_procedure(procedure)[0].params
        passed = [
            Slot(default_for(parameter.declared), parameter.declared) if one is ... else one
            for one, parameter in zip(arguments, parameters, strict=False)
        ]
        self.run(procedure, *passed)
        return [to_python(one.get()) for one in passed if isinstance(one, Slot)]

    def macro(self, body, procedures=""):
        """Runs lines of VBA as a function named Result, in a module of the user's own."""
        source = f"Option Explicit\nFunction Result()\n{body}\nEnd Function\n{procedures}"
        self.app.add_module(source, name="Macro")
        return self.run("Macro.Result")

    def formula(self, text, at="Z1"):
        """What a formula spills, or its one value."""
        cell = self.range(at)
        cell.vba_set("Formula2", text)
        cell.vba_get("Value2")
        spilled = cell.vba_get("SpillingToRange") if cell.vba_get("HasSpill") else cell
        return to_python(spilled.vba_get("Value2"))

    def array_formula(self, text, at):
        self.range(at).vba_set("FormulaArray", text)
        return self.read(at)
