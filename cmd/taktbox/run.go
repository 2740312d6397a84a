package main

import (
	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/taktbox/taktbox/daemon"
)

func runCommand() *cobra.Command {
	var options daemon.Options
	cmd := &cobra.Command{
		Use:   "run",
		Short: "Serve the inbox: solve each plan saved there, and put its result in the outbox",
		Args:  cobra.NoArgs,
		RunE:  func(cmd *cobra.Command, _ []string) error { return daemon.Run(cmd.Context(), options) },
	}
	configFlag(cmd.Flags(), &options.Config)
	cmd.Flags().BoolVar(&options.Once, "once", false, "serve what is in the inbox now, and exit")
	return cmd
}

func configFlag(flags *pflag.FlagSet, file *string) {
	flags.StringVar(file, "config", "", "the settings `file` (default: service.yaml, if there is one)")
}
