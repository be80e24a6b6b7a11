package badgerstore

import (
	"fmt"
	"time"

	"github.com/postern-gateway/postern/inbox"
	"github.com/postern-gateway/postern/inbox/badgerstore/internal/badgerdb"
	"github.com/postern-gateway/postern/inbox/badgerstore/internal/codec"
	"github.com/postern-gateway/postern/inbox/badgerstore/internal/folder"
	"github.com/postern-gateway/postern/inbox/badgerstore/internal/journal"
	"github.com/postern-gateway/postern/inbox/badgerstore/internal/schema"
)

const (
	keyOverhead     = 128     // Badger bounds a transaction's keys as if each took about this many bytes
	maxBatchJournal = 4 << 20 // bounds how long small requests wait for large ones
)

// A batch is a group of journal entries, together with the transaction that applies them to the index. Its reads see its
// own writes.
type batch struct {
	reader
	store    *store
	version  uint64
	size     int
	err      error // fails the whole batch
	counters map[schema.Counter]int64
	backlog  map[schema.BacklogSecond]*schema.BacklogBucket
	deltas   map[string]*queueDelta // by target
	bulk     *bulkLoad              // set while a rebuild reads the journal

	summaries map[schema.Summary]int64 // by how much each has changed
	coverage  schema.Coverage

	queuedFetches  []queuedFetch
	changedRecords map[inbox.ID]bool
}

func (s *store) begin() (*batch, error) {
	if err := s.health.Measure(); err != nil {
		return nil, err
	}
	_, latest := s.snapshots.bounds()
	return &batch{
		reader:   reader{s.db.NewTransactionAt(latest, true)},
		store:    s,
		version:  latest + 1,
		counters: map[schema.Counter]int64{},
		backlog:  map[schema.BacklogSecond]*schema.BacklogBucket{},
		deltas:   map[string]*queueDelta{},

		summaries:      map[schema.Summary]int64{},
		coverage:       s.coverage,
		changedRecords: map[inbox.ID]bool{},
	}, nil
}

func (b *batch) full() bool {
	return b.size+(len(b.counters)+len(b.summaries))*keyOverhead >= badgerdb.MaxBatchBytes || b.store.journal.Uncommitted() >= maxBatchJournal
}

// record returns an event's record, including one that a rebuild still holds in memory.
func (b *batch) record(id inbox.ID) (*schema.Record, error) {
	if b.bulk != nil && b.bulk.records[id] != nil {
		return b.bulk.records[id], nil
	}
	return b.reader.record(id)
}

func (b *batch) put(key []byte, v codec.Value) { b.putBytes(key, codec.Encode(v, 64)) }

func (b *batch) putRecord(r *schema.Record) { b.putBytes(schema.EventKey(r.ID), codec.Encode(r, 256)) }

func (b *batch) putBytes(key, value []byte) {
	b.size += keyOverhead + len(value)
	b.noteChange(key)
	b.fail(b.txn.Set(key, value))
}

func (b *batch) delete(key []byte) {
	b.size += keyOverhead
	b.noteChange(key)
	b.fail(b.txn.Delete(key))
}

func (b *batch) fail(err error) {
	if b.err == nil {
		b.err = err
	}
}

func (b *batch) counter(name schema.Counter) int64 {
	if value, changed := b.counters[name]; changed {
		return value
	}
	return b.store.counters.get(name)
}

func (b *batch) count(name schema.Counter, by int64) { b.counters[name] = max(b.counter(name)+by, 0) }

// position returns the journal position of the last byte written, which grows with every entry.
func (b *batch) position() uint64 { return uint64(max(b.counter(schema.JournalEnd)-1, 0)) }

// nextSequence returns the sequence number for a delivery that the next entry starts.
func (b *batch) nextSequence() uint64 { return uint64(b.counter(schema.JournalEnd)) }

// noteSegmentTime sets the [schema.SegmentTime] of the segment with the latest entry, unless t is zero.
func (b *batch) noteSegmentTime(t time.Time) {
	if !t.IsZero() {
		b.counters[schema.SegmentTime(journal.Position(b.counter(schema.JournalEnd)).Segment())] = max(t.UnixMilli(), 1)
	}
}

func (b *batch) appendEntry(e *journal.Entry) (journal.Location, error) {
	if e.Body.IsCompressed() {
		if err := b.store.requireFormat(folder.FormatWithCompression); err != nil {
			return journal.Location{}, err
		}
	}
	at, err := b.store.journal.Append(e)
	if err != nil {
		b.store.health.SetFault(err)
		return at, err
	}
	b.counters[schema.JournalEnd] = int64(at.End())
	return at, nil
}

// commit syncs the journal, which makes the batch durable, and then commits to the index. The index is not synced: whatever
// it loses in a power cut, the next start replays from the journal.
func (b *batch) commit() error {
	s := b.store
	defer b.txn.Discard()
	if b.bulk != nil {
		b.bulk.write(b)
	}
	for name, value := range b.counters {
		if value == 0 {
			b.delete(schema.CounterKey(name))
		} else {
			b.put(schema.CounterKey(name), (*schema.Number)(&value))
		}
	}
	b.putBacklog()
	b.putSummaries()
	if b.size > 0 || b.coverage != s.coverage {
		b.put(schema.VersionKey(b.version), &b.coverage)
	}
	if b.err != nil {
		s.journal.Rollback()
		return fmt.Errorf("build a batch: %w", b.err)
	}
	if err := s.journal.Commit(); err != nil {
		s.health.SetFault(err)
		return err
	}
	if b.size > 0 {
		if err := s.commitIndex(b.txn, b.version); err != nil {
			return s.failIndex(err)
		}
		s.counters.update(b.counters)
		s.coverage = b.coverage
		s.claimedRecords.drop(b.changedRecords, b.version)
		s.snapshots.publish(b.version)
	}
	for target, n := range b.deltas {
		s.claims.of(target).addDelta(n)
	}
	for _, f := range b.queuedFetches {
		s.fetchClaims.lowerHead(f.source, f.slot)
		signal(s.fetchClaims.wake)
	}
	return nil
}

// A batchRun commits one batch after another, for a long task that runs while the writer does not.
type batchRun struct {
	store *store
	bulk  bool
	batch *batch // nil between batches
}

// do adds a change, and commits if the batch is full.
func (r *batchRun) do(c change) (err error) {
	if r.batch == nil {
		r.batch, err = r.store.begin()
		if err != nil {
			return err
		}
		if r.bulk {
			r.batch.bulk = &bulkLoad{records: map[inbox.ID]*schema.Record{}}
		}
	}
	r.batch.fail(c(r.batch))
	if r.batch.err != nil || r.batch.full() {
		return r.commit()
	}
	return nil
}

func (r *batchRun) commit() error {
	b := r.batch
	if b == nil {
		return nil
	}
	r.batch = nil
	if err := b.commit(); err != nil {
		return err
	}
	r.store.discardOldVersions()
	return r.store.closing.Err()
}
