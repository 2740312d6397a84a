package local

import (
	"slices"
	"sync"

	"github.com/taktbox/taktbox/solvers/internal/annealing"
	"github.com/taktbox/taktbox/solvers/internal/general/sgs"
	"github.com/taktbox/taktbox/solvers/internal/model"
	"github.com/taktbox/taktbox/solvers/internal/search"
)

// Search is the state that the list searches of one run share.
type Search struct {
	wholeHolds, splitHolds func() *sgs.Instance
	families               func() []int32

	mutex sync.Mutex
	// best is the best list of whole lots so far.
	best       *sgs.List
	bestEnergy float64
}

// NewSearch prepares nothing yet.
func NewSearch(m *model.Model) *Search {
	return &Search{
		wholeHolds: sync.OnceValue(func() *sgs.Instance { return sgs.NewInstance(m, true) }),
		splitHolds: sync.OnceValue(func() *sgs.Instance { return sgs.NewInstance(m, false) }),
		families:   sync.OnceValue(func() []int32 { return findFamilies(m) }),
	}
}

// Families gives each product the first product that it needs little setup with.
func (s *Search) Families() []int32 { return s.families() }

// share records a chain's best list of whole lots, and returns the best of all.
func (s *Search) share(list *sgs.List, energy float64) *sgs.List {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if list != nil && (s.best == nil || energy < s.bestEnergy) {
		s.best, s.bestEnergy = list, energy
	}
	return s.best
}

// Dispatch builds a schedule by each priority rule, and then tries the weights by which
// machines are chosen, and campaigns of like products.
func (s *Search) Dispatch(w *search.Worker) {
	c, r := s.newChain(w, s.wholeHolds(), newValueGoal(w)), newRules(w.Model)
	try := func(list *sgs.List) {
		if !w.Stopped() {
			c.adopt(list)
			s.share(c.best, c.bestEnergy)
		}
	}
	try(r.first())
	for _, list := range r.others(c.builder.Makespan) {
		try(list)
	}
	for _, weights := range [][2]int64{{4, 0}, {4, 4}, {16, 4}, {16, 16}} {
		list := s.bestLots().Clone()
		list.SetupWeight, list.WorkWeight = weights[0], weights[1]
		try(list)
	}
	given := s.bestLots()
	for reach := 8; reach < 2*len(given.Lots) && reach <= maxReach && w.Model.GainsByCampaigns(); reach *= 2 {
		try(c.inCampaigns(given, reach))
	}
}

// maxReach is the most places by which a lot is brought forward to join its family.
const maxReach = 256

// bestLots is the best list of whole lots so far.
func (s *Search) bestLots() *sgs.List {
	if best := s.share(nil, 0); best != nil {
		return best
	}
	return newRules(s.wholeHolds().Model).first()
}

// The shares of worse moves that are accepted at the beginning and at the end of a round.
const hotAcceptance, coldAcceptance = 0.1, 0.002

// movesPerSweep is how many moves share one target for the acceptance.
const movesPerSweep = 20

var rounds = annealing.Schedule{First: 20e6, Growth: 3, Longest: 3e9}

// annealer runs a chain in rounds. The driver's temperature is the share of worse moves to accept.
type annealer struct {
	*chain
	restart func() *sgs.List
	finish  func()
}

func (a *annealer) Restart(work float64) (hot, cold float64) {
	a.builder.Work = 0
	a.adopt(a.restart())
	// A round with few moves for each entry has no time to recover from much heat.
	movesPerEntry := work / float64(500*len(a.m.Ops)) / float64(len(a.list.Lots))
	a.temperature = 0
	return min(hotAcceptance, max(coldAcceptance, movesPerEntry/1000)), coldAcceptance
}

func (a *annealer) Sweep(acceptance float64) (work int) {
	for i := 0; i < movesPerSweep && !a.w.Stopped(); i++ {
		work += a.step(acceptance)
	}
	return work
}

func (a *annealer) Finish() { a.finish() }

// AnnealLots searches lists of whole lots. Each move changes much, which suits large plans and long routes.
func (s *Search) AnnealLots(w *search.Worker) {
	c := s.newChain(w, s.wholeHolds(), newValueGoal(w))
	rounds.Run(w, &annealer{chain: c, restart: s.bestLots, finish: func() { s.share(c.best, c.bestEnergy) }})
}

// AnnealBlocks searches lists with an entry for each block, from the run's best schedule.
// It reaches schedules in which lots overtake each other.
func (s *Search) AnnealBlocks(w *search.Worker) {
	c := s.newChain(w, s.splitHolds(), newValueGoal(w))
	restart := func() *sgs.List {
		list := c.listOfBest()
		list.Append = w.Model.Has(model.SetupObjective) || w.Model.HasSetups() && c.random.Below(2) == 0
		return list
	}
	rounds.Run(w, &annealer{chain: c, restart: restart, finish: func() {}})
}

// listOfBest is a list for the run's best schedule. Where earliness counts, it holds each lot back as it is there.
func (c *chain) listOfBest() *sgs.List {
	best, _ := c.w.Best()
	if best.Timetable == nil {
		list := newRules(c.m).first()
		list.Lots, list.WholeLots = c.in.Expand(list.Lots), false
		return list
	}
	list := c.in.ListOf(best)
	if c.targets != nil {
		list.MinEnd = make([]int64, len(c.m.Lots))
		for l := range c.m.Lots {
			last := c.m.Lots[l].EndOp - 1
			list.MinEnd[l] = min(best.Timetable.End[last]+c.m.Ops[last].Wait, c.targets[c.m.Lots[l].Order])
		}
	}
	return list
}

// idleMoves is how many moves for each entry may pass without a gain before the search for a tie ends.
const idleMoves = 100

// Ties improves one level of the run's best score, and worsens none before it. It returns once it stalls.
func Ties(w *search.Worker, level int) {
	m := w.Model
	goal := &tieGoal{w: w, timing: model.NewTiming(m), level: level}
	_, goal.best = w.Best()
	s := NewSearch(m)
	c := s.newChain(w, s.splitHolds(), goal)
	if targets := m.Targets(level); slices.Max(targets) > 0 {
		c.targets = targets
	}
	list := c.listOfBest()
	c.adopt(list)
	if c.energy > goal.best.Level(level) {
		list.Append = true
		c.adopt(list)
	}
	for idle := 0; idle < idleMoves*len(list.Lots)+1000 && goal.best.Level(level) > 0 && !w.Stopped(); idle++ {
		gains := goal.gains
		c.step(10 * coldAcceptance)
		if goal.gains > gains {
			idle = 0
		}
	}
}
