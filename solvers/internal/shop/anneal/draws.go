package anneal

import (
	"math"
	"math/bits"

	"github.com/taktbox/taktbox/solvers/internal/dice"
)

// draws are the random numbers that moves need.
type draws struct{ dice.Dice }

func newDraws(seed uint64) draws { return draws{dice.Dice(seed)} }

func (d *draws) below(n int) int32 { return int32(d.Below(n)) }

// few is 1 more often than not, and rarely large.
func (d *draws) few() int32 { return 1 + d.below(1<<min(bits.TrailingZeros64(d.Next()), 6)) }

func (d *draws) sign() int32 { return 2*d.below(2) - 1 }

// luck is by how many temperatures a move may raise the cost. Unlike Exponential, it has the rare large values too.
func (d *draws) luck() float64 { return -math.Log((float64(d.Next()>>11) + 1) / (1 << 53)) }
