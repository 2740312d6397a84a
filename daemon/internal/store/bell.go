package store

import (
	"context"
	"database/sql"
	"fmt"

	"github.com/riverqueue/river/riverdriver"
)

// bell tells River's workers of a new job on SQLite. River's own listener asks
// the database 20 times a second, which would be most of an idle service's
// work, and only this process adds jobs.
type bell struct{ files, replans chan struct{} }

func newBell() bell { return bell{make(chan struct{}, 1), make(chan struct{}, 1)} }

// ring may come before the job's commit: the workers wait for the same single connection.
func (b bell) ring(queue string) {
	to := b.files
	if queue == replanQueue {
		to = b.replans
	}
	select {
	case to <- struct{}{}:
	default:
	}
}

// bellDriver is a driver that listens to a bell.
type bellDriver struct {
	riverdriver.Driver[*sql.Tx]
	bell bell
}

func (d bellDriver) GetListener(params *riverdriver.GetListenenerParams) riverdriver.Listener {
	return bellListener{d.Driver.GetListener(params), d.bell}
}

type bellListener struct {
	riverdriver.Listener
	bell bell
}

func (l bellListener) WaitForNotification(ctx context.Context) (*riverdriver.Notification, error) {
	queue := fileQueue
	select {
	case <-ctx.Done():
		return nil, ctx.Err()
	case <-l.bell.files:
	case <-l.bell.replans:
		queue = replanQueue
	}
	return &riverdriver.Notification{Topic: "river_insert", Payload: fmt.Sprintf(`{"queue": %q}`, queue)}, nil
}
