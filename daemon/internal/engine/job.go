package engine

import (
	"context"
	"errors"
	"math"
	"time"

	"github.com/taktbox/taktbox/daemon/internal/config"
	"github.com/taktbox/taktbox/daemon/internal/health"
	"github.com/taktbox/taktbox/daemon/internal/store"
	"github.com/taktbox/taktbox/internal/pipeline"
)

var errChanged = errors.New("the file has changed")

// job is one worker's turn at one plan.
type job struct {
	*Engine
	lease   *store.Lease
	plan    store.Plan // as the job found it
	rule    config.Rule
	plant   plant
	replan  bool // the version has its answer already
	spare   bool // this is a short first try
	trigger string
	solved  func() // is called once the solver process is free

	inputs   inputs
	source   int64 // the plan whose last result and edits it goes on from
	edits    pipeline.Edits
	reported time.Time // when its progress last was
}

func (e *Engine) newJob(lease *store.Lease) *job {
	j := &job{Engine: e, lease: lease, plan: lease.Plan, rule: e.Config.RuleFor(lease.Plan.Path), solved: func() {}}
	j.plant, j.replan = e.plants.get(j.rule), !j.plan.Fresh()
	switch {
	case j.plan.Manual:
		j.trigger = store.TriggerManual
	case j.replan:
		j.trigger = store.TriggerCron
	default:
		j.trigger = store.TriggerFile
	}
	return j
}

// work is what a worker of the queue does with a plan.
func (e *Engine) work(ctx context.Context, lease *store.Lease) {
	ctx, end := e.Monitor.Begin(ctx, "worker")
	defer end()
	j := e.newJob(lease)
	if !j.replan {
		e.busy.Add(1)
		defer e.busy.Add(-1)
		e.spareDue.Fire()
	}
	j.do(ctx)
}

// do runs the job, and deals with each way in which it can fall short.
func (j *job) do(ctx context.Context) {
	err := j.gate.Check()
	if err == nil {
		err = j.run(ctx)
	}
	if errors.Is(err, errChanged) {
		err = j.drop(ctx)
	}
	switch {
	case err == nil, errors.Is(err, store.ErrSuperseded), errors.Is(err, errPredecessorFirst):
		j.Conditions.Set("solving", health.Fault, nil)
	case errors.Is(err, errNotQuick):
		j.Log.Info("not quick: it waits for a worker", "plan", j.plan.Path)
	case errors.Is(err, store.ErrLost):
		j.Log.Warn("set aside: another worker has taken over", "plan", j.plan.Path)
	default:
		j.backOff(ctx, err)
	}
}

func (j *job) drop(ctx context.Context) error {
	if err := j.gate.Check(); err != nil { // the file may be missing only on this machine
		return err
	}
	j.Log.Info("set aside: the file has changed or left", "plan", j.plan.Path)
	defer j.recheck(j.plan.Path)
	return j.lease.Drop(ctx)
}

// run reads a plan, solves it, stores the answer and delivers it.
func (j *job) run(ctx context.Context) error {
	if err := j.readInputs(); err != nil {
		return err
	}
	answer, err := j.answer(ctx)
	if err == nil {
		j.solved()
		err = j.stillCurrent(0)
	}
	if err == nil {
		err = j.conclude(ctx, answer)
	}
	if err != nil {
		return err
	}
	if j.deliverAndArchive(context.WithoutCancel(ctx), j.lease) != nil {
		j.deliveryDue.Fire() // which reports the trouble, and tries until it is over
	}
	j.gapsDue.Fire()
	return nil
}

// conclude stores the answer, and waits for the database rather than lose the work.
func (j *job) conclude(ctx context.Context, answer store.Answer) error {
	answer.Time, answer.Trigger, answer.Replan = j.Now(), j.trigger, j.replan
	for {
		err := j.lease.Conclude(context.WithoutCancel(ctx), answer)
		if err == nil {
			j.announce(answer)
		}
		if err == nil || errors.Is(err, store.ErrLost) || errors.Is(err, store.ErrSuperseded) || ctx.Err() != nil {
			return err
		}
		j.backOff(ctx, err)
	}
}

func (j *job) announce(answer store.Answer) {
	for _, r := range answer.Records(j.plan.Path) {
		log := j.Log.With("plan", r.Plan, "trigger", r.Trigger)
		switch r.Outcome {
		case store.Solved:
			log.Info("solved", "policy", r.Policy, "objective", r.Objective,
				"value", rounded(r.Value, 6), "lower_bound", rounded(r.LowerBound, 6),
				"gap", rounded(r.Gap(), 6), "optimal", r.Optimal(), "seconds", rounded(r.Seconds, 3))
		case store.Rejected:
			log.Warn("rejected", "problems", r.Message)
		case store.Failed:
			log.Error("failed", "error", r.Message)
		default:
			log.Info(string(r.Outcome))
		}
	}
	if answer.Outcome != "" {
		j.Answered(answer)
	}
}

func rounded(x float64, decimals int) float64 {
	return math.Round(x*math.Pow10(decimals)) / math.Pow10(decimals)
}

// Progress shows how far the solve has come, and ends it once its result would be of no use.
func (j *job) Progress(ctx context.Context, progress store.Progress) error {
	if err := j.stillCurrent(j.Config.Settle); err != nil {
		return err
	} else if j.spare && outlastsFirstTry(progress) {
		return errNotQuick
	} else if time.Since(j.reported) < time.Second {
		return nil
	}
	j.reported = time.Now()
	err := j.lease.Report(ctx, progress)
	if errors.Is(err, store.ErrLost) || errors.Is(err, store.ErrSuperseded) {
		return err
	}
	return nil // the database may be back by the end of the solve
}

// Append stores a chunk of a result, and like conclude waits for the database.
func (j *job) Append(ctx context.Context, file *store.Content, chunk []byte) error {
	for {
		err := j.lease.Append(ctx, file, chunk)
		if err == nil || errors.Is(err, store.ErrLost) || ctx.Err() != nil {
			return err
		}
		j.backOff(ctx, err)
	}
}
