package badgerstore

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/postern-gateway/postern/inbox"
	"github.com/postern-gateway/postern/inbox/badgerstore/internal/codec"
	"github.com/postern-gateway/postern/inbox/badgerstore/internal/journal"
	"github.com/postern-gateway/postern/inbox/badgerstore/internal/schema"
)

// roomForPurge is the space that objects leave to the purge, which must rewrite before it can free anything.
const roomForPurge = maxBatchJournal

// objectEntry repeats the event's id in the metadata, so that a scan can name the event if the frame is damaged.
func objectEntry(id inbox.ID, object journal.Body) *journal.Entry {
	return &journal.Entry{Kind: schema.KindObject, ID: id, Meta: codec.Encode((*schema.ID)(&id), 32), Body: object}
}

// appendObject appends an object to the journal. It may use the reserve, since deliveries wait for it, and their events
// cannot be purged until they end.
func (b *batch) appendObject(e *journal.Entry) (journal.Location, error) {
	h, bytes := b.store.health, b.store.journal.Uncommitted()+e.Size()+roomForPurge
	if h.AdmitMaintenance(bytes) != nil {
		if err := h.MeasureFor(bytes); err != nil {
			return journal.Location{}, err
		}
		if err := h.AdmitMaintenance(bytes); err != nil {
			return journal.Location{}, fmt.Errorf("store the object of %s: %w", e.ID, err)
		}
	}
	return b.appendEntry(e)
}

// countObject adds an event's object to the use of its segment, or with a sign of -1 takes it away.
func (b *batch) countObject(rec *schema.Record, sign int64) {
	if rec.HasObjectEntry() {
		b.count(schema.SegmentUse(rec.ObjectAt.Segment), sign*rec.ObjectAt.Size)
	}
}

func (s *store) Object(_ context.Context, id inbox.ID) ([]byte, error) {
	var tried journal.Location
	var failure error
	for {
		rec, err := s.load(id)
		if err != nil {
			return nil, err
		}
		if failure != nil && rec.ObjectAt == tried {
			s.suspectObject(rec)
			return nil, failure
		}
		object, err := s.objectOf(rec)
		if !errors.Is(err, inbox.ErrDamaged) {
			return object, err
		}
		tried, failure = rec.ObjectAt, err // the purge may have moved it just now, or a wipe removed it
	}
}

func (s *store) objectOf(rec *schema.Record) ([]byte, error) {
	stored, err := s.storedObjectOf(rec)
	if err != nil {
		return nil, err
	}
	object, err := stored.Bytes()
	if err != nil {
		return nil, fmt.Errorf("the object of %s: %w", rec.ID, err)
	}
	return object, nil
}

func (s *store) storedObjectOf(rec *schema.Record) (journal.Body, error) {
	var entry journal.Entry
	var err error
	switch {
	case rec.IsErased():
		err = inbox.ErrErased
	case rec.Object.Status != inbox.ObjectFetched:
		err = inbox.ErrNotFound
	case !rec.HasObjectEntry():
		err = inbox.ErrDamaged
	default:
		entry, err = s.journal.Read(rec.ObjectAt)
		// If the entry is wiped, the record is out of date, or damage has cost it its erasure.
		if err == nil && (entry.Kind != schema.KindObject || entry.ID != rec.ID || entry.Wiped) {
			err = inbox.ErrDamaged
		}
	}
	if err != nil {
		return journal.Body{}, fmt.Errorf("the object of %s: %w", rec.ID, err)
	}
	return entry.Body, nil
}

// suspectObject schedules a check of the segment of an object that cannot be read, unless its loss is already reported.
func (s *store) suspectObject(rec *schema.Record) {
	if rec.HasObjectEntry() {
		s.checker.suspectSegment(rec.ObjectAt.Segment)
	}
}

// moveObject copies an event's object to the journal's end, if it is in one of the sparse segments.
func (p *purge) moveObject(id inbox.ID, sparse map[int64]bool) change {
	return func(b *batch) error {
		old, err := b.record(id)
		if err != nil || !sparse[old.ObjectAt.Segment] {
			return ignoreNotFound(err)
		}
		if err := p.store.health.AdmitMaintenance(p.store.journal.Uncommitted() + old.ObjectAt.Size); err != nil {
			return err
		}
		object, err := p.store.storedObjectOf(old)
		if errors.Is(err, inbox.ErrDamaged) {
			p.store.suspectObject(old)
			return nil
		} else if err != nil {
			return err
		}
		rec := old.Clone()
		rec.ObjectAt, err = b.appendEntry(objectEntry(id, object))
		if err != nil {
			return err
		}
		b.fail(b.saveState(old, rec, p.now))
		return nil
	}
}

// markObjectLost takes its location from an object that a scrub could not read, so that it is reported once.
func markObjectLost(seen *schema.Record) change {
	return func(b *batch) error {
		old, err := b.record(seen.ID)
		if err != nil || old.ObjectAt != seen.ObjectAt {
			return ignoreNotFound(err)
		}
		rec := old.Clone()
		rec.ObjectAt = journal.Location{}
		return b.saveState(old, rec, time.Time{})
	}
}
