"""The seven objectives, stated on the orders' completions."""

from __future__ import annotations

from collections.abc import Sequence

from ortools.sat.python.cp_model import CpModel, IntVar, LinearExpr

from .problem import Order, Problem

Expr = LinearExpr | int


def minimise(model: CpModel, problem: Problem, completions: Sequence[Expr]) -> Expr:
    """Sets the objective and returns it."""
    pairs = list(zip(problem.orders, completions, strict=True))
    value: Expr
    if problem.objective == "makespan":
        value = _largest(model, problem, completions)
    elif problem.objective == "max-tardiness":
        value = _largest(model, problem, [end - order.due for order, end in pairs if order.due is not None])
    else:
        value = sum(_cost(model, problem, order, end) for order, end in pairs)
    model.minimize(value)
    return value


def _largest(model: CpModel, problem: Problem, terms: Sequence[Expr]) -> IntVar:
    overdue = max(0, -min(order.due or 0 for order in problem.orders))
    largest = model.new_int_var(0, problem.horizon + overdue, "")
    model.add_max_equality(largest, [0, *terms])
    return largest


def _cost(model: CpModel, problem: Problem, order: Order, end: Expr) -> Expr:
    cost: Expr = order.weight * end if problem.objective.startswith("completion") else 0
    if order.due is None:
        return cost
    if problem.objective == "tardy-orders":
        late = model.new_bool_var("")
        model.add(end <= order.due).only_enforce_if(~late)
        return order.weight * late
    if problem.objective == "earliness-tardiness":
        cost = order.earliness_weight * _largest(model, problem, [order.due - end])
    return cost + order.weight * _largest(model, problem, [end - order.due])
