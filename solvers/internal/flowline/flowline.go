// Package flowline solves lines: pieces that pass every station in one order.
package flowline

import (
	"sync"

	"github.com/taktbox/taktbox/solvers/internal/flowline/anneal"
	"github.com/taktbox/taktbox/solvers/internal/flowline/bound"
	"github.com/taktbox/taktbox/solvers/internal/flowline/exact"
	"github.com/taktbox/taktbox/solvers/internal/flowline/line"
	"github.com/taktbox/taktbox/solvers/internal/model"
	"github.com/taktbox/taktbox/solvers/internal/search"
)

// Methods lists the ways to solve a line.
func Methods() []search.Method {
	return []search.Method{{Name: "auto", Tasks: auto}}
}

// Bound is a quick lower bound, and the name of its argument.
func Bound(m *model.Model) (value int64, name string) { return bound.Quick(line.New(m)) }

func auto(m *model.Model, o search.Options) []search.Task {
	l := sync.OnceValue(func() *line.Line { return line.New(m) })
	var tasks []search.Task
	if len(m.Lots) <= 40 {
		tasks = append(tasks, search.Task{Name: "enumeration", Run: func(t *search.Turn) { exact.Solve(t, l()) }})
	}
	for range max(o.Threads, 1) {
		tasks = append(tasks, search.Task{Name: "anneal", Run: func(t *search.Turn) { anneal.Run(t, l(), bound.Sequences(l())) }})
	}
	return append(tasks, search.Task{Name: "prices", Run: func(t *search.Turn) {
		t.RaiseAs(bound.Quick(l()))
		if !m.IsMax() {
			bound.Prices(t, l())
		}
	}})
}
