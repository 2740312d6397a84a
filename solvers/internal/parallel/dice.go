package parallel

import (
	"math"
	"math/bits"
)

// dice is a multiply-and-fold generator. A move draws several numbers, and
// this one is inlined where math/rand makes an interface call.
type dice uint64

func (d *dice) next() uint64 {
	*d += 0xa0761d6478bd642f
	high, low := bits.Mul64(uint64(*d), uint64(*d)^0xe7037ed1a0b428db)
	return high ^ low
}

// below draws from 0 to n-1.
func (d *dice) below(n int) int { return int(d.next() >> 32 * uint64(n) >> 32) }

// low draws from 0 to n-1, the low numbers more often.
func (d *dice) low(n int) int {
	r := d.next()
	return int(r >> 48 * (r & 0xffff) * uint64(n) >> 32)
}

// exponential has the mean 1. A rise below temperature × exponential is the Metropolis rule.
func (d *dice) exponential() float64 { return quantiles[d.next()%uint64(len(quantiles))] }

var quantiles = func() (q [1024]float64) {
	for i := range q {
		q[i] = -math.Log((float64(i) + 0.5) / float64(len(q)))
	}
	return q
}()
