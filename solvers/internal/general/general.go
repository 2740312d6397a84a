// Package general solves parallel machines and shops under any mix of the rules of a whole plant.
//
// Package sgs builds schedules from lists, and local searches those lists. Package network is the exact method, and
// bound and lagrange are the bounds. They obey every rule. Packages semiactive, lcg and nowait are faster on the
// rules that they declare. This package puts them into one portfolio.
package general

import (
	"sync/atomic"

	"github.com/taktbox/taktbox/plan"
	"github.com/taktbox/taktbox/solvers/internal/general/bound"
	"github.com/taktbox/taktbox/solvers/internal/general/lagrange"
	"github.com/taktbox/taktbox/solvers/internal/general/lcg"
	"github.com/taktbox/taktbox/solvers/internal/general/local"
	"github.com/taktbox/taktbox/solvers/internal/general/network"
	"github.com/taktbox/taktbox/solvers/internal/general/nowait"
	"github.com/taktbox/taktbox/solvers/internal/general/semiactive"
	"github.com/taktbox/taktbox/solvers/internal/model"
	"github.com/taktbox/taktbox/solvers/internal/search"
)

// Honours are the features that the engine obeys.
const Honours = model.PlantRules | model.SetupObjective

// The shares of the threads. A search that does well on a kind of plan has 1 on each thread.
const (
	// first is for the tasks that the others start from. They take milliseconds.
	first = 100
	// minor keeps a task going on a kind of plan where it rarely wins.
	minor = 0.1
)

// manyOps is the size from which it takes too long to build the whole schedule for each move.
const manyOps = 1000

// Bound is a quick lower bound, and its name.
func Bound(m *model.Model) (value int64, name string) { return bound.Static(m) }

// Tasks lists the searches and bounds for a model that NeedsTimetable.
func Tasks(m *model.Model, o search.Options) []search.Task {
	p := &portfolio{m: m, lists: local.NewSearch(m), fitsOpList: semiactive.Fits(m) && semiactive.RunsOneWay(m)}
	p.add("routes", first, Honours, func(w *search.Worker) { w.RaiseAs(bound.Static(m)) })
	p.add("dispatch", first, Honours, func(w *search.Worker) {
		p.lists.Dispatch(w)
		p.isDispatched.Store(true)
		if lagrange.Fits(m) { // the relaxation takes its horizon from a fair schedule
			w.SetShare(lagrangeShare(m))
			lagrange.Run(w)
		}
	})
	if network.FitsExact(m) {
		p.add("bnb", 2, Honours, network.Exact)
	}
	if lcg.Fits(m) && lcg.FitsWhole(m) {
		p.add("clause-learning", 0.5, lcg.Honours, lcg.Prove)
	}
	if nowait.Fits(m) && m.Objective == plan.Makespan {
		p.add("assignment", 2, nowait.Honours, nowait.Assignment)
		p.add("no-wait-beam", 8, nowait.Honours, nowait.Beam)
	}
	for thread := range max(o.Threads, 1) {
		p.addSearches(thread)
	}
	return p.tasks
}

// lagrangeShare is small for a maximum, where the relaxation seldom beats the bound on energy.
func lagrangeShare(m *model.Model) float64 {
	if m.IsMax() {
		return minor
	}
	return 0.5
}

type portfolio struct {
	m            *model.Model
	lists        *local.Search
	fitsOpList   bool
	tasks        []search.Task
	isDispatched atomic.Bool
}

func (p *portfolio) add(name string, share float64, honours model.Features, run func(*search.Worker)) {
	p.tasks = append(p.tasks, search.Task{Name: name, Share: share, Honours: honours, Run: run})
}

// addSearches gives most time to the search that is made for the plan's structure. The lists serve every plan.
func (p *portfolio) addSearches(thread int) {
	m, lists := p.m, 1.0
	annealsOps := p.fitsOpList
	switch {
	case nowait.Fits(m):
		p.add("no-wait", 2, nowait.Honours, nowait.Anneal)
		lists, annealsOps = minor/2, false
	case lcg.Fits(m) && len(m.Ops) <= manyOps:
		neighbourhoods := 1.0
		if m.HasMirror() && m.Has(model.Resources) && len(m.Ops) == len(m.Lots) {
			p.add("genetic", 1.5, Honours, p.lists.Evolve)
			neighbourhoods = 0.5
		}
		p.add("lns", neighbourhoods, lcg.Honours, lcg.Neighbourhoods)
		lists = 0.5
		if m.IsMax() {
			lists, annealsOps = minor/2, false
		}
	}
	// One chain of op-anneal has about a thread to itself, and the other searches share the next.
	if annealsOps && thread%2 == 0 {
		p.add("op-anneal", 4, semiactive.Honours, p.annealOps)
	}
	if local.FitsRolling(len(m.Ops)) {
		p.add("rolling-horizon", lists, Honours, p.lists.Roll)
		lists /= 2
	}
	if len(m.Ops) > manyOps {
		lists = minor / 2
	}
	p.add("list-anneal", lists, Honours, p.lists.AnnealLots)
	p.add("anneal", lists, Honours, p.lists.AnnealBlocks)
}

// annealOps waits for the priority rules, since a rolling horizon keeps to the order of its first schedule.
func (p *portfolio) annealOps(w *search.Worker) {
	semiactive.Anneal(w, p.lists.Families(), p.isDispatched.Load)
}

// Ties is a task that improves one level of the best score of a model with a Ranking, and worsens none before it.
// It returns once it stalls.
func Ties(level int) search.Task {
	return search.Task{Name: "local-search", Honours: Honours, Run: func(w *search.Worker) { local.Ties(w, level) }}
}
