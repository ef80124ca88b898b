"""Generated days of a car plant, with options and colours, and their scores without prv."""

import itertools
import random
from collections import Counter
from dataclasses import dataclass, replace

import checks
import numpy as np
import plans
from plans import Case

# The usual order of a car plant: its scarce options, then paint changes, then the other options.
SCARCE, PAINT, OTHER = PRIORITIES = 1, 2, 3
# At most so many units in so many slots.
LIMITS = ((1, 2), (2, 3), (1, 3), (2, 5), (1, 5), (1, 4), (3, 4), (1, 8), (1, 6), (1, 10))


@dataclass(frozen=True)
class Ratio:
    members: frozenset[int]
    most: int
    span: int
    priority: int

    def excess(self, window: list[int]) -> int:
        return max(0, sum(product in self.members for product in window) - self.most)


@dataclass(frozen=True)
class Day:
    """No colour may run for more than `batch` slots; that is the only hard rule."""

    case: Case
    ratios: tuple[Ratio, ...]
    colours: tuple[int, ...]
    batch: int
    previous: tuple[int, ...] = ()

    def painted(self, colour: int) -> list[int]:
        return [product for product, own in enumerate(self.colours) if own == colour]

    def windows(self, span: int) -> list[slice]:
        """Of the previous products and the sequence, each that reaches into the sequence."""
        first = len(self.previous)
        starts = range(max(0, first - span + 1), first + self.case.slots)
        return [slice(start, start + span) for start in starts]

    def standing(self, sequence: list[int]) -> list[float]:
        """The breaches at each priority, and then the cost."""
        line = [*self.previous, *sequence]
        paint = [self.colours[product] for product in line]
        longest = max(len(list(run)) for _, run in itertools.groupby(paint))
        checks.require(longest <= self.batch, self.case, "a colour runs for too long")
        steps = itertools.pairwise(paint[max(0, len(self.previous) - 1) :])
        breaches = Counter({PAINT: sum(left != entered for left, entered in steps)})
        for ratio in self.ratios:
            windows = self.windows(ratio.span)
            breaches[ratio.priority] += sum(ratio.excess(line[window]) for window in windows)
        cost = checks.sum_of_squares(self.case, np.array(sequence))
        return [*(breaches[priority] for priority in PRIORITIES), cost]

    def greedy(self) -> list[int]:
        """The usual pass for car sequencing, which keeps the hard rule."""
        line, left = list(self.previous), Counter(dict(enumerate(self.case.demands)))
        while left.total():
            line.append(self._least_harmful(line, +left))
            left[line[-1]] -= 1
        return line[len(self.previous) :]

    def _least_harmful(self, line: list[int], left: Counter[int]) -> int:
        """The product with the fewest breaches now, and then the options that are hardest to fit."""
        harm = {priority: Counter[int]() for priority in PRIORITIES}
        pressure = dict.fromkeys(left, 0.0)
        for ratio in self.ratios:
            excess = ratio.excess([*line[1 - ratio.span :], *list(ratio.members)[:1]])
            needed = sum(left[member] for member in ratio.members) * ratio.span / ratio.most
            for member in ratio.members & left.keys():
                harm[ratio.priority][member] += excess > 0
                pressure[member] += needed * (ratio.priority == SCARCE)
        recent = [self.colours[product] for product in line[-self.batch :]]
        waiting = Counter(self.colours[product] for product in left.elements())
        ((commonest, most),) = waiting.most_common(1)
        # The other colours must last, to part the commonest one's batches.
        is_urgent = most > self.batch * (left.total() - most)

        def rank(product: int) -> tuple[float, ...]:
            colour = self.colours[product]
            hard = recent.count(colour) == self.batch, is_urgent and colour != commonest
            scarce = harm[SCARCE][product], -pressure[product]
            return *hard, *scarce, [colour] != recent[-1:], harm[OTHER][product]

        return min(left, key=rank)


def generated(products: int, units: int, options: int, colours: int, batch: int) -> Day:
    """Each option takes up to 85 to 100% of what its ratio allows. Every second one is scarce."""
    draw = random.Random(f"line {products} {units}")
    demands = plans.mix("pareto", products, units)
    ratios = []
    for option, (most, span) in enumerate(LIMITS[:options]):
        members, room = set(), draw.uniform(0.85, 1) * units * most / span
        for product in draw.sample(range(products), products):
            if demands[product] <= room:
                members.add(product)
                room -= demands[product]
        ratios.append(Ratio(frozenset(members), most, span, OTHER if option % 2 else SCARCE))
    case = plans.unweighted(f"paint-{products}x{units}", demands)
    day = Day(case, tuple(ratios), tuple(product % colours for product in range(products)), batch)
    # Yesterday ended as such a day might begin.
    return replace(day, previous=tuple(day.greedy()[:batch]))
