package main

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
)

// A cellProduct is a row of Jansson's tables 6.1 and 6.2, with a route. In kinds, S is a setup station,
// M a multitask machine, H manual deburring and A automatic deburring.
//
// The thesis gives the routes of Q and V (as X and Y of its worked example). The others are invented, to its
// numbers of operations, its lead times and a load of about 87% on the multitask machines.
type cellProduct struct {
	name                  string
	kinds                 string
	hours                 []float64
	lead, first, interval float64
	aYear                 int
}

var cellProducts = []cellProduct{
	{"Q", "SMHASMSMHAS", []float64{.75, 8.1, .5, 2, 1.25, 10.8, 1.25, 21.68, 2, 5.5, .5}, 68.33, 55, 72.5, 69},
	{"R", "SMSMS", []float64{.75, 4.2, 1.25, 4.4, .5}, 14.49, 15, 36, 139},
	{"S", "SMHASMSMHAS", []float64{.75, 8.5, .5, 2, 1.25, 10.7, 1.25, 13, 1.5, 4.5, .5}, 61.15, 30, 36, 139},
	{"T", "SMS", []float64{.75, 2.7, .5}, 5.35, .5, 44.7, 112},
	{"U", "SMSMS", []float64{.75, 5.1, 1.25, 4.4, .5}, 15.5, 9, 44.7, 112},
	{"V", "SMSMSMS", []float64{.75, 1.2, 1.25, 1.2, 1.25, 4.9, .5}, 17.05, 18, 44.7, 112},
	{"W", "SMHASMSMHAS", []float64{.75, 8, .5, 2, 1.25, 10.5, 1.25, 19.5, 2, 5.5, .5}, 66.19, 27, 44.7, 112},
	{"X", "SMHS", []float64{.75, 2.4, .5, .5}, 5.95, 36, 44.7, 112},
	{"Y", "SMS", []float64{.75, 3, .5}, 5.65, .5, 143, 35},
	{"Z", "SMSMHSMSMHAHS", []float64{.75, 4, 1.25, 4.8, .5, 1.25, 4.1, 1.25, 4.1, .5, 2, .5, .5}, 46.11, 7, 13.1, 381},
}

func (c cellProduct) product(setups, multitasks int) product {
	machines := map[rune][]string{
		'S': numbered("Setup ", setups), 'M': numbered("Multitask ", multitasks),
		'H': {"Manual deburr"}, 'A': {"Auto deburr"},
	}
	p := product{name: c.name}
	for i, kind := range c.kinds {
		p.route = append(p.route, step{machines[kind], c.hours[i]})
	}
	return p
}

type arrival struct {
	cellProduct
	release float64
}

func cellOrders(objective string, arrivals []arrival) *sheet {
	s := newPlan("shop", objective).row("Time unit", "h").row("Transfer time", .1)
	s.row("[Orders]").row("Order", "Product", "Release", "Due")
	slices.SortStableFunc(arrivals, func(a, b arrival) int { return cmp.Compare(a.release, b.release) })
	for i, a := range arrivals {
		s.row(fmt.Sprintf("%s-%d", a.name, i+1), a.name, a.release, a.release+a.lead)
	}
	return s
}

// A smallCell is the cell of Jansson's worked example, with a number of orders.
// Five are the example itself; more arrive at random, one every 8 h on average.
type smallCell struct {
	orders    int
	objective string
}

func (c smallCell) draw(r *rand.Rand) *sheet {
	long, short := cellProducts[0], cellProducts[5]
	arrivals := []arrival{{long, 2}, {long, 17}, {short, 2}, {short, 17}, {short, 32}}
	if c.orders != len(arrivals) {
		arrivals = make([]arrival, c.orders)
		for i := range arrivals {
			arrivals[i] = arrival{arrivalMix(i, long, short), float64(r.IntN(8 * c.orders))}
		}
	}
	s := cellOrders(c.objective, arrivals).row("[Machines]").row("Machine", "Available from")
	s.row("Setup 1", 7).row("Setup 2", 6).row("Multitask 1", 8).row("Multitask 2", 10)
	s.row("Manual deburr", 17).row("Auto deburr", 25)
	return s.longTimes([]product{long.product(2, 2), short.product(2, 2)})
}

// arrivalMix keeps the example's two long orders in five.
func arrivalMix(i int, long, short cellProduct) cellProduct {
	if i%5 < 2 {
		return long
	}
	return short
}

// year is the whole cell with its 1,323 orders. First arrivals are those of "variation II",
// and intervals are normal, here with a deviation of a fifth of the mean.
func year(r *rand.Rand) *sheet {
	var arrivals []arrival
	var products []product
	for _, c := range cellProducts {
		products = append(products, c.product(3, 5))
		at := c.first
		for range c.aYear {
			arrivals = append(arrivals, arrival{c, math.Round(at*10) / 10})
			at += c.interval * max(0, 1+r.NormFloat64()/5)
		}
	}
	return cellOrders("tardiness", arrivals).longTimes(products)
}
