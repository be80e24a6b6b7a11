package main

import (
	"context"

	"github.com/postern-gateway/postern/cmd/postern/internal/terminal"
)

type replayCommand struct {
	ID string `arg:"" help:"The event's id, from events list."`
}

func (*replayCommand) Help() string {
	return `The routes that the gateway has now decide where it goes, even to a target that took it before.
It keeps its id, and carries a Postern-Replay header.

Example:

	postern replay evt_01JFK3T9Q4W8X2M5N7P0R6S1VB`
}

func (c *replayCommand) Run(in *invocation) error {
	client, err := in.adminClient()
	if err != nil {
		return err
	}
	replayed, err := client.Replay(context.Background(), c.ID)
	if err != nil {
		return err
	}
	in.result(replayed, func(out *terminal.Printer) {
		if len(replayed.Targets) == 0 {
			out.Linef("No route matches %s, so it goes nowhere. Add one, send the gateway SIGHUP, and replay again.", replayed.ID)
		} else {
			out.Linef("Replay %d of %s is queued for %s.", replayed.Replay, replayed.ID, commaList(replayed.Targets))
			out.Linef("See what became of it: %s", in.suggest("events", "show", replayed.ID))
		}
		printRuleErrors(out, replayed.RuleErrors)
	})
	return nil
}
