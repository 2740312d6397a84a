"""The plan as a PyJobShop model: a task for each step of each lot, and a mode for each of its machines."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import combinations, pairwise, permutations
from typing import cast

import pyjobshop
from ortools.sat.python.cp_model import CpModel, IntVar
from pyjobshop.solvers.ortools.CPModel import CPModel

from .objective import Expr, minimise
from .problem import Problem


@dataclass(frozen=True)
class _Mode:
    """A task on one machine, by PyJobShop's indices."""

    index: int
    task: int
    product: int
    length: int
    opens: bool = False  # it stands for the machine's past: it ends when the machine is available


def states(problem: Problem) -> bool:
    """PyJobShop has no positions, so of the lines it takes only the classic flow shop."""
    if problem.layout != "line":
        return True
    return (
        not problem.pallets
        and all(machine.buffer is None for machine in problem.machines)
        and all(lot.quantity == 1 and all(all(step.values()) for step in lot.steps) for lot in problem.lots)
        and len({problem.product(lot) for lot in problem.lots}) == len(problem.lots)
    )


def build(problem: Problem) -> CpModel:
    """The model, with the file's own order as a hint on its decisions."""
    shop = _Shop(problem)
    shop.add_routes()
    for k in range(len(problem.machines)):
        shop.add_past(k)
        shop.add_setups(k)
    if problem.layout == "line" and problem.setups:
        shop.add_one_sequence()
    shop.model.set_objective()
    compiled = CPModel(shop.model.data())
    value = minimise(compiled.model, problem, [cast(Expr, job.end) for job in compiled.variables.job_vars])
    for k in range(len(problem.machines)):
        shop.restrict_arcs(compiled, k, value)
    if problem.layout == "line" and not problem.setups:
        shop.add_one_order_a_pair(compiled)
    shop.hint(compiled)
    model: CpModel = compiled.model
    return model


class _Shop:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.model = pyjobshop.Model()
        self.machines = [self.model.add_machine() for _ in problem.machines]
        self.modes: list[dict[int, _Mode]] = [{} for _ in problem.machines]  # for each machine, by task
        self.setups: list[dict[tuple[int, int], int | None]] = [{} for _ in problem.machines]

    def add_mode(self, k: int, product: int, length: int, opens: bool = False) -> None:
        """Lets machine k run the task that was added last."""
        task = len(self.model.tasks) - 1
        self.modes[k][task] = _Mode(len(self.model.modes), task, product, length, opens)
        self.model.add_mode(self.model.tasks[task], self.machines[k], length)

    def add_routes(self) -> None:
        problem = self.problem
        jobs = [self.model.add_job(release_date=o.release, deadline=problem.horizon) for o in problem.orders]
        for lot in problem.lots:
            tasks = []
            for step in lot.steps:
                tasks.append(self.model.add_task(jobs[lot.order], latest_end=problem.horizon))
                for k, length in step.items():
                    self.add_mode(k, problem.product(lot), length)
            for first, second in pairwise(tasks):
                self.model.add_end_before_start(first, second, problem.transfer)

    def add_past(self, k: int) -> None:
        machine = self.problem.machines[k]
        first_setups = {self.problem.setup(k, machine.last_product, mode.product) for mode in self.modes[k].values()}
        shares_sequence = self.problem.layout == "line" and self.problem.setups  # then all stations open alike
        if machine.available or first_setups - {0} or shares_sequence:
            self.model.add_task(latest_start=0)
            self.add_mode(k, machine.last_product, machine.available, opens=True)

    def add_setups(self, k: int) -> None:
        if not self.problem.setups:
            return
        tasks = self.model.tasks
        for a, b in permutations(self.modes[k].values(), 2):
            time = 0 if b.opens else self.problem.setup(k, a.product, b.product)
            if time != 0:
                self.setups[k][a.task, b.task] = time
                self.model.add_setup_time(self.machines[k], tasks[a.task], tasks[b.task], time or 1)

    def add_one_sequence(self) -> None:
        for first, second in pairwise(self.machines):
            self.model.add_same_sequence(first, second)

    def add_one_order_a_pair(self, compiled: CPModel) -> None:
        """One literal for each two pieces, for all stations. CP-SAT does far better with it than with circuits."""
        tasks, stations = compiled.variables.task_vars, len(self.machines)
        for a, b in combinations(range(0, len(self.problem.lots) * stations, stations), 2):
            a_first = compiled.model.new_bool_var("")
            for r in range(stations):
                compiled.model.add(tasks[a + r].end <= tasks[b + r].start).only_enforce_if(a_first)
                compiled.model.add(tasks[b + r].end <= tasks[a + r].start).only_enforce_if(~a_first)

    def restrict_arcs(self, compiled: CPModel, k: int, value: Expr) -> None:
        """Bars the forbidden successions, and adds that a machine's work and setups fit in the makespan."""
        variables = compiled.variables
        load = [variables.mode_vars[m.index] * m.length for m in self.modes[k].values() if not m.opens]
        for pair, time in self.setups[k].items():
            arc = variables.sequence_vars[k].arcs[pair]
            if time is None:
                compiled.model.add(arc == 0)
            else:
                load.append(arc * time)
        if self.problem.objective == "makespan" and load:
            compiled.model.add(sum(load) <= value)

    def hint(self, compiled: CPModel) -> None:
        """The lots as listed, each step as early as it can on the machine that ends it soonest."""
        problem, variables = self.problem, compiled.variables
        free = [machine.available for machine in problem.machines]
        ran = [machine.last_product for machine in problem.machines]
        task = 0
        for lot in problem.lots:
            ready, product = problem.orders[lot.order].release, problem.product(lot)
            for step in lot.steps:
                setups = {k: problem.setup(k, ran[k], product) for k in step}
                ends = [(max(ready, free[k] + time) + step[k], k) for k, time in setups.items() if time is not None]
                if not ends:
                    compiled.model.clear_hints()
                    return
                end, k = min(ends)
                compiled.model.add_hint(variables.mode_vars[self.modes[k][task].index], True)
                compiled.model.add_hint(cast(IntVar, variables.task_vars[task].start), end - step[k])
                free[k], ran[k], ready, task = end, product, end + problem.transfer, task + 1
