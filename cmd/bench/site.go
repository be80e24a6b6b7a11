package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/postern-gateway/postern/cmd/internal/drive"
)

// A site is a gateway with an empty inbox, its senders, and the one target that it routes to.
type site struct {
	*drive.Gateway
	database *database // nil for a folder
	sender   *sender
	target   *target
}

// A setup is how a site differs from the usual one.
type setup struct {
	workload    workload
	extraRules  int           // that match nothing
	concurrency int           // of the target; by default as many as the senders
	targetKeys  string        // of another target, in place of the site's own
	retention   time.Duration // by default the gateway's
}

// withSite runs a measurement on a new site, whose target is not yet open.
func (b *bench) withSite(ctx context.Context, with setup, work func(*site) error) (err error) {
	dir, err := os.MkdirTemp(b.dir, "site-")
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(dir)) }()
	s := &site{}
	if s.Gateway, err = drive.NewGateway(b.binary, dir); err != nil {
		return err
	}
	if s.target, err = newTarget(true); err != nil {
		return err
	}
	s.sender = newSender(s.Address, with.workload)
	s.sender.want = []byte(`"duplicate":false`)
	if b.server != nil {
		if s.database, err = newDatabase(ctx, b.server); err != nil {
			return err
		}
		defer func() { err = errors.Join(err, s.database.drop(ctx)) }()
	}
	if with.retention > 0 {
		// A window longer than the retention would make every dedupe key outlive its event, which no usual retention does.
		s.Tolerance = max(with.retention/2, 15*time.Second)
	}
	if err := s.Configure(s.settings(with)); err != nil {
		return err
	}
	defer func() {
		if s.Process != nil {
			_ = s.Stop(os.Kill)
		}
		err = errors.Join(err, s.target.server.Close())
	}()
	if err := s.Start(ctx); err != nil {
		return err
	}
	return work(s)
}

func (s *site) settings(with setup) string {
	var inbox []string
	if s.database != nil {
		inbox = append(inbox, fmt.Sprintf("url: %q", s.database.url))
	}
	if with.retention > 0 {
		inbox = append(inbox, fmt.Sprint("retention: ", with.retention))
	}
	targetKeys := cmp.Or(with.targetKeys, fmt.Sprintf("url: %q", s.target.url()))
	return fmt.Sprintf("inbox: {%s}\ntargets: {app: {%s, secret: %q, concurrency: %d}}\n%s",
		strings.Join(inbox, ", "), targetKeys, drive.Secret, cmp.Or(with.concurrency, connections), routes(with.extraRules))
}

// routes returns so many rules that match nothing, and one that matches every event. The former read
// the event, the body and the headers in turn.
func routes(extra int) string {
	others := []string{
		`event.source == "openai" and event.type == "other.%d"`,
		`body.data.tokens > %d000`,
		`body.data.kind == "kind-%d"`,
		`headers["x-team"] == "team-%d"`,
	}
	var text strings.Builder
	text.WriteString("routes:\n")
	for i := 1; i <= extra; i++ {
		fmt.Fprintf(&text, "  - {to: app, when: %q}\n", fmt.Sprintf(others[i%len(others)], i))
	}
	fmt.Fprintf(&text, "  - {to: app, when: 'event.type in [%q, %q, %q]'}\n", commonType, rareType, "issues.opened")
	return text.String()
}

// load sends events, and measures until the last answer.
func (s *site) load(ctx context.Context, events int, period time.Duration) (measurement, error) {
	return s.withUsage(ctx, func() (measurement, error) { return s.sender.load(ctx, events, period) })
}

// loadThrough sends events, and measures until the target has the last one.
func (s *site) loadThrough(ctx context.Context, events int, period time.Duration) (measurement, error) {
	return s.withUsage(ctx, func() (measurement, error) {
		m, err := s.target.loadThrough(ctx, s.Process, s.sender, events, period)
		if err != nil {
			return m, err
		}
		return m, s.awaitRecorded(ctx) // what the last results cost counts too
	})
}

// withUsage adds what the gateway and its database use during a load to its measurement.
func (s *site) withUsage(ctx context.Context, load func() (measurement, error)) (measurement, error) {
	before, err := s.usage(ctx)
	if err != nil {
		return measurement{}, err
	}
	m, err := load()
	if err != nil {
		return m, err
	}
	after, err := s.usage(ctx)
	m.usage = after.minus(before)
	return m, err
}

func (s *site) usage(ctx context.Context) (u usage, err error) {
	u.processor = drive.ProcessorTime(s.Pid)
	if s.database == nil {
		u.written = s.BytesWritten()
		return u, nil
	}
	u.database, err = s.database.processorTime(ctx)
	return u, err
}

// diskSize returns the bytes that the inbox takes.
func (s *site) diskSize(ctx context.Context) (int64, error) {
	if s.database != nil {
		return s.database.size(ctx)
	}
	return drive.FolderSize(filepath.Join(s.Dir, "data"))
}

// awaitRecorded waits until no delivery is pending.
func (s *site) awaitRecorded(ctx context.Context) error {
	for {
		pending, err := s.Pending(ctx)
		if err != nil || pending == 0 {
			return err
		}
		time.Sleep(10 * time.Millisecond)
	}
}

func (s *site) wantPending(ctx context.Context, want int) error {
	pending, err := s.Pending(ctx)
	if err == nil && pending != want {
		err = fmt.Errorf("%d deliveries are pending, and %d should be", pending, want)
	}
	return err
}
