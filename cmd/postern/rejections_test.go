package main

import (
	"net/http"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/postern-gateway/postern/gateway/api"
	"github.com/postern-gateway/postern/providers"
)

func TestRejectionsAreListedExplainedAndRecovered(t *testing.T) {
	s := newSite(t, nil)
	s.export("SECRET", "not what the sender has")
	s.serve()
	s.export("SECRET", testSecret)
	s.fails("send", "epithre")
	id := decode[api.RejectionPage](t, s.ok("rejections", "list", "--json")).Items[0].ID
	contains(t, s.ok("rejections"), id, "matches no secret")
	contains(t, s.ok("rejections", "explain", id), "Cannot tell", "Ruled out", "batch.completed")
	contains(t, s.ok("rejections", "recover"), "Recovered 0 events", "1 still refused")

	s.gateway.signal(syscall.SIGTERM).exits(0)
	s.serve()
	contains(t, s.ok("rejections", "explain", id), "It passes now", "rejections recover --source epithre")
	contains(t, s.fails("rejections", "recover", "--source", ""), "--source is empty")
	for _, command := range []string{"list", "recover"} {
		typo := s.start("rejections", command, "--source", "epitre")
		typo.await(`has no source "epitre"`)
		typo.exits(0)
	}
	contains(t, s.ok("rejections", "recover", "--dry-run"), "Would recover 1 event")
	s.awaitStatus(decode[api.Recovered](t, s.ok("rejections", "recover", id, "--json")).Events[0], "delivered")
	contains(t, s.fails("rejections", "explain", id), "no such rejection")
}

func TestExplainAdvisesOnlyARecoveryThatFitsTheRequest(t *testing.T) {
	s := newSite(t, nil).serve()
	epithre, _ := providers.Lookup("epithre")
	signer, err := epithre.NewSigner(testSecret)
	if err != nil {
		t.Fatal(err)
	}
	explain := func(sent string, signedAt time.Time) (id, text string) {
		request, err := http.NewRequest(http.MethodPost, "http://"+s.public+"/hooks/epithre", strings.NewReader(sent))
		if err != nil {
			t.Fatal(err)
		}
		if !signedAt.IsZero() {
			signer.Sign(request.Header, providers.Message{Time: signedAt, Body: []byte(`{"a":1}`)})
		}
		response, err := http.DefaultClient.Do(request)
		if err != nil {
			t.Fatal(err)
		}
		response.Body.Close()
		id = decode[api.RejectionPage](t, s.ok("rejections", "list", "--json")).Items[0].ID
		return id, s.ok("rejections", "explain", id)
	}
	id, stale := explain(`{"a":1}`, time.Now().Add(-time.Hour))
	contains(t, stale, "rejections recover "+id+" --allow-stale")
	_, changed := explain(`{"a": 1}`, time.Now())
	contains(t, changed, "body_changed", "cannot be recovered")
	_, unsigned := explain(`{"a":1}`, time.Time{})
	contains(t, unsigned, "cannot be recovered")
}

func TestARejectionCannotCommandTheTerminal(t *testing.T) {
	s := newSite(t, nil).serve()
	for _, path := range []string{"/%1b%5b2J", "/hooks/epithre"} {
		response, err := http.Post("http://"+s.public+path, "text/plain", strings.NewReader("\x1b[2J"))
		if err != nil {
			t.Fatal(err)
		}
		response.Body.Close()
	}
	shown := s.ok("rejections", "list")
	for _, r := range decode[api.RejectionPage](t, s.ok("rejections", "list", "--json")).Items {
		shown += s.ok("rejections", "explain", r.ID)
	}
	if strings.Contains(shown, "\x1b") || strings.Count(shown, `\u001b[2J`) != 3 {
		t.Errorf("the escape is not spelt out in the list, the path and the body:\n%q", shown)
	}
}
