// Package highs builds mixed integer programs, and solves them with the HiGHS program as a child process.
package highs

import "math"

const (
	// HiGHS's tolerances are absolute, and suit moderate numbers. Times and
	// costs are divided by a power of two, which is exact, to stay below these.
	largestTime = 1 << 17
	largestCost = 1 << 13

	// A bound is lowered by these parts of itself, and of the range of the objective.
	relativeDoubt = 1e-6
	rangeDoubt    = 1e-7
)

type kind uint8

const (
	binary kind = iota
	fraction
	duration
)

type column struct {
	kind    kind
	start   bool
	most    float64
	cost    float64
	entries []entry
}

type entry struct {
	row    int32
	factor float64
}

type row struct {
	equal bool // or else at most
	timed bool // it holds a time, so it is written in the problem's unit
	limit float64
}

// Problem is a minimisation. No variable is below 0, and each has an upper limit.
type Problem struct {
	horizon, unit float64
	columns       []column
	rows          []row
	offset        float64 // the objective's constant
	costUnit      float64
	gathered      []float64 // by variable; all 0 between calls
}

// New starts a problem in which no time is above horizon.
func New(horizon int64) *Problem {
	return &Problem{horizon: float64(horizon), unit: unitFor(float64(horizon), largestTime), costUnit: 1}
}

func unitFor(number, largest float64) float64 {
	return math.Exp2(math.Ceil(math.Log2(max(number/largest, 1))))
}

// Binary adds a variable that is 0 or 1, with its value in the start solution.
// So a start is always whole. HiGHS would complete a partial one with a search
// of its own, and log that search's bounds as if they were the problem's.
func (p *Problem) Binary(start bool) Var { return p.add(column{kind: binary, most: 1, start: start}) }

// Fraction adds a continuous variable from 0 to 1.
func (p *Problem) Fraction() Var { return p.add(column{kind: fraction, most: 1}) }

// Time adds a continuous variable from 0 to the horizon.
func (p *Problem) Time() Var { return p.add(column{kind: duration, most: p.horizon}) }

func (p *Problem) add(c column) Var {
	p.columns, p.gathered = append(p.columns, c), append(p.gathered, 0)
	return Var(len(p.columns) - 1)
}

// AtMost requires a ≤ b.
func (p *Problem) AtMost(a, b Linear) { p.require(Minus(a, b), row{}) }

// Equal requires a = b.
func (p *Problem) Equal(a, b Linear) { p.require(Minus(a, b), row{equal: true}) }

func (p *Problem) require(e Linear, r row) {
	r.limit = -p.gather(e, func(c *column, factor float64) {
		c.entries = append(c.entries, entry{int32(len(p.rows)), factor})
		r.timed = r.timed || c.kind == duration
	})
	p.rows = append(p.rows, r)
}

// gather adds up each variable's terms, visits those that do not cancel, and returns the constant.
func (p *Problem) gather(e Linear, visit func(*column, float64)) (constant float64) {
	var seen []Var
	e.visit(1, func(v Var, factor float64) {
		if v == one {
			constant += factor
			return
		}
		if p.gathered[v] == 0 {
			seen = append(seen, v)
		}
		p.gathered[v] += factor
	})
	for _, v := range seen {
		if p.gathered[v] != 0 {
			visit(&p.columns[v], p.gathered[v])
			p.gathered[v] = 0
		}
	}
	return constant
}

// Minimize sets the objective, in place of any earlier one.
func (p *Problem) Minimize(e Linear) {
	for i := range p.columns {
		p.columns[i].cost = 0
	}
	var largest float64
	p.offset = p.gather(e, func(c *column, factor float64) {
		c.cost = factor
		largest = max(largest, math.Abs(factor)*p.unitOf(c))
	})
	p.costUnit = unitFor(largest, largestCost)
}

// unitOf is what 1 stands for in HiGHS's value of a column.
func (p *Problem) unitOf(c *column) float64 {
	if c.kind == duration {
		return p.unit
	}
	return 1
}

// sure turns a bound of HiGHS's into one on the objective, less what its tolerances may have added.
func (p *Problem) sure(bound float64) float64 {
	reach := p.costUnit
	for _, c := range p.columns {
		reach += math.Abs(c.cost) * c.most
	}
	bound *= p.costUnit
	return bound + p.offset - relativeDoubt*math.Abs(bound) - rangeDoubt*reach
}
