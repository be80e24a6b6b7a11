package pgstore

import (
	"context"
	"slices"

	"github.com/jackc/pgx/v5"

	"github.com/postern-gateway/postern/inbox"
)

// lockedDelivery is a delivery whose row is locked.
type lockedDelivery struct {
	inbox.Delivery       // without Last
	recorded       int   // attempts over all replays
	lease          int64 // zero if it has no lease, or that has expired
}

// lockedColumns are what scanLocked reads.
const lockedColumns = `d.event, d.recorded, case when d.leased_until > clock_timestamp() then d.lease else 0 end, ` + deliveryColumns

func scanLocked(rows pgx.Rows, visit func(inbox.ID, *lockedDelivery)) error {
	var event inbox.ID
	var h lockedDelivery
	_, err := pgx.ForEachRow(rows, slices.Concat([]any{(*uuid)(&event), &h.recorded, &h.lease}, deliveryFields(&h.Delivery)), func() error {
		visit(event, new(h))
		return nil
	})
	return err
}

// lockPending locks the events' deliveries to a target that are pending, or were cancelled during an attempt. It also locks the
// target's per-key queues if any has an order key.
func (c *change) lockPending(ctx context.Context, target string, events []inbox.ID) (map[inbox.ID]*lockedDelivery, error) {
	deliveries := map[inbox.ID]*lockedDelivery{}
	var batch pgx.Batch
	batch.Queue(`
		select pg_advisory_xact_lock($3, $4)
		where (select count(order_key) from deliveries where target = $1 and event = any($2)) > 0`,
		target, uuids(events), keyQueuesLock, keyQueuesLockID(target))
	batch.Queue(`
		select `+lockedColumns+` from deliveries d where target = $1 and event = any($2) and (lane is not null or lease is not null)
		order by event for update`, target, uuids(events),
	).Query(func(rows pgx.Rows) error {
		return scanLocked(rows, func(event inbox.ID, h *lockedDelivery) { deliveries[event] = h })
	})
	return deliveries, c.SendBatch(ctx, &batch).Close()
}

// record makes a result the delivery's latest attempt and ends its lease, which the set then writes.
func (c *change) record(set *resultSet, h *lockedDelivery, r *inbox.Result) {
	h.lease = 0
	wasCancelled := h.Status == inbox.Cancelled
	applied := h.Apply(*r)
	if !applied || wasCancelled {
		c.toWake[h.Target] = true // the end of the attempt lets its replay start, or the next of its order key
	} else if h.Status != inbox.Pending {
		c.end(&h.Delivery)
	}
	set.add(r.Event, h, &r.Attempt)
}

func (c *change) dropAttempt(event inbox.ID, target string, nth int) {
	c.queued.Queue(`delete from attempts where event = $1 and target = $2 and nth = $3`, uuid(event), target, nth)
}

func (s *store) Finish(ctx context.Context, target string, results []inbox.Result) error {
	for results := range slices.Chunk(results, batchEvents) {
		if err := s.change(ctx, func(ctx context.Context, c *change) error { return c.finish(ctx, target, results) }); err != nil {
			return err
		}
		for _, r := range results {
			s.leases.forget(lease{r.Event, target, r.Lease})
		}
	}
	return nil
}

func (c *change) finish(ctx context.Context, target string, results []inbox.Result) error {
	var events []inbox.ID
	for _, r := range results {
		events = append(events, r.Event)
	}
	deliveries, err := c.lockPending(ctx, target, events)
	if err != nil {
		return err
	}
	erased, err := c.erasedAmong(ctx, deliveries)
	if err != nil {
		return err
	}
	var set resultSet
	for _, r := range results {
		h := deliveries[r.Event]
		if h == nil || h.lease == 0 || h.lease != r.Lease {
			continue
		}
		if slices.Contains(erased, r.Event) {
			r.Attempt.Erase()
		}
		h.recorded++
		if h.recorded > inbox.MaxAttemptsKept {
			c.dropAttempt(r.Event, target, h.recorded-inbox.MaxAttemptsKept)
		}
		c.record(&set, h, &r)
	}
	set.queue(c.queued, target)
	return nil
}

func (s *store) Amend(ctx context.Context, target string, amendments []inbox.Amendment) ([]bool, error) {
	var events []inbox.ID
	for _, a := range amendments {
		events = append(events, a.Event)
	}
	amended := make([]bool, len(amendments))
	err := s.change(ctx, func(ctx context.Context, c *change) error {
		deliveries, err := c.lockPending(ctx, target, events)
		if err != nil {
			return err
		}
		for i, a := range amendments {
			h := deliveries[a.Event]
			amended[i] = h != nil && h.lease == 0 && a.Fits(&h.Delivery)
			if !amended[i] {
				continue
			}
			c.dropAttempt(a.Event, target, h.recorded)
			var set resultSet // one for each, since a call may amend a delivery twice
			c.record(&set, h, &a.Result)
			set.queue(c.queued, target)
			if a.Status == inbox.Pending && a.Due.Before(a.WasDue) {
				c.toWake[target] = true
			}
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	return amended, nil
}
