package dispatch

import (
	"slices"
	"time"
)

// maxSpans bounds a clock's memory. Forgetting a span only makes deliveries live longer.
const maxSpans = 100

// A clock measures the time that can count towards give_up_after. It runs while this process has the
// target in its configuration and unpaused.
type clock struct {
	spans   []span
	running bool // the last span has no end yet
}

type span struct{ start, end time.Time }

func (c *clock) set(running bool, now time.Time) {
	switch {
	case running == c.running:
	case running:
		if len(c.spans) == maxSpans {
			c.spans = slices.Delete(c.spans, 0, 1)
		}
		c.spans = append(c.spans, span{start: now})
	default:
		c.spans[len(c.spans)-1].end = now
	}
	c.running = running
}

// between returns how long the clock ran from one time to another.
func (c *clock) between(from, to time.Time) time.Duration {
	var ran time.Duration
	for _, s := range c.spans {
		if s.start.Before(from) {
			s.start = from
		}
		if s.end.IsZero() || s.end.After(to) {
			s.end = to
		}
		ran += max(s.end.Sub(s.start), 0)
	}
	return ran
}
