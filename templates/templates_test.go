package templates_test

import (
	"archive/zip"
	"bytes"
	"errors"
	"io/fs"
	"maps"
	"os"
	"strings"
	"testing"

	"github.com/taktbox/taktbox/adapters"
	"github.com/taktbox/taktbox/plan"
	"github.com/taktbox/taktbox/templates"
	"github.com/taktbox/taktbox/templates/internal/workbooks"
)

// parts unpacks a workbook, since another Go may compress it to other bytes.
func parts(t *testing.T, data []byte) map[string]string {
	t.Helper()
	z, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		t.Fatal(err)
	}
	contents := map[string]string{}
	for _, f := range z.File {
		contents[f.Name] = string(load(t, z, f.Name))
	}
	return contents
}

func load(t *testing.T, folder fs.FS, name string) []byte {
	t.Helper()
	data, err := fs.ReadFile(folder, name)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func TestFilesAreCurrent(t *testing.T) {
	fresh, err := workbooks.All()
	if err != nil {
		t.Fatal(err)
	}
	if names, _ := fs.Glob(templates.Files, "*"); len(names) != len(fresh) {
		t.Errorf("%v are embedded, but %d are generated", names, len(fresh))
	}
	for name, data := range fresh {
		if !maps.Equal(parts(t, data), parts(t, load(t, templates.Files, name))) {
			t.Errorf("%s is out of date: run go generate ./templates", name)
		}
	}
	if !bytes.Equal(load(t, os.DirFS("../inbox"), workbooks.Lead), load(t, templates.Files, workbooks.Lead)) {
		t.Error("the inbox's example is out of date: run go generate ./templates")
	}
}

func read(t *testing.T, name string) (*plan.Plan, error) {
	t.Helper()
	return adapters.Read(adapters.File{Name: name, Data: load(t, templates.Files, name)}, adapters.ReadOptions{})
}

func TestExamplesReadWithoutWarning(t *testing.T) {
	for name, want := range map[string]struct {
		layout           plan.Layout
		orders, machines int
	}{
		"flooring.xlsx": {plan.Line, 22, 6}, "flow-line.xlsx": {plan.Line, 6, 5}, "lot-sized.xlsx": {plan.Line, 7, 4},
		"parallel.xlsx": {plan.Parallel, 12, 4}, "shop.xlsx": {plan.Shop, 8, 6},
	} {
		p, err := read(t, name)
		if err != nil {
			t.Errorf("%s: %v", name, err)
		} else if len(p.Warnings) > 0 || p.Layout != want.layout || len(p.Orders) != want.orders || len(p.Machines) != want.machines {
			t.Errorf("%s: a %s of %d orders and %d machines, with warnings %q; want %+v", name, p.Layout, len(p.Orders), len(p.Machines), p.Warnings, want)
		}
	}
}

func TestBlankLacksOnlyOrders(t *testing.T) {
	_, err := read(t, "blank.xlsx")
	if problems, _ := errors.AsType[plan.Problems](err); len(problems) != 1 || !strings.Contains(err.Error(), "no orders") {
		t.Errorf("got %v", err)
	}
}
