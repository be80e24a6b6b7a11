package main

import (
	"net/http"
	"strings"
	"syscall"
	"testing"

	"github.com/postern-gateway/postern/gateway/api"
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
	contains(t, s.ok("rejections", "recover", "--dry-run"), "Would recover 1 event")
	s.awaitStatus(decode[api.Recovered](t, s.ok("rejections", "recover", id, "--json")).Events[0], "delivered")
	contains(t, s.fails("rejections", "explain", id), "no such rejection")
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
