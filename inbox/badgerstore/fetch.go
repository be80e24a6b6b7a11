package badgerstore

import (
	"context"
	"sync"
	"time"

	"github.com/postern-gateway/postern/inbox"
	"github.com/postern-gateway/postern/inbox/badgerstore/internal/journal"
	"github.com/postern-gateway/postern/inbox/badgerstore/internal/schema"
	"github.com/postern-gateway/postern/inbox/internal/fetches"
)

// fetchClaims tracks the claims of fetches. They are only in memory, so they end with the process.
type fetchClaims struct {
	wake chan struct{}

	// The writer takes only mu, so it never waits for a claim in progress.
	mu sync.Mutex
	// heads is, by source, the lowest slot that may hold a fetch. Seeking from it skips the deleted keys before that.
	heads map[string]uint64

	claiming sync.Mutex
	leases   map[inbox.ID]int64
}

// lowerHead notes that a slot of a source's queue may be filled.
func (f *fetchClaims) lowerHead(source string, slot uint64) {
	f.mu.Lock()
	defer f.mu.Unlock()
	f.heads[source] = min(f.heads[source], slot)
}

// takeHead returns where a scan starts, which must then lower the head to the first slot that it finds. Call it before
// taking the scan's snapshot: the writer lowers the head for any commit that the snapshot may miss.
func (f *fetchClaims) takeHead(source string) uint64 {
	f.mu.Lock()
	defer f.mu.Unlock()
	head := f.heads[source]
	f.heads[source] = noSlot
	return head
}

// rewind makes the next claims read every queue from its start.
func (f *fetchClaims) rewind() {
	f.mu.Lock()
	defer f.mu.Unlock()
	clear(f.heads)
	signal(f.wake)
}

// release ends a result's claim, unless a later one has taken its place.
func (f *fetchClaims) release(r *inbox.FetchResult) {
	f.claiming.Lock()
	defer f.claiming.Unlock()
	if f.leases[r.Event] == r.Lease {
		delete(f.leases, r.Event)
	}
	if r.State.Status == inbox.ObjectPending { // a claim since the commit has passed over it
		signal(f.wake)
	}
}

// queueFetch counts and queues an event's fetch, if that is pending.
func (b *batch) queueFetch(rec *schema.Record) {
	if !rec.HasPendingFetch() {
		return
	}
	b.count(schema.FetchesBySource.For(rec.Source), 1)
	b.putBytes(schema.FetchKeyOf(rec), nil)
	b.queuedFetches = append(b.queuedFetches, queuedFetch{rec.Source, schema.SlotAt(rec.Object.Due)})
}

// queuedFetch is a slot that a batch has filled.
type queuedFetch struct {
	source string
	slot   uint64
}

// unqueueFetch is the reverse of queueFetch.
func (b *batch) unqueueFetch(rec *schema.Record) {
	if rec.HasPendingFetch() {
		b.count(schema.FetchesBySource.For(rec.Source), -1)
		b.delete(schema.FetchKeyOf(rec))
	}
}

func (s *store) WakeFetches() <-chan struct{} { return s.fetchClaims.wake }

func (s *store) PendingFetches(context.Context) (map[string]int, error) {
	pending := map[string]int{}
	err := s.view(func(reader) error { // which fails while the counters are being rebuilt
		for source, count := range s.counters.byName(schema.FetchesBySource) {
			pending[source] = int(count)
		}
		return nil
	})
	return pending, err
}

func (s *store) ClaimFetches(_ context.Context, c inbox.FetchClaim) (jobs []inbox.FetchJob, next time.Time, err error) {
	f := &s.fetchClaims
	f.claiming.Lock()
	defer f.claiming.Unlock()
	head, first := f.takeHead(c.Source), uint64(noSlot)
	if head == noSlot {
		return nil, time.Time{}, nil
	}
	err = s.view(func(r reader) error {
		for item := range r.forward(schema.FetchKeyPrefix(c.Source), schema.FetchKey(c.Source, head, inbox.ID{})) {
			id, slot := schema.IDIn(item.Key()), schema.SlotIn(item.Key())
			first = min(first, slot)
			if _, taken := f.leases[id]; taken {
				continue
			}
			if slot > schema.SlotAt(c.Now) || len(jobs) >= c.Max {
				next = time.Unix(0, int64(slot)).UTC()
				return nil
			}
			rec, err := r.record(id)
			if err != nil {
				return mustExist(err, "the event of a pending fetch")
			}
			jobs = append(jobs, inbox.FetchJob{Event: rec.Event, Lease: rec.FetchResults + 1})
		}
		return nil
	})
	if err != nil {
		f.lowerHead(c.Source, head)
		return nil, time.Time{}, err
	}
	f.lowerHead(c.Source, first)
	for i := range jobs {
		f.leases[jobs[i].Event.ID] = jobs[i].Lease
	}
	return jobs, next, nil
}

// FinishFetches records each result that it can. So an object for which the disk has no room holds up no other result.
func (s *store) FinishFetches(ctx context.Context, results []inbox.FetchResult) error {
	if err := fetches.CheckResults(results); err != nil {
		return err
	}
	changes := make([]change, len(results))
	for i := range results {
		r := &results[i]
		state := fetches.StateAfter(r)
		var object *journal.Entry // it is compressed here, to take work off the writer
		if state.Status == inbox.ObjectFetched {
			object = objectEntry(r.Event, journal.NewBody(r.Object))
		}
		changes[i] = func(b *batch) error { return b.finishFetch(r, state, object) }
	}
	if err := s.write(ctx, changes...); err != nil {
		return err
	}
	for i := range results {
		s.fetchClaims.release(&results[i])
	}
	return nil
}

// finishFetch journals the object before the state that points to it. A crash between the two leaves the fetch pending.
func (b *batch) finishFetch(r *inbox.FetchResult, state inbox.ObjectState, object *journal.Entry) error {
	old, err := b.record(r.Event)
	if err != nil {
		return ignoreNotFound(err)
	}
	if !old.HasPendingFetch() || r.Lease <= old.FetchResults {
		return nil
	}
	rec := old.Clone()
	rec.FetchResults = r.Lease
	fetches.SetState(&rec.Event, state)
	if object != nil {
		rec.ObjectAt, err = b.appendObject(object)
		if err != nil {
			return err
		}
	}
	b.fail(b.saveState(old, rec, time.Time{}))
	return nil
}
