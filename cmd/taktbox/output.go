package main

import (
	"cmp"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"sync"

	"github.com/taktbox/taktbox/internal/atomicfile"
	"github.com/taktbox/taktbox/internal/pipeline"
	"github.com/taktbox/taktbox/plan"
)

// openOut opens the folder for the result before any time goes into solving. It is nil if no files are wanted.
func (f *solveFlags) openOut() (*os.Root, error) {
	if f.json && f.out == "" {
		return nil, nil
	}
	folder := cmp.Or(f.out, ".")
	if err := os.MkdirAll(folder, 0o755); err != nil {
		return nil, fmt.Errorf("--out: %w", err)
	}
	return os.OpenRoot(folder)
}

// resultFormats has the workbook last: it is the one that may be open in Excel.
var resultFormats = []string{"json", "orders", "csv", "html", "xlsx"}

// resultName is week12.schedule.xlsx for the plan week12.xlsx. A schedule's list of orders is week12.orders.csv.
func resultName(planName, kind, format string) string {
	stem := strings.TrimSuffix(planName, filepath.Ext(planName))
	if format == "orders" {
		return stem + ".orders.csv"
	}
	return stem + "." + kind + "." + format
}

// writeResult writes the workbook, which takes as long as the other files together, beside them.
func writeResult(out *os.Root, kind string, result *plan.Result) ([]string, error) {
	workbook := sync.OnceValues(func() (*atomicfile.Draft, error) { return draftOf(out, result, "xlsx") })
	go workbook() //nolint:errcheck // the calls below get the error
	defer func() {
		if draft, err := workbook(); err == nil {
			draft.Discard()
		}
	}()
	var paths []string
	for _, format := range resultFormats {
		if format == "orders" && kind != "schedule" {
			continue
		}
		write := func() (*atomicfile.Draft, error) { return draftOf(out, result, format) }
		if format == "xlsx" {
			write = workbook
		}
		draft, err := write()
		if err != nil {
			return nil, err
		}
		name := resultName(result.Plan.Name, kind, format)
		if err := publish(draft, name); err != nil {
			return nil, err
		}
		paths = append([]string{filepath.Join(out.Name(), name)}, paths...)
	}
	return paths, nil
}

// draftOf streams the file, which may be larger than the schedule in memory.
func draftOf(out *os.Root, result *plan.Result, format string) (*atomicfile.Draft, error) {
	content, sink := io.Pipe()
	defer content.Close()
	go func() { sink.CloseWithError(pipeline.Write(sink, result, format)) }()
	return atomicfile.NewDraftFrom(out, filepath.Dir(result.Plan.Name), "file", content)
}

func publish(draft *atomicfile.Draft, name string) error {
	defer draft.Discard()
	if err := draft.Publish(name); err != nil {
		return fmt.Errorf("%w. If the file is open in another program, close it, or use --out", err)
	}
	return nil
}
