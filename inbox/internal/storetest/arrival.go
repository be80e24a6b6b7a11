package storetest

import (
	"net/http"
	"time"

	"github.com/postern-gateway/postern/inbox"
)

// Epoch is the time at which tests begin.
var Epoch = time.Date(2026, 5, 14, 12, 0, 0, 0, time.UTC)

// Retention is what most tests purge with.
const (
	Day       = 24 * time.Hour
	Retention = 7 * Day
)

// Target is where most tests send their events.
const Target = "billing"

// An Option shapes an arrival.
type Option func(*inbox.Arrival)

// NewArrival returns an unrouted arrival at [Epoch], whose body differs with its dedupe key.
func NewArrival(key string, options ...Option) *inbox.Arrival {
	a := &inbox.Arrival{
		DedupeKey: key,
		Event:     inbox.Event{Source: "shop", Provider: "openai", Type: "job.done", Time: Epoch, ReceivedAt: Epoch},
		Request:   inbox.Request{Header: http.Header{"Content-Type": {"text/plain"}}, Body: []byte("body of " + key)},
	}
	for _, option := range options {
		option(a)
	}
	a.Event.ID = inbox.NewID(a.Event.ReceivedAt)
	return a
}

// To routes the event to targets.
func To(targets ...string) Option {
	return func(a *inbox.Arrival) {
		a.Routing.Destinations = append(a.Routing.Destinations, routedTo(targets...).Destinations...)
	}
}

// InOrder routes the event to [Target] under an order key.
func InOrder(key string) Option {
	return func(a *inbox.Arrival) {
		a.Routing.Destinations = append(a.Routing.Destinations, inbox.Destination{Target: Target, OrderKey: key})
	}
}

// At sets the time of arrival.
func At(t time.Time) Option { return func(a *inbox.Arrival) { a.Event.ReceivedAt = t } }

// Body sets the request's body.
func Body(body []byte) Option { return func(a *inbox.Arrival) { a.Request.Body = body } }

// Signed sets the signed time and the width of its replay window.
func Signed(at time.Time, window time.Duration) Option {
	return func(a *inbox.Arrival) { a.SignedAt, a.PassesUntil = at, at.Add(window) }
}

func from(source string) Option { return func(a *inbox.Arrival) { a.Event.Source = source } }

func routedTo(targets ...string) inbox.Routing {
	var r inbox.Routing
	for _, target := range targets {
		r.Destinations = append(r.Destinations, inbox.Destination{Target: target})
	}
	return r
}

// ResultOf returns the result of a job's next attempt, made at a time. One that stays pending is due
// a minute later.
func ResultOf(job inbox.Job, status inbox.Status, at time.Time) inbox.Result {
	d := job.Delivery
	r := inbox.Result{
		Event:   job.Event.ID,
		Lease:   job.Lease,
		Status:  status,
		Spent:   d.Spent + time.Second,
		Attempt: inbox.Attempt{Number: d.Attempts + 1, Replay: d.Replay, At: at, Duration: time.Second, StatusCode: http.StatusOK},
	}
	if status != inbox.Delivered {
		r.Attempt.StatusCode, r.Attempt.Error, r.Attempt.Response = http.StatusBadGateway, "refused", "not\x00now\xff"
	}
	if status == inbox.Pending {
		r.Due = at.Add(time.Minute)
	}
	return r
}
