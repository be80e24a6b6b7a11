// Package times has the helpers for time that the standard library lacks.
package times

import (
	"context"
	"math/rand/v2"
	"time"
)

// Later returns the later of two times, or a if they are equal.
func Later(a, b time.Time) time.Time {
	if b.After(a) {
		return b
	}
	return a
}

// Earlier returns the earlier of two times, or a if they are equal.
func Earlier(a, b time.Time) time.Time {
	if b.Before(a) {
		return b
	}
	return a
}

// Doubled returns a duration that is doubled so many times, but at most the limit.
func Doubled(d time.Duration, count int, limit time.Duration) time.Duration {
	if d > limit>>count {
		return limit
	}
	return d << count
}

// Backoff returns the wait after so many failures. It doubles from first up to the limit, less up to a quarter at
// random, so that calls which failed together do not return together.
func Backoff(first, limit time.Duration, failures int) time.Duration {
	wait := Doubled(first, max(failures-1, 0), limit)
	return wait - rand.N(wait/4+1)
}

// Sleep returns false if ctx ended before the wait was over.
func Sleep(ctx context.Context, wait time.Duration) bool {
	select {
	case <-ctx.Done():
		return false
	case <-time.After(wait):
		return true
	}
}
