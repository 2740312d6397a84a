package main

import (
	"errors"
	"fmt"
	"os"
	"runtime"
	"strings"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/taktbox/taktbox/daemon"
)

func serviceCommand() *cobra.Command {
	var s daemon.Service
	cmd := &cobra.Command{
		Use:   "service",
		Short: "Install and control Taktbox as a service of Windows or systemd",
		Args:  cobra.NoArgs,
		RunE: func(*cobra.Command, []string) error {
			return usagef("say what to do: install, uninstall, start, stop, status or unit")
		},
	}
	cmd.PersistentFlags().StringVar(&s.Name, "name", "taktbox", "the service's name, to run several on one machine")
	configFlag(cmd.PersistentFlags(), &s.Config)
	install := serviceAction("install", "Register the service, to start at boot and after a failure", func(*cobra.Command) (string, error) { return installService(s) })
	unit := serviceAction("unit", "Print the systemd unit that install would write", func(*cobra.Command) (string, error) { return s.Unit() })
	for _, action := range []*cobra.Command{install, unit} {
		action.Flags().StringVar(&s.User, "user", "", "the `account` to run as (default: taktbox on Linux, the local system on Windows)")
		action.Flags().StringVar(&s.Program, "program", "", "the `path` of the taktbox program (default: this one)")
	}
	run := serviceAction("run", "Serve under the Windows service manager", func(cmd *cobra.Command) (string, error) { return "", s.Run(cmd.Context()) })
	run.Hidden = true
	cmd.AddCommand(install, unit, run,
		serviceAction("uninstall", "Stop the service and remove it; its files stay", func(*cobra.Command) (string, error) { return "Uninstalled.\n", s.Uninstall() }),
		serviceAction("start", "Start the service", func(*cobra.Command) (string, error) { return "Started.\n", s.Start() }),
		serviceAction("stop", "Stop the service; its work goes on at the next start", func(*cobra.Command) (string, error) { return "Stopped.\n", s.Stop() }),
		serviceAction("status", "Say whether the service runs; the exit status is 0 if so", func(*cobra.Command) (string, error) { return serviceStatus(s) }),
	)
	return cmd
}

// serviceAction prints the action's report if it succeeds.
func serviceAction(name, short string, act func(*cobra.Command) (report string, err error)) *cobra.Command {
	return &cobra.Command{Use: name, Short: short, Args: cobra.NoArgs, RunE: func(cmd *cobra.Command, _ []string) error {
		report, err := act(cmd)
		if err == nil {
			fmt.Fprint(cmd.OutOrStdout(), report)
		}
		return err
	}}
}

func serviceStatus(s daemon.Service) (string, error) {
	running, err := s.Running()
	if err == nil && !running {
		err = errors.New("the service is installed, and stopped")
	}
	return "Running.\n", err
}

func installService(s daemon.Service) (report string, err error) {
	if s.Password, err = servicePassword(s.User); err != nil {
		return "", err
	}
	notes, err := s.Install()
	return strings.Join(append(notes, `Installed. It starts at the next boot, or now with "taktbox service start".`+"\n"), "\n"), err
}

// servicePassword takes no flag, which others could read in the list of processes.
func servicePassword(account string) (string, error) {
	needsNone := account == "" || strings.HasSuffix(account, "$") || strings.HasPrefix(strings.ToUpper(account), "NT ")
	if runtime.GOOS != "windows" || needsNone {
		return "", nil
	}
	if password, ok := os.LookupEnv("TAKTBOX_SERVICE_PASSWORD"); ok {
		return password, nil
	}
	if !term.IsTerminal(int(os.Stdin.Fd())) {
		return "", usagef("%s needs a password: set TAKTBOX_SERVICE_PASSWORD, or run this in a terminal", account)
	}
	fmt.Fprintf(os.Stderr, "Password of %s: ", account)
	defer fmt.Fprintln(os.Stderr)
	password, err := term.ReadPassword(int(os.Stdin.Fd()))
	return string(password), err
}
