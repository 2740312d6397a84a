package parallel

const (
	soft         = 0.5
	softReach    = 2.0
	firstRound   = 30000.0
	longestRound = 100000.0
	growth       = 4.0
	blend        = 0.2
	lumpHeat     = 0.5
	hot          = 0.5
	cold         = 0.01
	thrift       = 2.0
	paceHeat     = 0.3
	chainSlack   = 0.5
	chainHot     = 0.3
	chainCold    = 0.05
	priceRate    = 0.0
	priceDecay   = 0.5
	overload     = 1.0
	untangles    = 20.0
	mends        = 100.0
	depth        = 5.0
	cutoff       = 0.5
	placeSlack   = 1.0
	ejectSlack   = 1.0
	breadth      = 6.0
	firstStep    = 0.5
	sumStep      = 1.0
	patience     = 2.0
	stepUp       = 1.2
	stepDown     = 0.95
	dilation     = 3.0
	basePrize    = 1.0
	debug        = 0.0
	penaltyRate  = 0.01
	overloadMost = 5.0
	fluidStep    = 2.0
	fluidDecay   = 0.5
	fluidMemory  = 0.5
	fluidKnots   = 48.0
)
