package badgerstore

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/cespare/xxhash/v2"

	"github.com/postern-gateway/postern/inbox"
	"github.com/postern-gateway/postern/inbox/badgerstore/internal/badgerdb"
	"github.com/postern-gateway/postern/inbox/badgerstore/internal/schema"
)

// An audit recomputes, from the records and dedupe keys, what the rest of the index should hold. To save memory, it keeps
// only the sum of the hashes of each kind of key.
type audit struct {
	counters map[schema.Counter]int64
	sums     map[byte]uint64 // by the keys' first byte
}

// derivedKinds names the kinds of key that an audit checks.
var derivedKinds = map[byte]string{
	schema.QueuePrefix: "queues", schema.WaitingPrefix: "waiting deliveries", schema.KeyQueuePrefix: "order keys", schema.NamePrefix: "subjects and delivery ids", schema.OrphanPrefix: "expiring dedupe keys",
	schema.FetchPrefix: "pending fetches",
}

func (a *audit) expect(key []byte) { a.sums[key[0]] += xxhash.Sum64(key) }

// audit reads every record and dedupe key, and compares them with the queues, the counts and the summaries.
func (r reader) audit(throttle *throttle) error {
	coverage, err := r.readCoverage()
	if err != nil {
		return err
	}
	a, summaries := audit{map[schema.Counter]int64{}, map[byte]uint64{}}, summaryAudit{coverage: coverage}
	for item := range r.forward([]byte{schema.EventPrefix}, nil) {
		rec, err := recordIn(item)
		if err = errors.Join(err, throttle.step()); err != nil {
			return err
		}
		a.expectFor(rec)
		summaries.expectFor(rec)
	}
	for item := range r.forward([]byte{schema.DedupePrefix}, nil) {
		var key schema.DedupeEntry
		if err := errors.Join(decodeItem(item, &key), throttle.step()); err != nil {
			return err
		}
		a.counters[schema.KeyCount]++
		if key.IsOrphan() {
			a.expect(schema.OrphanKey(key.PassesUntil, schema.DigestIn(item.Key())))
		}
	}
	err = r.eachNamedRecord([]byte{schema.NamedRecordPrefix}, func(*inbox.Record) error {
		a.counters[schema.NamedRecordCount]++
		return throttle.step()
	})
	if err != nil {
		return err
	}
	for kind, name := range derivedKinds {
		var sum uint64
		for item := range r.forward([]byte{kind}, nil) {
			sum += xxhash.Sum64(item.Key())
			if err := throttle.step(); err != nil {
				return err
			}
		}
		if sum != a.sums[kind] {
			return fmt.Errorf("%w: its %s do not match its events", badgerdb.ErrDamaged, name)
		}
	}
	if err := a.compareCounters(r); err != nil {
		return err
	}
	return summaries.compare(r, throttle)
}

func (a *audit) expectFor(rec *schema.Record) {
	a.counters[schema.EventCount]++
	a.counters[schema.SegmentUse(rec.RequestAt.Segment)] += rec.RequestAt.Size
	if rec.HasObjectEntry() {
		a.counters[schema.SegmentUse(rec.ObjectAt.Segment)] += rec.ObjectAt.Size
	}
	if rec.HasPendingFetch() {
		a.counters[schema.FetchesBySource.For(rec.Source)]++
		a.expect(schema.FetchKeyOf(rec))
	}
	for _, key := range schema.NameKeys(rec) {
		a.expect(key)
	}
	for i := range rec.Deliveries {
		switch d := &rec.Deliveries[i]; d.Status {
		case inbox.Dead:
			a.counters[schema.DeadByTarget.For(d.Target)]++
		case inbox.Superseded:
			a.counters[schema.SupersededByTarget.For(d.Target)]++
		case inbox.Pending:
			a.counters[schema.PendingByTarget.For(d.Target)]++
			a.expect(schema.PendingKey(rec, i))
			if !d.OrderKey.IsZero() && !d.Waiting {
				a.expect(schema.KeyQueueKey(d.OrderKey))
			}
		}
	}
}

func (a *audit) compareCounters(r reader) error {
	stored, err := r.counters()
	if err != nil {
		return err
	}
	for name := range stored {
		if name == schema.EventCount || name == schema.KeyCount || name.Is(schema.PendingByTarget) || name.Is(schema.DeadByTarget) ||
			name.Is(schema.SupersededByTarget) || name.Is(schema.UseBySegment) || name.Is(schema.FetchesBySource) || name == schema.NamedRecordCount {
			a.counters[name] += 0 // so that one which should be zero is compared too
		}
	}
	for name, counted := range a.counters {
		if stored[name] != counted {
			return fmt.Errorf("%w: its count %q is %d, and should be %d", badgerdb.ErrDamaged, name, stored[name], counted)
		}
	}
	return nil
}

var errInterrupted = errors.New("the check was interrupted, since the inbox's index is being closed")

// A throttle makes a long check sleep now and then, and stops it when the index is about to be closed.
type throttle struct {
	store       *store
	ctx         context.Context
	sleepFactor int64 // it sleeps this many times as long as it has worked
	steps       int
	since       time.Time
}

func (s *store) newThrottle(ctx context.Context, sleepFactor int64) *throttle {
	return &throttle{store: s, ctx: ctx, sleepFactor: sleepFactor, since: time.Now()}
}

func (p *throttle) step() error {
	const work, longestSleep = 5 * time.Millisecond, 200 * time.Millisecond
	p.steps++
	if p.steps%64 != 0 {
		return nil
	}
	if p.store.interrupting.Load() {
		return errInterrupted
	}
	if worked := time.Since(p.since); worked >= work && p.sleepFactor > 0 && p.store.wipes.Load() == 0 { // a wipe waits for readers
		time.Sleep(min(time.Duration(p.sleepFactor*int64(worked)), longestSleep))
		p.since = time.Now()
	}
	return p.ctx.Err()
}
