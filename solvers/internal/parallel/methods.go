// Package parallel schedules lots of one step each on unrelated machines.
package parallel

import (
	"sync"

	"github.com/taktbox/taktbox/solvers/internal/model"
	"github.com/taktbox/taktbox/solvers/internal/search"
)

// Methods lists the ways to solve parallel machines. Each serves every model, and the first is "auto".
func Methods() []search.Method {
	return []search.Method{
		{Name: "auto", Tasks: auto},
		onEachThread("anneal", paperAnneal),
		onEachThread("tabu", paperTabu),
	}
}

func onEachThread(name string, run func(*search.Turn, *plant)) search.Method {
	return search.Method{Name: name, Tasks: func(m *model.Model, o search.Options) (tasks []search.Task) {
		p := sync.OnceValue(func() *plant { return newPlant(m) })
		for range max(o.Threads, 1) {
			tasks = append(tasks, search.Task{Name: name, Run: func(t *search.Turn) { run(t, p()) }})
		}
		return tasks
	}}
}

func auto(m *model.Model, o search.Options) (tasks []search.Task) {
	p := sync.OnceValue(func() *plant { return newPlant(m) })
	l := sync.OnceValue(func() *limits { return newLimits(p()) })
	add := func(name string, share float64, run func(*search.Turn, *plant)) {
		tasks = append(tasks, search.Task{Name: name, Share: share, Run: func(t *search.Turn) { run(t, p()) }})
	}
	add("list", 4, construct)
	add("load", 0.2, func(t *search.Turn, _ *plant) { raiseByLoad(t, l()) })
	for range max(o.Threads, 1) {
		add("stretch-anneal", 1, anneal)
	}
	if separable := m.IsMax() || len(m.Lots) == len(m.Orders); separable && fitsSubsets(m) {
		add("subsets", 2, subsets)
	} else if len(m.Lots) <= 20 {
		add("bnb", 1, branch)
	}
	return tasks
}

// Bound is a quick lower bound, and the name of its argument.
func Bound(m *model.Model) (value int64, name string) {
	l := newLimits(newPlant(m))
	value, name = l.alone(), "order-alone"
	if value == model.Infinite || !m.IsMax() {
		return value, name
	}
	relaxation := newWindows(l)
	for round, spent := 0, 0; round < 10*len(m.Machines) && spent < 3e6; round++ {
		bound, work := relaxation.improve()
		if spent += work; bound > value {
			value, name = bound, "load"
		}
	}
	return value, name
}

func raiseByLoad(t *search.Turn, l *limits) {
	if t.RaiseAs(l.alone(), "order-alone"); !l.IsMax() || l.alone() == model.Infinite {
		return
	}
	relaxation := newWindows(l)
	for range 2000 {
		bound, work := relaxation.improve()
		if t.Raise(bound); !t.Tick(work) {
			return
		}
	}
}
