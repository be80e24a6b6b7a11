package main

import (
	"context"
	"errors"
	"os"
	"os/signal"
	"syscall"
	"time"

	"github.com/postern-gateway/postern/cmd/postern/internal/terminal"
	"github.com/postern-gateway/postern/gateway/api"
)

const tailInterval = 250 * time.Millisecond

type eventsTailCommand struct {
	eventFilter
	Limit int `short:"n" default:"10" help:"How many earlier events to begin with."`
}

func (*eventsTailCommand) Help() string {
	return `Events come oldest first, and with --json as one object to a line. It goes on through a restart of
the gateway, until Ctrl-C. Filters are judged as an event arrives: to hear of deliveries that die
later, follow the alarms with --source postern.

Examples:

	postern events tail
	postern events tail --source openai --where 'event.outcome == "failed"' --json`
}

func (c *eventsTailCommand) Validate() error {
	if c.Limit < 0 {
		return errors.New("--limit cannot be negative; 0 prints only new events")
	}
	return nil
}

func (c *eventsTailCommand) Run(in *invocation) error {
	query, within, err := c.query()
	if err != nil {
		return err
	}
	client, err := in.adminClient()
	if err != nil {
		return err
	}
	// A reader that has had enough is the usual end of a tail, and no failure. So the printer is not
	// the invocation's, whose every error is one.
	signal.Ignore(syscall.SIGPIPE)
	out := terminal.New(os.Stdout)
	ctx, stop := context.WithCancel(untilStopped())
	defer stop()

	table := newEventTable(out)
	f := newFollower(client, query, within, func(events []api.Event) {
		if in.JSON {
			for i := range events {
				out.JSONLine("", &events[i], "")
			}
		} else {
			table.add(events)
		}
		if out.Err() != nil {
			stop()
		}
	})
	if err := f.begin(ctx, c.Limit, time.Now()); err != nil && ctx.Err() == nil {
		return err
	}
	if !in.JSON && ctx.Err() == nil {
		in.stderr.Linef("Following new events; Ctrl-C ends it.")
	}
	trouble := outage{stderr: in.stderr}
	for ; ctx.Err() == nil && !terminal.ReaderGone(os.Stdout); sleepUnlessDone(ctx, tailInterval) {
		if err := trouble.endure(ctx, f.poll(ctx, time.Now())); err != nil {
			return err
		}
	}
	if errors.Is(out.Err(), syscall.EPIPE) {
		return nil
	}
	return out.Err()
}
