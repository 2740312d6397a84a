package parallel

import "math"

// step tries one chain, and reports whether it raised the energy by less than limit.
func (c *chainer) step(limit float64) bool {
	c.work += 20
	k := int32(c.dice.Below(len(c.tours)))
	lots := len(c.tours[k].stops) - 2
	if lots == 0 {
		return false
	}
	tour := c.edit(k)
	if c.dice.Below(100) < untangles {
		c.work += tour.untangle(1+c.dice.Below(lots+1), int32(min(math.Ceil(limit), longestLink)))
		c.settle(k)
		return true
	}
	at := 1 + c.dice.Below(lots)
	loose := tour.remove(at)
	load := tour.load
	if c.work += tour.untangle(at, 0); tour.load < load {
		at = 0
	}
	c.settle(k)
	for range chainLength {
		if c.place(loose, k, at, limit) {
			return true
		}
		if at = 0; !c.eject(&loose, limit) {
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
		} else if float64(o.time)/2 > least+c.slack {
			break
		} else if c.work += 5; c.riseOf(o.machine, o.time) > least+c.slack {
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
		c.settle(best.machine)
	}
	return best != nil
}

// eject puts the loose lot on some machine in exchange for the lot that is the least well placed there.
func (c *chainer) eject(loose *stop, limit float64) bool {
	options := c.options[loose.lot]
	o := &options[c.dice.Low(min(len(options), chainBreadth))]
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
		if rise < least && s.product != loose.product && c.dice.Next()&7 != 0 {
			bestAt, inPlace, least = i, instead, rise
		}
	}
	if c.rise+least > limit+c.slack {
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
