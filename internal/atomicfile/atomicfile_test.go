package atomicfile

import (
	"bytes"
	"os"
	"path/filepath"
	"runtime"
	"testing"
)

func openRoot(t *testing.T) *os.Root {
	t.Helper()
	root, err := os.OpenRoot(t.TempDir())
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { root.Close() })
	return root
}

func TestReaderNeverSeesAPart(t *testing.T) {
	root := openRoot(t)
	const size = 1 << 18
	done := make(chan struct{})
	go func() {
		defer close(done)
		for i := range 20 {
			err := Write(root, "a/b/file", bytes.Repeat([]byte{byte(i)}, size))
			if err != nil && runtime.GOOS != "windows" { // which may refuse while the file is being read
				t.Error(err)
			}
		}
	}()
	for writing := true; writing; {
		select {
		case <-done:
			writing = false
		default:
		}
		data, err := root.ReadFile("a/b/file")
		if err != nil && writing {
			continue
		}
		if len(data) != size || bytes.Count(data, data[:1]) != size {
			t.Errorf("read %d bytes that are not one whole version (%v)", len(data), err)
		}
	}
}

func TestFailureLeavesNoDraft(t *testing.T) {
	root := openRoot(t)
	if err := root.MkdirAll("taken/inside", 0o777); err != nil {
		t.Fatal(err)
	}
	if Write(root, "taken", []byte("x")) == nil {
		t.Error("a folder was replaced")
	}
	if entries, _ := os.ReadDir(root.Name()); len(entries) != 1 {
		t.Errorf("the folder holds %v", entries)
	}
}

func TestLinkDoesNotLeadOutside(t *testing.T) {
	root, outside := openRoot(t), t.TempDir()
	_ = os.Symlink(outside, filepath.Join(root.Name(), "link"))
	if _, err := root.Readlink("link"); err != nil {
		t.Skip("cannot make links here:", err)
	}
	if Write(root, "link/file", []byte("x")) == nil {
		t.Error("wrote through a link")
	}
	if entries, _ := os.ReadDir(outside); len(entries) != 0 {
		t.Errorf("the other folder holds %v", entries)
	}
}

func TestSweepStopsOnlyItsOwnTag(t *testing.T) {
	root := openRoot(t)
	for tag, survives := range map[string]bool{"7": false, "71": true} {
		draft, err := NewDraft(root, ".", tag, nil)
		if err != nil {
			t.Fatal(err)
		}
		if err := Sweep(root, ".", "7"); err != nil {
			t.Fatal(err)
		}
		if err := draft.Publish(tag); (err == nil) != survives {
			t.Errorf("publishing the draft with tag %s: %v", tag, err)
		}
	}
}
