package reconcile

import (
	"encoding/json"
	"maps"
	"slices"
	"time"

	"github.com/postern-gateway/postern/inbox"
	"github.com/postern-gateway/postern/internal/times"
)

// A position says how far a source is reconciled. Each event from before Until is in the inbox, was reported as lost, or
// has an open note. So an event that stays missing does not make every round read the history back to it.
type position struct {
	Provider string    `json:"provider"`
	Birth    time.Time `json:"birth"`
	Until    time.Time `json:"until,omitzero"`
	// Account is the digest of the account and the webhook whose history was read.
	Account string `json:"account,omitempty"`
	Notes   []note `json:"notes,omitempty"`

	notes map[eventKey]*note // in place of Notes during a round
}

// An eventKey identifies an event among a source's others.
type eventKey struct {
	DeliveryID string `json:"id"`
	Recipient  string `json:"recipient,omitempty"`
}

// A note is open while its event is missing and may still come. It is closed once the event has been reported, and then
// only keeps a round that overlaps this one from reporting it again.
type note struct {
	eventKey
	At     time.Time `json:"at"`
	Tries  int       `json:"tries,omitzero"`
	Next   time.Time `json:"next,omitzero"` // when to ask again
	Closed bool      `json:"closed,omitzero"`

	listed bool // by this round, in the record of the event itself
}

func (p *position) unpack() {
	p.notes = map[eventKey]*note{}
	for _, n := range p.Notes {
		p.notes[n.eventKey] = &n
	}
}

// pack fills in Notes with those that are still needed. If they do not all fit into a record, Until goes back to the
// oldest open one that is left out.
func (p *position) pack() {
	room := inbox.MaxRecordSize - 1024
	p.Notes = nil
	until := p.Until
	for _, n := range slices.SortedFunc(maps.Values(p.notes), func(a, b *note) int { return a.At.Compare(b.At) }) {
		if n.Closed && n.At.Before(until.Add(-overlap)) {
			continue
		}
		encoded, _ := json.Marshal(n) // the whole record is encoded later, which reports any error
		room -= len(encoded) + 1
		switch {
		case room >= 0:
			p.Notes = append(p.Notes, *n)
		case !n.Closed:
			p.Until = times.Earlier(p.Until, n.At)
		}
	}
}

// nextTry returns when the first missing event is to be asked for again, or zero if there is none.
func (p *position) nextTry() (next time.Time) {
	for _, n := range p.Notes {
		if !n.Closed && (next.IsZero() || n.Next.Before(next)) {
			next = n.Next
		}
	}
	return next
}

// oldestOpen returns Until, or the time of an older missing event for which the condition holds.
func (p *position) oldestOpen(condition func(*note) bool) time.Time {
	oldest := p.Until
	for _, n := range p.notes {
		if !n.Closed && condition(n) {
			oldest = times.Earlier(oldest, n.At)
		}
	}
	return oldest
}
