package pgstore

import (
	"context"
	"sync"
	"time"

	"github.com/postern-gateway/postern/inbox"
)

// rescanBatches is how many batches of the events that earlier calls left one call of PurgeSource looks at again.
const rescanBatches = 100

// A sourceScan is how far PurgeSource has come for one source. The index of events by source may be missing, and would
// not leave out those that are pending. So a call looks at all that has grown old since the call before,
// and at the next part of what is older, where a pending delivery may since have ended.
type sourceScan struct {
	seen      inbox.ID // every event before this was looked at once
	rescanned inbox.ID // the next call looks again at those after this
}

// sourceScans holds a sourceScan for each source. A gateway that has none starts from the oldest event.
type sourceScans struct {
	mu       sync.Mutex
	bySource map[string]sourceScan
}

func (s *sourceScans) get(source string) sourceScan {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.bySource[source]
}

func (s *sourceScans) set(source string, scan sourceScan) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.bySource == nil {
		s.bySource = map[string]sourceScan{}
	}
	s.bySource[source] = scan
}

func (s *store) PurgeSource(ctx context.Context, source string, now time.Time, retention, keyRetention time.Duration) (int, error) {
	if source == "" || !fitsText(source) { // no event has it
		return 0, nil
	}
	now, err := s.earlierOfClocks(ctx, now)
	if err != nil {
		return 0, err
	}
	x := &expiry{source: source, cutoff: now.Add(-retention), now: now, keyRetention: keyRetention}
	scan := s.sourceScans.get(source)
	defer func() { s.sourceScans.set(source, scan) }()

	purged, last, err := s.purgeRange(ctx, x, scan.rescanned, scan.seen, rescanBatches)
	if err != nil {
		return purged, err
	}
	scan.rescanned = last
	for {
		more, last, err := s.purgeRange(ctx, x, scan.seen, x.end(), 1)
		purged += more
		if err != nil {
			return purged, err
		}
		if last.IsZero() {
			scan.seen = inbox.FirstID(x.cutoff)
			return purged, nil
		}
		scan.seen = last
	}
}
