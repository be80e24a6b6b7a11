package main

import (
	"syscall"
	"testing"
	"time"

	"github.com/postern-gateway/postern/gateway/api"
)

func TestSourcesShowsWhichSecretIsInUseAfterARestart(t *testing.T) {
	s := newSite(t, nil)
	s.edit("${SECRET}", `["${SECRET}", "the next secret, which no sender has yet"]`)
	contains(t, s.serve().ok("sources"), "waiting")
	event := decode[api.EventDetail](t, s.ok("events", "show", s.send().ID, "--json"))
	s.gateway.signal(syscall.SIGTERM).exits(0)

	text := s.serve().ok("sources")
	for _, part := range []string{"epithre   ok", event.Secret + "     1", "in use", "not used yet"} {
		contains(t, text, part)
	}
	if got := decode[api.SourceList](t, s.ok("sources", "--json")).Items[0]; !got.Secrets[0].LastUsedAt.Equal(event.ReceivedAt) {
		t.Errorf("got %+v, want a last use at %v", got, event.ReceivedAt)
	}
}

func TestASecretLooksFinishedOnlyADayBehindAnother(t *testing.T) {
	longAgo := time.Now().AddDate(-1, 0, 0)
	for lead, want := range map[time.Duration]string{
		-time.Hour:     "in use",
		23 * time.Hour: "keep it until secret 2",
		24 * time.Hour: "looks safe to remove",
	} {
		secrets := []api.Secret{{Position: 1, LastUsedAt: longAgo}, {Position: 2, LastUsedAt: longAgo.Add(lead)}}
		contains(t, rotationAdvice(secrets[0], secrets), want)
	}
}
