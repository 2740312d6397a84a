"""A direct model of a line: which kind of lot starts at each position (Wilson's model, on types as in Hajba 2016).

Interchangeable lots share their variables, and buffers and pallets are plain precedences between positions.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Hashable, Sequence
from typing import TypeVar

from ortools.sat.python.cp_model import CpModel, IntVar, LinearExpr

from .objective import Expr, minimise
from .problem import Lot, Problem

Time = TypeVar("Time", int, Expr)


def build(problem: Problem) -> CpModel:
    """The model, with the file's own order as a hint on its decisions."""
    line = _Line(problem)
    line.place_lots()
    line.order_times()
    line.hint_times()
    if problem.objective == "makespan":
        line.model.minimize(line.end[-1][-1])
    else:
        minimise(line.model, problem, line.completions())
    return line.model


class _Line:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.model = CpModel()
        self.pieces = sum(lot.quantity for lot in problem.lots)
        # Lots start only at multiples of the stride, so the positions between share their occupants.
        self.stride = math.gcd(*(lot.quantity for lot in problem.lots))
        self.occupants: list[list[tuple[IntVar, Lot]]] = [[] for _ in range(self.pieces)]
        self.last_pieces: list[list[tuple[IntVar, int]]] = [[] for _ in problem.orders]
        self.start: list[list[IntVar]] = []
        self.end: list[list[Expr]] = []

    def kind(self, lot: Lot) -> Hashable:
        order = self.problem.orders[lot.order]
        return lot.quantity, (order.product, order.release) if self.problem.objective == "makespan" else lot.order

    def place_lots(self) -> None:
        listed, position = {}, 0
        for lot in self.problem.lots:
            listed[position], position = self.kind(lot), position + lot.quantity
        counts = Counter(listed.values())
        for kind, lot in {self.kind(lot): lot for lot in self.problem.lots}.items():
            literals = []
            for first in range(0, self.pieces - lot.quantity + 1, self.stride):
                literals.append(begins := self.model.new_bool_var(""))
                self.model.add_hint(begins, listed.get(first) == kind)
                self.last_pieces[lot.order].append((begins, first + lot.quantity - 1))
                for j in range(first, first + lot.quantity):
                    self.occupants[j].append((begins, lot))
            self.model.add(sum(literals) == counts[kind])
        for occupants in self.occupants[:: self.stride]:
            self.model.add_exactly_one(literal for literal, _ in occupants)

    def of_occupant(self, j: int, values: list[int]) -> Expr:
        """The value that belongs to whichever lot holds position j."""
        if min(values) == max(values):
            return values[0]
        chosen = self.model.new_int_var(min(values), max(values), "")
        self.model.add(chosen == LinearExpr.weighted_sum([literal for literal, _ in self.occupants[j]], values))
        return chosen

    def order_times(self) -> None:
        problem, model = self.problem, self.model
        for r in range(len(problem.machines)):
            lengths = [
                self.of_occupant(j, [lot.steps[r][r] for _, lot in self.occupants[j]])
                for j in range(0, self.pieces, self.stride)
            ]
            self.start.append([model.new_int_var(0, problem.horizon, "") for _ in range(self.pieces)])
            self.end.append([start + lengths[j // self.stride] for j, start in enumerate(self.start[r])])
        for r in range(len(problem.machines)):
            load = sum(lot.quantity * lot.steps[r][r] for lot in problem.lots)
            model.add(self.end[r][-1] >= self.start[r][0] + load)  # implied, and it gives a good bound at once
            for j, setup in enumerate(self.setups(r)):
                for free in self.frees(self.start, self.end, r, j):
                    model.add(self.start[r][j] >= free + setup)
                for arrival in self.arrivals(r, j):
                    model.add(self.start[r][j] >= arrival)

    def frees(self, start: Sequence[Sequence[Time]], end: Sequence[Sequence[Time]], r: int, j: int) -> list[Time | int]:
        """The moments that station r awaits before it can set up for position j."""
        station = self.problem.machines[r]
        if j == 0:
            return [station.available]
        if station.buffer is None or j <= station.buffer or r + 1 == len(start):
            return [end[r][j - 1]]
        return [end[r][j - 1], start[r + 1][j - 1 - station.buffer]]

    def arrivals(self, r: int, j: int) -> list[Expr]:
        problem = self.problem
        if r > 0:
            return [self.end[r - 1][j] + problem.transfer]
        release = self.of_occupant(j, [problem.orders[lot.order].release for _, lot in self.occupants[j]])
        return [release, self.end[-1][j - problem.pallets]] if 0 < problem.pallets <= j else [release]

    def setups(self, r: int) -> list[Expr]:
        """The setup before each position. `ran` says which product the station worked on last."""
        problem, model = self.problem, self.model
        if not problem.setups:
            return [0] * self.pieces
        setups: list[Expr] = []
        ran = {problem.machines[r].last_product: model.new_constant(1)}
        for occupants in self.occupants:
            works = [(literal, problem.product(lot)) for literal, lot in occupants if lot.steps[r][r]]
            setups.append(setup := model.new_int_var(0, problem.horizon, ""))
            for before, was in ran.items():
                times = [(literal, problem.setup(r, before, after)) for literal, after in works]
                model.add(setup >= sum(literal * time for literal, time in times if time)).only_enforce_if(was)
                model.add_bool_and(~literal for literal, time in times if time is None).only_enforce_if(was)
            kept = ran if len(works) < len(occupants) else {}
            ran = {product: model.new_bool_var("") for product in [*kept, *(product for _, product in works)]}
            model.add_exactly_one(ran.values())
            for literal, product in works:
                model.add_implication(literal, ran[product])
            for product, was in kept.items():
                model.add_bool_or([~was, ran[product], *(literal for literal, _ in works)])
        return setups

    def hint_times(self) -> None:
        """Times the lots as listed, since CP-SAT needs long for that on a large line."""
        problem = self.problem
        ran = [station.last_product for station in problem.machines]
        start: list[list[int]] = [[] for _ in ran]
        end: list[list[int]] = [[] for _ in ran]
        pieces = [lot for lot in problem.lots for _ in range(lot.quantity)]
        for j, lot in enumerate(pieces):
            pallet = end[-1][j - problem.pallets] if 0 < problem.pallets <= j else 0
            arrival = max(problem.orders[lot.order].release, pallet)
            for r, step in enumerate(lot.steps):
                setup = 0
                if step[r]:
                    setup, ran[r] = problem.setup(r, ran[r], problem.product(lot)) or 0, problem.product(lot)
                start[r].append(max(arrival, max(self.frees(start, end, r, j)) + setup))
                end[r].append(start[r][j] + step[r])
                arrival = end[r][j] + problem.transfer
                self.model.add_hint(self.start[r][j], start[r][j])

    def completions(self) -> list[IntVar]:
        """Each order's completion: no sooner than any of its lots, and equal to one of them."""
        model, ends = self.model, self.end[-1]
        completions = []
        for last_pieces in self.last_pieces:
            completions.append(completion := model.new_int_var(0, self.problem.horizon, ""))
            finals = [model.new_bool_var("") for _ in last_pieces]
            model.add_exactly_one(finals)
            for final, (literal, j) in zip(finals, last_pieces, strict=True):
                model.add(completion >= ends[j]).only_enforce_if(literal)
                model.add(completion == ends[j]).only_enforce_if(final)
                model.add_implication(final, literal)
        if len(completions) * self.stride == self.pieces:  # implied, and it gives the relaxation a grip
            model.add(sum(completions) == sum(ends[self.stride - 1 :: self.stride]))
        return completions
