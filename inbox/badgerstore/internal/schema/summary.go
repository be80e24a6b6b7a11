package schema

import (
	"bytes"
	"encoding/binary"
	"iter"

	"github.com/oklog/ulid/v2"

	"github.com/postern-gateway/postern/inbox"
	"github.com/postern-gateway/postern/inbox/badgerstore/internal/codec"
)

// A Period is the 256 ms in which an event arrived. At full load, its events take a few tens of milliseconds to read.
type Period uint64

const (
	periodBits = 8
	periodSize = 8 // in a key
)

// PeriodOf returns the period of an event.
func PeriodOf(id inbox.ID) Period { return Period(ulid.ULID(id).Time() >> periodBits) }

// LastID returns the highest ID in the period.
func (p Period) LastID() inbox.ID {
	id := ulid.ULID(HighestID)
	_ = id.SetTime(uint64(p+1)<<periodBits - 1) // a period comes from an ID, so it is in range
	return inbox.ID(id)
}

// HighestID is above the ID of every event.
var HighestID = inbox.ID(bytes.Repeat([]byte{0xff}, idSize))

// A Tag is something that an event has, and that a filter can ask for.
type Tag struct {
	kind   byte
	name   string
	status inbox.Status
}

// The kinds of tag. They are stored.
const (
	deliveryTag   = 'd' // a target, and the status of the delivery to it
	statusTag     = 'e' // the event's status
	ruleFailedTag = 'r'
	sourceTag     = 's'
	typeTag       = 't'
)

// TagsOf yields an event's tags. If an event matches a filter, it has a tag for each of the filter's [TagPrefixes].
func TagsOf(e *inbox.Event) iter.Seq[Tag] {
	return func(yield func(Tag) bool) {
		more := yield(Tag{kind: sourceTag, name: e.Source}) && yield(Tag{kind: typeTag, name: e.Type}) && yield(Tag{kind: statusTag, status: e.Status()})
		if more && len(e.RuleErrors) > 0 {
			more = yield(Tag{kind: ruleFailedTag})
		}
		for i := 0; more && i < len(e.Deliveries); i++ {
			more = yield(Tag{deliveryTag, e.Deliveries[i].Target, e.Deliveries[i].Status})
		}
	}
}

// TagPrefixes returns, for each condition of a filter that tags can decide, how the summary keys of those tags start.
func TagPrefixes(f *inbox.Filter) (prefixes [][]byte) {
	if f.Source != "" {
		prefixes = append(prefixes, Tag{kind: sourceTag, name: f.Source}.appendTo(nil))
	}
	if f.Type != "" {
		prefixes = append(prefixes, Tag{kind: typeTag, name: f.Type}.appendTo(nil))
	} else if f.TypePrefix != "" {
		prefixes = append(prefixes, appendTagText([]byte{SummaryPrefix, typeTag}, f.TypePrefix))
	}
	switch {
	case f.Target != "" && f.Status != "":
		prefixes = append(prefixes, Tag{deliveryTag, f.Target, f.Status}.appendTo(nil))
	case f.Target != "":
		prefixes = append(prefixes, append(appendTagText([]byte{SummaryPrefix, deliveryTag}, f.Target), 0))
	case f.Status != "":
		prefixes = append(prefixes, Tag{kind: statusTag, status: f.Status}.appendTo(nil))
	}
	if f.RuleFailed != nil && *f.RuleFailed {
		prefixes = append(prefixes, Tag{kind: ruleFailedTag}.appendTo(nil))
	}
	return prefixes
}

func (t Tag) appendTo(key []byte) []byte {
	key = append(appendTagText(append(key, SummaryPrefix, t.kind), t.name), 0)
	return append(appendTagText(key, string(t.status)), 0)
}

const maxTagText = 80

// appendTagText cuts a long text, and replaces the byte that ends a text in a key. So two texts can share their keys, which
// costs only time: a list checks each event against its filter.
func appendTagText(key []byte, text string) []byte {
	for i := range min(len(text), maxTagText) {
		key = append(key, max(text[i], 1))
	}
	return key
}

// A Summary names the count of the events in a period that have a tag.
type Summary struct {
	Tag    Tag
	Period Period
}

// AppendKey appends the summary's key.
func (s Summary) AppendKey(to []byte) []byte { return AppendPeriod(s.Tag.appendTo(to), s.Period) }

// AppendPeriod completes the start of a tag's keys. The newest period sorts first.
func AppendPeriod(tag []byte, p Period) []byte { return binary.BigEndian.AppendUint64(tag, ^uint64(p)) }

// SplitSummaryKey returns the start that a key shares with all others of its tag, and its period.
func SplitSummaryKey(key []byte) (tag []byte, p Period) {
	return key[:len(key)-periodSize], Period(^TrailingNumber(key))
}

// Coverage is the value of a commit's version key. It says which events the summaries count after that commit. A release
// that keeps no summaries leaves the value empty, so after any commit of such a release none of them is trusted.
type Coverage struct {
	From inbox.ID // the events from this one on; [HighestID] if there are none, and the keys may be out of date
}

// Fields implements [codec.Value].
func (v *Coverage) Fields(c *codec.Codec) {
	if c.Present(!v.From.IsZero()) {
		c.Fixed(v.From[:])
	}
}

// Includes reports whether the summaries count an event.
func (v Coverage) Includes(id inbox.ID) bool { return id.Compare(v.From) >= 0 }
