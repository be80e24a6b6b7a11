package gateway

import (
	"context"
	"time"
)

// purgeRegularly has the inbox forget what has expired, ten times per retention and at least once a minute.
func (g *Gateway) purgeRegularly(ctx context.Context) {
	tick := time.NewTicker(250 * time.Millisecond)
	defer tick.Stop()
	var last time.Time
	var took time.Duration
	var failing bool
	for {
		select {
		case <-ctx.Done():
			return
		case <-tick.C:
		}
		retention := g.config().Inbox.Retention
		// A pass looks at every old event that is still owed. Resting in proportion keeps a large
		// backlog from taking the processor.
		if !g.store.Leads() || time.Since(last) < min(max(retention/10, 4*took), time.Minute) {
			continue
		}
		start := time.Now()
		purged, err := g.store.Purge(ctx, start, retention)
		last, took = time.Now(), time.Since(start)
		if err != nil && ctx.Err() == nil && !failing {
			g.log.Warn("the purge failed and will be tried again", "error", err)
		} else if purged > 0 {
			g.log.Debug("purged", "events", purged, "took", took)
		}
		failing = err != nil
	}
}
