package anneal

import (
	"math"
	"math/bits"
)

// dice is a random generator (wyrand) that is small enough to be inlined.
type dice uint64

func (d *dice) bits() uint64 {
	*d += 0xa0761d6478bd642f
	high, low := bits.Mul64(uint64(*d), uint64(*d)^0xe7037ed1a0b428db)
	return high ^ low
}

func (d *dice) below(n int) int32 { return int32(d.bits() >> 32 * uint64(n) >> 32) }

// few is 1 more often than not, and rarely large.
func (d *dice) few() int32 { return 1 + d.below(1<<min(bits.TrailingZeros64(d.bits()), 6)) }

func (d *dice) sign() int32 { return 2*d.below(2) - 1 }

// luck is by how many temperatures a move may raise the cost.
func (d *dice) luck() float64 { return -math.Log((float64(d.bits()>>11) + 1) / (1 << 53)) }
