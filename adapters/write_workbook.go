package adapters

import (
	"io"

	"github.com/xuri/excelize/v2"

	"github.com/taktbox/taktbox/plan"
)

// WriteWorkbook writes a result as an Excel workbook for the planner and the shop floor.
func WriteWorkbook(w io.Writer, r *plan.Result) error {
	f := excelize.NewFile()
	defer f.Close()
	if err := f.SetSheetName("Sheet1", "Sequence"); err != nil {
		return err
	}
	out, err := f.NewStreamWriter("Sequence")
	if err != nil {
		return err
	}
	if err := out.SetRow("A1", []any{"Machine", "Order", "Start", "End"}); err != nil {
		return err
	}
	p := r.Plan
	for i, op := range r.Schedules[0].Operations {
		cell, _ := excelize.CoordinatesToCellName(1, i+2)
		if err := out.SetRow(cell, []any{p.Machines[op.Machine].Name, p.Orders[op.Order].Name, op.Start.In(p.Unit), op.End.In(p.Unit)}); err != nil {
			return err
		}
	}
	if err := out.Flush(); err != nil {
		return err
	}
	return f.Write(w)
}
