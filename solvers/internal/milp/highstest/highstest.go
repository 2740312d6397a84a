// Package highstest gives tests the HiGHS program.
package highstest

import (
	"os"
	"os/exec"
	"testing"
)

// Program is the program that TAKTBOX_HIGHS names. Without one it skips the test, or fails it if TAKTBOX_TEST_ALL is 1.
func Program(t testing.TB) string {
	t.Helper()
	path, err := exec.LookPath(os.Getenv("TAKTBOX_HIGHS"))
	if err == nil {
		return path
	}
	const remedy = `this test needs HiGHS: run "make test", or set TAKTBOX_HIGHS to the program's absolute path`
	if os.Getenv("TAKTBOX_TEST_ALL") == "1" {
		t.Fatal(remedy)
	}
	t.Skip(remedy)
	return ""
}
