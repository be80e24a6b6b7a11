package schema

import (
	"net/http"
	"slices"
	"time"

	"github.com/postern-gateway/postern/inbox"
	"github.com/postern-gateway/postern/inbox/badgerstore/internal/codec"
	"github.com/postern-gateway/postern/inbox/badgerstore/internal/journal"
)

// Record is an event as the index holds it.
type Record struct {
	inbox.Event
	Dedupe    inbox.Digest
	RequestAt journal.Location
	// BodySavings is how many bytes compression has taken off the request's body.
	BodySavings int64
	// RequestLost is set once damage to the request has been reported.
	RequestLost  bool
	DeliveryMeta []DeliveryMeta // one for each of Event.Deliveries
	// ObjectAt is zero unless an object was fetched, and once that is erased or its damage has been reported.
	ObjectAt     journal.Location
	FetchResults int64 // how many were recorded, which is the lease of the last
}

// DeliveryMeta is the store's private state for a delivery.
type DeliveryMeta struct {
	Sequence uint64 // the journal position at which it last became pending, which orders the deliveries
	Slot     uint64 // its slot in its queue, while it is pending
	Recorded int    // attempts over all replays
}

// NewRecord returns the record of an event that has just arrived.
func NewRecord(env *Envelope, at journal.Location) *Record {
	rec := &Record{Event: env.Event, Dedupe: env.Dedupe, RequestAt: at, BodySavings: env.BodySavings, DeliveryMeta: make([]DeliveryMeta, len(env.Event.Deliveries))}
	for i := range rec.Deliveries {
		rec.Deliveries[i].Status, rec.DeliveryMeta[i].Sequence = inbox.Pending, uint64(at.End()-1)
	}
	return rec
}

// Clone returns a copy whose deliveries can be changed.
func (r *Record) Clone() *Record {
	copied := *r
	copied.Deliveries, copied.DeliveryMeta = slices.Clone(r.Deliveries), slices.Clone(r.DeliveryMeta)
	return &copied
}

// Fields implements [codec.Value].
func (r *Record) Fields(c *codec.Codec) {
	eventFields(c, &r.Event)
	codec.Number(c, &r.Replays)
	c.Fixed(r.Dedupe[:])
	codec.Number(c, &r.RequestAt.Segment)
	codec.Number(c, &r.RequestAt.Offset)
	codec.Number(c, &r.RequestAt.Size)
	codec.List(c, &r.Deliveries, deliveryFields)
	codec.List(c, &r.DeliveryMeta, func(c *codec.Codec, b *DeliveryMeta) {
		codec.Number(c, &b.Slot)
		codec.Number(c, &b.Recorded)
	})
	if c.More() {
		c.Fingerprint(&r.Secret)
	}
	if c.More() { // format 1 ends here
		codec.List(c, &r.RuleNotes, ruleErrorFields)
		r.RequestLost = c.Present(r.RequestLost)
		for i := range r.DeliveryMeta {
			codec.Number(c, &r.DeliveryMeta[i].Sequence)
		}
	}
	hasSentSum := slices.ContainsFunc(r.Deliveries, func(d inbox.Delivery) bool { return d.Last.SentSum != 0 })
	needsFetch := hasFetch(&r.Event) || r.BodySavings > 0
	needsTiming := slices.ContainsFunc(r.Deliveries, hasTiming) || needsFetch
	if c.Optional(hasSentSum || r.IsErased() || needsTiming) {
		for i := range r.Deliveries {
			codec.Number(c, &r.Deliveries[i].Last.SentSum)
		}
	}
	if c.Optional(r.IsErased() || needsTiming) {
		c.Time(&r.ErasedAt)
		c.Fixed(r.ErasedContent[:])
	}
	if c.Optional(needsTiming) {
		for i := range r.Deliveries {
			timingFields(c, &r.Deliveries[i])
		}
	}
	if c.Optional(needsFetch) {
		fetchFields(c, &r.Event)
		codec.Number(c, &r.FetchResults)
		codec.Number(c, &r.ObjectAt.Segment)
		codec.Number(c, &r.ObjectAt.Offset)
		codec.Number(c, &r.ObjectAt.Size)
	}
	if c.Optional(r.BodySavings > 0) {
		codec.Number(c, &r.BodySavings)
	}
}

// RequestSize returns about how much memory the request takes once it is read.
func (r *Record) RequestSize() int64 { return r.RequestAt.Size + r.BodySavings }

// IsErased reports whether the event's data was erased. It then has no request, and its RequestAt is zero.
func (r *Record) IsErased() bool { return !r.ErasedAt.IsZero() }

// DeliveryIndex returns the index of the delivery to a target, or -1.
func (r *Record) DeliveryIndex(target string) int {
	for i := range r.Deliveries {
		if r.Deliveries[i].Target == target {
			return i
		}
	}
	return -1
}

// EnsureDelivery is DeliveryIndex, but adds a delivery to the target if there is none.
func (r *Record) EnsureDelivery(target string) int {
	if i := r.DeliveryIndex(target); i >= 0 {
		return i
	}
	r.Deliveries, r.DeliveryMeta = append(r.Deliveries, inbox.Delivery{Target: target}), append(r.DeliveryMeta, DeliveryMeta{})
	return len(r.Deliveries) - 1
}

func eventFields(c *codec.Codec, e *inbox.Event) {
	for _, field := range [...]*string{&e.Source, &e.Provider, &e.Type, &e.Subject, &e.Outcome, &e.DeliveryID} {
		codec.Text(c, field)
	}
	c.Time(&e.Time)
	c.Time(&e.ReceivedAt)
	codec.List(c, &e.Routes, codec.Text)
	codec.List(c, &e.RuleErrors, ruleErrorFields)
}

func ruleErrorFields(c *codec.Codec, r *inbox.RuleError) {
	codec.Text(c, &r.Rule)
	codec.Text(c, &r.Message)
}

func deliveryFields(c *codec.Codec, d *inbox.Delivery) {
	destinationFields(c, d)
	codec.Text(c, &d.Status)
	codec.Number(c, &d.Replay)
	codec.Number(c, &d.Attempts)
	codec.Number(c, &d.Spent)
	d.Waiting = c.Present(d.Waiting)
	c.Time(&d.Due)
	c.Time(&d.EndedAt)
	if c.Present(d.Last.Number != 0) {
		attemptFields(c, &d.Last)
	}
}

func destinationFields(c *codec.Codec, d *inbox.Delivery) {
	codec.Text(c, &d.Target)
	if c.Present(!d.OrderKey.IsZero()) {
		c.Fixed(d.OrderKey[:])
	}
}

// Attempt is [inbox.Attempt] with a stored format.
type Attempt inbox.Attempt

// Fields implements [codec.Value].
func (a *Attempt) Fields(c *codec.Codec) {
	attemptFields(c, (*inbox.Attempt)(a))
	if c.Optional(a.SentSum != 0) {
		codec.Number(c, &a.SentSum)
	}
}

// attemptFields cannot grow, since other fields follow it. So each value that holds attempts has their SentSum at its end.
func attemptFields(c *codec.Codec, a *inbox.Attempt) {
	codec.Number(c, &a.Number)
	codec.Number(c, &a.Replay)
	c.Time(&a.At)
	codec.Number(c, &a.Duration)
	codec.Number(c, &a.StatusCode)
	codec.Text(c, &a.Error)
	codec.Text(c, &a.Response)
}

// DedupeEntry is the value of a dedupe key. Its times are the latest of all requests with that key.
type DedupeEntry struct {
	Event                 inbox.ID
	SignedAt, PassesUntil time.Time
	Content               inbox.Digest
	Source                string // set once the key has outlived its event, and in a spent proof
}

// IsOrphan reports whether the key expires by its own time: it has outlived its event, or is a spent proof.
func (d *DedupeEntry) IsOrphan() bool { return d.Source != "" }

// DedupeEntryOf converts a key from a backup. The result is not an orphan.
func DedupeEntryOf(key *inbox.DedupeKey) DedupeEntry {
	return DedupeEntry{Event: key.Event, SignedAt: key.SignedAt, PassesUntil: key.PassesUntil, Content: key.Content}
}

// Fields implements [codec.Value].
func (d *DedupeEntry) Fields(c *codec.Codec) {
	d.firstFields(c)
	if c.Optional(!d.Content.IsZero() || d.IsOrphan()) {
		c.Fixed(d.Content[:])
	}
	if c.Optional(d.IsOrphan()) {
		codec.Text(c, &d.Source)
	}
}

// firstFields are the fields that an envelope starts with too.
func (d *DedupeEntry) firstFields(c *codec.Codec) {
	c.Fixed(d.Event[:])
	c.Time(&d.SignedAt)
	c.Time(&d.PassesUntil)
}

// Envelope is the metadata of a request in the journal: the request without its body, and enough of the event to add it to
// the index.
type Envelope struct {
	Event   inbox.Event // of its deliveries, only the destinations and what they wait for
	Dedupe  inbox.Digest
	Key     DedupeEntry
	Header  http.Header
	Query   string
	gzipped bool
	inForm  bool
	// HeadAt, unless it is zero, locates the frame and the envelope of an earlier entry in the same segment, which has this
	// request's headers and query.
	HeadAt journal.Location
	// Supersedes lists the deliveries whose places the event's own take. They are in this entry, so that no crash keeps
	// one change without the other.
	Supersedes []inbox.DeliveryRef
	// BodySavings is that of a new event's [Record].
	BodySavings int64

	SkipHeader bool // makes decoding skip the headers, which the index does not need
}

// NewEnvelope returns the envelope for a request.
func NewEnvelope(event *inbox.Event, request *inbox.Request, digest inbox.Digest, key DedupeEntry) *Envelope {
	return &Envelope{Event: *event, Dedupe: digest, Key: key, Header: request.Header, Query: request.Query, gzipped: request.Gzipped, inForm: request.InForm}
}

// Request joins the envelope with its body.
func (e *Envelope) Request(body []byte) inbox.Request {
	return inbox.Request{Header: e.Header, Query: e.Query, Body: body, Gzipped: e.gzipped, InForm: e.inForm}
}

// Fields implements [codec.Value].
func (e *Envelope) Fields(c *codec.Codec) {
	e.Key.firstFields(c)
	c.Fixed(e.Dedupe[:])
	eventFields(c, &e.Event)
	codec.List(c, &e.Event.Deliveries, destinationFields)
	e.gzipped = c.Present(e.gzipped)
	e.inForm = c.Present(e.inForm)
	if e.SkipHeader {
		c.SkipHeader()
	} else {
		c.Header(&e.Header)
	}
	if c.More() {
		c.Fingerprint(&e.Event.Secret)
	}
	needsFetch := hasFetch(&e.Event) || e.BodySavings > 0
	needsTiming := slices.ContainsFunc(e.Event.Deliveries, hasTiming) || needsFetch
	if c.Optional(needsTiming || !e.Key.Content.IsZero() || e.Query != "" || len(e.Event.RuleNotes) > 0 || e.HeadAt.Size > 0) {
		c.Fixed(e.Key.Content[:])
		codec.Text(c, &e.Query)
		codec.List(c, &e.Event.RuleNotes, ruleErrorFields)
		codec.Number(c, &e.HeadAt.Offset)
		codec.Number(c, &e.HeadAt.Size)
	}
	if c.Optional(needsTiming) {
		for i := range e.Event.Deliveries {
			timingFields(c, &e.Event.Deliveries[i])
		}
		codec.List(c, &e.Supersedes, refFields)
	}
	if c.Optional(needsFetch) {
		fetchFields(c, &e.Event)
	}
	if c.Optional(e.BodySavings > 0) {
		codec.Number(c, &e.BodySavings)
	}
	if c.Reading {
		e.Event.ID = e.Key.Event
	}
}

// KeyQueue is the per-key queue of an order key. Positions from Next up to End hold the deliveries that wait behind the one
// in the target's queue. It exists for as long as the order key has a pending delivery.
type KeyQueue struct {
	Next, End uint64
	Head      inbox.ID // the event in the target's queue; zero if an earlier release wrote the value
}

// Fields implements [codec.Value].
func (l *KeyQueue) Fields(c *codec.Codec) {
	codec.Number(c, &l.Next)
	codec.Number(c, &l.End)
	if c.More() {
		c.Fixed(l.Head[:])
	}
}

type (
	// ID is an event id with a stored format.
	ID inbox.ID
	// Number is an integer with a stored format.
	Number int64
	// Text is a string with a stored format.
	Text string
)

// Fields implements [codec.Value].
func (v *ID) Fields(c *codec.Codec) { c.Fixed(v[:]) }

// Fields implements [codec.Value].
func (v *Number) Fields(c *codec.Codec) { codec.Number(c, v) }

// Fields implements [codec.Value].
func (v *Text) Fields(c *codec.Codec) { codec.Text(c, v) }

// BacklogBucket counts a target's pending deliveries whose [BacklogTime] is in one second.
type BacklogBucket struct {
	Count int
	First time.Time // the earliest such time since the count was last zero
}

// Fields implements [codec.Value].
func (o *BacklogBucket) Fields(c *codec.Codec) {
	codec.Number(c, &o.Count)
	c.Time(&o.First)
}

// Export converts the key for a backup.
func (d *DedupeEntry) Export(source string, digest inbox.Digest) inbox.DedupeKey {
	return inbox.DedupeKey{Source: source, Digest: digest, Event: d.Event, Content: d.Content, SignedAt: d.SignedAt, PassesUntil: d.PassesUntil}
}
