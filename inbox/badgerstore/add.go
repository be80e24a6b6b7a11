package badgerstore

import (
	"context"
	"slices"

	"github.com/postern-gateway/postern/inbox"
	"github.com/postern-gateway/postern/inbox/badgerstore/internal/badgerdb"
	"github.com/postern-gateway/postern/inbox/badgerstore/internal/folder"
	"github.com/postern-gateway/postern/inbox/badgerstore/internal/journal"
	"github.com/postern-gateway/postern/inbox/badgerstore/internal/schema"
	"github.com/postern-gateway/postern/inbox/internal/dedupe"
	"github.com/postern-gateway/postern/inbox/internal/fetches"
	"github.com/postern-gateway/postern/inbox/internal/timing"
)

func (s *store) Add(ctx context.Context, a *inbox.Arrival) (inbox.Receipt, error) {
	receipts, err := s.AddAll(ctx, []inbox.Arrival{*a})
	if err != nil {
		return inbox.Receipt{}, err
	}
	return receipts[0], nil
}

// AddAll fills one batch at a time, so that a large call does not block other senders.
func (s *store) AddAll(ctx context.Context, arrivals []inbox.Arrival) ([]inbox.Receipt, error) {
	if err := dedupe.RequireKeys(arrivals); err != nil {
		return nil, err
	}
	receipts := slices.Grow([]inbox.Receipt(nil), len(arrivals))
	var last sharedHead
	var single journal.Entry // a lone event is encoded here, to take work off the writer
	envelopes := make([]*schema.Envelope, len(arrivals))
	bodies := make([]journal.Body, len(arrivals))
	for i := range arrivals {
		envelopes[i], bodies[i] = envelopeOf(&arrivals[i]), journal.NewBody(arrivals[i].Request.Body)
		envelopes[i].BodySavings = bodies[i].Savings()
	}
	// A debounced delivery is known in full only once the writer has found its burst.
	isEncoded := len(arrivals) == 1 && !slices.ContainsFunc(arrivals[0].Routing.Destinations, func(to inbox.Destination) bool { return to.Debounce.Key != "" })
	if isEncoded {
		single = requestEntry(schema.KindEvent, envelopes[0], bodies[0])
	}
	for len(receipts) < len(arrivals) {
		var arrivalErr error // the arrivals before the one that failed are still committed
		err := s.write(ctx, func(b *batch) error {
			for len(receipts) < len(arrivals) && !b.full() && arrivalErr == nil {
				a, env, body := &arrivals[len(receipts)], envelopes[len(receipts)], bodies[len(receipts)]
				var receipt inbox.Receipt
				receipt, arrivalErr = b.add(a, env, func() (journal.Location, error) {
					if isEncoded {
						return b.appendEvent(&single)
					}
					return b.appendSharing(&last, schema.KindEvent, env, body, b.appendEvent)
				})
				receipts = append(receipts, receipt)
			}
			return badgerdb.OnlyDamage(arrivalErr)
		})
		if err != nil {
			return nil, err
		}
		if arrivalErr != nil {
			return nil, arrivalErr
		}
	}
	for i := range receipts {
		if receipts[i].Duplicate {
			if err := s.replaceIfDamaged(ctx, &arrivals[i], bodies[i], &receipts[i]); err != nil {
				return nil, err
			}
		}
	}
	return receipts, nil
}

func envelopeOf(a *inbox.Arrival) *schema.Envelope {
	env := schema.NewEnvelope(&a.Event, &a.Request, a.Digest(), schema.DedupeEntry{Event: a.Event.ID, SignedAt: a.SignedAt, PassesUntil: a.PassesUntil, Content: a.Content})
	env.Event.Routes, env.Event.RuleErrors, env.Event.RuleNotes = a.Routing.Routes, a.Routing.RuleErrors, a.Routing.RuleNotes
	env.Event.Deliveries, env.Event.Object = nil, fetches.NewState(a)
	for _, to := range a.Routing.Destinations {
		d := timing.NewDelivery(to, a.Event.ReceivedAt)
		d.AwaitsObject = fetches.Awaits(to, env.Event.Object)
		env.Event.Deliveries = append(env.Event.Deliveries, d)
	}
	return env
}

// add stores an event unless its proof or its dedupe key is known. With an error, it has written nothing.
func (b *batch) add(a *inbox.Arrival, env *schema.Envelope, appendToJournal func() (journal.Location, error)) (inbox.Receipt, error) {
	proof, err := b.findProof(a)
	if err != nil {
		return inbox.Receipt{}, err
	}
	if proof.duplicate {
		b.extendKey(proof.digest, proof.key, orphanOf(dedupe.KeyOfProof(a)))
		return proof.receipt(), nil
	}
	found, err := b.findKey(env.Dedupe, a)
	if err != nil {
		return inbox.Receipt{}, err
	}
	if found.duplicate {
		b.extendKey(found.digest, found.key, env.Key)
		b.spendProof(a, proof.key, found.key)
		return found.receipt(), nil
	}
	if dedupe.IsForgotten(env.Key.SignedAt, b.counter(schema.HorizonBySource.For(env.Event.Source))) {
		return inbox.Receipt{}, inbox.ErrForgotten
	}
	if err := b.joinBursts(env); err != nil {
		return inbox.Receipt{}, err
	}
	if a.Fetch {
		if err := b.store.requireFormat(folder.FormatWithFetches); err != nil {
			return inbox.Receipt{}, err
		}
	}
	at, err := appendToJournal()
	if err != nil {
		return inbox.Receipt{}, err
	}
	b.insert(env, at)
	b.replaceKey(env.Dedupe, found.key, &env.Key)
	b.spendProof(a, proof.key, &env.Key)
	if found.key != nil {
		b.finishTakeOver(env, found.key)
	}
	return inbox.Receipt{ID: env.Event.ID}, nil
}

// appendEvent appends a new event's request to the journal, if the disk has room for events.
func (b *batch) appendEvent(e *journal.Entry) (journal.Location, error) {
	h, bytes := b.store.health, b.store.journal.Uncommitted()+e.Size()
	if h.AdmitEvents(bytes) != nil {
		if err := h.MeasureFor(bytes); err != nil {
			return journal.Location{}, err
		}
		if err := h.AdmitEvents(bytes); err != nil {
			return journal.Location{}, err
		}
	}
	return b.appendEntry(e)
}
