package providers

import (
	"cmp"
	"time"
)

const defaultRetention = 7 * 24 * time.Hour

// A window bounds the distance between the signed time and now. Both bounds
// are inclusive.
type window struct {
	past, ahead time.Duration

	// pastIsRetention is for a sender whose retries repeat the first attempt's
	// time. A short window would refuse them, so it reaches back as far as
	// dedupe does.
	pastIsRetention bool
}

func bothWays(d time.Duration) window { return window{past: d, ahead: d} }

// with returns a provider's default window as the options change it.
func (w window) with(o Options) window {
	switch {
	case w.pastIsRetention && o.Tolerance > 0:
		return window{past: o.Tolerance, ahead: min(o.Tolerance, w.ahead)}
	case w.pastIsRetention:
		return window{past: cmp.Or(o.Retention, defaultRetention), ahead: w.ahead}
	case o.Tolerance > 0:
		return bothWays(o.Tolerance)
	default:
		return w
	}
}

// check compares instants and not durations, which saturate at 292 years.
func (w window) check(signedAt, now time.Time) error {
	switch {
	case now.After(signedAt.Add(w.past)):
		return &StaleError{Skew: now.Sub(signedAt), Window: w.past}
	case signedAt.After(now.Add(w.ahead)):
		return &StaleError{Skew: now.Sub(signedAt), Window: w.ahead}
	default:
		return nil
	}
}
