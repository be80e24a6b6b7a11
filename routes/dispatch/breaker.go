package dispatch

import (
	"time"

	"github.com/postern-gateway/postern/inbox"
	"github.com/postern-gateway/postern/internal/target"
	"github.com/postern-gateway/postern/internal/times"
)

// The circuit opens when one of these counts is reached with no healthy response in between. A poison event
// (one that always fails) must not open it, so each delivery counts once, and retries have a higher limit.
const (
	maxUnreachable   = 3  // attempts that got no connection, which no event can cause
	maxFirstFailures = 5  // deliveries that failed their first attempt
	maxFailing       = 50 // deliveries that failed any attempt
)

// Probes start at retry.initial and double up to retry.max, within these bounds.
const (
	firstProbeGap = time.Second
	lastProbeGap  = 10 * time.Second
)

// A breaker is a target's circuit breaker. While the circuit is open, the target gets one delivery at a
// time, as a probe. The first healthy response closes it.
type breaker struct {
	open  bool
	down  bool      // a probe has failed since the circuit opened
	since time.Time // when it opened

	unreachable, firstFailures int
	failing                    map[inbox.ID]bool

	probes    int       // how many have failed
	last      time.Time // the end of the last failed attempt
	notBefore time.Time // the target's Retry-After
	arrival   bool      // a new delivery has arrived since one was last used as the probe
	retryTurn bool      // the next probe should be a delivery that has failed before
}

type transition int

const (
	unchanged transition = iota
	wentDown
	cameBack
	recovered // the first probe got through, so the target never counted as down
)

func (b *breaker) observe(o *outcome) transition {
	switch o.Verdict {
	case target.Accepted, target.Declined:
		wasDown := b.down
		*b = breaker{}
		if wasDown {
			return cameBack
		}
		if o.probe { // a success among the attempts that were still under way only shows a flaky target
			return recovered
		}
	case target.Failed, target.Unreachable:
		b.last = o.end()
		// While the circuit is open, an answer without Retry-After does not cancel an earlier one.
		if asked := b.last.Add(o.retryAfter()); !b.open || asked.After(b.notBefore) {
			b.notBefore = asked
		}
		if o.isThrottled() { // a busy target is not a broken one
			break
		}
		if !o.probe {
			b.count(o)
			break
		}
		b.probes++
		if !b.down {
			b.down = true
			return wentDown
		}
	case target.Unsendable, target.Unreadable, target.Erased: // the target had no part in it
		b.last = o.end()
	}
	return unchanged
}

func (b *breaker) count(o *outcome) {
	if b.open {
		return
	}
	if b.failing == nil {
		b.failing = map[inbox.ID]bool{}
	}
	if o.job.Delivery.Attempts == 0 && !b.failing[o.job.Event.ID] {
		b.firstFailures++
	}
	if o.Verdict == target.Unreachable {
		b.unreachable++
	}
	b.failing[o.job.Event.ID] = true
	if b.unreachable >= maxUnreachable || b.firstFailures >= maxFirstFailures || len(b.failing) >= maxFailing {
		b.open, b.since = true, o.end()
	}
}

// noteArrival brings the next probe forward: the new delivery may be the first good one after a series
// of poison events.
func (b *breaker) noteArrival() { b.arrival = true }

// noteProbe alternates between new deliveries and retries, so that neither a poison event nor a
// stream of new events takes every probe.
func (b *breaker) noteProbe() {
	if !b.retryTurn {
		b.arrival = false
	}
	b.retryTurn = !b.retryTurn
}

func (b *breaker) probeNow() { b.last, b.notBefore = time.Time{}, time.Time{} }

func (b *breaker) nextProbe(r Retry) time.Time {
	gap := min(r.Initial, firstProbeGap)
	if !b.arrival {
		gap = times.Doubled(gap, b.probes, min(r.Max, lastProbeGap))
	}
	if next := b.last.Add(gap); next.After(b.notBefore) {
		return next
	}
	return b.notBefore
}
