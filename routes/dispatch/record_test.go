package dispatch

import (
	"testing"
	"time"

	"github.com/postern-gateway/postern/inbox"
	"github.com/postern-gateway/postern/internal/testenv"
)

func TestSuccessesGatherUntilSomethingWaitsForThem(t *testing.T) {
	for name, endPause := range map[string]func(*rig){
		"enough successes": func(r *rig) { r.addMany(enoughResults-1, `{}`) },
		"a failure":        func(r *rig) { r.add(`{"poison":true}`) },
		"an order key":     func(r *rig) { r.addFor("app", "key", `{}`) },
		"a shutdown":       func(r *rig) { r.Stop(r.t.Context()) },
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			app := newService(t, refusingPoison).target(slowRetry)
			r := newRig(t)
			r.serve()
			r.gatherTime = time.Hour
			r.serve(app)
			r.awaitStatus(r.add(`{}`), inbox.Delivered) // the first is written at once

			second := r.add(`{}`)
			testenv.Eventually(t, "the second result", func() bool {
				return r.inspect(func(w *worker) bool { return len(w.unrecorded.results) == 1 })
			})
			equal(t, "status during the pause", r.delivery(second).Status, inbox.Pending)

			endPause(r)
			r.awaitStatus(second, inbox.Delivered)
		})
	}
}
