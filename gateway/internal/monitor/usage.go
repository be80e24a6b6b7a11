package monitor

import (
	"context"
	"maps"
	"slices"
	"sync"
	"time"

	"github.com/postern-gateway/postern/inbox"
)

// usage holds what the inbox's ledger does not have yet. Its lock is held across a write or a read of
// the ledger, so that a reader finds each request in exactly one of the two. No request waits for it.
type usage struct {
	mu      sync.Mutex
	traffic map[minuteKey]inbox.Traffic
	secrets map[secretKey]inbox.SecretUse
}

type minuteKey struct {
	source string
	minute int64
}

type secretKey struct{ source, fingerprint string }

func (u *usage) reset() {
	u.traffic, u.secrets = map[minuteKey]inbox.Traffic{}, map[secretKey]inbox.SecretUse{}
}

// collect takes over what a source has counted since the last time, as traffic of this minute or the one before.
func (u *usage) collect(s *source, now func() time.Time) {
	for i := range s.fresh {
		fresh := &s.fresh[i]
		stored, duplicate, refused := fresh.stored.Swap(0), fresh.duplicate.Swap(0), fresh.refused.Swap(0)
		if stored+duplicate+refused == 0 {
			continue
		}
		minute := now().UTC().Truncate(time.Minute) // after the counts, so that none is of a later minute
		if s.freshAt(minute) != fresh {
			minute = minute.Add(-time.Minute)
		}
		key := minuteKey{s.name, minute.Unix()}
		t := u.traffic[key]
		t.Source, t.Minute = s.name, minute
		t.Stored += int(stored)
		t.Duplicate += int(duplicate)
		t.Refused += int(refused)
		u.traffic[key] = t
	}
	for _, used := range *s.secrets.Load() {
		if n := used.requests.Swap(0); n > 0 {
			addUse(u.secrets, inbox.SecretUse{
				Source: s.name, Secret: used.fingerprint, Requests: int(n), LastAt: time.UnixMilli(used.lastAt.Load()).UTC(),
			})
		}
	}
}

func addUse(uses map[secretKey]inbox.SecretUse, use inbox.SecretUse) {
	key := secretKey{use.Source, use.Secret}
	use.Requests += uses[key].Requests
	use.LastAt = later(use.LastAt, uses[key].LastAt)
	uses[key] = use
}

func later(a, b time.Time) time.Time {
	if b.After(a) {
		return b
	}
	return a
}

// collect needs the lock of usage. Check calls it often enough that each request is counted in its own minute.
func (m *Monitor) collect() {
	m.usage.collect(m.unknown, m.now)
	for _, s := range m.current.Load().sources {
		m.usage.collect(s, m.now)
	}
}

// flush adds to the ledger, unless nothing has happened. What it cannot add stays for the next time.
func (m *Monitor) flush(ctx context.Context) {
	u := &m.usage
	u.mu.Lock()
	defer u.mu.Unlock()
	m.collect()
	if len(u.traffic) == 0 && len(u.secrets) == 0 {
		return
	}
	fresh := inbox.Usage{Traffic: slices.Collect(maps.Values(u.traffic)), Secrets: slices.Collect(maps.Values(u.secrets))}
	if err := m.store.AddUsage(ctx, fresh); err != nil {
		m.log.Debug("cannot record the traffic", "error", err) // the inbox reports its own trouble
		return
	}
	u.reset()
}

// readUsage returns the traffic from the minute of since on, in no order and with some minutes in two
// parts, and the use of every secret.
func (m *Monitor) readUsage(ctx context.Context, since time.Time) ([]inbox.Traffic, map[secretKey]inbox.SecretUse, error) {
	since = since.Truncate(time.Minute)
	m.usage.mu.Lock()
	defer m.usage.mu.Unlock()
	m.collect()
	kept, err := m.store.Usage(ctx, since)
	if err != nil {
		return nil, nil, err
	}
	for _, t := range m.usage.traffic {
		if !t.Minute.Before(since) {
			kept.Traffic = append(kept.Traffic, t)
		}
	}
	uses := maps.Clone(m.usage.secrets)
	for _, use := range kept.Secrets {
		addUse(uses, use)
	}
	return kept.Traffic, uses, nil
}
