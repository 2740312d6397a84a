package workbooks

import "github.com/taktbox/taktbox/plan"

// setting is a row of Settings, with its note and its drop-down.
type setting struct {
	name, note string
	choices    []string
}

var settingNotes = []setting{
	{"Layout", "line: every piece passes the same stations in turn.\nparallel: each lot runs once, on one of several machines.\nshop: each product has its own route.",
		[]string{string(plan.Line), string(plan.Parallel), string(plan.Shop)}},
	{"Objective", "What to make as small as possible. makespan: the time until all is done. tardiness: the total lateness. " +
		"For a second schedule, put another objective in the next cell.\nEmpty: tardiness if there are due dates, else makespan.", objectives()},
	{"Time unit", "The unit of every plain number that is a time.\nEmpty: min.", []string{string(plan.Seconds), string(plan.Minutes), string(plan.Hours)}},
	{"Start", "The date and time at which the plan begins.\nEmpty: when it is first solved, if it has dates or shifts.", nil},
	{"Time zone", "Such as Europe/Berlin or America/Chicago.\nEmpty: that of the computer.", nil},
	{"Time limit", "How long to search, such as 30s or 5m. It ends sooner once nothing is left to gain.\nEmpty: 30s, or what your admin has set.", nil},
	{"Method", "auto picks the methods. all compares every method that fits, among them the rules that planners use by hand.\nEmpty: auto.", []string{"auto", "all", "as-listed", "edd"}},
	{"Lot size", "Pieces in a lot, for orders that give none.\nEmpty: 1 on a line, else the whole order.", nil},
	{"Pallets", "On a line: the most pieces that can be on it at once, such as the number of carriers.\nEmpty: no limit.", nil},
	{"Buffer", "On a line: the places for waiting pieces after each station. With 0 a finished piece blocks its station until the next is free.\nEmpty: no limit.", nil},
	{"Transfer time", "The least time from the end of one step to the start of the next.\nEmpty: 0.", nil},
	{"Freeze", "In a replan, work that was to start within this time keeps its machine and order.\nEmpty: 0.", nil},
	{"What if", "yes adds a sheet that tries other numbers of pallets, buffer places, lot sizes or machines.\nEmpty: no.", []string{"yes", "no"}},
}

func objectives() (names []string) {
	for _, o := range plan.Objectives() {
		names = append(names, string(o))
	}
	return names
}

const everyMachine = "A machine or a group. Empty: every machine."

// headerNotes has a note for each header of each sheet. The one under "" serves all other headers.
var headerNotes = map[string]map[string]string{
	"Settings": {
		"Setting": "Each name below has a note of its own.",
		"Value":   "A setting with no value takes its default.",
	},
	"Orders": {
		"Order":            "A name or number, different in each row.",
		"Product":          "As Times spells it. Empty: the order is its own product.",
		"Quantity":         "The number of pieces. Empty: 1.",
		"Release":          "The order cannot start before this: a date, or a time counted from the start of the plan.",
		"Due":              "A date, or a time counted from the start of the plan. A date with no time of day means the end of that day.",
		"Weight":           "How much the order counts. With 3, an hour late costs as much as three hours of an order with 1. Empty: 1.",
		"Earliness weight": "What being early costs under the objective earliness-tardiness. Empty: as Weight.",
		"Lot size":         "Pieces that stay together. The last lot holds what remains. Empty: the setting Lot size.",
		"":                 "A column of your own. It comes along into the result.",
	},
	"Times": {
		"Product": "Every product in Orders needs at least one row.",
		"Step":    "For a shop: steps run in rising order, such as 10, 20, 30. Rows of one step are alternatives. Otherwise leave it empty.",
		"Machine": "A machine, or a group from Machines.",
		"Time":    "The time for one piece, in the plan's Time unit. To give pieces per time unit, rename this column to Rate.",
		"":        "The time for one piece on this machine, in the plan's Time unit. Empty: it does not work on that product.",
	},
	"Machines": {
		"Machine":        "One row a machine. On a line, list the stations in their order.",
		"Available from": "It does nothing before this. Empty: from the start.",
		"Last product":   "What it ran last, which decides its first changeover.",
		"Buffer":         "On a line: the places for waiting pieces after this station. Empty: the setting Buffer.",
		"Group":          "A name for several machines. It may stand wherever a machine's name does.",
	},
	"Setups": {
		"Machine": everyMachine,
		"From":    "The product that ran before. * is any other product.",
		"To":      "The product that runs next. * is any other product.",
		"Time":    "The length of the changeover. \"no\" forbids this succession.",
		"":        "The changeover from the row's product to this one. Empty: none. \"no\" forbids this succession.",
	},
	"Shifts": {
		"Machine": "A machine or a group. Empty: every machine that has no rows of its own. With no shifts at all, machines always work.",
		"Days":    "Such as Mon-Fri or Sat. Shifts repeat every week.",
		"From":    "A time of day, such as 06:00.",
		"To":      "A time of day. If it is not after From, the shift ends on the next day.",
	},
	"Downtime": {
		"Machine": everyMachine,
		"From":    "When it stops: a date and time. Work pauses, and goes on afterwards.",
		"To":      "When it works again. A date with no time of day means the start of that day.",
	},
	"Progress": {
		"Order":         "An order that the floor has begun.",
		"Step":          "The step, as Times spells it. Earlier steps count as done. Empty: the last.",
		"Machine":       "Where it is running, or ran.",
		"Started":       "When it began. With no Finished, it is running now.",
		"Finished":      "When it was done at this step.",
		"Quantity done": "The pieces that this row is about. Empty: all.",
	},
}

var days = []string{"Mon-Fri", "Mon-Sat", "Mon-Sun", "Sat-Sun", "Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"}
