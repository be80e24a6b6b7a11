package schema

import (
	"encoding/binary"

	"github.com/postern-gateway/postern/inbox"
	"github.com/postern-gateway/postern/inbox/badgerstore/internal/codec"
)

// hasFetch reports whether an event has anything for fetchFields to store.
func hasFetch(e *inbox.Event) bool { return e.Object.Status != "" }

// fetchFields go at the end of each value that holds an event, and only if that has a fetch or a later field is needed.
func fetchFields(c *codec.Codec, e *inbox.Event) {
	codec.Text(c, &e.Object.Status)
	codec.Number(c, &e.Object.Attempts)
	c.Time(&e.Object.Due)
	c.Time(&e.Object.EndedAt)
	codec.Number(c, &e.Object.Size)
	codec.Text(c, &e.Object.Reason)
	codec.Text(c, &e.Object.Error)
	for i := range e.Deliveries {
		e.Deliveries[i].AwaitsObject = c.Present(e.Deliveries[i].AwaitsObject)
	}
}

// HasPendingFetch reports whether the event is in its source's queue of fetches.
func (r *Record) HasPendingFetch() bool { return r.Object.Status == inbox.ObjectPending }

// HasObjectEntry reports whether ObjectAt locates an entry.
func (r *Record) HasObjectEntry() bool { return r.ObjectAt.Size > 0 }

// FetchKeyPrefix starts the keys of a source's pending fetches.
func FetchKeyPrefix(source string) []byte {
	return append(append([]byte{FetchPrefix}, source...), 0)
}

// FetchKey returns the key of a pending fetch. Its slot is the time at which it is due.
func FetchKey(source string, slot uint64, id inbox.ID) []byte {
	return append(binary.BigEndian.AppendUint64(FetchKeyPrefix(source), slot), id[:]...)
}

// FetchKeyOf returns the key of an event's pending fetch.
func FetchKeyOf(rec *Record) []byte { return FetchKey(rec.Source, SlotAt(rec.Object.Due), rec.ID) }
