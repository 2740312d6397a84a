// Command export prints a plan as JSON for the peer, so that both solvers get the same reading of a file.
// Times are in milliseconds, and machines and products are indices.
//
//	go run ./bench/export PLAN
package main

import (
	"encoding/json"
	"fmt"
	"os"

	"github.com/taktbox/taktbox/adapters"
	"github.com/taktbox/taktbox/plan"
)

// A lot has for each step the length on each machine: of one piece on a line, else of the whole lot.
type lot struct {
	Order, Quantity int
	Steps           []map[plan.MachineID]plan.Ticks
}

func main() {
	if len(os.Args) != 2 {
		fmt.Fprintln(os.Stderr, "usage: export PLAN")
		os.Exit(2)
	}
	if err := export(os.Args[1]); err != nil {
		fmt.Fprintln(os.Stderr, "export:", err)
		os.Exit(1)
	}
}

func export(path string) error {
	data, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	p, err := adapters.Read(adapters.File{Name: path, Data: data}, adapters.ReadOptions{})
	if err != nil {
		return err
	}
	return json.NewEncoder(os.Stdout).Encode(struct {
		*plan.Plan
		UnitTicks plan.Ticks
		Lots      []lot
	}{p, p.Unit.Ticks(), lots(p)})
}

func lots(p *plan.Plan) (all []lot) {
	for o, order := range p.Orders {
		for n := 1; n <= order.Lots(); n++ {
			l := lot{Order: o, Quantity: order.LotQuantity(n)}
			pieces := l.Quantity
			if p.Layout == plan.Line {
				pieces = 1
			}
			for _, step := range p.Products[order.Product].Steps {
				lengths := map[plan.MachineID]plan.Ticks{}
				for _, option := range step.Options {
					lengths[option.Machine] = option.Length(pieces)
				}
				l.Steps = append(l.Steps, lengths)
			}
			all = append(all, l)
		}
	}
	return all
}
