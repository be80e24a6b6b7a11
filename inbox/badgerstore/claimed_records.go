package badgerstore

import (
	"slices"
	"sync"

	"github.com/postern-gateway/postern/inbox"
	"github.com/postern-gateway/postern/inbox/badgerstore/internal/schema"
)

// maxClaimedRecords bounds the cache of claimed records.
const maxClaimedRecords = 1024

// claimedRecords caches the records that claims have read, because the attempt and its result each need that record again.
// A commit drops every record that it changes before anyone can see that commit. So the cache never returns what an erasure,
// a cancellation, a replay or the purge has replaced. Its records are shared, and must not be changed.
type claimedRecords struct {
	mu      sync.Mutex
	records map[inbox.ID]*schema.Record
	version uint64 // of the last commit that changed any record
}

// add caches a record from a snapshot, unless a later commit may have changed it. Call it only inside [store.view].
func (c *claimedRecords) add(rec *schema.Record, snapshotVersion uint64) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if snapshotVersion < c.version {
		return
	}
	if c.records == nil || len(c.records) >= maxClaimedRecords { // some may be of claims that never end
		c.records = map[inbox.ID]*schema.Record{}
	}
	c.records[rec.ID] = rec
}

// get returns nil if the record must be read from the index.
func (c *claimedRecords) get(id inbox.ID) *schema.Record {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.records[id]
}

// drop removes the records that a commit has changed. Call it before that commit's version is published.
func (c *claimedRecords) drop(changed map[inbox.ID]bool, version uint64) {
	if len(changed) == 0 {
		return
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	c.version = version
	for id := range changed {
		delete(c.records, id)
	}
}

// reset empties the cache, since an index that is opened again may have other records and versions.
func (c *claimedRecords) reset() {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.records, c.version = nil, 0
}

// noteChange remembers the event if a key that the batch sets or deletes is that of a record.
func (b *batch) noteChange(key []byte) {
	if key[0] == schema.EventPrefix {
		b.changedRecords[schema.IDIn(key)] = true
	}
}

// claimedRecord is [batch.record] for an event that is likely to be claimed. The caller must not change the record.
func (b *batch) claimedRecord(id inbox.ID) (*schema.Record, error) {
	if rec := b.store.claimedRecords.get(id); rec != nil && !b.changedRecords[id] {
		return rec, nil
	}
	return b.record(id)
}

// loadClaimed is [store.load] for an event that is likely to be claimed. The caller must not change the record.
func (s *store) loadClaimed(id inbox.ID) (*schema.Record, error) {
	if rec := s.claimedRecords.get(id); rec != nil {
		return rec, nil
	}
	return s.load(id)
}

// copyOfEvent returns an event that shares no memory with its record, so that a caller of the store may change it.
func copyOfEvent(rec *schema.Record) inbox.Event {
	e := rec.Event
	e.Routes, e.Deliveries = slices.Clone(e.Routes), slices.Clone(e.Deliveries)
	e.RuleErrors, e.RuleNotes = slices.Clone(e.RuleErrors), slices.Clone(e.RuleNotes)
	return e
}
