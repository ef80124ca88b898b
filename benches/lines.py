"""Line rules beside a greedy pass and OR-Tools CP-SAT."""

import math
import sys

import checks
import numpy as np
from bench import Bench, timed
from library import Plan
from line_days import PAINT, PRIORITIES, Day, generated
from line_peer import cp_sat
from parts import ALLOWANCE
from report import at_most, duration, table
from sections import VERDICT

HARD = 0
# Products, units, options, colours and the longest batch; and then prv's effort.
DAYS = (
    ((6, 24, 4, 3, 4), 1.0),
    ((30, 200, 6, 6, 10), 1.0),
    ((80, 600, 8, 10, 10), 2.0),
    ((150, 1200, 10, 14, 15), 4.0),
)


def _add_rules(plan: Plan, day: Day) -> None:
    def listed(products: list[int]) -> tuple[object, int]:
        return np.array(products, np.int32), len(products)

    plan.call("set_previous", *listed(list(day.previous)))
    for ratio in day.ratios:
        limits = 0, ratio.most, ratio.span
        plan.call("add_ratio", *listed(sorted(ratio.members)), *limits, ratio.priority, 1.0)
    colours = max(day.colours) + 1
    for colour in range(colours):
        plan.call("add_run", *listed(day.painted(colour)), 1, day.batch, HARD, 1.0)
    plan.call("add_changeovers", np.array(day.colours, np.int32), colours, None, 0.0, PAINT, 1.0)


def _prv(bench: Bench, day: Day, effort: float) -> tuple[float, list[float], list[float]]:
    """The seconds, the standing and its bounds."""
    with Plan(day.case) as plan:
        _add_rules(plan, day)
        plan.call("set_effort", effort)
        seconds = bench.best_of(lambda: timed(plan.solve))
        figures = np.zeros((len(PRIORITIES), 2))
        for priority, row in zip(PRIORITIES, figures, strict=True):
            plan.call("get_priority_bound", priority, row[:1], row[1:])
        bounds = [*figures[:, 1], plan.bound()[0]]
    standing = day.standing(plan.sequence.tolist())
    for said, counted in zip([*figures[:, 0], plan.cost], standing, strict=True):
        checks.require_equal(said, counted, day.case, "Python")
    bench.checked += 1
    return seconds, standing, bounds


def _require_bounds(day: Day, own: list[float], bounds: list[float], rival: list[float]) -> None:
    """A bound holds for any rival that is no worse at the higher priorities."""
    for figure, bound, other in zip(own, bounds, rival, strict=True):
        holds = bound <= other * (1 + checks.TOLERANCE)
        checks.require(holds, day.case, f"{rival} beats the bounds {bounds} of {own}")
        if other > figure:
            return


def _cells(standing: list[float], bounds: list[float] | None = None) -> list[str]:
    def written(figures: list[float]) -> list[str]:
        return [*(f"{breach:,.0f}" for breach in figures[:-1]), f"{figures[-1]:,.1f}"]

    if bounds is None:
        return written(standing)
    return [f"{a} ({b})" for a, b in zip(written(standing), written(bounds), strict=True)]


def lines(bench: Bench) -> None:
    rows, behind = [], []
    for (products, units, *rules), full_effort in DAYS[: 2 if bench.quick else None]:
        day = generated(bench.size(products), bench.size(units), *rules)
        print(f"{day.case.name}: lines", file=sys.stderr)
        start, effort = day.greedy(), 0.01 if bench.quick else full_effort
        seconds, ours, bounds = _prv(bench, day, effort)
        _require_bounds(day, ours, bounds, ours)
        rows.append([day.case.name, "greedy", "", *_cells(day.standing(start))])
        rows.append(["", f"prv, effort {effort:g}", duration(seconds), *_cells(ours, bounds)])
        if bench.cp_sat:
            allowed = max(ALLOWANCE * seconds, 0.2 if bench.quick else 1)
            sequence, their_bounds = cp_sat(day, start, allowed)
            theirs = day.standing(sequence)
            _require_bounds(day, ours, bounds, theirs)
            _require_bounds(day, theirs, their_bounds, ours)
            rows.append(["", "CP-SAT", f"up to {duration(allowed)}", *_cells(theirs, their_bounds)])
            behind.append([*theirs[:-1], theirs[-1] * (1 + checks.TOLERANCE)] < ours)
    headings = ["Scarce options", "Colour changes", "Other options", "Cost"]
    table("Line rules, with lower bounds in brackets", ["Day", "Solver", "Time", *headings], rows)
    summary = ["days on which CP-SAT is ahead", *at_most(sum(behind) if behind else math.nan, 0)]
    table("Line rules, against the target", ["Figure", *VERDICT], [summary])
