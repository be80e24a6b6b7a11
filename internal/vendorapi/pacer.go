package vendorapi

import (
	"context"
	"net/http"
	"slices"
	"strconv"
	"sync"
	"time"

	"golang.org/x/time/rate"

	"github.com/postern-gateway/postern/internal/times"
)

const (
	// unstatedWait follows a 429 that names no time.
	unstatedWait = 2 * time.Second
	// maxWait bounds a vendor's request to wait, so that one wrong header cannot stop an account for days.
	maxWait = time.Hour
)

// A Pacer spaces the calls that share a rate limit, and holds them all while the vendor has asked for a pause.
type Pacer struct {
	limit rate.Limit
	burst int
	*budget
}

// A budget is the state of one rate limit.
type budget struct {
	mu          sync.Mutex
	limiter     *rate.Limiter // nil until the first call
	pausedUntil time.Time
}

// NewPacer allows calls of this total cost each second, and of the cost burst at once. A zero rate means no limit.
func NewPacer(perSecond float64, burst int) *Pacer {
	if perSecond == 0 {
		return &Pacer{limit: rate.Inf, burst: 1, budget: &budget{}}
	}
	return &Pacer{limit: rate.Limit(perSecond), burst: max(burst, 1), budget: &budget{}}
}

// reserve takes a call's cost from the budget. It returns the call's turn, and a function that gives the cost back.
func (p *Pacer) reserve(now time.Time, cost int) (turn time.Time, cancel func()) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.limiter == nil {
		p.limiter = rate.NewLimiter(p.limit, p.burst)
	}
	p.limiter.SetLimitAt(now, p.limit)
	p.limiter.SetBurstAt(now, p.burst)
	var parts []*rate.Reservation // the limiter gives at most a burst at once
	for ; cost > 0; cost -= p.burst {
		part := p.limiter.ReserveN(now, min(cost, p.burst))
		parts, turn = append(parts, part), now.Add(part.DelayFrom(now))
	}
	return turn, func() {
		for _, part := range slices.Backward(parts) {
			part.Cancel()
		}
	}
}

// PauseUntil holds all calls until then, unless they are held for longer already.
func (p *Pacer) PauseUntil(until time.Time) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if until.After(p.pausedUntil) {
		p.pausedUntil = until
	}
}

// PausedUntil returns the end of the latest pause, which may be in the past.
func (p *Pacer) PausedUntil() time.Time {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.pausedUntil
}

// Wait returns when it is the turn of a call that another client makes.
func (p *Pacer) Wait(ctx context.Context, title string) error { return p.wait(ctx, title, 1) }

// wait returns when it is a call's turn.
func (p *Pacer) wait(ctx context.Context, title string, cost int) error {
	for {
		if err := sleepUntil(ctx, title, p.PausedUntil()); err != nil {
			return err
		}
		turn, cancel := p.reserve(time.Now(), cost)
		if err := sleepUntil(ctx, title, turn); err != nil {
			cancel()
			return err
		}
		if !p.PausedUntil().After(time.Now()) { // another call may have met a limit meanwhile
			return nil
		}
	}
}

func sleepUntil(ctx context.Context, title string, until time.Time) error {
	wait := time.Until(until)
	if wait <= 0 {
		return ctx.Err()
	}
	if endsBefore(ctx, until) {
		return &WaitError{Title: title, Until: until}
	}
	if !times.Sleep(ctx, wait) {
		return ctx.Err()
	}
	return nil
}

func endsBefore(ctx context.Context, moment time.Time) bool {
	deadline, ok := ctx.Deadline()
	return ok && moment.After(deadline)
}

// DefaultLimitWait returns how long an answer asks its callers to wait, or zero. A 429 or a 503 can say so in
// Retry-After-Ms or Retry-After.
func DefaultLimitWait(a *Answer, now time.Time) time.Duration {
	if a.Status != http.StatusTooManyRequests && a.Status != http.StatusServiceUnavailable {
		return 0
	}
	wait := RetryAfter(a.Header, now)
	if wait == 0 && a.Status == http.StatusTooManyRequests {
		return unstatedWait
	}
	return wait
}

// RetryAfter reads Retry-After-Ms, or else Retry-After in seconds or as a date. It returns zero if there is neither.
func RetryAfter(header http.Header, now time.Time) time.Duration {
	bounded := func(seconds float64) time.Duration {
		return max(time.Duration(min(seconds, maxWait.Seconds())*float64(time.Second)), time.Millisecond)
	}
	if milliseconds, err := strconv.ParseFloat(header.Get("Retry-After-Ms"), 64); err == nil && milliseconds >= 0 {
		return bounded(milliseconds / 1000)
	}
	if seconds, err := strconv.ParseFloat(header.Get("Retry-After"), 64); err == nil && seconds >= 0 {
		return bounded(seconds)
	}
	if date, err := http.ParseTime(header.Get("Retry-After")); err == nil {
		return bounded(date.Sub(now).Seconds())
	}
	return 0
}
