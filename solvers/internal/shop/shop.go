// Package shop schedules lots that follow routes of several steps over shared machines.
package shop

import (
	"strings"
	"sync"

	"github.com/taktbox/taktbox/plan"
	"github.com/taktbox/taktbox/solvers/internal/model"
	"github.com/taktbox/taktbox/solvers/internal/search"
	"github.com/taktbox/taktbox/solvers/internal/shop/anneal"
	"github.com/taktbox/taktbox/solvers/internal/shop/bound"
	"github.com/taktbox/taktbox/solvers/internal/shop/dispatch"
	"github.com/taktbox/taktbox/solvers/internal/shop/exact"
	"github.com/taktbox/taktbox/solvers/internal/shop/flat"
	"github.com/taktbox/taktbox/solvers/internal/shop/lagrange"
	"github.com/taktbox/taktbox/solvers/internal/shop/learn"
	"github.com/taktbox/taktbox/solvers/internal/shop/runs"
	"github.com/taktbox/taktbox/solvers/internal/shop/tabu"
)

// Methods lists the shop's methods. The first serves every shop.
func Methods() []search.Method {
	return []search.Method{{Name: "auto", Tasks: auto}}
}

// Bound is a quick lower bound, and its name.
func Bound(m *model.Model) (value int64, name string) { return bound.Static(flatten(m)) }

// team lists tasks that share one flat.Shop.
type team struct {
	shop  func() *flat.Shop
	tasks []search.Task
}

func newTeam(m *model.Model) *team {
	return &team{shop: sync.OnceValue(func() *flat.Shop { return flatten(m) })}
}

func (c *team) add(name string, share float64, run func(*search.Turn, *flat.Shop)) {
	if share = flat.P(strings.ReplaceAll(name, "-", ""), share); share == 0 {
		return
	}
	c.tasks = append(c.tasks, search.Task{Name: name, Share: share, Run: func(t *search.Turn) { run(t, c.shop()) }})
}

func auto(m *model.Model, o search.Options) []search.Task {
	c := newTeam(m)
	advice := &exact.Advice{}
	c.add("dispatch", 100, dispatch.Start)
	c.add("routes", 100, func(t *search.Turn, s *flat.Shop) { t.RaiseAs(bound.Static(s)) })
	if exact.Fits(m) {
		c.add("bnb", 1, advice.Run)
	}
	if m.IsMax() {
		c.add("runs", 2, func(t *search.Turn, s *flat.Shop) { runs.Run(t, s, &advice.Prizes) })
	}
	if learn.Fits(m) {
		c.add("clause-learning", 1, learn.Run)
	}
	if !m.IsMax() {
		c.add("lagrange", 1, func(t *search.Turn, s *flat.Shop) {
			lagrange.Run(t, s, &advice.Tariffs, func(g dispatch.Guide) { dispatch.Follow(t, s, g) })
		})
	}
	pool := &tabu.Pool{}
	for range max(o.Threads, 1) {
		if m.IsMax() {
			c.add("tabu", 1, pool.Run)
		}
		c.add("anneal", 1, anneal.Run)
	}
	return c.tasks
}

// flatten drops the hours in which no machine works, unless holds would have to be converted back.
func flatten(m *model.Model) *flat.Shop {
	if m.Objective == plan.EarlinessTardiness {
		return flat.New(m)
	}
	return flat.New(m.Compressed())
}
