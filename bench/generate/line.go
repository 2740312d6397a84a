package main

import (
	"math/rand/v2"
	"slices"
)

// A line is a family of Hajba's thesis: types of product, each made several times.
type line struct {
	stations, types, each int
	lot                   int // 0: pieces
	pallets, buffer       int // the buffer counts only with pallets
}

// draw takes times from 1 to 99, as the thesis does.
func (l line) draw(r *rand.Rand) *sheet {
	return l.sheet(slices.Repeat([]int{l.each}, l.types), uniformTimes(r, l.types, l.stations))
}

// industrial has the size of the thesis's automotive line: 57 stations and 227 pieces of 12 types.
// Its times are not published. These are invented: each station has its own pace, and types differ by up to 40%.
func industrial(r *rand.Rand) *sheet {
	const stations, types, pieces = 57, 12, 227
	quantities := slices.Repeat([]int{1}, types)
	for range pieces - types {
		quantities[min(r.IntN(types), r.IntN(types))]++
	}
	times := matrix(types, stations)
	for station := range stations {
		pace := between(r, 35, 400)
		for t := range times {
			times[t][station] = pace * between(r, 60, 140) / 100
		}
	}
	return line{}.sheet(quantities, times)
}

func (l line) sheet(quantities []int, times [][]int) *sheet {
	s := newPlan("line", "makespan")
	if l.lot > 0 {
		s.row("Lot size", l.lot)
	}
	if l.pallets > 0 {
		s.row("Pallets", l.pallets).row("Buffer", l.buffer)
	}
	s.row("[Orders]").row("Order", "Quantity")
	for t, name := range numbered("P", len(times)) {
		s.row(name, quantities[t])
	}
	return s.wideTimes(times)
}

func (s *sheet) wideTimes(times [][]int) *sheet {
	s.row("[Times]").row("Product", numbered("M", len(times[0])))
	for t, name := range numbered("P", len(times)) {
		s.row(name, times[t])
	}
	return s
}

func uniformTimes(r *rand.Rand, products, machines int) [][]int {
	times := matrix(products, machines)
	for _, row := range times {
		for k := range row {
			row[k] = between(r, 1, 99)
		}
	}
	return times
}

func matrix(rows, columns int) [][]int {
	m := make([][]int, rows)
	for i := range m {
		m[i] = make([]int, columns)
	}
	return m
}
