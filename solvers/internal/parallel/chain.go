package parallel

import (
	"math"
	"slices"

	"github.com/taktbox/taktbox/solvers/internal/model"
	"github.com/taktbox/taktbox/solvers/internal/search"
)

// chainer anneals a makespan by ejection chains: a lot takes the place of
// another, and that one of a third, until one fits in. The energy is the total
// load, plus a penalty on each load above the best makespan less one.
type chainer struct {
	*plant
	t       *search.Turn
	dice    dice
	tours   []tour
	room    []int64   // by machine: the load that ends within the target
	price   []float64 // by machine: of a step of load
	penalty []float64
	target  int64
	touched []int32
	before  []tour // by machine: a touched tour as it was
	rise    float64
	slack   float64
	work    int
}

func chain(t *search.Turn, p *plant, links []links) {
	c := &chainer{plant: p, t: t, dice: dice(t.Rand.Uint64()), target: 2 * p.Horizon}
	c.tours, c.before, c.room = make([]tour, len(links)), make([]tour, len(links)), make([]int64, len(links))
	c.penalty = slices.Repeat([]float64{overload}, len(links))
	c.price = slices.Repeat([]float64{1}, len(links))
	for k := range c.tours {
		c.tours[k].links = links[k]
	}
	cool(t, c, len(p.Lots))
}

func (c *chainer) restart(int) (float64, float64) {
	best, score := c.incumbent(c.t)
	for k := range c.tours {
		tour, end := &c.tours[k], stop{lot: -1, product: int32(c.Products)}
		tour.stops, tour.load = append(tour.stops[:0], end, end), 0
		for i, lot := range best.Runs[k] {
			tour.insert(i+1, stop{lot: lot, product: c.Lots[lot].Product, time: int32(c.on(lot, int32(k)).time)})
		}
	}
	unit := c.pace*paceHeat + float64(score.Setup)/float64(len(c.Lots))
	c.slack = chainSlack * unit
	return chainHot * unit, chainCold * unit
}

func (c *chainer) walk(temperature float64) int {
	c.aim()
	for c.work = 0; c.work < 30_000; {
		c.rise, c.touched = 0, c.touched[:0]
		if !c.step(temperature * c.dice.exponential()) {
			c.undo()
		} else if c.fits() {
			c.offer()
		}
	}
	c.reprice()
	return c.work
}

func (c *chainer) publish() {}

func (c *chainer) aim() {
	c.target = min(c.target, c.t.Value()-1)
	for k := range c.machines {
		c.room[k] = max(c.machines[k].worked(c.target)-c.machines[k].available, 0)
	}
}

// reprice makes the machines dearer that are overloaded more often than others.
func (c *chainer) reprice() {
	var sum float64
	for k := range c.tours {
		if c.tours[k].load > c.room[k] {
			c.price[k] *= 1 + priceRate
			c.penalty[k] += penaltyRate * overloadMost
		}
		c.penalty[k] += penaltyRate * (overload - c.penalty[k])
		c.price[k] += (1 - c.price[k]) * priceRate * priceDecay
		sum += c.price[k]
	}
	for k := range c.price {
		c.price[k] *= float64(len(c.price)) / sum
	}
}

func (c *chainer) fits() bool {
	for k := range c.tours {
		if c.tours[k].load > c.room[k] {
			return false
		}
	}
	return true
}

func (c *chainer) offer() {
	s := model.Solution{Runs: make([][]int32, len(c.tours))}
	for k, tour := range c.tours {
		for _, stop := range tour.stops[1 : len(tour.stops)-1] {
			s.Runs[k] = append(s.Runs[k], stop.lot)
		}
	}
	c.t.Offer(s)
	c.target--
	c.aim()
}

func (c *chainer) energy(k int32, load int64) float64 {
	return c.price[k] * (float64(load) + c.penalty[k]*float64(max(load-c.room[k], 0)))
}

// riseOf is the rise in energy if a machine's load grows.
func (c *chainer) riseOf(k int32, added int64) float64 {
	return c.energy(k, c.tours[k].load+added) - c.energy(k, c.tours[k].load)
}

// edit opens a tour for change. settle must follow.
func (c *chainer) edit(k int32) *tour {
	tour := &c.tours[k]
	if !slices.Contains(c.touched, k) {
		c.touched = append(c.touched, k)
		c.before[k].stops, c.before[k].load = append(c.before[k].stops[:0], tour.stops...), tour.load
	}
	c.rise -= c.energy(k, tour.load)
	c.work += 40 + len(tour.stops)
	return tour
}

func (c *chainer) settle(k int32) { c.rise += c.energy(k, c.tours[k].load) }

func (c *chainer) undo() {
	for _, k := range c.touched {
		c.tours[k].stops, c.before[k].stops, c.tours[k].load = c.before[k].stops, c.tours[k].stops, c.before[k].load
	}
}

// step tries one chain, and reports whether it raised the energy by less than limit.
func (c *chainer) step(limit float64) bool {
	c.work += 20
	k := int32(c.dice.below(len(c.tours)))
	lots := len(c.tours[k].stops) - 2
	if lots == 0 {
		return false
	}
	tour := c.edit(k)
	if c.dice.below(100) < int(untangles) {
		c.work += tour.untangle(1+c.dice.below(lots+1), int32(min(math.Ceil(limit), longestLink)))
		c.settle(k)
		return true
	}
	at := 1 + c.dice.below(lots)
	loose := tour.remove(at)
	if load := tour.load; c.dice.below(100) < int(mends) {
		if c.work += tour.untangle(at, 0); tour.load < load {
			at = 0
		}
	}
	c.settle(k)
	for range int(depth) {
		if c.place(loose, k, at, limit) {
			return true
		}
		if at = 0; !c.eject(&loose, k, limit) {
			return false
		}
	}
	return c.place(loose, k, at, limit)
}

// place ends a chain with its loose lot in the best place, other than the one that it left.
func (c *chainer) place(loose stop, origin int32, left int, limit float64) bool {
	best, bestAt, least := (*option)(nil), 0, limit-c.rise
	for i := range c.options[loose.lot] {
		o, except := &c.options[loose.lot][i], 0
		if o.machine == origin {
			except = left
		} else if float64(o.time)*cutoff > least+c.slack {
			break
		} else if c.work += 5; c.riseOf(o.machine, o.time) > least+c.slack*placeSlack {
			continue
		}
		at, added := c.tours[o.machine].bestPlace(loose.product, except)
		c.work += 10 + 2*len(c.tours[o.machine].stops)
		if rise := c.riseOf(o.machine, o.time+int64(added)); rise < least && at > 0 {
			best, bestAt, least = o, at, rise
		}
	}
	if best != nil {
		loose.time = int32(best.time)
		c.edit(best.machine).insert(bestAt, loose)
	}
	return best != nil
}

// eject puts the loose lot on some machine in exchange for the lot that is the least well placed there.
func (c *chainer) eject(loose *stop, origin int32, limit float64) bool {
	options := c.options[loose.lot]
	o := &options[c.dice.low(min(len(options), int(breadth)))]
	tour := &c.tours[o.machine]
	stops, row := tour.stops, tour.links[loose.product]
	place, added := tour.bestPlace(loose.product, 0)
	c.work += 20 + 8*len(stops)
	bestAt, inPlace, least := 0, false, math.Inf(1)
	for i := 1; i < len(stops)-1; i++ {
		before, s, after := stops[i-1].product, &stops[i], &stops[i+1]
		setups := row[before].in + row[after.product].out
		instead := true
		if apart := added + tour.links[before][after.product].out; apart < setups && i != place && i+1 != place {
			setups, instead = apart, false
		}
		rise := c.riseOf(o.machine, o.time+int64(setups-s.setup-after.setup-s.time)) + float64(c.options[s.lot][0].time)
		if rise < least && s.product != loose.product && c.dice.next()&7 != 0 {
			bestAt, inPlace, least = i, instead, rise
		}
	}
	if c.rise+least > limit+c.slack*ejectSlack {
		return false
	}
	c.edit(o.machine)
	loose.time = int32(o.time)
	ejected := tour.remove(bestAt)
	if inPlace {
		place = bestAt
	} else if place > bestAt {
		place--
	}
	tour.insert(place, *loose)
	c.settle(o.machine)
	*loose = ejected
	return true
}
