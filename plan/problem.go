package plan

import "strings"

// Place is where something stands in a planner's file. Parts that do not apply are empty.
type Place struct {
	File  string // set if it is not the plan's own file, or if nothing else is
	Sheet string
	Cell  string // "B14"
}

// String gives "Orders!B14", or "plant.xlsx, Times!C2".
func (p Place) String() string {
	return joinFilled(", ", p.File, joinFilled("!", p.Sheet, p.Cell))
}

// Problem is one thing wrong with a plan.
type Problem struct {
	Place   Place
	Message string // the value, what is wrong with it, and the remedy
}

// String gives the place, then the message.
func (p Problem) String() string { return joinFilled(": ", p.Place.String(), p.Message) }

// Problems is the error for a plan, or a call, that its author has to mend.
// Every other error is a fault of the program or of its machine.
type Problems []Problem

// Error gives one problem a line.
func (ps Problems) Error() string {
	lines := make([]string, len(ps))
	for i, p := range ps {
		lines[i] = p.String()
	}
	return strings.Join(lines, "\n")
}

func joinFilled(separator, a, b string) string {
	if a == "" || b == "" {
		return a + b
	}
	return a + separator + b
}
