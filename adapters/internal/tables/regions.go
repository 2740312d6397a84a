package tables

import (
	"slices"

	"github.com/taktbox/taktbox/adapters/internal/cells"
)

// regions cuts a sheet at empty columns, where a table or settings of their own stand on each side.
func (n Names) regions(rows []cells.Row) [][]cells.Row {
	const mostStrips = 64
	starts := stripStarts(rows)
	if len(starts) < 2 || len(starts) > mostStrips {
		return [][]cells.Row{rows}
	}
	top := rows[:min(len(rows), headerDepth)]
	cuts, left := []int{0}, Kind("")
	for i, start := range starts {
		end := 1 << 16
		if i+1 < len(starts) {
			end = starts[i+1]
		}
		kind := n.firstKind(between(top, start, end))
		if kind != "" && left != "" && (kind != left || kind == Setups || kind == Times) {
			cuts, left = append(cuts, start), kind
		} else if left == "" {
			left = kind
		}
	}
	if len(cuts) == 1 {
		return [][]cells.Row{rows}
	}
	var regions [][]cells.Row
	for i, end := range append(cuts[1:], 1<<16) {
		regions = append(regions, between(rows, cuts[i], end))
	}
	return regions
}

// stripStarts gives the first column of each run of columns in use. Titles do not count.
func stripStarts(rows []cells.Row) []int {
	var used []bool
	for _, row := range rows {
		if width := int(row[len(row)-1].Col) + 1; width > len(used) {
			used = append(used, make([]bool, width-len(used))...)
		}
		if !row.Lone() {
			for _, c := range row {
				used[c.Col] = true
			}
		}
	}
	var starts []int
	for col := range used {
		if used[col] && (col == 0 || !used[col-1]) {
			starts = append(starts, col)
		}
	}
	return starts
}

func between(rows []cells.Row, from, to int) []cells.Row {
	var part []cells.Row
	for _, row := range rows {
		if cut := row.Between(from, to); len(cut) > 0 && (cut[0].Marks&cells.FromLeft == 0 || !cells.Row(cut).Lone()) {
			part = append(part, cut)
		}
	}
	return part
}

func (n Names) firstKind(rows []cells.Row) Kind {
	for i, row := range rows {
		if n.isSetting(row) {
			return Settings
		}
		if row.Lone() || slices.ContainsFunc(row, func(c cells.Cell) bool { return c.Kind != cells.Text }) {
			continue
		}
		if kind := n.classify(row, rows[i+1:]); kind != "" {
			return kind
		}
	}
	return ""
}
