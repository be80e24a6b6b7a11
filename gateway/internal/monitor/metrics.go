package monitor

import (
	"context"
	"log/slog"
	"net/http"
	"slices"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"
	"github.com/prometheus/client_golang/prometheus/promhttp"

	"github.com/postern-gateway/postern/inbox"
)

// scrapeTime bounds a scrape's reads of the inbox.
const scrapeTime = 5 * time.Second

// A metric is read when it is scraped, so its series are those of the configuration in force.
type metric struct {
	desc *prometheus.Desc
	kind prometheus.ValueType
}

func counter(name, help string, labels ...string) metric {
	return metric{prometheus.NewDesc("postern_"+name, help, labels, nil), prometheus.CounterValue}
}

func gauge(name, help string, labels ...string) metric {
	return metric{prometheus.NewDesc("postern_"+name, help, labels, nil), prometheus.GaugeValue}
}

var (
	requestsTotal   = counter("requests_total", "Requests to /hooks, by their result.", "source", "result")
	recoveredTotal  = counter("recovered_total", "Rejections that became events.", "source")
	ruleErrorsTotal = counter("rule_errors_total", "Expressions that failed on a new event.", "source")
	rejectionsKept  = gauge("rejections", "Refused requests that are kept.", "source")
	attemptsTotal   = counter("attempts_total", "Attempts at deliveries, by their result.", "target", "result")
	backlog         = gauge("backlog", "Deliveries that are pending.", "target")
	backlogAge      = gauge("backlog_oldest_age_seconds", "Age of the oldest pending event, or 0.", "target")
	deadDeliveries  = gauge("dead_deliveries", "Dead deliveries in the inbox.", "target")
	targetIsDown    = gauge("target_down", "1 while the target is down.", "target")
	targetIsPaused  = gauge("target_paused", "1 while the target is paused.", "target")
	diskUsed        = gauge("disk_used_bytes", "Size of the inbox.")
	diskFree        = gauge("disk_free_bytes", "Free space on the inbox's volume.")
	diskReserve     = gauge("disk_reserve_bytes", "Free space below which events are refused.")
	readiness       = gauge("ready", "1 while the gateway takes events.")
)

func newAlarmCounter() *prometheus.CounterVec {
	raised := prometheus.NewCounterVec(prometheus.CounterOpts{Name: "postern_alarms_total", Help: "Alarms that were raised."}, []string{"type"})
	for _, kind := range []kind{deliveryDead, targetDown, targetUp, sourceRefused, sourceQuiet, diskLow} {
		raised.WithLabelValues(string(kind))
	}
	return raised
}

// Metrics serves /metrics.
func (m *Monitor) Metrics() http.Handler {
	registry := prometheus.NewRegistry()
	registry.MustRegister(collector{m}, m.raised, collectors.NewProcessCollector(collectors.ProcessCollectorOpts{Namespace: "postern"}))
	return promhttp.HandlerFor(registry, promhttp.HandlerOpts{
		ErrorHandling:       promhttp.ContinueOnError, // an inbox in trouble is when the rest is wanted most
		ErrorLog:            slog.NewLogLogger(m.log.Handler(), slog.LevelDebug),
		MaxRequestsInFlight: 8,    // it takes no token
		DisableCompression:  true, // a compressor takes far more memory than the page
	})
}

type collector struct{ *Monitor }

// Describe sends nothing, since the series change with the configuration.
func (collector) Describe(chan<- *prometheus.Desc) {}

func (c collector) Collect(metrics chan<- prometheus.Metric) {
	ctx, cancel := context.WithTimeout(context.Background(), scrapeTime)
	defer cancel()
	s, out := c.current.Load(), scrape(metrics)
	c.collectSources(ctx, s, out)
	c.collectTargets(ctx, s, out)
	out.put(readiness, oneIf(c.ready() == nil))
	if disk, known := c.store.Disk(); known {
		out.put(diskUsed, float64(disk.Used))
		out.put(diskFree, float64(disk.Free))
		out.put(diskReserve, float64(disk.Reserve))
	}
}

func (c collector) collectSources(ctx context.Context, s *settings, out scrape) {
	sources := []*source{c.unknown}
	for name := range s.Sources {
		src := s.sources[name]
		sources = append(sources, src)
		out.put(requestsTotal, float64(src.stored.Load()), name, "stored")
		out.put(requestsTotal, float64(src.duplicate.Load()), name, "duplicate")
		out.put(recoveredTotal, float64(src.recovered.Load()), name)
		out.put(ruleErrorsTotal, float64(src.ruleErrors.Load()), name)
	}
	out.put(ruleErrorsTotal, float64(c.alarmRuleErrors.Load()), inbox.AlarmSource)
	kept, err := c.store.CountRejections(ctx)
	if err != nil {
		out <- prometheus.NewInvalidMetric(rejectionsKept.desc, err)
	}
	for _, src := range sources {
		out <- src.duration
		for i, reason := range reasons {
			possible := reason != "other" && slices.Contains(sourceless, reason) == (src == c.unknown)
			if n := src.refused[i].Load(); possible || n > 0 {
				out.put(requestsTotal, float64(n), src.label(), reason)
			}
		}
		if err == nil {
			out.put(rejectionsKept, float64(kept[src.name].Plausible+kept[src.name].Junk), src.label())
		}
	}
}

func (c collector) collectTargets(ctx context.Context, s *settings, out scrape) {
	for name := range s.Targets {
		t := s.targets[name]
		out <- t.duration
		out <- t.delay
		out.put(attemptsTotal, float64(t.delivered.Load()), name, "delivered")
		out.put(attemptsTotal, float64(t.failed.Load()), name, "failed")
		out.put(attemptsTotal, float64(t.dead.Load()), name, "dead")
	}
	states, err := c.store.Targets(ctx)
	if err != nil {
		out <- prometheus.NewInvalidMetric(backlog.desc, err)
		return
	}
	for name := range s.Targets {
		c.collectState(name, states[name], out)
		delete(states, name)
	}
	for name, removed := range states {
		if removed.Pending > 0 || removed.Dead > 0 {
			c.collectState(name, removed, out)
		}
	}
}

func (c collector) collectState(target string, state inbox.TargetState, out scrape) {
	var age time.Duration
	if !state.OldestPending.IsZero() {
		age = max(c.now().Sub(state.OldestPending), 0)
	}
	out.put(backlog, float64(state.Pending), target)
	out.put(backlogAge, age.Seconds(), target)
	out.put(deadDeliveries, float64(state.Dead), target)
	out.put(targetIsDown, oneIf(!state.DownSince.IsZero()), target)
	out.put(targetIsPaused, oneIf(state.Paused), target)
}

type scrape chan<- prometheus.Metric

func (out scrape) put(m metric, value float64, labels ...string) {
	out <- prometheus.MustNewConstMetric(m.desc, m.kind, value, labels...)
}

func oneIf(condition bool) float64 {
	if condition {
		return 1
	}
	return 0
}
