package parallel

import "math"

// roundOff is far above the relative error of a sum of float64 terms.
const roundOff = 1e-9

// proved is the integer bound that a computed value stands for, given the size of the terms behind it.
func proved(value, size float64) int64 {
	if value -= roundOff * size; value > 0 {
		return int64(math.Ceil(min(value, float64(never))))
	}
	return 0
}
