package main

import (
	"net/http"
	"strings"
	"testing"
)

func TestSendingAnIDTwiceGivesADuplicate(t *testing.T) {
	s := newSite(t, nil).serve()
	first, again := s.send("--id", "batch-1"), s.send("--id", "batch-1")
	if first.Duplicate || !again.Duplicate || again.ID != first.ID || s.send().Duplicate || s.send().Duplicate {
		t.Errorf("got %+v, then %+v", first, again)
	}
	contains(t, s.ok("send", "epithre"), "200 OK", "postern events show evt_")
}

func TestSendTakesItsBodyFromAFileOrStdin(t *testing.T) {
	s := newSite(t, nil).serve()
	s.write("a", "from a file")
	s.write("b", "by the other flag")
	s.stdin = "from stdin"
	for flag, want := range map[string]string{"--body=a": "from a file", "--file=b": "by the other flag", "--body=-": "from stdin"} {
		contains(t, s.ok("events", "show", s.send(flag).ID), want)
	}
	contains(t, s.fails("send", "epithre", "--body", "missing"), "missing")
}

func TestSendGoesToTheURLGiven(t *testing.T) {
	s := newSite(t, nil).serve()
	s.export("PUBLIC", "127.0.0.1:0")
	contains(t, s.fails("send", "epithre"), "--url")
	contains(t, s.fails("send", "epithre", "--url", s.public), "http://")
	s.send("--url", "http://"+s.public)
	s.send("--url", "http://"+s.public+"/hooks/epithre")
}

func TestSendFailsWithARemedy(t *testing.T) {
	s := newSite(t, nil).serve()
	contains(t, s.fails("send", "nobody"), "the sources are: epithre")
	s.export("SECRET", "another")
	p := s.start("send", "epithre").exits(exitFailure)
	contains(t, p.stdout.String(), "401", "invalid_signature")
	contains(t, p.stderr.String(), "different secrets")
}

func TestSendFollowsNoRedirect(t *testing.T) {
	s := newImpostor(t, func(w http.ResponseWriter, r *http.Request) {
		if strings.HasPrefix(r.URL.Path, "/hooks/") {
			http.Redirect(w, r, "/elsewhere", http.StatusTemporaryRedirect)
		}
	})
	contains(t, s.start("send", "epithre").exits(exitFailure).stdout.String(), "307")
}
