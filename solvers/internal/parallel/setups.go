package parallel

import "github.com/taktbox/taktbox/solvers/internal/model"

// leastSetups is what every schedule must spend on one machine's changeovers, by product.
type leastSetups struct {
	each  []int64 // before any lot but the machine's first
	entry []int64 // the same before its first lot of the product, so at least each
	// credit is the most by which the machine's first setup can fall short of entry.
	credit int64
	// start is a time before which no lot of the product starts; never if none can.
	start []int64
}

func (p *plant) leastSetups() []leastSetups {
	lots, shortest := make([][]int32, len(p.machines)), make([]int64, len(p.machines))
	for k := range lots {
		lots[k], shortest[k] = make([]int32, p.Products), never
	}
	for _, kind := range p.kinds {
		for _, o := range p.options[kind.first] {
			lots[o.machine][p.Lots[kind.first].Product] += kind.count
			shortest[o.machine] = min(shortest[o.machine], o.time)
		}
	}
	all := make([]leastSetups, len(p.machines))
	for k := range all {
		all[k] = p.machines[k].leastSetups(lots[k], shortest[k], p.Products*p.Products*len(all) <= 32<<20)
	}
	return all
}

// leastSetups takes the number of lots of each product that the machine can run, and their shortest time.
func (k *machine) leastSetups(lots []int32, shortest int64, scan bool) leastSetups {
	s := leastSetups{each: make([]int64, len(lots)), entry: make([]int64, len(lots)), start: make([]int64, len(lots))}
	if scan = scan && k.setups != nil && k.setups.Table != nil; scan {
		k.scanEntries(lots, s.entry)
	}
	for q, count := range lots {
		first := k.setups.Time(model.Initial, int32(q))
		if s.start[q] = k.available + min(first, shortest+s.entry[q]); min(first, s.entry[q]) == model.Forbidden {
			s.start[q] = never
		}
		if s.entry[q] == model.Forbidden {
			s.entry[q], _ = k.changeover(model.Initial, int32(q))
		}
		if s.each[q] = s.entry[q]; scan && count > 1 {
			s.each[q] = min(s.each[q], k.setups.Time(int32(q), int32(q)))
		}
		if count > 0 {
			s.credit = max(s.credit, s.entry[q]-first)
		}
	}
	return s
}

func (k *machine) scanEntries(lots []int32, entry []int64) {
	for q := range entry {
		entry[q] = model.Forbidden
	}
	for from, count := range lots {
		if count == 0 {
			continue
		}
		for q, setup := range k.setups.Table[from*len(lots):][:len(lots)] {
			if q != from {
				entry[q] = min(entry[q], setup)
			}
		}
	}
}
