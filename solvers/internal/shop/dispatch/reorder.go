package dispatch

import (
	"math"
	"slices"
	"time"

	"github.com/taktbox/taktbox/plan"
	"github.com/taktbox/taktbox/solvers/internal/model"
	"github.com/taktbox/taktbox/solvers/internal/search"
	"github.com/taktbox/taktbox/solvers/internal/shop/flat"
)

// checkpoints is about how many states of the board are kept along the sequence.
const checkpoints = 24

// recipe is what the board makes a schedule of.
type recipe struct {
	sequence []int32
	pins     []int32   // by op: the machine that it must take, or -1
	costs    []float64 // by position: the cost of the orders before it
	value    int64
}

func (r *recipe) set(from *recipe) {
	r.sequence, r.pins = append(r.sequence[:0], from.sequence...), append(r.pins[:0], from.pins...)
	r.costs, r.value = append(r.costs[:0], from.costs...), from.value
}

// checkpoint is the board after some of the orders.
type checkpoint struct {
	gaps  [][]gap
	value int64
}

// reorderer anneals the sequence in which whole orders are fitted in. One of its
// moves shifts an order on all machines, which takes many moves on the graph.
type reorderer struct {
	*board
	t              *search.Turn
	present, trial recipe
	saved          []checkpoint // of present
	stride         int
	target         int64 // under a maximum: the value that sets the deadlines
}

// Reorder anneals from the order of the best schedule, in ever longer rounds, until a part of the budget is spent.
func (a *Adviser) Reorder(t *search.Turn, s *flat.Shop) {
	r := &reorderer{board: newBoard(s), t: t, stride: 1 + len(s.Orders)/checkpoints}
	r.saved = make([]checkpoint, len(s.Orders)/r.stride+1)
	until := flat.P("until", 1)
	for length := time.Duration(len(s.Ops)) * 100 * time.Microsecond; !t.Stopped() && t.Spent() < until; length *= 3 {
		part := min(float64(length)/float64(t.Budget()), float64(len(s.Ops)*len(s.Orders))*2e-4/t.Budget().Seconds())
		if left := until - t.Spent(); left < 2*part {
			part = max(left, 0.01)
		}
		r.begin(a)
		r.cool(part)
	}
}

func (r *reorderer) begin(a *Adviser) {
	sequence, toll := a.latest(r.t, r.Shop)
	r.toll, r.target = toll, max(min(r.t.Value()-1, r.Clocked(r.Horizon)), 0)
	r.trial = recipe{sequence: slices.Clone(sequence), pins: slices.Repeat([]int32{-1}, len(r.Ops)), costs: make([]float64, len(r.Orders)+1)}
	r.clear()
	r.saved[0].keep(r.gaps, r.Base)
	r.accept(0)
}

func (c *checkpoint) keep(gaps [][]gap, value int64) {
	if c.value = value; c.gaps == nil {
		c.gaps = make([][]gap, len(gaps))
	}
	copyGaps(c.gaps, gaps)
}

func copyGaps(to, from [][]gap) {
	for k := range from {
		to[k] = append(to[k][:0], from[k]...)
	}
}

func (r *reorderer) cool(part float64) {
	n := len(r.Orders)
	unit := r.Unit * math.Sqrt(float64(len(r.Ops))/float64(n)) * flat.P("rhot", 1)
	cold := flat.P("rcold", 0.1)
	for began, done := r.t.Spent(), 0.0; done < 1 && r.t.Tick(r.work+500); done = (r.t.Spent() - began) / part {
		r.work = 0
		r.trial.set(&r.present)
		first, last := r.change()
		allowed := unit * math.Pow(cold, done) * r.t.Rand.ExpFloat64()
		if r.build(first, false, func(at int) bool {
			return at > last && r.trial.costs[at]-r.present.costs[at] > allowed+2*unit*math.Sqrt(float64(n-at))*margin
		}) {
			r.accept(first)
		}
	}
}

var margin = flat.P("margin", 0.5)

// accept makes the trial the present recipe, and offers it if it is the best.
func (r *reorderer) accept(first int) {
	never := func(int) bool { return false }
	r.build(first, true, never)
	if r.present.set(&r.trial); r.present.value < r.t.Value() {
		r.build(0, false, never)
		r.t.Offer(r.solution())
	}
}

// build fits the trial's orders in, from a position on. It reports whether it never gave up.
func (r *reorderer) build(first int, save bool, giveUp func(at int) bool) bool {
	trial, from := &r.trial, &r.saved[first/r.stride]
	copyGaps(r.gaps, from.gaps)
	r.pins, trial.value = trial.pins, from.value
	for at := first / r.stride * r.stride; at < len(trial.sequence); at++ {
		if save && at%r.stride == 0 {
			r.saved[at/r.stride].keep(r.gaps, trial.value)
		}
		r.setups = 0
		order := trial.sequence[at]
		end := r.add(order)
		cost := r.Cost(order, end)
		trial.value, trial.costs[at+1] = r.Combine(trial.value, cost), trial.costs[at]+r.guide(order, end, cost)
		if r.setups >= model.Forbidden {
			trial.value, trial.costs[at+1] = flat.Never, trial.costs[at+1]+100*r.Unit
		}
		if giveUp(at + 1) {
			return false
		}
	}
	return true
}

var setupW, rslack = flat.P("setupw", 0), flat.P("rslack", 0.3)

// guide is the cost that the search goes by.
func (r *reorderer) guide(order int32, end, cost int64) float64 {
	switch {
	case r.IsMax():
		return max(float64(end-r.Deadline(order, r.target))+rslack*r.MeanTime, 0) + setupW*float64(r.setups%model.Forbidden)
	case r.Objective == plan.TardyOrders:
		return r.Softened(cost, end-r.Unclocked(r.Orders[order].Due))
	}
	return float64(cost)
}

// change makes a random move on the trial, and returns the first and last position that it touched.
func (r *reorderer) change() (first, last int) {
	random, sequence := r.t.Rand, r.trial.sequence
	n := len(sequence)
	from := random.IntN(n)
	reach := int(math.Pow(float64(n), random.Float64()))
	to := min(max(from+(1+random.IntN(reach))*(2*random.IntN(2)-1), 0), n-1)
	first, last = min(from, to), max(from, to)
	switch kind := random.IntN(10); {
	case kind < pinShare:
		r.pin(sequence[from])
		if kind == 0 {
			return from, from
		}
		fallthrough
	case kind < 6:
		if from < to {
			rotate(sequence[first:last+1], 1)
		} else {
			rotate(sequence[first:last+1], last-first)
		}
	case kind < 8:
		sequence[from], sequence[to] = sequence[to], sequence[from]
	default:
		rotate(sequence[first:last+1], random.IntN(last-first+1))
	}
	return first, last
}

var pinShare = int(flat.P("pins", 2))

// pin ties one step of an order to a machine, or frees the whole order.
func (r *reorderer) pin(order int32) {
	first, end := r.OpsOf(order)
	op := first + r.t.Rand.Int32N(end-first)
	choices := r.Ops[op].Choices
	machine, free := choices[r.t.Rand.IntN(len(choices))].Machine, len(choices) == 1 || r.t.Rand.IntN(3) == 0
	for other := first; other < end; other++ {
		if free {
			r.trial.pins[other] = -1
		} else if r.Step[other] == r.Step[op] {
			r.trial.pins[other] = machine
		}
	}
}

// rotate moves so many items from the front to the back.
func rotate(items []int32, by int) {
	slices.Reverse(items[:by])
	slices.Reverse(items[by:])
	slices.Reverse(items)
}
