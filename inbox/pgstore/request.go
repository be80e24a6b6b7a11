package pgstore

import (
	"context"
	"errors"

	"github.com/jackc/pgx/v5"

	"github.com/postern-gateway/postern/inbox"
)

const (
	// readers is how many groups of requests a gateway reads at once.
	readers = 2
	// maxGroupReads is how many requests one query reads.
	maxGroupReads = 128
	// maxGroupedBody is the largest body that is read in a group. A larger one would make the others wait.
	maxGroupedBody = 64 << 10
)

// A requestRead is one caller's wait for a request.
type requestRead struct {
	event inbox.ID
	// answer gets the request, or nil if the caller must read it alone. It has a buffer, since the caller may have left.
	answer chan *inbox.Request
}

// Request shares a query with the calls that wait at the same time, since the attempts of a claim start together and a round
// trip costs more than a small request. If that query does not give the request, one of its own finds out why.
func (s *store) Request(ctx context.Context, id inbox.ID) (inbox.Request, error) {
	r := requestRead{event: id, answer: make(chan *inbox.Request, 1)}
	var request *inbox.Request
	err := s.conn.Load().call(ctx, func(ctx context.Context) error {
		select {
		case s.requestReads <- r:
		case <-ctx.Done():
			return ctx.Err()
		}
		select {
		case request = <-r.answer:
			return nil
		case <-ctx.Done():
			return ctx.Err()
		}
	})
	if err != nil {
		return inbox.Request{}, err
	}
	if request == nil {
		return s.readAlone(ctx, id)
	}
	return *request, nil
}

func (s *store) readAlone(ctx context.Context, id inbox.ID) (inbox.Request, error) {
	return read(ctx, s, func(ctx context.Context, conn *pgx.Conn) (r inbox.Request, err error) {
		err = scanWithRequest(conn.QueryRow(ctx, `select `+requestWithHeadColumns+` from requests r `+withHead+` where event = $1`, uuid(id)), &r)
		if errors.Is(err, pgx.ErrNoRows) {
			err = whyNoRequest(ctx, conn, id)
		}
		return r, err
	})
}

// readLoop answers all waiting reads with one query. It never waits for a group to fill.
func (s *store) readLoop(ctx context.Context) {
	for {
		select {
		case <-ctx.Done():
			return
		case first := <-s.requestReads:
			s.readGroup(ctx, s.gatherReads(first))
		}
	}
}

func (s *store) gatherReads(first requestRead) []requestRead {
	group := []requestRead{first}
	for len(group) < maxGroupReads {
		select {
		case r := <-s.requestReads:
			group = append(group, r)
		default:
			return group
		}
	}
	return group
}

// readGroup answers every read. Two that ask for the same event each get a copy of their own.
func (s *store) readGroup(ctx context.Context, group []requestRead) {
	events := make([]uuid, len(group))
	for i, r := range group {
		events[i] = r.event
	}
	requests := make([]*inbox.Request, len(group))
	// After an error, the callers that are left read alone. So a row that cannot be read fails only its own caller.
	_, _ = read(ctx, s, func(ctx context.Context, conn *pgx.Conn) (none struct{}, err error) {
		return none, each(ctx, conn, func(row pgx.Row) error {
			var nth int
			request := new(inbox.Request)
			if err := scanWithRequest(row, request, &nth); err != nil {
				return err
			}
			requests[nth-1] = request
			return nil
		}, `
			select nth, `+requestWithHeadColumns+` from unnest($1::uuid[]) with ordinality wanted (event, nth)
			cross join lateral (select * from requests where event = wanted.event limit 1) r `+withHead+`
			where coalesce(octet_length(r.body), 0) <= $2`, events, maxGroupedBody)
	})
	for i, r := range group {
		r.answer <- requests[i]
	}
}
