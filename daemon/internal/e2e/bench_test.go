//go:build linux

package e2e

import (
	"fmt"
	"net/http"
	"os"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/taktbox/taktbox/daemon/internal/servicetest"
)

// benchSite has the default settings, but for the port.
func benchSite(b *testing.B) site {
	s := site{servicetest.NewFolder(b)}
	s.Write("service.yaml", "http: 127.0.0.1:0\n")
	return s
}

func (s site) serve() *process {
	service := launch(s.T, s.command("run"))
	service.awaitIdle()
	return service
}

// BenchmarkPickUp times the way from a file's last write to the start of its solve, and on to its result.
func BenchmarkPickUp(b *testing.B) {
	s := benchSite(b)
	service := s.serve()
	var longest, answered time.Duration
	for n := 1; b.Loop(); n++ {
		name := fmt.Sprint("plan", n)
		s.Write("inbox/"+name+".csv", small(n))
		written := time.Now()
		service.awaitLog("solving  plan=" + name + ".csv")
		longest = max(longest, time.Since(written))
		s.awaitValue(name, n+10)
		answered = max(answered, time.Since(written))
	}
	b.ReportMetric(longest.Seconds(), "worst-s-to-solving")
	b.ReportMetric(answered.Seconds(), "worst-s-to-result")
}

// BenchmarkThousandPlans drops lines of 6 orders and 4 stations at once,
// and waits for all four files and the row of each.
func BenchmarkThousandPlans(b *testing.B) {
	const plans = 1000
	for b.Loop() {
		b.StopTimer()
		s := benchSite(b)
		service := s.serve()
		b.StartTimer()
		for n := range plans {
			s.Write(fmt.Sprintf("inbox/plan%d.csv", n), servicetest.Line(uint64(n), 6, 4, ""))
		}
		deadline := time.Now().Add(10 * time.Minute)
		for strings.Count(s.Read("outbox/gaps.csv"), "\n") <= plans {
			time.Sleep(100 * time.Millisecond)
			if time.Now().After(deadline) {
				b.Fatal(service.log())
			}
		}
		service.awaitIdle()
		if files := len(s.List("outbox")); files != 4*plans+1 {
			b.Fatalf("the outbox holds %d files", files)
		}
		service.stop()
	}
}

// BenchmarkIdle serves 10,000 plans, as CSV only to save time, and then measures that same process for a minute.
func BenchmarkIdle(b *testing.B) {
	const files = 10_000
	s := benchSite(b)
	s.Write("service.yaml", s.Read("service.yaml")+"outputs: csv\n")
	for n := range files {
		s.Write(fmt.Sprintf("inbox/folder%d/plan%d.csv", n%20, n), small(n+1))
	}
	service := s.serve()
	for done := 0; done < files; time.Sleep(time.Second) {
		_, page := service.ask(http.MethodGet, "metrics")
		done, _ = strconv.Atoi(after(page, "\ntaktbox_run_seconds_count "))
	}
	eventually(b, "the solver to end", func() bool { return service.solvers() == nil })
	time.Sleep(time.Minute) // the queue still drops the jobs of the plans that the spare slot has answered
	busy, began, peak := service.processorTime(), time.Now(), 0.0
	for b.Loop() {
		for range 60 {
			time.Sleep(time.Second)
			peak = max(peak, service.residentMiB())
		}
	}
	b.ReportMetric(100*float64(service.processorTime()-busy)/float64(time.Since(began)), "%-of-a-core")
	b.ReportMetric(peak, "peak-MiB")
}

// after is the word that follows a marker.
func after(text, marker string) string {
	_, rest, _ := strings.Cut(text, marker)
	return strings.Fields(rest + " 0")[0]
}

func (p *process) proc(file string) string {
	data, err := os.ReadFile(fmt.Sprintf("/proc/%d/%s", p.command.Process.Pid, file))
	must(p.t, err)
	return string(data)
}

func (p *process) residentMiB() float64 {
	kiB, _ := strconv.ParseFloat(after(p.proc("status"), "VmRSS:"), 64)
	return kiB / 1024
}

func (p *process) processorTime() time.Duration {
	fields := strings.Fields(p.proc("stat"))
	user, _ := strconv.Atoi(fields[13])
	system, _ := strconv.Atoi(fields[14])
	return time.Duration(user+system) * 10 * time.Millisecond
}
