package reconcile

import (
	"context"
	"slices"
	"time"

	"github.com/postern-gateway/postern/gateway/config"
	"github.com/postern-gateway/postern/inbox"
	"github.com/postern-gateway/postern/internal/times"
)

// An origin is what was known of a source when a gateway first ran it with a history. Any gateway may write it.
type origin struct {
	Provider  string    `json:"provider"`
	FirstSeen time.Time `json:"first_seen"`
	// LastRequest is the last verified request before that, or zero.
	LastRequest time.Time `json:"last_request,omitzero"`
	// Retention is the inbox's, as it was last seen. KeysSince is how far back the dedupe keys went when it was last raised.
	Retention time.Duration `json:"retention"`
	KeysSince time.Time     `json:"keys_since,omitzero"`
}

// observe returns a source's origin, and stores it if it is new or the retention has changed.
func (e *Engine) observe(ctx context.Context, src *config.Source, retention time.Duration) (origin, error) {
	now := time.Now()
	e.observing.Lock()
	defer e.observing.Unlock()
	o, err := load[origin](ctx, e.Store, originKind, src.Name)
	switch {
	case err != nil:
		return o, err
	case o.Provider == "":
		o.FirstSeen = now
		o.LastRequest, err = e.lastRequest(ctx, src.Name, now)
		if err != nil {
			return o, err
		}
	case o.Provider != src.Provider.Name(): // it is another source under the old name
		o.FirstSeen, o.LastRequest, o.KeysSince = now, time.Time{}, now
	case o.Retention == retention:
		return o, nil
	case o.Retention < retention:
		o.KeysSince = times.Later(o.KeysSince, keysReach(now, o.Retention))
	}
	o.Provider, o.Retention = src.Provider.Name(), retention
	return o, save(ctx, e.Store, originKind, src.Name, o)
}

func (e *Engine) lastRequest(ctx context.Context, source string, now time.Time) (last time.Time, err error) {
	usage, err := e.Store.Usage(ctx, now)
	for _, use := range usage.Secrets {
		if use.Source == source {
			last = times.Later(last, use.LastAt)
		}
	}
	return last, err
}

// findBirth returns the earliest time at which the inbox shows that a source existed. What a vendor sent before then was
// meant for somebody else.
func (e *Engine) findBirth(ctx context.Context, source string, o origin) (time.Time, error) {
	usage, err := e.Store.Usage(ctx, time.Unix(0, 0))
	if err != nil {
		return time.Time{}, err
	}
	birth := o.FirstSeen
	if !o.LastRequest.IsZero() {
		birth = times.Earlier(birth, o.LastRequest)
	}
	for _, traffic := range usage.Traffic {
		if traffic.Source == source {
			birth = times.Earlier(birth, traffic.Minute.Add(time.Minute))
		}
	}
	filter := inbox.Filter{Source: source, Until: birth, Limit: 1000}
	for {
		page, err := e.Store.List(ctx, filter)
		if err != nil {
			return time.Time{}, err
		}
		for _, event := range page.Events {
			// A pending event outlasts the retention, which may have been shorter. The keys of its time may then be gone.
			if !slices.ContainsFunc(event.Deliveries, func(d inbox.Delivery) bool { return d.Status == inbox.Pending }) {
				birth = times.Earlier(birth, event.ReceivedAt)
			}
		}
		if page.Next.IsZero() {
			return birth.Truncate(time.Second), nil // some vendors' times are whole seconds
		}
		filter.Before = page.Next
	}
}
