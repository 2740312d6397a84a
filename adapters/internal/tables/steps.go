package tables

import (
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/taktbox/taktbox/adapters/internal/values"
)

var (
	stepNumber = regexp.MustCompile(`^(.*?)(\d{1,4})(?:st|nd|rd|th)?(\D*)$`)
	stepLetter = map[string]Field{"m": Machine, "t": Time}
)

// stepColumn is what a column holds if the steps stand across.
type stepColumn struct {
	column *Column
	field  Field
	unit   values.Unit
	number string // as the heading has it
}

// numbersFrom keeps the steps that headings number apart from, and after, those told by repeating a heading.
const numbersFrom = 1 << 20

// numberSteps finds steps that stand across the columns: "Machine 1, Time 1, Machine 2, Time 2",
// or the same without numbers. "Machine 1, Machine 2" alone are machines.
func (n Names) numberSteps(columns []*Column) {
	steps, seen := map[int][]stepColumn{}, map[string]int{}
	for _, c := range columns {
		if s, ok := n.numbered(c); ok {
			number, _ := strconv.Atoi(s.number) // the pattern matched digits
			steps[numbersFrom+number] = append(steps[numbersFrom+number], s)
		} else if word := values.Word(c.Name); slices.Contains([]Field{Machine, Time, Rate, Setup}, c.Field) {
			seen[word]++
			steps[seen[word]] = append(steps[seen[word]], stepColumn{c, c.Field, c.Unit, ""})
		}
	}
	holds := func(step []stepColumn, fields ...Field) bool {
		return slices.ContainsFunc(step, func(s stepColumn) bool { return slices.Contains(fields, s.field) })
	}
	maps.DeleteFunc(steps, func(_ int, step []stepColumn) bool { return !holds(step, Machine, Step) || !holds(step, Time, Rate) })
	if len(steps) == 1 && steps[1] != nil {
		return
	}
	for i, key := range slices.Sorted(maps.Keys(steps)) {
		for _, s := range steps[key] {
			c := s.column
			if c.Field, c.Unit, c.Step, c.StepName = s.field, s.unit, i+1, s.number; steps[1] != nil {
				c.StepName = strconv.Itoa(i + 1)
			}
			if s.field == Step && !holds(steps[key], Machine) {
				c.Field = Machine
			}
		}
	}
}

// numbered reads "Machine 2", "Op 2 time" or "T2".
func (n Names) numbered(c *Column) (stepColumn, bool) {
	if c.Field != "" || !strings.ContainsAny(c.Name, "0123456789") {
		return stepColumn{}, false
	}
	name, unit, _ := values.CutUnit(c.Head.Text, true)
	parts := stepNumber.FindStringSubmatch(values.Word(name))
	if parts == nil {
		return stepColumn{}, false
	}
	before, after := parts[1], parts[3]
	if field := stepLetter[before]; field != "" && after == "" {
		return stepColumn{c, field, unit, parts[2]}, true
	}
	words := []string{before + after, strings.TrimSuffix(strings.TrimSuffix(before, "step"), "op")}
	if lead, _ := n.meaning(Times, before); after != "" && (lead.field == Step || lead.field == Machine) {
		words = []string{after}
	}
	for _, word := range words {
		if m, _ := n.meaning(Times, word); m.field == Step && unit.Ticks > 0 { // "Op 1 hours"
			return stepColumn{c, Time, unit, parts[2]}, true
		} else if slices.Contains([]Field{Machine, Step, Time, Rate, Setup}, m.field) {
			return stepColumn{c, m.field, unit, parts[2]}, true
		}
	}
	return stepColumn{}, false
}
