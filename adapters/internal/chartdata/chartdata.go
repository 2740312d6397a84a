// Package chartdata writes what the Gantt chart draws, as JSON. The types in
// internal/chartpage/assets/chart/types.js mirror it. Times are milliseconds from time 0.
package chartdata

import (
	"bufio"
	"bytes"
	"encoding/json"
	"io"
	"time"

	"github.com/taktbox/taktbox/plan"
)

// document is followed by the field "schedules".
type document struct {
	Name      string      `json:"name"`
	Layout    plan.Layout `json:"layout"`
	Unit      plan.Unit   `json:"time_unit"`
	Start     *time.Time  `json:"start"`
	Zone      string      `json:"time_zone"`
	Now       plan.Ticks  `json:"now"`
	Machines  []machine   `json:"machines"`
	Products  []product   `json:"products"`
	Orders    []order     `json:"orders"`
	Resources []string    `json:"resources"`
	Materials []string    `json:"materials"`
	Pinned    [][2]int    `json:"pinned"` // orders and steps
}

type machine struct {
	Name     string `json:"name"`
	LoadSize int    `json:"load_size"`
}

type product struct {
	Name  string `json:"name"`
	Steps []step `json:"steps"`
}

type step struct {
	Name     string           `json:"name"`
	Machines []plan.MachineID `json:"machines"`
}

type order struct {
	Name     string         `json:"name"`
	Product  plan.ProductID `json:"product"`
	Quantity int            `json:"quantity"`
	Due      *plan.Ticks    `json:"due"`
}

// Write writes all the schedules of a result.
func Write(w io.Writer, r *plan.Result) error {
	p := r.Plan
	d := document{
		Name: p.Name, Layout: p.Layout, Unit: p.Unit, Now: p.Now,
		Machines:  each(p.Machines, func(m *plan.Machine) machine { return machine{m.Name, m.LoadSize} }),
		Products:  each(p.Products, func(x *plan.Product) product { return product{x.Name, each(x.Steps, stepOf)} }),
		Orders:    each(p.Orders, orderOf),
		Resources: each(p.Resources, func(x *plan.Resource) string { return x.Name }),
		Materials: each(p.Materials, func(x *plan.Material) string { return x.Name }),
		Pinned:    each(p.Pins, func(pin *plan.Pin) [2]int { return [2]int{int(pin.Order), pin.Step} }),
	}
	if !p.Start.IsZero() {
		d.Start, d.Zone = &p.Start, p.Start.Location().String()
	}
	out := bufio.NewWriterSize(w, 1<<16) // it keeps the first error for Flush
	if err := openList(out, d, "schedules"); err != nil {
		return err
	}
	for i := range r.Schedules {
		if i > 0 {
			_ = out.WriteByte(',')
		}
		if err := writeSchedule(out, p, &r.Schedules[i]); err != nil {
			return err
		}
	}
	_, _ = out.WriteString("]}\n")
	return out.Flush()
}

// openList writes an object, and begins a list as its last field.
// So the list, which may have millions of entries, is never held in memory.
func openList(out *bufio.Writer, object any, field string) error {
	data, err := json.Marshal(object)
	if err != nil {
		return err
	}
	_, _ = out.Write(bytes.TrimSuffix(data, []byte("}")))
	_, err = out.WriteString(`,"` + field + `":[`)
	return err
}

func stepOf(s *plan.Step) step {
	return step{s.Name, each(s.Options, func(o *plan.Option) plan.MachineID { return o.Machine })}
}

func orderOf(o *plan.Order) order {
	written := order{Name: o.Name, Product: o.Product, Quantity: o.Quantity}
	if o.HasDue {
		written.Due = &o.Due
	}
	return written
}

// each converts a list. It never gives nil, which JSON would spell as null.
func each[From, To any](list []From, convert func(*From) To) []To {
	converted := make([]To, len(list))
	for i := range list {
		converted[i] = convert(&list[i])
	}
	return converted
}
