package monitor

import (
	"sync"
	"sync/atomic"

	"github.com/prometheus/client_golang/prometheus"

	"github.com/postern-gateway/postern/inbox"
)

// target counts one target's attempts.
type target struct {
	name string

	delivered, failed, dead atomic.Int64
	duration, delay         prometheus.Histogram
	// failedEvents is set when it fails an event that is no alarm.
	failedEvents atomic.Bool

	mu     sync.Mutex
	deaths deaths // that no alarm has told of

	// Only for Check:
	outages episodes
	echoed  int // the count of causes at its last alarm.target_down
}

type deaths struct {
	count int
	last  inbox.Result
}

func newTarget(name string) *target {
	labels := prometheus.Labels{"target": name}
	return &target{
		name:   name,
		echoed: -1,
		duration: prometheus.NewHistogram(prometheus.HistogramOpts{
			Name: "postern_attempt_duration_seconds", Help: "Time that an attempt took.",
			ConstLabels: labels, Buckets: []float64{.001, .005, .01, .025, .05, .1, .25, .5, 1, 2.5, 10, 30},
		}),
		delay: prometheus.NewHistogram(prometheus.HistogramOpts{
			Name: "postern_delivery_delay_seconds", Help: "Time from an event's arrival until the target took it, replays left out.",
			ConstLabels: labels, Buckets: []float64{.005, .025, .1, .5, 1, 5, 15, 60, 300, 1800, 3600, 6 * 3600, 24 * 3600},
		}),
	}
}

// Attempted counts an attempt that has ended.
func (m *Monitor) Attempted(name string, e *inbox.Event, r *inbox.Result) {
	t := m.current.Load().targets[name]
	t.duration.Observe(r.Attempt.Duration.Seconds())
	switch r.Status {
	case inbox.Delivered:
		t.delivered.Add(1)
		if r.Attempt.Replay == 0 {
			t.delay.Observe(max(r.Attempt.At.Add(r.Attempt.Duration).Sub(e.ReceivedAt), 0).Seconds())
		}
		return
	case inbox.Dead:
		t.dead.Add(1)
	default:
		t.failed.Add(1)
	}

	if e.Source == inbox.AlarmSource { // or alarms would raise alarms
		return
	}
	t.failedEvents.Store(true)
	if r.Status == inbox.Dead {
		t.mu.Lock()
		defer t.mu.Unlock()
		t.deaths = deaths{t.deaths.count + 1, *r}
	}
}
