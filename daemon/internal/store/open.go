package store

import (
	"context"
	"crypto/rand"
	"database/sql"
	"embed"
	"errors"
	"fmt"
	"io/fs"
	"log/slog"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"time"

	_ "github.com/jackc/pgx/v5/stdlib" // the driver "pgx"
	"github.com/riverqueue/river/riverdriver/riverdatabasesql"
	"github.com/riverqueue/river/riverdriver/riversqlite"
	"github.com/riverqueue/river/rivermigrate"
	"modernc.org/sqlite"
	sqlite3 "modernc.org/sqlite/lib"
)

// migrations holds one file for each version of the schema. A released one never changes.
//
//go:embed migrations
var migrations embed.FS

// Keys of PostgreSQL's advisory locks.
const (
	writeLock     = "1952541556, 1"
	migrationLock = "1952541556, 2"
)

// ErrNoState says that the service has never run here.
var ErrNoState = errors.New("the service has not run yet")

// Location is a PostgreSQL URL or, without one, the folder of an SQLite file.
type Location struct{ URL, Folder string }

func (l Location) file() string { return filepath.Join(l.Folder, "taktbox.db") }

// Open opens the database and brings its schema up to date. It sets a damaged
// SQLite file aside and starts afresh, since the inbox can rebuild the queue.
func Open(ctx context.Context, at Location, log *slog.Logger) (*Store, error) {
	s, err := open(ctx, at, migrations)
	if !isDamage(err) {
		return s, err
	}
	aside := at.file() + time.Now().Format(".damaged-20060102-150405")
	log.Error("the database is damaged; starting a new one", "error", err, "kept", aside)
	for _, suffix := range []string{"-wal", "-shm", ""} {
		if err := os.Rename(at.file()+suffix, aside+suffix); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return nil, err
		}
	}
	return open(ctx, at, migrations)
}

func isDamage(err error) bool {
	fault, ok := errors.AsType[*sqlite.Error](err)
	return ok && (fault.Code()&0xff == sqlite3.SQLITE_CORRUPT || fault.Code() == sqlite3.SQLITE_NOTADB)
}

func open(ctx context.Context, at Location, steps fs.FS) (*Store, error) {
	s, err := connect(at, "_pragma=journal_mode(WAL)&_pragma=journal_size_limit(8388608)&_pragma=foreign_keys(1)&_txlock=immediate")
	if err != nil {
		return nil, err
	}
	if err := s.migrate(ctx, steps); err != nil {
		s.Close()
		return nil, fmt.Errorf("opening the database: %w", err)
	}
	return s, nil
}

// Inspect opens the database to read it, beside a service that may be running.
func Inspect(ctx context.Context, at Location) (*Store, error) {
	if _, err := os.Stat(at.file()); at.URL == "" && errors.Is(err, fs.ErrNotExist) {
		return nil, ErrNoState
	}
	s, err := connect(at, "mode=rw&_pragma=query_only(1)")
	if err != nil {
		return nil, err
	}
	version, err := s.version(ctx, migrations)
	if err == nil && version == 0 {
		err = ErrNoState
	}
	if err != nil {
		s.Close()
		return nil, err
	}
	return s, nil
}

func connect(at Location, sqliteOptions string) (s *Store, err error) {
	host, _ := os.Hostname()
	s = &Store{shared: at.URL != "", worker: fmt.Sprintf("%.60s/%d/%s", host, os.Getpid(), rand.Text()[:6])}
	if s.shared {
		if s.db, err = sql.Open("pgx", at.URL); err != nil {
			return nil, err
		}
		s.db.SetMaxOpenConns(8)
		s.db.SetMaxIdleConns(4)
		s.driver = riverdatabasesql.New(s.db)
		return s, nil
	}
	source := "file:" + url.PathEscape(at.file()) + "?_pragma=busy_timeout(5000)&" + sqliteOptions
	if s.db, err = sql.Open("sqlite", source); err != nil {
		return nil, err
	}
	s.db.SetMaxOpenConns(1)
	s.driver = riversqlite.New(s.db)
	return s, nil
}

// version is the number of steps that the schema has been through.
func (s *Store) version(ctx context.Context, steps fs.FS) (int, error) {
	query := `SELECT count(*) FROM sqlite_master WHERE name = 'marks'`
	if s.shared {
		query = `SELECT count(to_regclass('marks'))`
	}
	if tables, err := first(ctx, s.db, itself[int], query); tables == 0 {
		return 0, err
	}
	version, err := s.mark(ctx, s.db, "schema")
	if known, _ := fs.Glob(steps, "migrations/*"); int(version) > len(known) {
		err = fmt.Errorf("a newer Taktbox has written it (schema %d; this one knows %d). Run the newer one", version, len(known))
	}
	return int(version), err
}

func (s *Store) migrate(ctx context.Context, steps fs.FS) error {
	types := strings.NewReplacer("{id}", "INTEGER PRIMARY KEY AUTOINCREMENT", "{bytes}", "BLOB")
	if s.shared {
		types = strings.NewReplacer("{id}", "BIGSERIAL PRIMARY KEY", "{bytes}", "BYTEA")
		lock, err := s.lockMigrations(ctx)
		if err != nil {
			return err
		}
		defer lock.Rollback() //nolint:errcheck // a lost connection frees the lock too
	}
	version, err := s.version(ctx, steps)
	if err != nil {
		return err
	}
	files, _ := fs.Glob(steps, "migrations/*")
	for ; version < len(files); version++ {
		script, _ := fs.ReadFile(steps, files[version])
		err := s.write(ctx, func(t txn) error {
			if err := t.exec(types.Replace(string(script))); err != nil {
				return err
			}
			return t.setMark("schema", int64(version+1))
		})
		if err != nil {
			return fmt.Errorf("%s: %w", files[version], err)
		}
	}
	migrator, err := rivermigrate.New(s.driver, &rivermigrate.Config{Logger: slog.New(slog.DiscardHandler)})
	if err == nil {
		_, err = migrator.Migrate(ctx, rivermigrate.DirectionUp, nil)
	}
	return err
}

// lockMigrations makes processes that start together take turns.
func (s *Store) lockMigrations(ctx context.Context) (*sql.Tx, error) {
	reach, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	if err := s.db.PingContext(reach); err != nil {
		return nil, err
	}
	tx, err := s.db.BeginTx(ctx, nil)
	if err != nil {
		return nil, err
	}
	if _, err := tx.ExecContext(ctx, `SELECT pg_advisory_xact_lock(`+migrationLock+`)`); err != nil {
		return nil, errors.Join(err, tx.Rollback())
	}
	return tx, nil
}

func (s *Store) mark(ctx context.Context, q querier, name string) (int64, error) {
	return first(ctx, q, itself[int64], `SELECT value FROM marks WHERE name = $1`, name)
}

func (t txn) setMark(name string, value int64) error {
	return t.exec(`INSERT INTO marks VALUES ($1, $2) ON CONFLICT (name) DO UPDATE SET value = $2`, name, value)
}
