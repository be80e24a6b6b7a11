package providers

import (
	"crypto/sha256"
	"encoding/hex"
	"strconv"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"
)

// maxFieldBytes bounds the fields that end up in indexes, headers and logs.
const maxFieldBytes = 1024

// An Event is what a request says, in terms common to all providers. All of it
// comes from signed bytes. Type, Subject and DeliveryID are valid UTF-8 of at
// most 1,024 bytes, and no member shares memory with the body.
type Event struct {
	// Type is the provider's name for what happened, or "unknown".
	Type string
	// Subject is the job, batch or object concerned, if there is one.
	Subject string
	// Outcome is "succeeded", "failed", "cancelled" or empty.
	Outcome string
	// DeliveryID is the provider's id for the event, if it sent one.
	DeliveryID string
	// DedupeKey is the same for two requests of one provider only if they are
	// the same event. It is never empty, and may be any bytes of any length.
	DedupeKey string
	// Time is when the provider says it happened, in UTC. It is zero if that
	// is missing or absurd, and can always be written in RFC 3339.
	Time time.Time
}

// Normalize reads the event in a request that has been verified. It cannot
// fail: a field that is missing or of the wrong kind is left empty, and a body
// that is not a JSON object has no fields. Content-Type plays no part.
func (p *Provider) Normalize(r Request) Event {
	fields := newFieldReader(r)
	eventType := p.eventType.read(fields)
	id := fields.text(p.deliveryID)
	return Event{
		Type:       clip(eventType),
		Subject:    clip(fields.first(p.subject)),
		Outcome:    outcome(eventType),
		DeliveryID: clip(id),
		DedupeKey:  p.dedupeKey(id, fields, r.content()),
		Time:       p.eventTime.read(fields),
	}
}

// A typeField says how an event's type is made from a field.
type typeField struct {
	prefix    string
	field     field
	lowerCase bool
}

func (f typeField) read(r fieldReader) string {
	text := r.text(f.field)
	if text == "" {
		return "unknown"
	}
	if f.lowerCase {
		text = strings.ToLower(text)
	}
	return f.prefix + text
}

// outcome goes by a type's last word, so that a new type needs no new code.
func outcome(eventType string) string {
	lastWord := eventType[len(strings.TrimRightFunc(eventType, unicode.IsLetter)):]
	switch strings.ToLower(lastWord) {
	case "completed", "complete", "succeeded", "paid":
		return "succeeded"
	case "failed", "expired", "incomplete":
		return "failed"
	case "cancelled", "canceled":
		return "cancelled"
	default:
		return ""
	}
}

// dedupeKey returns "id" and then ":LENGTH:TEXT" for each part, or with no id
// "sha256:" and the content's digest. The tag and the lengths keep any id from
// posing as a digest, or as the parts of another key. Keys are stored, so a
// change to this format lets old events in a second time.
func (p *Provider) dedupeKey(id string, fields fieldReader, content []byte) string {
	// JSON decoding turns every lone surrogate into U+FFFD, so such an id may
	// stand for several. The content still tells them apart.
	lossy := p.deliveryID.path != "" && strings.Contains(id, "\uFFFD")
	if id == "" || lossy {
		digest := sha256.Sum256(content)
		return "sha256:" + hex.EncodeToString(digest[:])
	}
	key := appendKeyPart(append(make([]byte, 0, 128), "id"...), id)
	for _, f := range p.dedupeWith {
		key = appendKeyPart(key, fields.text(f))
	}
	return string(key)
}

func appendKeyPart(key []byte, part string) []byte {
	key = strconv.AppendInt(append(key, ':'), int64(len(part)), 10)
	return append(append(key, ':'), part...)
}

// clip returns text as valid UTF-8 of at most maxFieldBytes.
func clip(text string) string {
	text = strings.ToValidUTF8(text, "\uFFFD")
	if len(text) <= maxFieldBytes {
		return text
	}
	end := maxFieldBytes
	for !utf8.RuneStart(text[end]) {
		end--
	}
	return strings.Clone(text[:end]) // a slice would keep all of text alive
}
