package search

import (
	"context"
	"time"

	"github.com/postern-gateway/postern/inbox"
)

const (
	// siftPerWorker is how many events one step of a search for text looks at on each processor, in about a time slice.
	siftPerWorker = 2048
	// Ingest is busy if this many events have arrived in the last ingestIdle. Fewer take a few hundredths of one processor.
	busyIngest = 100
	// busyRecheck is how long the answer to that stands.
	busyRecheck = 100 * time.Millisecond
)

// A textScan lists the events that may have a text. The store rules out most others as it reads their requests in bulk, and
// [Searcher.Selects] decides on the rest, as it would on all.
type textScan struct {
	*Searcher
	text *Text

	busy      bool
	checkedAt time.Time
}

// ingestIsBusy reports whether the scan must leave most of the processors to ingest.
func (t *textScan) ingestIsBusy(ctx context.Context) bool {
	if time.Since(t.checkedAt) >= busyRecheck {
		t.busy, t.checkedAt = t.haveArrived(ctx, busyIngest), time.Now()
	}
	return t.busy
}

// list runs in the caller's slot. One scan at a time also takes the other processors: all of them, or half while ingest is
// busy, when it also sleeps for half of the time.
func (t *textScan) list(ctx context.Context, f inbox.Filter) (inbox.Page, error) {
	workers := 1
	if t.spareProcessors.TryLock() {
		defer t.spareProcessors.Unlock()
		workers = cores()
		if t.ingestIsBusy(ctx) {
			workers = max(workers/2, 1)
		}
	}
	f.Limit = workers * t.siftPerWorker
	return t.store.Sift(ctx, f, inbox.Sieve{Passes: t.text.mayBeIn, Name: t.text.given, Workers: workers})
}

// mayBeIn reports false if a request can be read, and does not have the text.
func (t *Text) mayBeIn(r inbox.Request) bool {
	if r.Gzipped { // a small one can inflate to many megabytes, so it is left to the throttled search, which reads one at a time
		return true
	}
	content, err := r.Content()
	return err != nil || t.isInRequest(r, content)
}
