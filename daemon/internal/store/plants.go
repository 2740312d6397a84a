package store

import "context"

// GoodPlant is the content of a plant file that last served a plan, or nil.
func (s *Store) GoodPlant(ctx context.Context, name string) ([]byte, error) {
	return first(ctx, s.db, itself[[]byte], `SELECT data FROM plants WHERE name = $1`, name)
}

// KeepPlant stores the content for GoodPlant. Unless it is proved good by a
// solved plan, it is stored only in place of nothing.
func (s *Store) KeepPlant(ctx context.Context, name string, data []byte, proved bool) error {
	return s.write(ctx, func(t txn) error {
		return t.exec(`INSERT INTO plants VALUES ($1, $2)
			ON CONFLICT (name) DO UPDATE SET data = $2 WHERE $3 AND plants.data <> $2`, name, data, proved)
	})
}
