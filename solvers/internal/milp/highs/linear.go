package highs

// Linear is a linear expression: a Var, a Const, a Sum, or what Times and Minus make of them.
type Linear interface {
	// visit calls add for each term, multiplied by scale.
	visit(scale float64, add func(Var, float64))
}

// Var is a variable of a Problem.
type Var int32

// one stands for the number 1 in a term.
const one Var = -1

// Const is a number.
type Const float64

// Sum adds its parts up. The empty one is 0.
type Sum []Linear

type multiple struct {
	factor float64
	of     Linear
}

// Times is a multiple of an expression.
func Times[N int64 | float64](factor N, of Linear) Linear { return multiple{float64(factor), of} }

// Minus is a less b.
func Minus(a, b Linear) Linear { return Sum{a, multiple{-1, b}} }

// Not is 1 where a binary expression is 0, and 0 where it is 1.
func Not(binary Linear) Linear { return Minus(Const(1), binary) }

func (v Var) visit(scale float64, add func(Var, float64)) { add(v, scale) }

func (c Const) visit(scale float64, add func(Var, float64)) { add(one, scale*float64(c)) }

func (s Sum) visit(scale float64, add func(Var, float64)) {
	for _, part := range s {
		part.visit(scale, add)
	}
}

func (m multiple) visit(scale float64, add func(Var, float64)) { m.of.visit(scale*m.factor, add) }

// Values gives each variable a value within its limits.
type Values []float64

// Of is the value of an expression.
func (v Values) Of(e Linear) float64 {
	var sum float64
	e.visit(1, func(x Var, factor float64) {
		if x != one {
			factor *= v[x]
		}
		sum += factor
	})
	return sum
}
