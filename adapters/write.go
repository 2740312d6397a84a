package adapters

import (
	"fmt"
	"io"

	"github.com/taktbox/taktbox/adapters/internal/report"
	"github.com/taktbox/taktbox/adapters/internal/resultjson"
	"github.com/taktbox/taktbox/plan"
)

// WriteWorkbook writes a result as an Excel workbook, for the planner and the shop floor.
func WriteWorkbook(w io.Writer, r *plan.Result) error { return report.Write(w, r) }

// WriteJSON writes a result for other programs, and for ReadPrevious.
func WriteJSON(w io.Writer, r *plan.Result) error { return resultjson.Write(w, r) }

// ReadPrevious reads what WriteJSON wrote. A bad document gives plan.Problems.
func ReadPrevious(file File) (*plan.Previous, error) {
	previous, err := resultjson.Read(file.Data)
	if err != nil {
		return nil, plan.Problems{{
			Place:   plan.Place{File: file.Name},
			Message: fmt.Sprintf("this cannot serve as the previous result: %v. Give the .schedule.json file of an earlier run, unedited.", err),
		}}
	}
	return previous, nil
}
