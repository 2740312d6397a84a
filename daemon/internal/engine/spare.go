package engine

import (
	"context"
	"errors"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/taktbox/taktbox/daemon/internal/store"
)

// While every worker is busy, a spare slot gives each newly saved plan a short
// first try, the newest first. A plan that needs longer loses nothing but those
// seconds: it keeps its place in the queue, and is solved with its whole time limit.
const (
	firstTry = 3.0 // seconds
	// A plan whose own time limit is no longer than shortLimit is left to finish, with overrun for its files.
	shortLimit, overrun = 5.0, 2.0
	// On a busy machine the try goes on until it has had leastBusy seconds of a processor, or up to longestTry.
	leastBusy, longestTry = 0.5, 60.0
)

var errNotQuick = errors.New("the plan needs more than a short first try")

func outlastsFirstTry(p store.Progress) bool {
	if p.Busy < leastBusy {
		return p.Spent > longestTry
	}
	if p.Limit > 0 && p.Limit <= shortLimit {
		return p.Spent > max(firstTry, p.Limit+overrun)
	}
	return p.Spent > firstTry
}

// runSpare gives the slot to the next plan while the last one's files still wait for the disk.
func (e *Engine) runSpare(ctx context.Context) {
	const mostUnfinished = 3
	var tries errgroup.Group
	tries.SetLimit(mostUnfinished)
	for ctx.Err() == nil {
		tried := make(chan bool, 1)
		if e.busy.Load() < int64(e.Config.Workers) {
			tried <- false
		} else {
			tries.Go(func() error {
				e.tryNewest(ctx, tried)
				return nil
			})
		}
		if !<-tried {
			select {
			case <-ctx.Done():
			case <-e.spareDue:
			case <-time.After(time.Second): // for the jobs of other processes
			}
		}
	}
	_ = tries.Wait() // no try returns an error
}

// tryNewest sends whether there was a plan to try, as soon as the slot is free again.
func (e *Engine) tryNewest(ctx context.Context, tried chan<- bool) {
	ctx, end := e.Monitor.Begin(ctx, "spare slot")
	defer end()
	lease, err := e.Store.ClaimUntried(ctx)
	if err != nil { // the workers report a database that fails
		tried <- false
		return
	}
	j := e.newJob(lease)
	j.spare = true
	j.solved = sync.OnceFunc(func() { tried <- true })
	defer j.solved()
	defer lease.Release(ctx)
	j.do(ctx)
}
