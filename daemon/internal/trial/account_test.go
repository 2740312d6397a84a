//go:build linux

package trial

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/taktbox/taktbox/daemon/internal/servicetest"
)

func TestSystemdAcceptsTheUnit(t *testing.T) {
	s := newSite(t, "")
	if _, err := exec.LookPath("systemd-analyze"); err != nil {
		servicetest.Lacking(t, "systemd-analyze")
	}
	s.Write(`odd "50%" $folder/service.yaml`, "outbox: /srv/plans and more/outbox\n")
	for _, config := range []string{"/var/lib/taktbox/absent.yaml", `odd "50%" $folder/service.yaml`} {
		s.Write("taktbox.service", s.run(0, "service", "unit", "--config", config))
		output, err := exec.Command("systemd-analyze", "verify", s.Path("taktbox.service")).CombinedOutput()
		if err != nil || strings.Contains(string(output), "taktbox") {
			t.Errorf("%v: %s\n%s", err, output, s.Read("taktbox.service"))
		}
	}
	wantText(t, s.Read("taktbox.service"), `odd \"50%%\" $$folder/service.yaml"`, `ReadWritePaths="-/srv/plans and more"`)
}

func TestMissingRightsAreExplained(t *testing.T) {
	s := newSite(t, "")
	for _, folder := range []string{filepath.Dir(s.Root), s.Root, s.Path("inbox")} {
		must(t, os.Chmod(folder, 0o777))
	}
	unprivileged := func(args ...string) *exec.Cmd {
		command := s.command(args...)
		command.SysProcAttr = &syscall.SysProcAttr{Credential: servicetest.Unprivileged(t)}
		return command
	}
	must(t, os.Chmod(s.Path("outbox"), 0o555))
	output, _ := unprivileged("doctor").CombinedOutput()
	wantText(t, string(output), "FAULT  outbox", "permission denied", "read and change files there")

	must(t, os.Chmod(s.Path("outbox"), 0o777))
	s.Write("inbox/week.csv", small(1))
	must(t, os.Chmod(s.Path("inbox/week.csv"), 0))
	launch(t, unprivileged("run"))
	wantText(t, s.await("outbox/week.errors.txt"), "permission denied", "let the service's account read it")
	must(t, os.Chmod(s.Path("inbox/week.csv"), 0o644))
	s.awaitValue("week", 11)
}
