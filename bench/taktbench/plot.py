"""Value and bound against time, a panel for each plan."""

from __future__ import annotations

import math
from pathlib import Path

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from .report import Match
from .runs import LONG, SHORT
from .trace import Trace

COLUMNS = 4
FIRST_SECOND = 1e-3


def draw(matches: list[Match], path: Path) -> None:
    rows = math.ceil(len(matches) / COLUMNS)
    figure = Figure(figsize=(3.2 * COLUMNS, 2.2 * rows + 0.6), layout="constrained")
    for i, match in enumerate(matches):
        _panel(figure.add_subplot(rows, COLUMNS, i + 1), match)
    figure.legend(*figure.axes[0].get_legend_handles_labels(), loc="outside upper center", ncols=4, frameon=False)
    figure.supxlabel("seconds", fontsize=10)
    with matplotlib.rc_context({"svg.fonttype": "none", "svg.hashsalt": "taktbox"}):
        figure.savefig(path, metadata={"Date": None})


def _panel(axes: Axes, match: Match) -> None:
    _curves(axes, match.short, SHORT, "Taktbox", "#0072b2")
    _curves(axes, match.peer.whole, LONG, "CP-SAT", "#d55e00")
    best = match.best()
    reach = 1.2 * max(0.15 * best, min(match.peer.short.value() - best, best), 0.5)
    axes.set(xscale="log", xlim=(FIRST_SECOND, LONG), ylim=(max(best - reach, -reach / 20), best + reach))
    axes.set_title(f"{match.family}/{match.name}", fontsize=9)
    axes.tick_params(labelsize=8)
    axes.minorticks_off()
    axes.grid(alpha=0.3)


def _curves(axes: Axes, trace: Trace, limit: float, solver: str, colour: str) -> None:
    for points, figure, label, style in (
        (trace.values, trace.value, "value", "-"),
        (trace.bounds, trace.bound, "bound", ":"),
    ):
        moments = sorted({FIRST_SECOND, limit, *(at for at, _ in points if at > FIRST_SECOND)})
        figures = [figure(at) for at in moments]
        axes.step(moments, figures, style, where="post", color=colour, label=f"{solver}: {label}")
