package gateway

import (
	"github.com/postern-gateway/postern/gateway/internal/monitor"
	"github.com/postern-gateway/postern/routes/dispatch"
)

func (g *Gateway) newMonitor() *monitor.Monitor { return &monitor.Monitor{} }

func (g *Gateway) newDispatcher() *dispatch.Dispatcher { return dispatch.New(g.store, g.log) }
