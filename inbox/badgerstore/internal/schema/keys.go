// Package schema defines the stored format of the embedded inbox's events: the index's keys and values, and the journal's
// entries. The format is released, so a change may only add fields at the end of a value.
package schema

import (
	"bytes"
	"encoding/binary"
	"time"

	"github.com/oklog/ulid/v2"

	"github.com/postern-gateway/postern/inbox"
)

// The first byte of a key says what kind it is. Numbers in keys are big-endian, so that they sort.
//
// Compaction rewrites whatever lies between two changed keys. So the kinds that a delivery changes are adjacent, and the
// two that only an arrival and the purge change come last.
const (
	AttemptPrefix     = 'a' // event id, delivery index, ring position → an attempt before the last
	BurstPrefix       = 'b' // debounce key → BurstEnd
	EventPrefix       = 'e' // event id → Record
	FetchPrefix       = 'f' // source, 0, slot, event id → nothing: a pending fetch
	KeyQueuePrefix    = 'h' // order key → KeyQueue
	OrphanPrefix      = 'l' // end of window, digest → nothing: a dedupe key that outlives its event
	BacklogPrefix     = 'o' // target, 0, second of arrival → BacklogBucket
	QueuePrefix       = 'q' // target, 0, queue, slot, event id → nothing
	NamedRecordPrefix = 'r' // kind, 0, name → Text
	SummaryPrefix     = 's' // tag, period → Number: see Summary
	CounterPrefix     = 't' // counter name → Number
	VersionPrefix     = 'v' // the low bits of a commit's version → Coverage: see checkVersions
	WaitingPrefix     = 'w' // order key, position in its per-key queue → event id
	DedupePrefix      = 'x' // digest → DedupeEntry
	NamePrefix        = 'y' // hash of a subject or delivery id, event id → nothing
	FlushPrefix       = 'z' // a key that exists only to be dropped: see flushMemtable
)

const idSize = len(inbox.ID{})

// EventKey returns the key of an event's [Record].
func EventKey(id inbox.ID) []byte { return append([]byte{EventPrefix}, id[:]...) }

// DedupeKey returns the key of a [DedupeEntry].
func DedupeKey(d inbox.Digest) []byte { return append([]byte{DedupePrefix}, d[:]...) }

// KeyQueueKey returns the key of an order key's [KeyQueue].
func KeyQueueKey(d inbox.Digest) []byte { return append([]byte{KeyQueuePrefix}, d[:]...) }

// CounterKey returns the key of a counter's value.
func CounterKey(t Counter) []byte { return append([]byte{CounterPrefix}, t...) }

// AttemptKey returns the key of a delivery's nth attempt. Keys are reused in a ring of [inbox.MaxAttemptsKept].
func AttemptKey(id inbox.ID, delivery, nth int) []byte {
	key := binary.BigEndian.AppendUint16(append([]byte{AttemptPrefix}, id[:]...), uint16(delivery))
	return append(key, byte(nth%inbox.MaxAttemptsKept))
}

// OrphanKey returns the key that lists an orphan dedupe key for expiry.
func OrphanKey(until time.Time, d inbox.Digest) []byte {
	return append(binary.BigEndian.AppendUint64([]byte{OrphanPrefix}, uint64(until.UnixMilli())), d[:]...)
}

// DigestIn returns the digest with which a dedupe or orphan key ends.
func DigestIn(key []byte) inbox.Digest { return inbox.Digest(key[len(key)-len(inbox.Digest{}):]) }

// VersionKey returns the key that marks a commit as present. Keys are reused in a ring.
func VersionKey(version uint64) []byte {
	return binary.BigEndian.AppendUint16([]byte{VersionPrefix}, uint16(version))
}

// WaitingKey returns the key of a position in a per-key queue.
func WaitingKey(d inbox.Digest, place uint64) []byte {
	return binary.BigEndian.AppendUint64(append([]byte{WaitingPrefix}, d[:]...), place)
}

// TrailingNumber returns the position in a waiting key, or the second in a backlog key.
func TrailingNumber(key []byte) uint64 { return binary.BigEndian.Uint64(key[len(key)-8:]) }

// NameKeyPrefix starts the keys of the events that have this subject or delivery id. Half a digest is
// enough, since a list checks each event against its filter.
func NameKeyPrefix(name string) []byte {
	d := inbox.DigestOf("", name)
	return append(append(make([]byte, 0, 1+inbox.HalfDigest+idSize), NamePrefix), d[:inbox.HalfDigest]...)
}

// NameKeys returns the keys by which an event is looked up by subject or delivery id. A delivery id needs none if the
// dedupe key starts with its hash, which saves one random-order write per event.
func NameKeys(e *Record) [][]byte {
	keys := make([][]byte, 0, 2)
	if e.Subject != "" {
		keys = append(keys, append(NameKeyPrefix(e.Subject), e.ID[:]...))
	}
	if e.DeliveryID != "" && e.DeliveryID != e.Subject {
		if prefix := NameKeyPrefix(e.DeliveryID); !bytes.HasPrefix(e.Dedupe[:], prefix[1:]) {
			keys = append(keys, append(prefix, e.ID[:]...))
		}
	}
	return keys
}

// BacklogKeyPrefix starts the keys of a target's backlog buckets.
func BacklogKeyPrefix(target string) []byte {
	return append(append([]byte{BacklogPrefix}, target...), 0)
}

// BacklogKey returns the key of a [BacklogBucket].
func BacklogKey(s BacklogSecond) []byte {
	return binary.BigEndian.AppendUint64(BacklogKeyPrefix(s.Target), s.Second)
}

// QueueKeyPrefix starts the keys of one of a target's queues.
func QueueKeyPrefix(target string, q Queue) []byte {
	key := make([]byte, 0, 3+len(target)+8+idSize)
	return append(append(append(key, QueuePrefix), target...), 0, byte(q))
}

// QueueKey returns the key of a delivery in one of a target's queues.
func QueueKey(target string, q Queue, slot uint64, id inbox.ID) []byte {
	return append(binary.BigEndian.AppendUint64(QueueKeyPrefix(target, q), slot), id[:]...)
}

// IDIn returns the event id with which an event, name, queue or fetch key ends.
func IDIn(key []byte) inbox.ID { return inbox.ID(key[len(key)-idSize:]) }

// SlotIn returns the slot in a queue or fetch key.
func SlotIn(key []byte) uint64 { return binary.BigEndian.Uint64(key[len(key)-idSize-8:]) }

// A Queue is one of a target's queues on disk. Its entries sort by slot.
type Queue byte

// A target's queues.
const (
	FreshQueue     Queue = iota // never attempted; slots count up in the order of commit
	RetryQueue                  // the slot is the time at which the retry is due
	ScheduledQueue              // delayed or debounced; the slot is the time at which the delivery is released into the fresh queue
	AwaitingQueue               // waiting for the event's object; no claim reads it, and every slot is zero

	QueueCount
)

// SlotAt returns the slot for a due time.
func SlotAt(t time.Time) uint64 { return uint64(max(t.UnixNano(), 0)) }

// BacklogSecond identifies a [BacklogBucket].
type BacklogSecond struct {
	Target string
	Second uint64
}

// SecondOf returns the bucket that counts an event's delivery.
func SecondOf(id inbox.ID, d *inbox.Delivery) BacklogSecond {
	if !d.NotBefore.IsZero() {
		return BacklogSecond{d.Target, uint64(max(d.NotBefore.Unix(), 0))}
	}
	return BacklogSecond{d.Target, ulid.ULID(id).Time() / 1000}
}

// BacklogTime returns the time from which a pending delivery's age counts.
func BacklogTime(e *inbox.Event, d *inbox.Delivery) time.Time {
	if !d.NotBefore.IsZero() {
		return d.NotBefore
	}
	return e.ReceivedAt
}

// QueueOf returns the queue for a pending delivery that is not waiting.
func QueueOf(d *inbox.Delivery) Queue {
	switch {
	case d.Scheduled:
		return ScheduledQueue
	case d.AwaitsObject:
		return AwaitingQueue
	case d.Attempts == 0:
		return FreshQueue
	}
	return RetryQueue
}

// SlotOf returns a delivery's slot in its queue: fresh in the fresh queue, or else its due time.
func SlotOf(d *inbox.Delivery, fresh uint64) uint64 {
	switch QueueOf(d) {
	case FreshQueue:
		return fresh
	case ScheduledQueue:
		return SlotAt(d.NotBefore)
	case AwaitingQueue:
		return 0
	}
	return SlotAt(d.Due)
}

// PendingKey returns the key of a pending delivery in whichever queue it is in.
func PendingKey(rec *Record, i int) []byte {
	d := &rec.Deliveries[i]
	if d.Waiting {
		return WaitingKey(d.OrderKey, rec.DeliveryMeta[i].Slot)
	}
	return QueueKey(d.Target, QueueOf(d), rec.DeliveryMeta[i].Slot, rec.ID)
}
