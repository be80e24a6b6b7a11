package admin

import (
	"errors"
	"net/http"
	"sync"
	"time"

	"github.com/postern-gateway/postern/gateway/api"
)

const (
	defaultWait = 25 * time.Second
	// longestWait ends before api.Client gives up on an answer, as common proxies do, after a minute.
	longestWait = 50 * time.Second
	// answerTime is how long past its timeout a wait may take to be answered.
	answerTime = 30 * time.Second
	// maxWaiters leaves a quarter of the admin listener's connections to everyone else.
	maxWaiters = 96

	// A waiter looks at the store itself, since the event may come in through another gateway.
	// It pauses for pauseFactor times as long as its last look took, within these bounds.
	shortestPause = 100 * time.Millisecond
	longestPause  = 2 * time.Second
	pauseFactor   = 20
)

// waitingRoom holds the long polls.
type waitingRoom struct {
	seats     chan struct{}
	shutdowns sync.Map // of chan struct{}, by *http.Server
}

func newWaitingRoom() *waitingRoom { return &waitingRoom{seats: make(chan struct{}, maxWaiters)} }

// sit takes a seat, or refuses the request. Follow it with leave.
func (room *waitingRoom) sit(w http.ResponseWriter) error {
	select {
	case room.seats <- struct{}{}:
		return nil
	default:
		w.Header().Set("Retry-After", "1")
		w.Header().Set("Connection", "close")
		return refusal(http.StatusTooManyRequests, "too_many_waiters", "nothing is there yet, and %d others are waiting; ask again in a second", maxWaiters)
	}
}

func (room *waitingRoom) leave() { <-room.seats }

// shutdown returns a channel that is closed when the request's server, ours or an embedder's, shuts down.
func (room *waitingRoom) shutdown(r *http.Request) <-chan struct{} {
	server, ok := r.Context().Value(http.ServerContextKey).(*http.Server)
	if !ok {
		return nil
	}
	stored, known := room.shutdowns.LoadOrStore(server, make(chan struct{}))
	signal := stored.(chan struct{})
	if !known {
		server.RegisterOnShutdown(sync.OnceFunc(func() { close(signal) }))
	}
	return signal
}

func (b *Backend) serveWait(w http.ResponseWriter, r *http.Request) {
	serveJSON(func(r *http.Request) (api.EventWait, error) { return b.waitForEvent(w, r) })(w, r)
}

func (b *Backend) waitForEvent(w http.ResponseWriter, r *http.Request) (none api.EventWait, err error) {
	q, timeout, err := parseWait(r.URL.RawQuery, time.Now())
	if err != nil {
		return none, err
	}
	deadline, shutdown := time.Now().Add(timeout), b.waiting.shutdown(r)
	// net/http lifts the read deadline by itself, once it has the whole request.
	_ = http.NewResponseController(w).SetWriteDeadline(deadline.Add(answerTime)) // an embedder's server may have none

	for seated := false; ; {
		start := time.Now()
		page, err := b.search(r.Context(), q)
		switch {
		case err != nil:
			return none, err
		case len(page.Events) > 0:
			return api.EventWait{Event: new(summarise(&page.Events[0]))}, nil
		case !time.Now().Before(deadline):
			return none, nil
		}
		q.Before = page.Next // a search that was cut short goes on; one that ended starts again

		if !seated {
			if err := b.waiting.sit(w); err != nil {
				return none, err
			}
			seated = true
			defer b.waiting.leave()
		}
		pause := min(max(pauseFactor*time.Since(start), shortestPause), longestPause, time.Until(deadline))
		select {
		case <-time.After(pause):
		case <-r.Context().Done():
			return none, r.Context().Err()
		case <-shutdown:
			return none, refusal(http.StatusServiceUnavailable, "unavailable", "the gateway is shutting down; ask again")
		}
	}
}

func parseWait(raw string, now time.Time) (q query, timeout time.Duration, err error) {
	q.Limit, timeout = 1, defaultWait
	err = eachParameter(raw, func(name, value string) (err error) {
		switch name {
		case "timeout":
			timeout, err = parseSeconds(value)
		default:
			err = q.setFilter(name, value, now, "timeout")
		}
		return err
	})
	if err == nil && q.Subject == "" && q.DeliveryID == "" {
		err = badParameter("subject", errors.New("name the subject to wait for, or a delivery_id"))
	}
	return q, min(timeout, longestWait), err
}
