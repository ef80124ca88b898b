"""What callers can depend on, as lines of text: one function for each language, and the command.

Each takes the root of a checkout. scripts/suites/release builds what they read.
"""

import csv
import ctypes
import html
import io
import json
import re
import shlex
import subprocess
import tempfile
import zipfile
from pathlib import Path

import prv_header

HERE = Path(__file__).resolve().parent


def output(*command, **options):
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True, **options).stdout


def c(root):
    header = prv_header.read(root / "include" / "prv.h")
    yield from (f"{c.name} = {c.value}" for c in header.constants if c.name != "PRV_ABI_VERSION")
    for function in header.callbacks + header.functions:
        # Names count: two arguments of one type could otherwise swap unnoticed.
        arguments = ", ".join(f"{a.c_type} {a.name}".replace("* ", "*") for a in function.arguments)
        yield f"int32_t PRV_CALL {function.name}({arguments})"


def vba(root):
    text = (root / "bindings" / "vba" / "Prv.bas").read_text(encoding="ascii")
    text = re.sub(r" _\n\s*", " ", re.sub(r"(?m)^\s*'.*\n", "", text))
    # A procedure that is not marked is public too.
    lines = re.findall(r"(?m)^(?:Public |Sub |Function ).*", text)
    yield from (line for line in lines if "PRV_ABI_VERSION" not in line)
    for name, fields in re.findall(r"(?ms)^Public Type (\w+)\n(.*?)^End Type", text):
        yield from (f"{name}.{field.strip()}" for field in fields.splitlines())


def csharp(root):
    with tempfile.TemporaryDirectory() as scratch:
        library, program = f"{scratch}/Prv.Net.dll", f"{scratch}/Surface.exe"
        output("mcs", "-target:library", f"-out:{library}", *root.glob("bindings/dotnet/*.cs"))
        output("mcs", "-warnaserror", f"-r:{library}", f"-out:{program}", HERE / "Surface.cs")
        return output("mono", program).splitlines()


def cpp(root):
    header = root / "bindings" / "cpp" / "prv.hpp"
    dump = ["-Xclang", "-ast-dump=json", "-Xclang", "-ast-dump-filter=prv", "-fsyntax-only"]
    seen = set()
    for dialect in "c++98", "c++11":
        text = output("clang", "-x", "c++", f"-std={dialect}", f"-I{root}/include", *dump, header)
        for node in map(json.loads, re.findall(r"(?ms)^\{.*?^\}", text)):
            if node["kind"] == "NamespaceDecl":
                lines = [line for line in cpp_members(node, "prv") if line not in seen]
                seen.update(lines)
                yield from (f"from {dialect}: {line}" for line in lines)


def cpp_members(scope, path):
    is_public, fields = scope.get("tagUsed") != "class", 0
    for node in scope.get("inner", []):
        kind, name = node["kind"], f"{path}::{node.get('name')}"
        if kind == "AccessSpecDecl":
            is_public = node["access"] == "public"
        elif not is_public or node.get("isImplicit") or kind == "NamespaceDecl":
            continue
        elif kind == "CXXRecordDecl":
            yield " : ".join([name, *(base["type"]["qualType"] for base in node.get("bases", []))])
            yield from cpp_members(node, name)
        elif kind == "FieldDecl":
            # The order counts, as a struct can be written in braces.
            fields += 1
            yield f"{name}, field {fields}, {node['type']['qualType']}"
        elif "type" in node:
            given = [one for one in node.get("inner", []) if one["kind"] == "ParmVarDecl"]
            names = ", ".join(one["name"] + "?" * ("init" in one) for one in given)
            yield f"{name}({names}), {node['type']['qualType']}"


# Rustdoc lists others too, which vary with the compiler.
AUTO_TRAITS = r"impl(<.*>)? (Send|Sync|Unpin|UnwindSafe|RefUnwindSafe) for .*"


def rust(root):
    def code(markup):
        """Each signature in a part of a page."""
        pattern = r'(?s)<(?:h\d class="code-header"|pre class="rust item-decl")>(.*?)</(?:h\d|pre)>'
        for found in re.findall(pattern, markup):
            found = re.sub(r"(?s)<summary.*?</summary>", "", found)
            text = " ".join(html.unescape(re.sub(r"<[^>]*>", "", found)).split())
            yield re.sub(r",? \)", ")", text.replace("( ", "("))

    folder = root / "target" / "doc" / "prv"
    for page in sorted(
        re.findall(r'href="([\w/]+\.\w+\.html)"', (folder / "all.html").read_text())
    ):
        markup = (folder / page).read_text().partition('id="blanket-implementations"')[0]
        own, _, auto = markup.partition('id="synthetic-implementations"')
        declaration, *members = code(own)
        # An open type may gain members, so each has a line. A closed one must stay as it is.
        if declaration.startswith("#[non_exhaustive]"):
            declaration, _, body = declaration.partition(" { ")
            members += body.removesuffix(", }").split(", ")
        members = [one for one in members if not one.startswith(("fn ", "type ", "impl Struct"))]
        members += [one for one in code(auto) if re.fullmatch(AUTO_TRAITS, one)]
        if "PRV_ABI_VERSION" not in page:
            name = re.sub(r"\w+\.(\w+)\.html", r"\1", page).replace("/", "::")
            # The C record has the values of the ABI's constants.
            yield from (f"{name}: {one}" for one in [declaration.partition(" = ")[0], *members])


SUBCOMMAND = r"(?m)^  (\w+)  +[A-Z]"
# Spellings that the help does not show.
ALIASES = [
    *(f"--objective={name}" for name in ("squared", "absolute", "max", "min-max")),
    *(f"--separator={mark}" for mark in (",", ";", "|", "\\t")),
    *(f"--decimal={mark}" for mark in ".,"),
    *(f"--column={role}=X" for role in ("quantity", "pack_size", "first slot")),
]
# Words that stand for a plan and its options in the runs below.
PLANS = {
    "ORDERS": "orders.csv --from 2027-03-04 --workdays mon-sat --holiday 2027-03-05 --takt 150min"
    " --shift 06:00-14:00 --shift 14:00-18:00 --break 09:00-09:30 --allow-late",
    "PAINT": "paint.csv --rules paint-rules.csv --previous 'Wagon Black' --takt 5min --start 06:00",
}
# More spellings, in runs that must succeed.
SPELLINGS = [
    "ORDERS --table=late",
    *(f"ORDERS --date-order={order}" for order in ("dmy", "DMY", "mdy", "MDY")),
    *(f"ORDERS --holiday={day}" for day in ("2027-03-09..2027-03-10", "9.3.27", "20270309")),
    *(
        f"parts.csv --from=2027-03-01 --workdays={days}"
        for days in ("all", "mon,wed,fri", "Friday-Mo")
    ),
    *(f"parts.csv --takt={time}" for time in ("58", "58s", "1.5min", "2h", "1:30")),
    *(f"paint.csv --ratio='Sunroof={ratio}'" for ratio in ("1/2", "1:2", "1 in 2", "1 of 2")),
    *(f"paint.csv --run='Colour={length}'" for length in ("4", "2-4", "2 to 4")),
    "paint.csv --never-twice=product",
    "paint.csv --changeovers=Colour=4",
    "paint.csv --changeover-time=Colour=90s --takt=60",
    *(
        f"paint.csv --rule='{row}'"
        for row in (
            "Sunroof, max, 1 in 2",
            "Sunroof, min, 1 in 6",
            "Sunroof, exactly, 1 in 3, 9",
            "Colour, shortest run, 2",
            "Colour, longest run, 4",
            "Colour, run, at least 2",
            "Colour, changeover cost, 5, with levelling",
            "Colour = Red or Black; spacing; 1; 1",
        )
    ),
]
CALENDAR_TABLES = ["days", "shifts", "orders", "late-orders", "stock", "cumulative"]
# Between them, these write every column.
RUNS = [
    "solve parts.csv",
    "solve plan.csv --takt 3h --fix 1=Van --prices --deviations all",
    "solve parts.csv --parts --deviations all",
    "score plan.csv sequence.csv",
    "score parts.csv parts-sequence.tsv --parts",
    "compare plan.csv sequence.csv",
    "compare parts.csv --parts",
    "tables parts.csv z",
    "tables parts.csv c",
    "tables parts.csv psi",
    "solve ORDERS",
    *(f"solve ORDERS --table {table}" for table in CALENDAR_TABLES),
    "solve ORDERS --built orders-result.csv --built-slots 2 --resume 2027-03-06 --table days",
    "solve parts.csv --days 2",
    "solve parts.csv --days 2 --table days",
    "score ORDERS orders-result.csv",
    "compare ORDERS",
    "solve PAINT",
    "solve PAINT --table rules",
    "solve PAINT --table priorities",
    "score PAINT paint-result.tsv",
    "compare PAINT",
    "tradeoff paint.csv --by Colour --points 3",
    "solve Planner-0.2.0.xlsm",
]


def command(root):
    def prv(*arguments):
        program = root / "target" / "debug" / "prv"
        return subprocess.run(
            [program, *arguments], check=False, cwd=HERE / "files", capture_output=True
        )

    def words(run):
        return shlex.split(" ".join(PLANS.get(word, word) for word in run.split()))

    overview = prv("--help").stdout.decode()
    yield from (f"exit code {code}" for code in re.findall(r"(?m)^  (\d+)  ", overview))
    for name in re.findall(SUBCOMMAND, overview):
        text = prv(name, "--help").stdout.decode()
        yield from re.findall(r"(?m)^Usage: (.*)", text)
        for option, about in re.findall(r"(?m)^ {2,6}([-<].*)\n((?: {8}.*\n|\n)*)", text):
            yield f"{name} {option}"
            listed = re.findall(r"(?m)^ +- ([\w-]+)", about)
            listed += re.findall(r"[\w-]+", "".join(re.findall(r"possible values:(.*)]", about)))
            yield from (f"{name} {option}: {value}" for value in listed)
            yield from (f"{name} {option}: {one}" for one in re.findall(r"\[default: \S+]", about))
    roles = re.search(r"roles are (.*)", prv("solve", "-", "--column=?=X").stderr.decode())[1]
    yield from (f"--column {role}=TITLE" for role in roles.split(", "))
    for alias in ALIASES:
        if b"invalid value" not in prv("solve", "plan.csv", alias).stderr:
            yield alias
    yield from (f"solve {run}" for run in SPELLINGS if not prv("solve", *words(run)).returncode)

    for run in RUNS:
        done = prv(*words(run))
        assert done.returncode == 0, f"{run}: {done.stderr.decode()}"
        titles = next(csv.reader(io.StringIO(done.stdout.decode())))
        yield from (f"{run}: column {at}, {title}" for at, title in enumerate(titles, 1))
        # The rest is the same whichever table is picked.
        if "--table" in run:
            continue
        labels = re.findall(r"(?m)^(?!note)([\w ]+):", done.stderr.decode())
        yield from (f"{run}: summary, {label}" for label in labels)
        for key, value in json.loads(prv(*words(run), "--format=json").stdout).items():
            is_table = value and isinstance(value, list)
            within = [f"{key}[].{one}" for one in value[0]] if is_table else [key]
            yield from (f"{run}: JSON, {one}" for one in within)
        with zipfile.ZipFile(io.BytesIO(prv(*words(run), "--format=xlsx").stdout)) as book:
            sheets = re.findall(r'<sheet name="([^"]*)"', book.read("xl/workbook.xml").decode())
        yield from (f"{run}: sheet, {sheet}" for sheet in sheets)


SHEET_OPTIONS = """
--column demand=Week 12 | column=product=B | --where "Line=2" | --ignore-column Weight | --no-header
--add-duplicates | --decimal point | --decimal comma | --decimal . | --decimal , | --pack-size 5
--objective sum-squared | --objective sum-absolute | --objective max-absolute | --best-sum
--objective squared | --objective absolute | --objective max | --objective min-max
--exponent 1.5 | --ahead-weight 2 | --behind-weight 3 | --curve -1:2 0:0 1:1 | --limit 2
--parts | --part Bolt | --class Colour | --part-weight Bolt=2 | --blend 0.5
--rules | --rule Colour, run, up to 10 | --ratio Sunroof=1/3 | --run Colour=3-10
--never-twice product | --changeovers Colour=12 | --changeover-time Colour=90s
--takt 58 | --start 06:00 | --break 09:00-09:15,12:00-12:30 | --shift 06:00-14:00,14:00-22:00
--from 2027-03-01 | --to 2027-03-31 | --days 21 | --workdays mon-sat | --holiday 2027-03-26
--resume 2027-03-10 10:00 | --allow-late | --due-time 14:00 | --date-order dmy | --date-order mdy
"""


def sheet_options(root):
    """Those of the options above that prv_sheet_set_option takes."""
    library = ctypes.CDLL(root / "target" / "debug" / "deps" / "libprv.so")

    def takes(option):
        sheet = ctypes.c_int32()
        assert library.prv_sheet_new(ctypes.byref(sheet)) == 0
        status = library.prv_sheet_set_option(sheet, option.encode())
        library.prv_sheet_free(sheet)
        return status == 0

    assert not takes("--no-such-option")
    return filter(takes, re.split(r" \| |\n", SHEET_OPTIONS.strip()))


ALL = [c, cpp, csharp, vba, rust, command, sheet_options]
