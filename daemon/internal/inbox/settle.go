package inbox

import (
	"cmp"
	"errors"
	"os"
	"slices"
	"time"
)

// batch is the most changes in one report, so that the first of a thousand files need not wait for the last.
const batch = 200

// reportSettled reports the waiting files that have stayed the same for long enough, oldest first.
func (w *Watcher) reportSettled() error {
	var due []string
	now := time.Now()
	for name, e := range w.waiting {
		if !e.due.After(now) {
			due = append(due, name)
			e.due = now.Add(w.Settle) // in case of trouble
		}
	}
	if due == nil {
		return nil
	}
	slices.SortFunc(due, func(a, b string) int {
		return cmp.Or(cmp.Compare(w.files[a].stamp.modified, w.files[b].stamp.modified), cmp.Compare(a, b))
	})
	root, err := os.OpenRoot(w.Folder)
	if err != nil {
		return err
	}
	defer root.Close()
	for names := range slices.Chunk(due, batch) {
		if err := w.report(root, names); err != nil {
			return err
		}
	}
	if len(w.waiting) == 0 {
		w.waiting = map[string]*entry{} // a map never shrinks
	}
	return nil
}

func (w *Watcher) report(root *os.Root, names []string) error {
	var changes []Change
	for _, name := range names {
		if hash, settled := w.examine(root, name, w.files[name]); settled {
			changes = append(changes, Change{name, hash})
		}
	}
	if changes == nil {
		return nil
	}
	if err := w.Report(changes); err != nil {
		return err
	}
	for _, change := range changes {
		delete(w.waiting, change.Path)
		if w.files[change.Path].hash = change.Hash; change.Hash == "" {
			delete(w.files, change.Path)
		}
	}
	return nil
}

// examine gives a file's hash, or "" if it is gone, once it has settled.
func (w *Watcher) examine(root *os.Root, name string, e *entry) (hash string, settled bool) {
	file, err := read(root, name)
	missing := errors.Is(err, ErrMissing)
	if err != nil && !missing { // its folder cannot be read, which the scan reports
		delete(w.waiting, name)
		delete(w.files, name)
		return "", false
	}
	if w.observe(name, e, file.Stamp, missing) {
		return "", false
	}
	if ripe := e.since.Add(w.Settle); time.Now().Before(ripe) {
		e.due = ripe
		return "", false
	}
	if missing {
		return "", true
	}
	if (file.Unready || w.writers.has(name) && !inEditor(root, name)) && time.Since(e.since) < w.Patience {
		e.due = time.Now().Add(w.Settle / 2)
		return "", false
	}
	if info, err := lstat(root, name); err != nil || w.observe(name, e, stampOf(info), false) {
		return "", false // it changed while it was read
	}
	e.locked = file.locked
	return file.Hash(), true
}
