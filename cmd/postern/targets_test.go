package main

import (
	"syscall"
	"testing"

	"github.com/postern-gateway/postern/gateway/api"
)

func TestAPausedTargetGetsItsEventsOnlyOnceResumed(t *testing.T) {
	s := newSite(t, nil).serve()
	contains(t, s.ok("targets", "pause", "app"), "postern targets resume app")
	id := s.send().ID
	s.gateway.signal(syscall.SIGTERM).exits(0)

	contains(t, s.serve().ok("targets", "list"), "app   paused  1")
	if target := decode[api.Target](t, s.ok("targets", "resume", "app", "--json")); target.Paused {
		t.Errorf("got %+v", target)
	}
	s.awaitStatus(id, "delivered")
}

func TestAnUnknownTargetCannotBePausedOrResumed(t *testing.T) {
	s := newSite(t, nil).serve()
	contains(t, s.fails("targets", "pause", "nobody"), "nobody")
	contains(t, s.fails("targets", "resume", "nobody"), "nobody")
}
