package dispatch

import (
	"context"
	"fmt"
	"net/url"
	"time"

	"github.com/postern-gateway/postern/inbox"
	"github.com/postern-gateway/postern/internal/payload"
	"github.com/postern-gateway/postern/internal/times"
)

// attempt makes a job's message and sends it. The attempt's timeout starts only once the message is made,
// since that may wait for memory. It runs in its own goroutine, so it uses no field of the worker that changes.
func (w *worker) attempt(c *targetClient, job *inbox.Job, probe bool, claimed time.Time) *outcome {
	ctx := w.dispatcher.attempts
	preparing := ctx
	var claim *claimKeeper
	if store, ok := w.queue.(leaseRenewer); ok {
		preparing, claim = keepClaim(ctx, store, job, claimed, c.Timeout+leaseMargin)
	}
	m, release, err := w.prepare(preparing, c, job, c.URL, c.Timeout)
	defer release()
	interrupted := preparing.Err() != nil
	isClaimed := claim == nil || claim.stop(ctx)
	if interrupted || !isClaimed { // without the claim, another gateway would make the same attempt
		return &outcome{abandoned: true}
	}

	o := &outcome{job: *job, retry: c.Retry, probe: probe, at: time.Now()}
	if err == nil {
		o.sentSum = c.sentSum(job, &m) // before it is signed
		o.Answer = c.send(ctx, job, &m)
	} else {
		o.Answer = c.notSent(err)
	}
	o.took = max(time.Since(o.at), time.Nanosecond) // zero is for a lease; see isUnanswered
	if ctx.Err() != nil && o.Status == 0 {
		return &outcome{abandoned: true}
	}
	return o
}

// prepare waits for memory, reads a job's request and object, and makes its message. Call release when the message
// is no longer needed, also after an error.
func (w *worker) prepare(ctx context.Context, c *targetClient, job *inbox.Job, address *url.URL, readTimeout time.Duration) (m message, release func(), err error) {
	var stored, inflated int64 // the bytes acquired from the two budgets
	release = func() {
		w.inflated.release(inflated)
		w.stored.release(stored)
	}
	size := job.Size + c.objectSize(&job.Event)
	if err := w.stored.acquire(ctx, size); err != nil {
		return m, release, err
	}
	stored = size
	request, err := w.read(ctx, job.Event.ID, readTimeout)
	if inbox.IsLost(err) {
		return m, release, err
	} else if err != nil {
		return m, release, fmt.Errorf("cannot read the inbox: %w", err)
	}
	if request.Gzipped && c.Format != Original {
		size := payload.InflatedSize(request.Body)
		if err := w.inflated.acquire(ctx, size); err != nil {
			return m, release, err
		}
		inflated = size
	}
	fetched, err := c.readObject(ctx, w.queue, &job.Event)
	if err != nil {
		return m, release, err
	}
	if report := w.dispatcher.ObjectDamaged; report != nil && fetched.reason == inbox.ReasonDamaged {
		report(&job.Event)
	}
	m, err = c.compose(job, request, fetched, address)
	return m, release, err
}

// read retries while the inbox has a temporary fault. It gives up after the timeout, because requests that
// stay unreadable would otherwise use up the target's concurrency.
func (w *worker) read(ctx context.Context, id inbox.ID, timeout time.Duration) (inbox.Request, error) {
	for {
		request, err := w.queue.Request(ctx, id)
		if err == nil || inbox.IsLost(err) || timeout <= 0 || !times.Sleep(ctx, min(inboxRetryDelay, timeout)) {
			return request, err
		}
		timeout -= inboxRetryDelay
	}
}
