package gateway

import (
	"context"
	"math"
	"time"

	"golang.org/x/time/rate"

	"github.com/postern-gateway/postern/gateway/api"
	"github.com/postern-gateway/postern/gateway/config"
	"github.com/postern-gateway/postern/routes/dispatch"
)

// settings is the configuration in force. A request sees one from start to end.
type settings struct {
	*config.Config
	sources map[string]*source
}

type source struct {
	*config.Source
	limiter *rate.Limiter // nil without a rate_limit
}

// name is empty for the nil source of a request that names none.
func (s *source) name() string {
	if s == nil {
		return ""
	}
	return s.Name
}

// spend counts events against the source's rate_limit, and reports whether they are within it.
// A negative number gives them back.
func (s *source) spend(events int) bool {
	return s.limiter == nil || s.limiter.AllowN(time.Now(), events)
}

// Reload reads the configuration file again and puts all of it in force at once, or none of it if
// the file is wrong. It logs the result.
func (g *Gateway) Reload() (api.Reloaded, error) {
	g.reloading.Lock()
	defer g.reloading.Unlock()
	old := g.current.Load().Config
	result := api.Reloaded{Warnings: []string{}}
	cfg, err := config.Load(old.File)
	if err == nil {
		result.NeedsRestart = keepUntilRestart(cfg, old)
		err = g.apply(cfg)
	}
	if err != nil {
		g.log.Error("reload failed; the old configuration stays in force", "error", err)
		return api.Reloaded{}, err
	}
	for _, w := range cfg.Warnings {
		result.Warnings = append(result.Warnings, w.String())
	}
	if len(result.NeedsRestart) > 0 {
		g.log.Warn("these keys keep their old values until a restart", "keys", result.NeedsRestart)
	}
	g.log.Info("reloaded", "sources", len(cfg.Sources), "targets", len(cfg.Targets), "routes", len(cfg.Routes.Routes))
	return result, nil
}

// keepUntilRestart gives cfg the old values of the keys that cannot change while serving, and names
// those that differ.
func keepUntilRestart(cfg, old *config.Config) []string {
	keys := []string{}
	keep(&keys, "listen", &cfg.Listen, old.Listen)
	keep(&keys, "admin.listen", &cfg.Admin.Listen, old.Admin.Listen)
	keep(&keys, "inbox.path", &cfg.Inbox.Path, old.Inbox.Path)
	keep(&keys, "inbox.url", &cfg.Inbox.URL, old.Inbox.URL)
	keep(&keys, "inbox.reserve", &cfg.Inbox.Reserve, old.Inbox.Reserve)
	keep(&keys, "log.format", &cfg.Log.JSON, old.Log.JSON)
	keep(&keys, "limits.connections", &cfg.Limits.Connections, old.Limits.Connections)
	keep(&keys, "limits.in_flight", &cfg.Limits.InFlight, old.Limits.InFlight)
	keep(&keys, "limits.read_timeout", &cfg.Limits.ReadTimeout, old.Limits.ReadTimeout)
	// A certificate can be replaced, but TLS cannot be turned on or off.
	if (cfg.TLS == nil) != (old.TLS == nil) {
		keep(&keys, "tls", &cfg.TLS, old.TLS)
	}
	if (cfg.Admin.TLS == nil) != (old.Admin.TLS == nil) {
		keep(&keys, "admin.tls", &cfg.Admin.TLS, old.Admin.TLS)
	}
	return keys
}

func keep[T comparable](keys *[]string, key string, value *T, old T) {
	if *value != old {
		*value, *keys = old, append(*keys, key)
	}
}

func (g *Gateway) apply(given *config.Config) (err error) {
	cfg := *given
	if cfg.Admin.Token, err = ensureAdminToken(given); err != nil {
		return err
	}
	next := &settings{Config: &cfg, sources: map[string]*source{}}
	senders := map[string]dispatch.Source{}
	for name, s := range cfg.Sources {
		next.sources[name] = &source{Source: s, limiter: g.limiterFor(s)}
		senders[name] = dispatch.Source{Provider: s.Provider, Secret: s.Secrets[0]}
	}
	g.logLevel.Set(cfg.Log.Level)
	g.monitor.Configure(&cfg)
	g.dispatcher.Configure(cfg.Targets, senders)
	g.current.Store(next)

	for _, w := range cfg.Warnings {
		g.log.Warn(w.String())
	}
	g.reportRemovedTargets(&cfg)
	return nil
}

// limiterFor keeps a source's limiter while its rate stays the same, so that a reload does not refill it.
func (g *Gateway) limiterFor(s *config.Source) *rate.Limiter {
	if s.RateLimit == (config.Rate{}) {
		return nil
	}
	if current := g.current.Load(); current != nil {
		if old := current.sources[s.Name]; old != nil && old.RateLimit == s.RateLimit {
			return old.limiter
		}
	}
	return rate.NewLimiter(rate.Limit(s.RateLimit.PerSecond()), int(min(math.Ceil(s.RateLimit.Count), math.MaxInt32)))
}

func (g *Gateway) reportRemovedTargets(cfg *config.Config) {
	states, _ := g.store.Targets(context.Background()) // an inbox in trouble says so itself
	for name, state := range states {
		if _, configured := cfg.Targets[name]; !configured && state.Pending > 0 {
			g.log.Warn("deliveries are owed to a target that is not in the configuration; they are kept until it is back",
				"target", name, "pending", state.Pending)
		}
	}
}
