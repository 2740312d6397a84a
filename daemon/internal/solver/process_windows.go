package solver

import (
	"os"
	"os/exec"
	"syscall"

	"golang.org/x/sys/windows"
)

func ownProgram() (string, error) { return os.Executable() }

func launch(command *exec.Cmd, background bool) error {
	command.SysProcAttr = &syscall.SysProcAttr{CreationFlags: windows.CREATE_NEW_PROCESS_GROUP}
	if background {
		command.SysProcAttr.CreationFlags |= windows.BELOW_NORMAL_PRIORITY_CLASS
	}
	return command.Start()
}

func kill(p *os.Process) { _ = p.Kill() }

// becomeExpendable has nothing to do: Windows ends no process for want of memory.
func becomeExpendable() {}
