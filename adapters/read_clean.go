package adapters

import (
	"bytes"
	"cmp"
	"encoding/csv"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/taktbox/taktbox/plan"
)

type cleanReader struct {
	plan.Plan
	tables   map[string][][]string
	set      map[string][]string
	products map[string]plan.ProductID
	machines map[string]plan.MachineID
	zone     *time.Location
	first    time.Time
	problems plan.Problems
}

func (r *cleanReader) fail(format string, args ...any) {
	r.problems = append(r.problems, plan.Problem{Place: plan.Place{File: r.Name}, Message: fmt.Sprintf(format, args...)})
}

func (r *cleanReader) load(f File) {
	found := map[string][][]string{}
	if x, err := excelize.OpenReader(bytes.NewReader(f.Data)); err == nil {
		for _, name := range x.GetSheetList() {
			found[name], _ = x.GetRows(name)
		}
	} else {
		c := csv.NewReader(bytes.NewReader(f.Data))
		c.FieldsPerRecord = -1
		rows, err := c.ReadAll()
		if err != nil {
			r.fail("%v", err)
		}
		name := "Orders"
		for _, row := range rows {
			if strings.HasPrefix(row[0], "[") {
				name = strings.Trim(row[0], "[]")
			} else {
				found[name] = append(found[name], row)
			}
		}
	}
	for _, row := range found["Settings"] {
		if len(row) > 1 && row[1] != "" {
			r.set[row[0]] = row[1:]
		}
	}
	maps.Copy(r.tables, found)
}

func (r *cleanReader) each(name string, do func(get func(string) string, header, row []string)) {
	rows := r.tables[name]
	for i := 1; i < len(rows); i++ {
		if strings.Join(rows[i], "") == "" {
			continue
		}
		do(func(column string) string {
			if c := slices.Index(rows[0], column); c >= 0 && c < len(rows[i]) {
				return rows[i][c]
			}
			return ""
		}, rows[0], rows[i][:min(len(rows[i]), len(rows[0]))])
	}
}

func (r *cleanReader) setting(name, otherwise string) string {
	if v := r.set[name]; v != nil {
		return v[0]
	}
	return otherwise
}

func (r *cleanReader) number(s string, otherwise float64) float64 {
	if s == "" {
		return otherwise
	}
	v, err := strconv.ParseFloat(s, 64)
	if err != nil {
		r.fail("%q is not a number.", s)
	}
	return v
}

func (r *cleanReader) length(s string) plan.Ticks {
	return plan.Ticks(math.Round(r.number(s, 0) * float64(r.Unit.Ticks())))
}

func (r *cleanReader) date(s string) (time.Time, bool) {
	for _, layout := range []string{time.DateOnly, time.DateTime, "2006-01-02 15:04"} {
		if t, err := time.ParseInLocation(layout, s, r.zone); err == nil {
			r.Start = cmp.Or(r.Start, r.first)
			return t, true
		}
	}
	return time.Time{}, false
}

func (r *cleanReader) moment(s string, due bool) plan.Ticks {
	t, ok := r.date(s)
	if !ok {
		return r.length(s)
	}
	if due && len(s) == len(time.DateOnly) {
		t = t.AddDate(0, 0, 1)
	}
	return r.Moment(t)
}

func (r *cleanReader) product(name string) plan.ProductID {
	id, ok := r.products[name]
	if !ok {
		id = plan.ProductID(len(r.Products))
		r.products[name] = id
		r.Products = append(r.Products, plan.Product{Name: name})
	}
	return id
}

func (r *cleanReader) machine(name string) plan.MachineID {
	id, ok := r.machines[name]
	if !ok {
		id = plan.MachineID(len(r.Machines))
		r.machines[name] = id
		r.Machines = append(r.Machines, plan.Machine{Name: name, LastProduct: plan.NoProduct, Buffer: int(r.number(r.setting("Buffer", ""), plan.NoLimit))})
	}
	return id
}

func readClean(file File, o ReadOptions) (*plan.Plan, error) {
	r := &cleanReader{tables: map[string][][]string{}, set: map[string][]string{}, zone: time.Local,
		products: map[string]plan.ProductID{"*": plan.AnyProduct}, machines: map[string]plan.MachineID{"": plan.AnyMachine}}
	r.Name = file.Name
	if o.Plant != nil {
		r.load(*o.Plant)
	}
	r.load(file)
	r.settings(o)
	r.routes()
	r.orders()
	r.calendar()
	r.each("Setups", func(get func(string) string, header, row []string) {
		machine, from := r.machine(get("Machine")), r.product(get("From"))
		add := func(to, value string) {
			s := plan.Setup{Machine: machine, From: from, To: r.product(to), Forbidden: strings.EqualFold(value, "no")}
			if !s.Forbidden {
				s.Time = r.length(value)
			}
			r.Setups = append(r.Setups, s)
		}
		if get("To") != "" {
			add(get("To"), get("Time"))
			return
		}
		for c, value := range row {
			if value != "" && header[c] != "Machine" && header[c] != "From" {
				add(header[c], value)
			}
		}
	})
	if len(r.problems) > 0 {
		return nil, r.problems
	}
	p := r.Plan
	if err := p.Validate(); err != nil {
		return nil, err
	}
	return &p, nil
}

func (r *cleanReader) settings(o ReadOptions) {
	r.Layout = cmp.Or(o.Flags.Layout, plan.Layout(r.setting("Layout", "")), o.Defaults.Layout)
	r.Unit = plan.Unit(r.setting("Time unit", "min"))
	r.Method = cmp.Or(o.Flags.Method, r.setting("Method", ""), o.Defaults.Method, "auto")
	limit, _ := time.ParseDuration(r.setting("Time limit", ""))
	r.TimeLimit = cmp.Or(o.Flags.TimeLimit, limit, o.Defaults.TimeLimit, 30*time.Second)
	r.Seed = uint64(r.number(r.setting("Seed", ""), 1))
	if o.Flags.Seed != nil {
		r.Seed = *o.Flags.Seed
	}
	for _, name := range r.set["Objective"] {
		if name != "" {
			r.Objectives = append(r.Objectives, plan.Objective(name))
		}
	}
	if len(o.Flags.Objectives) > 0 {
		r.Objectives = o.Flags.Objectives
	}
	if zone, err := time.LoadLocation(r.setting("Time zone", "Local")); err == nil {
		r.zone = zone
	}
	r.first = cmp.Or(o.Start, time.Now().Truncate(time.Minute)).In(r.zone)
	r.Start, _ = r.date(r.setting("Start", ""))
	r.Pallets = int(r.number(r.setting("Pallets", ""), 0))
	r.Transfer, r.Freeze = r.length(r.setting("Transfer time", "")), r.length(r.setting("Freeze", ""))
}

func (r *cleanReader) routes() {
	r.each("Machines", func(get func(string) string, _, _ []string) {
		id := r.machine(get("Machine"))
		m := &r.Machines[id]
		m.Available, m.Buffer = max(0, r.moment(get("Available from"), false)), int(r.number(get("Buffer"), float64(m.Buffer)))
		if get("Last product") != "" {
			m.LastProduct = r.product(get("Last product"))
		}
	})
	routes := map[plan.ProductID]map[float64][]plan.Option{}
	r.each("Times", func(get func(string) string, header, row []string) {
		id, step := r.product(get("Product")), r.number(get("Step"), 1)
		if routes[id] == nil {
			routes[id] = map[float64][]plan.Option{}
		}
		if get("Machine") != "" {
			header, row = []string{get("Machine")}, []string{get("Time")}
		}
		for c, value := range row {
			if header[c] == "Product" || header[c] == "Step" {
				continue
			}
			if o := (plan.Option{Machine: r.machine(header[c]), PerPiece: r.number(value, 0) * float64(r.Unit.Ticks())}); o.PerPiece != 0 {
				routes[id][step] = append(routes[id][step], o)
			}
		}
	})
	for id, route := range routes {
		steps := &r.Products[id].Steps
		if r.Layout != plan.Line {
			for _, step := range slices.Sorted(maps.Keys(route)) {
				*steps = append(*steps, plan.Step{Name: fmt.Sprint(step), Options: route[step]})
			}
			continue
		}
		for m := range r.Machines {
			*steps = append(*steps, plan.Step{Options: []plan.Option{{Machine: plan.MachineID(m)}}})
		}
		for _, options := range route {
			for _, o := range options {
				(*steps)[o.Machine].Options[0] = o
			}
		}
	}
}

func (r *cleanReader) orders() {
	objective := plan.Makespan
	r.each("Orders", func(get func(string) string, _, _ []string) {
		o := plan.Order{Name: get("Order"), Product: r.product(cmp.Or(get("Product"), get("Order"))), Quantity: int(r.number(get("Quantity"), 1)),
			Release: max(0, r.moment(get("Release"), false)), Due: r.moment(get("Due"), true), HasDue: get("Due") != "", Weight: r.number(get("Weight"), 1)}
		o.EarlinessWeight, o.LotSize = r.number(get("Earliness weight"), o.Weight), o.Quantity
		if r.Layout == plan.Line {
			o.LotSize = 1
		}
		o.LotSize = int(r.number(cmp.Or(get("Lot size"), r.setting("Lot size", "")), float64(o.LotSize)))
		if o.HasDue {
			objective = plan.Tardiness
		}
		r.Orders = append(r.Orders, o)
	})
	if len(r.Objectives) == 0 {
		r.Objectives = []plan.Objective{objective}
	}
}

func (r *cleanReader) calendar() {
	clock := func(s string) plan.Ticks {
		h, m, _ := strings.Cut(s, ":")
		return plan.Ticks(r.number(h, 0))*plan.Hour + plan.Ticks(r.number(m, 0))*plan.Minute
	}
	days := []string{"Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"}
	shifts := map[string][]plan.Shift{}
	r.each("Shifts", func(get func(string) string, _, _ []string) {
		r.Start = cmp.Or(r.Start, r.first)
		first, last, _ := strings.Cut(get("Days"), "-")
		for d := slices.Index(days, first); d <= slices.Index(days, cmp.Or(last, first)); d++ {
			shifts[get("Machine")] = append(shifts[get("Machine")], plan.Shift{Day: time.Weekday((d + 1) % 7), From: clock(get("From")), To: clock(get("To"))})
		}
	})
	for i := range r.Machines {
		m := &r.Machines[i]
		if m.Shifts = shifts[m.Name]; m.Shifts == nil {
			m.Shifts = shifts[""]
		}
		r.each("Downtime", func(get func(string) string, _, _ []string) {
			if cmp.Or(get("Machine"), m.Name) == m.Name {
				m.Downtime = append(m.Downtime, plan.Span{From: r.moment(get("From"), false), To: r.moment(get("To"), false)})
			}
		})
	}
}
