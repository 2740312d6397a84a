package engine

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"sync"

	"github.com/taktbox/taktbox/daemon/internal/config"
	"github.com/taktbox/taktbox/daemon/internal/inbox"
)

// plant is the content of a plant file. A rule without one has the zero plant.
type plant struct {
	data  []byte
	hash  string
	fault string // why there is no data
}

func plantOf(data []byte) plant { return plant{data: data, hash: inbox.File{Data: data}.Hash()} }

// plants holds the plant files of all rules, by path.
type plants struct {
	mutex sync.Mutex
	files map[string]*plantFile
}

type plantFile struct {
	name    string
	current plant // under the mutex
	// read is the stamp of the last reading, and seen that of the last look.
	read, seen inbox.Stamp
}

func (p *plants) get(rule config.Rule) plant {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if file := p.files[rule.Plant]; file != nil {
		return file.current
	}
	return plant{}
}

// includes reports whether a file in the inbox is a plant file, and so no plan.
func (p *plants) includes(folder, path string) bool {
	return p.files[filepath.Join(folder, path)] != nil
}

func plantTopic(name string) string { return "plant file " + name }

// loadPlants reads the plant files. The last good content stands in for one that cannot be read.
func (e *Engine) loadPlants(ctx context.Context) error {
	e.plants.files = map[string]*plantFile{}
	for _, rule := range e.Config.Rules {
		if rule.Plant == "" || e.plants.files[rule.Plant] != nil {
			continue
		}
		file := &plantFile{name: rule.PlantName}
		e.plants.files[rule.Plant] = file
		content, fault := ReadPlant(e.Config, rule.Plant)
		e.Troubles.Set(plantTopic(file.name), fault)
		if fault == nil {
			file.current, file.read = plantOf(content.Data), content.Stamp
			if err := e.Store.KeepPlant(ctx, file.name, content.Data, false); err != nil {
				return err
			}
		} else if good, err := e.Store.GoodPlant(ctx, file.name); err != nil {
			return err
		} else if file.current = plantOf(good); good == nil {
			file.current = plant{hash: "none", fault: fault.Error()}
		}
	}
	return nil
}

// refreshPlants takes up each plant file that has changed and come to rest, and queues its plans.
func (e *Engine) refreshPlants() {
	for path, file := range e.plants.files {
		stamp, _ := inbox.Stat(placeOf(e.Config, path)) // zero if it cannot be reached
		resting := stamp == file.seen
		if file.seen = stamp; !resting || stamp == file.read {
			continue
		}
		content, fault := ReadPlant(e.Config, path)
		if e.Troubles.Set(plantTopic(file.name), fault); fault != nil {
			file.read = inbox.Stamp{}
			continue
		} else if content.Stamp != stamp {
			continue
		}
		next := plantOf(content.Data)
		e.plants.mutex.Lock()
		changed := next.hash != file.current.hash
		file.current, file.read = next, stamp
		e.plants.mutex.Unlock()
		if changed {
			e.Log.Info("plant file changed", "file", file.name)
			e.recheckPlansOf(path)
		}
	}
}

func (e *Engine) recheckPlansOf(plant string) {
	e.watcher.Audit(func(hashes map[string]string) (recheck []string) {
		for path := range hashes {
			if e.Config.RuleFor(path).Plant == plant {
				recheck = append(recheck, path)
			}
		}
		return recheck
	})
}

// ReadPlant reads a rule's plant file, without making sense of it.
func ReadPlant(c *config.Config, path string) (inbox.File, error) {
	file, err := inbox.Read(placeOf(c, path))
	switch {
	case errors.Is(err, inbox.ErrMissing), errors.Is(err, fs.ErrNotExist):
		err = fmt.Errorf("there is no file %s", path)
	case err == nil && file.Refusal != "":
		err = errors.New(file.Refusal)
	case err == nil && len(file.Data) == 0:
		err = errors.New("the file is empty")
	}
	return file, err
}

// placeOf splits a plant file's path. Links are the admin's and are followed, except in the inbox.
func placeOf(c *config.Config, path string) (folder, name string) {
	if config.Within(path, c.Inbox) {
		name, _ = filepath.Rel(c.Inbox, path)
		return c.Inbox, filepath.ToSlash(name)
	}
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	return filepath.Split(path)
}
