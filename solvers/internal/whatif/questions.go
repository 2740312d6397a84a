// Package whatif makes the variants of a plan that answer "how many pallets do
// we need?" and its like, and reads the answers off their makespans.
package whatif

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/taktbox/taktbox/plan"
	"github.com/taktbox/taktbox/solvers/internal/explain"
)

// Question is a study to be made.
type Question struct {
	Title    string
	Variants []Variant // the plan as it stands is one of them
	find     func(current plan.Trial, trials []plan.Trial) string
}

// Variant is a plan with one thing changed, or the very plan that was asked about.
type Variant struct {
	Label   string
	Plan    *plan.Plan
	current bool
}

const asPlanned = "As planned"

// Questions lists what is worth asking about a plan, given a schedule's operations.
func Questions(p *plan.Plan, ops []plan.Operation) []Question {
	all := []Question{machines(p, ops), lotSizes(p)}
	if p.Layout == plan.Line {
		all = []Question{pallets(p), buffers(p), lotSizes(p)}
	}
	return slices.DeleteFunc(all, func(q Question) bool { return len(q.Variants) < 2 })
}

func vary(p *plan.Plan, label string, change func(*plan.Plan)) Variant {
	v := *p
	v.Machines, v.Orders = slices.Clone(p.Machines), slices.Clone(p.Orders)
	change(&v)
	return Variant{Label: label, Plan: &v}
}

// pallets tries about a dozen numbers, closest together around the plan's own.
func pallets(p *plan.Plan) Question {
	centre := cmp.Or(p.Pallets, len(p.Machines))
	var numbers []int
	for step := -3; step <= 3; step++ {
		numbers = append(numbers, centre+step*max(1, centre/12))
	}
	numbers = append(numbers, centre/2, centre*3/2, centre*2, centre*3)
	slices.Sort(numbers)
	q := Question{Title: "Pallets", find: findPallets}
	for _, n := range append(slices.DeleteFunc(slices.Compact(numbers), func(n int) bool { return n < 1 }), 0) {
		label := strconv.Itoa(n)
		if n == 0 {
			label = "No limit"
		}
		variant := vary(p, label, func(v *plan.Plan) { v.Pallets = n })
		if n == p.Pallets {
			variant = Variant{label, p, true}
		}
		q.Variants = append(q.Variants, variant)
	}
	return q
}

func buffers(p *plan.Plan) Question {
	q := Question{"One more buffer place after", []Variant{{asPlanned, p, true}}, findBest("One more buffer place pays most after %s", "one more buffer place")}
	for r, m := range p.Machines[:len(p.Machines)-1] {
		if m.Buffer != plan.NoLimit {
			q.Variants = append(q.Variants, vary(p, m.Name, func(v *plan.Plan) { v.Machines[r].Buffer++ }))
		}
	}
	return q
}

// lotSizes leaves a plan that is under way alone: its lots are cut.
func lotSizes(p *plan.Plan) Question {
	q := Question{"Lot size", []Variant{{asPlanned, p, true}}, findBest("The best lot size tried is %s", "another lot size")}
	if len(p.Progress) > 0 {
		return q
	}
	var usual, largest int
	for _, o := range p.Orders {
		usual, largest = max(usual, o.LotQuantity(1)), max(largest, o.Quantity)
	}
	sizes := []int{max(usual/4, 1), max(usual/2, 1), usual, min(usual*2, largest), min(usual*4, largest), largest}
	for _, size := range slices.Compact(sizes) {
		if slices.ContainsFunc(p.Orders, func(o plan.Order) bool { return o.LotQuantity(1) != min(size, o.Quantity) }) {
			q.Variants = append(q.Variants, vary(p, strconv.Itoa(size), func(v *plan.Plan) {
				for o := range v.Orders {
					v.Orders[o].LotSize = size
				}
			}))
		}
	}
	return q
}

// machines copies each of the busiest machines: up to eight that work at least half as much as the first.
func machines(p *plan.Plan, ops []plan.Operation) Question {
	q := Question{"One more machine like", []Variant{{asPlanned, p, true}}, findBest("One more machine pays most if it is like %s", "one more machine")}
	shares := explain.Utilisation(p, ops)
	busy := make([]plan.MachineID, len(shares))
	for k := range busy {
		busy[k] = plan.MachineID(k)
	}
	slices.SortStableFunc(busy, func(a, b plan.MachineID) int { return cmp.Compare(shares[b], shares[a]) })
	for _, k := range busy[:min(len(busy), 8)] {
		if 2*shares[k] >= shares[busy[0]] {
			q.Variants = append(q.Variants, vary(p, p.Machines[k].Name, func(v *plan.Plan) { addCopy(v, k) }))
		}
	}
	return q
}

// addCopy adds a machine with the same times, setups and hours.
func addCopy(p *plan.Plan, k plan.MachineID) {
	twin := plan.MachineID(len(p.Machines))
	p.Machines = append(p.Machines, p.Machines[k])
	p.Products, p.Setups = slices.Clone(p.Products), slices.Clone(p.Setups)
	for i := range p.Products {
		steps := slices.Clone(p.Products[i].Steps)
		for s, step := range steps {
			if at := slices.IndexFunc(step.Options, func(o plan.Option) bool { return o.Machine == k }); at >= 0 {
				steps[s].Options = append(slices.Clone(step.Options), plan.Option{Machine: twin, PerPiece: step.Options[at].PerPiece})
			}
		}
		p.Products[i].Steps = steps
	}
	for _, s := range p.Setups {
		if s.Machine == k {
			s.Machine = twin
			p.Setups = append(p.Setups, s)
		}
	}
	// Progress may leave out a step's only machine. With a twin it has to be named.
	p.Progress = slices.Clone(p.Progress)
	for i, row := range p.Progress {
		options := p.Products[p.Orders[row.Order].Product].Steps[row.Step-1].Options
		if row.Machine == plan.AnyMachine && len(options) == 2 && options[1].Machine == twin {
			p.Progress[i].Machine = k
		}
	}
}
