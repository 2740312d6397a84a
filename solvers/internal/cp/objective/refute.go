package objective

import (
	"github.com/taktbox/taktbox/solvers/internal/cp"
	"github.com/taktbox/taktbox/solvers/internal/destructive"
	"github.com/taktbox/taktbox/solvers/internal/model"
	"github.com/taktbox/taktbox/solvers/internal/search"
)

// Raise lifts the bound by refuting rising values, and offers the schedules that it meets on the way.
// solution reads the schedule off the solver once that is satisfied.
func (p *Limit) Raise(w *search.Worker, solution func() model.Solution) {
	destructive.Run(w, func(trial *destructive.Trial) destructive.Verdict { return p.refute(trial, solution) })
}

// refute looks for a schedule within the upper bound. What it learns holds under that upper bound and all lower ones.
func (p *Limit) refute(trial *destructive.Trial, solution func() model.Solution) destructive.Verdict {
	if !p.solver.Reset() {
		return destructive.Refuted
	}
	for trial.Tick(0) {
		upper := trial.UpperBound()
		p.Upper = upper
		switch p.solver.Solve(func(work int) bool { return trial.Tick(work) && trial.UpperBound() == upper }) {
		case cp.Infeasible:
			return destructive.Refuted
		case cp.Overflowed:
			return destructive.Inconclusive
		case cp.Satisfied:
			trial.Offer(solution())
			if trial.UpperBound() == upper { // only the encoding, which may be a relaxation, allows it
				return destructive.Inconclusive
			}
		case cp.Interrupted:
		}
	}
	return destructive.Interrupted
}
