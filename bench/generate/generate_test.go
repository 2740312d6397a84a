package main

import (
	"math"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"testing"

	"github.com/taktbox/taktbox/adapters"
)

func TestEveryPlanReadsWithoutAWarning(t *testing.T) {
	dir := t.TempDir()
	if err := generate(dir, 1); err != nil {
		t.Fatal(err)
	}
	for _, r := range append(peerRecipes(), paperRecipes()...) {
		data, err := os.ReadFile(filepath.Join(dir, r.name+".csv"))
		if err != nil {
			t.Fatal(err)
		}
		p, err := adapters.Read(adapters.File{Name: r.name + ".csv", Data: data}, adapters.ReadOptions{})
		if err != nil {
			t.Fatalf("%s: %v", r.name, err)
		}
		if len(p.Warnings) > 0 {
			t.Errorf("%s: %q", r.name, p.Warnings)
		}
	}
}

func TestASeedGivesOnePlan(t *testing.T) {
	first := year(stream("year", 1))
	if !reflect.DeepEqual(first, year(stream("year", 1))) || reflect.DeepEqual(first, year(stream("year", 2))) {
		t.Error("the plan does not follow the seed")
	}
}

func TestTaillardsFirstInstance(t *testing.T) {
	rows := taillard{jobs: 20, machines: 5, times: 873654221}.draw(nil).rows
	if got, want := rows[len(rows)-20], []string{"P1", "54", "79", "16", "66", "58"}; !slices.Equal(got, want) {
		t.Errorf("the first job is %v, want %v", got, want)
	}
}

func TestTheYearHasJanssonsOrdersAndLoad(t *testing.T) {
	orders, load := 0, 0.0
	for _, c := range cellProducts {
		orders += c.aYear
		for i, kind := range c.kinds {
			if kind == 'M' {
				load += c.hours[i] / c.interval / 5
			}
		}
	}
	if orders != 1323 || math.Abs(load-0.87) > 0.01 {
		t.Errorf("%d orders load the multitask machines to %.3f", orders, load)
	}
}
