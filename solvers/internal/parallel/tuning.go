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
)
