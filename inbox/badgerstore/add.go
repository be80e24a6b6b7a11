package badgerstore

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/postern-gateway/postern/inbox"
)

func (s *store) Add(ctx context.Context, a *inbox.Arrival) (inbox.Receipt, error) {
	if a.DedupeKey == "" {
		return inbox.Receipt{}, errors.New("an arrival needs a dedupe key") // all such would be each other's duplicates
	}
	env := &envelope{
		event:   a.Event,
		dedupe:  a.Digest(),
		key:     dedupeEntry{a.Event.ID, a.SignedAt, a.PassesUntil},
		header:  a.Request.Header,
		gzipped: a.Request.Gzipped,
	}
	env.event.Routes, env.event.RuleErrors = a.Routing.Routes, a.Routing.RuleErrors
	env.event.Deliveries = deliveriesTo(a.Routing.Destinations)
	entry := newEntry(env, a.Request.Body)

	receipt := inbox.Receipt{ID: a.Event.ID}
	err := s.writeEvent(ctx, func(b *batch) error {
		known, err := b.recognise(env)
		if err != nil || !known.IsZero() {
			receipt = inbox.Receipt{ID: known, Duplicate: true}
			return err
		}
		if horizon := b.tally(horizonOf.named(a.Event.Source)); !a.SignedAt.IsZero() && horizon != 0 && a.SignedAt.UnixMilli() <= horizon {
			return inbox.ErrForgotten
		}
		at, err := b.appendEvent(entry)
		if err == nil {
			b.insert(env, at)
		}
		return err
	})
	if err != nil {
		return inbox.Receipt{}, err
	}
	return receipt, nil
}

// appendEvent adds a new event's request to the journal, if the disk has room for events.
func (b *batch) appendEvent(e entry) (location, error) {
	h, bytes := &b.store.health, b.store.journal.uncommitted()+e.size()
	if h.admitEvents(bytes) != nil {
		if err := cmp.Or(h.measureFor(bytes), h.admitEvents(bytes)); err != nil {
			return location{}, err
		}
	}
	return b.appendEntry(e)
}

func deliveriesTo(destinations []inbox.Destination) []inbox.Delivery {
	var deliveries []inbox.Delivery
	for _, d := range destinations {
		deliveries = append(deliveries, inbox.Delivery{Target: d.Target, OrderKey: inbox.DigestOf(d.Target, d.OrderKey)})
	}
	return deliveries
}

// recognise returns the event that has the envelope's dedupe key, or the zero ID. A retry that was
// signed afresh could itself be replayed, so it lengthens the key's life.
func (b *batch) recognise(env *envelope) (inbox.ID, error) {
	key := dedupeKey(env.dedupe)
	var known dedupeEntry
	switch err := b.get(key, &known); {
	case errors.Is(err, inbox.ErrDamaged):
		b.store.log.Error("a dedupe key is damaged, so this event may repeat an earlier one", "event", env.event.ID.String())
		return inbox.ID{}, nil
	case errors.Is(err, inbox.ErrNotFound):
		return inbox.ID{}, nil
	case err != nil:
		return inbox.ID{}, fmt.Errorf("look up a dedupe key: %w", err)
	}
	if env.key.signedAt.After(known.signedAt) || env.key.passesUntil.After(known.passesUntil) {
		known.signedAt, known.passesUntil = later(known.signedAt, env.key.signedAt), later(known.passesUntil, env.key.passesUntil)
		b.put(key, &known)
		b.unjournaled = true
	}
	return known.event, nil
}

func later(a, b time.Time) time.Time {
	if b.After(a) {
		return b
	}
	return a
}

// insert enters a new event into the index, with its dedupe key and its deliveries.
func (b *batch) insert(env *envelope, at location) {
	rec := &record{Event: env.event, dedupe: env.dedupe, request: at, books: make([]book, len(env.event.Deliveries))}
	for i := range rec.Deliveries {
		b.start(rec, i)
	}
	b.enter(rec, &env.key)
}

// enter writes a record that is new to the index, and the keys that lead to it.
func (b *batch) enter(rec *record, dedupe *dedupeEntry) {
	b.putRecord(rec)
	b.put(dedupeKey(rec.dedupe), dedupe)
	for _, key := range nameKeys(rec) {
		b.putBytes(key, nil)
	}
	b.hold(rec.request)
	b.count(eventCount, 1)
}
