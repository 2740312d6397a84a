//go:build linux

package trial

import (
	"encoding/json"
	"net/http"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/taktbox/taktbox/daemon"
	"github.com/taktbox/taktbox/daemon/internal/servicetest"
)

func (s site) history() (records []daemon.Record) {
	must(s.T, json.Unmarshal([]byte(s.run(0, "history", "--json", "--limit", "10000")), &records))
	return records
}

// solving waits for one of the processes to take a plan up.
func solving(t *testing.T, processes []*process, plan string) (at int) {
	t.Helper()
	eventually(t, plan+" to be taken up", func() bool {
		at = slices.IndexFunc(processes, func(p *process) bool { return strings.Contains(p.log(), "solving  plan="+plan) })
		return at >= 0
	})
	return at
}

func TestThreeProcessesShareAnInboxAndOneIsKilled(t *testing.T) {
	s := newSite(t, "")
	s.configure("database: " + servicetest.StartPostgres(t).URL + "\n" + workloadRules)
	wantText(t, s.run(0, "doctor"), "PostgreSQL; the first start sets it up")
	processes := []*process{s.start(), s.start(), s.start()}
	w := &workload{site: s, rows: map[string]int{"long.csv": 1}, inbox: []string{"long.csv"},
		outbox: []string{"long.schedule.csv", "long.schedule.json", "long.schedule.xlsx"}}
	for _, p := range processes {
		p.awaitLog("serving")
	}
	s.Write("inbox/long.csv", hard("3s"))
	victim := solving(t, processes, "long.csv")
	processes[victim].kill()
	killed := time.Now()
	processes = slices.Delete(processes, victim, victim+1)
	for n := range 40 {
		w.drop(n)
	}
	solving(t, processes, "long.csv")
	t.Logf("taken over after %v", time.Since(killed).Round(time.Second))
	if time.Since(killed) > time.Minute {
		t.Error("that is more than a minute")
	}
	eventually(t, "every row", func() bool { return len(s.gaps()) == len(w.rows) })
	processes[0].awaitIdle()
	for _, p := range processes {
		wantText(t, p.log(), "solved") // the work was shared
		p.stop()
	}
	w.verify()
	wantText(t, s.run(0, "doctor"), "PostgreSQL, sound")
}

// A process that only stalled wakes up with a result for a plan that another has published meanwhile.
func TestStalledProcessPublishesNothingLate(t *testing.T) {
	s := newSite(t, "")
	s.configure("database: " + servicetest.StartPostgres(t).URL + "\n")
	processes := []*process{s.start(), s.start()}
	s.Write("inbox/week.csv", hard("3s"))
	stalled := processes[solving(t, processes, "week.csv")]
	stalled.signal(syscall.SIGSTOP)
	published := s.await("outbox/week.schedule.json")
	stalled.signal(syscall.SIGCONT)
	stalled.awaitLog("another worker has taken over")
	stalled.awaitIdle()
	if len(s.history()) != 1 || s.Read("outbox/week.schedule.json") != published {
		t.Error("the plan was published again:", s.history())
	}
}

func TestCronFiresOnceAmongThreeAndAnOutageIsSurvived(t *testing.T) {
	s := newSite(t, "")
	server := servicetest.StartPostgres(t)
	s.configure("database: " + server.URL + "\nreplans: [{cron: '@every 2s'}]\n")
	s.Write("inbox/caf\xe9.csv", small(1))
	processes := []*process{s.start(), s.start(), s.start()}
	s.awaitValue("caf\xe9", 11)
	fired := func() (times []time.Time) {
		for _, p := range processes {
			for line := range strings.Lines(p.log()) {
				if at, err := time.Parse(time.DateTime, line[:min(len(line), 19)]); err == nil && strings.Contains(line, "INFO  replan ") {
					times = append(times, at)
				}
			}
		}
		slices.SortFunc(times, time.Time.Compare)
		return times
	}
	eventually(t, "four replans", func() bool { return len(fired()) >= 4 })
	if times := fired(); times[3].Sub(times[0]) < 3*time.Second {
		t.Error("replans two seconds apart fired at", times)
	}

	server.Stop()
	processes[0].awaitPage("healthz", http.StatusServiceUnavailable, "database")
	s.Write("inbox/meanwhile.csv", small(2))
	server.Start()
	s.awaitGaps("caf\xe9.csv:[11] meanwhile.csv:[12]")
	for _, p := range processes {
		p.awaitPage("healthz", http.StatusOK, "ok")
	}
}
