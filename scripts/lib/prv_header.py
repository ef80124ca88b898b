"""Reads include/prv.h for the tools that generate bindings from it or check a library against it.

It knows only the plain C that the ABI allows, and refuses anything else, so that no declaration
is dropped unnoticed. Run it to list the exported functions.
"""

import re
from dataclasses import dataclass
from pathlib import Path

HEADER = Path(__file__).resolve().parents[2] / "include" / "prv.h"

# C spells a pointer to one number and a pointer to an array alike, so these are known by name.
SINGLE_OUTPUTS = frozenset(
    [
        "column_count",
        "copy",
        "cost",
        "date",
        "gap",
        "heading_row",
        "is_optimal",
        "largest_deviation",
        "late_count",
        "length",
        "lower_bound",
        "part_count",
        "plan",
        "product_count",
        "repeats",
        "row_count",
        "seconds",
        "sheet",
        "size",
        "slot_count",
        "table",
        "text_size",
        "worst",
    ]
)

_DOC = r"/\*\*(?P<doc>(?:(?!\*/).)*)\*/\s*"
_CONSTANT = re.compile(_DOC + r"#define (?P<name>PRV_\w+) (?P<value>-?\d+)\n", re.DOTALL)
_ARGUMENTS = r"\((?P<arguments>[^()]*)\);"
_FUNCTION = re.compile(_DOC + r"int32_t PRV_CALL (?P<name>prv_\w+)" + _ARGUMENTS, re.DOTALL)
_CALLBACK = re.compile(
    _DOC + r"typedef int32_t \(PRV_CALL \*(?P<name>\w+)\)" + _ARGUMENTS, re.DOTALL
)
_ARGUMENT = re.compile(r"(?P<const>const )?(?P<base>\w+) (?P<pointer>\*)?(?P<name>\w+)")
_SCAFFOLDING = re.compile(
    r'/\*.*?\*/|^#(?:if|else|endif|include|define PRV_(?:H|CALL)\b)[^\n]*|^extern "C" \{|^\}',
    re.DOTALL | re.MULTILINE,
)


@dataclass(frozen=True)
class Constant:
    name: str
    value: int
    doc: str

    @property
    def group(self) -> str:
        """The word that opens its comment ("Status", "Objective", "Goal", "Method"), or ""."""
        opening = re.match(r"(\w+)(?:, [^:.]*)?: ", self.doc)
        return opening[1] if opening else ""


@dataclass(frozen=True)
class Argument:
    name: str
    base: str
    """What it is or points to: "int32_t", "double", "char" or the name of a callback type."""
    is_pointer: bool
    is_const: bool

    @property
    def c_type(self) -> str:
        return "const " * self.is_const + self.base + " *" * self.is_pointer

    @property
    def is_output(self) -> bool:
        return self.is_pointer and not self.is_const

    @property
    def is_array(self) -> bool:
        """Whether it points to many items, text included, rather than to one number."""
        return self.is_pointer and (self.is_const or self.name not in SINGLE_OUTPUTS)


@dataclass(frozen=True)
class Function:
    """An exported function or a callback type. Every one returns int32_t."""

    name: str
    arguments: tuple[Argument, ...]
    doc: str

    @property
    def stack_bytes(self) -> int:
        """The size of its arguments on 32-bit Windows: the N of stdcall's _name@N."""
        return sum(8 if argument.c_type == "double" else 4 for argument in self.arguments)


@dataclass(frozen=True)
class Header:
    """The declarations, in the header's order. A `doc` keeps its line breaks and blank lines."""

    constants: tuple[Constant, ...]
    callbacks: tuple[Function, ...]
    functions: tuple[Function, ...]

    def value(self, name: str) -> int:
        return {constant.name: constant.value for constant in self.constants}[name]


def read(path: Path = HEADER) -> Header:
    return parse(path.read_text(encoding="utf-8"))


def parse(text: str) -> Header:
    rest = text
    for pattern in (_CONSTANT, _CALLBACK, _FUNCTION, _SCAFFOLDING):
        rest = pattern.sub("", rest)
    if rest.strip():
        raise ValueError(f"the header has an unknown or undocumented item: {rest.strip()[:200]}")
    bases = {"int32_t", "double", "char"} | {found["name"] for found in _CALLBACK.finditer(text)}
    return Header(
        constants=tuple(
            Constant(found["name"], int(found["value"]), _doc(found["doc"]))
            for found in _CONSTANT.finditer(text)
        ),
        callbacks=tuple(_function(found, bases) for found in _CALLBACK.finditer(text)),
        functions=tuple(_function(found, bases) for found in _FUNCTION.finditer(text)),
    )


def _doc(comment: str) -> str:
    return re.sub(r"^ \* ?", "", comment, flags=re.MULTILINE).strip()


def _function(found: re.Match[str], bases: set[str]) -> Function:
    listed = [] if found["arguments"] == "void" else found["arguments"].split(",")
    arguments = []
    for text in map(str.strip, listed):
        parts = _ARGUMENT.fullmatch(text)
        if not parts or parts["base"] not in bases:
            raise ValueError(f"{found['name']} has an argument that may not cross the ABI: {text}")
        arguments.append(
            Argument(parts["name"], parts["base"], bool(parts["pointer"]), bool(parts["const"]))
        )
    return Function(found["name"], tuple(arguments), _doc(found["doc"]))


if __name__ == "__main__":
    print(*(function.name for function in read().functions), sep="\n")
