package badgerstore

import (
	"context"
	"errors"
	"time"

	"github.com/dgraph-io/badger/v4"

	"github.com/postern-gateway/postern/inbox"
	"github.com/postern-gateway/postern/inbox/badgerstore/internal/schema"
	"github.com/postern-gateway/postern/internal/times"
)

// A purge is one pass over the events that are older than the retention.
type purge struct {
	store       *store
	now, cutoff time.Time
	forgotten   int
}

func (s *store) Purge(ctx context.Context, now time.Time, retention time.Duration) (int, error) {
	locked := s.purging.TryLock()
	if locked {
		defer s.purging.Unlock()
	} else if s.wipes.Load() == 0 {
		return 0, nil // a backup, a check or another purge is under way
	}
	p := &purge{store: s, now: now, cutoff: now.Add(-retention)}
	if err := s.sweep(ctx, []byte{schema.EventPrefix}, nil, p.oldEvents(), p.planEvent); err != nil {
		return p.forgotten, err
	}
	if err := s.sweep(ctx, []byte{schema.OrphanPrefix}, nil, schema.OrphanKey(now, inbox.Digest{}), p.planOrphanKey); err != nil {
		return p.forgotten, err
	}
	if !locked { // a wipe needs the segments to stay, but events may expire meanwhile
		return p.forgotten, nil
	}
	// The remaining steps go by what is stored, not by what this pass deleted, so they also finish the work of an
	// interrupted pass.
	if err := s.dropStrayAttempts(ctx); err != nil {
		return p.forgotten, err
	}
	if err := p.freeSegments(ctx); err != nil {
		return p.forgotten, err
	}
	return p.forgotten, errors.Join(s.compactIfWorthwhile(ctx), s.ledger.Purge(now, p.cutoff))
}

// oldEvents returns the exclusive upper bound of the keys of events that arrived before the cutoff.
func (p *purge) oldEvents() []byte {
	return schema.EventKey(inbox.FirstID(p.cutoff.Add(time.Millisecond)))
}

func (p *purge) planEvent(item *badger.Item) change {
	seen, err := recordIn(item)
	if err == nil && !seen.Expired(p.cutoff) {
		return nil
	}
	return func(b *batch) error {
		rec, err := b.record(seen.ID)
		if err != nil || !rec.Expired(p.cutoff) {
			return ignoreNotFound(err)
		}
		b.store.forgottenIn = max(b.store.forgottenIn, rec.RequestAt.Segment, rec.ObjectAt.Segment)
		return p.deleteEvent(b, rec, time.Time{})
	}
}

// deleteEvent deletes an expired event. Its dedupe key stays, as an orphan, until keepKeyUntil and while a replayed request
// could still be inside the replay window. After that, the source's horizon refuses the request even if the window is
// widened.
func (p *purge) deleteEvent(b *batch, rec *schema.Record, keepKeyUntil time.Time) error {
	key, err := b.key(rec.Dedupe)
	if err != nil {
		return err
	}
	if key != nil && key.Event == rec.ID {
		orphan := *key
		orphan.Source, orphan.PassesUntil = rec.Source, times.Later(key.PassesUntil, keepKeyUntil)
		if !orphan.PassesUntil.Before(p.now) {
			b.saveKey(rec.Dedupe, key, &orphan)
			key = &orphan
		}
	}
	b.appendState(schema.KindForget, rec.ID, nil)
	b.forget(rec, key)
	p.forgotten++
	return nil
}

func (p *purge) planOrphanKey(item *badger.Item) change {
	digest := schema.DigestIn(item.Key())
	return func(b *batch) error {
		key, err := b.key(digest)
		if key == nil || !key.IsOrphan() || !key.PassesUntil.Before(p.now) {
			return err
		}
		if _, err := b.record(key.Event); !errors.Is(err, inbox.ErrNotFound) {
			return err // a spent proof stays for as long as its event
		}
		state := &schema.KeyState{Digest: digest, Key: *key, Expired: true}
		b.appendState(schema.KindKey, key.Event, state)
		b.fail(b.applyKey(state))
		b.count(schema.PurgedCount, 1)
		return nil
	}
}

func (s *store) dropStrayAttempts(ctx context.Context) error {
	if s.counters.get(schema.StrayAttempts) == 0 {
		return nil
	}
	err := s.sweep(ctx, []byte{schema.AttemptPrefix}, nil, nil, func(item *badger.Item) change {
		key := item.KeyCopy(nil)
		return func(b *batch) error {
			_, err := b.record(inbox.ID(key[1:]))
			if errors.Is(err, inbox.ErrNotFound) {
				b.delete(key)
			}
			return ignoreNotFound(err)
		}
	})
	if err != nil {
		return err
	}
	return s.write(ctx, setCounter(schema.StrayAttempts, 0))
}

const (
	// smallIndex is the size up to which compacting is quick enough to do under traffic.
	smallIndex = 64 << 20
	// minPurged is the number of purged events below which compacting gains too little.
	minPurged = 2000
)

// compactIfWorthwhile frees the space that purged events take in the index. Badger does that only when new writes push
// deletions down its levels: never while idle, and late while the index is small.
func (s *store) compactIfWorthwhile(ctx context.Context) error {
	end := s.counters.get(schema.JournalEnd)
	idle := end == s.endAtLastPurge
	s.endAtLastPurge = end

	purged, left := s.counters.get(schema.PurgedCount), s.counters.get(schema.EventCount)
	worthwhile := purged >= max(left, minPurged) || purged > 0 && left == 0 && idle
	if !worthwhile || !idle && s.health.MeasureIndex() > smallIndex {
		return nil
	}
	return s.compactIndex(ctx)
}

// compactIndex merges the memtable and all tables into one level. The caller holds purging.
func (s *store) compactIndex(ctx context.Context) error {
	if err := s.write(ctx, putFlushKey); err != nil {
		return err
	}
	if err := s.write(ctx, flushMemtable); err != nil {
		return err
	}
	if err := s.view(func(reader) error { return s.db.Flatten(1) }); err != nil {
		return err
	}
	s.health.MeasureIndex()
	return s.write(ctx, setCounter(schema.PurgedCount, 0))
}

func putFlushKey(b *batch) error {
	b.putBytes([]byte{schema.FlushPrefix}, nil)
	return nil
}

// flushMemtable writes the memtable to disk and compacts it. Badger offers that only as a part of DropPrefix, which needs a
// live key to drop and fails concurrent writes. Running in the writer rules those out.
func flushMemtable(b *batch) error {
	s := b.store
	s.discardOldVersions()
	err := s.db.DropPrefix([]byte{schema.FlushPrefix})
	if err != nil {
		b.fail(s.failIndex(err))
	}
	return err
}
