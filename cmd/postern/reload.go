package main

import (
	"context"

	"github.com/postern-gateway/postern/cmd/postern/internal/terminal"
)

type reloadCommand struct{}

func (*reloadCommand) Help() string {
	return `It does what SIGHUP does, and tells you how it went. With a bad file, the old configuration stays in force.
Secrets in files are read again; variables are not.

Example:

	postern reload`
}

func (*reloadCommand) Run(in *invocation) error {
	client, err := in.adminClient()
	if err != nil {
		return err
	}
	result, err := client.Reload(context.Background())
	if err != nil {
		return err
	}
	in.result(result, func(out *terminal.Printer) {
		for _, warning := range result.Warnings {
			in.stderr.Linef("warning: %s", warning)
		}
		out.Linef("Reloaded.")
		if len(result.NeedsRestart) > 0 {
			out.Linef("These keep their old values until a restart: %s", commaList(result.NeedsRestart))
		}
	})
	return nil
}
