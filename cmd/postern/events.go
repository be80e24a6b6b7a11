package main

import (
	"context"
	"errors"

	"github.com/postern-gateway/postern/cmd/postern/internal/terminal"
	"github.com/postern-gateway/postern/gateway/api"
)

type eventsCommand struct {
	List eventsListCommand `cmd:"" help:"List events, newest first."`
	Show eventsShowCommand `cmd:"" help:"Show an event's request, routes and deliveries."`
}

func (*eventsCommand) Help() string {
	return `Example:

	postern events list --status dead`
}

// eventsListCommand converts to [api.EventQuery], so a field added there cannot be forgotten here.
type eventsListCommand struct {
	Source     string `placeholder:"NAME" help:"Only from this source."`
	Type       string `placeholder:"TYPE" help:"Only of this type."`
	Subject    string `placeholder:"ID" help:"Only about this job, batch or object."`
	DeliveryID string `placeholder:"ID" help:"Only with this id from the provider."`
	Status     string `placeholder:"STATUS" help:"Only unrouted, pending, delivered or dead. With --target, the status of that delivery."`
	Target     string `placeholder:"NAME" help:"Only routed to this target."`
	Since      string `placeholder:"TIME" help:"Only received since: RFC 3339, a date, or an age such as 2h."`
	Until      string `placeholder:"TIME" help:"Only received before, in the same forms."`
	Where      string `placeholder:"RULE" help:"Only those that match a rule, written as in a route."`
	Limit      int    `short:"n" default:"20" help:"Most events to list; 0 for all."`
	Cursor     string `placeholder:"CURSOR" help:"Go on where an earlier list ended."`
}

func (*eventsListCommand) Help() string {
	return `Examples:

	postern events list --status dead --since 24h
	postern events list --where 'body.data.threshold_pct >= 80' --json`
}

func (c *eventsListCommand) Validate() error {
	if c.Limit < 0 {
		return errors.New("--limit cannot be negative; 0 lists all")
	}
	return nil
}

func (c *eventsListCommand) Run(in *invocation) error {
	client, err := in.adminClient()
	if err != nil {
		return err
	}
	list, err := collectEvents(context.Background(), client, api.EventQuery(*c))
	if err != nil {
		return err
	}
	// Remarks go to stderr, which leaves only the table to a pipe.
	in.result(list, func(out *terminal.Printer) {
		switch {
		case len(list.Items) > 0:
			printEvents(out, list.Items)
		case *c == eventsListCommand{Limit: c.Limit}:
			in.stderr.Linef("No events yet. Send one with: %s", in.suggest("send", "SOURCE"))
		default:
			in.stderr.Linef("No events match.")
		}
		if list.NextCursor != nil {
			in.stderr.Linef("There may be more: raise --limit, or add --cursor %s", shellQuote(*list.NextCursor))
		}
	})
	return nil
}

// collectEvents joins pages until it has query.Limit events. It never asks for more than it lacks,
// so the cursor that it returns skips nothing.
func collectEvents(ctx context.Context, client *api.Client, query api.EventQuery) (api.EventPage, error) {
	const pageSize = 200
	limit := query.Limit
	list := api.EventPage{Items: []api.Event{}}
	for limit == 0 || len(list.Items) < limit {
		query.Limit = pageSize
		if limit > 0 {
			query.Limit = min(pageSize, limit-len(list.Items))
		}
		page, err := client.Events(ctx, query)
		if err != nil {
			return list, err
		}
		list.Items, list.NextCursor = append(list.Items, page.Items...), page.NextCursor
		if page.NextCursor == nil {
			break
		}
		query.Cursor = *page.NextCursor
	}
	return list, nil
}

func printEvents(out *terminal.Printer, events []api.Event) {
	const widest = 48 // one sender's long subject must not push every row off the screen
	rows := [][]string{{"ID", "RECEIVED", "SOURCE", "TYPE", "SUBJECT", "STATUS"}}
	for _, e := range events {
		rows = append(rows, []string{e.ID, timestamp(e.ReceivedAt), e.Source, shorten(e.Type, widest), shorten(e.Subject, widest), e.Status})
	}
	out.Table("", rows)
}
