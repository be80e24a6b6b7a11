package gateway

import (
	"archive/zip"
	"bytes"
	"encoding/json"
	"errors"
	"flag"
	"io"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/postern-gateway/postern/gateway/api"
	"github.com/postern-gateway/postern/inbox"
	"github.com/postern-gateway/postern/internal/pgtest"
)

var writeRelease = flag.String("release", "", "write this version's inboxes into a new folder of "+releasesFolder)

func TestWriteTheInboxesOfARelease(t *testing.T) {
	if *writeRelease == "" {
		t.Skip("run it with -release NAME when a stored format changes")
	}
	folder := filepath.Join(releasesFolder, *writeRelease)
	r := newRigOn(t, "", releaseSettings(otherSecret))
	r.must(os.Mkdir(folder, 0o755)) // what a release wrote is never written again
	save := func(name string, content []byte, err error) {
		r.must(errors.Join(err, os.WriteFile(filepath.Join(folder, name), content, 0o644)))
	}

	recorded, err := json.MarshalIndent(r.recordFixture(), "", " ")
	save("badger.json", recorded, err)
	save("inbox.backup", r.backup(), nil)
	r.stop()
	r.must(os.Remove(tokenPath(r.gateway.config())))
	var zipped bytes.Buffer
	archive := zip.NewWriter(&zipped)
	err = errors.Join(archive.AddFS(os.DirFS(r.gateway.config().Inbox.Path)), archive.Close())
	save("badger.zip", zipped.Bytes(), err)

	r = newRigOn(t, pgtest.Database(t), releaseSettings(otherSecret))
	recorded, err = json.MarshalIndent(r.recordFixture(), "", " ")
	save("postgres.json", recorded, err)
	r.stop()
	dump, err := exec.Command("pg_dump", "--inserts", "--no-owner", "--no-privileges", r.database).Output()
	save("postgres.sql", regexp.MustCompile(`(?m)^(\\|--).*\n`).ReplaceAll(dump, nil), err) // without comments and psql commands
}

// recordFixture fills an inbox with something of every kind.
func (r *rig) recordFixture() (s fixture) {
	r.sink.answerBy(func(_ http.ResponseWriter, got *http.Request) int {
		return map[string]int{"/": http.StatusOK, "/gone": http.StatusGone, "/failing": http.StatusBadGateway}[got.URL.Path]
	})
	r.start()
	_, err := r.api.Pause(r.Context(), "held")
	r.must(err)
	for _, key := range []string{"forgotten", "outlived"} {
		_, err = r.gateway.store.Add(r.Context(), ancientArrival(key))
		r.must(err)
	}
	_, err = r.gateway.store.Purge(r.Context(), time.Now(), 24*time.Hour)
	r.must(err)

	send := func(source string, h hook) string {
		request := r.request(h)
		body, err := io.ReadAll(request.Body)
		r.must(err)
		sent := sentRequest{Path: "/hooks/" + source, Header: request.Header, Body: body}
		sent.Event = r.stored(r.do(r.post(sent.Path, sent.Header, string(body))))
		s.Requests = append(s.Requests, sent)
		return sent.Event
	}
	for _, name := range releasedProviders {
		send(name, hook{provider: name, id: "sample"})
	}
	send("openai", hook{id: "zipped", body: compress(r.T, []byte(`{"type":"zipped"}`))})
	send("openai", hook{id: "large", body: []byte(`{"type":"large","text":"` + strings.Repeat("stored compressed ", 200) + `"}`)})
	send("openai", hook{id: "binary", body: []byte("\x00\xff")})
	send("github", hook{provider: "github", id: "form", body: []byte("payload=%7B%22action%22%3A%22closed%22%7D")})
	send("by-rule", hook{id: "rule", body: []byte(`{"n":9007199254740993}`)})
	send("by-content", hook{provider: "github", id: "content"})
	for _, id := range []string{"first", "second", "third"} {
		s.Held = append(s.Held, send("ordered", hook{id: id}))
	}
	troubled := send("troubled", hook{id: "troubled"})
	attempted := func(times int) func() bool {
		return func() bool {
			d := r.event(troubled).Deliveries
			return len(d[0].Attempts) == times && len(d[1].Attempts) == times && len(r.events(api.EventQuery{Status: "pending", Target: "sink"})) == 0
		}
	}
	r.eventually("the first attempts", attempted(1))
	_, err = r.api.Replay(r.Context(), troubled)
	r.must(err)
	r.eventually("the replay", func() bool { return attempted(2)() && len(r.events(api.EventQuery{Source: inbox.AlarmSource})) > 0 })
	r.refused(r.send(hook{provider: "stripe", id: "refused"}), 401, "invalid_signature")
	r.refused(r.do(r.post("/hooks/token?key="+releaseToken, nil, "{}")), 401, "invalid_signature")

	r.restart() // which writes the use of secrets
	for _, path := range []string{"/events?limit=1000", "/events?source=postern&until=" + time.Now().UTC().Format(time.RFC3339Nano), "/rejections"} {
		s.Answers = append(s.Answers, apiAnswer{path, r.ask(path)})
	}
	for _, e := range r.events(api.EventQuery{Limit: 1000}) {
		s.Answers = append(s.Answers, apiAnswer{"/events/" + e.ID, r.ask("/events/" + e.ID)})
	}
	return s
}
