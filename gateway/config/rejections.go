package config

import "github.com/postern-gateway/postern/inbox"

const (
	defaultRejections     = 10_000
	mostRejections        = 100_000
	defaultRejectionsSize = 128 << 20
	defaultRejectionsAge  = 3 * day
)

func readRejections(v value) inbox.RejectionBounds {
	b := v.block("count", "size", "age")
	return inbox.RejectionBounds{
		Count: parsed(b.get("count"), defaultRejections, func(text string) (int, error) { return parseCount(text, mostRejections) }),
		Size:  b.get("size").size(defaultRejectionsSize, largestSize),
		Age:   b.get("age").duration(defaultRejectionsAge),
	}
}
