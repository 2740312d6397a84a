package tables

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/taktbox/taktbox/adapters/internal/values"
)

var (
	stepNumber = regexp.MustCompile(`^(.*?)(\d{1,4})(?:st|nd|rd|th)?(\D*)$`)
	stepLetter = map[string]Field{"m": Machine, "t": Time, "p": Time, "d": Time}
)

// numberSteps finds steps that stand across the columns: "Machine 1, Time 1, Machine 2, Time 2",
// or the same without numbers. "Machine 1, Machine 2" alone are machines.
func (n Names) numberSteps(columns []*Column) {
	steps, seen := map[*Column]Column{}, map[Field]int{}
	fieldsOf := map[int][]Field{}
	for _, c := range columns {
		s := n.numbered(c)
		if s.Step == 0 && slices.Contains([]Field{Machine, Time, Rate, Setup}, c.Field) {
			key := Field(values.Word(c.Name))
			seen[key]++
			s = *c
			s.Step = seen[key]
		}
		if s.Step > 0 {
			steps[c], fieldsOf[s.Step] = s, append(fieldsOf[s.Step], s.Field)
		}
	}
	whole, count := map[int]bool{}, 0
	for step, fields := range fieldsOf {
		in := func(f Field) bool { return slices.Contains(fields, f) }
		if whole[step] = (in(Machine) || in(Step)) && (in(Time) || in(Rate)); whole[step] {
			count++
		}
	}
	for c, s := range steps {
		if whole[s.Step] && (count > 1 || c.Field == "") || count > 1 && c.Field == "" {
			if s.Field == Step && !slices.Contains(fieldsOf[s.Step], Machine) {
				s.Field = Machine
			}
			*c = s
		}
	}
}

// numbered reads "Machine 2", "Op 2 time" or "T2". The Step of any other heading is 0.
func (n Names) numbered(c *Column) Column {
	name, unit, _ := values.CutUnit(c.Head.Text, true)
	parts := stepNumber.FindStringSubmatch(values.Word(name))
	if parts == nil || c.Field != "" {
		return Column{}
	}
	s := *c
	s.Unit = unit
	s.Step, _ = strconv.Atoi(parts[2]) // the pattern matched digits
	lead, _ := n.meaning(Times, parts[1])
	for _, word := range []string{parts[1] + parts[3], parts[3], strings.TrimSuffix(strings.TrimSuffix(parts[1], "step"), "op")} {
		m, ok := n.meaning(Times, word)
		if field := stepLetter[word]; field != "" && parts[3] == "" {
			m, ok = meaning{field: field}, true
		}
		if ok && slices.Contains([]Field{Machine, Step, Time, Rate, Setup}, m.field) && (word != parts[3] || lead.field == Step || lead.field == Machine) {
			if s.Field = m.field; s.Field == Step && unit.Ticks > 0 { // "Op 1 hours"
				s.Field = Time
			}
			return s
		}
	}
	return Column{}
}
