package adapters_test

import (
	"fmt"
	"strings"

	"github.com/taktbox/taktbox/plan"
)

// facets spells each part of a plan on one line, with times in minutes and defaults left out.
func facets(p *plan.Plan) map[string]string {
	s := speller{p}
	start := "none"
	if !p.Start.IsZero() {
		start = p.Start.Format("2006-01-02 15:04 MST")
	}
	return map[string]string{
		"layout":   string(p.Layout),
		"unit":     string(p.Unit),
		"start":    start,
		"search":   fmt.Sprint(p.Objectives, " ", p.TimeLimit, " ", p.Method, " seed ", p.Seed, when(p.WhatIf, " what if")),
		"flow":     fmt.Sprint("pallets ", p.Pallets, " transfer ", minutes(p.Transfer), " freeze ", minutes(p.Freeze)),
		"extras":   strings.Join(p.ExtraColumns, ", "),
		"orders":   spellAll(p.Orders, s.order),
		"routes":   spellAll(p.Products, s.route),
		"machines": spellAll(p.Machines, s.machine),
		"setups":   spellAll(p.Setups, s.setup),
		"progress": spellAll(p.Progress, s.progress),
	}
}

func spellAll[T any](items []T, spell func(T) string) string {
	var texts []string
	for _, item := range items {
		if text := spell(item); text != "" {
			texts = append(texts, text)
		}
	}
	return strings.Join(texts, "; ")
}

func when(condition bool, parts ...any) string {
	if !condition {
		return ""
	}
	return fmt.Sprint(parts...)
}

func minutes[T plan.Ticks | float64](t T) string {
	return fmt.Sprintf("%.8g", float64(t)/float64(plan.Minute))
}

type speller struct{ *plan.Plan }

func (s speller) product(id plan.ProductID) string {
	if id < 0 {
		return "*"
	}
	return s.Products[id].Name
}

func (s speller) on(id plan.MachineID) string {
	if id < 0 {
		return ""
	}
	return " on " + s.Machines[id].Name
}

func (s speller) order(o plan.Order) string {
	usualLot := o.Quantity
	if s.Layout == plan.Line {
		usualLot = 1
	}
	return o.Name + when(o.Name != s.product(o.Product), " ", s.product(o.Product)) + when(o.Quantity != 1, " x", o.Quantity) +
		when(o.LotSize != usualLot, " lot ", o.LotSize) + when(o.Release != 0, " from ", minutes(o.Release)) + when(o.HasDue, " due ", minutes(o.Due)) +
		when(o.Weight != 1, " weight ", o.Weight) + when(o.EarlinessWeight != o.Weight, " early ", o.EarlinessWeight)
}

func (s speller) route(p plan.Product) string {
	var steps []string
	for _, step := range p.Steps {
		var options []string
		for _, o := range step.Options {
			options = append(options, s.Machines[o.Machine].Name+" "+minutes(o.PerPiece))
		}
		steps = append(steps, strings.Join(options, " or "))
	}
	return when(steps != nil, p.Name, ": ", strings.Join(steps, " > "))
}

func (s speller) machine(m plan.Machine) string {
	text := m.Name + when(m.Available != 0, " from ", minutes(m.Available)) + when(m.LastProduct >= 0, " after ", s.product(m.LastProduct)) +
		when(m.Buffer != plan.NoLimit, " buffer ", m.Buffer)
	for _, shift := range m.Shifts {
		text += fmt.Sprintf(" %.2s %g-%g", shift.Day, shift.From.In(plan.Hours), shift.To.In(plan.Hours))
	}
	for _, stop := range m.Downtime {
		text += " down " + minutes(stop.From) + "-" + minutes(stop.To)
	}
	return text
}

func (s speller) setup(x plan.Setup) string {
	return s.product(x.From) + ">" + s.product(x.To) + " " + when(x.Forbidden, "no") + when(!x.Forbidden, minutes(x.Time)) + s.on(x.Machine)
}

func (s speller) progress(x plan.Progress) string {
	return fmt.Sprint(s.Orders[x.Order].Name, " step ", x.Step, s.on(x.Machine), when(x.Quantity > 0, " x", x.Quantity),
		when(x.HasStarted, " started ", minutes(x.Started)), when(x.HasFinished, " finished ", minutes(x.Finished)))
}
