package engine

import (
	"context"
	"time"
)

// nudge has a chore done ahead of its time.
type nudge chan struct{}

func (n nudge) send() {
	select {
	case n <- struct{}{}:
	default:
	}
}

// every does a chore now and then at intervals, and shows its failure under the topic, if there is one.
func (e *Engine) every(ctx context.Context, interval time.Duration, sooner nudge, topic string, chore func(context.Context) error) {
	e.background.Go(func() {
		for {
			began := time.Now()
			err := chore(ctx)
			rested := time.After(min(interval, 10*time.Since(began))) // however often it is nudged, a chore takes a tenth of the time
			if ctx.Err() != nil {
				return
			} else if topic != "" {
				e.Troubles.Set(topic, err)
			}
			select {
			case <-ctx.Done():
				return
			case <-time.After(interval):
			case <-sooner:
				select {
				case <-ctx.Done():
				case <-rested:
				}
			}
		}
	})
}

func pause(ctx context.Context, length time.Duration) {
	select {
	case <-ctx.Done():
	case <-time.After(length):
	}
}
