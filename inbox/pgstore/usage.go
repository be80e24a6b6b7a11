package pgstore

import (
	"cmp"
	"context"
	"slices"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/postern-gateway/postern/inbox"
)

func (s *store) AddUsage(ctx context.Context, u inbox.Usage) error {
	var batch pgx.Batch // one transaction
	queueUsage(&batch, u)
	return s.call(ctx, func(ctx context.Context) error { return s.pool.SendBatch(ctx, &batch).Close() })
}

// queueUsage sorts the rows, so that two gateways lock them in one order.
func queueUsage(batch *pgx.Batch, u inbox.Usage) {
	for _, t := range slices.SortedFunc(slices.Values(u.Traffic), func(a, b inbox.Traffic) int {
		return cmp.Or(a.Minute.Compare(b.Minute), cmp.Compare(a.Source, b.Source))
	}) {
		batch.Queue(`
			insert into traffic as t values ($1, $2, $3, $4, $5)
			on conflict (minute, source) do update set stored = t.stored + $3, duplicate = t.duplicate + $4, refused = t.refused + $5`,
			t.Minute.Truncate(time.Minute), t.Source, t.Stored, t.Duplicate, t.Refused)
	}
	for _, use := range slices.SortedFunc(slices.Values(u.Secrets), func(a, b inbox.SecretUse) int {
		return cmp.Or(cmp.Compare(a.Source, b.Source), cmp.Compare(a.Secret, b.Secret))
	}) {
		batch.Queue(`
			insert into secret_uses as u values ($1, $2, $3, $4)
			on conflict (source, secret) do update set requests = u.requests + $3, last_at = greatest(u.last_at, $4)`,
			use.Source, use.Secret, use.Requests, use.LastAt)
	}
}

func (s *store) Usage(ctx context.Context, since time.Time) (inbox.Usage, error) {
	return ask(ctx, s, func(ctx context.Context) (u inbox.Usage, err error) {
		u.Traffic, err = all(ctx, s.pool, scanTraffic, `select `+trafficColumns+` from traffic where minute >= $1 order by minute, source`, since.Truncate(time.Minute))
		if err == nil {
			u.Secrets, err = readSecretUses(ctx, s.pool)
		}
		return u, err
	})
}

const trafficColumns = `minute, source, stored, duplicate, refused`

func scanTraffic(row pgx.Row, t *inbox.Traffic) error {
	return row.Scan(&t.Minute, &t.Source, &t.Stored, &t.Duplicate, &t.Refused)
}

func readSecretUses(ctx context.Context, q querier) ([]inbox.SecretUse, error) {
	return all(ctx, q, func(row pgx.Row, u *inbox.SecretUse) error {
		return row.Scan(&u.Source, &u.Secret, &u.Requests, &u.LastAt)
	},
		`select source, secret, requests, last_at from secret_uses order by source, secret`)
}
