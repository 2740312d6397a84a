package config

import (
	"bytes"
	"cmp"
	"errors"
	"io"
	"io/fs"
	"net"
	"os"
	"path/filepath"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/taktbox/taktbox/daemon/internal/timetable"
	"github.com/taktbox/taktbox/plan"
)

// Load reads a config file. The name "" is service.yaml in the working folder,
// or the defaults if there is none. Every fault is in one plan.Problems.
func Load(file string) (*Config, error) {
	path := cmp.Or(file, "service.yaml")
	text, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) && file != "" {
		return nil, plan.Problems{{Place: plan.Place{File: file}, Message: `there is no such file. "taktbox init DIR" makes one.`}}
	} else if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	return Parse(path, text)
}

// Parse reads the text of a config file.
func Parse(file string, text []byte) (*Config, error) {
	c := defaults()
	c.text = text
	var err error
	if c.File, err = filepath.Abs(file); err != nil {
		return nil, err
	}
	d := &decoder{file: filepath.Base(file), folder: filepath.Dir(c.File)}
	var document, second yaml.Node
	documents := yaml.NewDecoder(bytes.NewReader(text))
	if err := documents.Decode(&document); err == nil {
		d.mapping(document.Content[0], d.serviceKeys(&c))
	} else if !errors.Is(err, io.EOF) {
		d.fail(nil, "%s. Indent with spaces, put patterns in quotes, and write Windows paths in 'single quotes'.",
			strings.TrimPrefix(err.Error(), "yaml: "))
		return nil, d.problems
	}
	if err := documents.Decode(&second); !errors.Is(err, io.EOF) {
		d.fail(nil, `more follows the settings, after a "---". Remove that line.`)
	}
	for _, path := range []*string{&c.Inbox, &c.Outbox, &c.Archive, &c.State} {
		*path = d.absolute(*path)
	}
	if strings.ContainsAny(c.HiGHS, `/\`) { // a bare name is looked for on PATH
		c.HiGHS = d.absolute(c.HiGHS)
	}
	d.checkTogether(&c)
	if d.problems != nil {
		return nil, d.problems
	}
	return &c, nil
}

func (d *decoder) serviceKeys(c *Config) keys {
	return keys{
		"inbox":        scalar(d, &c.Inbox, parseFilled),
		"outbox":       scalar(d, &c.Outbox, parseFilled),
		"archive":      scalar(d, &c.Archive, parseFilled),
		"state":        scalar(d, &c.State, parseFilled),
		"time_limit":   scalar(d, &c.TimeLimit, parseDuration),
		"workers":      scalar(d, &c.Workers, parseWorkers),
		"memory_limit": scalar(d, &c.MemoryLimit, parseSize),
		"outputs":      list(d, &c.Outputs, oneOf(Formats()...)),
		"scan_every":   scalar(d, &c.ScanEvery, parseDuration),
		"settle":       scalar(d, &c.Settle, parseDuration),
		"keep_history": scalar(d, &c.KeepHistory, parseDuration),
		"http":         scalar(d, &c.HTTP, parseAddress),
		"http_token":   scalar(d, &c.HTTPToken, parseText),
		"database":     scalar(d, &c.Database, parseDatabase),
		"highs":        scalar(d, &c.HiGHS, parseText),
		"names":        d.names(&c.Names),
		"rules":        d.each(func(n *yaml.Node) { c.Rules = append(c.Rules, d.rule(n)) }),
		"replans":      d.each(func(n *yaml.Node) { c.Replans = append(c.Replans, d.replan(n)) }),
	}
}

func (d *decoder) rule(node *yaml.Node) Rule {
	rule, after := Rule{Match: "**"}, "keep"
	d.mapping(node, keys{
		"match":      scalar(d, &rule.Match, parsePattern),
		"layout":     scalar(d, &rule.Settings.Layout, oneOf(plan.Line, plan.Parallel, plan.Shop)),
		"objective":  list(d, &rule.Settings.Objectives, oneOf(plan.Objectives()...)),
		"time_limit": scalar(d, &rule.Settings.TimeLimit, parseDuration),
		"method":     scalar(d, &rule.Settings.Method, parseText),
		"seed":       scalar(d, &rule.Settings.Seed, parseSeed),
		"names":      d.names(&rule.Names),
		"plant":      scalar(d, &rule.PlantName, parseText),
		"after":      scalar(d, &after, oneOf("keep", "archive")),
	})
	if rule.PlantName != "" {
		rule.Plant = d.absolute(rule.PlantName)
	}
	rule.Archive = after == "archive"
	return rule
}

func (d *decoder) replan(node *yaml.Node) Replan {
	replan := Replan{Match: "**"}
	d.mapping(node, keys{
		"cron":       scalar(d, &replan.Cron, parseText),
		"time_zone":  scalar(d, &replan.TimeZone, parseText),
		"match":      scalar(d, &replan.Match, parsePattern),
		"time_limit": scalar(d, &replan.TimeLimit, parseDuration),
	})
	var err error
	if replan.Timetable, err = timetable.Parse(replan.Cron, replan.TimeZone); err != nil {
		d.fail(node, `cron %q: %v. "0 2 * * *" is every night at 02:00.`, replan.Cron, err)
	}
	return replan
}

// checkTogether finds the faults that lie between keys.
func (d *decoder) checkTogether(c *Config) {
	if host, _, err := net.SplitHostPort(c.HTTP); err == nil && !IsLoopback(host) && c.HTTPToken == "" {
		d.fail(nil, "http %q can be reached from other machines. Set http_token to a long secret, or use 127.0.0.1.", c.HTTP)
	}
	for _, folder := range c.Folders()[1:] {
		if Within(folder.Path, c.Inbox) {
			d.fail(nil, "%s lies in the inbox, where its files would be taken for plans. Put it beside the inbox.", folder.Key)
		}
	}
	if Within(c.Inbox, c.Outbox) {
		d.fail(nil, "inbox lies in the outbox, where results could land in it. Put it beside the outbox.")
	}
}

func (d *decoder) absolute(path string) string {
	if filepath.IsAbs(path) {
		return filepath.Clean(path)
	}
	return filepath.Join(d.folder, path)
}

// Within reports whether a path is the folder or lies below it.
func Within(path, folder string) bool {
	relative, err := filepath.Rel(folder, path)
	return err == nil && filepath.IsLocal(relative)
}
