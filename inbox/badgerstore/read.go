package badgerstore

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"iter"
	"slices"

	"github.com/dgraph-io/badger/v4"

	"github.com/postern-gateway/postern/inbox"
	"github.com/postern-gateway/postern/inbox/badgerstore/internal/schema"
)

func (s *store) load(id inbox.ID) (rec *schema.Record, err error) {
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

func (s *store) Attempts(_ context.Context, id inbox.ID, target string) (attempts []inbox.Attempt, err error) {
	err = s.view(func(r reader) error {
		rec, err := r.record(id)
		if err == nil && rec.DeliveryIndex(target) >= 0 {
			attempts, err = r.attempts(rec, rec.DeliveryIndex(target))
		}
		return err
	})
	return attempts, err
}

// attempts returns a delivery's history. The last attempt is in the record, so that a delivery which
// succeeds at once needs no key of its own.
func (r reader) attempts(rec *schema.Record, i int) ([]inbox.Attempt, error) {
	recorded := rec.DeliveryMeta[i].Recorded
	if recorded == 0 {
		return nil, nil
	}
	var attempts []inbox.Attempt
	for nth := max(recorded-inbox.MaxAttemptsKept, 0); nth < recorded-1; nth++ {
		var a schema.Attempt
		if err := r.get(schema.AttemptKey(rec.ID, i, nth), &a); errors.Is(err, inbox.ErrNotFound) { // its entry in the journal was lost
			a = schema.Attempt{Error: "the record of this attempt is damaged"}
		} else if err != nil {
			return nil, err
		}
		if rec.IsErased() { // its key keeps the answer until the wipe
			(*inbox.Attempt)(&a).Erase()
		}
		attempts = append(attempts, inbox.Attempt(a))
	}
	return append(attempts, rec.Deliveries[i].Last), nil
}

// maxScan is how many events one call of List looks at.
const maxScan = 200_000

func (s *store) List(ctx context.Context, f inbox.Filter) (page inbox.Page, err error) {
	page.Next, err = s.walk(ctx, &f, func(item *badger.Item) (full bool, err error) {
		rec, err := recordIn(item)
		if err == nil && f.Matches(&rec.Event) {
			page.Events = append(page.Events, rec.Event)
		}
		return len(page.Events) == f.Limit, err
	})
	return page, err
}

// walk calls visit with the record of each event that a filter may select, newest first, until the page is full. It
// returns the page's Next.
func (s *store) walk(ctx context.Context, f *inbox.Filter, visit func(*badger.Item) (full bool, err error)) (next inbox.ID, err error) {
	lowest, before := f.IDRange()
	err = s.view(func(r reader) error {
		coverage, err := r.readCoverage()
		if err != nil {
			return err
		}
		scanned, full := 0, false
		var last inbox.ID
		for id, item := range r.candidates(f, before, coverage) {
			if id.Compare(before) >= 0 || id == last {
				continue
			}
			if id.Compare(lowest) < 0 || ctx.Err() != nil {
				break
			}
			scanned++
			if scanned > maxScan || full {
				next = last
				break
			}
			last = id
			var err error
			if item == nil {
				item, err = r.txn.Get(schema.EventKey(id))
			}
			if err == nil {
				full, err = visit(item)
			}
			if err != nil && !errors.Is(err, badger.ErrKeyNotFound) {
				return err
			}
		}
		return ctx.Err()
	})
	return next, err
}

// candidates yields the events that a filter may select, newest first, starting at about the given ID. An event may come
// twice in a row. The item holds its record, or is nil if that must still be read.
func (r reader) candidates(f *inbox.Filter, from inbox.ID, coverage schema.Coverage) iter.Seq2[inbox.ID, *badger.Item] {
	return func(yield func(inbox.ID, *badger.Item) bool) {
		name := cmp.Or(f.DeliveryID, f.Subject)
		if name == "" {
			skipper := r.newSkipper(f, coverage)
			defer skipper.close()
			r.unskipped(skipper, from, yield)
			return
		}
		keyed := r.keyedBy(f.DeliveryID)
		prefix := schema.NameKeyPrefix(name)
		for item := range r.backward(prefix, append(bytes.Clone(prefix), from[:]...)) {
			id := schema.IDIn(item.Key())
			for ; len(keyed) > 0 && keyed[0].Compare(id) > 0; keyed = keyed[1:] {
				if !yield(keyed[0], nil) {
					return
				}
			}
			if !yield(id, nil) {
				return
			}
		}
		for _, id := range keyed {
			if !yield(id, nil) {
				return
			}
		}
	}
}

// keyedBy returns the events whose dedupe key starts with the hash of a delivery id, newest first: see [schema.NameKeys].
func (r reader) keyedBy(deliveryID string) (ids []inbox.ID) {
	if deliveryID == "" {
		return nil
	}
	for item := range r.forward(schema.DedupeKey(inbox.DigestOf("", deliveryID))[:1+inbox.HalfDigest], nil) {
		var key schema.DedupeEntry
		if decodeItem(item, &key) == nil {
			ids = append(ids, key.Event)
		}
	}
	slices.SortFunc(ids, func(a, b inbox.ID) int { return b.Compare(a) })
	return ids
}
