package pgstore

import (
	"bytes"
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgtype"

	"github.com/postern-gateway/postern/inbox"
	"github.com/postern-gateway/postern/inbox/internal/sharedhead"
)

// insertEvents writes events that are new to the database, with all but their dedupe keys and their deliveries. It then takes
// the locks that insertDeliveries and debounce need.
func (c *change) insertEvents(ctx context.Context, wholes []*inbox.WholeEvent) error {
	sharedHeads, err := c.shareHeads(ctx, wholes)
	if err != nil {
		return err
	}
	var events, requests, attempts [][]any
	var ordered []string
	for nth, w := range wholes {
		e, r, id := &w.Event, &w.Request, uuid(w.Event.ID)
		events = append(events, []any{
			id, e.Source, e.Provider, []byte(e.Type), []byte(e.Subject), []byte(e.Outcome), []byte(e.DeliveryID), e.Secret,
			e.Time.Unix(), e.Time.Nanosecond(), e.ReceivedAt, packTexts(e.Routes), packRuleErrors(e.RuleErrors), packRuleErrors(e.RuleNotes), e.Replays,
			r.Size(), uuid(w.Key.Digest), hashOf(e.Subject), hashOf(e.DeliveryID), optionalTime(e.ErasedAt), optionalUUID(e.ErasedContent),
			pgtype.Bool{Bool: true, Valid: len(e.Deliveries) > 0},
		})
		switch head := sharedHeads[nth]; {
		case !e.ErasedAt.IsZero(): // it has no request
		case head.IsZero():
			requests = append(requests, []any{id, packHeader(r.Header), []byte(r.Query), nil, r.Body, r.Gzipped, r.InForm})
		default:
			requests = append(requests, []any{id, nil, nil, uuid(head), r.Body, r.Gzipped, r.InForm})
		}
		for i, d := range e.Deliveries {
			for before := range w.Attempts[i] {
				attempts = append(attempts, attemptRow(e.ID, d.Target, before+1, &w.Attempts[i][before]))
			}
			if d.Status == inbox.Pending && (!d.OrderKey.IsZero() || !d.Burst.Key.IsZero()) {
				ordered = append(ordered, d.Target)
			}
		}
	}

	err = c.copy(ctx, "events", `id source provider type subject outcome delivery_id secret
		time_seconds time_nanos received_at routes rule_errors rule_notes replays size dedupe_key subject_hash delivery_id_hash
		erased_at erased_content routed`, events)
	if err == nil {
		err = c.copy(ctx, "requests", `event header query head body gzipped in_form`, requests)
	}
	if err == nil {
		err = c.copy(ctx, "attempts", `event target nth number replay at duration status_code error response sent_sum`, attempts)
	}
	if err == nil {
		err = c.insertFetches(ctx, wholes)
	}
	if err == nil {
		err = c.lockKeyQueues(ctx, ordered) // as late as possible, since it blocks other writers
	}
	return err
}

func (c *change) insertDeliveries(ctx context.Context, wholes []*inbox.WholeEvent) error {
	var rows [][]any
	for _, w := range wholes {
		for i := range w.Event.Deliveries {
			d := &w.Event.Deliveries[i]
			waits := d.Status == inbox.Pending && (d.Scheduled || d.AwaitsObject || !d.OrderKey.IsZero())
			awaiting, lease, leasedUntil := awaitingValues(d)
			rows = append(rows, []any{
				uuid(w.Event.ID), d.Target, i, string(d.Status), d.Replay, d.Attempts, len(w.Attempts[i]), int64(d.Spent),
				optionalUUID(d.OrderKey), waits, optionalTime(d.Due), optionalTime(d.EndedAt),
				scheduleOf(d), optionalTime(d.NotBefore), optionalUUID(d.Burst.Key), optionalTime(d.Burst.Until), optionalTime(d.Burst.Deadline),
				optionalInt(d.Supersedes), optionalUUID(d.SupersededBy), awaiting, lease, leasedUntil,
			})
			if d.Status == inbox.Pending {
				c.start(d.Target, d.OrderKey)
			} else {
				c.count(d.Target, d.Status, 1)
			}
		}
	}
	return c.copy(ctx, "deliveries", `event target position status replay attempts recorded spent order_key waiting due ended_at
		schedule not_before burst_key burst_until burst_deadline supersedes superseded_by awaiting lease leased_until`, rows)
}

func (c *change) copy(ctx context.Context, table, columns string, rows [][]any) error {
	if len(rows) == 0 {
		return nil
	}
	_, err := c.CopyFrom(ctx, pgx.Identifier{table}, strings.Fields(columns), pgx.CopyFromRows(rows))
	return err
}

func attemptRow(event inbox.ID, target string, nth int, a *inbox.Attempt) []any {
	return []any{uuid(event), target, nth, a.Number, a.Replay, a.At, int64(a.Duration), a.StatusCode, []byte(a.Error), []byte(a.Response), optionalInt(a.SentSum)}
}

// withHead joins the request r to the head that it may refer to, for requestWithHeadColumns.
const (
	withHead               = `left join lateral (select * from shared_heads where digest = r.head limit 1) h on true`
	requestWithHeadColumns = `coalesce(h.header, r.header), coalesce(h.query, r.query), r.body, r.gzipped is true, r.in_form is true`
)

// deleteRequests deletes the requests of events with their objects, and the shared heads that no other request refers to.
func (c *change) deleteRequests(events []uuid) {
	c.queued.Queue(`select from shared_heads where digest = any(array(select head from requests where event = any($1))) order by digest for update`, events)
	c.queued.Queue(`
		with gone as (delete from requests where event = any($1) returning head)
		update shared_heads set users = users - n from (select head, count(*) as n from gone where head is not null group by head) counts
		where digest = head`, events)
	c.queued.Queue(`delete from shared_heads where users = 0`)
}

// shareHeads stores the headers and query only once for consecutive events that have the same. It returns, for each event,
// the digest of its shared head, or zero.
func (c *change) shareHeads(ctx context.Context, wholes []*inbox.WholeEvent) ([]inbox.Digest, error) {
	digests := make([]inbox.Digest, len(wholes))
	requests, users := map[inbox.Digest]*inbox.Request{}, map[inbox.Digest]int{}
	for i := 1; i < len(wholes); i++ {
		request := &wholes[i].Request
		if !sharedhead.Between(request, &wholes[i-1].Request) {
			continue
		}
		if digests[i-1].IsZero() {
			digests[i-1] = inbox.DigestOf("", fmt.Sprintf("%q %q", request.Header, request.Query)) // fmt sorts a map
			requests[digests[i-1]] = request
			users[digests[i-1]]++
		}
		digests[i] = digests[i-1]
		users[digests[i]]++
	}
	for _, digest := range slices.SortedFunc(maps.Keys(users), compareDigests) {
		_, err := c.Exec(ctx, `insert into shared_heads values ($1, $2, $3, $4) on conflict (digest) do update set users = shared_heads.users + $4`,
			uuid(digest), packHeader(requests[digest].Header), []byte(requests[digest].Query), users[digest])
		if err != nil {
			return nil, err
		}
	}
	return digests, nil
}

func compareDigests(a, b inbox.Digest) int { return bytes.Compare(a[:], b[:]) }
