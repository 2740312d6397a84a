package resultjson

import (
	"bufio"
	"bytes"
	"encoding/json"
	"io"
	"strconv"

	"github.com/taktbox/taktbox/plan"
)

// Write gives the document with one operation a line. Operations are appended
// by hand, since there may be millions; all else goes through encoding/json.
func Write(w io.Writer, r *plan.Result) error {
	e := newEncoder(w, r.Plan)
	e.open(headOf(r), "")
	e.text(",\n  \"schedules\": [")
	for i := range r.Schedules {
		if i > 0 {
			e.text(",")
		}
		e.schedule(&r.Schedules[i])
	}
	e.text("\n  ]\n}\n")
	if e.err != nil {
		return e.err
	}
	return e.out.Flush()
}

type encoder struct {
	out  *bufio.Writer
	err  error
	plan *plan.Plan
	// The names, quoted once.
	orders, products, machines [][]byte
}

func newEncoder(w io.Writer, p *plan.Plan) *encoder {
	e := &encoder{out: bufio.NewWriterSize(w, 1<<16), plan: p}
	for i := range p.Orders {
		e.orders = append(e.orders, e.marshal(p.Orders[i].Name, ""))
	}
	for i := range p.Products {
		e.products = append(e.products, e.marshal(p.Products[i].Name, ""))
	}
	for i := range p.Machines {
		e.machines = append(e.machines, e.marshal(p.Machines[i].Name, ""))
	}
	return e
}

func (e *encoder) marshal(v any, indent string) []byte {
	data, err := json.MarshalIndent(v, indent, "  ")
	if err != nil {
		e.err = err
	}
	return data
}

// write and text leave their errors to Flush.
func (e *encoder) write(data []byte) { _, _ = e.out.Write(data) }
func (e *encoder) text(s string)     { _, _ = e.out.WriteString(s) }

// open writes an object without its closing brace, so that more fields can follow.
func (e *encoder) open(object any, indent string) {
	e.write(bytes.TrimSuffix(e.marshal(object, indent), []byte("\n"+indent+"}")))
}

func (e *encoder) schedule(s *plan.Schedule) {
	e.text("\n    ")
	e.open(scheduleHeadOf(e.plan, s), "    ")
	e.operations("operations", s.Operations)
	if len(s.Done) > 0 {
		e.operations("done", s.Done)
	}
	e.text("\n    }")
}

func (e *encoder) operations(field string, ops []plan.Operation) {
	e.text(",\n      \"" + field + "\": [")
	var line []byte
	for i := range ops {
		if i > 0 {
			e.text(",")
		}
		line = e.appendOperation(line[:0], &ops[i])
		e.write(line)
	}
	e.text("\n      ]")
}

func (e *encoder) appendOperation(b []byte, op *plan.Operation) []byte {
	machine := []byte(`""`)
	if op.Machine != plan.AnyMachine {
		machine = e.machines[op.Machine]
	}
	b = append(append(b, "\n        {\"order\": "...), e.orders[op.Order]...)
	b = append(append(b, `, "product": `...), e.products[e.plan.Orders[op.Order].Product]...)
	b = appendCount(b, `, "lot": `, op.Lot)
	if op.Piece > 0 {
		b = appendCount(b, `, "piece": `, op.Piece)
	}
	b = appendCount(b, `, "quantity": `, op.Quantity)
	b = appendCount(b, `, "step": `, op.Step)
	b = append(append(b, `, "machine": `...), machine...)
	b = e.appendTime(b, `, "setup": `, op.Setup)
	b = e.appendTime(b, `, "start": `, op.Start)
	b = e.appendTime(b, `, "end": `, op.End)
	if op.Running {
		b = append(b, `, "running": true`...)
	}
	if op.Frozen {
		b = append(b, `, "frozen": true`...)
	}
	return append(b, '}')
}

func appendCount(b []byte, key string, n int32) []byte {
	return strconv.AppendInt(append(b, key...), int64(n), 10)
}

func (e *encoder) appendTime(b []byte, key string, t plan.Ticks) []byte {
	b = append(b, key...)
	if unit := e.plan.Unit.Ticks(); t%unit == 0 {
		return strconv.AppendInt(b, int64(t/unit), 10)
	}
	return strconv.AppendFloat(b, t.In(e.plan.Unit), 'f', -1, 64)
}
