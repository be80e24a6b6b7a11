package pgstore

import (
	"cmp"
	"context"
	"fmt"
	"strings"

	"github.com/jackc/pgx/v5"

	"github.com/postern-gateway/postern/inbox"
)

// One call of List looks at no more than maxScan events, and returns no more than maxPage.
const (
	maxScan = 5000
	maxPage = 1000
)

// listSQL returns the candidates that a filter selects, and the last one if the scan was cut short.
const listSQL = `
	select id, selected, nth = @scan from (
		select id, %s as selected, row_number() over () as nth from (%s) e
	) scanned
	where selected or nth = @scan limit @limit + 1`

func (s *store) List(ctx context.Context, f inbox.Filter) (inbox.Page, error) {
	return s.list(ctx, f, func(_ context.Context, _ *pgx.Conn, ids []inbox.ID) ([]inbox.ID, error) { return ids, nil })
}

// list reads the events of a page that narrow leaves.
func (s *store) list(ctx context.Context, f inbox.Filter, narrow func(context.Context, *pgx.Conn, []inbox.ID) ([]inbox.ID, error)) (inbox.Page, error) {
	if !fitsText(f.Source) || !fitsText(f.Target) || !fitsText(string(f.Status)) {
		return inbox.Page{}, nil
	}
	f.Limit = min(max(f.Limit, 1), maxPage)
	return read(ctx, s, func(ctx context.Context, conn *pgx.Conn) (page inbox.Page, err error) {
		var ids []inbox.ID
		ids, page.Next, err = s.scan(ctx, conn, &f)
		if err == nil && len(ids) > 0 {
			ids, err = narrow(ctx, conn, ids)
		}
		if err != nil {
			return page, err
		}
		records, err := readEvents(ctx, conn, ids)
		for _, id := range ids {
			if r := records[id]; r != nil && f.Matches(&r.Event) { // it may have changed since the scan
				page.Events = append(page.Events, r.Event)
			}
		}
		return page, err
	})
}

func (s *store) scan(ctx context.Context, conn *pgx.Conn, f *inbox.Filter) (ids []inbox.ID, next inbox.ID, err error) {
	lowest, before := f.IDRange()
	answered := cmp.Or(f.Answered, &inbox.StatusRange{})
	args := pgx.NamedArgs{
		"scan": maxScan, "limit": f.Limit, "lowest": uuid(lowest), "before": uuid(before),
		"source": f.Source, "alarms": inbox.AlarmSource, "type": []byte(f.Type), "target": f.Target, "status": string(f.Status),
		"subject": []byte(f.Subject), "subject_hash": hashOf(f.Subject),
		"delivery_id": []byte(f.DeliveryID), "delivery_id_hash": hashOf(f.DeliveryID), "rule_failed": f.RuleFailed,
		"type_prefix": []byte(f.TypePrefix), "answered_from": answered.From, "answered_to": answered.To,
	}
	candidates, err := s.candidates(ctx, conn, f, args)
	if err != nil {
		return nil, next, err
	}
	err = each(ctx, conn, func(row pgx.Row) error {
		var id inbox.ID
		var selected, cutShort bool
		err := row.Scan((*uuid)(&id), &selected, &cutShort)
		if len(ids) == f.Limit {
			next = ids[len(ids)-1]
			return err
		}
		if selected {
			ids = append(ids, id)
		}
		if cutShort {
			next = id
		}
		return err
	}, fmt.Sprintf(listSQL, conditions(f), candidates), pgx.QueryExecModeCacheDescribe, args) // planned for these values
	return ids, next, err
}

// conditions is [inbox.Filter.Matches] in SQL, but for the times: those are in the range of ids, to the millisecond.
func conditions(f *inbox.Filter) string {
	all := []string{`source <> @alarms`}
	if f.Source != "" {
		all[0] = `source = @source`
	} else if f.WithAlarms {
		all[0] = `true`
	}
	if f.TypePrefix != "" {
		all = append(all, `substr(type, 1, length(@type_prefix::bytea)) = @type_prefix`)
	}
	if f.Answered != nil {
		all = append(all, `0 < (
			select count(*) from deliveries d,
				lateral (select * from attempts where event = d.event and target = d.target and nth = d.recorded limit 1) a
			where d.event = e.id and @target in ('', d.target)
				and (a.status_code <> 0 or a.error <> '') and a.status_code between @answered_from::bigint and @answered_to::bigint)`)
	}
	if f.Type != "" {
		all = append(all, `type = @type`)
	}
	if f.Subject != "" {
		all = append(all, `subject = @subject`)
	}
	if f.DeliveryID != "" {
		all = append(all, `delivery_id = @delivery_id`)
	}
	if f.RuleFailed != nil {
		all = append(all, `@rule_failed = (coalesce(cardinality(rule_errors), 0) > 0)`)
	}
	switch {
	case f.Target != "":
		all = append(all, `coalesce((select @status in ('', status) from deliveries where event = e.id and target = @target), false)`)
	case f.Status != "":
		all = append(all, `@status = (
			select case when count(*) = 0 then 'unrouted' when bool_or(status = 'dead') then 'dead'
				when bool_or(status = 'pending') then 'pending' when bool_or(status = 'cancelled') then 'cancelled'
				when bool_or(status = 'delivered') then 'delivered' else 'superseded' end
			from deliveries where event = e.id)`)
	}
	return strings.Join(all, " and ")
}
