package parallel

import (
	"math"
	"slices"
)

const (
	dilation         = 3 // by how much the space shrinks
	stepUp, stepDown = 1.2, 0.95
)

// ascent maximises a concave function by Shor's r-algorithm. It goes along a
// direction until the function falls, and then shrinks the space along the
// difference of the two subgradients, which is across the ridge that it has just passed.
type ascent struct {
	point, best []float64
	value       float64 // at best

	metric           [][]float64
	direction, slope []float64 // slope is the subgradient that direction came from
	across           []float64
	step             float64
	steps            int // along this direction
	idle             int // steps since the last gain worth the name
}

// newAscent takes a start, and by how much each coordinate may be off.
func newAscent(start, doubt []float64) *ascent {
	n := len(start)
	a := &ascent{point: start, best: slices.Clone(start), value: math.Inf(-1), step: 1, direction: make([]float64, n), across: make([]float64, n)}
	a.metric = slices.Collect(slices.Chunk(make([]float64, n*n), n))
	for i, d := range doubt {
		a.metric[i][i] = d * d
	}
	return a
}

func (a *ascent) stalled() bool { return a.idle > 30+len(a.point) }

// forget drops the best value, for a function that has changed.
func (a *ascent) forget() { a.value, a.idle = math.Inf(-1), 0 }

// next takes the value and a subgradient at point, and moves point. A gain below trifle counts as none.
func (a *ascent) next(value float64, subgradient []float64, trifle float64) (work int) {
	if a.idle++; value > a.value {
		if value > a.value+trifle {
			a.idle = 0
		}
		a.value = value
		copy(a.best, a.point)
	}
	if dot(a.direction, subgradient) <= 0 {
		a.turn(subgradient)
		work = 2 * len(a.point) * len(a.point)
	} else if a.steps >= 2 {
		a.step = min(a.step*stepUp, 1e100)
	}
	a.steps++
	for i, d := range a.direction {
		a.point[i] += a.step * d
	}
	return work + 5*len(a.point)
}

func (a *ascent) turn(subgradient []float64) {
	if a.steps == 1 {
		a.step *= stepDown
	}
	if a.slope != nil {
		for i, g := range subgradient {
			a.slope[i] -= g
		}
		a.shrink(a.slope)
	}
	a.slope, a.steps = append(a.slope[:0], subgradient...), 0
	for i, row := range a.metric {
		a.direction[i] = dot(row, subgradient)
	}
	length := math.Sqrt(max(dot(a.direction, subgradient), 0))
	for i := range a.direction {
		if a.direction[i] /= length; length < 1e-100 {
			a.direction[i] = 0
		}
	}
}

func (a *ascent) shrink(along []float64) {
	for i, row := range a.metric {
		a.across[i] = dot(row, along)
	}
	size := dot(a.across, along)
	if size < 1e-200 {
		return
	}
	for i, row := range a.metric {
		factor := a.across[i] * (1 - 1.0/(dilation*dilation)) / size
		for j, x := range a.across[:len(row)] {
			row[j] -= factor * x
		}
	}
}

func dot(a, b []float64) float64 {
	var even, odd float64
	for b = b[:len(a)]; len(a) >= 2; a, b = a[2:], b[2:] {
		even, odd = even+a[0]*b[0], odd+a[1]*b[1]
	}
	if len(a) > 0 {
		even += a[0] * b[0]
	}
	return even + odd
}

// roundOff is far above the relative error of a sum of float64 terms.
const roundOff = 1e-9

// proved is the integer bound that a computed value stands for, given the size of the terms behind it.
func proved(value, size float64) int64 {
	if value -= roundOff * size; value > 0 {
		return int64(math.Ceil(min(value, float64(never))))
	}
	return 0
}
