package badgerstore

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/postern-gateway/postern/inbox"
)

// maxScan is how many events one call of List looks at.
const maxScan = 200_000

func (s *store) load(id inbox.ID) (rec *record, err error) {
	err = s.view(func(r reader) error {
		rec, err = r.record(id)
		return err
	})
	return rec, err
}

func (s *store) Event(_ context.Context, id inbox.ID) (inbox.Event, error) {
	rec, err := s.load(id)
	if err != nil {
		return inbox.Event{}, err
	}
	return rec.Event, nil
}

func (s *store) Request(_ context.Context, id inbox.ID) (inbox.Request, error) {
	var tried location
	var failure error
	for {
		rec, err := s.load(id)
		if err != nil {
			return inbox.Request{}, err
		}
		if failure != nil && rec.request == tried {
			return inbox.Request{}, failure
		}
		request, err := s.requestOf(rec)
		if !errors.Is(err, inbox.ErrDamaged) {
			return request, err
		}
		tried, failure = rec.request, err // the purge may have moved it just now
	}
}

func (s *store) requestOf(rec *record) (inbox.Request, error) {
	data, err := s.journal.read(rec.request)
	var env envelope
	var body []byte
	if err == nil {
		env, body, err = parseEntry(data)
	}
	if err == nil && env.event.ID != rec.ID {
		err = inbox.ErrDamaged
	}
	if err != nil {
		return inbox.Request{}, fmt.Errorf("the request of %s: %w", rec.ID, err)
	}
	return inbox.Request{Header: env.header, Body: body, Gzipped: env.gzipped}, nil
}

func (s *store) Attempts(_ context.Context, id inbox.ID, target string) (attempts []inbox.Attempt, err error) {
	err = s.view(func(r reader) error {
		rec, err := r.record(id)
		if err == nil && rec.index(target) >= 0 {
			attempts, err = r.attempts(rec, rec.index(target))
		}
		return err
	})
	return attempts, err
}

// attempts returns a delivery's history. The last attempt is in the record, so that a delivery which
// succeeds at once needs no key of its own.
func (r reader) attempts(rec *record, i int) ([]inbox.Attempt, error) {
	recorded := rec.books[i].recorded
	if recorded == 0 {
		return nil, nil
	}
	var attempts []inbox.Attempt
	for nth := max(recorded-inbox.MaxAttemptsKept, 0); nth < recorded-1; nth++ {
		var a attempt
		if err := r.get(attemptKey(rec.ID, i, nth), &a); isLost(err) {
			a = attempt{Error: "the record of this attempt is damaged"}
		} else if err != nil {
			return nil, err
		}
		attempts = append(attempts, inbox.Attempt(a))
	}
	return append(attempts, rec.Deliveries[i].Last), nil
}

func (s *store) List(ctx context.Context, f inbox.Filter) (page inbox.Page, err error) {
	prefix := []byte{eventPrefix}
	name := cmp.Or(f.DeliveryID, f.Subject)
	if name != "" {
		prefix = nameKeyPrefix(name)
	}
	lowest, before := idRange(&f)
	err = s.view(func(r reader) error {
		scanned := 0
		var last inbox.ID
		for item := range r.backward(prefix, append(bytes.Clone(prefix), before[:]...)) {
			id := idIn(item.Key())
			if id == before {
				continue
			}
			if bytes.Compare(id[:], lowest[:]) < 0 || ctx.Err() != nil {
				break
			}
			if scanned++; scanned > maxScan || len(page.Events) == f.Limit {
				page.Next = last
				break
			}
			last = id
			rec := record{Event: inbox.Event{ID: id}}
			var err error
			if name == "" {
				err = decodeItem(item, &rec)
			} else {
				err = r.get(eventKey(id), &rec)
			}
			switch {
			case errors.Is(err, inbox.ErrDamaged):
				s.log.Error("an event is damaged and left out of lists", "event", id.String())
			case err != nil && !isLost(err):
				return err
			case err == nil && f.Matches(&rec.Event):
				page.Events = append(page.Events, rec.Event)
			}
		}
		return ctx.Err()
	})
	return page, err
}

// idRange returns the IDs that a filter can select: from lowest up to, but without, before.
func idRange(f *inbox.Filter) (lowest, before inbox.ID) {
	before = inbox.ID(bytes.Repeat([]byte{0xff}, idSize))
	if !f.Until.IsZero() {
		before = inbox.FirstID(f.Until.Add(time.Millisecond))
	}
	if !f.Before.IsZero() && bytes.Compare(f.Before[:], before[:]) < 0 {
		before = f.Before
	}
	return inbox.FirstID(f.Since), before
}
