package pgstore

import (
	"context"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
)

const (
	beatEvery = time.Second
	// beatTimeout is how long the database may be silent before it counts as away.
	beatTimeout    = 5 * time.Second
	reconnectEvery = 250 * time.Millisecond
	// startTimeout is for connecting and migrating.
	startTimeout = 10 * time.Minute

	// A leader stands down a margin before its term ends, so there are never two.
	leaderTerm   = 10 * time.Second
	leaderMargin = 2 * time.Second
)

// watch keeps a connection on which it hears of new work, stands for leader, and so finds out
// whether the database is there. It starts with that connection, or nil.
func (s *store) watch(ctx context.Context, conn *pgx.Conn) {
	for {
		if conn != nil {
			err := s.attend(ctx, conn)
			if ctx.Err() == nil {
				s.setLink(err)
			}
			hangUp(conn)
		}
		select {
		case <-ctx.Done():
			return
		case <-time.After(reconnectEvery):
		}
		var err error
		if conn, err = s.connect(ctx); err == nil {
			s.pool.Reset() // its connections are from before
			s.wakeAll()
		}
		s.setLink(err)
	}
}

func (s *store) connect(ctx context.Context) (*pgx.Conn, error) {
	ctx, cancel := context.WithTimeout(ctx, startTimeout)
	defer cancel()
	conn, err := s.dial(ctx)
	if err != nil {
		return nil, err
	}
	if err := s.settleIn(ctx, conn); err != nil {
		hangUp(conn)
		return nil, err
	}
	return conn, nil
}

func (s *store) settleIn(ctx context.Context, conn *pgx.Conn) error {
	if err := migrate(ctx, conn); err != nil {
		return err
	}
	ctx, cancel := context.WithTimeout(ctx, beatTimeout)
	defer cancel()
	var syncs bool
	if err := conn.QueryRow(ctx, `select current_setting('fsync')::boolean`).Scan(&syncs); err != nil {
		return err
	}
	if !syncs {
		s.log.Warn("the database runs with fsync off, so a power cut there can lose acknowledged events")
	}
	if _, err := conn.Exec(ctx, `listen `+wakeChannel); err != nil {
		return err
	}
	return s.beat(ctx, conn)
}

// attend returns when the connection fails or ctx ends.
func (s *store) attend(ctx context.Context, conn *pgx.Conn) error {
	for {
		if err := s.listen(ctx, conn); err != nil {
			return err
		}
		if err := s.beat(ctx, conn); err != nil {
			return err
		}
		s.leases.forgetExpired()
		if s.Leads() {
			s.endStalled(ctx, conn, callTimeout)
		}
	}
}

// listen passes on notifications until the next beat is due.
func (s *store) listen(ctx context.Context, conn *pgx.Conn) error {
	ctx, cancel := context.WithTimeout(ctx, beatEvery)
	defer cancel()
	for {
		n, err := conn.WaitForNotification(ctx)
		if pgconn.Timeout(err) {
			return nil
		} else if err != nil {
			return err
		}
		s.hear(n.Payload)
	}
}

// beat renews this gateway's term as leader, or starts one if nobody has any. As a write, it also
// fails on a database that has turned read-only.
func (s *store) beat(ctx context.Context, conn *pgx.Conn) error {
	ctx, cancel := context.WithTimeout(ctx, beatTimeout)
	defer cancel()
	until := time.Now().Add(leaderTerm - leaderMargin)
	tag, err := conn.Exec(ctx, `update leader set gateway = $1, until = now() + $2::interval where gateway = $1 or until < now()`, s.name, leaderTerm)
	if tag.RowsAffected() == 0 || err != nil {
		until = time.Time{}
	}
	s.leadsUntil.Store(&until)
	return err
}

// endStalled ends the sessions of gateways that froze within a statement of a write, such as a COPY.
// No timeout of the server's applies there, and their locks would hold up all the others.
func (s *store) endStalled(ctx context.Context, q querier, patience time.Duration) {
	ctx, cancel := context.WithTimeout(ctx, beatTimeout)
	defer cancel()
	var ended int
	err := q.QueryRow(ctx, `
		select count(pg_terminate_backend(pid)) from pg_stat_activity
		where datname = current_database() and usename = session_user and application_name = current_setting('application_name')
			and state = 'active' and wait_event_type = 'Client' and backend_xid is not null and query_start < now() - $1::interval`,
		patience).Scan(&ended)
	if err != nil {
		s.log.Debug("cannot look for stalled sessions", "error", err)
	} else if ended > 0 {
		s.log.Warn("ended the database sessions of a gateway that stalled in a write", "sessions", ended)
	}
}

func (s *store) Leads() bool {
	return s.link.Load().Err() == nil && time.Now().Before(*s.leadsUntil.Load())
}

func (s *store) resign(ctx context.Context) error {
	_, err := s.pool.Exec(ctx, `update leader set gateway = '', until = '-infinity' where gateway = $1`, s.name)
	return err
}
