package gateway

import (
	"errors"
	"time"

	"github.com/postern-gateway/postern/gateway/internal/monitor"
	"github.com/postern-gateway/postern/routes/dispatch"
)

var errDraining = errors.New("the gateway is shutting down")

func (g *Gateway) newMonitor(now func() time.Time) *monitor.Monitor {
	if now == nil {
		now = time.Now
	}
	return monitor.New(g.store, g.ready, g.log, now)
}

func (g *Gateway) newDispatcher() *dispatch.Dispatcher {
	d := dispatch.New(g.store, g.log)
	d.Observe = g.monitor.Attempted
	return d
}

// ready returns why the gateway takes no events, or nil.
func (g *Gateway) ready() error {
	if g.draining.Load() {
		return errDraining
	}
	return g.store.Ready()
}
