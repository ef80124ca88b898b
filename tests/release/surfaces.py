"""What callers can depend on, as lines of text: one function for each language, and the command.

Each takes the root of a checkout. scripts/suites/release builds what they read.
"""

import csv
import html
import io
import json
import re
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
]


def command(root):
    def prv(*arguments):
        program = root / "target" / "debug" / "prv"
        return subprocess.run(
            [program, *arguments], check=False, cwd=HERE / "files", capture_output=True
        )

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

    for run in RUNS:
        done = prv(*run.split())
        titles = next(csv.reader(io.StringIO(done.stdout.decode())))
        yield from (f"{run}: column {at}, {title}" for at, title in enumerate(titles, 1))
        labels = re.findall(r"(?m)^(?!note)([\w ]+):", done.stderr.decode())
        yield from (f"{run}: summary, {label}" for label in labels)
        for key, value in json.loads(prv(*run.split(), "--format=json").stdout).items():
            within = [f"{key}[].{one}" for one in value[0]] if isinstance(value, list) else [key]
            yield from (f"{run}: JSON, {one}" for one in within)
        with zipfile.ZipFile(io.BytesIO(prv(*run.split(), "--format=xlsx").stdout)) as book:
            sheets = re.findall(r'<sheet name="([^"]*)"', book.read("xl/workbook.xml").decode())
        yield from (f"{run}: sheet, {sheet}" for sheet in sheets)


ALL = [c, cpp, csharp, vba, rust, command]
