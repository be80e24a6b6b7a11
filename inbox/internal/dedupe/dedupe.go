// Package dedupe has the rules about dedupe keys that every store must apply alike.
package dedupe

import (
	"errors"
	"slices"
	"time"

	"github.com/postern-gateway/postern/inbox"
)

// RequireKeys refuses arrivals that would all be each other's duplicates.
func RequireKeys(arrivals []inbox.Arrival) error {
	if slices.ContainsFunc(arrivals, func(a inbox.Arrival) bool { return a.DedupeKey == "" }) {
		return errors.New("an arrival needs a dedupe key")
	}
	return nil
}

// IsForgotten compares a signed time with a source's horizon, the latest one among its expired keys.
// That is in Unix milliseconds, as precise as every store keeps it, and not positive if there is none.
func IsForgotten(signedAt time.Time, horizon int64) bool {
	return !signedAt.IsZero() && horizon > 0 && signedAt.UnixMilli() <= horizon
}
