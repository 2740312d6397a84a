package plan

import (
	"math"
	"strconv"
	"strings"
)

// Ticks is a length of time, or a moment counted from time 0, in milliseconds.
type Ticks int64

// Lengths of time.
const (
	Second Ticks = 1000
	Minute       = 60 * Second
	Hour         = 60 * Minute
	day          = 24 * Hour
)

// Horizon is how far from time 0 a plan may reach: about 200 years.
const Horizon = 200 * 365 * day

// Unit is what a bare number in a plan's file counts.
type Unit string

// The units.
const (
	Seconds Unit = "s"
	Minutes Unit = "min"
	Hours   Unit = "h"
)

// Ticks is the length of one unit, and 0 for a unit that does not exist.
func (u Unit) Ticks() Ticks {
	switch u {
	case Seconds:
		return Second
	case Minutes:
		return Minute
	case Hours:
		return Hour
	}
	return 0
}

// In gives t as a number of units.
func (t Ticks) In(u Unit) float64 { return float64(t) / float64(u.Ticks()) }

// String spells a length of time for people: "12 min", "26 h 30 min", "4.5 s".
func (t Ticks) String() string {
	if t < 0 {
		return "-" + (-t).String()
	}
	var parts []string
	if t >= Hour {
		parts = append(parts, strconv.FormatInt(int64(t/Hour), 10)+" h")
	}
	if t%Hour >= Minute || t == 0 {
		parts = append(parts, strconv.FormatInt(int64(t%Hour/Minute), 10)+" min")
	}
	if t%Minute > 0 {
		parts = append(parts, strconv.FormatFloat((t%Minute).In(Seconds), 'f', -1, 64)+" s")
	}
	return strings.Join(parts, " ")
}

// ceilTicks rounds up, except for the error of binary fractions: 1.1 h is not 1 ms longer than 66 min.
func ceilTicks(ticks float64) Ticks {
	if ticks <= 0 {
		return 0
	}
	return max(1, Ticks(math.Ceil(ticks*(1-1e-13)-1e-6)))
}
