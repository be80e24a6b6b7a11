package badgerstore

import (
	"context"
	"math"
	"sync"
	"time"

	"github.com/postern-gateway/postern/inbox"
	"github.com/postern-gateway/postern/inbox/badgerstore/internal/schema"
)

const noSlot = math.MaxUint64

// slots holds a slot for each of a target's queues.
type slots [schema.QueueCount]uint64

var noSlots = slots{noSlot, noSlot, noSlot, noSlot}

// claim identifies the attempt for which a delivery was handed out.
type claim struct {
	event           inbox.ID
	replay, attempt int
	// lease is the attempt's place in the delivery's whole history, from 1. Its number is not enough, since that starts
	// again after a retry. It is zero in a result whose caller has left it out.
	lease int64
}

// ends reports whether a result's claim is this open one.
func (c claim) ends(open claim) bool {
	return c.event == open.event && c.replay == open.replay && c.attempt == open.attempt && (c.lease == 0 || c.lease == open.lease)
}

// openClaim is a claim whose result has not come yet.
type openClaim struct {
	claim
	orderKey inbox.Digest
}

// queueDelta is what commits have changed in a target's queues.
type queueDelta struct {
	lowest      slots  // for each queue, the lowest slot that was filled
	backlogFrom uint64 // the earliest second whose backlog bucket grew
	finished    []claim
}

func emptyDelta() queueDelta {
	return queueDelta{lowest: noSlots, backlogFrom: noSlot}
}

func (n *queueDelta) queued(l schema.Queue, slot uint64) { n.lowest[l] = min(n.lowest[l], slot) }

func (b *batch) deltaFor(target string) *queueDelta {
	if b.deltas[target] == nil {
		b.deltas[target] = new(emptyDelta())
	}
	return b.deltas[target]
}

// claimState tracks one target's claims. They are only in memory, so they end with the process.
type claimState struct {
	wake chan struct{}

	// The writer adds to delta under mu, so it never waits for a claim in progress.
	mu    sync.Mutex
	delta queueDelta
	// heldBack is, for each queue, the lowest slot that a claim has passed over since its order key was busy.
	heldBack slots
	// backlogFrom is the earliest second that may have a backlog bucket. oldestPending resets it while it holds
	// backlogScan.
	backlogFrom uint64
	backlogScan sync.Mutex

	claiming sync.Mutex
	// head is, for each queue, the lowest slot that may hold an unclaimed entry. Seeking from it skips the deleted keys
	// that Badger would otherwise walk over on every claim.
	head    slots
	claimed map[inbox.ID]openClaim
	// busyKeys are the order keys of the open claims. Cancelling a claimed delivery frees its key in the index at once, but
	// the next delivery must still wait for the attempt to end.
	busyKeys map[inbox.Digest]bool
}

func (q *claimState) addDelta(n *queueDelta) {
	q.mu.Lock()
	for l, slot := range n.lowest {
		q.delta.queued(schema.Queue(l), slot)
	}
	q.backlogFrom = min(q.backlogFrom, n.backlogFrom)
	q.delta.finished = append(q.delta.finished, n.finished...)
	q.requeueHeldBack()
	q.mu.Unlock()
	if n.lowest[schema.FreshQueue] != noSlot || n.lowest[schema.ScheduledQueue] != noSlot {
		signal(q.wake)
	}
}

// holdBack notes a queue entry that must be looked at again when a claim ends.
func (q *claimState) holdBack(l schema.Queue, slot uint64) {
	q.mu.Lock()
	defer q.mu.Unlock()
	q.heldBack[l] = min(q.heldBack[l], slot)
	q.requeueHeldBack()
}

// requeueHeldBack makes the next claim look at the entries that were held back, if a claim has ended. The caller holds mu.
func (q *claimState) requeueHeldBack() {
	for l, slot := range q.heldBack {
		if slot != noSlot && len(q.delta.finished) > 0 {
			q.delta.queued(schema.Queue(l), slot)
			q.heldBack[l] = noSlot
			signal(q.wake)
		}
	}
}

// applyDelta applies what the writer has committed since the last call. Call it before taking the claim's snapshot, so that
// the snapshot includes those commits.
func (q *claimState) applyDelta() {
	q.mu.Lock()
	n := q.delta
	q.delta = emptyDelta()
	q.mu.Unlock()
	for l, slot := range n.lowest {
		q.head[l] = min(q.head[l], slot)
	}
	for _, c := range n.finished {
		if open := q.claimed[c.event]; c.ends(open.claim) {
			delete(q.busyKeys, open.orderKey)
			delete(q.claimed, c.event)
		}
	}
}

type claimStates struct {
	mu       sync.Mutex
	byTarget map[string]*claimState
}

func (qs *claimStates) of(target string) *claimState {
	qs.mu.Lock()
	defer qs.mu.Unlock()
	q := qs.byTarget[target]
	if q == nil {
		if qs.byTarget == nil {
			qs.byTarget = map[string]*claimState{}
		}
		q = &claimState{
			wake: make(chan struct{}, 1), delta: emptyDelta(), heldBack: noSlots,
			claimed: map[inbox.ID]openClaim{}, busyKeys: map[inbox.Digest]bool{},
		}
		qs.byTarget[target] = q
	}
	return q
}

// rewind makes the next claims read every queue from its start.
func (qs *claimStates) rewind() {
	qs.mu.Lock()
	defer qs.mu.Unlock()
	for _, q := range qs.byTarget {
		q.addDelta(&queueDelta{})
	}
}

func (s *store) Wake(target string) <-chan struct{} { return s.claims.of(target).wake }

func (s *store) Claim(ctx context.Context, c inbox.Claim) ([]inbox.Job, time.Time, error) {
	q := s.claims.of(c.Target)
	q.claiming.Lock()
	defer q.claiming.Unlock()
	q.applyDelta()
	if err := s.releaseDue(ctx, q, &c); err != nil {
		return nil, time.Time{}, err
	}

	order := [2]schema.Queue{schema.FreshQueue, schema.RetryQueue}
	if c.RetriesFirst {
		order = [2]schema.Queue{schema.RetryQueue, schema.FreshQueue}
	}
	scan := claimScan{store: s, state: q, Claim: c}
	err := s.view(func(r reader) error {
		for _, l := range order {
			if err := scan.scanQueue(r, l); err != nil {
				return err
			}
		}
		return nil
	})
	if err != nil && len(scan.jobs) == 0 {
		return nil, time.Time{}, err
	}
	var next time.Time
	if slot := min(q.head[schema.RetryQueue], q.head[schema.ScheduledQueue]); slot != noSlot {
		next = time.Unix(0, int64(slot))
	}
	return scan.jobs, next, nil
}

// claimScan is one call of Claim.
type claimScan struct {
	inbox.Claim
	store *store
	state *claimState
	jobs  []inbox.Job
}

func (c *claimScan) scanQueue(r reader, l schema.Queue) error {
	head, last := &c.state.head[l], uint64(noSlot-1)
	if l == schema.RetryQueue && !c.Early {
		last = schema.SlotAt(c.Now)
	}
	if *head > last || len(c.jobs) >= c.Max {
		return nil
	}
	items := r.forward(schema.QueueKeyPrefix(c.Target, l), schema.QueueKey(c.Target, l, *head, inbox.ID{}))
	if l == schema.FreshQueue && c.NewestFirst {
		items = r.backward(schema.QueueKeyPrefix(c.Target, l), schema.QueueKey(c.Target, l, noSlot, inbox.ID{}))
	}
	lowest := *head
	for item := range items {
		slot := schema.SlotIn(item.Key())
		if slot < lowest {
			break
		}
		id := schema.IDIn(item.Key())
		if _, taken := c.state.claimed[id]; taken {
			continue
		}
		if l != schema.FreshQueue || !c.NewestFirst {
			*head = slot
		}
		if slot > last || len(c.jobs) >= c.Max {
			return nil
		}
		rec, i, err := r.pendingDelivery(id, c.Target)
		if err != nil {
			return err
		}
		d := rec.Deliveries[i]
		if c.state.busyKeys[d.OrderKey] {
			c.state.holdBack(l, slot)
			continue
		}
		if !d.OrderKey.IsZero() {
			c.state.busyKeys[d.OrderKey] = true
		}
		lease := int64(rec.DeliveryMeta[i].Recorded) + 1
		c.state.claimed[id] = openClaim{claim{id, d.Replay, d.Attempts + 1, lease}, d.OrderKey}
		c.store.claimedRecords.add(rec, r.txn.ReadTs())
		c.jobs = append(c.jobs, inbox.Job{Event: copyOfEvent(rec), Delivery: d, Size: rec.RequestSize(), Lease: lease})
	}
	*head = noSlot
	return nil
}
