package main

import (
	"os"
	"strconv"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"taktbox": main})
}

// TestScripts runs testdata/*.txtar. There "status N ARGS" runs taktbox and demands that exit status.
func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir: "testdata",
		Setup: func(env *testscript.Env) error {
			env.Setenv("TAKTBOX_HIGHS", os.Getenv("TAKTBOX_HIGHS"))
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"status": func(ts *testscript.TestScript, _ bool, args []string) {
				got := 0
				if err, failed := ts.Exec("taktbox", args[1:]...).(interface{ ExitCode() int }); failed {
					got = err.ExitCode()
				}
				if strconv.Itoa(got) != args[0] {
					ts.Fatalf("exit status %d, not %s", got, args[0])
				}
			},
		},
	})
}
