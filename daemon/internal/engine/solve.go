package engine

import (
	"context"
	"errors"
	"fmt"
	"path"
	"runtime"
	"slices"
	"time"

	"github.com/taktbox/taktbox/adapters"
	"github.com/taktbox/taktbox/daemon/internal/outbox"
	"github.com/taktbox/taktbox/daemon/internal/solver"
	"github.com/taktbox/taktbox/daemon/internal/store"
	"github.com/taktbox/taktbox/internal/pipeline"
	"github.com/taktbox/taktbox/plan"
)

// answer solves the plan: with its plant file or, if that is broken, with the last good one.
func (j *job) answer(ctx context.Context) (store.Answer, error) {
	began, used := time.Now(), j.plant
	reply, err := j.solve(ctx, used, "")
	if err == nil && j.suspectsPlant(reply) {
		reply, used, err = j.withGoodPlant(ctx, reply)
	} else if err == nil && reply.Outcome == store.Solved && used.data != nil {
		err = j.Store.KeepPlant(ctx, j.rule.PlantName, used.data, true)
	}
	if reply.Trace != "" {
		j.Log.Error("the solver crashed", "plan", j.plan.Path, "output", reply.Trace)
	}
	answer := j.answerOf(reply)
	answer.Version, answer.Seconds = version(j.hash, j.rule, used.hash), time.Since(began).Seconds()
	return answer, err
}

// suspectsPlant reports whether a problem lies in the plant file, or is something that the plan lacks as a whole.
func (j *job) suspectsPlant(reply solver.Reply) bool {
	return j.plant.data != nil && !reply.Read && slices.ContainsFunc(reply.Problems, func(p plan.Problem) bool {
		return p.Place.File == j.rule.PlantName || p.Place == plan.Place{File: path.Base(j.plan.Path)}
	})
}

// withGoodPlant finds the plant file broken only if its last good version serves the plan.
func (j *job) withGoodPlant(ctx context.Context, rejection solver.Reply) (solver.Reply, plant, error) {
	data, err := j.Store.GoodPlant(ctx, j.rule.PlantName)
	good := plantOf(data)
	if err != nil || data == nil || good.hash == j.plant.hash {
		return rejection, j.plant, err
	}
	problem := rejection.Problems[0].String()
	reply, err := j.solve(ctx, good, "The plant file is broken, so its last good version was used. "+problem)
	if err != nil || reply.Outcome == store.Rejected {
		return rejection, j.plant, err
	}
	j.Log.Warn("the plant file is broken, so its last good version was used", "plan", j.plan.Path, "problem", problem)
	return reply, good, j.Store.BlamePlant(ctx, j.rule.PlantName, j.plant.hash, problem)
}

// solve gives a Reply with no Outcome if the published schedule is the answer.
func (j *job) solve(ctx context.Context, with plant, warning string) (solver.Reply, error) {
	switch {
	case j.file.Refusal != "":
		return refusal(path.Base(j.plan.Path), j.file.Refusal), nil
	case with.fault != "":
		return refusal(j.rule.PlantName, "the plant file cannot be read: "+with.fault+". Tell whoever runs Taktbox."), nil
	case j.trigger == store.TriggerFile && j.published(with) && !j.resultsMissing():
		return solver.Reply{}, nil
	}
	task, err := j.task(ctx, with)
	if err != nil {
		return solver.Reply{}, err
	}
	task.Warning = warning
	pool := j.files
	if j.trigger == store.TriggerCron {
		pool = j.replans
	}
	j.Log.Info("solving", "plan", j.plan.Path, "trigger", j.trigger)
	ctx, abort := context.WithCancelCause(ctx)
	defer abort(nil)
	return pool.Solve(ctx, task, j.observer(ctx, abort))
}

func refusal(file, message string) solver.Reply {
	return solver.Reply{Outcome: store.Rejected, Problems: plan.Problems{{Place: plan.Place{File: file}, Message: message}}}
}

// published reports whether the outbox has had a schedule of this very version, and no errors file since.
func (j *job) published(with plant) bool {
	return j.plan.Outcome == store.Solved && j.plan.Solved == version(j.hash, j.rule, with.hash)
}

// resultsMissing reports whether a file has been dropped again to get results that were taken away.
func (j *job) resultsMissing() bool {
	return j.plan.Answered == "" && slices.ContainsFunc(j.Config.Outputs, func(format string) bool {
		return outbox.Lacks(j.Config.Outbox, j.plan.Stem+outbox.ScheduleSuffix(format))
	})
}

func (j *job) task(ctx context.Context, with plant) (solver.Task, error) {
	c := j.Config
	request := pipeline.Request{
		Plan:    adapters.File{Name: path.Base(j.plan.Path), Data: j.file.Data},
		Read:    c.ReadOptions(j.rule),
		Threads: max(1, runtime.GOMAXPROCS(0)/c.Workers), HiGHS: c.HiGHS,
	}
	if with.data != nil {
		request.Read.Plant = &adapters.File{Name: j.rule.PlantName, Data: with.data}
	}
	last, err := j.Store.Result(ctx, j.plan.ID)
	if request.Previous = last.JSON; err != nil {
		return solver.Task{}, fmt.Errorf("reading the last result: %w", err)
	}
	if request.Previous == nil || j.plan.Archived { // a file after an archived one is a new plan, and begins now
		request.Read.Start = j.Now().Truncate(time.Minute)
	}
	task := solver.Task{Request: request, Formats: c.Outputs}
	if j.trigger == store.TriggerCron {
		task.Request.Now = j.Now()
		task.Request.Read.Flags.TimeLimit = j.plan.ReplanLimit()
	} else if request.Previous != nil {
		task.Request.Edited = j.Now()
	}
	if j.plan.Solved == version(j.hash, j.rule, with.hash) && !j.plan.Advanced && !j.plan.Archived {
		task.Published, task.Always = j.plan.Scores, j.trigger == store.TriggerFile || !j.published(with)
	}
	return task, nil
}

// observer shows a solve's progress, and aborts it once its result would be of no use.
func (j *job) observer(ctx context.Context, abort func(error)) func(store.Progress) {
	var reported time.Time
	return func(progress store.Progress) {
		if err := j.stillCurrent(j.Config.Settle); err != nil {
			abort(err)
		} else if time.Since(reported) >= time.Second {
			reported = time.Now()
			if err := j.lease.Report(ctx, progress); errors.Is(err, store.ErrLost) {
				abort(err)
			}
		}
	}
}
