"""Fails on any change to what was released but an addition. With PRV_UPDATE=1 it records additions.

Each surface has a file here with a line for everything that it has ever offered. In c.txt a line
starts with the ABI version that brought it, and an addition needs a version that no line has yet.
"""

import os
import sys
from pathlib import Path

import prv_header
import surfaces

HERE = Path(__file__).resolve().parent


def compare(offered, recorded):
    """Returns the faults, and the lines that the record lacks."""
    faults = [f"changed or removed: {line}" for line in recorded if line not in offered]
    return faults, [line for line in dict.fromkeys(offered) if line not in recorded]


def compare_c(offered, recorded, version):
    since = {line.split(" ", 1)[1]: int(line.split()[0]) for line in recorded}
    faults, added = compare(offered, since)
    expected = max(since.values(), default=0) + bool(added)
    if version != expected:
        faults.append(f"PRV_ABI_VERSION is {version}, and should be {expected}")
    return faults, [f"{version} {line}" for line in added]


def check_the_check():
    recorded = ["1 A = 0", "1 f(int n)"]
    for offered in ["A = 1", "f(int n)"], ["A = 0", "f(double n)"], ["A = 0"]:
        assert compare_c(offered, recorded, 1)[0] and compare_c(offered, recorded, 2)[0]
    assert compare_c(["A = 0", "f(int n)", "B = 1"], recorded, 1)[0]
    assert compare_c(["A = 0", "f(int n)", "B = 1"], recorded, 2) == ([], ["2 B = 1"])


def check(surface):
    path = HERE / f"{surface.__name__}.txt"
    offered, recorded = list(surface(HERE.parents[1])), path.read_text().splitlines()
    if surface is surfaces.c:
        faults, added = compare_c(offered, recorded, prv_header.read().value("PRV_ABI_VERSION"))
    else:
        faults, added = compare(offered, recorded)
    if added and not faults and os.environ.get("PRV_UPDATE"):
        path.write_text("\n".join([*recorded, *added, ""]))
    else:
        faults += [f"not recorded; run PRV_UPDATE=1 scripts/test release: {one}" for one in added]
    print(f"{path.name}: {len(recorded)} lines")
    return [f"{path.name}: {fault}" for fault in faults]


if __name__ == "__main__":
    check_the_check()
    sys.exit("\n".join(fault for surface in surfaces.ALL for fault in check(surface)) or None)
