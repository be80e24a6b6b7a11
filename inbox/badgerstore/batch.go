package badgerstore

import (
	"cmp"
	"fmt"
)

const (
	keyOverhead     = 128     // Badger bounds a transaction's keys as if each took about this many bytes
	maxBatchJournal = 4 << 20 // bounds how long small requests wait for large ones
)

// A batch is one transaction on the index, with the journal entries that it refers to.
// Its reads see its own writes.
type batch struct {
	reader
	store   *store
	version uint64
	size    int
	err     error // spoils the whole batch
	// unjournaled is set if the batch changes anything that salvage could not make again from the journal.
	unjournaled bool
	tallies     map[tally]int64
	owed        map[owedSecond]*owed
	news        map[string]*news // by target
}

func (s *store) begin() (*batch, error) {
	if s.db == nil || s.mustReopen {
		return nil, cmp.Or(s.health.lastFault(), errClosed)
	}
	if err := s.health.measure(); err != nil {
		return nil, err
	}
	_, latest := s.snapshots.bounds()
	return &batch{
		reader:  reader{s.db.NewTransactionAt(latest, true)},
		store:   s,
		version: latest + 1,
		tallies: map[tally]int64{},
		owed:    map[owedSecond]*owed{},
		news:    map[string]*news{},
	}, nil
}

func (b *batch) full() bool {
	return b.size >= maxBatchBytes || b.store.journal.uncommitted() >= maxBatchJournal
}

func (b *batch) put(key []byte, v storable) { b.putBytes(key, encode(v, 48)) }

func (b *batch) putRecord(r *record) { b.putBytes(eventKey(r.ID), encode(r, 256)) }

func (b *batch) putBytes(key, value []byte) {
	b.size += keyOverhead + len(value)
	b.spoil(b.txn.Set(key, value))
}

func (b *batch) delete(key []byte) {
	b.size += keyOverhead
	b.spoil(b.txn.Delete(key))
}

func (b *batch) spoil(err error) {
	if b.err == nil {
		b.err = err
	}
}

func (b *batch) tally(name tally) int64 {
	if value, changed := b.tallies[name]; changed {
		return value
	}
	return b.store.tallies.get(name)
}

func (b *batch) count(name tally, by int64) int64 {
	value := max(b.tally(name)+by, 0)
	b.tallies[name] = value
	return value
}

// appendEntry adds an entry to the journal, for an event of this batch to refer to.
func (b *batch) appendEntry(e entry) (location, error) {
	at, err := b.store.journal.append(e)
	if err != nil {
		b.store.health.setFault(err)
		return at, err
	}
	b.tallies[journalEnd] = at.end()
	return at, nil
}

// hold counts a journal entry as in use.
func (b *batch) hold(at location) {
	use := segmentUse(at.segment)
	b.tallies[use] = max(b.tally(use), 1) + at.size
}

// letGo counts a journal entry as unused.
func (b *batch) letGo(at location) { b.count(segmentUse(at.segment), -at.size) }

// commit syncs the journal and then changes the index, which so never refers to what is not there.
func (b *batch) commit() error {
	s := b.store
	defer b.txn.Discard()
	for name, value := range b.tallies {
		if value == 0 {
			b.delete(tallyKey(name))
		} else {
			b.put(tallyKey(name), (*storedNumber)(&value))
		}
	}
	b.putOwed()
	if b.err != nil {
		s.journal.rollback()
		return fmt.Errorf("build a batch: %w", b.err)
	}
	if err := s.journal.commit(); err != nil {
		s.health.setFault(err)
		return err
	}
	if b.size > 0 {
		if err := b.commitToIndex(); err != nil {
			return s.failIndex(err)
		}
		s.tallies.update(b.tallies)
		s.snapshots.publish(b.version)
	}
	for target, n := range b.news {
		s.queues.of(target).tell(n)
	}
	return nil
}
