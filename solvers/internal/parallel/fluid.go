package parallel

import (
	"math"
	"slices"
)

// fluid bounds a sum over orders by putting a price on each machine's time. The
// price falls as time goes on, linearly between knots, and is 0 from the last.
// Each order picks its end, and pays its cost there, plus for each lot the work
// times the price at that end on the cheapest machine. In a real schedule the
// work is done before the end, at a price no lower, and no moment is used twice.
// So the payments less the worth of all machine time are a lower bound. Between
// knots and due dates a payment is concave in the end, so only those ends need trying.
type fluid struct {
	*limits
	knots []int64 // clock times
	// By machine*knots+knot:
	drop  []float64 // by how much the price falls after the knot
	price []float64
	time  []float64 // the working time that a drop of 1 puts a price on
	load  []float64 // what the orders want of that time
	mean  []float64

	demands [][]share // by order
	ends    []float64 // by order: a moving mean of the ends that it picks
	round   int
}

// share is the work of some lots on each machine that can run them.
type share []machineWork

type machineWork struct {
	row  int // machine*knots
	work float64
}

// moment is a time, as the part of the way from a knot to the next.
type moment struct {
	knot int
	part float64
}

func newFluid(l *limits, knots int) *fluid {
	f := &fluid{limits: l, demands: make([][]share, len(l.Orders)), ends: make([]float64, len(l.Orders))}
	horizon := l.busyUntil()
	for i := range knots + 1 {
		f.knots = append(f.knots, int64(float64(horizon)*math.Pow(float64(i)/float64(knots), 1.5)))
	}
	f.knots = append(slices.Compact(f.knots), never)
	for _, kind := range l.kinds {
		lot := &l.Lots[kind.first]
		var s share
		for _, o := range l.options[kind.first] {
			s = append(s, machineWork{int(o.machine) * len(f.knots), float64((o.time + l.setups[o.machine].each[lot.Product]) * int64(kind.count))})
		}
		f.demands[lot.Order] = append(f.demands[lot.Order], s)
	}
	var weight float64
	for _, g := range l.goals {
		weight += float64(g.late+g.linear) + float64(g.lump)/float64(horizon)
	}
	for k := range l.machines {
		for i := range f.knots {
			var drop, time float64
			if i+2 < len(f.knots) {
				drop, time = 0.1*weight/float64(len(l.Lots))*float64(f.knots[i+1]-f.knots[i])/l.pace, f.timeUntil(k, i)
			}
			f.drop, f.time = append(f.drop, drop), append(f.time, time)
		}
	}
	f.price, f.load, f.mean = make([]float64, len(f.drop)), make([]float64, len(f.drop)), make([]float64, len(f.drop))
	return f
}

// busyUntil estimates the clock time by which a good schedule has ended.
func (l *limits) busyUntil() int64 {
	loads, until := make([]int64, len(l.machines)), max(slices.Max(l.soonest), 1)
	for lot, options := range l.options {
		best, least := 0, never
		for i, o := range options {
			if score := loads[o.machine] + 4*o.time; score < least {
				best, least = i, score
			}
		}
		o := options[best]
		loads[o.machine] += o.time + l.setups[o.machine].each[l.Lots[lot].Product]
		until = max(until, l.machines[o.machine].clock.EndAt(l.machines[o.machine].available+loads[o.machine]))
	}
	return until
}

// timeUntil is no less than the machine's working time before a knot, plus that until the next weighted from 1 down to 0.
func (f *fluid) timeUntil(k, knot int) float64 {
	const parts = 64
	machine := &f.machines[k]
	worked := func(part int64) float64 {
		clock := f.knots[knot] + ((f.knots[knot+1]-f.knots[knot])*part+parts-1)/parts
		return float64(max(machine.worked(clock)-machine.available, 0))
	}
	time := float64(f.setups[k].credit)
	for part := range int64(parts) {
		time += worked(part+1) / parts
	}
	return time
}

// improve gives the bound of the present prices, and then raises those of the overloaded times.
func (f *fluid) improve() (bound int64, work int) {
	var worth, paid float64
	for i, drop := range slices.Backward(f.drop) {
		if f.price[i] = drop; (i+1)%len(f.knots) != 0 {
			f.price[i] += f.price[i+1]
		}
		worth += drop * f.time[i]
	}
	clear(f.load)
	for o := range f.Orders {
		payment, tried := f.choose(o)
		paid += payment
		work += 40 + tried*len(f.demands[o])*(4+2*len(f.demands[o][0]))
	}
	f.reprice()
	return f.Base + proved(paid-worth, paid+worth), work + 30*len(f.drop)
}

// choose finds an order's cheapest end, and books its work.
func (f *fluid) choose(o int) (payment float64, tried int) {
	g, end := &f.goals[o], f.soonest[o]
	if g.linear == 0 {
		end = max(end, min(g.due, f.knots[len(f.knots)-2]))
	}
	knot := f.momentOf(end).knot
	var best moment
	bestEnd, payment := end, math.Inf(1)
	for ; end < never && float64(g.from(end)) < payment; tried++ {
		at := moment{knot, float64(end-f.knots[knot]) / float64(f.knots[knot+1]-f.knots[knot])}
		sum := float64(g.from(end))
		for _, s := range f.demands[o] {
			_, cost := f.cheapest(s, at)
			sum += cost
		}
		if sum < payment {
			best, bestEnd, payment = at, end, sum
		}
		if end < g.due && g.due < f.knots[knot+1] {
			end = g.due
		} else {
			knot++
			end = f.knots[knot]
		}
	}
	for _, s := range f.demands[o] {
		w, _ := f.cheapest(s, best)
		f.load[w.row+best.knot] += w.work * (1 - best.part)
		f.load[w.row+best.knot+1] += w.work * best.part
	}
	f.ends[o] += (float64(bestEnd) - f.ends[o]) / float64(min(f.round+1, 30))
	return payment, tried + 1
}

func (f *fluid) momentOf(clock int64) moment {
	knot, exact := slices.BinarySearch(f.knots, clock)
	if !exact {
		knot--
	}
	return moment{knot, float64(clock-f.knots[knot]) / float64(f.knots[knot+1]-f.knots[knot])}
}

func (f *fluid) cheapest(s share, at moment) (best machineWork, least float64) {
	least = math.Inf(1)
	for _, w := range s {
		if cost := w.work * (f.price[w.row+at.knot] - at.part*f.drop[w.row+at.knot]); cost < least {
			best, least = w, cost
		}
	}
	return best, least
}

// reprice is a step of multiplicative weights, smoothed since equal lots change machines all at once.
func (f *fluid) reprice() {
	f.round++
	step := 2 / math.Sqrt(float64(f.round)+4)
	var load float64
	for i := range f.drop {
		if i%len(f.knots) == 0 {
			load = 0
		}
		load += f.load[i]
		f.mean[i] += (min((load+f.pace)/(f.time[i]+f.pace)-1, 1) - f.mean[i]) / 2
		if f.drop[i] > 0 {
			f.drop[i] = min(max(f.drop[i]*math.Exp(step*f.mean[i]), 1e-12), 1e18)
		}
	}
}

func (f *fluid) advice(order int32) (rank float64, prices []float64) {
	knot := min(f.momentOf(int64(f.ends[order])).knot, len(f.knots)-3)
	for row := 0; row < len(f.price); row += len(f.knots) {
		prices = append(prices, f.price[row+knot])
	}
	return f.ends[order], prices
}
