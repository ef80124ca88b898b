"""Holds the Rust source to its layout, which CONTRIBUTING.md describes."""

import re
import sys
from collections import defaultdict
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

SOURCE = Path(__file__).resolve().parents[1] / "src"
# With `solve` itself, these turn the plan into problems and put results into the planner's words.
KNOW_THE_PLAN = {"explain", "target_dates", "tradeoff", "with_dates", "with_line_rules"}
# Here a file adds methods to the type that its parent defines.
EXTEND_THEIR_PARENT = {("plan",), ("problem",)}


def modules(folder, root_file):
    """The code of each module of a crate, by its path, without comments and tests."""
    found = {}
    for file in folder.rglob("*.rs"):
        path = file.relative_to(folder).with_suffix("").parts
        if path[0] != "bin" and path[-1] != "tests":
            code = re.sub(r"//.*", "", file.read_text().partition("\nmod tests {")[0])
            # In a module within a file, `super` is that file.
            code = re.sub(r"(?m)^ +use super::.*", "", code)
            found[path[:-1] if path[-1] in ("mod", root_file) else path] = code
    return found


def paths(code):
    """Every path that starts at `crate` or `super`, with one level of braces spread out."""
    for start, names in re.findall(r"\b((?:crate|super)::(?:\w+::)*)(\w+|\{[^}]*\})", code):
        for name in re.findall(r"[\w:]+", names):
            yield (start + name).split("::")


def imports(crate):
    """Each module, with each module that it takes something from."""
    for module, code in crate.items():
        for first, *rest in paths(code):
            target = (*(module[:-1] if first == "super" else ()), *rest)
            while target not in crate:
                target = target[:-1]
            yield module, target


def skips_a_rule_kind(code):
    """Whether a pattern names a RuleKind anywhere but in a `match` whose every arm does."""
    for methods in re.findall(r"(?ms)^impl[^\n]* RuleKind \{.*?^\}", code):
        code = code.replace(methods, methods.replace("Self::", "RuleKind::"))
    if re.search(r"(\blet [^=;]*|\bmatches!\([^;{]*|\buse [^;]*)\bRuleKind::", code):
        return True
    # rustfmt starts the arms of a match one step further in than its closing brace.
    for indent, body in re.findall(r"(?ms)(?=^( *)[^\n]*\bmatch [^\n]*\{\n(.*?)^\1\})", code):
        arms = re.findall(rf"(?m)^{indent}    ([^\s}})\]].*)", body)
        names_one = ["RuleKind::" in arm.partition("=>")[0] for arm in arms]
        if any(names_one) and not all(names_one):
            return True
    return False


def faults(crate):
    siblings = defaultdict(set)
    for module, target in imports(crate):
        pairs = enumerate(zip(module, target, strict=False))
        fork = next((at for at, (own, other) in pairs if own != other), None)
        if fork is not None:
            siblings["::".join(module[: fork + 1])].add("::".join(target[: fork + 1]))
        elif len(target) < len(module) and target not in EXTEND_THEIR_PARENT:
            yield f"{'::'.join(module)} reaches back into its parent"
    try:
        TopologicalSorter(siblings).prepare()
    except CycleError as circle:
        yield f"these import each other: {', '.join(circle.args[1])}"

    types = defaultdict(set)
    for module, code in crate.items():
        is_solver = len(module) > 1 and module[0] == "solve" and module[1] not in KNOW_THE_PLAN
        if is_solver and re.search(r"\b(Plan|plan::)", code):
            yield f"{'::'.join(module)} is a solver, and reads the plan"
        if skips_a_rule_kind(code):
            yield f"{'::'.join(module)} has a match that would skip a new RuleKind"
        for name in re.findall(r"(?m)^(?:pub(?:\(\w+\))? )?(?:struct|enum|trait) (\w+)", code):
            types[name].add(module)
    yield from (f"{name} names two types" for name, homes in types.items() if len(homes) > 1)


def check_the_check(library):
    for module, added, fault in [
        (("ffi", "registry"), "use super::solving::prv_plan_solve;", "import each other"),
        (("solve", "parts", "beam"), "use super::solve;", "its parent"),
        (("solve", "baseline"), "use crate::plan::Plan;", "reads the plan"),
        (("solve", "baseline"), "use crate::Result;", "its parent"),
        (("time", "shift"), "struct Matching;", "two types"),
        (("solve", "baseline"), "if let RuleKind::Run { .. } = kind {}", "new RuleKind"),
        (("solve", "baseline"), "matches!(kind, RuleKind::Run { .. })", "new RuleKind"),
        (("solve", "baseline"), "match k {\n    RuleKind::Run => 1,\n    _ => 0,\n}", "RuleKind"),
    ]:
        spoilt = library | {module: f"{library[module]}\n{added}"}
        assert any(fault in found for found in faults(spoilt)), fault


def main():
    library, command = modules(SOURCE, "lib"), modules(SOURCE / "bin" / "prv", "main")
    check_the_check(library)
    sys.exit("\n".join([*faults(library), *faults(command)]) or None)


if __name__ == "__main__":
    main()
