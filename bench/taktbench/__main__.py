"""Runs Taktbox and CP-SAT on every plan that a best.csv under the given folders lists, and writes the report."""

from __future__ import annotations

import argparse
import csv
import shlex
import sys
from importlib.metadata import version
from pathlib import Path

from . import plot, report
from .machine import describe
from .problem import BeyondPeerError
from .runs import QUICK, SHORT, Runner


def arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="taktbench", description=__doc__)
    parser.add_argument("folders", nargs="+", type=Path)
    parser.add_argument("--taktbox", type=Path, required=True, help="the program")
    parser.add_argument("--export", type=Path, required=True, help="bench/export, built")
    parser.add_argument("--cache", type=Path, required=True, help="the folder that keeps CP-SAT's runs")
    parser.add_argument("--out", type=Path, required=True, help="the folder for the report")
    parser.add_argument("--wrap", default="", help="a command to put before every timed run, as 'taskset -c 0,1'")
    return parser.parse_args()


def play(runner: Runner, folder: Path, best: dict[str, str]) -> report.Match:
    plan = folder / best["plan"]
    peer = runner.peers(plan)
    (quick, baseline), (short, _) = runner.ours(plan, QUICK), runner.ours(plan, SHORT)
    known = float(best.get("lower") or 0), float(best.get("upper") or "inf")
    return report.Match(folder.name, plan.stem, quick, short, peer.hinted(baseline), *known)


def main() -> int:
    args = arguments()
    runner = Runner(args.taktbox.resolve(), args.export.resolve(), args.cache, shlex.split(args.wrap))
    matches, skipped = [], []
    for listing in sorted(path for folder in args.folders for path in folder.rglob("best.csv")):
        for best in csv.DictReader(listing.read_text().splitlines()):
            name = f"{listing.parent.name}/{best['plan']}"
            try:
                matches.append(play(runner, listing.parent, best))
                print(name, *matches[-1].losses(), sep="; ", flush=True)
            except BeyondPeerError as reason:
                skipped.append(f"`{name}`: {reason}")
    if not matches:
        sys.exit("\n".join(["no best.csv under these folders lists a plan that both can solve", *skipped]))
    if wrong := [f"{m.family}/{m.name}" for m in matches if m.contradicts()]:
        sys.exit(f"a bound lies above a value on {', '.join(wrong)}: no report was written")
    args.out.mkdir(parents=True, exist_ok=True)
    setting = f"OR-Tools {version('ortools')}, PyJobShop {version('pyjobshop')}, {describe()}."
    (args.out / "cp-sat.md").write_text(report.markdown(matches, skipped, setting))
    plot.draw(matches, args.out / "value-against-time.svg")
    print(f"wrote {args.out / 'cp-sat.md'}")
    return 0


if __name__ == "__main__":
    sys.exit(main())
