"""The peer's models reach known optima, from a complete hint. TAKTBOX_EXPORT names bench/export, built."""

from __future__ import annotations

import json
import math
import os
import subprocess
from pathlib import Path

import pytest

from taktbench import peer
from taktbench.problem import BeyondPeerError, Problem, from_export
from taktbench.report import Match
from taktbench.runs import PeerResult, Runner
from taktbench.trace import Trace

EXPORT = Path(os.environ["TAKTBOX_EXPORT"])
FLOW = "[Orders]\nOrder\nA\nB\nC\n[Times]\nProduct,M1,M2\nA,5,1\nB,1,5\nC,1,1\n"
ONE_MACHINE = (
    "[Orders]\nOrder,Due,Weight\nA,4,1\nB,3,2.5\nC,20,1\n[Times]\nProduct,M1\nA,4\nB,2\nC,1\n"
    "[Machines]\nMachine,Available from,Last product\nM1,1,A\n"
)
FORBIDDEN = "[Setups]\nFrom,To,Time\nA,B,no\nC,B,0.5\n"
LOTS = "[Orders]\nOrder,Quantity\nA,2\n[Times]\nProduct,M1,M2,M3\nA,2,3,2\n"
# Each optimum can be worked out by hand.
CASES = [
    ("line", "makespan", FLOW, 8),  # B, C, A
    ("line", "completion", FLOW, 17),  # C, B, A end at 2, 7 and 8
    ("line", "makespan", "Pallets,1\n" + FLOW, 14),
    ("line", "makespan", "Pallets,1\nTransfer time,0.5\n" + LOTS, 16),
    ("line", "makespan", "Buffer,0\nLot size,2\n" + LOTS, 10),
    ("shop", "makespan", "[Orders]\nOrder\nA\nB\n[Times]\nProduct,Step,M1,M2\nA,1,3,\nA,2,,2\nB,1,,4\nB,2,1,\n", 6),
    *(
        (layout, objective, ONE_MACHINE + setups, optimum)
        for layout in ("line", "parallel")
        for objective, setups, optimum in [
            ("tardiness", "", 3),  # B, A, C end at 3, 7 and 8
            ("max-tardiness", "", 3),
            ("tardy-orders", "", 1),
            ("earliness-tardiness", "", 3),  # C waits
            ("completion-tardiness", "", 23.5),  # B, C, A end at 3, 4 and 8
            ("tardiness", FORBIDDEN, 8.25),  # C, B, A end at 2, 4.5 and 8.5
        ]
    ),
]


def write(folder: Path, layout: str, objective: str, tables: str) -> Path:
    path = folder / "plan.csv"
    path.write_text(f"[Settings]\nLayout,{layout}\nObjective,{objective}\n{tables}")
    return path


def read(plan: Path) -> Problem:
    return from_export(json.loads(subprocess.check_output([EXPORT, plan])))


@pytest.mark.parametrize(("layout", "objective", "tables", "optimum"), CASES)
def test_every_model_proves_the_optimum(
    tmp_path: Path, layout: str, objective: str, tables: str, optimum: float
) -> None:
    problem = read(write(tmp_path, layout, objective, tables))
    traces = [peer.solve(problem, name, 1, 60) for name in peer.models(problem)]
    assert {(trace.value(), trace.bound()) for trace in traces} == {(optimum, optimum)}


@pytest.mark.parametrize("name", peer.MODELS)
def test_the_hint_is_complete_and_is_the_order_of_the_file(tmp_path: Path, name: str) -> None:
    problem = read(write(tmp_path, "line", "makespan", FLOW))
    model = peer.MODELS[name](problem)
    peer.complete_hint(model)
    assert len(model.proto.solution_hint.vars) == len(model.proto.variables)
    assert peer.solve(problem, name, 1, 60).values[0][1] == 12


def test_calendars_are_refused(tmp_path: Path) -> None:
    with pytest.raises(BeyondPeerError):
        read(write(tmp_path, "line", "makespan", FLOW + "[Downtime]\nFrom,To\n2,3\n"))


def test_the_cache_goes_by_content(tmp_path: Path) -> None:
    plan = write(tmp_path, "parallel", "tardiness", ONE_MACHINE)
    first = Runner(Path(), EXPORT, tmp_path, []).peers(plan)
    unable = Runner(Path(), EXPORT, tmp_path, ["false"])
    assert unable.peers(plan) == first
    with pytest.raises(RuntimeError):
        unable.peers(write(tmp_path, "parallel", "makespan", ONE_MACHINE))


def test_a_match_finds_its_losses_and_contradictions() -> None:
    theirs = Trace([(2, 110), (40, 100)], [(1, 99)])
    quick, short = Trace([(0.1, 101)], []), Trace([(0.1, 101), (4, 100)], [(5, 80)])
    result = PeerResult("", Trace(theirs.values[:1], theirs.bounds), theirs)
    match = Match("family", "plan", quick, short, result)
    assert match.losses() == ["value 101 after 1 s against 100 after 60 s", "gap 20.00% against 10.00% after 10 s"]
    assert math.isclose(match.speedup(), 10)
    assert result.hinted(120).short.value(1) == 120
    assert not match.contradicts()
    assert Match("family", "plan", quick, short, result, upper=98).contradicts()
