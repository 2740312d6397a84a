// Package dice is a random generator for inner loops.
package dice

import (
	"math"
	"math/bits"
)

// Dice is a multiply-and-fold generator (wyrand). A move draws several numbers, and
// this one is inlined where math/rand makes an interface call.
type Dice uint64

// Next draws 64 bits.
func (d *Dice) Next() uint64 {
	*d += 0xa0761d6478bd642f
	high, low := bits.Mul64(uint64(*d), uint64(*d)^0xe7037ed1a0b428db)
	return high ^ low
}

// Below draws from 0 to n-1.
func (d *Dice) Below(n int) int { return int(d.Next() >> 32 * uint64(n) >> 32) }

// Low draws from 0 to n-1, the low numbers more often.
func (d *Dice) Low(n int) int {
	r := d.Next()
	return int(r >> 48 * (r & 0xffff) * uint64(n) >> 32)
}

// Exponential has the mean 1. A rise below temperature × exponential is the Metropolis rule.
func (d *Dice) Exponential() float64 { return quantiles[d.Next()%uint64(len(quantiles))] }

var quantiles = func() (q [1024]float64) {
	for i := range q {
		q[i] = -math.Log((float64(i) + 0.5) / float64(len(q)))
	}
	return q
}()
