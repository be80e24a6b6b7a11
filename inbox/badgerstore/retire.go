package badgerstore

import (
	"context"
	"errors"
	"maps"
	"slices"
	"time"

	"github.com/dgraph-io/badger/v4"

	"github.com/postern-gateway/postern/inbox"
	"github.com/postern-gateway/postern/inbox/badgerstore/internal/codec"
	"github.com/postern-gateway/postern/inbox/badgerstore/internal/health"
	"github.com/postern-gateway/postern/inbox/badgerstore/internal/journal"
	"github.com/postern-gateway/postern/inbox/badgerstore/internal/schema"
)

// Journal space is freed in two steps. First the oldest active segment is retired, after whatever is still needed from it
// has been rewritten at the journal's end. Segments retire in order, so a replay that sees an event also sees everything
// that happened to it later. Then a retired segment is deleted, once it holds no event's request or object.

// longAudit is how long an audit may take before retirements are spaced out, rather than tried at every purge.
const longAudit = time.Second

var errSegmentDamaged = errors.New("a segment of the journal is damaged, and waits for its repair")

// freeSegments retires and deletes what it can.
func (p *purge) freeSegments(ctx context.Context) error {
	s := p.store
	old, err := p.sealOldSegments(ctx)
	if err != nil {
		return err
	}
	if err := s.removeUnusedSegments(); err != nil {
		return err
	}
	diskIsLow := s.health.AdmitEvents(0) != nil
	halfIsDue := 2*len(old) >= len(s.journal.Active()) // however long audits take, the journal must not grow with them
	if diskIsLow || halfIsDue || time.Now().After(s.nextRetirement) {
		if err := p.retireSegments(ctx, old); err != nil {
			return err
		}
	}
	sparse, err := s.sparseSegments()
	if err != nil || len(sparse) == 0 {
		return err
	}
	var last sharedHead
	err = s.sweep(ctx, []byte{schema.EventPrefix}, nil, p.oldEvents(), func(item *badger.Item) change { return p.planMove(item, sparse, &last) })
	return errors.Join(err, s.removeUnusedSegments())
}

// retireSegments retires segments, oldest first. If the disk has no room to rewrite them all, it works in rounds, each of
// which frees room for the next.
func (p *purge) retireSegments(ctx context.Context, old []journal.Segment) error {
	s := p.store
	for len(old) > 0 {
		missing, err := s.suspectMissingSegments()
		if err != nil {
			return err
		}
		if missing { // retiring past the gap would hide it
			return errors.New("a segment of the journal is missing, and waits for its repair")
		}
		if err := s.auditForRetirement(ctx); err != nil {
			return err
		}
		var rewritten int
		for ; rewritten < len(old); rewritten++ {
			err = s.rewriteSegment(ctx, old[rewritten], p.now)
			if err != nil {
				break
			}
		}
		if rewritten == 0 || err != nil && !errors.Is(err, health.ErrNoSpace) && !errors.Is(err, errSegmentDamaged) {
			return err
		}
		if err := s.retireBefore(ctx, old[rewritten-1].Number+1); err != nil {
			return err
		}
		if err := s.removeUnusedSegments(); err != nil {
			return err
		}
		old = old[rewritten:]
	}
	return nil
}

// auditForRetirement runs before segments are rewritten, and again before they retire. Rewriting copies the index into the
// journal, so damage to the index would become permanent. Reads alone do not reveal that damage: Badger treats a block that
// fails its checksum as empty, so it finds no record, or an older version of it.
func (s *store) auditForRetirement(ctx context.Context) error {
	start := time.Now()
	err := s.auditIndex(s.newThrottle(ctx, 0))
	took := time.Since(start)
	if took > longAudit {
		s.nextRetirement = time.Now().Add(2 * auditGapFactor * took)
	}
	return err
}

// sealOldSegments returns the segments that are due to retire. It seals the open segment if that holds a purged request,
// which would otherwise stay on disk until the segment is full: on a quiet gateway, for ever.
func (p *purge) sealOldSegments(ctx context.Context) (old []journal.Segment, err error) {
	s := p.store
	var open int64
	var empty bool
	err = s.write(ctx, func(b *batch) error {
		open = s.journal.OpenSegment()
		empty = b.counter(schema.EventCount) == 0 && s.forgottenIn > 0
		if open == 0 || empty || s.forgottenIn == open {
			s.journal.SealSoon()
			open = journal.Position(b.counter(schema.JournalEnd)).Segment() + 1
		}
		s.forgottenIn = 0
		return nil
	})
	if err != nil {
		return nil, err
	}
	sealed := slices.DeleteFunc(s.journal.Active(), func(segment journal.Segment) bool { return segment.Number >= open })
	// Take everything up to the last old segment, so that one event with a future timestamp does not block the later
	// segments.
	count := 0
	for i, segment := range sealed {
		at := s.counters.get(schema.SegmentTime(segment.Number))
		if empty || at != 0 && at < p.cutoff.UnixMilli() || at == 0 && count == i {
			count = i + 1
		}
	}
	return sealed[:count], nil
}

// rewriteSegment rewrites, at the journal's end, a segment's events, orphan keys and named records that still exist.
func (s *store) rewriteSegment(ctx context.Context, segment journal.Segment, now time.Time) error {
	end, err := s.endOf(segment)
	if err != nil {
		return err
	}
	var events []inbox.ID
	var keys []inbox.Digest
	named := map[[2]string]bool{} // by kind and name
	var damaged bool
	err = s.journal.Scan(segment, 0, end, func(p *journal.Piece) error {
		var key schema.KeyState
		var record schema.NamedRecord
		switch {
		case p.State == journal.Damaged || p.State == journal.BodyDamaged:
			damaged = true
		case p.Kind == schema.KindEvent, p.Kind == schema.KindState:
			events = append(events, p.ID)
		case p.Kind == schema.KindKey && codec.Decode(p.Meta, &key) == nil:
			keys = append(keys, key.Digest)
		case p.Kind == schema.KindNamedRecord && codec.Decode(p.Meta, &record) == nil:
			named[[2]string{record.Kind, record.Name}] = true
		}
		return ctx.Err()
	})
	if err != nil {
		return err
	}
	if damaged { // we cannot tell which events it held
		s.checker.suspectSegment(segment.Number)
		return errSegmentDamaged
	}

	// Most have expired. Filter those out here, to take work off the writer.
	slices.SortFunc(events, inbox.ID.Compare)
	var changes []change
	err = s.view(func(r reader) error {
		for _, id := range slices.Compact(events) {
			_, err := r.record(id)
			if err == nil {
				changes = append(changes, rewriteEvent(id, now))
			} else if ignoreNotFound(err) != nil {
				return err
			}
		}
		return nil
	})
	if err != nil {
		return err
	}
	for _, digest := range keys {
		changes = append(changes, rewriteKey(digest, now))
	}
	for name := range named {
		changes = append(changes, rewriteNamedRecord(name[0], name[1], now))
	}
	for chunk := range slices.Chunk(changes, chunkSize) {
		if err := s.write(ctx, chunk...); err != nil {
			return err
		}
	}
	return nil
}

// endOf returns where an active segment ends, or -1 if the journal does not know.
func (s *store) endOf(segment journal.Segment) (int64, error) {
	ends, err := s.journal.Ends(segment.Number)
	if end, known := ends[segment.Number]; known {
		return end, err
	}
	return -1, err
}

// rewriteAndRetireAll rewrites everything in the index to the journal, and retires all earlier segments.
func (s *store) rewriteAndRetireAll(ctx context.Context) error {
	if err := s.auditForRetirement(ctx); err != nil {
		return err
	}
	var first int64
	err := s.write(ctx, func(b *batch) error {
		s.journal.SealSoon()
		first = journal.Position(b.counter(schema.JournalEnd)).Segment() + 1
		return nil
	})
	if err != nil {
		return err
	}
	err = s.sweep(ctx, []byte{schema.EventPrefix}, nil, nil, func(item *badger.Item) change {
		id := schema.IDIn(item.Key())
		return rewriteEvent(id, timeOf(id))
	})
	if err != nil {
		return err
	}
	now := time.Now()
	err = s.sweep(ctx, []byte{schema.OrphanPrefix}, nil, nil, func(item *badger.Item) change { return rewriteKey(schema.DigestIn(item.Key()), now) })
	if err != nil {
		return err
	}
	err = s.sweep(ctx, []byte{schema.NamedRecordPrefix}, nil, nil, func(item *badger.Item) change {
		kind, name := schema.KindAndNameIn(item.Key())
		return rewriteNamedRecord(kind, name, now)
	})
	if err != nil {
		return err
	}
	return s.retireBefore(ctx, first)
}

// rewriteEvent writes an event and its history to the journal again.
func rewriteEvent(id inbox.ID, now time.Time) change {
	return func(b *batch) error {
		rec, err := b.record(id)
		if err != nil {
			return ignoreNotFound(err)
		}
		if err := b.store.health.AdmitMaintenance(b.store.journal.Uncommitted()); err != nil {
			return err
		}
		if err := b.saveState(rec, rec.Clone(), now); err != nil {
			return err
		}
		for i := range rec.Deliveries {
			attempts, err := b.attempts(rec, i)
			b.fail(err)
			if len(attempts) > 1 {
				b.appendState(schema.KindAttempts, rec.ID, schema.HistoryOf(rec, i, attempts))
			}
		}
		return nil
	}
}

func rewriteKey(digest inbox.Digest, now time.Time) change {
	return func(b *batch) error {
		key, err := b.key(digest)
		if key != nil && key.IsOrphan() { // other keys are rewritten with their events
			b.appendState(schema.KindKey, key.Event, &schema.KeyState{Digest: digest, Key: *key, WrittenAt: now})
			b.noteSegmentTime(now)
		}
		return err
	}
}

// retireBefore rewrites the settings, and retires the segments numbered below first.
func (s *store) retireBefore(ctx context.Context, first int64) error {
	if err := s.auditForRetirement(ctx); err != nil {
		return err
	}
	retiring := slices.DeleteFunc(s.journal.Active(), func(segment journal.Segment) bool { return segment.Number >= first })
	var clearTimes []change // one each, since there can be more than a transaction holds
	for _, segment := range retiring {
		clearTimes = append(clearTimes, setCounter(schema.SegmentTime(segment.Number), 0))
	}
	if err := s.write(ctx, clearTimes...); err != nil {
		return err
	}
	err := s.write(ctx, func(b *batch) error {
		b.counters[schema.FirstActive] = max(b.counter(schema.FirstActive), first)
		values := s.counters.all()
		maps.Copy(values, b.counters)
		b.appendState(schema.KindSettings, inbox.ID{}, schema.SettingsIn(values))
		return nil
	})
	if err == nil {
		// Sync the index. If a power cut set it back to a position in a retired segment, it would have to be rebuilt.
		err = s.write(ctx, func(*batch) error {
			if err := s.syncIndex(s.db); err != nil {
				return s.failIndex(err)
			}
			return nil
		})
	}
	for i := 0; i < len(retiring) && err == nil; i++ {
		err = s.journal.Retire(retiring[i])
	}
	return err
}

func (s *store) removeUnusedSegments() error {
	for _, segment := range s.journal.Segments() {
		// Nothing is written to a retired segment, so one that is unused stays unused.
		if !segment.Retired {
			continue
		}
		err := s.view(func(reader) error { // which fails while the counters are being rebuilt
			if s.counters.get(schema.SegmentUse(segment.Number)) > 0 {
				return nil
			}
			return s.journal.Remove(segment)
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// sparseSegments returns the numbers of the retired segments of which less than half is in use.
func (s *store) sparseSegments() (map[int64]bool, error) {
	sparse := map[int64]bool{}
	for _, segment := range s.journal.Segments() {
		if !segment.Retired {
			continue
		}
		size, err := s.journal.Size(segment)
		if err != nil {
			return nil, err
		}
		if s.counters.get(schema.SegmentUse(segment.Number)) < size/2 {
			sparse[segment.Number] = true
		}
	}
	return sparse, nil
}

// planMove copies the request and the object of an old but unexpired event out of sparse segments, so that a few pending
// events do not keep whole segments on disk.
func (p *purge) planMove(item *badger.Item, sparse map[int64]bool, last *sharedHead) change {
	seen, err := recordIn(item)
	movesRequest := err != nil || sparse[seen.RequestAt.Segment] && !seen.RequestLost
	movesObject := sparse[seen.ObjectAt.Segment]
	if !movesRequest && !movesObject {
		return nil
	}
	return func(b *batch) (err error) {
		if movesRequest {
			err = p.moveRequest(seen.ID, sparse, last)(b)
		}
		if movesObject && err == nil {
			err = p.moveObject(seen.ID, sparse)(b)
		}
		return err
	}
}

// moveRequest copies an event's request to the journal's end, if it is in one of the sparse segments.
func (p *purge) moveRequest(id inbox.ID, sparse map[int64]bool, last *sharedHead) change {
	return func(b *batch) error {
		old, err := b.record(id)
		if err != nil {
			return ignoreNotFound(err)
		}
		if err := p.store.health.AdmitMaintenance(p.store.journal.Uncommitted() + old.RequestAt.Size); err != nil {
			return err
		}
		if !sparse[old.RequestAt.Segment] {
			return nil
		}
		request, body, err := p.store.storedRequestOf(old)
		if errors.Is(err, inbox.ErrDamaged) {
			p.store.checker.suspectSegment(old.RequestAt.Segment)
			return nil
		} else if err != nil {
			return err
		}
		rec := old.Clone()
		if err := b.appendRequest(last, rec, &request, body, b.appendEntry); err != nil {
			return err
		}
		b.fail(b.saveState(old, rec, p.now))
		return nil
	}
}
