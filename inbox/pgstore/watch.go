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

func (s *store) Leads() bool {
	return s.link.Load().Err() == nil && time.Now().Before(*s.leadsUntil.Load())
}

func (s *store) resign(ctx context.Context) error {
	_, err := s.pool.Exec(ctx, `update leader set gateway = '', until = '-infinity' where gateway = $1`, s.name)
	return err
}
