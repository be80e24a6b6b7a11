// Package monitor counts what the gateway does, and raises alarms.
package monitor

import (
	"context"
	"net/http"
	"time"

	"github.com/postern-gateway/postern/inbox"
)

// Monitor watches one gateway.
type Monitor struct{}

// Accepted counts a request that was answered 200.
func (m *Monitor) Accepted(*inbox.Arrival, inbox.Receipt, time.Time) {}

// Recovered counts a refused request that was taken in later.
func (m *Monitor) Recovered(*inbox.Arrival, inbox.Receipt) {}

// Refused counts a request that was not. The source is empty if it named none.
func (m *Monitor) Refused(source, reason string, start time.Time) {}

// Run watches until ctx ends.
func (m *Monitor) Run(context.Context) {}

// Metrics serves /metrics.
func (m *Monitor) Metrics() http.Handler { return http.NotFoundHandler() }
