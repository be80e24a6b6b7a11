// Package pgstore is the inbox in PostgreSQL, which any number of gateways can share. It is meant for use by programs that
// embed the gateway.
//
// The database does all the coordination. A unique key stops duplicates, claims are leases timed by its clock, and a lease
// on one row elects the leader. The tables are in migrations, and change.go gives the order in which they are locked. In
// their columns, "lane" is a delivery's queue and "place" its position there; "lines" are the per-key queues of order keys,
// and "tallies" the counts of deliveries.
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

	"github.com/jackc/pgx/v5"

	"github.com/postern-gateway/postern/inbox"
	"github.com/postern-gateway/postern/inbox/pgstore/internal/database"
	"github.com/postern-gateway/postern/inbox/pgstore/internal/pgurl"
)

// closeTimeout bounds the handover to the other gateways when the store closes.
const closeTimeout = 3 * time.Second

// Options say where to keep an inbox.
type Options struct {
	// URL names the database. Its password is in no error and no log line.
	URL string
	// Logger receives faults and recoveries. Nil means [slog.Default].
	Logger *slog.Logger
}

var errClosed = errors.New("the inbox is closed")

type store struct {
	name string // identifies this gateway among the others
	log  *slog.Logger
	url  *pgurl.URL

	// These two belong to the goroutine that watches the database.
	status      serverStatus
	lastPrimary string // the address of the last server that took writes

	conn           atomic.Pointer[connState]
	leadsUntil     atomic.Pointer[time.Time]
	commitFailure  atomic.Pointer[commitFailure]
	hasListIndexes atomic.Bool

	addRequests  chan *addRequest
	writeTurn    chan struct{} // holds a value during a writer's turn
	requestReads chan requestRead
	wakes        wakeSignals
	leases       leases
	cursors      claimCursors
	sourceScans  sourceScans

	stop    context.CancelFunc
	running sync.WaitGroup
	closing sync.Once
}

// Open opens the inbox in a database, and creates or migrates its tables. If the database is unreachable or read-only, it
// returns a store that is not ready yet, and that keeps trying to connect.
func Open(o Options) (inbox.Store, error) {
	url, err := pgurl.Parse(o.URL)
	if err != nil {
		return nil, fmt.Errorf("inbox: %w", err)
	}
	s := &store{name: rand.Text(), log: cmp.Or(o.Logger, slog.Default()), url: url, addRequests: make(chan *addRequest)}
	s.writeTurn = make(chan struct{}, 1)
	s.requestReads = make(chan requestRead)
	s.wakes.toNotify = make(chan struct{}, 1)
	s.leadsUntil.Store(new(time.Time))
	s.conn.Store(closedConnState(errClosed))

	ctx, stop := context.WithCancel(context.Background())
	s.stop = stop
	h, err := s.connect(ctx)
	if database.IsRefusal(err) || errors.Is(err, errNewerSchema) {
		stop()
		return nil, fmt.Errorf("inbox: %w", err)
	} else if err != nil {
		s.setUnreachable(err)
	}
	s.running.Go(func() { s.watchServer(ctx, h) })
	s.running.Go(func() { s.notifyLoop(ctx) })
	s.running.Go(func() { s.keepListIndexes(ctx) })
	for range writers {
		s.running.Go(func() { s.writeLoop(ctx) })
	}
	for range readers {
		s.running.Go(func() { s.readLoop(ctx) })
	}
	return s, nil
}

func (s *store) Close() error {
	s.closing.Do(func() {
		s.stop()
		s.running.Wait()
		if s.conn.Load().writeError() == nil {
			s.handOver()
		}
		s.replaceConnState(closedConnState(errClosed), errClosed)
		s.running.Wait()
	})
	return nil
}

// handOver lets the other gateways take over at once.
func (s *store) handOver() {
	ctx, cancel := context.WithTimeout(context.Background(), closeTimeout)
	defer cancel()
	if err := errors.Join(s.releaseLeases(ctx), s.resign(ctx), s.notify(ctx)); err != nil {
		s.log.Warn("cannot hand over to the other gateways; they take over when the leases end", "error", err)
	}
}

func (s *store) Shared() bool { return true }

// Disk reports nothing, since the disk belongs to the database server.
func (s *store) Disk() (inbox.Disk, bool) { return inbox.Disk{}, false }

// Now returns the time by the database's clock, which all gateways share.
func (s *store) Now(ctx context.Context) (time.Time, error) {
	return read(ctx, s, func(ctx context.Context, conn *pgx.Conn) (now time.Time, err error) {
		err = conn.QueryRow(ctx, `select now()`).Scan(&now)
		return now, err
	})
}
