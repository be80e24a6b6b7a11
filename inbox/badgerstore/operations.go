package badgerstore

import (
	"context"
	"time"

	"github.com/postern-gateway/postern/inbox"
	"github.com/postern-gateway/postern/inbox/badgerstore/internal/journal"
	"github.com/postern-gateway/postern/inbox/badgerstore/internal/schema"
)

// None of these asks the disk for the room that a new event needs, since clearing a backlog is the way out of a full disk.

func (s *store) Retry(ctx context.Context, deliveries []inbox.DeliveryRef) ([]bool, error) {
	return changeEach(ctx, s, deliveries, func(b *batch, ref inbox.DeliveryRef) (bool, error) {
		return b.changeDelivery(ref, func(d *inbox.Delivery, meta *schema.DeliveryMeta) bool {
			meta.Sequence = b.nextSequence()
			return d.Retry()
		})
	})
}

func (s *store) Cancel(ctx context.Context, deliveries []inbox.DeliveryRef, now time.Time) ([]bool, error) {
	return changeEach(ctx, s, deliveries, func(b *batch, ref inbox.DeliveryRef) (bool, error) {
		return b.changeDelivery(ref, func(d *inbox.Delivery, _ *schema.DeliveryMeta) bool { return d.Cancel(now) })
	})
}

func (s *store) Erase(ctx context.Context, erasures []inbox.Erasure, now time.Time) ([]bool, error) {
	return changeEach(ctx, s, erasures, func(b *batch, e inbox.Erasure) (bool, error) {
		old, err := b.record(e.Event)
		if err != nil || old.IsErased() {
			return false, err
		}
		rec := old.Clone()
		rec.Erase(e.Content, now)
		rec.RequestAt, rec.RequestLost, rec.ObjectAt = journal.Location{}, false, journal.Location{}
		rec.BodySavings = 0
		b.requireWipe(schema.UnwipedErasure)
		return true, b.saveState(old, rec, time.Time{})
	})
}

// requireWipe records that the next entry leaves bytes for a wipe to remove. It comes first, so that no crash keeps that
// entry without it.
func (b *batch) requireWipe(reason schema.Counter) {
	if b.counters[reason] == 0 { // once for each batch
		b.set(reason, b.counter(schema.JournalEnd))
	}
}

// changeEach applies a change to each item in order, and reports which ones it changed. An event that does not exist is not
// changed. It has one chunk in the writer's queue at a time, so that senders get their turn in between.
func changeEach[T any](ctx context.Context, s *store, items []T, apply func(*batch, T) (bool, error)) ([]bool, error) {
	changed := make([]bool, len(items))
	for next := 0; next < len(items); {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		err := s.write(ctx, func(b *batch) error {
			for end := min(next+chunkSize, len(items)); next < end && !b.full() && b.err == nil; next++ {
				var err error
				changed[next], err = apply(b, items[next])
				b.fail(ignoreNotFound(err))
			}
			return nil
		})
		if err != nil {
			return nil, err
		}
	}
	return changed, nil
}

// changeDelivery passes a copy of a delivery to edit, and saves it if edit returns true.
func (b *batch) changeDelivery(ref inbox.DeliveryRef, edit func(*inbox.Delivery, *schema.DeliveryMeta) bool) (bool, error) {
	old, err := b.record(ref.Event)
	if err != nil {
		return false, err
	}
	rec, i := old.Clone(), old.DeliveryIndex(ref.Target)
	if i < 0 {
		return false, nil
	}
	changed := edit(&rec.Deliveries[i], &rec.DeliveryMeta[i])
	if changed {
		b.saveDelivery(old, rec, i)
	}
	return changed, nil
}

func (s *store) Blocker(ctx context.Context, ref inbox.DeliveryRef) (head inbox.ID, err error) {
	err = s.view(func(r reader) error {
		rec, err := r.record(ref.Event)
		if err != nil {
			return ignoreNotFound(err)
		}
		d := rec.Delivery(ref.Target)
		if d == nil || !d.Waiting {
			return nil
		}
		var queue schema.KeyQueue
		if err := r.get(schema.KeyQueueKey(d.OrderKey), &queue); err != nil {
			return mustExist(err, "the queue of an order key")
		}
		head = queue.Head
		if head.IsZero() {
			head, err = r.searchHead(ctx, d)
		}
		return err
	})
	return head, err
}

// searchHead finds the head of a per-key queue that an earlier release wrote, which does not name it.
func (r reader) searchHead(ctx context.Context, waiting *inbox.Delivery) (inbox.ID, error) {
	for _, queue := range [...]schema.Queue{schema.RetryQueue, schema.FreshQueue} {
		for item := range r.forward(schema.QueueKeyPrefix(waiting.Target, queue), nil) {
			rec, i, err := r.pendingDelivery(schema.IDIn(item.Key()), waiting.Target)
			if err != nil {
				return inbox.ID{}, err
			}
			if rec.Deliveries[i].OrderKey == waiting.OrderKey {
				return rec.ID, nil
			}
			if err := ctx.Err(); err != nil {
				return inbox.ID{}, err
			}
		}
	}
	return inbox.ID{}, nil
}
