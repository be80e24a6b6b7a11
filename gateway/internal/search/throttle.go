package search

import (
	"context"
	"time"

	"github.com/postern-gateway/postern/inbox"
)

const (
	// timeSlice is how long bulk work may run before it yields its slot.
	timeSlice = 10 * time.Millisecond
	// maxThrottle bounds the pause after a time slice that one slow step has overrun.
	maxThrottle = 500 * time.Millisecond
	// ingestIdle is how old the newest event must be for bulk work to run unthrottled.
	ingestIdle = time.Second
)

// Throttled calls step until it returns false or an error. Callers share the slots in short time slices, first
// come first served, so long work delays neither a short search nor ingest.
func (s *Searcher) Throttled(ctx context.Context, step func() (more bool, err error)) error {
	return s.throttledWhile(ctx, s.ingesting, step)
}

// throttledWhile is Throttled, and pauses after a time slice only if mustYield says so.
func (s *Searcher) throttledWhile(ctx context.Context, mustYield func(context.Context) bool, step func() (bool, error)) error {
	for {
		if more, err := s.runTimeSlice(ctx, mustYield, step); !more || err != nil {
			return err
		}
	}
}

func (s *Searcher) runTimeSlice(ctx context.Context, mustYield func(context.Context) bool, step func() (bool, error)) (more bool, err error) {
	select {
	case s.slots <- struct{}{}:
		defer func() { <-s.slots }()
	case <-ctx.Done():
		return false, ctx.Err()
	}
	start := time.Now()
	more = true
	for more && time.Since(start) < timeSlice {
		if err := ctx.Err(); err != nil {
			return false, err
		}
		if more, err = step(); err != nil {
			return false, err
		}
	}
	// During ingest, sleep as long as the work took. The slot stays taken, or the next caller would use the time.
	if worked := time.Since(start); worked >= timeSlice && mustYield(ctx) {
		time.Sleep(min(worked, maxThrottle))
	}
	return more, nil
}

// ingesting reports whether events are arriving.
func (s *Searcher) ingesting(ctx context.Context) bool { return s.haveArrived(ctx, 1) }

// haveArrived reports whether so many events have arrived lately. It asks the store, so that other gateways count too.
func (s *Searcher) haveArrived(ctx context.Context, count int) bool {
	page, err := s.store.List(ctx, inbox.Filter{Since: time.Now().Add(-ingestIdle), Limit: count})
	return err == nil && len(page.Events) == count
}
