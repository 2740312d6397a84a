package tables

import (
	"strings"

	"github.com/taktbox/taktbox/adapters/internal/values"
)

// Kind is one of a plan's tables, by its clean name.
type Kind string

// The kinds.
const (
	Settings Kind = "Settings"
	Orders   Kind = "Orders"
	Times    Kind = "Times"
	Machines Kind = "Machines"
	Setups   Kind = "Setups"
	Shifts   Kind = "Shifts"
	Downtime Kind = "Downtime"
	Progress Kind = "Progress"
	// Eligibility says which machines can make a product, where Times has only a time for it.
	Eligibility Kind = "Eligibility"
)

// TableKinds lists the kinds that have a header and rows.
var TableKinds = []Kind{Orders, Times, Eligibility, Machines, Setups, Shifts, Downtime, Progress}

// In a name with several, the first of these counts: "Setup times" is not Times.
var kinds = []Kind{Setups, Downtime, Shifts, Progress, Eligibility, Settings, Times, Orders, Machines}

// Field is what a column holds, by its clean heading.
type Field string

// The fields.
const (
	Order           Field = "Order"
	OrderLine       Field = "Order line"
	Product         Field = "Product"
	Quantity        Field = "Quantity"
	Release         Field = "Release"
	Due             Field = "Due"
	Weight          Field = "Weight"
	EarlinessWeight Field = "Earliness weight"
	LotSize         Field = "Lot size"
	Step            Field = "Step"
	Machine         Field = "Machine"
	Alternative     Field = "Alternative machine"
	Time            Field = "Time"
	Rate            Field = "Rate"
	TimeUnit        Field = "Time unit"
	BaseQuantity    Field = "Base quantity"
	Setup           Field = "Setup"
	Available       Field = "Available from"
	LastProduct     Field = "Last product"
	Buffer          Field = "Buffer"
	Group           Field = "Group"
	Count           Field = "Count"
	From            Field = "From"
	To              Field = "To"
	Days            Field = "Days"
	Hours           Field = "Hours"
	Date            Field = "Date"
	Started         Field = "Started"
	Finished        Field = "Finished"
	QuantityDone    Field = "Quantity done"
)

var tableNames = map[Kind]string{
	Settings: "settings, setting, parameters, params, options, config, configuration",
	Orders: "orders, order, jobs, job, work orders, production orders, sales orders, shop orders, customer orders, " +
		"manufacturing orders, open orders, order book, demand, backlog, batches, wo, mo",
	Times: "times, time, cycle times, cycle time, processing times, processing time, process times, run times, operation times, " +
		"machine times, production times, standard times, takt times, durations, routing, routings, routes, route, operations, " +
		"process plan, process plans, recipes, rates, run rates, production rates, speeds",
	Machines: "machines, machine, resources, work centers, work centres, work center, work centre, stations, workstations, equipment",
	Setups: "setups, setup, setup times, setup time, changeovers, changeover, changeover times, changeover time, " +
		"cleaning times, cleanings, transitions",
	Shifts:      "shifts, shift, shift pattern, shift patterns, shift plan, shift calendar, shift times, working hours, working times, work hours, opening hours",
	Downtime:    "downtime, downtimes, maintenance, planned maintenance, stops, stoppages, outages, shutdowns, breakdowns, holidays, unavailability",
	Eligibility: "eligibility, capability, capabilities, compatibility, eligible machines, allowed machines",
	Progress:    "progress, actuals, wip, work in progress, confirmations",
}

// Each list begins with the best word for its field, in case a table has two of them.
const (
	orderWords = "order, work order, production order, prod order, manufacturing order, shop order, job, job order, wo, mo, orders, jobs, " +
		"sales order, customer order, so, po, task, batch, lot, ticket"
	productWords = "product, sku, article, item, part, material, products, model, recipe, style, product type, part type, variant, type, grade"
	machineWords = "machine, machines, work center, work centre, work centers, work centres, resource, resources, station, workstation, " +
		"work ctr, wc, equipment, eligible machines, allowed machines, possible machines, capable machines, machine list, machine options, " +
		"runs on, can run on, production line, workplace, asset, m/c"
	stepWords  = "step, op seq, operation sequence, sequence, seq, operation, op, oper, stage, routing step, process step, activity"
	setupWords = "setup, setup time, changeover, changeover time, make ready, preparation time"
	timeWords  = "time, cycle time, run time, processing time, process time, time per piece, time per unit, time per part, time each, " +
		"unit time, piece time, operation time, op time, machine time, machining time, production time, standard time, std time, " +
		"proc time, takt time, duration, run, cycle, takt, ct, processing, times"
	rateWords = "rate, run rate, production rate, output rate, speed, output, throughput"
	fromWords = "from, start, start time, start date, from date, from time, begin, begins, starts"
	toWords   = "to, end, end time, end date, to date, to time, until, till, finish, ends, stop"
	unitWords = "time unit, time uom, unit, uom, unit of measure"
)

var timesWords = map[Field]string{
	Order: orderWords, Product: productWords, Step: stepWords, Setup: setupWords, Time: timeWords, Rate: rateWords, TimeUnit: unitWords,
	Machine:      machineWords + ", machine group, resource group",
	Alternative:  "alternative machine, alternative machines, alternative, alternatives, alternate machine, alt machine, alternative work center, backup machine",
	BaseQuantity: "base quantity, base qty, per quantity, per, pieces per cycle, parts per cycle, cavities",
}

var ordersWords = map[Field]string{
	OrderLine: "order line, line no, line number, line item, position, pos, line",
	Quantity: "quantity, open quantity, open qty, remaining quantity, remaining qty, qty, order quantity, order qty, quantity ordered, " +
		"qty ordered, planned quantity, planned qty, required quantity, required qty, target quantity, target qty, total quantity, " +
		"total qty, pieces, pcs, units, demand, count, amount, copies, cases",
	Release: "release, release date, rel date, release time, released, earliest start, earliest start date, earliest, not before, ready, ready date, " +
		"ready time, available, available from, material available, material date, arrival, arrival date, arrival time, start date",
	Due: "due, due date, due time, due by, due on, due at, date due, deadline, delivery date, delivery, required date, date required, required by, " +
		"need date, need by, need by date, needed by, promised date, promise date, promised, requested date, request date, ship date, " +
		"ship by, shipping date, dispatch date, finish by, latest finish, finish date, end date, target date",
	Weight:          "weight, tardiness weight, lateness weight, late weight, priority weight, importance, tardiness penalty, late penalty, penalty",
	EarlinessWeight: "earliness weight, early weight, earliness penalty, early penalty",
	LotSize:         "lot size, batch size, lot quantity, lot qty, batch quantity, batch qty, transfer batch",
}

var fieldWords = map[Kind][]map[Field]string{
	Orders:      {ordersWords, timesWords},
	Times:       {timesWords},
	Eligibility: {{Order: orderWords, Product: productWords, Machine: machineWords}},
	Machines: {{
		Rate: rateWords, Time: "cycle time, time per piece",
		Machine: machineWords + ", name, line, press, id", Setup: setupWords,
		Available:   "available from, available, available at, free from, free at, ready, ready at, ready time, busy until, earliest start, release, start",
		LastProduct: "last product, current product, previous product, initial product, last item, last article, last sku, last part, last job, set up for, current setup, initial setup",
		Buffer:      "buffer, buffer size, buffer after, buffer places, buffer capacity, buffers",
		Group:       "group, groups, machine group, resource group, work center group, pool, machine type, type",
		Count:       "count, number of machines, no of machines, machine count, copies, quantity, qty",
	}},
	Setups: {{
		Machine: machineWords + ", line, group, machine group", TimeUnit: unitWords,
		From: "from, from product, from item, from sku, from article, from part, from material, from job, from order, product from, from to, " +
			"previous product, previous, prev, predecessor, last product, before, product before, current product, old product, preceding product, from family, from colour, from color",
		To: "to, to product, to item, to sku, to article, to part, to material, to job, to order, product to, to from, next product, next, " +
			"successor, after, product after, new product, following product, to family, to colour, to color, " + productWords + ", job, order",
		Time: "time, " + setupWords + ", duration, cleaning time",
	}},
	Shifts: {{
		Machine: machineWords + ", line, group, machine group", From: fromWords + ", shift start", To: toWords + ", shift end",
		Days: "days, day, weekdays, weekday, day of week, working days, workdays", Hours: "working hours, shift hours, hours, time, times",
	}},
	Downtime: {{
		Machine: machineWords + ", line, group, machine group", From: fromWords + ", down from", To: toWords + ", down until",
		Date: "date, day", Time: "duration, length, downtime",
	}},
	Progress: {{
		Order: orderWords, OrderLine: "order line, line no, line item, position, pos", Step: stepWords, Machine: machineWords,
		Started:  "started, start, actual start, started at, start time, start date, begun",
		Finished: "finished, finish, actual finish, actual end, finished at, end, ended, end time, end date, finish time, finish date, completed, complete, done",
		QuantityDone: "quantity done, qty done, done qty, done quantity, quantity completed, qty completed, completed qty, completed quantity, " +
			"good quantity, good qty, confirmed quantity, confirmed qty, produced, pieces done, yield, quantity, qty, pieces",
	}},
}

// meaning is what a word stands for. A lower rank is a surer one.
type meaning struct {
	field Field
	rank  int
}

var vocabulary = func() map[Kind]map[string]meaning {
	all := map[Kind]map[string]meaning{}
	for kind, lists := range fieldWords {
		all[kind] = map[string]meaning{}
		for _, words := range lists {
			for field, list := range words {
				for rank, word := range strings.Split(list, ",") {
					all[kind][values.Word(word)] = meaning{field, rank}
				}
			}
		}
	}
	return all
}()

// descriptive words head columns that describe a row, and are never machines.
var descriptive = values.SetOf("description, desc, name, note, notes, comment, comments, remark, remarks, text, info, total, totals, sum, " +
	"average, avg, mean, bottleneck, customer, client, price, cost, value, revenue, margin, currency, colour, color, family, category, " +
	"width, length, height, thickness, diameter, size, area, volume, kg, priority, prio, status, id, no, nr, number, row, index, ref, reference, " +
	"week, year, month, date, drawing, revision, rev, version, plant, site, planner, operator, operators, crew, ean, stock, scrap, " +
	"efficiency, oee, yield, reason, extra, lead, postcode, zip, phone, pallets, boxes, cartons, content, Σ")

// measures are the descriptive words that also stand in the names of machines.
var measures = values.SetOf("colour, color, size, length, width, thickness, area, index, text, zip, pallets, boxes, cartons")
