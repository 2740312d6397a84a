package main

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"strings"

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

// writeResult writes the workbook last: it is the one that may be open in Excel.
func writeResult(out *os.Root, kind string, result *plan.Result) ([]string, error) {
	stem := strings.TrimSuffix(result.Plan.Name, filepath.Ext(result.Plan.Name))
	var paths []string
	for _, format := range []string{"json", "csv", "xlsx"} {
		name := stem + "." + kind + "." + format
		data, err := pipeline.Render(result, format)
		if err != nil {
			return nil, err
		}
		if err := atomicfile.Write(out, name, data); err != nil {
			return nil, fmt.Errorf("%w. If the file is open in another program, close it, or use --out", err)
		}
		paths = append([]string{filepath.Join(out.Name(), name)}, paths...)
	}
	return paths, nil
}
