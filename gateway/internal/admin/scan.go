package admin

import (
	"context"
	"runtime"
	"time"

	"github.com/postern-gateway/postern/inbox"
	"github.com/postern-gateway/postern/routes"
)

const (
	// searchTime is how long one call searches before it returns what it has, with a cursor.
	searchTime = 2 * time.Second
	// turnTime is how long one piece of bulk work keeps the others waiting.
	turnTime = 10 * time.Millisecond
	// longestRest bounds the rest after a turn that one slow step has drawn out.
	longestRest = 500 * time.Millisecond
	// ingestLull is how old the newest event must be for bulk work to go on without rests.
	ingestLull = time.Second
)

// newTurns gives bulk work a quarter of the processors, and so bounds the bodies that it holds too.
func newTurns() chan struct{} { return make(chan struct{}, max(runtime.GOMAXPROCS(0)/4, 1)) }

// inTurns calls step until it returns false or an error. Callers take short turns, in order, so a long
// search holds up neither a short one nor ingest.
func (b *Backend) inTurns(ctx context.Context, step func() (more bool, err error)) error {
	for {
		if more, err := b.takeTurn(ctx, step); !more || err != nil {
			return err
		}
	}
}

func (b *Backend) takeTurn(ctx context.Context, step func() (bool, error)) (more bool, err error) {
	select {
	case b.turns <- struct{}{}:
		defer func() { <-b.turns }()
	case <-ctx.Done():
		return false, ctx.Err()
	}
	start := time.Now()
	for more = true; more && time.Since(start) < turnTime; {
		if err := ctx.Err(); err != nil {
			return false, err
		}
		if more, err = step(); err != nil {
			return false, err
		}
	}
	// The rest is part of the turn, or the next in line would use it up.
	if worked := time.Since(start); worked >= turnTime && b.ingesting(ctx) {
		time.Sleep(min(worked, longestRest))
	}
	return more, nil
}

// ingesting asks the store, which also knows of what other gateways take in.
func (b *Backend) ingesting(ctx context.Context) bool {
	page, err := b.Store.List(ctx, inbox.Filter{Since: time.Now().Add(-ingestLull), Limit: 1})
	return err == nil && len(page.Events) > 0
}

// scan calls visit with the events that a filter selects, newest first, until it returns false or
// searchTime is over. It reads f.Limit of them at a time. It returns the cursor from which to go on,
// which is zero at the end.
func (b *Backend) scan(ctx context.Context, f inbox.Filter, visit func(*inbox.Event) (more bool, err error)) (next inbox.ID, err error) {
	start := time.Now()
	var page inbox.Page
	err = b.inTurns(ctx, func() (more bool, err error) {
		if len(page.Events) == 0 {
			if page, err = b.Store.List(ctx, f); err != nil {
				return false, err
			}
		}
		if more = true; len(page.Events) > 0 {
			more, err = visit(&page.Events[0])
			f.Before, page.Events = page.Events[0].ID, page.Events[1:]
		}
		if len(page.Events) == 0 {
			f.Before = page.Next
		}
		return more && !f.Before.IsZero() && time.Since(start) < searchTime, err
	})
	return f.Before, err
}

// search returns one page of the events that a query selects.
func (b *Backend) search(ctx context.Context, q query) (found inbox.Page, err error) {
	wanted := q.Limit
	if q.where != nil {
		q.Limit = maxLimit
	} else {
		// Most lists are done after one call, and need not wait for a turn.
		if found, err = b.Store.List(ctx, q.Filter); err != nil || found.Next.IsZero() || len(found.Events) == wanted {
			return found, err
		}
		q.Before = found.Next
	}
	found.Next, err = b.scan(ctx, q.Filter, func(e *inbox.Event) (bool, error) {
		selected, err := b.selects(ctx, q.where, e)
		if selected {
			found.Events = append(found.Events, *e)
		}
		return len(found.Events) < wanted, err
	})
	return found, err
}

// selects reports whether a rule matches an event. As in routing, one that fails does not.
func (b *Backend) selects(ctx context.Context, where *routes.Rule, e *inbox.Event) (bool, error) {
	if where == nil {
		return true, nil
	}
	input, err := b.ruleInput(ctx, e)
	if inbox.IsLost(err) {
		return false, nil
	} else if err != nil {
		return false, err
	}
	matched, _ := where.Match(input)
	return matched, ctx.Err()
}
