package pgstore

import (
	"context"
	"slices"

	"github.com/jackc/pgx/v5"

	"github.com/postern-gateway/postern/inbox"
)

// A request passes unread if it is larger than maxSiftedRequest, or once its page has read maxSiftedPage.
const (
	maxSiftedRequest = 256 << 10
	maxSiftedPage    = 16 << 20
)

// Sift reads a page's requests in one statement, and only the events that pass.
func (s *store) Sift(ctx context.Context, f inbox.Filter, sieve inbox.Sieve) (inbox.Page, error) {
	return s.list(ctx, f, func(ctx context.Context, conn *pgx.Conn, ids []inbox.ID) ([]inbox.ID, error) {
		ruledOut := map[inbox.ID]bool{}
		err := each(ctx, conn, func(row pgx.Row) error {
			var id inbox.ID
			var r inbox.Request
			if err := row.Scan((*uuid)(&id), (*raw)(&r.Query), &r.Body, &r.Gzipped, &r.InForm); err != nil {
				return err
			}
			ruledOut[id] = !sieve.Passes(r)
			return nil
		}, `
			select e.id, coalesce(h.query, r.query), r.body, r.gzipped, r.in_form from (
				select id, sum(size) over (order by id desc) as page_size from events e
				where id = any($1) and size <= $3 and (length($2::bytea) = 0 or subject <> $2 and delivery_id <> $2)
					and coalesce((select status not in ($5, $6) from fetches where event = e.id), true)
			) e
			cross join lateral (select * from requests where event = e.id limit 1) r `+withHead+`
			where page_size <= $4::bigint`,
			uuids(ids), []byte(sieve.Name), maxSiftedRequest, maxSiftedPage, string(inbox.ObjectFetched), string(inbox.ObjectPending))
		return slices.DeleteFunc(ids, func(id inbox.ID) bool { return ruledOut[id] }), err
	})
}
