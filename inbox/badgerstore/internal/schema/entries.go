package schema

import (
	"slices"
	"time"

	"github.com/postern-gateway/postern/inbox"
	"github.com/postern-gateway/postern/inbox/badgerstore/internal/codec"
	"github.com/postern-gateway/postern/inbox/badgerstore/internal/journal"
)

// The kinds of journal entry. Each holds the new state of something, not a difference. So a replay that misses an entry is
// wrong only about that one thing, and only until the next entry about it.
//
// These numbers are stored. A version that finds an unknown one refuses to open the inbox.
const (
	KindEvent    journal.Kind = 1 // a new event: an envelope, and its request's body
	KindRequest  journal.Kind = 2 // an envelope and a body that a KindState entry points to
	KindState    journal.Kind = 3 // an EventState
	KindDelivery journal.Kind = 4 // a DeliveryState
	KindAttempts journal.Kind = 5 // an AttemptHistory
	KindForget   journal.Kind = 6 // the event has expired
	KindKey      journal.Kind = 7 // a KeyState
	KindSettings journal.Kind = 8 // settings

	// A folder that has one of these, or an event with a fetch, has at least format 3.
	KindNamedRecord journal.Kind = 9  // a NamedRecord
	KindObject      journal.Kind = 10 // the event's ID, and as the body an object that a KindState entry points to
)

// EventState is everything that the index has of an event, except the attempts before the last.
type EventState struct {
	Record Record
	Key    DedupeEntry
	// WrittenAt, unless it is zero, is the time from which this entry ages: see [SegmentTime].
	WrittenAt time.Time
}

// Fields implements [codec.Value].
func (s *EventState) Fields(c *codec.Codec) {
	c.Fixed(s.Record.ID[:])
	c.Nested(&s.Record)
	c.Nested(&s.Key)
	c.Time(&s.WrittenAt)
}

// DeliveryState is one delivery of an event, after an attempt or a change of its schedule.
type DeliveryState struct {
	Delivery inbox.Delivery
	Meta     DeliveryMeta
}

// Fields implements [codec.Value].
func (s *DeliveryState) Fields(c *codec.Codec) {
	deliveryFields(c, &s.Delivery)
	codec.Number(c, &s.Meta.Sequence)
	codec.Number(c, &s.Meta.Recorded)
	if c.Optional(s.Delivery.Last.SentSum != 0 || hasTiming(s.Delivery) || s.Delivery.AwaitsObject) {
		codec.Number(c, &s.Delivery.Last.SentSum)
	}
	if c.Optional(hasTiming(s.Delivery) || s.Delivery.AwaitsObject) {
		timingFields(c, &s.Delivery)
	}
	if c.Optional(s.Delivery.AwaitsObject) {
		s.Delivery.AwaitsObject = c.Present(s.Delivery.AwaitsObject)
	}
}

// AttemptHistory is the attempts of a delivery before its last.
type AttemptHistory struct {
	Target   string
	First    int // how many were recorded before these
	Attempts []inbox.Attempt
}

// Fields implements [codec.Value].
func (h *AttemptHistory) Fields(c *codec.Codec) {
	codec.Text(c, &h.Target)
	codec.Number(c, &h.First)
	codec.List(c, &h.Attempts, attemptFields)
	if c.Optional(slices.ContainsFunc(h.Attempts, func(a inbox.Attempt) bool { return a.SentSum != 0 })) {
		for i := range h.Attempts {
			codec.Number(c, &h.Attempts[i].SentSum)
		}
	}
}

// KeyState is a dedupe key whose times have moved on, that has outlived its event, or that has expired.
type KeyState struct {
	Digest    inbox.Digest
	Key       DedupeEntry
	Expired   bool
	WrittenAt time.Time // as in EventState
}

// Fields implements [codec.Value].
func (s *KeyState) Fields(c *codec.Codec) {
	c.Fixed(s.Digest[:])
	c.Nested(&s.Key)
	s.Expired = c.Present(s.Expired)
	c.Time(&s.WrittenAt)
}

// Settings are the new values of counters that are settings, such as a pause.
type Settings []setting

type setting struct {
	Name  Counter
	Value int64
}

// Fields implements [codec.Value].
func (s *Settings) Fields(c *codec.Codec) {
	codec.List(c, (*[]setting)(s), func(c *codec.Codec, s *setting) {
		codec.Text(c, &s.Name)
		codec.Number(c, &s.Value)
	})
}

// HistoryOf returns the entry for a delivery's attempts, of which the last is in its record.
func HistoryOf(rec *Record, i int, attempts []inbox.Attempt) *AttemptHistory {
	return &AttemptHistory{rec.Deliveries[i].Target, rec.DeliveryMeta[i].Recorded - len(attempts), attempts[:len(attempts)-1]}
}

// SettingsIn returns the settings among counters.
func SettingsIn(counters map[Counter]int64) *Settings {
	var all Settings
	for name, value := range counters {
		if name.IsSetting() && value != 0 {
			all = append(all, setting{name, value})
		}
	}
	return &all
}
