package pgstore

import (
	"context"
	"errors"
	"fmt"
	"sync/atomic"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgxpool"

	"github.com/postern-gateway/postern/inbox/pgstore/internal/database"
	"github.com/postern-gateway/postern/internal/times"
)

var errReadOnly = errors.New("the database is read-only")

// A connState is the store's connection pool for one server: the one that the heartbeat watches. Its context is cancelled
// when that server becomes unreachable. Calls in progress then end, and new ones fail at once, with the cause.
type connState struct {
	context.Context
	cancel context.CancelCauseFunc

	server   *database.Server // these two are nil if no server is reachable
	pool     *pgxpool.Pool
	readOnly atomic.Bool
}

func closedConnState(cause error) *connState {
	ctx, cancelConn := context.WithCancelCause(context.Background())
	cancelConn(cause)
	return &connState{Context: ctx, cancel: cancelConn}
}

// replaceConnState ends the calls on the current server, and closes its connections.
func (s *store) replaceConnState(next *connState, cause error) {
	old := s.conn.Swap(next)
	old.cancel(cause)
	if old.pool != nil {
		s.running.Go(old.pool.Close) // which takes a while if the server is silent
	}
}

// setUnreachable records why no server can be used.
func (s *store) setUnreachable(fault error) {
	if s.status != unreachable {
		s.log.Error("the database is unreachable; senders are told to try again until it is back", "error", fault)
	}
	s.status = unreachable
	fault = fmt.Errorf("the database is unreachable: %w", fault)
	s.replaceConnState(closedConnState(fault), fault)
}

// useServer sends all calls to a server. If it is the one in use, the calls under way go on.
func (s *store) useServer(server *database.Server) error {
	current := s.conn.Load()
	if !server.SameAs(current.server) {
		pool, err := server.NewPool()
		if err != nil {
			return err
		}
		ctx, cancelConn := context.WithCancelCause(context.Background())
		next := &connState{Context: ctx, cancel: cancelConn, server: server, pool: pool}
		next.readOnly.Store(server.ReadOnly)
		s.replaceConnState(next, errors.New("the database has moved to another server"))
	} else if !server.ReadOnly {
		current.pool.Reset() // a session may keep the read-only default with which it began
	}
	if server.ReadOnly {
		s.setReadOnly()
		return nil
	}
	s.conn.Load().readOnly.Store(false)
	if s.status != starting {
		s.log.Info("the database is back", "address", server.Address)
	}
	s.status, s.lastPrimary = writable, server.Address
	return nil
}

// setReadOnly records that the server in use takes no writes.
func (s *store) setReadOnly() {
	state := s.conn.Load()
	if s.status != readOnly {
		s.log.Error("the database is read-only; senders are told to try again until it takes writes", "address", state.server.Address)
	}
	s.status = readOnly
	state.readOnly.Store(true)
}

// serverStatus is what the log last said of the database.
type serverStatus int

const (
	starting serverStatus = iota
	writable
	readOnly
	unreachable
)

// writeError returns why the server accepts no writes, or nil.
func (state *connState) writeError() error {
	if state.Err() == nil && state.readOnly.Load() {
		return errReadOnly
	}
	return context.Cause(state)
}

func (s *store) Ready() error {
	if err := s.conn.Load().writeError(); err != nil {
		return err
	}
	return s.commitFailure.Load().recent()
}

// whileUp runs work, and cancels it if the server becomes unreachable.
func (state *connState) whileUp(ctx context.Context, work func(context.Context) error) error {
	if state.Err() != nil {
		return context.Cause(state)
	}
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	defer context.AfterFunc(state, cancel)()
	err := work(ctx)
	if err != nil && state.Err() != nil {
		return context.Cause(state)
	}
	return err
}

const (
	reconnectInterval = 250 * time.Millisecond
	// startTimeout is for connecting and migrating.
	startTimeout = 10 * time.Minute
)

// watchServer runs the heartbeat, and reconnects to a writable server whenever that fails. h is the first heartbeat, or
// nil.
func (s *store) watchServer(ctx context.Context, h *heartbeat) {
	for {
		if h != nil {
			err := h.run(ctx)
			if ctx.Err() == nil {
				s.noteFault(err)
			}
			database.Disconnect(h.conn)
		}
		if !times.Sleep(ctx, reconnectInterval) {
			return
		}
		var err error
		h, err = s.connect(ctx)
		if err != nil && ctx.Err() == nil {
			s.noteFault(err)
		}
	}
}

func (s *store) noteFault(err error) {
	if database.IsReadOnly(err) && s.conn.Load().Err() == nil {
		s.setReadOnly()
	} else {
		s.setUnreachable(err)
	}
}

// connect finds the server to use, and sends all calls to it. For a read-only server it returns no heartbeat, so
// watchServer searches again.
func (s *store) connect(ctx context.Context) (*heartbeat, error) {
	ctx, cancel := context.WithTimeout(ctx, startTimeout)
	defer cancel()
	server, err := database.Find(ctx, s.url, s.lastPrimary)
	if err != nil {
		return nil, err
	}
	if server.ReadOnly {
		return nil, s.connectForReading(ctx, server)
	}
	conn, err := server.Connect(ctx)
	if err != nil {
		return nil, err
	}
	h := &heartbeat{store: s, server: server, conn: conn, newest: map[string]int64{}, counts: map[string]int64{}}
	err = migrate(ctx, server, conn)
	if err == nil {
		err = server.Read(ctx, conn, func(ctx context.Context, conn *pgx.Conn) error {
			_, err := s.findListIndexes(ctx, conn)
			return err
		})
	}
	if err == nil {
		err = h.start(ctx)
	}
	if err == nil {
		err = s.useServer(server)
	}
	if err != nil {
		database.Disconnect(conn)
		return nil, err
	}
	if !server.Syncs {
		s.log.Warn("the database runs with fsync off, so a power cut there can lose acknowledged events")
	}
	if server.Pooled {
		s.log.Info("the database is behind a connection pooler, so the other gateways' new work is polled for")
	}
	s.wakeAll()
	return h, nil
}

func (s *store) connectForReading(ctx context.Context, server *database.Server) error {
	if server.SameAs(s.conn.Load().server) {
		return s.useServer(server)
	}
	conn, err := server.Connect(ctx)
	if err != nil {
		return err
	}
	defer database.Disconnect(conn)
	ctx, cancel := context.WithTimeout(ctx, heartbeatTimeout)
	defer cancel()
	if err := server.Read(ctx, conn, requireCurrentSchema); err != nil {
		return err
	}
	return s.useServer(server)
}
