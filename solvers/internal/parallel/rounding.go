package parallel

import (
	"math"

	"github.com/taktbox/taktbox/solvers/internal/model"
)

// proved is the integer bound that a computed value stands for, given the size of the terms behind it.
func proved(value, size float64) int64 {
	if value -= model.RoundOff * size; value > 0 {
		return int64(math.Ceil(min(value, float64(never))))
	}
	return 0
}
