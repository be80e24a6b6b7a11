package pgstore

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgtype/zeronull"

	"github.com/postern-gateway/postern/inbox"
)

// The columns that deliveryFields and attemptFields are for. All may be null, as in an outer join.
const (
	deliveryColumns = `d.target, d.status, d.replay, d.attempts, d.spent, d.order_key, ` + isBehind + `, d.due, d.ended_at,
		d.schedule is not null, d.not_before, d.burst_key, d.burst_until, d.burst_deadline, d.supersedes, d.superseded_by,
		d.awaiting is not null and d.status = 'pending'`
	attemptColumns = `a.number, a.replay, a.at, a.duration, a.status_code, a.error, a.response, a.sent_sum`
)

func deliveryFields(d *inbox.Delivery) []any {
	return []any{
		(*zeronull.Text)(&d.Target), (*zeronull.Text)(&d.Status), (*number)(&d.Replay), (*number)(&d.Attempts), (*optionalInt)(&d.Spent),
		(*optionalUUID)(&d.OrderKey), &d.Waiting, (*optionalTime)(&d.Due), (*optionalTime)(&d.EndedAt),
		&d.Scheduled, (*optionalTime)(&d.NotBefore), (*optionalUUID)(&d.Burst.Key), (*optionalTime)(&d.Burst.Until), (*optionalTime)(&d.Burst.Deadline),
		(*number)(&d.Supersedes), (*optionalUUID)(&d.SupersededBy), &d.AwaitsObject,
	}
}

func attemptFields(a *inbox.Attempt) []any {
	return []any{
		(*number)(&a.Number), (*number)(&a.Replay), (*optionalTime)(&a.At), (*optionalInt)(&a.Duration), (*number)(&a.StatusCode),
		(*raw)(&a.Error), (*raw)(&a.Response), (*checksum)(&a.SentSum),
	}
}

// A record is an event, with the size of its request.
type record struct {
	inbox.Event
	size     int64
	recorded []int // for each delivery, the number of attempts that were ever made
}

// readEvents returns those of the events that are stored. It is one statement, so each is of one moment.
func readEvents(ctx context.Context, q querier, ids []inbox.ID) (map[inbox.ID]*record, error) {
	records := map[inbox.ID]*record{}
	if len(ids) == 0 {
		return records, nil
	}
	return records, each(ctx, q, func(row pgx.Row) error {
		var e record
		var d inbox.Delivery
		var seconds, nanos int64
		var recorded int
		var routes, ruleErrors, ruleNotes [][]byte
		err := row.Scan(slices.Concat([]any{
			(*uuid)(&e.ID), &e.Source, &e.Provider, (*raw)(&e.Type), (*raw)(&e.Subject), (*raw)(&e.Outcome), (*raw)(&e.DeliveryID), &e.Secret,
			&seconds, &nanos, &e.ReceivedAt, &routes, &ruleErrors, &ruleNotes, &e.Replays, &e.size,
			(*optionalTime)(&e.ErasedAt), (*optionalUUID)(&e.ErasedContent), (*number)(&recorded),
		}, objectStateFields(&e.Object), deliveryFields(&d), attemptFields(&d.Last))...)
		if records[e.ID] == nil {
			e.Time = time.Unix(seconds, nanos).UTC()
			e.Routes, e.RuleErrors, e.RuleNotes = unpackTexts(routes), unpackRuleErrors(ruleErrors), unpackRuleErrors(ruleNotes)
			records[e.ID] = &e
		}
		if d.Status != "" {
			records[e.ID].Deliveries = append(records[e.ID].Deliveries, d)
			records[e.ID].recorded = append(records[e.ID].recorded, recorded)
		}
		return err
	}, `
		select e.id, e.source, e.provider, e.type, e.subject, e.outcome, e.delivery_id, e.secret,
			e.time_seconds, e.time_nanos, e.received_at, e.routes, e.rule_errors, e.rule_notes, e.replays, e.size,
			e.erased_at, e.erased_content, d.recorded, `+objectStateColumns+`, `+deliveryColumns+`, `+attemptColumns+`
		from events e
		left join lateral (select * from fetches where event = e.id limit 1) f on true
		left join lateral (select * from deliveries where event = e.id order by position) d on true
		left join lateral (select * from attempts where event = d.event and target = d.target and nth = d.recorded limit 1) a on true
		where e.id = any($1)
		order by d.position`, uuids(ids))
}

func notFound(id fmt.Stringer) error { return fmt.Errorf("%s: %w", id, inbox.ErrNotFound) }

// whyNoRequest returns the error for an event whose request or object is missing.
func whyNoRequest(ctx context.Context, q querier, id inbox.ID) error {
	var erased bool
	err := q.QueryRow(ctx, `select exists (select from events where id = $1 and erased_at is not null)`, uuid(id)).Scan(&erased)
	switch {
	case err != nil:
		return err
	case erased:
		return fmt.Errorf("%s: %w", id, inbox.ErrErased)
	}
	return notFound(id)
}

func (s *store) Event(ctx context.Context, id inbox.ID) (inbox.Event, error) {
	return read(ctx, s, func(ctx context.Context, conn *pgx.Conn) (none inbox.Event, err error) {
		records, err := readEvents(ctx, conn, []inbox.ID{id})
		switch {
		case err != nil:
			return none, err
		case records[id] == nil:
			return none, notFound(id)
		}
		return records[id].Event, nil
	})
}

const requestColumns = `header, query, body, gzipped, in_form`

// scanWithRequest reads a row that ends in the columns of a request.
func scanWithRequest(row pgx.Row, r *inbox.Request, first ...any) error {
	var header [][]byte
	err := row.Scan(append(first, &header, (*raw)(&r.Query), &r.Body, &r.Gzipped, &r.InForm)...)
	r.Header = unpackHeader(header)
	return err
}

func (s *store) Attempts(ctx context.Context, id inbox.ID, target string) ([]inbox.Attempt, error) {
	e, err := s.Event(ctx, id)
	if err != nil || e.Delivery(target) == nil {
		return nil, err
	}
	return read(ctx, s, func(ctx context.Context, conn *pgx.Conn) ([]inbox.Attempt, error) {
		return readAttempts(ctx, conn, id, target)
	})
}

func readAttempts(ctx context.Context, q querier, id inbox.ID, target string) ([]inbox.Attempt, error) {
	return all(ctx, q, func(row pgx.Row, a *inbox.Attempt) error { return row.Scan(attemptFields(a)...) },
		`select `+attemptColumns+` from attempts a where event = $1 and target = $2 order by nth`, uuid(id), target)
}

// history returns the attempts at the record's nth delivery. Most deliveries have one at most, which takes no query.
func (r *record) history(ctx context.Context, q querier, nth int) ([]inbox.Attempt, error) {
	switch r.recorded[nth] {
	case 0:
		return nil, nil
	case 1:
		return []inbox.Attempt{r.Deliveries[nth].Last}, nil
	}
	return readAttempts(ctx, q, r.ID, r.Deliveries[nth].Target)
}
