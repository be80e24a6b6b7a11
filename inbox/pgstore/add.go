package pgstore

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"sync"
	"time"

	"github.com/postern-gateway/postern/inbox"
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

// AddAll submits one batch at a time, so that a large call does not block other senders.
func (s *store) AddAll(ctx context.Context, arrivals []inbox.Arrival) (receipts []inbox.Receipt, err error) {
	if err := dedupe.RequireKeys(arrivals); err != nil {
		return nil, err
	}
	for len(receipts) < len(arrivals) {
		a := newAddRequest(arrivals[len(receipts):])
		err := s.conn.Load().call(ctx, func(ctx context.Context) error {
			select {
			case s.addRequests <- a:
				<-a.done // the writer uses the caller's arrivals until then, and has its own timeout
				return a.err
			case <-ctx.Done():
				return ctx.Err()
			}
		})
		if err != nil {
			return nil, err
		}
		receipts = append(receipts, a.receipts...)
	}
	return receipts, nil
}

// newAddRequest takes as many of the arrivals as make a batch.
func newAddRequest(arrivals []inbox.Arrival) *addRequest {
	a := &addRequest{done: make(chan struct{})}
	for i := 0; i < min(len(arrivals), batchEvents) && a.size < batchBytes; i++ {
		a.arrivals = arrivals[:i+1]
		a.digests = append(a.digests, arrivals[i].Digest())
		a.size += arrivals[i].Request.Size()
	}
	return a
}

// add stores the arrivals whose proofs and dedupe keys are new. If one is refused with [inbox.ErrForgotten], add sets the
// error on that arrival's request, and fails.
func (c *change) add(ctx context.Context, batch []*addRequest) error {
	proofs, err := c.upsertProofs(ctx, batch)
	if err != nil {
		return err
	}
	stored, err := c.lookUpFormerKeys(ctx, batch)
	if err != nil {
		return err
	}
	digestOf := func(a *addRequest, i int) inbox.Digest {
		if formerKeyCounts(&a.arrivals[i], a.digests[i], stored) {
			return a.arrivals[i].FormerKey
		}
		return a.digests[i]
	}
	keys := keySet{}
	for _, a := range batch {
		for i := range a.arrivals {
			if proofs.taken(&a.arrivals[i]) == nil {
				keys.add(keyOf(&a.arrivals[i], digestOf(a, i)))
			}
		}
	}
	horizons, err := c.upsertKeys(ctx, keys)
	if err != nil {
		return err
	}

	var newEvents []*inbox.WholeEvent
	for _, a := range batch {
		a.receipts = nil
		for i := range a.arrivals {
			arrival, key := &a.arrivals[i], keys[digestOf(a, i)]
			if proof := proofs.taken(arrival); proof != nil {
				a.receipts = append(a.receipts, inbox.Receipt{ID: proof.Event, Duplicate: true, Content: proof.Content, ByProof: true})
				continue
			}
			if !key.isNew && dedupe.Counts(key.Event, arrival.DedupeSince) {
				c.spendProof(proofs.keys[arrival.Proof], key)
				a.receipts = append(a.receipts, inbox.Receipt{ID: key.Event, Duplicate: true, Content: key.Content, ByFormerKey: key.Digest != a.digests[i]})
				continue
			}
			if dedupe.IsForgotten(arrival.SignedAt, horizons[key.Source].UnixMilli()) {
				a.err, err = inbox.ErrForgotten, inbox.ErrForgotten
				continue
			}
			if !key.isNew {
				c.takeOverKey(key, arrival)
			}
			key.isNew = false
			c.spendProof(proofs.keys[arrival.Proof], key)
			newEvents = append(newEvents, wholeEventOf(arrival, key.DedupeKey))
			a.receipts = append(a.receipts, inbox.Receipt{ID: arrival.Event.ID})
		}
	}
	if err != nil {
		return err
	}
	if err := c.insertEvents(ctx, newEvents); err != nil {
		return err
	}
	if err := c.debounce(ctx, newEvents); err != nil {
		return err
	}
	return c.insertDeliveries(ctx, newEvents)
}

// lookUpFormerKeys reads both keys of the arrivals that have a former one. Most batches have none.
func (c *change) lookUpFormerKeys(ctx context.Context, batch []*addRequest) (map[inbox.Digest]inbox.Receipt, error) {
	var digests []inbox.Digest
	for _, a := range batch {
		for i := range a.arrivals {
			if former := a.arrivals[i].FormerKey; !former.IsZero() {
				digests = append(digests, a.digests[i], former)
			}
		}
	}
	if len(digests) == 0 {
		return nil, nil
	}
	return storedKeys(ctx, c, digests)
}

// takeOverKey gives a new event the key of one that is too old to count.
func (c *change) takeOverKey(key *dedupeKey, a *inbox.Arrival) {
	key.Event, key.Content = a.Event.ID, a.Content
	c.queued.Queue(`update dedupe_keys set event = $2, content = $3, orphan = false where digest = $1`, uuid(key.Digest), uuid(key.Event), optionalUUID(key.Content))
}

func wholeEventOf(a *inbox.Arrival, key inbox.DedupeKey) *inbox.WholeEvent {
	w := &inbox.WholeEvent{Event: a.Event, Request: a.Request, Key: key, Attempts: make([][]inbox.Attempt, len(a.Routing.Destinations))}
	w.Event.Routes, w.Event.RuleErrors, w.Event.RuleNotes = a.Routing.Routes, a.Routing.RuleErrors, a.Routing.RuleNotes
	w.Event.Deliveries, w.Event.Object = nil, fetches.NewState(a)
	for _, to := range a.Routing.Destinations {
		d := timing.NewDelivery(to, a.Event.ReceivedAt)
		d.AwaitsObject = fetches.Awaits(to, w.Event.Object)
		w.Event.Deliveries = append(w.Event.Deliveries, d)
	}
	return w
}

const (
	// writers is how many commits of new events a gateway runs at once. With two, a large body does not block the rest.
	writers = 2
	// maxTurnWait is how long a writer waits for the other to write its rows, before it starts beside that. Much of a
	// commit's cost is the same for any number of events, so two at once would halve the batches and add to the work.
	maxTurnWait = 10 * time.Millisecond

	// A batch is full at either of these.
	batchEvents = 500
	batchBytes  = 8 << 20

	// notReadyAfterFailure is how long the store is not ready after a commit failed, unless another succeeds.
	notReadyAfterFailure = 2 * time.Second
)

// An addRequest is a batch of arrivals from one caller, who waits for done.
type addRequest struct {
	arrivals []inbox.Arrival
	digests  []inbox.Digest
	size     int64

	receipts []inbox.Receipt
	err      error
	done     chan struct{}
}

// writeLoop commits all waiting requests in one transaction. It never sleeps for a batch to fill.
func (s *store) writeLoop(ctx context.Context) {
	for {
		select {
		case <-ctx.Done():
			return
		case first := <-s.addRequests:
			endTurn := s.awaitTurn()
			runtime.Gosched() // so that requests which are ready to run join this batch
			batch := s.gather(first)
			s.commit(context.WithoutCancel(ctx), slices.Clone(batch), endTurn)
			endTurn()
			for _, a := range batch {
				close(a.done)
			}
		}
	}
}

// awaitTurn returns once the other writer's turn has ended, or after maxTurnWait. Calling end again does nothing.
func (s *store) awaitTurn() (end func()) {
	select {
	case s.writeTurn <- struct{}{}:
		return sync.OnceFunc(func() { <-s.writeTurn })
	case <-time.After(maxTurnWait):
		return func() {}
	}
}

func (s *store) gather(first *addRequest) []*addRequest {
	batch := []*addRequest{first}
	for events, size := len(first.arrivals), first.size; events < batchEvents && size < batchBytes; {
		select {
		case a := <-s.addRequests:
			batch = append(batch, a)
			events += len(a.arrivals)
			size += a.size
		default:
			return batch
		}
	}
	return batch
}

// commit sets the receipts or the error of each request. It ends the writer's turn once the rows are written, so the other
// writer can work while this one waits for the server's disk.
func (s *store) commit(ctx context.Context, batch []*addRequest, endTurn func()) {
	for len(batch) > 0 {
		err := s.change(ctx, func(ctx context.Context, c *change) error {
			defer endTurn()
			return c.add(ctx, batch)
		})
		if errors.Is(err, inbox.ErrForgotten) { // retry without the refused requests
			batch = slices.DeleteFunc(batch, func(a *addRequest) bool { return a.err != nil })
			continue
		}
		if err == nil {
			s.commitFailure.Store(nil)
			return
		}
		err = fmt.Errorf("store events: %w", err)
		if s.conn.Load().writeError() == nil {
			s.commitFailure.Store(&commitFailure{err, time.Now()})
		}
		for _, a := range batch {
			a.err = err
		}
		return
	}
}

// A commitFailure is a commit that failed although the database is reachable, as when its disk is full.
type commitFailure struct {
	err error
	at  time.Time
}

func (r *commitFailure) recent() error {
	if r == nil || time.Since(r.at) > notReadyAfterFailure {
		return nil
	}
	return r.err
}
