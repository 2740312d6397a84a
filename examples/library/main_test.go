package main

import (
	"strings"
	"testing"
)

func TestReportsOnTheFlooringExample(t *testing.T) {
	var out strings.Builder
	if err := report(&out, "../../templates/flooring.xlsx"); err != nil {
		t.Fatal(err)
	}
	if got := out.String(); !strings.HasPrefix(got, "tardiness: ") || !strings.Contains(got, "F-01 is complete after") {
		t.Error(got)
	}
}
