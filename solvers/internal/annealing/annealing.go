// Package annealing drives simulated annealing (Kirkpatrick, Gelatt and Vecchi 1983) within a run's budget.
//
// It cools in rounds, each from the best schedule known. Within a round the temperature falls geometrically:
//
//	T(x) = hot · (cold/hot)^x,  where x goes from 0 to 1 with the round's work.
//
// Rounds grow, so that a good schedule comes early, and the last one is fitted to the rest of the budget.
// The moves, the energy and the two temperatures are the caller's. Its acceptance test is rng.Source.Exponential.
package annealing

import (
	"math"

	"github.com/taktbox/taktbox/solvers/internal/search"
)

// Chain is a local search that a temperature steers.
type Chain interface {
	// Restart takes up the best solution, and returns the temperatures for a round of about so much work.
	Restart(work float64) (hot, cold float64)
	// Sweep tries a batch of moves at one temperature. It ticks the worker, and returns the work that it has ticked.
	// A round should have some dozens of sweeps at least.
	Sweep(temperature float64) (work int)
	// Finish ends a round, also one that the end of the run cuts short. It offers what it has not yet offered.
	Finish()
}

// Schedule gives the lengths of the rounds, in the units of search.Worker.Tick.
type Schedule struct {
	// First is the length of the first round. Each is Growth times as long as the one before, up to Longest,
	// beyond which a fresh round gains more. A round may always take a hundredth of the budget.
	First, Growth, Longest float64
	// Quench, unless it is 0, divides the temperature at the end of a round, so that it ends in a local optimum.
	Quench float64
}

const (
	// coldBy is the part of the budget by which every round has cooled.
	coldBy = 0.99
	// quenchFrom is the part of a round after which it is quenched.
	quenchFrom = 0.97
)

// Run anneals until the run ends.
func (s Schedule) Run(w *search.Worker, chain Chain) {
	budget := float64(w.Budget())
	speed := 0.5 * budget // the task's work in a whole budget: a guess, until a round has been measured
	for length := s.First; w.Tick(0); {
		began := w.Spent()
		hot, cold := chain.Restart(min(length, (1-began)*speed))
		work := s.cool(w, chain, hot, cold, length)
		chain.Finish()
		if spent := w.Spent(); spent > began {
			speed = work / (spent - began)
		}
		length = min(s.Growth*length, max(s.Longest, budget/100))
		if length*(1+s.Growth/2) > (1-w.Spent())*speed {
			length = math.Inf(1) // too little would be left for a further round
		}
	}
}

// Temperature is T(x) of the package comment.
func Temperature(hot, cold, x float64) float64 { return hot * math.Pow(cold/hot, x) }

// cool runs one round, and returns its work. It ends after a length of work or with the budget.
func (s Schedule) cool(w *search.Worker, chain Chain, hot, cold, length float64) (work float64) {
	began := w.Spent()
	left := max(coldBy-began, 1-coldBy)
	for done := 0.0; done < 1 && !w.Stopped(); done = max(work/length, (w.Spent()-began)/left) {
		temperature := Temperature(hot, cold, done)
		if s.Quench > 0 && done > quenchFrom {
			temperature /= s.Quench
		}
		work += float64(chain.Sweep(temperature))
	}
	return work
}
