package kernel

import (
	"math/rand/v2"
	"testing"
)

func row(random *rand.Rand, n int, below int32) []int32 {
	values := make([]int32, n)
	for i := range values {
		values[i] = random.Int32N(below) - below/2
	}
	return values
}

func TestRowsOfEveryLength(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for n := range 70 {
		a, b, larger, smaller := row(random, n, 1000), row(random, n, 1000), make([]int32, n), make([]int32, n)
		MaxAdd(larger, a, b, 7, -30)
		Min(smaller, a, b)
		for i := range n {
			if larger[i] != max(a[i]+7, b[i]-30) || smaller[i] != min(a[i], b[i]) {
				t.Fatalf("length %d: %d and %d give %d and %d", n, a[i], b[i], larger[i], smaller[i])
			}
		}
	}
}

func TestCoveredAgreesWithThePortableLoop(t *testing.T) {
	random, found := rand.New(rand.NewPCG(1, 2)), 0
	const trials = 2000
	for trial := range trials {
		n := Stride(1 + trial%30)
		rows, x := row(random, n*(trial%7), 100), row(random, n, 10)
		for i := range x {
			x[i] += 42
		}
		want := covered(rows, x)
		if Covered(rows, x) != want {
			t.Fatalf("trial %d: want %t", trial, want)
		}
		if want {
			found++
		}
	}
	if found == 0 || found == trials {
		t.Fatalf("%d of %d trials are covered, so one answer is never tried", found, trials)
	}
}
