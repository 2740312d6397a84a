package milp

import (
	"cmp"
	"math"
	"slices"

	"github.com/taktbox/taktbox/solvers/internal/milp/highs"
	"github.com/taktbox/taktbox/solvers/internal/model"
)

// mostArcs is the size of the assignment model, over all machines.
var mostArcs = tune("ARCS", 20000)

// assignment relaxes a makespan on parallel machines to their loads (Fanjul-Peyro, Ruiz and Perea
// 2019). It gives each lot a machine, and each run of a product there the product that it follows,
// but lets those successions form circles. Every schedule that ends by limit is one of its solutions.
type assignment struct {
	*highs.Problem
	m     *model.Model
	limit int64
	kinds []lotKind
}

// lotKind is the lots of one product and size.
type lotKind struct {
	product int32
	lots    int
	choices []model.Choice // each with the soonest Ready of the lots
	fastest int64
	placed  highs.Sum
}

// visit is a product on a machine.
type visit struct {
	product int32
	most    int       // lots that could run there
	lots    highs.Sum // lots that do
	work    highs.Sum
	// The least of its setups there, of its lots' times and ends, and of what they take longer than on their fastest machine.
	setup, time, end, regret int64
	entries, exits           highs.Sum // the successions that begin and end its runs
}

// newAssignment is for schedules that end from least to limit. The model has no calendars.
func newAssignment(m *model.Model, least, limit int64) *highs.Problem {
	a := &assignment{Problem: highs.New(limit), m: m, limit: limit, kinds: kindsOf(m)}
	makespan := a.Time()
	for k := range m.Machines {
		idle := min(m.Machines[k].Available, least) // all that is sure of a machine that may run nothing
		a.AtMost(highs.Sum{highs.Const(idle), a.load(int32(k), m.Machines[k].Available-idle)}, makespan)
	}
	for _, kind := range a.kinds {
		a.Equal(kind.placed, highs.Const(kind.lots))
	}
	if tune("LEAST", 0) == 1 {
		a.AtMost(highs.Const(least), makespan)
	}
	a.Minimize(makespan)
	return a.Problem
}

func kindsOf(m *model.Model) (kinds []lotKind) {
	index := map[[2]int32]int{}
	for _, op := range m.Ops {
		i, known := index[[2]int32{op.Product, op.Quantity}]
		if !known {
			i, index[[2]int32{op.Product, op.Quantity}] = len(kinds), len(kinds)
			kinds = append(kinds, lotKind{product: op.Product, choices: slices.Clone(op.Choices), fastest: model.Infinite})
		}
		kind := &kinds[i]
		kind.lots++
		for c, choice := range op.Choices {
			kind.choices[c].Ready, kind.fastest = min(kind.choices[c].Ready, choice.Ready), min(kind.fastest, choice.Time)
		}
	}
	return kinds
}

// load is a machine's work and setups, and the wait before it is available. Only the products
// that suit it best get arcs. The others pay their least setup, and count as one product for what follows them.
func (a *assignment) load(machine int32, wait int64) highs.Sum {
	visits, setups := a.visits(machine), a.m.Machines[machine].Setups
	slices.SortStableFunc(visits, func(v, w *visit) int { return cmp.Compare(v.regret, w.regret) })
	near := 0
	if setups != nil {
		near = min(len(visits), int(math.Sqrt(float64(mostArcs/len(a.m.Machines)))))
	}
	var load, first, farLots, afterFar highs.Sum
	for _, v := range visits[near:] {
		load, farLots = append(load, v.work, highs.Times(v.setup, v.lots)), append(farLots, v.lots)
	}
	enter := func(v *visit, most int, setup int64, from *highs.Sum) {
		if setup <= a.limit {
			x := a.Amount(most)
			load, v.entries, *from = append(load, highs.Times(setup, x)), append(v.entries, x), append(*from, x)
		}
	}
	for _, v := range visits[:near] {
		enter(v, 1, wait+setups.Time(model.Initial, v.product), &first)
		for _, before := range visits[:near] {
			if before != v {
				enter(v, v.most, a.setupAfter(setups, v, before), &before.exits)
			}
		}
		enter(v, v.most, a.setupAfter(setups, v, visits[near:]...), &afterFar)
	}
	for _, v := range visits[:near] {
		load = append(load, v.work, a.runs(v, setups.Time(v.product, v.product)))
	}
	a.AtMost(first, highs.Const(1))
	a.AtMost(afterFar, farLots)
	return load
}

// setupAfter is the least setup for v after any of some visits that lets it end in time, or Forbidden.
func (a *assignment) setupAfter(setups *model.Setups, v *visit, before ...*visit) int64 {
	least := model.Forbidden
	for _, b := range before {
		if setup := setups.Time(b.product, v.product); b.end+setup+v.time <= a.limit {
			least = min(least, setup)
		}
	}
	return least
}

// runs ties a visit's successions to its lots, and returns the setups between its own lots.
func (a *assignment) runs(v *visit, ownSetup int64) highs.Linear {
	a.AtMost(v.exits, v.entries)
	if v.most == 1 || ownSetup > a.limit {
		a.Equal(v.entries, v.lots)
		return highs.Const(0)
	}
	visited := a.Count(1)
	a.AtMost(visited, v.entries)
	a.AtMost(v.entries, v.lots)
	for _, lots := range v.lots {
		a.AtMost(lots, highs.Times(int64(a.Most(lots.(highs.Var))), visited))
	}
	return highs.Times(ownSetup, highs.Minus(v.lots, v.entries))
}

// visits makes the variables for how many lots of each kind a machine runs.
func (a *assignment) visits(machine int32) []*visit {
	k, byProduct := &a.m.Machines[machine], make([]*visit, a.m.Products)
	setups := leastSetups(a.m, k.Setups)
	for i := range a.kinds {
		kind := &a.kinds[i]
		at := slices.IndexFunc(kind.choices, func(c model.Choice) bool { return c.Machine == machine })
		if at < 0 {
			continue
		}
		c, setup := kind.choices[at], setups[kind.product]
		end := max(c.Ready, k.Available+setup) + c.Time
		if end > a.limit {
			continue
		}
		if byProduct[kind.product] == nil {
			byProduct[kind.product] = &visit{product: kind.product, setup: setup, time: c.Time, end: end, regret: c.Time - kind.fastest}
		}
		v, most := byProduct[kind.product], min(kind.lots, int(1+(a.limit-end)/c.Time))
		lots := a.Count(most)
		v.time, v.end, v.regret = min(v.time, c.Time), min(v.end, end), min(v.regret, c.Time-kind.fastest)
		v.most, v.lots, v.work = v.most+most, append(v.lots, lots), append(v.work, highs.Times(c.Time, lots))
		kind.placed = append(kind.placed, lots)
	}
	return slices.DeleteFunc(byProduct, func(v *visit) bool { return v == nil })
}

// leastSetups gives each product its least setup on a machine.
func leastSetups(m *model.Model, setups *model.Setups) []int64 {
	least, lots := make([]int64, m.Products), make([]int, m.Products)
	for _, lot := range m.Lots {
		lots[lot.Product]++
	}
	for to := range int32(m.Products) {
		least[to] = setups.Time(model.Initial, to)
		for from := int32(0); int(from) < m.Products && least[to] > 0; from++ {
			if from != to || lots[to] > 1 {
				least[to] = min(least[to], setups.Time(from, to))
			}
		}
	}
	return least
}
