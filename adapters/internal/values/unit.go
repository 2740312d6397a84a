package values

import (
	"regexp"
	"strconv"
	"strings"

	"github.com/taktbox/taktbox/plan"
)

// Unit says what a number counts. The zero Unit says nothing.
type Unit struct {
	// Ticks is the time that 1 stands for, or in a rate the time in which the pieces are made.
	Ticks float64
	Rate  bool
	// Each is true if the unit says that it is for one piece.
	Each bool
	// MinutesFirst is true if 8:30 is minutes and seconds.
	MinutesFirst bool
}

// Or fills in from another unit what this one leaves open.
func (u Unit) Or(other Unit) Unit {
	if u.Ticks == 0 {
		other.Rate = other.Rate || u.Rate
		return other
	}
	return u
}

// Day is the length of a day in ticks.
const Day = 24 * plan.Hour

var timeUnits = func() map[string]plan.Ticks {
	units := map[string]plan.Ticks{}
	for ticks, list := range map[plan.Ticks]string{
		1:           "ms, msec, millisecond, milliseconds",
		plan.Second: "s, sec, secs, second, seconds, sek",
		plan.Minute: "m, mn, min, mins, minute, minutes",
		plan.Hour:   "h, hr, hrs, hour, hours",
		Day:         "d, day, days",
	} {
		for word := range SetOf(list) {
			units[word] = ticks
		}
	}
	return units
}()

var pieces = SetOf("pc, pcs, pce, piece, pieces, ea, each, unit, units, part, parts, item, items, st, stk, qty, x, off, no, nos")

// IsPieces reports whether a text is a word for pieces.
func IsPieces(text string) bool { return pieces.Has(text) }

var (
	per     = regexp.MustCompile(`\s*(?:/|\bper\b|\ban?\b)\s*`)
	counted = regexp.MustCompile(`^(\d{1,3}(?:[ ,.]?\d{3})*)?\s*([\pL][\pL\d. ]{0,15})?$`)
	money   = SetOf("eur, usd, gbp, chf, sek, nok, dkk, kr, cost, price")
	spelled = map[string]Unit{
		"uph": {Ticks: float64(plan.Hour), Rate: true}, "pph": {Ticks: float64(plan.Hour), Rate: true},
		"jph": {Ticks: float64(plan.Hour), Rate: true}, "ppm": {Ticks: float64(plan.Minute), Rate: true},
		"h:mm": {Ticks: float64(plan.Hour)}, "hh:mm": {Ticks: float64(plan.Hour)}, "h:min": {Ticks: float64(plan.Hour)},
		"h:mm:ss": {}, "hh:mm:ss": {},
		"m:ss": {Ticks: float64(plan.Minute), MinutesFirst: true}, "mm:ss": {Ticks: float64(plan.Minute), MinutesFirst: true},
		"min:s": {Ticks: float64(plan.Minute), MinutesFirst: true}, "min:sec": {Ticks: float64(plan.Minute), MinutesFirst: true},
	}
)

// ParseUnit reads "min", "in seconds", "s/pc", "h per 100", "pcs/h" or "mm:ss".
func ParseUnit(text string) (Unit, bool) {
	if text == "" || len(text) > 40 {
		return Unit{}, false
	}
	text = strings.TrimPrefix(strings.Trim(plain(text), " .()[]"), "in ")
	if ticks := timeUnits[text]; ticks > 0 {
		return Unit{Ticks: float64(ticks)}, true
	}
	if unit, ok := spelled[text]; ok {
		return unit, true
	}
	sides := per.Split(strings.Replace(text, " each", "/pc", 1), 3)
	if len(sides) != 2 {
		return Unit{}, false
	}
	above, below := timeUnits[strings.TrimSuffix(sides[0], ".")], timeUnits[sides[1]]
	if n, ok := howMany(sides[0]); ok && below > 0 && (above == 0 || sides[0] == "m") { // metres a minute
		return Unit{Ticks: float64(below) / n, Rate: true, Each: true}, true
	}
	if n, ok := howMany(sides[1]); ok && above > 0 && sides[1] != "" && (below == 0 || sides[1] == "m") {
		return Unit{Ticks: float64(above) / n, Each: true}, true
	}
	return Unit{}, false
}

var notPieces = SetOf("lot, batch, order, job, run, shift, week")

// howMany reads "pcs", "100 boards" or nothing as a number of pieces.
func howMany(text string) (float64, bool) {
	parts := counted.FindStringSubmatch(text)
	if parts == nil || money.Has(parts[2]) || notPieces.Has(parts[2]) || len(Words(parts[2])) > 1 {
		return 0, false
	}
	if parts[1] == "" {
		return 1, true
	}
	n, err := strconv.ParseFloat(Word(parts[1]), 64)
	return n, err == nil && n > 0
}

// CutUnit takes a unit off the end of a heading or a title: "Saw (s)", "time_min", "All times in hours".
// With brief it also takes a single letter without brackets, which more often is part of a name.
func CutUnit(text string, brief bool) (name string, unit Unit, found bool) {
	if len(text) > 200 {
		return text, Unit{}, false
	}
	text = strings.TrimRight(text, " :*.")
	if name, remark := CutBracket(text); remark != "" {
		if unit, found = ParseUnit(remark); found {
			return name, unit, true
		}
		return text, Unit{}, false
	}
	spaced := strings.ReplaceAll(text, "_", " ")
	for i := range len(text) {
		if i > 0 && !strings.ContainsRune(" ,/", rune(spaced[i-1])) {
			continue
		}
		name, tail := strings.TrimRight(text[:i], " ,/_-:"), spaced[i:]
		unit, found := ParseUnit(tail)
		if found && unit.Rate && !countsPieces(tail) || !found || len(tail) == 1 && !brief {
			continue
		}
		return name, unit, true
	}
	return text, Unit{}, false
}

// countsPieces tells the rate "pcs/h" from the heading "Time/h".
func countsPieces(rate string) bool {
	first := Words(rate)[0]
	return pieces[first] || first == "per" || spelled[first].Rate || !notCounted[first] && strings.HasSuffix(first, "s")
}

var notCounted = SetOf("times, press, process, setups, hours, minutes, seconds")

// CutBracket takes a remark in brackets off the end of a text.
func CutBracket(text string) (name, remark string) {
	open := strings.LastIndexAny(text, "([")
	if open < 0 || !strings.HasSuffix(text, ")") && !strings.HasSuffix(text, "]") {
		return text, ""
	}
	return strings.TrimSpace(text[:open]), strings.TrimSpace(text[open+1 : len(text)-1])
}
