// Package trial holds the tests and benchmarks that run the real taktbox program as a service, on Linux.
package trial
