package main

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strconv"
)

// A sheet is a CSV file in the making.
type sheet struct {
	rows    [][]string
	optimum string // the published optimum, where there is one
}

func newPlan(layout, objective string) *sheet {
	return new(sheet).row("[Settings]").row("Layout", layout).row("Objective", objective)
}

// row adds a row. A slice among the cells is spread, and fractions keep two decimals.
func (s *sheet) row(cells ...any) *sheet {
	var row []string
	for _, cell := range cells {
		switch c := cell.(type) {
		case []string:
			row = append(row, c...)
		case []int:
			for _, n := range c {
				row = append(row, strconv.Itoa(n))
			}
		case float64:
			row = append(row, strconv.FormatFloat(math.Round(c*100)/100, 'f', -1, 64))
		default:
			row = append(row, fmt.Sprint(c))
		}
	}
	s.rows = append(s.rows, row)
	return s
}

func (s *sheet) save(path string) error {
	var data bytes.Buffer
	if err := csv.NewWriter(&data).WriteAll(s.rows); err != nil {
		return err
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
		return err
	}
	return os.WriteFile(path, data.Bytes(), 0o644)
}

// numbered gives prefix1 to prefixN.
func numbered(prefix string, n int) []string {
	names := make([]string, n)
	for i := range names {
		names[i] = prefix + strconv.Itoa(i+1)
	}
	return names
}
