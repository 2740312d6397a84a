package logs

import (
	"errors"
	"log/slog"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
)

func TestTroubleIsLoggedWhenItBeginsAndEnds(t *testing.T) {
	var lines []string
	troubles := NewTroubles(slog.New(Lines(func(level slog.Level, line string) { lines = append(lines, level.String()+" "+line) })))
	troubles.Set("outbox", nil)
	troubles.Set("outbox", errors.New("write .taktbox-1-AAAA.tmp\nfull"))
	troubles.Set("outbox", errors.New("write .taktbox-1-BBBB.tmp\nfull"))
	troubles.Set("outbox", nil)
	if want := []string{`ERROR trouble  what=outbox error="write (new file)\nfull"`, "INFO mended  what=outbox"}; !slices.Equal(lines, want) {
		t.Errorf("the log is %q", lines)
	}
}

func TestFolderThatTheUnitForbidsComesWithItsRemedy(t *testing.T) {
	t.Setenv("JOURNAL_STREAM", "8:1")
	t.Setenv("INVOCATION_ID", "1")
	troubles := NewTroubles(slog.New(slog.DiscardHandler))
	troubles.Set("outbox", &os.PathError{Op: "open", Path: "/mnt/outbox", Err: syscall.EROFS})
	if text := troubles.Get("outbox"); !strings.Contains(text, "ReadWritePaths") {
		t.Error("the trouble is", text)
	}
}

func TestFileIsRotated(t *testing.T) {
	folder := t.TempDir()
	handler, file := File(filepath.Join(folder, "taktbox.log"))
	defer file.Close()
	for range 11 {
		slog.New(handler).Info(strings.Repeat("x", 1<<20))
	}
	if files, err := os.ReadDir(folder); len(files) != 2 {
		t.Errorf("11 MiB of log are in %v (%v)", files, err)
	}
}
