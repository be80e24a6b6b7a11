package dispatch

import (
	"cmp"
	"net/http"
	"strconv"
	"strings"
	"time"

	"github.com/postern-gateway/postern/inbox"
	"github.com/postern-gateway/postern/internal/target"
	"github.com/postern-gateway/postern/internal/times"
)

// outcome is an attempt that has ended.
type outcome struct {
	target.Answer
	job       inbox.Job
	retry     Retry
	at        time.Time
	took      time.Duration
	sentSum   uint32
	probe     bool // made while the circuit was open
	trial     bool // the first after a throttle's wait
	abandoned bool // cut off by a shutdown, or never started because its claim was lost; it is not recorded
}

func (o *outcome) end() time.Time { return o.at.Add(o.took) }

// cause describes a failure for the log.
func (o *outcome) cause() string {
	if o.Status != 0 {
		return "status " + strconv.Itoa(o.Status)
	}
	return cmp.Or(o.Logged, o.Error)
}

// result decides the delivery's next state.
func (o *outcome) result(c *clock) inbox.Result {
	d := &o.job.Delivery
	r := inbox.Result{
		Event: o.job.Event.ID,
		Lease: o.job.Lease,
		Attempt: inbox.Attempt{
			Number: d.Attempts + 1, Replay: d.Replay, At: o.at, Duration: o.took,
			StatusCode: o.Status, Error: o.Error, Response: o.Response, SentSum: o.sentSum,
		},
		Spent: d.Spent + o.waited(c) + o.took,
	}
	left := o.retry.GiveUpAfter - r.Spent
	switch {
	case o.Verdict == target.Accepted:
		r.Status = inbox.Delivered
	case o.Final, o.Verdict == target.Unreadable, o.Verdict == target.Erased, left <= 0:
		r.Status = inbox.Dead
	default:
		// The last attempt comes when the time is up, unless the target asked for longer.
		wait := max(min(times.Backoff(o.retry.Initial, o.retry.Max, r.Attempt.Number), left), o.retryAfter())
		r.Status, r.Due = inbox.Pending, o.end().Add(wait)
	}
	return r
}

// waited returns how much of the time since the last attempt counts towards give_up_after: its
// backoff, or all of it while the target is down. Time spent paused, without a target or a gateway,
// or due but queued behind others, does not count.
func (o *outcome) waited(c *clock) time.Duration {
	d := &o.job.Delivery
	if d.Attempts == 0 {
		return 0
	}
	from, to := d.Last.At.Add(d.Last.Duration), o.at
	if !o.probe && d.Due.Before(to) {
		to = d.Due
	}
	return c.between(from, to)
}

// retryAfter returns the wait that the answer's Retry-After asks for, at most Retry.Max.
func (o *outcome) retryAfter() time.Duration {
	text := strings.TrimSpace(o.RetryAfter)
	if text != "" && strings.Trim(text, "0123456789") == "" {
		seconds, _ := strconv.ParseInt(text, 10, 64) // too large gives the largest value
		if seconds > int64(o.retry.Max/time.Second) {
			return o.retry.Max
		}
		return time.Duration(seconds) * time.Second
	}
	if date, err := http.ParseTime(text); err == nil {
		return min(max(date.Sub(o.end()), 0), o.retry.Max)
	}
	return 0
}
