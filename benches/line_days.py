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
        """Full batches of the colour with most left, each unit the one that breaks ratios least."""
        line, left = list(self.previous), Counter(dict(enumerate(self.case.demands)))

        def harm(product: int) -> list[int]:
            breaches: Counter[int] = Counter()
            for ratio in self.ratios:
                breaches[ratio.priority] += ratio.excess([*line[1 - ratio.span :], product])
            return [breaches[SCARCE], breaches[OTHER], -left[product]]

        while left.total():
            waiting = Counter(self.colours[product] for product in left.elements())
            last = self.colours[line[-1]] if line else None
            colour = max(waiting, key=lambda colour: (colour != last, waiting[colour]))
            for _ in range(min(self.batch, waiting[colour])):
                line.append(min((one for one in self.painted(colour) if left[one]), key=harm))
                left[line[-1]] -= 1
        return line[len(self.previous) :]


def generated(products: int, units: int, options: int, colours: int, batch: int) -> Day:
    """Each option takes up to 70 to 100% of what its ratio allows. Every second one is scarce."""
    draw = random.Random(f"line {products} {units}")
    demands = plans.mix("pareto", products, units)
    ratios = []
    for option, (most, span) in enumerate(LIMITS[:options]):
        members, room = set(), draw.uniform(0.7, 1) * units * most / span
        for product in draw.sample(range(products), products):
            if demands[product] <= room:
                members.add(product)
                room -= demands[product]
        ratios.append(Ratio(frozenset(members), most, span, OTHER if option % 2 else SCARCE))
    case = plans.unweighted(f"paint-{products}x{units}", demands)
    day = Day(case, tuple(ratios), tuple(product % colours for product in range(products)), batch)
    # Yesterday began as such a day might. Its first batches keep the hard rule, whatever the mix.
    return replace(day, previous=tuple(day.greedy()[: batch + batch // 2]))
