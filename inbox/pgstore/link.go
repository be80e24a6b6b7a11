package pgstore

import (
	"context"
	"fmt"
	"time"

	"github.com/jackc/pgx/v5"
)

// callTimeout bounds a call to a database that is there but slow.
const callTimeout = 20 * time.Second

// A link is a time in which the database answers. When it is cut, the calls under way end, and new
// ones fail at once, with its cause.
type link struct {
	context.Context
	cut context.CancelCauseFunc
}

func newLink() *link {
	ctx, cut := context.WithCancelCause(context.Background())
	return &link{ctx, cut}
}

func brokenLink(cause error) *link {
	l := newLink()
	l.cut(cause)
	return l
}

// setLink records that the database is there, or why it is not.
func (s *store) setLink(fault error) {
	old := s.link.Load()
	wasAway := old != nil && old.Err() != nil
	if fault == nil {
		if wasAway {
			s.log.Info("the database is back")
		}
		s.link.Store(newLink())
		return
	}
	if !wasAway {
		s.log.Error("the database is away; senders are told to try again until it is back", "error", fault)
	}
	fault = fmt.Errorf("the database is away: %w", fault)
	if s.link.Store(brokenLink(fault)); old != nil {
		old.cut(fault)
	}
}

func (s *store) Ready() error {
	if err := context.Cause(s.link.Load()); err != nil {
		return err
	}
	return s.refusal.Load().standing()
}

// linked runs work for as long as the database answers.
func (s *store) linked(ctx context.Context, work func(context.Context) error) error {
	l := s.link.Load()
	if l.Err() != nil {
		return context.Cause(l)
	}
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	defer context.AfterFunc(l, cancel)()
	err := work(ctx)
	if err != nil && l.Err() != nil {
		return context.Cause(l)
	}
	return err
}

// call is linked with a time limit.
func (s *store) call(ctx context.Context, work func(context.Context) error) error {
	ctx, cancel := context.WithTimeout(ctx, callTimeout)
	defer cancel()
	return s.linked(ctx, work)
}

// ask is call for work that has a result.
func ask[T any](ctx context.Context, s *store, work func(context.Context) (T, error)) (result T, err error) {
	err = s.call(ctx, func(ctx context.Context) (err error) {
		result, err = work(ctx)
		return err
	})
	return result, err
}

// exec is call for one statement. It returns the number of rows that were changed.
func (s *store) exec(ctx context.Context, sql string, args ...any) (int64, error) {
	return ask(ctx, s, func(ctx context.Context) (int64, error) {
		tag, err := s.pool.Exec(ctx, sql, args...)
		return tag.RowsAffected(), err
	})
}

// atLength runs a transaction that may take any time, as long as it moves.
func (s *store) atLength(ctx context.Context, options pgx.TxOptions, work func(context.Context, pgx.Tx) error) error {
	return s.linked(ctx, func(ctx context.Context) error {
		conn, err := s.dial(ctx)
		if err != nil {
			return err
		}
		defer hangUp(conn)
		// Under another name, endStalled leaves it alone.
		const settings = `set idle_in_transaction_session_timeout = '10min'; set statement_timeout = 0; set application_name = 'postern backup or restore'`
		if _, err := conn.Exec(ctx, settings); err != nil {
			return err
		}
		return pgx.BeginTxFunc(ctx, conn, options, func(tx pgx.Tx) error { return work(ctx, tx) })
	})
}
