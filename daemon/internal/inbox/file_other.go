//go:build !linux

package inbox

import (
	"io/fs"
	"os"
	"syscall"
)

const neverBlock = syscall.O_NONBLOCK

func identity(fs.FileInfo) [2]int64 { return [2]int64{} }

// hasWriter cannot tell here. On Windows a file that is being copied cannot be opened at all.
func hasWriter(*os.File) bool { return false }

type writers struct{}

func (writers) start() (stop func()) { return func() {} }
func (writers) watch(_, _ string)    {}
func (writers) update()              {}
func (writers) has(string) bool      { return false }
