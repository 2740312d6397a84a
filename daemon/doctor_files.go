package daemon

import (
	"errors"
	"io/fs"
	"os"
	"os/user"
	"path/filepath"
	"runtime"
	"slices"

	"github.com/taktbox/taktbox/adapters"
	"github.com/taktbox/taktbox/daemon/internal/config"
	"github.com/taktbox/taktbox/daemon/internal/engine"
	"github.com/taktbox/taktbox/internal/atomicfile"
	"github.com/taktbox/taktbox/plan"
)

func checkFolder(c *config.Config, folder config.Folder) Finding {
	grant := "Let " + accountName() + " read and change files there, make room on the disk, or set " + folder.Key + " to another folder."
	if runtime.GOOS == "windows" {
		grant += ` A service sees no mapped drives: write a share as '\\server\share'.`
	}
	_, err := os.ReadDir(folder.Path)
	if errors.Is(err, fs.ErrNotExist) {
		if err := tryWriting(nearestExisting(folder.Path)); err != nil {
			return fault(folder.Key, folder.Path+" does not exist and cannot be made: "+err.Error(), "Make it, or mount its share. "+grant)
		}
		return Finding{Subject: folder.Key, Detail: folder.Path + " does not exist", Remedy: "If it is on a share, mount that. Otherwise the next start makes it."}
	}
	can := " can be read by "
	if err == nil && (folder.Key != "inbox" || c.Archives()) {
		can, err = " can be written by ", tryWriting(folder.Path)
	}
	if err != nil {
		return fault(folder.Key, folder.Path+": "+err.Error(), grant)
	}
	return Finding{Subject: folder.Key, Detail: folder.Path + can + accountName()}
}

func accountName() string {
	if account, err := user.Current(); err == nil {
		return account.Username
	}
	return "this account"
}

func nearestExisting(path string) string {
	for {
		if _, err := os.Stat(path); err == nil || path == filepath.Dir(path) {
			return path
		}
		path = filepath.Dir(path)
	}
}

// tryWriting writes as much as a result takes, so that a full disk shows too.
func tryWriting(folder string) error {
	root, err := os.OpenRoot(folder)
	if err != nil {
		return err
	}
	defer root.Close()
	draft, err := atomicfile.NewDraft(root, ".", "doctor", make([]byte, 256<<10))
	if failure, ok := errors.AsType[*fs.PathError](err); ok {
		return failure.Err
	} else if err == nil {
		draft.Discard()
	}
	return err
}

func checkPlants(c *config.Config) (findings []Finding) {
	for _, rule := range c.Rules {
		if rule.Plant == "" {
			continue
		}
		finding := Finding{Subject: "plant", Detail: rule.Plant + " can be read"}
		if file, err := engine.ReadPlant(c, rule.Plant); err != nil {
			finding = fault("plant", err.Error(), "Put the file there and let "+accountName()+" read it, or change the rule for "+rule.Match+".")
		} else if problems := plantProblems(c.Complete(rule), file.Data); problems != nil {
			finding = fault("plant", problems.Error(), "Mend the file. Until then the service uses its last good version, if it has one.")
		}
		if !slices.Contains(findings, finding) {
			findings = append(findings, finding)
		}
	}
	return findings
}

// plantProblems reads the plant file with a stand-in for a plan, and keeps the problems that are the plant's.
func plantProblems(rule config.Rule, data []byte) plan.Problems {
	_, err := adapters.Read(adapters.File{Name: "doctor.csv", Data: []byte("[Orders]\nOrder,Quantity\nprobe,1\n")},
		adapters.ReadOptions{Plant: &adapters.File{Name: rule.PlantName, Data: data}, Defaults: rule.Settings, Names: rule.Names})
	problems, _ := errors.AsType[plan.Problems](err)
	if problems = slices.DeleteFunc(problems, func(p plan.Problem) bool { return p.Place.File != rule.PlantName }); len(problems) == 0 {
		return nil
	}
	return problems
}
