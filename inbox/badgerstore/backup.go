package badgerstore

import (
	"context"
	"errors"
	"iter"
	"slices"
	"time"

	"github.com/dgraph-io/badger/v4"

	"github.com/postern-gateway/postern/inbox"
	"github.com/postern-gateway/postern/inbox/badgerstore/internal/folder"
	"github.com/postern-gateway/postern/inbox/badgerstore/internal/journal"
	"github.com/postern-gateway/postern/inbox/badgerstore/internal/schema"
	"github.com/postern-gateway/postern/inbox/internal/fetches"
)

func (s *store) Export(ctx context.Context, emit func(*inbox.Item) error) error {
	s.purging.Lock() // keeps the snapshot's segments on disk, and the horizons as they are
	defer s.purging.Unlock()
	if err := s.exportIndex(ctx, emit); err != nil {
		return err
	}
	if err := s.ledger.Export(ctx, emit); err != nil {
		return err
	}
	return s.rejections.Export(ctx, emit)
}

func (s *store) exportIndex(ctx context.Context, emit func(*inbox.Item) error) error {
	return s.view(func(r reader) error {
		for target := range s.counters.byName(schema.PausedByTarget) {
			if err := emit(&inbox.Item{Paused: target}); err != nil {
				return err
			}
		}
		for source, millis := range s.counters.byName(schema.HorizonBySource) {
			if err := emit(&inbox.Item{Horizon: &inbox.Horizon{Source: source, SignedAt: time.UnixMilli(millis).UTC()}}); err != nil {
				return err
			}
		}
		err := r.eachNamedRecord([]byte{schema.NamedRecordPrefix}, func(record *inbox.Record) error { return emit(&inbox.Item{Record: record}) })
		if err != nil {
			return err
		}
		for item := range r.forward([]byte{schema.OrphanPrefix}, nil) {
			digest := schema.DigestIn(item.Key())
			var key schema.DedupeEntry
			if err := r.get(schema.DedupeKey(digest), &key); err != nil {
				return mustExist(err, "a dedupe key that has outlived its event")
			}
			if err := emit(&inbox.Item{Key: new(key.Export(key.Source, digest))}); err != nil {
				return err
			}
		}
		for item := range r.forward([]byte{schema.EventPrefix}, nil) {
			whole, err := s.wholeEvent(r, item)
			if errors.Is(err, inbox.ErrDamaged) {
				err = emit(&inbox.Item{Damaged: schema.IDIn(item.Key())})
			} else if err == nil {
				err = emit(&inbox.Item{Event: whole})
			}
			if err != nil {
				return err
			}
			if err := ctx.Err(); err != nil {
				return err
			}
		}
		return nil
	})
}

func (s *store) wholeEvent(r reader, item *badger.Item) (*inbox.WholeEvent, error) {
	rec, err := recordIn(item)
	if err != nil {
		return nil, err
	}
	whole := &inbox.WholeEvent{Event: rec.Event, Attempts: make([][]inbox.Attempt, len(rec.Deliveries))}
	whole.Request, err = s.requestOf(rec)
	if err != nil && !errors.Is(err, inbox.ErrErased) {
		return nil, err
	}
	if err := s.exportObject(rec, whole); err != nil {
		return nil, err
	}
	for i := range rec.Deliveries {
		whole.Attempts[i], err = r.attempts(rec, i)
		if err != nil {
			return nil, err
		}
	}
	digest, key, err := r.keyOf(rec)
	whole.Key = key.Export(rec.Source, digest)
	return whole, err
}

// exportObject adds an event's object, if it has one. A damaged object costs only itself.
func (s *store) exportObject(rec *schema.Record, whole *inbox.WholeEvent) error {
	if !fetches.HasObject(&rec.Event) {
		return nil
	}
	object, err := s.objectOf(rec)
	if errors.Is(err, inbox.ErrDamaged) {
		s.suspectObject(rec)
		fetches.ExportDamaged(whole)
		return nil
	}
	whole.Object = object
	return err
}

func (s *store) Import(ctx context.Context, items iter.Seq2[*inbox.Item, error]) error {
	err := s.write(ctx, func(b *batch) error {
		for _, prefix := range []byte{schema.EventPrefix, schema.DedupePrefix} {
			for range b.forward([]byte{prefix}, nil) {
				return errors.New("the inbox is not empty")
			}
		}
		b.set(schema.Importing, 1)
		return nil
	})
	if err != nil {
		return err
	}
	var changes []change
	var refused []*inbox.WholeRejection
	var size int
	var last sharedHead
	flush := func() error {
		err := errors.Join(s.write(ctx, changes...), s.rejections.Restore(ctx, refused), ctx.Err())
		changes, refused, size = nil, nil, 0
		return err
	}
	for item, err := range items {
		switch {
		case err != nil:
		case item.Usage != nil:
			err = s.AddUsage(ctx, *item.Usage)
		case item.Audit != nil:
			err = s.ledger.AppendAudit(*item.Audit)
		case item.Rejection != nil:
			refused = append(refused, item.Rejection)
			size += len(item.Rejection.Request.Body)
		case item.Event != nil:
			body, object := journal.NewBody(item.Event.Request.Body), journal.NewBody(item.Event.Object)
			changes = append(changes, func(b *batch) error { return b.importEvent(item.Event, body, object, &last) })
			changes = append(changes, importAttempts(item.Event)...)
			size += len(item.Event.Request.Body) + len(item.Event.Object)
		default:
			changes = append(changes, func(b *batch) error { return b.importItem(item) })
		}
		if err == nil && (len(changes)+len(refused) >= chunkSize || size >= maxBatchJournal) {
			err = flush()
		}
		if err != nil {
			return err
		}
	}
	if err := flush(); err != nil {
		return err
	}
	return s.write(ctx, setCounter(schema.Importing, 0))
}

func (b *batch) importItem(item *inbox.Item) error {
	switch {
	case item.Key != nil:
		state := &schema.KeyState{Digest: item.Key.Digest, Key: schema.DedupeEntryOf(item.Key)}
		state.Key.Source = item.Key.Source
		b.appendState(schema.KindKey, state.Key.Event, state)
		b.fail(b.applyKey(state))
	case item.Record != nil:
		return b.setNamedRecord(*item.Record)
	case item.Horizon != nil:
		horizon := schema.HorizonBySource.For(item.Horizon.Source)
		b.set(horizon, max(b.counter(horizon), item.Horizon.SignedAt.UnixMilli()))
	case item.Paused != "":
		b.set(schema.PausedByTarget.For(item.Paused), 1)
	}
	return nil
}

// importAttempts returns a change for each delivery with a history, since an event's can outgrow one transaction.
func importAttempts(w *inbox.WholeEvent) (changes []change) {
	for i, attempts := range w.Attempts {
		if len(attempts) > 1 && i < len(w.Event.Deliveries) {
			history := &schema.AttemptHistory{Target: w.Event.Deliveries[i].Target, Attempts: attempts[:len(attempts)-1]}
			changes = append(changes, func(b *batch) error {
				b.appendState(schema.KindAttempts, w.Event.ID, history)
				b.fail(b.applyAttempts(w.Event.ID, history))
				return nil
			})
		}
	}
	return changes
}

func (b *batch) importEvent(w *inbox.WholeEvent, body, object journal.Body, last *sharedHead) error {
	if len(w.Attempts) != len(w.Event.Deliveries) {
		return inbox.ErrDamaged
	}
	rec := &schema.Record{Event: w.Event, Dedupe: w.Key.Digest, DeliveryMeta: make([]schema.DeliveryMeta, len(w.Attempts))}
	if rec.Object.Status != "" {
		if err := b.store.requireFormat(folder.FormatWithFetches); err != nil {
			return err
		}
	}
	var err error
	if !rec.IsErased() {
		err = b.appendRequest(last, rec, &w.Request, body, b.appendEvent)
		if err != nil {
			return err
		}
	}
	if fetches.HasObject(&rec.Event) {
		rec.ObjectAt, err = b.appendEvent(objectEntry(rec.ID, object))
		if err != nil {
			return err
		}
	}
	rec.Deliveries = slices.Clone(rec.Deliveries)
	for i, attempts := range w.Attempts {
		rec.DeliveryMeta[i] = schema.DeliveryMeta{Sequence: b.nextSequence(), Recorded: len(attempts)}
	}
	key := schema.DedupeEntryOf(&w.Key)
	key.Event = rec.ID
	b.appendEventState(rec, key, timeOf(rec.ID))
	b.save(nil, rec)
	b.fail(b.setKey(rec.Dedupe, &key))
	return nil
}
