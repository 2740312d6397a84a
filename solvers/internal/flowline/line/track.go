package line

import (
	"slices"

	"github.com/taktbox/taktbox/solvers/internal/flowline/kernel"
	"github.com/taktbox/taktbox/solvers/internal/model"
)

// mostTrackSetups is the largest table of setups that a Track is given.
const mostTrackSetups = 4 << 20

// Track is the line in the form of the vector kernel, or nil if the line or the processor does not suit that.
// Lots must be single pieces with no release, and every station must block or none.
func (l *Line) Track() *kernel.Track { return l.track() }

func (l *Line) newTrack() *kernel.Track {
	products := l.Model.Products
	switch {
	case l.Moments > l.Stations || len(l.Blocks) > 0 && len(l.Blocks) < l.Stations-1 || l.hours != nil || l.Loose:
		return nil
	case l.Horizon >= kernel.LongestTrack/2 || slices.ContainsFunc(l.Kinds, func(k Kind) bool { return k.Size > 1 || k.Release > 0 }):
		return nil
	case len(l.Changers) > 0 && (products*products*kernel.Stride(l.Stations) > mostTrackSetups || l.Irregular()):
		return nil
	}
	times := make([][]int64, products)
	for _, k := range l.Kinds {
		times[k.Product] = k.Times
	}
	spec := kernel.TrackSpec{
		Products: products, Stations: l.Stations, Blocks: len(l.Blocks) > 0, Transfer: l.Transfer,
		Time: func(product, r int) int64 { return times[product][r] },
	}
	if len(l.Changers) > 0 {
		spec.Setup = l.trackSetup
	}
	return kernel.NewTrack(spec)
}

func (l *Line) trackSetup(from, to, r int) int64 {
	switch l.Model.Products {
	case to:
		return 0
	case from:
		from = int(model.Initial)
	}
	return l.Machines[r].Setups.Time(int32(from), int32(to))
}
