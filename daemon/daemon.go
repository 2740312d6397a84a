// Package daemon is the Taktbox service.
package daemon
