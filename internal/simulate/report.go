package simulate

import (
	"slices"

	"github.com/taktbox/taktbox/plan"
)

// Report is what `taktbox simulate --json` prints. Its times are in TimeUnit.
type Report struct {
	Format   int       `json:"format"`
	Plan     string    `json:"plan"`
	TimeUnit plan.Unit `json:"time_unit"`
	Orders   int       `json:"orders"`
	Replans  int       `json:"replans"`
	Runs     []Outcome `json:"runs"`
	Skipped  []string  `json:"skipped"`
	Warnings []string  `json:"warnings"`
}

// Outcome is how one method did.
type Outcome struct {
	Method    string         `json:"method"`
	Objective plan.Objective `json:"objective"`
	Value     float64        `json:"value"`
	// Tardiness and LateOrders take no notice of weights.
	Tardiness    float64       `json:"tardiness"`
	MaxTardiness float64       `json:"max_tardiness"`
	LateOrders   int           `json:"late_orders"`
	Makespan     float64       `json:"makespan"`
	Products     []LeadTime    `json:"products"`
	Machines     []Utilisation `json:"machines"`
	Seconds      float64       `json:"seconds"`
	Warnings     []string      `json:"warnings"`
}

// LeadTime is the clock time from release to completion, over a product's orders.
type LeadTime struct {
	Product    string  `json:"product"`
	Orders     int     `json:"orders"`
	LateOrders int     `json:"late_orders"`
	Mean       float64 `json:"mean_lead_time"`
	Max        float64 `json:"max_lead_time"`
}

// Utilisation is in parts of a machine's working time, from when it is available to the end of the last order.
type Utilisation struct {
	Machine string  `json:"machine"`
	Busy    float64 `json:"utilisation"`
	Setup   float64 `json:"setup"`
}

func newReport(p *plan.Plan) *Report {
	return &Report{
		Format: 1, Plan: p.Name, TimeUnit: p.Unit, Orders: len(p.Orders), Replans: len(arrivals(p)),
		Skipped: []string{}, Warnings: append([]string{}, p.Warnings...),
	}
}

func measure(p *plan.Plan, s *plan.Schedule) Outcome {
	ends := p.Completions(s)
	o := Outcome{Method: s.Method, Objective: s.Objective, Value: s.Value, Makespan: slices.Max(ends).In(p.Unit)}
	var total plan.Ticks
	for i, end := range ends {
		if late := p.Orders[i].Lateness(end); late > 0 {
			total, o.MaxTardiness, o.LateOrders = total+late, max(o.MaxTardiness, late.In(p.Unit)), o.LateOrders+1
		}
	}
	o.Tardiness, o.Products, o.Machines = total.In(p.Unit), leadTimes(p, ends), utilisations(p, s, slices.Max(ends))
	return o
}

func leadTimes(p *plan.Plan, ends []plan.Ticks) []LeadTime {
	all := make([]LeadTime, len(p.Products))
	for i, end := range ends {
		order := &p.Orders[i]
		l, lead := &all[order.Product], (end - arrival(order)).In(p.Unit)
		l.Product, l.Orders, l.Max = p.Products[order.Product].Name, l.Orders+1, max(l.Max, lead)
		l.Mean += (lead - l.Mean) / float64(l.Orders)
		if order.Lateness(end) > 0 {
			l.LateOrders++
		}
	}
	return slices.DeleteFunc(all, func(l LeadTime) bool { return l.Orders == 0 })
}

func utilisations(p *plan.Plan, s *plan.Schedule, end plan.Ticks) []Utilisation {
	busy, setup := make([]plan.Ticks, len(p.Machines)), make([]plan.Ticks, len(p.Machines))
	for _, op := range s.Operations {
		busy[op.Machine] += p.Worked(op.Machine, op.Start, op.End)
		setup[op.Machine] += op.Setup
	}
	all := make([]Utilisation, len(p.Machines))
	for k, m := range p.Machines {
		working := float64(max(p.Worked(plan.MachineID(k), max(m.Available, 0), end), 1))
		all[k] = Utilisation{m.Name, float64(busy[k]) / working, float64(setup[k]) / working}
	}
	return all
}
