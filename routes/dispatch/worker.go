package dispatch

import (
	"context"
	"log/slog"
	"time"

	"golang.org/x/time/rate"

	"github.com/postern-gateway/postern/inbox"
	"github.com/postern-gateway/postern/internal/target"
)

const (
	// inboxRetryDelay is the wait before the inbox is asked again after it failed.
	inboxRetryDelay = 500 * time.Millisecond
	// longestSleep limits the delay that a jump of the wall clock can cause.
	longestSleep = time.Minute
	// maxUnrecorded is how many results may wait for the inbox before attempts stop. A crash repeats
	// those deliveries.
	maxUnrecorded = 256

	// leaseMargin is how much longer than the target's timeout a shared store reserves a claimed delivery for this gateway.
	leaseMargin = 10 * time.Second
	// sharedSleep is the longestSleep on a shared store. It bounds the time to notice another gateway's
	// pause, retry or expired lease.
	sharedSleep = 2 * time.Second
)

// A worker is the loop of one target. Only that loop changes its fields.
type worker struct {
	dispatcher *Dispatcher
	name       string
	queue      inbox.Queue
	shared     bool
	log        *slog.Logger
	pull       pullWaiters
	stored     budget // memory for requests as they are stored, and their objects
	inflated   budget // memory for compressed requests once they are decompressed

	commands chan func()
	outcomes chan *outcome
	recorded chan struct{}
	endPause chan struct{} // ends the pause after a write of results
	retryCap chan time.Duration

	client      *targetClient // nil while the target is not in the configuration
	restored    bool          // paused and breaker have been read from the inbox
	paused      bool
	pauseReadAt time.Time // when paused was last read from a shared store
	upWrittenAt time.Time // when the target was last written to it as up
	clock       clock
	limiter     *rate.Limiter
	breaker     breaker
	throttle    throttle

	inFlight     int // attempts under way
	retriesFirst bool
	unrecorded   updates
	recording    bool
}

func newWorker(d *Dispatcher, name string) *worker {
	return &worker{
		dispatcher: d,
		name:       name,
		queue:      d.queue,
		shared:     d.queue.Shared(),
		log:        d.log.With("target", name),
		stored:     newBudget(),
		inflated:   newBudget(),
		commands:   make(chan func()),
		outcomes:   make(chan *outcome, 64),
		recorded:   make(chan struct{}, 1),
		endPause:   make(chan struct{}, 1),
		retryCap:   make(chan time.Duration, 1),
	}
}

func (w *worker) run() {
	wake := w.queue.Wake(w.name)
	timer := time.NewTimer(longestSleep)
	defer timer.Stop()
	for !w.dispatcher.stopping() {
		w.record()
		timer.Reset(min(w.launch(time.Now()), w.longestSleep()))
		select {
		case <-wake:
			w.breaker.noteArrival()
			w.pull.notify()
		case o := <-w.outcomes:
			w.conclude(o)
			for len(w.outcomes) > 0 { // so that one claim replaces them all
				w.conclude(<-w.outcomes)
			}
		case <-w.recorded:
			w.recording = false
		case command := <-w.commands:
			command()
		case <-timer.C:
		case <-w.dispatcher.stop:
		}
	}
	w.drain()
}

func (w *worker) longestSleep() time.Duration {
	if w.shared {
		return sharedSleep
	}
	return longestSleep
}

// launch starts as many attempts as may run now. It returns how long the loop may sleep if nothing
// else happens.
func (w *worker) launch(now time.Time) time.Duration {
	if !w.restore() {
		return inboxRetryDelay
	}
	w.followPause(now)
	if w.client != nil && w.client.isPull() && w.breaker.down { // it was down under an earlier configuration
		w.breaker, w.unrecorded.downSince = breaker{}, new(time.Time)
		return 0
	}
	if w.client == nil || w.client.isPull() || w.paused || len(w.unrecorded.results) >= maxUnrecorded {
		return longestSleep
	}
	w.retriesFirst = !w.retriesFirst // neither new deliveries nor retries may starve the others
	claim := inbox.Claim{Target: w.name, Max: w.client.Concurrency - w.inFlight, Now: now, RetriesFirst: w.retriesFirst, Lease: w.client.Timeout + leaseMargin}
	trial := w.throttle.active()
	if trial {
		if wait := w.throttle.until.Sub(now); wait > 0 {
			return wait
		}
		if w.throttle.trialBusy {
			return longestSleep
		}
		claim.Max, claim.RetriesFirst = min(claim.Max, 1), !w.throttle.newFirst
	}
	probe := w.breaker.open
	if probe {
		if w.inFlight > 0 || w.recording {
			return longestSleep
		}
		if wait := w.breaker.nextProbe(w.client.Retry).Sub(now); wait > 0 {
			return wait
		}
		claim.Max, claim.Early, claim.RetriesFirst = 1, true, w.breaker.retryTurn
		claim.NewestFirst = true // the oldest may be the next of many poison events
	}
	if claim.Max <= 0 {
		return longestSleep
	}
	if w.limiter != nil {
		tokens := w.limiter.TokensAt(now)
		if tokens < 1 {
			seconds := min((1-tokens)/w.client.Rate, longestSleep.Seconds())
			return time.Duration(seconds * float64(time.Second))
		}
		claim.Max = min(claim.Max, int(tokens))
	}

	jobs, next, err := w.queue.Claim(w.dispatcher.attempts, claim)
	if err != nil {
		w.log.Debug("cannot claim deliveries", "error", err) // the inbox logs its own errors
		return inboxRetryDelay
	}
	if w.limiter != nil {
		w.limiter.AllowN(now, len(jobs))
	}
	if probe && len(jobs) > 0 {
		w.breaker.noteProbe()
	}
	if trial && len(jobs) > 0 {
		w.throttle.trialBusy = true
	}
	for i := range jobs {
		w.inFlight++
		c := w.client
		c.transport.retain()
		go func() {
			o := w.attempt(c, &jobs[i], probe, now)
			c.transport.release()
			o.trial = trial
			w.outcomes <- o
		}()
	}
	switch {
	case len(jobs) == claim.Max:
		return 0 // there may be more; the next round finds out whether they can start
	case next.IsZero():
		return longestSleep
	}
	return next.Sub(now)
}

// conclude decides what follows from an attempt, for its delivery and for the target.
func (w *worker) conclude(o *outcome) {
	w.inFlight--
	if o.trial {
		w.throttle.trialBusy = false
	}
	if o.abandoned {
		return
	}
	result := o.result(&w.clock)
	w.unrecorded.results = append(w.unrecorded.results, result)
	w.unrecorded.isAwaited = w.unrecorded.isAwaited || result.Status != inbox.Delivered || !o.job.Delivery.OrderKey.IsZero()
	w.reportAttempt(o, &result, w.breaker.open)

	throttleBegan := w.throttle.observe(o)
	if throttleBegan {
		w.log.Info("throttled by the target; all its deliveries wait", "cause", o.cause(), "retry_after", o.retryAfter().String())
	}
	switch w.breaker.observe(o) {
	case wentDown:
		w.log.Warn("the target is down; its deliveries wait while it is probed", "cause", o.cause())
		w.unrecorded.downSince = new(w.breaker.since)
	case cameBack:
		w.log.Info("the target is back")
		w.unrecorded.downSince, w.unrecorded.hasten = new(time.Time), true
	case recovered:
		w.unrecorded.hasten = true
	case unchanged:
		// Another gateway may have marked it as down, and then stopped or run out of deliveries to probe with.
		if w.shared && o.Verdict == target.Accepted && o.at.Sub(w.upWrittenAt) >= sharedSleep {
			w.unrecorded.downSince, w.upWrittenAt = new(time.Time), o.at
		}
	}
}

// reportAttempt passes a result to the observer and the log. It may be called outside the loop.
func (w *worker) reportAttempt(o *outcome, r *inbox.Result, circuitOpen bool) {
	if o.Verdict == target.Erased { // the delivery stays cancelled, and its result only ends the claim
		return
	}
	if observe := w.dispatcher.Observe; observe != nil {
		observe(w.name, &o.job.Event, r)
	}
	level, message := slog.LevelDebug, "attempt failed"
	switch {
	case r.Status == inbox.Delivered:
		return
	case r.Status == inbox.Dead:
		level, message = slog.LevelError, "delivery is dead; fix the cause, then retry it"
	case r.Attempt.Number == 1 && !circuitOpen:
		level, message = slog.LevelWarn, "attempt failed; it will be retried"
	}
	w.log.Log(context.Background(), level, message, "event", r.Event.String(), "attempt", r.Attempt.Number, "cause", o.cause())
}

// drain waits for the attempts under way, and for their results to be recorded.
func (w *worker) drain() {
	w.record()
	for w.inFlight > 0 || w.recording {
		select {
		case o := <-w.outcomes:
			w.conclude(o)
		case <-w.recorded:
			w.recording = false
		}
		w.record()
	}
	w.configure(nil)
	w.pull.setClient(nil)
}

// do has the worker's loop run a command.
func (w *worker) do(command func()) { w.commands <- command }

func (w *worker) configure(c *targetClient) {
	old := w.client
	w.client = c
	w.setRetryCap(c)
	w.setClock()
	if old != nil {
		old.close()
	}
	if c == nil {
		return
	}
	w.breaker.probeNow() // the new configuration may have fixed the target
	if old != nil && !old.isPull() && !c.isPull() && old.URL.String() == c.URL.String() {
		w.throttle.endBy(time.Now().Add(c.Retry.Max))
	} else {
		w.throttle.end()
	}
	if c.Rate == 0 {
		w.limiter = nil
	} else if old == nil || old.Rate != c.Rate {
		// A burst of 10 ms makes up for late timers and no more.
		w.limiter = rate.NewLimiter(rate.Limit(c.Rate), 1+int(min(c.Rate/100, float64(c.Concurrency))))
	}
}

func (w *worker) setPaused(paused bool) {
	if w.paused && !paused {
		w.breaker.probeNow()
		w.throttle.end()
	}
	w.paused = paused
	w.setClock()
	w.pull.notify()
}

// followPause notices when another gateway has paused or resumed the target.
func (w *worker) followPause(now time.Time) {
	if !w.shared || now.Sub(w.pauseReadAt) < sharedSleep/2 {
		return
	}
	w.pauseReadAt = now
	if paused, err := w.queue.Paused(w.dispatcher.attempts, w.name); err == nil && paused != w.paused {
		w.setPaused(paused)
	}
}

func (w *worker) setClock() { w.clock.set(w.client != nil && !w.paused, time.Now()) }

// restore reads the target's stored state once, and reports whether it has.
func (w *worker) restore() bool {
	if w.restored {
		return true
	}
	states, err := w.queue.Targets(w.dispatcher.attempts)
	if err != nil {
		return false
	}
	state := states[w.name]
	w.restored = true
	w.setPaused(state.Paused)
	if !state.DownSince.IsZero() {
		w.breaker = breaker{open: true, down: true, since: state.DownSince}
	}
	return true
}
