package pgstore

import (
	"context"
	"maps"
	"strings"

	"github.com/jackc/pgx/v5"

	"github.com/postern-gateway/postern/inbox"
)

const (
	// mergedScan replaces maxScan where several ranges of an index are merged, since that reads so many from each.
	mergedScan = 200
	// sampleScan is how many events of each condition are compared to find the rarest.
	sampleScan = 100
	// maxTypesPerPrefix bounds the types that a prefix may stand for. With more, it is not looked up in the index.
	maxTypesPerPrefix = 64
)

// An indexScan is a query for the ids of up to @scan events, newest first, that may meet one condition of a filter.
type indexScan struct {
	sql    string
	merged bool
}

// In these, "= any" and the order make the planner use the intended index. With "=", it could choose the primary key.
const (
	idInRange    = `id >= @lowest and id < @before`
	eventInRange = `event >= @lowest and event < @before`

	bySource = `select id from events where source collate "C" = any(array[@source::text]) and ` + idInRange + `
		order by source collate "C" desc, id desc limit @scan`
	byType = `select id from events where ` + typeStart + ` = any(array[substr(@type::bytea, 1, 80)]) and ` + idInRange + `
		order by ` + typeStart + ` desc, id desc limit @scan`
	byTypes = `select e.id from unnest(@types::bytea[]) t (start), lateral (
			select id from events where ` + typeStart + ` = any(array[t.start]) and ` + idInRange + `
			order by ` + typeStart + ` desc, id desc limit @scan
		) e order by e.id desc limit @scan`
	byUnrouted = `select id from events where routed is null and ` + idInRange + ` order by id desc limit @scan`

	// These two are for the target t.target, and the first for the status s.status.
	undeliveredTo = `select event from deliveries
		where target = any(array[t.target]) and status = s.status and status <> 'delivered' and ` + eventInRange + `
		order by target desc, event desc limit @scan`
	deliveredTo = `select event from deliveries where target = any(array[t.target]) and status = 'delivered' and ` + eventInRange + `
		order by target desc, event desc limit @scan`

	byUndelivered = `select distinct d.event as id
		from (select distinct target from tallies where @target in ('', target)) t, (select @status::text as status) s, lateral (` + undeliveredTo + `) d
		order by 1 desc limit @scan`
	byDelivered = `with recursive t (target) as (
			select min(target) from deliveries where status = 'delivered' and target >= @target
			union all
			select (select min(target) from deliveries where status = 'delivered' and target > t.target) from t where t.target is not null and @target = ''
		)
		select distinct d.event as id from t, lateral (` + deliveredTo + `) d where @target in ('', t.target) order by 1 desc limit @scan`
	byTarget = `select d.event as id from (select @target::text as target) t, lateral (
			(` + deliveredTo + `) union all
			select u.event from unnest(array['pending', 'dead', 'cancelled', 'superseded']) s (status), lateral (` + undeliveredTo + `) u
		) d order by 1 desc limit @scan`
)

// candidates returns the query for the events that a filter may select, newest first, by the best index. It completes args.
func (s *store) candidates(ctx context.Context, conn *pgx.Conn, f *inbox.Filter, args pgx.NamedArgs) (string, error) {
	const newest = idInRange + ` order by id desc limit @scan`
	switch {
	case f.DeliveryID != "":
		return `select * from events where delivery_id_hash = @delivery_id_hash and ` + newest, nil
	case f.Subject != "":
		return `select * from events where subject_hash = @subject_hash and ` + newest, nil
	}
	scans, err := s.indexScans(ctx, conn, f, args)
	if err != nil || len(scans) == 0 {
		return `select * from events where ` + newest, err
	}
	best, err := rarest(ctx, conn, scans, args)
	if best.merged {
		args["scan"] = max(mergedScan, f.Limit+1)
	}
	return `select e.* from (` + best.sql + `) found, lateral (select * from events where id = found.id limit 1) e`, err
}

// indexScans returns one for each condition that has an index.
func (s *store) indexScans(ctx context.Context, conn *pgx.Conn, f *inbox.Filter, args pgx.NamedArgs) (scans []indexScan, err error) {
	if f.Status == inbox.Pending || f.Status == inbox.Dead || f.Status == inbox.Cancelled || f.Status == inbox.Superseded {
		scans = append(scans, indexScan{sql: byUndelivered})
	}
	if !s.hasListIndexes.Load() {
		return scans, nil
	}
	switch {
	case f.Status == inbox.Unrouted:
		scans = append(scans, indexScan{sql: byUnrouted})
	case f.Status == inbox.Delivered:
		scans = append(scans, indexScan{sql: byDelivered, merged: true})
	case f.Status == "" && f.Target != "":
		scans = append(scans, indexScan{sql: byTarget, merged: true})
	}
	if f.Source != "" {
		scans = append(scans, indexScan{sql: bySource})
	}
	if f.Type != "" {
		scans = append(scans, indexScan{sql: byType})
	} else if f.TypePrefix != "" {
		types, err := typesWithPrefix(ctx, conn, f.TypePrefix)
		if err != nil || len(types) > maxTypesPerPrefix {
			return scans, err
		}
		args["types"] = types
		scans = append(scans, indexScan{sql: byTypes, merged: true})
	}
	return scans, nil
}

// typesWithPrefix returns the stored types that have a prefix, as their index holds them. It stops once there are too many.
func typesWithPrefix(ctx context.Context, conn *pgx.Conn, prefix string) (types [][]byte, err error) {
	const hasPrefix = `substr(start, 1, length($1::bytea)) = substr($1, 1, 80)`
	err = conn.QueryRow(ctx, `
		with recursive t (start) as (
			(select `+typeStart+` from events where `+typeStart+` >= substr($1::bytea, 1, 80) order by 1 limit 1)
			union all
			select (select `+typeStart+` from events where `+typeStart+` > t.start order by 1 limit 1) from t where `+hasPrefix+`
		)
		select array(select start from t where `+hasPrefix+` limit $2)`, []byte(prefix), maxTypesPerPrefix+1).Scan(&types)
	return types, err
}

// rarest returns the scan that gets furthest back in time with its first events.
func rarest(ctx context.Context, conn *pgx.Conn, scans []indexScan, args pgx.NamedArgs) (best indexScan, err error) {
	if len(scans) == 1 {
		return scans[0], nil
	}
	var samples []string
	for _, scan := range scans {
		samples = append(samples, `(select id from (`+scan.sql+`) sample offset @scan::bigint - 1)`)
	}
	args = maps.Clone(args)
	args["scan"] = sampleScan
	var nth int
	err = conn.QueryRow(ctx, `select nth - 1 from unnest(array[`+strings.Join(samples, ", ")+`]) with ordinality reached (id, nth)
		order by id nulls first limit 1`, pgx.QueryExecModeCacheDescribe, args).Scan(&nth)
	return scans[nth], err
}
