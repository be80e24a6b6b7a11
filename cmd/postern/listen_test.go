package main

import (
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"os"
	"sync/atomic"
	"syscall"
	"testing"

	"github.com/postern-gateway/postern/gateway/api"
)

func newPullSite(t *testing.T) *site {
	s := newSite(t, nil)
	s.edit("url: ${TARGET}", "pull: {token: '${PULL}'}\n    format: original\n    retry: {initial: 10ms}")
	s.export("PULL", "the laptop's token")
	return s.serve()
}

func TestListenCatchesUpAndSpendsNoAttemptWhileTheServiceIsAway(t *testing.T) {
	s := newPullSite(t)
	early := s.send("--id", "early").ID
	bodies, refuse := make(chan string, 10), atomic.Bool{}
	service := httptest.NewUnstartedServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		body, _ := io.ReadAll(r.Body)
		if refuse.Swap(false) {
			http.Error(w, "not \x1b[2Jnow", http.StatusInternalServerError)
			return
		}
		bodies <- r.URL.Path + " " + r.Header.Get("Epithre-Signature") + " " + string(body)
	}))
	address := "127.0.0.1:" + unusedPort(t)
	must(t, service.Listener.Close())

	listen := s.start("listen", "app", "--forward", "http://"+address+"/hook")
	listen.await("Nothing answers at " + address)
	var err error
	service.Listener, err = net.Listen("tcp", address)
	must(t, err)
	service.Start()
	t.Cleanup(service.Close)
	contains(t, receive(t, bodies), "/hook t=", `"id":"early"`)
	s.awaitStatus(early, "delivered")
	refuse.Store(true)
	late := s.send("--id", "late").ID
	contains(t, receive(t, bodies), `"id":"late"`)
	s.awaitStatus(late, "delivered")

	contains(t, listen.signal(os.Interrupt).exits(0).stdout.String(), early+"  epithre  batch.completed  200", `500 not \u001b[2Jnow`)
	for id, want := range map[string]int{early: 1, late: 2} {
		if got := decode[api.EventDetail](t, s.ok("events", "show", id, "--json")).Deliveries[0].Attempts; len(got) != want {
			t.Errorf("want %d attempts, got %+v", want, got)
		}
	}
}

func TestListenNeedsOnlyAnAddressAndTheTokenAndOutlastsTheGateway(t *testing.T) {
	s := newPullSite(t)
	service := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) { w.WriteHeader(http.StatusGone) }))
	t.Cleanup(service.Close)
	args := []string{"listen", "app", "-c", "absent.yaml", "--gateway", "http://" + s.admin, "--forward", service.URL, "--json"}
	contains(t, s.fails(args...), pullTokenVariable)
	s.export(pullTokenVariable, "wrong")
	contains(t, s.fails(args...), "token is missing or wrong")
	contains(t, s.fails("listen", "nobody", "--forward", service.URL), `no target "nobody"`)

	s.export(pullTokenVariable, "the laptop's token")
	listen := s.start(args...)
	s.awaitStatus(s.send().ID, "dead")
	s.gateway.signal(syscall.SIGTERM).exits(0)
	listen.await("Trying again")
	contains(t, listen.signal(os.Interrupt).exits(0).stdout.String(), `"status":410`)
}
