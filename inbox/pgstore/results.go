package pgstore

import (
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/postern-gateway/postern/inbox"
)

// A resultSet gathers the results for one target as columns, so that two statements write them all. It holds at most one
// result for each delivery.
type resultSet struct {
	events   []uuid
	recorded []int

	statuses     []string
	attempts     []int
	spent        []int64
	due, endedAt []optionalTime

	numbers, replays, statusCodes []int
	at                            []time.Time
	durations                     []int64
	errors, responses             [][]byte
	sentSums                      []int64
}

// add takes a delivery as its latest attempt has left it.
func (set *resultSet) add(event inbox.ID, d *lockedDelivery, a *inbox.Attempt) {
	set.events = append(set.events, event)
	set.recorded = append(set.recorded, d.recorded)

	set.statuses = append(set.statuses, string(d.Status))
	set.attempts = append(set.attempts, d.Attempts)
	set.spent = append(set.spent, int64(d.Spent))
	set.due = append(set.due, optionalTime(d.Due))
	set.endedAt = append(set.endedAt, optionalTime(d.EndedAt))

	set.numbers = append(set.numbers, a.Number)
	set.replays = append(set.replays, a.Replay)
	set.statusCodes = append(set.statusCodes, a.StatusCode)
	set.at = append(set.at, a.At)
	set.durations = append(set.durations, int64(a.Duration))
	set.errors = append(set.errors, []byte(a.Error))
	set.responses = append(set.responses, []byte(a.Response))
	set.sentSums = append(set.sentSums, int64(a.SentSum))
}

// queue adds the statements that change the deliveries, end their leases and insert their attempts. The deliveries must be
// locked.
func (set *resultSet) queue(batch *pgx.Batch, target string) {
	if len(set.events) == 0 {
		return
	}
	// This is no join, for which the planner could choose to read all of the target's deliveries.
	batch.Queue(`
		update deliveries d set (status, attempts, spent, due, ended_at, recorded, waiting) = (
			select ($3::text[])[i], ($4::integer[])[i], ($5::bigint[])[i], ($6::timestamptz[])[i], ($7::timestamptz[])[i], ($8::integer[])[i],
				d.waiting and ($3::text[])[i] = 'pending'
			from array_position($2::uuid[], d.event) i
		), lease = null, leased_until = null
		where target = $1 and event = any($2)`,
		target, set.events, set.statuses, set.attempts, set.spent, set.due, set.endedAt, set.recorded)
	batch.Queue(`
		insert into attempts
		select event, $1, nth, number, replay, at, duration, status_code, error, response, nullif(sent_sum, 0)
		from unnest($2::uuid[], $3::integer[], $4::integer[], $5::integer[], $6::timestamptz[], $7::bigint[], $8::integer[], $9::bytea[], $10::bytea[], $11::bigint[])
			a (event, nth, number, replay, at, duration, status_code, error, response, sent_sum)`,
		target, set.events, set.recorded, set.numbers, set.replays, set.at, set.durations, set.statusCodes, set.errors, set.responses, set.sentSums)
}
