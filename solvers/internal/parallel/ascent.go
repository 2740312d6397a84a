package parallel

import (
	"math"
	"slices"
)

// ascent maximises a concave function by the volume algorithm: it steps from
// the best point so far along a moving mean of the subgradients.
type ascent struct {
	point, best []float64
	value       float64 // at best
	// A coordinate stays within low and high, and moves in proportion to its scale.
	low, high, scale []float64

	direction    []float64
	step, memory float64 // memory is the most weight of a new subgradient
	failures     int
	rounds       int
}

func newAscent(start, low, high, scale []float64) *ascent {
	return &ascent{point: start, best: slices.Clone(start), value: math.Inf(-1), low: low, high: high, scale: scale, step: firstStep, memory: firstMemory}
}

// stalled reports whether the steps have become too short to gain.
func (a *ascent) stalled() bool { return a.step < lastStep }

// revisit goes back to the best point, for a function that has changed.
func (a *ascent) revisit() {
	a.value = math.Inf(-1)
	copy(a.point, a.best)
}

// next takes the value and a subgradient at point, and moves point. hope is a value that might be reached.
func (a *ascent) next(value float64, subgradient []float64, hope float64) {
	if a.direction == nil {
		a.direction = slices.Clone(subgradient)
	}
	agreement := a.blend(subgradient)
	if value > a.value {
		if agreement >= 0 && !math.IsInf(a.value, -1) {
			a.step = min(a.step*1.1, 2)
		}
		a.value, a.failures = value, 0
		copy(a.best, a.point)
	} else if a.failures++; a.failures >= int(patience) {
		a.step, a.failures = a.step*0.66, 0
		a.memory = max(a.memory*memoryDecay, lastMemory)
	}
	norm := 1e-300
	for i, d := range a.direction {
		if !a.blocked(i) {
			norm += a.scale[i] * d * d
		}
	}
	length := min(a.step*max(hope-a.value, 0)/norm, 1e100)
	for i, d := range a.direction {
		a.point[i] = min(max(a.best[i]+length*a.scale[i]*d, a.low[i]), a.high[i])
	}
}

func (a *ascent) blocked(i int) bool {
	return a.best[i] <= a.low[i] && a.direction[i] <= 0 || a.best[i] >= a.high[i] && a.direction[i] >= 0
}

// blend mixes in as much of a subgradient as makes the direction shortest. It returns their scalar product.
func (a *ascent) blend(subgradient []float64) float64 {
	var gg, gd, dd float64
	for i, g := range subgradient {
		if d := a.direction[i]; !a.blocked(i) {
			gg, gd, dd = gg+a.scale[i]*g*g, gd+a.scale[i]*g*d, dd+a.scale[i]*d*d
		}
	}
	part := min(max((dd-gd)/(gg-2*gd+dd+1e-300), a.memory/10), a.memory)
	for i, g := range subgradient {
		a.direction[i] += part * (g - a.direction[i])
	}
	return gd
}

// roundOff is far above the relative error of a sum of float64 terms.
const roundOff = 1e-9

// proved is the integer bound that a computed value stands for, given the size of the terms behind it.
func proved(value, size float64) int64 {
	if value -= roundOff * size; !(value > 0) {
		return 0
	}
	return int64(math.Ceil(min(value, float64(never))))
}
