package dispatch

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/postern-gateway/postern/inbox"
)

// A Receipt names one lease.
type Receipt struct {
	Event           inbox.ID
	Replay, Attempt int
	Until           time.Time
}

// String returns the receipt as a consumer sees it.
func (r Receipt) String() string {
	return fmt.Sprintf("%s.%d.%d.%d", r.Event, r.Replay, r.Attempt, r.Until.UnixMilli())
}

// ParseReceipt reads the form that [Receipt.String] writes.
func ParseReceipt(text string) (r Receipt, err error) {
	event, numbers, _ := strings.Cut(text, ".")
	var until int64
	if r.Event, err = inbox.ParseID(event); err == nil {
		_, err = fmt.Sscanf(numbers, "%d.%d.%d", &r.Replay, &r.Attempt, &until)
	}
	if r.Until = time.UnixMilli(until).UTC(); err != nil || r.String() != text {
		return Receipt{}, errors.New("expected the receipt of a lease")
	}
	return r, nil
}

// A Return is a consumer's reason for giving events back.
type Return struct {
	Error  string
	Delay  *time.Duration // nil for the target's backoff
	GiveUp bool
}

// Acknowledge ends deliveries as delivered. It returns the receipts whose leases were over.
func (d *Dispatcher) Acknowledge(ctx context.Context, target string, receipts []Receipt) (expired []Receipt, err error) {
	w, s, err := d.pullTarget(target)
	if err != nil {
		return nil, err
	}
	return w.settle(ctx, s, receipts, answer{verdict: taken}, nil)
}

// Return ends leases as failed attempts. It returns the receipts whose leases were over.
func (d *Dispatcher) Return(ctx context.Context, target string, receipts []Receipt, r Return) (expired []Receipt, err error) {
	w, s, err := d.pullTarget(target)
	if err != nil {
		return nil, err
	}
	why := answer{verdict: declined, err: s.excerpt("returned: " + cmp.Or(r.Error, "no reason given")), final: r.GiveUp}
	return w.settle(ctx, s, receipts, why, r.Delay)
}

func (d *Dispatcher) pullTarget(target string) (*worker, *outlet, error) {
	w, err := d.worker(target)
	if err != nil {
		return nil, nil, err
	}
	w.desk.mu.Lock()
	defer w.desk.mu.Unlock()
	if w.desk.outlet == nil {
		return nil, nil, ErrNotPull
	}
	return w, w.desk.outlet, nil
}

// settle gives each lease's attempt its answer.
func (w *worker) settle(ctx context.Context, s *outlet, receipts []Receipt, a answer, delay *time.Duration) (expired []Receipt, err error) {
	var open []Receipt
	var outcomes []outcome
	var amendments []inbox.Amendment
	now, seen := time.Now(), map[string]bool{}
	for _, r := range receipts {
		if seen[r.String()] {
			continue
		}
		seen[r.String()] = true
		e, err := w.queue.Event(ctx, r.Event)
		if err != nil && !inbox.IsLost(err) {
			return nil, err
		}
		d := e.Delivery(w.name)
		switch {
		case d == nil || d.Replay != r.Replay || d.Attempts != r.Attempt:
			expired = append(expired, r)
		case d.Last.Error == a.err: // the same answer again, after its reply was lost
		case d.Last.Error != unanswered || !now.Before(r.Until):
			expired = append(expired, r)
		default:
			o := outcomeOfLease(e, *d, s.Retry, a, now)
			result := o.result(runningClock)
			if delay != nil && result.Status == inbox.Pending {
				result.Due = now.Add(min(*delay, s.Retry.Max))
			}
			open, outcomes, amendments = append(open, r), append(outcomes, o), append(amendments, inbox.Amendment{Result: result, WasDue: r.Until})
		}
	}
	if len(amendments) == 0 {
		return expired, nil
	}
	amended, err := w.queue.Amend(ctx, w.name, amendments)
	for i, done := range amended {
		if done {
			w.announce(&outcomes[i], &amendments[i].Result, false)
		} else {
			expired = append(expired, open[i])
		}
	}
	w.desk.ring()
	return expired, err
}

// outcomeOfLease is the attempt that began with the lease, and ends now.
func outcomeOfLease(e inbox.Event, d inbox.Delivery, retry Retry, a answer, now time.Time) outcome {
	began := d.Last.At
	d.Attempts-- // the lease has counted it, and the wait before it
	return outcome{job: inbox.Job{Event: e, Delivery: d}, retry: retry, answer: a, at: began, took: max(now.Sub(began), 0)}
}
