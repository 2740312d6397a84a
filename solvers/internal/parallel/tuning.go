package parallel

// Rounds of annealing, in units of work.
const (
	firstRound   = 30e3 // for each lot
	longestRound = 30e3 // for each pair of lots
	growth       = 4.0
)

// The stretch annealer. Temperatures are in units of the cost of delaying a typical lot by a typical time.
const (
	hot  = 2.0
	cold = 0.02
	// fullEffort is the moves for each lot that a round needs to recover from hot. A shorter one starts cooler.
	fullEffort = 30e3
	thrift     = 0.7 // the toll on a typical lot's work, in temperatures
	blend      = 0.4 // see board.blend
	redraws    = 4.0 // how often a lot is drawn again if its delay costs nothing
	soft       = 0.5 // the part of a late order's weight that fades as it nears its due date
)

// The chain annealer. Its unit is the mean setup, plus a part of a typical lot's time.
const (
	chainHot     = 0.45
	chainCold    = 0.08
	chainSlack   = 0.5  // by how much a chain may exceed its limit before it is given up
	chainLength  = 5    // the most ejections
	chainBreadth = 6    // a lot ejects another only on its fastest machines
	untangles    = 20   // percent of the moves
	overloadMost = 20.0 // the penalty on a machine that is always overloaded; one that never is has 1
	penaltyRate  = 0.01 // how fast penalties follow
)
