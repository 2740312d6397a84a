package daemon

import _ "embed"

// SampleConfig is a service.yaml that explains every key and sets the defaults.
//
//go:embed sample.yaml
var SampleConfig string
