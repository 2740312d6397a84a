// Package store keeps what the service must not forget, in SQLite or
// PostgreSQL: the plans, their queue, the files that the outbox is owed, and
// the history.
//
// A plan's row is the truth, and a River job only tells a worker to look at
// it. Writing transactions run one at a time, on either database.
package store

import (
	"context"
	"database/sql"
	"database/sql/driver"
	"fmt"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/riverqueue/river"
	"github.com/riverqueue/river/riverdriver"
)

// patience is the longest that one transaction may take.
const patience = 30 * time.Second

// Store is an open database.
type Store struct {
	db     *sql.DB
	shared bool // PostgreSQL: other processes may be at work
	driver riverdriver.Driver[*sql.Tx]
	worker string // this process, as a holder of leases and a client of River
	queue  *river.Client[*sql.Tx]
	active activeJobs
}

// Close closes the database.
func (s *Store) Close() error { return s.db.Close() }

// txn is a writing transaction with its context.
type txn struct {
	*Store
	ctx context.Context
	tx  *sql.Tx
}

func (s *Store) write(ctx context.Context, change func(txn) error) error {
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	tx, err := s.db.BeginTx(ctx, nil)
	if err != nil {
		return err
	}
	defer tx.Rollback() //nolint:errcheck // it fails only after a commit, or with the connection
	t := txn{s, ctx, tx}
	if s.shared {
		// The server drops a process that dies or stalls while it holds the lock.
		err = t.exec(`SELECT set_config('idle_in_transaction_session_timeout', '15s', true), pg_advisory_xact_lock(` + writeLock + `)`)
	}
	if err == nil {
		err = change(t)
	}
	if err != nil {
		return err
	}
	return tx.Commit()
}

func (t txn) exec(query string, args ...any) error {
	_, err := t.tx.ExecContext(t.ctx, query, args...)
	return err
}

// querier is a database or a transaction.
type querier interface {
	QueryContext(ctx context.Context, query string, args ...any) (*sql.Rows, error)
}

// collect runs a query. Fields says where in a T each column goes.
func collect[T any](ctx context.Context, q querier, fields func(*T) []any, query string, args ...any) ([]T, error) {
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	rows, err := q.QueryContext(ctx, query, args...)
	if err != nil {
		return nil, err
	}
	defer rows.Close()
	var all []T
	for rows.Next() {
		var row T
		if err := rows.Scan(fields(&row)...); err != nil {
			return nil, err
		}
		all = append(all, row)
	}
	return all, rows.Err()
}

// first is collect for one row. With none it gives the zero T.
func first[T any](ctx context.Context, q querier, fields func(*T) []any, query string, args ...any) (row T, err error) {
	rows, err := collect(ctx, q, fields, query, args...)
	if len(rows) > 0 {
		row = rows[0]
	}
	return row, err
}

func itself[T any](value *T) []any { return []any{value} }

// text is a string of any bytes, such as a file's name. PostgreSQL takes only
// UTF-8 without NUL, so other text is stored in Go's quotes.
type text string

func (t text) Value() (driver.Value, error) {
	if s := string(t); !utf8.ValidString(s) || strings.Contains(s, "\x00") || strings.HasPrefix(s, `"`) {
		return strconv.Quote(s), nil
	}
	return string(t), nil
}

func (t *text) Scan(source any) error {
	s := fmt.Sprintf("%s", source)
	if plain, err := strconv.Unquote(s); err == nil && s[0] == '"' {
		s = plain
	}
	*t = text(s)
	return nil
}

// moment is a time, stored in milliseconds since 1970.
type moment time.Time

func (m moment) Value() (driver.Value, error) { return time.Time(m).UnixMilli(), nil }

func (m *moment) Scan(source any) error {
	var milliseconds sql.NullInt64
	err := milliseconds.Scan(source)
	*m = moment(time.UnixMilli(milliseconds.Int64))
	return err
}
