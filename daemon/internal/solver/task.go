// Package solver runs the pipeline in a child process, so that a plan which
// panics, hangs or runs out of memory cannot take the service with it.
//
// The child is this same program, started again with a variable in its
// environment. Tasks go in on its standard input and messages come back on its
// standard output, as JSON. It ends when its input does.
package solver

import (
	"bytes"
	"context"
	"errors"
	"slices"

	"github.com/taktbox/taktbox/adapters"
	"github.com/taktbox/taktbox/daemon/internal/store"
	"github.com/taktbox/taktbox/internal/pipeline"
	"github.com/taktbox/taktbox/plan"
)

// Task is one plan to solve.
type Task struct {
	Request pipeline.Request
	Formats []string
	// Published holds the scores already out for this very problem, if any.
	Published []store.Score
	// Always asks for the files even if they are no better than those.
	Always  bool
	Warning string // to add to the result's
}

// Reply is what came of a Task.
type Reply struct {
	Outcome store.Outcome

	// Solved:
	Policy   string
	Scores   []store.Score
	Advanced bool
	Stops    store.Stops
	Files    map[string][]byte // by format; "json" is always there

	// Rejected:
	Problems plan.Problems
	Read     bool   // the files were read, and the problems came up in solving
	Marked   []byte // a copy of the workbook with its faults marked, or nil

	// Failed:
	Fault string // a sentence for the planner
	Trace string // what the process said as it died, for the log
}

// Pipeline is pipeline.Run.
type Pipeline func(context.Context, pipeline.Request) (*plan.Result, error)

func (t Task) run(ctx context.Context, solve Pipeline) Reply {
	result, err := solve(ctx, t.Request)
	if problems, ok := errors.AsType[plan.Problems](err); ok {
		return t.rejection(problems)
	}
	switch {
	case errors.Is(err, pipeline.ErrFinished):
		return Reply{Outcome: store.Finished}
	case err != nil:
		return failure(err.Error())
	case result.Plan.Now == 0 && !improve(result, t.Published) && !t.Always:
		return Reply{Outcome: store.Unchanged}
	}
	if t.Warning != "" {
		result.Warnings = append([]string{t.Warning}, result.Warnings...)
	}
	reply := Reply{Outcome: store.Solved, Policy: result.Policy, Scores: scores(result), Advanced: result.Plan.Now != 0,
		Stops: stops(result), Files: map[string][]byte{}}
	for _, format := range append([]string{"json"}, t.Formats...) {
		if reply.Files[format] != nil {
			continue
		}
		if reply.Files[format], err = pipeline.Render(result, format); err != nil {
			return failure("writing the result as " + format + ": " + err.Error())
		}
	}
	return reply
}

func failure(fault string) Reply { return Reply{Outcome: store.Failed, Fault: fault} }

func (t Task) rejection(problems plan.Problems) Reply {
	reply := Reply{Outcome: store.Rejected, Problems: problems}
	var marked bytes.Buffer
	if adapters.WriteMarked(&marked, t.Request.Plan, problems) == nil { // else the list of problems has to do
		reply.Marked = marked.Bytes()
	}
	return reply
}

func scores(result *plan.Result) []store.Score {
	all := make([]store.Score, len(result.Schedules))
	for i, s := range result.Schedules {
		all[i] = store.Score{Objective: string(s.Objective), Value: s.Value, LowerBound: s.LowerBound,
			BoundMethod: s.BoundMethod, Seconds: s.Elapsed.Seconds()}
		if result.Compared {
			all[i].Method = s.Method
		}
	}
	return all
}

// improve gives each schedule the published bound where that is the stronger,
// since it was proved for the same problem. It reports whether the result is
// better than the published one in some value or bound, and worse in none.
func improve(result *plan.Result, published []store.Score) bool {
	better, worse := false, false
	for i, now := range scores(result) {
		at := slices.IndexFunc(published, func(s store.Score) bool { return s.Objective == now.Objective && s.Method == now.Method })
		if at < 0 {
			better = true
			continue
		}
		was := published[at]
		if was.LowerBound > now.LowerBound && was.LowerBound <= now.Value {
			result.Schedules[i].LowerBound, result.Schedules[i].BoundMethod = was.LowerBound, was.BoundMethod
		}
		better = better || now.Value < was.Value || now.LowerBound > was.LowerBound
		worse = worse || now.Value > was.Value
	}
	return better && !worse
}
