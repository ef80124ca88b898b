"""OR-Tools CP-SAT on a day with line rules: one priority after another, and then the levelling."""

import itertools
from typing import Any

from line_days import PAINT, PRIORITIES, Day
from ortools.sat.python import cp_model


class Model:
    """A flag for each product in each slot. A priority's variables are added when its turn comes."""

    def __init__(self, day: Day) -> None:
        self.day, self.model = day, cp_model.CpModel()
        demands = day.case.demands
        self.makes = [[self.model.new_bool_var("") for _ in demands] for _ in range(day.case.slots)]
        for row in self.makes:
            self.model.add_exactly_one(row)
        for product, demand in enumerate(demands):
            self.model.add(sum(row[product] for row in self.makes) == demand)
        self.paint = [self.flags(day.painted(colour)) for colour in sorted(set(day.colours))]
        for flags, window in itertools.product(self.paint, day.windows(day.batch + 1)):
            self.model.add(sum(flags[window]) <= day.batch)

    def flags(self, members: list[int]) -> list[Any]:
        """Whether each place holds a member, from the first of the previous products on."""
        flags = [self.model.new_bool_var("") for _ in self.makes]
        for flag, row in zip(flags, self.makes, strict=True):
            self.model.add(flag == sum(row[member] for member in members))
        return [int(product in members) for product in self.day.previous] + flags

    def above(self, amount: Any, most: int) -> Any:
        excess = self.model.new_int_var(0, most, "")
        self.model.add(excess >= amount)
        return excess

    def breaches(self, priority: int) -> Any:
        day, terms = self.day, []
        for ratio in (ratio for ratio in day.ratios if ratio.priority == priority):
            flags = self.flags(sorted(ratio.members))
            for window in day.windows(ratio.span):
                terms.append(self.above(sum(flags[window]) - ratio.most, ratio.span - ratio.most))
        if priority == PAINT:
            first = len(day.previous)
            for colour, flags in enumerate(self.paint):
                steps = itertools.pairwise(flags[first - 1 :])
                starts = [self.above(after - before, 1) for before, after in steps]
                # Implied, but CP-SAT's bound is far weaker without it.
                units = sum(day.case.demands[product] for product in day.painted(colour))
                carried = day.batch * (day.colours[day.previous[-1]] == colour)
                self.model.add(day.batch * sum(starts) >= units - carried)
                terms += starts
        return sum(terms)

    def levelling(self) -> Any:
        """The cost times the square of the slots, which makes it whole."""
        slots, terms = self.day.case.slots, []
        for product, demand in enumerate(self.day.case.demands):
            before: Any = 0
            for elapsed, row in enumerate(self.makes, 1):
                low, high = max(0, demand - slots + elapsed), min(demand, elapsed)
                made = self.model.new_int_var(low, high, "")
                square = self.model.new_int_var(low**2, high**2, "")
                self.model.add(made == before + row[product])
                self.model.add_multiplication_equality(square, [made, made])
                share, before = elapsed * demand, made
                terms.append(slots**2 * square - 2 * slots * share * made + share**2)
        return sum(terms)

    def hint(self, sequence: list[int]) -> int:
        """Hints every variable, which CP-SAT needs to start from a sequence. Gives its objective."""
        self.model.clear_hints()
        for row, chosen in zip(self.makes, sequence, strict=True):
            for product, flag in enumerate(row):
                self.model.add_hint(flag, product == chosen)
        solver = cp_model.CpSolver()
        solver.parameters.fix_variables_to_their_hinted_value = True
        if solver.solve(self.model) != cp_model.OPTIMAL:
            raise SystemExit(f"{self.day.case.name}: CP-SAT's model refuses its own start")
        self.model.clear_hints()
        for index, value in enumerate(solver.response_proto.solution):
            self.model.add_hint(self.model.get_int_var_from_proto_index(index), value)
        return round(float(solver.objective_value))


def cp_sat(day: Day, sequence: list[int], seconds: float) -> tuple[list[int], list[float]]:
    """The best that CP-SAT makes of `sequence`, and its bounds for each priority and the cost.

    Each priority may take half the time that is left, and is then held where it got to. Building
    the model and completing the hint are free.
    """
    model, bounds = Model(day), []
    for priority in (*PRIORITIES, None):
        objective = model.breaches(priority) if priority else model.levelling()
        model.model.minimize(objective)
        reached, bound = model.hint(sequence), 0.0
        solver = cp_model.CpSolver()
        solver.parameters.max_time_in_seconds = max(0.0, seconds / 2 if priority else seconds)
        # A light presolve leaves more of the short time for searching.
        solver.parameters.cp_model_probing_level = 0
        solver.parameters.symmetry_level = 0
        solver.parameters.max_presolve_iterations = 1
        if solver.solve(model.model) in (cp_model.OPTIMAL, cp_model.FEASIBLE):
            bound = max(bound, solver.best_objective_bound)
            if solver.objective_value < reached:
                reached = round(solver.objective_value)
                sequence = [[solver.value(made) for made in row].index(1) for row in model.makes]
        seconds -= solver.wall_time
        bounds.append(bound if priority else bound / day.case.slots**2)
        model.model.add(objective <= reached)
    return sequence, bounds
