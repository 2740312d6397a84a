// Package parallel schedules lots of one step each on unrelated parallel machines with sequence-dependent
// setups, release dates and eligibility (R|rⱼ,sᵢⱼₖ,Mⱼ|γ). It lists the searches and bounds of its packages.
package parallel

import (
	"slices"
	"sync"

	"github.com/taktbox/taktbox/solvers/internal/model"
	"github.com/taktbox/taktbox/solvers/internal/parallel/anneal"
	"github.com/taktbox/taktbox/solvers/internal/parallel/bound"
	"github.com/taktbox/taktbox/solvers/internal/parallel/construct"
	"github.com/taktbox/taktbox/solvers/internal/parallel/ejection"
	"github.com/taktbox/taktbox/solvers/internal/parallel/exact"
	"github.com/taktbox/taktbox/solvers/internal/parallel/instance"
	"github.com/taktbox/taktbox/solvers/internal/parallel/paths"
	"github.com/taktbox/taktbox/solvers/internal/parallel/saricicek"
	"github.com/taktbox/taktbox/solvers/internal/search"
)

// Methods lists the ways to solve parallel machines. The first is "auto".
func Methods() []search.Method {
	return []search.Method{
		{Name: "auto", Tasks: auto},
		onEachThread("anneal", saricicek.Anneal),
		onEachThread("tabu", saricicek.Tabu),
	}
}

// Bound is a quick lower bound, and its name.
func Bound(m *model.Model) (value int64, name string) { return bound.Quick(m) }

func onEachThread(name string, run func(*search.Worker, *instance.Parallel)) search.Method {
	return search.Method{Name: name, Tasks: func(m *model.Model, o search.Options) []search.Task {
		p := sync.OnceValue(func() *instance.Parallel { return instance.New(m) })
		task := search.Task{Name: name, Run: func(w *search.Worker) { run(w, p()) }}
		return slices.Repeat([]search.Task{task}, max(o.Threads, 1))
	}}
}

// auto lists the tasks that run side by side. What they share is worked out by the first that needs it.
func auto(m *model.Model, o search.Options) (tasks []search.Task) {
	p := sync.OnceValue(func() *instance.Parallel { return instance.New(m) })
	alone := sync.OnceValue(func() *bound.Alone { return bound.NewAlone(p()) })
	links := sync.OnceValue(func() []ejection.Links {
		if !ejection.Fits(p()) {
			return nil
		}
		return ejection.NewLinks(p())
	})
	add := func(name string, share float64, run func(*search.Worker)) {
		tasks = append(tasks, search.Task{Name: name, Share: share, Run: run})
	}
	addBound := func(name string, share float64, run func(*search.Worker)) {
		tasks = append(tasks, search.Task{Name: name, Share: share, Run: run, Ignores: model.Tightening})
	}
	add("list", 4, func(w *search.Worker) { construct.Run(w, p()) })
	addBound("load", 0.5, func(w *search.Worker) { bound.Run(w, alone()) })
	for range max(o.Threads, 1) {
		add("stretch-anneal", 1, func(w *search.Worker) {
			if links() != nil {
				w.SetShare(0.1)
			}
			anneal.Run(w, p())
		})
		add("chain-anneal", 1, func(w *search.Worker) {
			if links() != nil {
				ejection.Run(w, p(), links())
			}
		})
	}
	if exact.FitsSubsets(m) {
		addBound("subsets", 2, func(w *search.Worker) { exact.Subsets(w, p()) })
	} else if len(m.Lots) <= 20 {
		addBound("bnb", 1, func(w *search.Worker) { exact.BranchAndBound(w, p()) })
	}
	walks := 1.0
	if m.IsMax() { // each trial value needs multipliers of its own
		walks = 2
	}
	addBound("paths", walks, func(w *search.Worker) { paths.Run(w, alone()) })
	return tasks
}
