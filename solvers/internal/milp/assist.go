package milp

import (
	"fmt"
	"os"
	"strconv"

	"github.com/taktbox/taktbox/plan"
	"github.com/taktbox/taktbox/solvers/internal/model"
	"github.com/taktbox/taktbox/solvers/internal/search"
)

func tune(name string, usual int) int {
	if v, err := strconv.Atoi(os.Getenv(name)); err == nil {
		return v
	}
	return usual
}

// Assist gives the tasks with which HiGHS helps auto.
func Assist(m *model.Model, o search.Options) []search.Task {
	if o.HiGHS == "" || o.Iterations > 0 || o.Threads < 2 || m.Objective != plan.Makespan {
		return nil
	}
	if m.Layout == plan.Line {
		return []search.Task{task("crossings", o, func(s *session) {
			s.SetShare(0.05)
			for s.Spent() < 0.1 && s.Tick(100) {
			}
			fmt.Fprintf(os.Stderr, "start %d %d:", s.Bound(), s.Value())
			for i := range tune("TIERS", 2) {
				relaxed := m.Relaxed()
				c, o := newCrossings(relaxed, i == 1), s.until(1)
				o.Interior = i == 1 || tune("IPM", 1) == 1
				if r := s.solve(formulation{Problem: c.Problem}, o, nil, nil); r.Values != nil {
					b := valueOf(relaxed)(c.bound(r.Values))
					fmt.Fprintf(os.Stderr, " %d@%.1f (%d)", b, s.Spent()*s.Budget().Seconds(), s.Bound())
					s.prove(b)
				}
			}
			if tune("EXIT", 0) == 1 {
				os.Exit(0)
			}
		})}
	}
	return []search.Task{task("assignment", o, func(s *session) {
		s.SetShare(0.05)
		for s.Spent() < 0.1 && s.Tick(100) {
		}
		value, relaxed := s.Value(), m.Relaxed()
		if s.Stopped() || value == model.Infinite {
			return
		}
		f := formulation{Problem: newAssignment(relaxed, relaxed.Unclocked(s.Bound()-1), relaxed.Unclocked(value-1)), valueAt: valueOf(relaxed)}
		o := s.until(1)
		o.Start = false
		fmt.Fprintf(os.Stderr, "start %d %d:", s.Bound(), value)
		last := int64(0)
		s.solve(f, o, nil, func(bound float64) {
			if b := min(f.valueAt(bound), value); b > last {
				last = b
				fmt.Fprintf(os.Stderr, " %d@%.1f", b, s.Spent()*s.Budget().Seconds())
			}
			s.prove(min(f.valueAt(bound), value))
		})
	})}
}
