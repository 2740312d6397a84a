// Package templates holds the workbooks that a planner starts from.
package templates

import "embed"

//go:generate go run ./internal/generate

// Files holds blank.xlsx, flooring.xlsx (the lead example, a line with pallets)
// and a worked example for each other policy, named after it.
//
//go:embed *.xlsx
var Files embed.FS
