package store

import (
	"context"
	"time"
)

// Replan is a cron entry, as the store sees it.
type Replan struct {
	Name      string // the same in every process that has the entry
	Next      func(after time.Time) time.Time
	Covers    func(path string) bool
	TimeLimit time.Duration // 0 leaves each plan its own
}

// Fire queues the replan if it has come due since it last fired, however many
// times that is, and however many processes ask. A new entry counts from now.
// It returns the number of plans queued, and when to ask again.
func (s *Store) Fire(ctx context.Context, r Replan, now time.Time) (queued int, next time.Time, err error) {
	mark := "replan " + r.Name
	err = s.write(ctx, func(t txn) error {
		fired, err := t.mark(t.ctx, t.tx, mark)
		last := time.UnixMilli(fired)
		switch next = r.Next(last); {
		case err != nil:
			return err
		case fired == 0 || last.After(now.Add(24*time.Hour)): // new, or written under a wrong clock
		case next.IsZero() || next.After(now):
			return nil
		default:
			if queued, err = t.queueReplans(r); err != nil {
				return err
			}
		}
		next = r.Next(now)
		return t.setMark(mark, now.UnixMilli())
	})
	return queued, next, err
}

// queueReplans marks the plans that have a schedule. Of two replans at once, the longer counts.
func (t txn) queueReplans(r Replan) (queued int, err error) {
	limit := r.TimeLimit.Milliseconds()
	if limit == 0 {
		limit = ownLimit
	}
	plans, err := plansWhere(t.ctx, t.tx, `NOT gone AND solved <> ''`)
	for i := 0; err == nil && i < len(plans); i++ {
		if p := &plans[i]; r.Covers(p.Path) {
			if p.replan == 0 || limit > p.replan {
				p.replan = limit
			}
			queued++
			err = t.save(p)
		}
	}
	return queued, err
}
