package badgerstore

import (
	"context"
	"fmt"
	"time"

	"github.com/postern-gateway/postern/inbox"
	"github.com/postern-gateway/postern/inbox/badgerstore/internal/schema"
	"github.com/postern-gateway/postern/inbox/internal/fetches"
	"github.com/postern-gateway/postern/inbox/internal/timing"
)

func (s *store) Finish(ctx context.Context, target string, results []inbox.Result) error {
	changes := make([]change, len(results))
	for i := range results {
		changes[i] = func(b *batch) error { return b.finish(target, &results[i]) }
	}
	return s.write(ctx, changes...)
}

func (b *batch) finish(target string, r *inbox.Result) error {
	old, err := b.claimedRecord(r.Event)
	if ignoreNotFound(err) != nil {
		return err
	}
	delta := b.deltaFor(target)
	delta.finished = append(delta.finished, claim{r.Event, r.Attempt.Replay, r.Attempt.Number, r.Lease})
	if old == nil || old.DeliveryIndex(target) < 0 { // the journal has lost it, and the index has been rebuilt since the claim
		return nil
	}
	i := old.DeliveryIndex(target)
	if d := &old.Deliveries[i]; isRecorded(old, i, r) {
		// An earlier call recorded it, though it may have failed before it freed the claim.
		if d.Status == inbox.Pending && !d.Waiting {
			delta.queued(schema.QueueOf(d), old.DeliveryMeta[i].Slot)
		}
		return nil
	}
	rec := old.Clone()
	rec.Deliveries[i].Apply(*r)
	if rec.IsErased() { // during the attempt
		rec.Deliveries[i].Last.Erase()
	}
	rec.DeliveryMeta[i].Recorded++
	b.saveDelivery(old, rec, i)
	return nil
}

// isRecorded reports whether a result is in its delivery's history already.
func isRecorded(rec *schema.Record, i int, r *inbox.Result) bool {
	if r.Lease != 0 {
		return int64(rec.DeliveryMeta[i].Recorded) >= r.Lease
	}
	last := &rec.Deliveries[i].Last
	return last.Replay > r.Attempt.Replay || last.Replay == r.Attempt.Replay && last.Number >= r.Attempt.Number
}

func (s *store) Amend(ctx context.Context, target string, amendments []inbox.Amendment) ([]bool, error) {
	q := s.claims.of(target)
	q.claiming.Lock() // so that nothing is claimed between the check and the commit
	defer q.claiming.Unlock()
	q.applyDelta()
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
	old, err := b.record(a.Event)
	if err != nil {
		return false, ignoreNotFound(err)
	}
	i := old.DeliveryIndex(target)
	if i < 0 || !a.Fits(&old.Deliveries[i]) {
		return false, nil
	}
	rec := old.Clone()
	rec.Deliveries[i].Apply(a.Result)
	b.saveDelivery(old, rec, i)
	return true, nil
}

func (s *store) Replay(ctx context.Context, id inbox.ID, routing inbox.Routing) (inbox.Event, error) {
	var e inbox.Event
	err := s.write(ctx, func(b *batch) (err error) {
		e, err = b.replay(inbox.Replay{Event: id, Routing: routing})
		return err
	})
	if err != nil {
		return inbox.Event{}, err
	}
	return e, nil
}

// ReplayAll fills one batch at a time, so that a large call does not block new events.
func (s *store) ReplayAll(ctx context.Context, replays []inbox.Replay) ([]inbox.Event, error) {
	var events []inbox.Event
	for len(events) < len(replays) {
		done := len(events)
		if err := ctx.Err(); err != nil {
			return events, err
		}
		err := s.write(ctx, func(b *batch) error {
			for len(events) < len(replays) && !b.full() && b.err == nil {
				e, err := b.replay(replays[len(events)])
				if !inbox.IsLost(err) {
					b.fail(err)
				}
				events = append(events, e)
			}
			return nil
		})
		if err != nil {
			return events[:done], err
		}
	}
	return events, nil
}

func (b *batch) replay(r inbox.Replay) (inbox.Event, error) {
	old, err := b.record(r.Event)
	if err != nil {
		return inbox.Event{}, err
	}
	if old.IsErased() {
		return inbox.Event{}, fmt.Errorf("%s: %w", r.Event, inbox.ErrErased)
	}
	rec := old.Clone()
	rec.Replays++
	rec.Routes, rec.RuleErrors, rec.RuleNotes = r.Routing.Routes, r.Routing.RuleErrors, r.Routing.RuleNotes
	for _, to := range r.Routing.Destinations {
		i := rec.EnsureDelivery(to.Target)
		b.restart(rec, i, inbox.DigestOf(to.Target, to.OrderKey))
		rec.Deliveries[i].AwaitsObject = fetches.Awaits(to, rec.Object)
	}
	err = b.saveState(old, rec, time.Time{})
	return rec.Event, err
}

// restart makes a delivery part of its event's latest replay. The caller journals and saves the record.
func (b *batch) restart(rec *schema.Record, i int, orderKey inbox.Digest) {
	d := &rec.Deliveries[i]
	if d.Status != inbox.Pending { // one that is still pending keeps its position in its per-key queue
		d.Status, d.OrderKey, rec.DeliveryMeta[i].Sequence = inbox.Pending, orderKey, b.nextSequence()
	}
	d.Replay, d.Attempts, d.Spent, d.Due, d.EndedAt = rec.Replays, 0, 0, time.Time{}, time.Time{}
	timing.Release(d)
	d.NotBefore, d.SupersededBy = time.Time{}, inbox.ID{}
}
