"""A plan as the peer sees it: whole numbers, in the coarsest unit that keeps every time exact."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

ANY_MACHINE = -1
NO_PRODUCT = -1
ANY_PRODUCT = -2
WEIGHT_SCALE = 10_000


class BeyondPeerError(Exception):
    """The plan has a feature that no model of the peer states."""


@dataclass(frozen=True)
class Order:
    product: int
    release: int
    due: int | None
    weight: int
    earliness_weight: int


@dataclass(frozen=True)
class Machine:
    available: int
    last_product: int
    buffer: int | None


@dataclass(frozen=True)
class Lot:
    order: int
    quantity: int
    steps: list[dict[int, int]]  # machine: length, on a line of one piece


@dataclass(frozen=True)
class Problem:
    layout: str
    objective: str
    orders: list[Order]
    machines: list[Machine]
    lots: list[Lot]
    setups: dict[tuple[int, int, int], int | None]  # (machine, from, to): time, or None if forbidden
    pallets: int
    transfer: int
    scale: float  # the objective in the plan's unit, for each unit of the model's

    def setup(self, machine: int, before: int, after: int) -> int | None:
        """The changeover time, or None if the succession is forbidden."""
        sources = [before] if before != NO_PRODUCT else []
        targets = [after]
        if before != after:
            sources, targets = [*sources, ANY_PRODUCT], [after, ANY_PRODUCT]
        keys = ((k, a, b) for a in sources for b in targets for k in (machine, ANY_MACHINE))
        return next((self.setups[key] for key in keys if key in self.setups), 0)

    def product(self, lot: Lot) -> int:
        return self.orders[lot.order].product

    @cached_property
    def horizon(self) -> int:
        """Some best schedule ends by now: wait for every date, then do one thing at a time."""
        dates = [m.available for m in self.machines] + [max(o.release, o.due or 0) for o in self.orders]
        pause = self.transfer + max((time or 0 for time in self.setups.values()), default=0)
        return max(dates) + sum(
            (lot.quantity if self.layout == "line" else 1) * (max(step.values()) + pause)
            for lot in self.lots
            for step in lot.steps
        )


def from_export(plan: dict[str, Any]) -> Problem:
    """Reads what bench/export prints, for the plan's first objective."""
    if plan["Progress"] or any(m["Shifts"] or m["Downtime"] for m in plan["Machines"]):
        raise BeyondPeerError("the peer states no shifts, downtime or progress")
    objective = plan["Objectives"][0]
    dated = objective not in ("makespan", "completion")
    orders, setups = plan["Orders"], plan["Setups"] or []
    grain = math.gcd(
        plan["Transfer"],
        *(o["Release"] for o in orders),
        *(o["Due"] for o in orders if o["HasDue"] and dated),
        *(m["Available"] for m in plan["Machines"]),
        *(s["Time"] for s in setups),
        *(length for lot in plan["Lots"] for step in lot["Steps"] for length in step.values()),
    )
    weights = [(round(o["Weight"] * WEIGHT_SCALE), round(o["EarlinessWeight"] * WEIGHT_SCALE)) for o in orders]
    share = math.gcd(*(weight for pair in weights for weight in pair)) or 1
    time_scale = 1 if objective == "tardy-orders" else grain / plan["UnitTicks"]
    weight_scale = 1 if objective in ("makespan", "max-tardiness") else share / WEIGHT_SCALE
    return Problem(
        layout=plan["Layout"],
        objective=objective,
        orders=[
            Order(
                o["Product"],
                max(0, o["Release"]) // grain,
                o["Due"] // grain if o["HasDue"] and dated else None,
                late // share,
                early // share,
            )
            for o, (late, early) in zip(orders, weights, strict=True)
        ],
        machines=[
            Machine(max(0, m["Available"]) // grain, m["LastProduct"], m["Buffer"] if m["Buffer"] >= 0 else None)
            for m in plan["Machines"]
        ],
        lots=[
            Lot(lot["Order"], lot["Quantity"], [{int(k): t // grain for k, t in s.items()} for s in lot["Steps"]])
            for lot in plan["Lots"]
        ],
        setups={(s["Machine"], s["From"], s["To"]): None if s["Forbidden"] else s["Time"] // grain for s in setups},
        pallets=plan["Pallets"],
        transfer=plan["Transfer"] // grain,
        scale=time_scale * weight_scale,
    )
