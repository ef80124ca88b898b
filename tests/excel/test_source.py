"""The VBA as text: what the compiler and the editor of Excel would refuse."""

import re
import sys

import pytest
from host import EXAMPLE, MODULE
from pyvbaanalysis import ConditionalCompilationEnvironment, analyze_loose_files
from pyvbaanalysis.lexer.keyword_table import RESERVED_IDENTIFIERS
from windows import ROOT

sys.path.insert(0, str(MODULE.parent))

import generate

HEADER = generate.prv_header.read()
SOURCES = [MODULE, *sorted((ROOT / "excel").glob("*.bas"))]
START = MODULE.with_name("PrvStart.bas")
each_source = pytest.mark.parametrize("path", [*SOURCES, START, EXAMPLE], ids=lambda p: p.name)


def code(path):
    """Whole statements, without their comments and strings."""
    text = re.sub(r'"[^"\n]*"|\'.*', "", path.read_text(encoding="ascii"))
    return re.sub(r" _\n\s*", " ", text)


def lint(paths, bits):
    width = ConditionalCompilationEnvironment(compiler_constants={"Win64": int(bits == 64)})
    found = analyze_loose_files(paths, conditional_compilation=width, inline_suppression=False)
    return [problem.message for problems in found.values() for problem in problems]


def test_the_module_is_not_stale():
    wanted = generate.module_text(HEADER).encode("ascii")
    assert MODULE.read_bytes() == wanted, "run python3 bindings/vba/generate.py"


@pytest.mark.parametrize("bits", [32, 64])
@pytest.mark.parametrize(
    "paths", [[MODULE, START], SOURCES, [EXAMPLE]], ids=["add-in", "planner", "example"]
)
def test_lint(paths, bits):
    assert lint(paths, bits) == []


@pytest.mark.parametrize(
    "fault",
    [
        'Private Declare Function F Lib "f" () As Long',
        "Sub S(n As Long)\nDim i As Integer\nS i\nEnd Sub",
        "Sub S(area As Range)\narea.Worksheet.UsedArea.Clear\nEnd Sub",
    ],
)
def test_the_linter_sees_faults_in_the_width_that_it_is_given(tmp_path, fault):
    faulty = tmp_path / "Faulty.bas"
    faulty.write_text(f"Option Explicit\n#If Win64 Then\n{fault}\n#End If\n")
    assert lint([faulty], 64) and not lint([faulty], 32)


@each_source
def test_the_limits_of_the_editor(path):
    text = path.read_text(encoding="ascii")
    assert "\nOption Explicit\n" in text
    assert max(map(len, text.splitlines())) <= 110
    assert not re.search(r"(.* _\n){24}", text), "too many line continuations"
    assert not re.search(r"(?m)^\s*'.* _$", text), "a comment swallows the next line"
    assert max(map(len, code(path).splitlines())) < 1000


@each_source
def test_no_name_is_reserved_or_hides_a_procedure(path):
    procedures = re.findall(r"(?m)^(?:Public|Private) (?:Sub|Function) (\w+)", code(path))
    variables = re.findall(r"(\w+)(?:\([^()]*\))? As \w", re.sub(r"(Function) \w+", "", code(path)))
    assert procedures and variables
    procedures, variables = ({name.lower() for name in names} for names in (procedures, variables))
    assert not (procedures | variables) & RESERVED_IDENTIFIERS
    assert not procedures & variables


@pytest.mark.parametrize("dll", ["prv32.dll", "prv64.dll"])
def test_each_declare_has_the_types_of_its_c_function(dll):
    vba_types = {
        "int32_t": "ByVal Long",
        "double": "ByVal Double",
        "PrvProgress": "ByVal LongPtr",
        "int32_t *": "ByRef Long",
        "double *": "ByRef Double",
        "char *": "ByRef Byte",
    }
    text = re.sub(r" _\n\s*", " ", MODULE.read_text())
    declare = rf' Lib "{dll}" Alias "(\w+)" (.*)'
    declares = dict(re.findall(r"PtrSafe Function \w+(?<!_null)" + declare, text))
    nullable = dict(re.findall(r"PtrSafe Function \w+_null" + declare, text))
    for name, argument in generate.NULLABLE.items():
        array = generate.RENAMED.get(argument, argument)
        address = f"ByVal {array} As LongPtr"
        assert nullable[name] == re.sub(rf"ByRef {array} As \w+", address, declares[name])
    assert list(declares) == [function.name for function in HEADER.functions]
    for function in HEADER.functions:
        wanted = [vba_types[one.c_type.removeprefix("const ")] for one in function.arguments]
        assert re.sub(r" \w+ As(?= \w+[,)])", "", declares[function.name]) == (
            f"({', '.join(wanted)}) As Long"
        )


def test_macros_can_reach_every_function_of_the_header():
    calls = re.sub(r".*Declare .*", "", code(MODULE))
    unused = {f.name for f in HEADER.functions if not re.search(rf"\bdll{f.name[3:]}\b", calls)}
    # PrvSolve uses a plan instead, since prv_solve has no time limit.
    assert unused == {"prv_solve"}


@each_source
def test_nothing_follows_the_locale_or_drops_rows(path):
    assert not re.search(r"\b(Transpose|Environ|Dir|IsNumeric|CDate|TimeValue)\b", code(path))


def test_only_a_short_question_bypasses_the_box_for_long_messages():
    procedures = re.split(r"(?m)^(?:Public|Private) (?:Sub|Function) ", "".join(map(code, SOURCES)))
    direct = [text.partition("(")[0] for text in procedures if "MsgBox" in text]
    assert direct == ["PrvShowMessage", "IsAgreed"]


def test_the_module_leaves_undo_and_the_message_loop_alone():
    assert not re.search(r"\b(UsedRange|DoEvents)\b", code(MODULE))


def test_the_guide_names_every_public_procedure_and_error():
    guide = "".join((ROOT / "docs" / page).read_text() for page in ("excel.md", "workbook.md"))
    names = re.findall(r"(?m)^Public (?:Sub|Function) (\w+)", code(MODULE))
    names += [str(20000 + c.value) for c in HEADER.constants if c.group == "Status" and c.value]
    names += ["20" + n for n in re.findall(r"Const PRV_\w+ As Long = (10[1-9])\n", code(MODULE))]
    assert [name for name in names if not re.search(rf"\b{name}\b", guide)] == []
