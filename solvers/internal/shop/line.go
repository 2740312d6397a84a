package shop

import (
	"time"

	"github.com/taktbox/taktbox/solvers/internal/model"
	"github.com/taktbox/taktbox/solvers/internal/search"
	"github.com/taktbox/taktbox/solvers/internal/shop/dispatch"
	"github.com/taktbox/taktbox/solvers/internal/shop/instance"
	"github.com/taktbox/taktbox/solvers/internal/shop/lagrange"
	"github.com/taktbox/taktbox/solvers/internal/shop/structure"
)

const (
	// maxPiecesPerStation is the length of a sequence from which the line's own bounds on one station are ahead.
	maxPiecesPerStation = 10
	// workPerOp is about what the multipliers need for each operation of a product, before they say much.
	workPerOp = 3 * time.Millisecond
)

// LineBounds lists the task that bounds a sum over a line's orders by the shop's Lagrangian relaxation.
// It prices the time of all stations at once, and each order by its own weight.
func LineBounds(m *model.Model) []search.Task {
	if m.IsMax() || m.Has(model.SetupObjective) || m.Pieces() > maxPiecesPerStation*len(m.Machines) {
		return nil
	}
	run := func(worker *search.Worker) {
		if max(worker.Budget(), time.Second) < workPerOp*time.Duration(m.Products*len(m.Machines)) {
			return
		}
		if relaxed := structure.AsShop(m); relaxed != nil {
			lagrange.Run(worker, preprocess(relaxed), nil, func(dispatch.Guide, *instance.Prices) {})
		}
	}
	return []search.Task{{Name: "lagrange", Fades: true, Honours: model.LineFeatures, Run: run}}
}
