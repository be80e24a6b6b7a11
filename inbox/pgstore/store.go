// Package pgstore is the inbox in PostgreSQL, which any number of gateways can share.
//
// The database does all the coordination. A unique key stops duplicates, claims are leases by its
// clock, and a lease on one row names the leader. The tables are in migrations/001.sql, and change.go
// gives the order in which they are locked.
package pgstore

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"log/slog"
	"sync"
	"sync/atomic"
	"time"

	"github.com/jackc/pgx/v5/pgxpool"

	"github.com/postern-gateway/postern/inbox"
)

// farewellTimeout bounds what a store tells the database as it closes.
const farewellTimeout = 3 * time.Second

// Options say where to keep an inbox.
type Options struct {
	// URL names the database. Its password is in no error and no log line.
	URL string
	// Logger hears of faults and of recovery from them. Nil means [slog.Default].
	Logger *slog.Logger
}

var errClosed = errors.New("the inbox is closed")

type store struct {
	name string // tells this gateway from the others
	log  *slog.Logger
	pool *pgxpool.Pool

	link       atomic.Pointer[link]
	leadsUntil atomic.Pointer[time.Time]
	refusal    atomic.Pointer[refusal]

	additions chan *addition
	wakes     wakes
	leases    leases
	heads     heads

	stop    context.CancelFunc
	running sync.WaitGroup
	closing sync.Once
}

// Open opens the inbox in a database, and makes or migrates its tables. If the database is away, it
// returns a store that is not ready, and that connects by itself.
func Open(o Options) (inbox.Store, error) {
	pool, err := newPool(o.URL)
	if err != nil {
		return nil, fmt.Errorf("inbox: %w", err)
	}
	s := &store{name: rand.Text(), log: cmp.Or(o.Logger, slog.Default()), pool: pool, additions: make(chan *addition)}
	s.wakes.untold = make(chan struct{}, 1)
	s.leadsUntil.Store(new(time.Time))

	ctx, stop := context.WithCancel(context.Background())
	s.stop = stop
	conn, err := s.connect(ctx)
	if err != nil && !mayPass(err) {
		stop()
		pool.Close()
		return nil, fmt.Errorf("inbox: %w", err)
	}
	s.setLink(err)
	s.running.Go(func() { s.watch(ctx, conn) })
	s.running.Go(func() { s.tellOthers(ctx) })
	for range writers {
		s.running.Go(func() { s.write(ctx) })
	}
	return s, nil
}

func (s *store) Close() error {
	s.closing.Do(func() {
		s.stop()
		s.running.Wait()
		wasUp := s.link.Load().Err() == nil
		s.link.Swap(brokenLink(errClosed)).cut(errClosed)
		if wasUp {
			ctx, cancel := context.WithTimeout(context.Background(), farewellTimeout)
			defer cancel()
			if err := cmp.Or(s.releaseLeases(ctx), s.resign(ctx), s.notify(ctx)); err != nil {
				s.log.Warn("cannot hand over to the other gateways; they take over when the leases end", "error", err)
			}
		}
		s.pool.Close()
	})
	return nil
}

func (s *store) Shared() bool { return true }

// Disk is the database server's to watch.
func (s *store) Disk() (inbox.Disk, bool) { return inbox.Disk{}, false }
