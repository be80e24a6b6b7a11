package badgerstore

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/postern-gateway/postern/inbox"
	"github.com/postern-gateway/postern/inbox/badgerstore/internal/codec"
	"github.com/postern-gateway/postern/inbox/badgerstore/internal/journal"
	"github.com/postern-gateway/postern/inbox/badgerstore/internal/schema"
	"github.com/postern-gateway/postern/inbox/internal/sharedhead"
)

func requestEntry(kind journal.Kind, env *schema.Envelope, body journal.Body) journal.Entry {
	return journal.Entry{Kind: kind, ID: env.Event.ID, Meta: codec.Encode(env, 512), Body: body}
}

// A sharedHead lets consecutive requests with the same head (headers and query) store it once per segment. A segment is
// only ever deleted whole, so the entry with the head lasts as long as those that refer to it.
type sharedHead struct {
	request  inbox.Request    // without its body
	location journal.Location // of the entry that has it, up to its body
}

// appendSharing encodes a request and passes it to write. If the previous request has the same head, the entry holds only a
// reference to that head.
func (b *batch) appendSharing(last *sharedHead, kind journal.Kind, env *schema.Envelope, body journal.Body, write func(*journal.Entry) (journal.Location, error)) (journal.Location, error) {
	request := env.Request(nil)
	if b.store.journal.OpenSegment() == last.location.Segment && sharedhead.Between(&request, &last.request) {
		referring := *env
		referring.Header, referring.Query, referring.HeadAt = nil, "", last.location
		return write(new(requestEntry(kind, &referring, body)))
	}
	at, err := write(new(requestEntry(kind, env, body)))
	if err == nil {
		*last = sharedHead{request, journal.Location{Segment: at.Segment, Offset: at.Offset, Size: at.Size - body.Size()}}
	}
	return at, err
}

// appendRequest stores the request of an event that a state entry is about to describe, and points rec to it. The body
// comes apart from the rest of the request.
func (b *batch) appendRequest(last *sharedHead, rec *schema.Record, r *inbox.Request, body journal.Body, write func(*journal.Entry) (journal.Location, error)) (err error) {
	env := schema.NewEnvelope(&inbox.Event{ID: rec.ID}, r, inbox.Digest{}, schema.DedupeEntry{Event: rec.ID})
	rec.BodySavings = body.Savings()
	rec.RequestAt, err = b.appendSharing(last, schema.KindRequest, env, body, write)
	return err
}

func (s *store) Request(_ context.Context, id inbox.ID) (inbox.Request, error) {
	_, request, err := s.loadWithRequest(id)
	return request, err
}

// loadWithRequest returns an event's record and request. If the request is damaged, it still returns the record, and
// schedules a check of the segment.
func (s *store) loadWithRequest(id inbox.ID) (*schema.Record, inbox.Request, error) {
	var tried journal.Location
	var failure error
	for {
		rec, err := s.loadClaimed(id)
		if err != nil {
			return nil, inbox.Request{}, err
		}
		if failure != nil && rec.RequestAt == tried {
			if !rec.RequestLost {
				s.checker.suspectSegment(tried.Segment)
			}
			return rec, inbox.Request{}, failure
		}
		request, err := s.requestOf(rec)
		if !errors.Is(err, inbox.ErrDamaged) {
			return rec, request, err
		}
		tried, failure = rec.RequestAt, err // the purge may have moved it just now, or a wipe removed it
	}
}

func (s *store) requestOf(rec *schema.Record) (inbox.Request, error) {
	request, body, err := s.storedRequestOf(rec)
	if err != nil {
		return inbox.Request{}, err
	}
	request.Body, err = body.Bytes()
	if err != nil {
		return inbox.Request{}, fmt.Errorf("the request of %s: %w", rec.ID, err)
	}
	return request, nil
}

// storedRequestOf returns an event's request without its body, and the body as it is stored.
func (s *store) storedRequestOf(rec *schema.Record) (inbox.Request, journal.Body, error) {
	if rec.IsErased() {
		return inbox.Request{}, journal.Body{}, fmt.Errorf("%s: %w", rec.ID, inbox.ErrErased)
	}
	env, entry, err := s.readEnvelope(rec.RequestAt)
	// If the entry is wiped, the record is out of date, or damage has cost it its erasure.
	if err == nil && (env.Event.ID != rec.ID || entry.Wiped) {
		err = inbox.ErrDamaged
	}
	if err == nil && env.HeadAt.Size > 0 {
		err = s.resolveHead(&env, rec.RequestAt.Segment)
	}
	if err != nil {
		return inbox.Request{}, journal.Body{}, fmt.Errorf("the request of %s: %w", rec.ID, err)
	}
	return env.Request(nil), entry.Body, nil
}

func (s *store) readEnvelope(at journal.Location) (env schema.Envelope, entry journal.Entry, err error) {
	entry, err = s.journal.Read(at)
	if err == nil {
		err = codec.Decode(entry.Meta, &env)
	}
	return env, entry, err
}

// resolveHead fills in the headers and query that an envelope refers to. If those are damaged it leaves them out, since one
// bad byte would otherwise lose every event of a batch.
func (s *store) resolveHead(env *schema.Envelope, segment int64) error {
	env.HeadAt.Segment = segment
	first, _, err := s.readEnvelope(env.HeadAt)
	if errors.Is(err, inbox.ErrDamaged) {
		s.log.Error("the headers and the query of an event are damaged; its body is whole", "event", env.Event.ID.String())
		return nil
	}
	env.Header, env.Query = first.Header, first.Query
	return err
}

// replaceIfDamaged stores a duplicate's request in place of the original's, if that is damaged. The bodies can no longer be
// compared, so it requires the same type, subject and delivery id. If the body is not signed, it requires the same content.
func (s *store) replaceIfDamaged(ctx context.Context, a *inbox.Arrival, body journal.Body, receipt *inbox.Receipt) error {
	damaged, _, err := s.loadWithRequest(receipt.ID)
	if errors.Is(err, inbox.ErrErased) {
		return nil
	}
	if !errors.Is(err, inbox.ErrDamaged) {
		return ignoreNotFound(err)
	}
	sameEvent := damaged.Type == a.Event.Type && damaged.Subject == a.Event.Subject && damaged.DeliveryID == a.Event.DeliveryID
	mayBeForged := !a.Proof.IsZero() && receipt.Content != a.Content
	if !sameEvent || mayBeForged || receipt.ByFormerKey {
		return nil
	}
	err = s.write(ctx, func(b *batch) error {
		old, err := b.record(receipt.ID)
		if err != nil || old.RequestAt != damaged.RequestAt {
			return ignoreNotFound(err)
		}
		return b.replaceRequest(old, a, body)
	})
	if err == nil {
		receipt.Content = a.Content
		s.log.Warn("a sender's retry has replaced a damaged request", "event", receipt.ID.String())
	}
	return err
}

// replaceRequest stores the new request, and restarts the deliveries that died because the old one was damaged. Their last
// attempt's stored error text is the only record of that cause.
func (b *batch) replaceRequest(old *schema.Record, a *inbox.Arrival, body journal.Body) error {
	digest, key, err := b.keyOf(old)
	if err != nil {
		return err
	}
	rec := old.Clone()
	if err := b.appendRequest(&sharedHead{}, rec, &a.Request, body, b.appendEvent); err != nil {
		return err
	}
	rec.Dedupe, rec.RequestLost, key.Content = digest, false, a.Content
	for i, d := range old.Deliveries {
		if d.Status == inbox.Dead && d.Last.StatusCode == 0 && strings.Contains(d.Last.Error, inbox.ErrDamaged.Error()) {
			rec.Replays = old.Replays + 1
			b.restart(rec, i, d.OrderKey)
		}
	}
	b.appendEventState(rec, key, time.Time{})
	b.save(old, rec)
	b.fail(b.setKey(digest, &key))
	return nil
}
