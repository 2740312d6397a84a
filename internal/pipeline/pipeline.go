// Package pipeline takes a plan's bytes to a checked result. The solve command and the service share it.
package pipeline

import (
	"bytes"
	"context"
	"fmt"
	"strings"
	"time"

	"github.com/taktbox/taktbox/adapters"
	"github.com/taktbox/taktbox/internal/highsbox"
	"github.com/taktbox/taktbox/plan"
	"github.com/taktbox/taktbox/solvers"
)

// Progress is the state of a search.
type Progress = solvers.Progress

// ErrFinished is the error for a plan that has no work left.
var ErrFinished = solvers.ErrFinished

// Request is one solve. It survives JSON, but for its functions.
type Request struct {
	Plan adapters.File
	Read adapters.ReadOptions
	// Previous is the JSON of the plan's last result, or nil. It gives Read.Start, unless that is set.
	Previous []byte
	// Now is the time of a replan. A dated plan starts from there.
	Now time.Time
	// Elapsed says the same as a time since time 0, so that it serves a plan without dates too.
	Elapsed time.Duration
	// Edited is when a plan is solved again because it has changed. If its last
	// result was already under way, that is a replan from then.
	Edited time.Time
	// WhatIf adds the studies, whatever the plan's setting.
	WhatIf bool

	Threads, Iterations int
	HiGHS               string // the program; "" looks for it

	// Started is called once the plan is read, and Progress on every gain. Both must be quick.
	Started  func(*plan.Plan) `json:"-"`
	Progress func(Progress)   `json:"-"`
}

// Run reads, solves and checks. A cancelled ctx ends it early with the best schedule
// so far. An error is plan.Problems, ErrFinished, or a fault of the program.
func Run(ctx context.Context, r Request) (*plan.Result, error) {
	began := time.Now()
	p, options, err := r.prepare()
	if err != nil {
		return nil, err
	}
	if r.Started != nil {
		r.Started(p)
	}
	reading := time.Since(began)
	if r.Progress != nil {
		options.Progress = func(progress Progress) {
			progress.Elapsed += reading
			r.Progress(progress)
		}
	}
	timed := *p
	timed.TimeLimit = max(p.TimeLimit-reading, p.TimeLimit/2)
	result, err := solvers.Solve(ctx, &timed, options)
	if err != nil {
		return nil, err
	}
	result.Plan.TimeLimit = p.TimeLimit
	return result, nil
}

// Check reads a plan, and finds every problem that Run would find before it searches.
func Check(r Request) (*plan.Plan, error) {
	p, options, err := r.prepare()
	if err != nil {
		return nil, err
	}
	return p, solvers.Fits(p, options)
}

func (r Request) prepare() (*plan.Plan, solvers.Options, error) {
	options := solvers.Options{Threads: r.Threads, Iterations: r.Iterations}
	if r.Previous != nil {
		var err error
		if options.Previous, err = adapters.ReadPrevious(adapters.File{Name: "the previous result", Data: r.Previous}); err != nil {
			return nil, options, err
		}
		if r.Read.Start.IsZero() {
			r.Read.Start = options.Previous.Start
		}
	}
	if r.Read.Start.IsZero() {
		r.Read.Start = r.Now.Truncate(time.Minute)
	}
	p, err := adapters.Read(r.Plan, r.Read)
	if err != nil {
		return nil, options, err
	}
	r.setNow(p, options.Previous)
	p.WhatIf = p.WhatIf || r.WhatIf
	if options.HiGHS, err = highsbox.Find(r.HiGHS); err != nil && r.HiGHS != "" {
		p.Warnings = append(p.Warnings, "Solved without HiGHS: "+err.Error())
	}
	return p, options, nil
}

// setNow decides from when a plan is planned. Time never runs backwards for a plan that is under way.
func (r Request) setNow(p *plan.Plan, previous *plan.Previous) {
	if previous != nil && previous.Start.Equal(p.Start) {
		p.Now = previous.Now
	}
	now := r.Now
	if now.IsZero() && !r.Edited.IsZero() {
		if now = r.Edited; p.Now == 0 {
			p.Freeze = 0 // nobody has begun, so the planner's edit may change anything
			return
		}
	}
	moment := plan.Ticks(r.Elapsed.Milliseconds())
	if !now.IsZero() && !p.Start.IsZero() {
		moment = p.Moment(now.Truncate(time.Minute))
	} else if !now.IsZero() && p.Now == 0 {
		p.Freeze = 0 // without dates nothing is due to start soon
	}
	p.Now, p.Freeze = max(p.Now, moment), max(p.Freeze+min(moment, 0), 0)
}

// Render gives the bytes of a result in the format "xlsx", "csv" or "json".
func Render(r *plan.Result, format string) ([]byte, error) {
	var out bytes.Buffer
	var err error
	switch format {
	case "xlsx":
		err = adapters.WriteWorkbook(&out, r)
	case "csv":
		err = adapters.WriteCSV(&out, r)
	case "json":
		err = adapters.WriteJSON(&out, r)
	default:
		err = fmt.Errorf("there is no format %q", format)
	}
	return out.Bytes(), err
}

// FolderLayout is the layout that a path under the inbox sets by its first folder, or "".
func FolderLayout(slashPath string) plan.Layout {
	folder, _, inFolder := strings.Cut(slashPath, "/")
	switch layout := plan.Layout(strings.ToLower(folder)); {
	case inFolder && (layout == plan.Line || layout == plan.Parallel || layout == plan.Shop):
		return layout
	default:
		return ""
	}
}

// FindHiGHS gives the HiGHS program that a solve would use and its version, or an error that says how to get it.
func FindHiGHS(ctx context.Context, configured string) (path, version string, err error) {
	if path, err = highsbox.Find(configured); err != nil {
		return "", "", err
	}
	version, err = highsbox.Version(ctx, path)
	return path, version, err
}
