package config

import (
	"time"

	"github.com/dustin/go-humanize"
)

const (
	defaultConnections = 4096
	mostConnections    = 1_000_000
	defaultInFlight    = 128 << 20
	defaultReadTimeout = 30 * time.Second
)

func readLimits(v value, sources map[string]*Source) Limits {
	b := v.block("connections", "in_flight", "read_timeout")
	// A compressed body is in memory twice.
	var needed int64
	for _, s := range sources {
		needed = max(needed, 2*s.MaxBody)
	}
	limits := Limits{
		Connections: parsed(b.get("connections"), defaultConnections, func(text string) (int, error) { return parseCount(text, mostConnections) }),
		InFlight:    b.get("in_flight").size(max(defaultInFlight, needed), largestSize),
		ReadTimeout: b.get("read_timeout").duration(defaultReadTimeout),
	}
	if limits.InFlight < needed {
		b.get("in_flight").fail("it must be twice the largest max_body; raise it to %s, or lower max_body", humanize.IBytes(uint64(needed)))
	}
	return limits
}
