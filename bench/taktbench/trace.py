"""What a solver had reached, against time."""

from __future__ import annotations

import math
from dataclasses import dataclass

TOLERANCE = 1e-6


@dataclass(frozen=True)
class Trace:
    """Gains as (seconds, figure). Several runs in one trace count as the best of them at each moment."""

    values: list[tuple[float, float]]
    bounds: list[tuple[float, float]]

    def __or__(self, other: Trace) -> Trace:
        return Trace(sorted(self.values + other.values), sorted(self.bounds + other.bounds))

    def value(self, seconds: float = math.inf) -> float:
        return min((value for at, value in self.values if at <= seconds), default=math.inf)

    def bound(self, seconds: float = math.inf) -> float:
        return max((bound for at, bound in self.bounds if at <= seconds), default=0.0)

    def gap(self, seconds: float = math.inf) -> float:
        """In percent of the value; 100 with no schedule."""
        value = self.value(seconds)
        return 100 * max(0.0, 1 - self.bound(seconds) / value) if value else 0.0

    def proved(self, seconds: float = math.inf) -> bool:
        return self.value(seconds) <= self.bound(seconds) + TOLERANCE

    def reaches(self, target: float) -> float:
        """When the value first was as good as the target."""
        return min((at for at, value in self.values if value <= target + TOLERANCE), default=math.inf)
