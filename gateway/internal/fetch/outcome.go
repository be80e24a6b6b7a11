package fetch

import (
	"bytes"
	"errors"
	"net/http"
	"time"
	"unicode/utf8"

	"github.com/postern-gateway/postern/inbox"
	"github.com/postern-gateway/postern/internal/payload"
	"github.com/postern-gateway/postern/internal/times"
	"github.com/postern-gateway/postern/internal/vendorapi"
)

// The reasons for which an object is unavailable, besides those of package inbox. Targets get them, so they must not change.
const (
	ReasonGone          = "gone"
	ReasonOutOfTime     = "out_of_time"
	ReasonRefused       = "refused"
	ReasonNotJSON       = "not_json"
	ReasonBadPath       = "bad_path"
	ReasonNotConfigured = "not_configured"
	ReasonTest          = "test"
)

const (
	firstBackoff = 250 * time.Millisecond
	// maxBackoff is short, since some objects vanish within ten minutes.
	maxBackoff = time.Minute
	// grace is how long after an event's arrival a 404 is retried. A webhook can be faster than the API's own replicas.
	grace = 10 * time.Second
	// minAttempts are made even if the time limit passed while the gateway was down.
	minAttempts = 3
	// failingAfter is how long a fetch fails before it is reported, unless the key is refused.
	failingAfter = time.Minute
	// sharedGrace is how long a gateway leaves a fetch that it has no plan for to the others of a shared inbox, which
	// may have been given a new configuration first.
	sharedGrace = time.Minute
)

var errNotJSON = errors.New("the answer is not JSON")

// jsonOf takes the results of a call, and returns the answer's body if that is JSON.
func jsonOf(answer *vendorapi.Answer, err error) ([]byte, error) {
	if err != nil {
		return nil, err
	}
	object := bytes.Trim(payload.WithoutBOM(answer.Body), " \t\r\n")
	if !utf8.Valid(object) || !payload.IsJSON(object) {
		return nil, errNotJSON
	}
	return object, nil
}

// A finalError ends a fetch without a call.
type finalError struct {
	reason string
	error
}

// An Outcome is what an attempt has come to.
type Outcome struct {
	Source string
	Event  inbox.ID
	State  inbox.ObjectState
	// StatusCode is that of the API's refusal, or zero.
	StatusCode int
	// KeyRefused means that only a change of the key or the account can help.
	KeyRefused bool
	// Postponed means that the rate limit allowed no call yet, which is no failure.
	Postponed bool
	// Failing is set for a fetch that is still pending, if an operator should hear of it.
	Failing bool
}

// decide returns the next state of an event's fetch, after an attempt that ended with err.
func decide(e *inbox.Event, err error, giveUpAfter time.Duration, now time.Time) Outcome {
	o := Outcome{Source: e.Source, Event: e.ID, State: inbox.ObjectState{Attempts: e.Object.Attempts + 1}}
	if err == nil {
		o.State.Status, o.State.EndedAt = inbox.ObjectFetched, now
		return o
	}
	o.State.Error = err.Error()
	notBefore := now
	if refused, ok := errors.AsType[*vendorapi.StatusError](err); ok {
		o.StatusCode, notBefore = refused.Status, now.Add(refused.Wait)
		o.KeyRefused = refused.Wait == 0 && isAboutKey(refused.Status)
	}
	if held, ok := errors.AsType[*vendorapi.WaitError](err); ok {
		o.State.Attempts, notBefore = e.Object.Attempts, held.Until
		o.Postponed = true
	}

	reason, retryFor := classify(err, &o, giveUpAfter)
	limit := e.ReceivedAt.Add(retryFor)
	isOver, isHeldForLong := !now.Before(limit), notBefore.Sub(now) > failingAfter
	if reason == ReasonOutOfTime {
		isTooFarOff := isHeldForLong && notBefore.After(limit)
		isOver = isOver && (o.State.Attempts >= minAttempts || o.Postponed) || isTooFarOff
	}
	if isOver || retryFor == 0 {
		o.State.Status, o.State.Reason, o.State.EndedAt = inbox.ObjectUnavailable, reason, now
		return o
	}

	due := now.Add(times.Backoff(firstBackoff, maxBackoff, o.State.Attempts))
	if now.Before(limit) && due.After(limit) {
		due = limit
	}
	o.State.Status, o.State.Due = inbox.ObjectPending, times.Later(due, notBefore)
	hasFailedForLong := o.State.Attempts >= minAttempts && now.Sub(e.ReceivedAt) >= failingAfter
	o.Failing = o.KeyRefused || reason == ReasonOutOfTime && !o.Postponed && (hasFailedForLong || isHeldForLong)
	return o
}

func isAboutKey(status int) bool {
	return status == http.StatusUnauthorized || status == http.StatusPaymentRequired || status == http.StatusForbidden
}

// classify returns for how long after the event's arrival a failure is retried, and the reason with which it then ends.
func classify(err error, o *Outcome, giveUpAfter time.Duration) (reason string, retryFor time.Duration) {
	switch final, isFinal := errors.AsType[*finalError](err); {
	case isFinal && final.reason == ReasonNotConfigured:
		return final.reason, giveUpAfter
	case isFinal:
		return final.reason, 0
	case errors.Is(err, vendorapi.ErrBadPath):
		return ReasonBadPath, 0
	case errors.Is(err, vendorapi.ErrTooLarge):
		return inbox.ReasonTooLarge, 0
	case errors.Is(err, errNotJSON): // it may be a proxy's page of apology
		return ReasonNotJSON, min(grace, giveUpAfter)
	case o.StatusCode == http.StatusNotFound:
		return ReasonGone, min(grace, giveUpAfter)
	case o.StatusCode == http.StatusGone:
		return ReasonGone, 0
	case o.StatusCode != 0 && !o.KeyRefused && !vendorapi.IsTemporary(err):
		return ReasonRefused, 0
	}
	return ReasonOutOfTime, giveUpAfter
}
