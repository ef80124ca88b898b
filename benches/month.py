"""A month of orders, timed beside the same demands without dates."""

import heapq
import itertools
import math
import random
import statistics
import sys
from dataclasses import dataclass, replace

import checks
import numpy as np
import plans
from bench import Bench, timed
from library import Array, Plan
from plans import Case
from report import at_most, duration, figure, table

TARGET = 5
PRODUCTS, UNITS, ORDERS = 200, 20_000, 3000
# For each family and kind of dates. Every second month has weights.
MONTHS = 10
# With "nested" dates, an order may be released later and due sooner than another of its product.
# Only then is the result not always proven.
KINDS = ("due", "earliest", "tight", "nested")
# The share of products, or in a nested month of orders, that have earliest dates.
HELD = 0.3
# Monday, 1 March 2027.
FIRST_DATE = 46447
MONDAY_TO_FRIDAY = 31


@dataclass(frozen=True)
class Order:
    """Days are working days, counted from 0."""

    product: int
    quantity: int
    due: int
    earliest: int = 0


@dataclass(frozen=True)
class Month:
    case: Case
    days: int
    orders: tuple[Order, ...]


def _split(demands: list[int], count: int, draw: random.Random) -> list[tuple[int, int]]:
    """About `count` orders of log-normal sizes that add up to the demands, in random order."""
    products = range(len(demands))
    further = draw.choices(products, [demand - 1 for demand in demands], k=count - len(demands))
    orders = []
    for product, demand in enumerate(demands):
        own = min(demand, 1 + further.count(product))
        shares = list(itertools.accumulate(draw.lognormvariate(0, 1) for _ in range(own)))
        totals = [
            n + round(share / shares[-1] * (demand - own)) for n, share in enumerate(shares, 1)
        ]
        orders += [(product, after - before) for before, after in itertools.pairwise([0, *totals])]
    draw.shuffle(orders)
    return orders


def _unnested(orders: list[Order]) -> list[Order]:
    """Releases each order no later than any of its product that is due with it or after it."""
    soonest: dict[int, int] = {}
    result = []
    for order in sorted(orders, key=lambda order: (-order.due, order.earliest)):
        soonest[order.product] = min(order.earliest, soonest.get(order.product, order.earliest))
        result.append(replace(order, earliest=soonest[order.product]))
    return result[::-1]


def draw_month(bench: Bench, family: str, kind: str, seed: int) -> Month:
    """Making the orders one after another keeps their dates, so the month is feasible."""
    name = f"month {seed}, {family}, {kind}"
    draw = random.Random(name)
    units, days = bench.size(UNITS), draw.randint(20, 23)
    demands = plans.mix(family, bench.size(PRODUCTS), units)
    weights = tuple(float(draw.randint(1, 10) if seed % 2 else 1) for _ in demands)
    sizes = _split(demands, bench.size(ORDERS), draw)
    # Customers favour some days. In a tight month they also ask for more than fits early on.
    favour = [draw.lognormvariate(0, 0.5) for _ in range(days)]
    eager = [share * (1.3 - 0.6 * day / days) for day, share in enumerate(favour)]
    asked = sorted(draw.choices(range(days), eager, k=len(sizes)))
    held = {p for p in range(len(demands)) if kind == "earliest" and draw.random() < HELD}
    orders, made = [], 0
    for (product, quantity), wish in zip(sizes, asked, strict=True):
        started, finished = made * days // units, ((made + quantity) * days - 1) // units
        made += quantity
        soon = range(finished, min(days, finished + 3))
        due = draw.choices(soon, [favour[day] for day in soon])[0]
        order = Order(product, quantity, max(wish, finished) if kind == "tight" else due)
        if product in held or (kind == "nested" and draw.random() < HELD):
            order = replace(order, earliest=max(0, started - draw.randint(0, 3)))
        orders.append(order)
    if kind == "earliest":
        orders = _unnested(orders)
    return Month(Case(name, tuple(demands), weights), days, tuple(orders))


def require_dates(month: Month, sequence: Array) -> None:
    """Gives each unit to the most urgent order that it may serve, which works if anything does."""
    case, days = month.case, month.days
    checks.require_demands(case, sequence)
    waiting: list[list[Order]] = [[] for _ in case.demands]
    for order in sorted(month.orders, key=lambda order: -order.earliest):
        waiting[order.product] += [order] * order.quantity
    dues: list[list[int]] = [[] for _ in case.demands]
    for slot, product in enumerate(sequence.tolist()):
        # The slots share the days equally, so slot `s` starts `s * days / slots` days in.
        while waiting[product] and waiting[product][-1].earliest * case.slots <= slot * days:
            heapq.heappush(dues[product], waiting[product].pop().due)
        checks.require(bool(dues[product]), case, f"slot {slot} is too early for any order")
        on_time = (slot + 1) * days <= (heapq.heappop(dues[product]) + 1) * case.slots
        checks.require(on_time, case, f"slot {slot} is too late for its order")


def _date(day: int) -> float:
    return float(FIRST_DATE + day // 5 * 7 + day % 5)


def _measure(bench: Bench, month: Month, needs_proof: bool) -> tuple[float, float]:
    """The seconds without dates and with them, which are infinite beyond the time limit."""
    undated = bench.ours(month.case, as_plan=True).seconds
    print(f"{month.case.name}: prv with dates", file=sys.stderr)
    with Plan(month.case) as plan:
        plan.call("set_days", _date(0), 0.0, month.days, MONDAY_TO_FRIDAY, 0, np.zeros(1))
        for order in month.orders:
            dates = _date(order.due), _date(order.earliest) if order.earliest else 0.0
            plan.call("add_order", b"", order.product, order.quantity, *dates)
        plan.call("set_time_limit", bench.time_limit)
        try:
            dated = bench.best_of(lambda: timed(plan.solve))
        except TimeoutError:
            return undated, math.inf
        require_dates(month, plan.sequence)
        cost = checks.sum_of_squares(month.case, plan.sequence)
        checks.require_equal(plan.cost, cost, month.case, "its own sequence")
        if needs_proof:
            bench.check(month.case, plan)
    return undated, dated


def month(bench: Bench) -> None:
    rows = []
    for kind, family in itertools.product(KINDS, plans.FAMILIES):
        seeds = range(2 if bench.quick else MONTHS)
        months = (draw_month(bench, family, kind, seed) for seed in seeds)
        times = [_measure(bench, each, needs_proof=kind != "nested") for each in months]
        ratios = [dated / undated for undated, dated in times]
        medians = [duration(statistics.median(each)) for each in zip(*times, strict=True)]
        worst = at_most(max(ratios), TARGET)
        rows.append([kind, family, *medians, figure(statistics.median(ratios)), *worst])
    headings = ["Dates", "Mix", "Undated", "Dated", "Median ratio", "Worst ratio", "Target", "Met"]
    table("A month of orders", headings, rows)
