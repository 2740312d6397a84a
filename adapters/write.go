package adapters

import (
	"io"

	"github.com/taktbox/taktbox/adapters/internal/resultjson"
	"github.com/taktbox/taktbox/plan"
)

// WriteJSON writes a result for other programs, and for ReadPrevious.
func WriteJSON(w io.Writer, r *plan.Result) error { return resultjson.Write(w, r) }
