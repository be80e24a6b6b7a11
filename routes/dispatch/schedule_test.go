package dispatch

import (
	"fmt"
	"net/http"
	"testing"
	"time"

	"github.com/postern-gateway/postern/inbox"
	"github.com/postern-gateway/postern/internal/target"
)

var noon = time.Date(2026, 5, 14, 12, 0, 0, 0, time.UTC)

func minute(n int) time.Time { return noon.Add(time.Duration(n) * time.Minute) }

// clockSwitchedAt returns a clock that starts at the first minute, stops at the second, and so on.
func clockSwitchedAt(minutes ...int) *clock {
	c := &clock{}
	for _, m := range minutes {
		c.set(!c.running, minute(m))
	}
	return c
}

func failureAt(at time.Time, retry Retry) outcome {
	return outcome{Answer: target.Answer{Verdict: target.Failed, Status: http.StatusServiceUnavailable}, at: at, retry: retry}
}

func TestRetryAfterIsReadAndClamped(t *testing.T) {
	for header, want := range map[string]time.Duration{
		"120": 2 * time.Minute, " 007 ": 7 * time.Second, "0": 0, "3600": time.Hour, "3601": time.Hour,
		"9223372037": time.Hour, "99999999999999999999999": time.Hour,
		"Thu, 14 May 2026 12:05:00 GMT": 5 * time.Minute,
		"Thu, 14 May 2026 11:00:00 GMT": 0,
		"Fri, 31 Dec 9999 23:59:59 GMT": time.Hour,
		"":                              0, "-5": 0, "1.5": 0, "soon": 0,
	} {
		o := failureAt(noon, slowRetry)
		o.RetryAfter = header
		equal(t, "Retry-After: "+header, o.retryAfter(), want)
	}
}

func FuzzRetryAfterKeepsTheRetryWithinItsBounds(f *testing.F) {
	for _, header := range []string{"", "30", "-1", "18446744073709551616", "Thu, 14 May 2026 12:05:00 GMT", "Mon Jan  1 00:00:00 0001"} {
		f.Add(header)
	}
	f.Fuzz(func(t *testing.T, header string) {
		o := failureAt(noon, Retry{Initial: 4 * time.Second, Max: time.Hour, GiveUpAfter: 72 * time.Hour})
		o.RetryAfter = header
		if wait := o.result(&clock{}).Due.Sub(noon); wait < 3*time.Second || wait > time.Hour {
			t.Errorf("Retry-After %q gives a wait of %v", header, wait)
		}
	})
}

func TestGiveUpClockCountsOnlyTheTargetsOwnTime(t *testing.T) {
	// The last attempt ended at minute 0, this one was due at minute 30, and it takes one minute.
	for name, c := range map[string]struct {
		at    int
		clock *clock
		probe bool
		want  float64 // minutes
	}{
		"on time":                      {30, clockSwitchedAt(-60), false, 31},
		"waiting its turn":             {500, clockSwitchedAt(-60), false, 31},
		"paused within the wait":       {30, clockSwitchedAt(-60, 10, 15), false, 26},
		"paused twice":                 {30, clockSwitchedAt(-60, 5, 10, 20, 25), false, 21},
		"paused until long after":      {500, clockSwitchedAt(-60, 10, 500), false, 11},
		"paused during this attempt":   {30, clockSwitchedAt(-60, 30), false, 31},
		"started within the wait":      {30, clockSwitchedAt(20), false, 11},
		"started long after":           {500, clockSwitchedAt(500), false, 1},
		"probed early":                 {5, clockSwitchedAt(-60), true, 6},
		"probed late, as it is down":   {500, clockSwitchedAt(-60), true, 501},
		"probed late, down and paused": {500, clockSwitchedAt(-60, 100, 400), true, 201},
		"the wall clock was set back":  {-20, clockSwitchedAt(-60), true, 1},
	} {
		o := failureAt(minute(c.at), slowRetry)
		o.took, o.probe = time.Minute, c.probe
		o.job.Delivery = inbox.Delivery{Attempts: 3, Spent: time.Hour, Due: minute(30), Last: inbox.Attempt{At: minute(-2), Duration: 2 * time.Minute}}
		equal(t, name, (o.result(c.clock).Spent - time.Hour).Minutes(), c.want)
	}
}

func TestGiveUpClockStartsAtTheFirstAttempt(t *testing.T) {
	o := failureAt(minute(10_000), slowRetry)
	o.took, o.probe = time.Second, true
	o.job.Delivery = inbox.Delivery{Replay: 1, Last: inbox.Attempt{At: noon}} // from before the replay
	equal(t, "spent", o.result(clockSwitchedAt(0)).Spent, time.Second)
}

func TestClockForgetsItsOldestSpans(t *testing.T) {
	c := &clock{}
	for m := range 4 * maxSpans {
		c.set(m%2 == 0, minute(m))
	}
	equal(t, "time remembered", c.between(noon, minute(4*maxSpans)), maxSpans*time.Minute)
	equal(t, "the latest span", c.between(minute(4*maxSpans-2), minute(4*maxSpans)), time.Minute)
}

func TestLastAttemptComesExactlyWhenTheTimeIsUp(t *testing.T) {
	retry := Retry{Initial: time.Second, Max: time.Hour, GiveUpAfter: 72 * time.Hour}
	d := inbox.Delivery{Status: inbox.Pending, Due: noon}
	for d.Status == inbox.Pending && d.Attempts < 1000 {
		o := failureAt(d.Due, retry)
		o.job.Delivery = d
		d.Apply(o.result(clockSwitchedAt(0)))
	}
	equal(t, "status", d.Status, inbox.Dead)
	equal(t, "time to death", d.EndedAt.Sub(noon), retry.GiveUpAfter)
}

func TestSuccessCountsEvenAfterTheTimeIsUp(t *testing.T) {
	o := outcome{Answer: target.Answer{Verdict: target.Accepted, Status: http.StatusOK}, retry: quickRetry, took: 2 * quickRetry.GiveUpAfter}
	equal(t, "status", o.result(&clock{}).Status, inbox.Delivered)
}

func TestDeliveryDiesAfterGiveUpAfter(t *testing.T) {
	t.Parallel()
	app := newService(t, answering(http.StatusInternalServerError))
	r := newRig(t)
	retry := quickRetry
	retry.GiveUpAfter = 50 * time.Millisecond
	r.serve(app.target(retry))
	id := r.add("{}")

	d := r.awaitStatus(id, inbox.Dead)
	if lived := d.EndedAt.Sub(r.attemptsAt(id)[0].At); lived < retry.GiveUpAfter {
		t.Errorf("dead after only %v", lived)
	}
	r.awaitIdle()
	equal(t, "requests", len(app.seen()), d.Attempts)
	contains(t, "log", r.logs.String(), "delivery is dead")
}

func TestRetryAfterSetsTheNextAttempt(t *testing.T) {
	t.Parallel()
	app := newService(t, func(w http.ResponseWriter, _ request) {
		w.Header().Set("Retry-After", "600")
		w.WriteHeader(http.StatusTooManyRequests)
	})
	r := newRig(t)
	r.serve(app.target(Retry{Initial: time.Millisecond, Max: time.Hour, GiveUpAfter: time.Hour}))
	d := r.awaitAttempts(r.add("{}"), 1)
	equal(t, "wait", d.Due.Sub(d.Last.At.Add(d.Last.Duration)), 10*time.Minute)
}

func TestScheduleSurvivesARestart(t *testing.T) {
	t.Parallel()
	app := newService(t, func(w http.ResponseWriter, r request) {
		if r.Header.Get("Postern-Attempt") == "1" {
			if r.has("later") {
				w.Header().Set("Retry-After", "3600")
			}
			w.WriteHeader(http.StatusInternalServerError)
		}
	})
	r := newRig(t)
	target := app.target(Retry{Initial: 500 * time.Millisecond, Max: time.Hour, GiveUpAfter: 72 * time.Hour})
	r.serve(target)
	later := r.add("later")
	before := r.awaitAttempts(later, 1)
	soon := r.add("soon")
	due := r.awaitAttempts(soon, 1).Due

	r.restart(target)
	d := r.awaitStatus(soon, inbox.Delivered)
	equal(t, "attempts", d.Attempts, 2)
	if d.Last.At.Before(due) {
		t.Errorf("retried %v early", due.Sub(d.Last.At))
	}
	r.awaitIdle()
	equal(t, "the delivery that is not due", fmt.Sprint(r.delivery(later)), fmt.Sprint(before))
}
