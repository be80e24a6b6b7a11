package gateway

import (
	"errors"

	"github.com/postern-gateway/postern/gateway/internal/monitor"
	"github.com/postern-gateway/postern/routes/dispatch"
)

var errDraining = errors.New("the gateway is shutting down")

func (g *Gateway) newMonitor() *monitor.Monitor { return monitor.New(g.store, g.ready, g.log) }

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
