package badgerstore

import (
	"context"
	"errors"

	"github.com/postern-gateway/postern/inbox"
)

// A pending delivery is in one of three places: waiting in the line of its order key, in its target's
// fresh lane, or in its target's retry lane. The functions here move it, and change its record to
// match. Their callers put the record.

// start makes a delivery pending.
func (b *batch) start(rec *record, i int) {
	d := &rec.Deliveries[i]
	d.Status = inbox.Pending
	b.count(pendingOf.named(d.Target), 1)
	b.owe(d.Target, &rec.Event)
	if d.Waiting = !d.OrderKey.IsZero() && b.joinLine(d.OrderKey, rec.ID); !d.Waiting {
		b.enqueue(rec, i)
	}
}

// end counts a delivery out that was in a lane, and lets the next in its line go.
func (b *batch) end(target string, id inbox.ID, orderKey inbox.Digest, status inbox.Status) {
	b.count(pendingOf.named(target), -1)
	b.settle(target, id)
	if status == inbox.Dead {
		b.count(deadOf.named(target), 1)
	}
	if !orderKey.IsZero() {
		b.advanceLine(target, orderKey)
	}
}

func laneOf(d *inbox.Delivery) lane {
	if d.Attempts == 0 {
		return freshLane
	}
	return retryLane
}

func (b *batch) enqueue(rec *record, i int) {
	d := &rec.Deliveries[i]
	l, slot := laneOf(d), slotAt(d.Due)
	if l == freshLane {
		slot = uint64(b.count(lastSlot, 1))
	}
	rec.books[i].slot = slot
	// With the order key at hand, the line can go on even if the record is damaged.
	var value []byte
	if !d.OrderKey.IsZero() {
		value = append(value, d.OrderKey[:]...)
	}
	b.putBytes(queueKey(d.Target, l, slot, rec.ID), value)
	b.newsFor(d.Target).queued(l, slot)
}

func (b *batch) dequeue(rec *record, i int) {
	d := &rec.Deliveries[i]
	b.delete(queueKey(d.Target, laneOf(d), rec.books[i].slot, rec.ID))
}

// joinLine reports whether the event has to wait behind others with its order key.
func (b *batch) joinLine(key inbox.Digest, id inbox.ID) (waits bool) {
	l, waits := b.line(key)
	if waits {
		b.put(waitingKey(key, l.end), (*storedID)(&id))
		l.end++
	}
	b.put(lineKey(key), &l)
	return waits
}

func (b *batch) advanceLine(target string, key inbox.Digest) {
	for l, _ := b.line(key); l.next < l.end && b.err == nil; {
		var id inbox.ID
		found := b.getOrReport(waitingKey(key, l.next), (*storedID)(&id))
		b.delete(waitingKey(key, l.next))
		l.next++
		b.put(lineKey(key), &l)

		rec := &record{Event: inbox.Event{ID: id}}
		if found && b.getOrReport(eventKey(id), rec) {
			i := rec.index(target)
			rec.Deliveries[i].Waiting = false
			b.enqueue(rec, i)
			b.putRecord(rec)
			return
		}
		b.store.log.Error("a waiting delivery is lost to damage", "event", id.String(), "target", target)
		b.count(pendingOf.named(target), -1)
		b.settle(target, id)
	}
	b.delete(lineKey(key))
}

// line returns the line of an order key, if it has one. A damaged one is made again from those who
// wait in it, who would otherwise wait for ever.
func (b *batch) line(key inbox.Digest) (l line, found bool) {
	err := b.get(lineKey(key), &l)
	if !errors.Is(err, inbox.ErrDamaged) {
		b.spoil(unlessLost(err))
		return l, err == nil
	}
	b.store.log.Error("the line of an order key was damaged and is made again")
	l = line{}
	for item := range b.forward(waitingKeyPrefix(key), nil) {
		if l.end == 0 {
			l.next = placeIn(item.Key())
		}
		l.end = placeIn(item.Key()) + 1
	}
	return l, true
}

// getOrReport is get for a change that has begun to write. It reports whether there is a good value.
func (b *batch) getOrReport(key []byte, v storable) bool {
	err := b.get(key, v)
	if errors.Is(err, inbox.ErrDamaged) {
		b.store.log.Error("a value in the inbox is damaged", "kind", string(key[:1]))
	} else if !errors.Is(err, inbox.ErrNotFound) {
		b.spoil(err)
	}
	return err == nil
}

func (s *store) Finish(ctx context.Context, target string, results []inbox.Result) error {
	changes := make([]change, len(results))
	for i := range results {
		changes[i] = func(b *batch) error { return b.finish(target, &results[i]) }
	}
	return s.write(ctx, changes...)
}

func (b *batch) finish(target string, r *inbox.Result) error {
	rec, err := b.record(r.Event)
	if err != nil && !inbox.IsLost(err) {
		return err
	}
	news := b.newsFor(target)
	news.finished = append(news.finished, claim{r.Event, r.Attempt.Replay, r.Attempt.Number})
	if err != nil || rec.index(target) < 0 {
		// Claims have passed over its entry. The next finds it again and buries it, which frees its order key.
		news.queued(freshLane, 0)
		news.queued(retryLane, 0)
		return nil //nolint:nilerr // there is nowhere to record it
	}
	i := rec.index(target)
	d, book := &rec.Deliveries[i], &rec.books[i]
	if d.Last.Replay > r.Attempt.Replay || d.Last.Replay == r.Attempt.Replay && d.Last.Number >= r.Attempt.Number {
		// An earlier call recorded it, though it may have failed before it freed the claim.
		if d.Status == inbox.Pending && !d.Waiting {
			news.queued(laneOf(d), book.slot)
		}
		return nil
	}
	if book.recorded > 0 {
		b.put(attemptKey(rec.ID, i, book.recorded-1), (*attempt)(&d.Last))
	}
	book.recorded++

	queued := d.Status == inbox.Pending && !d.Waiting
	if queued {
		b.dequeue(rec, i)
	}
	if d.Apply(*r) && d.Status != inbox.Pending {
		b.end(target, rec.ID, d.OrderKey, d.Status)
	} else if queued {
		b.enqueue(rec, i) // also if a replay overtook the attempt: claims have passed over its slot
	}
	b.putRecord(rec)
	return nil
}

func (s *store) Amend(ctx context.Context, target string, amendments []inbox.Amendment) ([]bool, error) {
	q := s.queues.of(target)
	q.claiming.Lock() // so that none is claimed between the look and the commit
	defer q.claiming.Unlock()
	q.catchUp()
	amended := make([]bool, len(amendments))
	var changes []change
	for i := range amendments {
		if _, claimed := q.claimed[amendments[i].Event]; !claimed {
			changes = append(changes, func(b *batch) (err error) {
				amended[i], err = b.amend(target, &amendments[i])
				return err
			})
		}
	}
	if err := s.write(ctx, changes...); err != nil {
		return nil, err
	}
	return amended, nil
}

func (b *batch) amend(target string, a *inbox.Amendment) (bool, error) {
	rec, err := b.record(a.Event)
	if err != nil {
		return false, unlessLost(err)
	}
	i := rec.index(target)
	if i < 0 || !a.Fits(&rec.Deliveries[i]) {
		return false, nil
	}
	d := &rec.Deliveries[i]
	b.dequeue(rec, i)
	if d.Apply(a.Result); d.Status == inbox.Pending {
		b.enqueue(rec, i)
	} else {
		b.end(target, rec.ID, d.OrderKey, d.Status)
	}
	b.putRecord(rec)
	return true, nil
}
