package store

import (
	"context"
	"errors"
	"time"
)

var (
	// ErrHeld says that another worker has the plan.
	ErrHeld = errors.New("another worker has the plan")
	// ErrLost says that the lease has passed to another worker, who does the work again.
	ErrLost = errors.New("the plan was taken over by another worker")
	// ErrSuperseded says that the job has ended, or that its file has changed since it was queued.
	ErrSuperseded = errors.New("the plan has a newer job, or none")
)

// Lease is the sole right to solve a plan and to touch its files. It lasts
// until it is released or its process is taken for dead; from then on
// everything done through it fails with ErrLost.
type Lease struct {
	Plan  Plan // as of the last change through this lease
	store *Store
	job   int64
}

// Claim takes a plan's lease outside a job, to deliver or archive its files.
func (s *Store) Claim(ctx context.Context, id int64) (*Lease, error) { return s.tryClaim(ctx, id, 0) }

// claim waits a little for the last holder, who is usually about to let go.
func (s *Store) claim(ctx context.Context, id, job int64) (*Lease, error) {
	for attempt := 0; ; attempt++ {
		lease, err := s.tryClaim(ctx, id, job)
		if !errors.Is(err, ErrHeld) || attempt == 5 {
			return lease, err
		}
		time.Sleep(50 * time.Millisecond)
	}
}

func (s *Store) tryClaim(ctx context.Context, id, job int64) (*Lease, error) {
	return s.lease(ctx, func(t txn) (Plan, int64, error) {
		p, err := planWhere(t.ctx, t.querier(), `id = $1`, id)
		switch {
		case err != nil:
		case p.ID == 0 || job != 0 && p.job != job:
			err = ErrSuperseded
		case p.Holder != "":
			err = ErrHeld
		}
		return p, job, err
	})
}

// ClaimUntried takes the newest job for a saved file that waits and has not had
// its short first try. The job stays in the queue. With none it fails with ErrSuperseded.
func (s *Store) ClaimUntried(ctx context.Context) (*Lease, error) {
	return s.lease(ctx, func(t txn) (Plan, int64, error) {
		p, err := planWhere(t.ctx, t.querier(),
			`job <> 0 AND holder = '' AND wanted <> answered AND wanted <> tried ORDER BY job DESC LIMIT 1`)
		if err == nil && p.ID == 0 {
			err = ErrSuperseded
		}
		p.tried = p.Wanted
		return p, p.job, err
	})
}

// lease takes the plan and job that choose gives.
func (s *Store) lease(ctx context.Context, choose func(txn) (Plan, int64, error)) (*Lease, error) {
	lease := &Lease{store: s}
	// A commit that is cut short may still have happened, and nobody would release that lease.
	err := s.writeAs(context.WithoutCancel(ctx), unsynced, func(t txn) error {
		p, job, err := choose(t)
		if err != nil {
			return err
		}
		p.Holder = s.worker
		p.fence++
		lease.Plan, lease.job = p, job
		return t.save(&lease.Plan)
	})
	if err != nil && lease.Plan.ID != 0 {
		lease.Release(ctx)
	}
	return lease, err
}

// change alters the plan if the lease still holds.
func (l *Lease) change(ctx context.Context, d durability, alter func(txn, *Plan) error) error {
	var p Plan
	err := l.store.writeAs(ctx, d, func(t txn) (err error) {
		p, err = l.current(t.ctx, t.querier())
		if err != nil {
			return err
		}
		if err := alter(t, &p); err != nil {
			return err
		}
		return t.save(&p)
	})
	if err == nil {
		l.Plan = p
	}
	return err
}

// leased is the condition that a plan is held by a worker under a fence.
const leased = `id = $1 AND holder = $2 AND fence = $3`

func (l *Lease) current(ctx context.Context, q querier) (Plan, error) {
	p, err := planWhere(ctx, q, leased, l.Plan.ID, l.store.worker, l.Plan.fence)
	if err == nil && p.ID == 0 {
		err = ErrLost
	}
	return p, err
}

// Check fails unless the lease still holds.
func (l *Lease) Check(ctx context.Context) error {
	id, err := first(ctx, l.store.querier(), itself[int64], `SELECT id FROM plans WHERE `+leased,
		l.Plan.ID, l.store.worker, l.Plan.fence)
	if err == nil && id == 0 {
		err = ErrLost
	}
	return err
}

// Report shows how far the solve has come. It fails with ErrSuperseded once the job has been cancelled.
func (l *Lease) Report(ctx context.Context, progress Progress) error {
	return l.change(ctx, unsynced, func(_ txn, p *Plan) error {
		if p.job != l.job {
			return ErrSuperseded
		}
		p.Progress = &progress
		return nil
	})
}

// Drop ends the job without an answer, since the file is no longer the
// version that was wanted. The next observation queues it again.
func (l *Lease) Drop(ctx context.Context) error {
	return l.change(ctx, unsynced, func(_ txn, p *Plan) error {
		if p.job == l.job {
			p.Wanted, p.job = "", 0
		}
		return nil
	})
}

// Release gives the lease up. It keeps trying while the context lasts, since
// nobody takes a lease from a living process.
func (l *Lease) Release(ctx context.Context) {
	for {
		err := l.change(context.WithoutCancel(ctx), unsynced, func(_ txn, p *Plan) error {
			p.Holder, p.Progress = "", nil
			return nil
		})
		if err == nil || errors.Is(err, ErrLost) || ctx.Err() != nil {
			return
		}
		time.Sleep(250 * time.Millisecond)
	}
}
