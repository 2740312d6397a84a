package engine

import (
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/taktbox/taktbox/daemon/internal/config"
	"github.com/taktbox/taktbox/daemon/internal/outbox"
	"github.com/taktbox/taktbox/daemon/internal/solver"
	"github.com/taktbox/taktbox/daemon/internal/store"
)

// answerOf turns the solver's reply into history and files.
func (j *job) answerOf(reply solver.Reply) store.Answer {
	a := store.Answer{Outcome: reply.Outcome}
	errorFiles := func(text, marked []byte) []store.Output {
		return []store.Output{{Suffix: outbox.ErrorsSuffix, Data: text}, {Suffix: outbox.MarkedSuffix, Data: marked}}
	}
	switch reply.Outcome {
	case store.Solved:
		a.Policy, a.Scores, a.Advanced = reply.Policy, reply.Scores, reply.Advanced
		a.Result = store.Result{JSON: reply.Files["json"], Stops: reply.Stops}
		a.Outputs = append(j.scheduleFiles(reply), errorFiles(nil, nil)...)
	case store.Finished:
		a.Message, a.Outputs = "No work is left in this plan.", errorFiles(nil, nil)
		if !strings.HasPrefix(j.plan.Answered, j.hash) { // a planner has saved it, and waits for an answer
			a.Outputs = errorFiles(j.errorsText(reply), nil)
		}
	case store.Rejected:
		a.Message, a.Outputs = abridged(reply.Problems.Error()), errorFiles(j.errorsText(reply), reply.Marked)
	case store.Failed:
		a.Message, a.Outputs = abridged(reply.Fault), errorFiles(j.errorsText(reply), nil)
	}
	if j.rule.Archive && (reply.Outcome == store.Solved || reply.Outcome == "") {
		a.Archive = j.hash
	}
	return a
}

// scheduleFiles also removes the formats that are no longer asked for, which would go stale.
func (j *job) scheduleFiles(reply solver.Reply) (outputs []store.Output) {
	for _, format := range config.Formats() {
		output := store.Output{Suffix: outbox.ScheduleSuffix(format)}
		if slices.Contains(j.Config.Outputs, format) {
			output.Data = reply.Files[format]
		}
		outputs = append(outputs, output)
	}
	return outputs
}

// abridged keeps the history small. The errors file has the whole text.
func abridged(message string) string {
	const longest = 4000
	if len(message) <= longest {
		return message
	}
	return strings.ToValidUTF8(message[:longest], "") + "…"
}

// errorsText is the errors file, with the line ends that every editor shows.
func (j *job) errorsText(reply solver.Reply) []byte {
	name, stem := path.Base(j.plan.Path), path.Base(j.plan.Stem)
	paragraphs := []string{fmt.Sprintf("%s could not be scheduled (%s).", name, j.Now().Format("2006-01-02 15:04"))}
	switch reply.Outcome {
	case store.Finished:
		paragraphs = append(paragraphs, "No work is left in it: by its Progress table or, without one, by its last schedule, every order is done.",
			"To plan these orders anew, give the plan a new Start, or save it under another name.")
	case store.Failed:
		paragraphs = append(paragraphs, "Taktbox failed on it: "+strings.TrimSuffix(reply.Fault, ".")+".",
			"Tell whoever runs Taktbox; its log has the details. The plan is tried again when it changes,\n"+
				"or when you take it out of the inbox for a minute and put it back.")
	default:
		paragraphs = append(paragraphs, reply.Problems.Error())
		if reply.Marked != nil {
			paragraphs = append(paragraphs, stem+outbox.MarkedSuffix+" is a copy of your workbook with these cells marked.")
		}
		paragraphs = append(paragraphs, "Mend "+name+" in the inbox and save it. It is then scheduled, and this file goes away.")
	}
	if j.plan.Scores != nil {
		paragraphs = append(paragraphs, "The schedule beside this file ("+stem+".schedule.*) is out of date.")
	}
	return []byte(strings.ReplaceAll(strings.Join(paragraphs, "\n\n")+"\n", "\n", "\r\n"))
}
