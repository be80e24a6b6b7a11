package badgerstore

import (
	"errors"
	"fmt"
	"time"

	"github.com/oklog/ulid/v2"

	"github.com/postern-gateway/postern/inbox"
	"github.com/postern-gateway/postern/inbox/badgerstore/internal/codec"
	"github.com/postern-gateway/postern/inbox/badgerstore/internal/journal"
	"github.com/postern-gateway/postern/inbox/badgerstore/internal/schema"
)

// apply replays one journal entry into the index. It skips an entry about an event that the index lacks: that event has
// expired, is rewritten later in the journal, or is lost to damage.
func (b *batch) apply(p *journal.Piece) error {
	b.counters[schema.JournalEnd] = int64(p.At.End())
	switch p.Kind {
	case schema.KindEvent:
		return applyMeta(p, &schema.Envelope{SkipHeader: true}, func(env *schema.Envelope) error { return b.applyEvent(env, p.At) })
	case schema.KindRequest, schema.KindObject:
		return nil
	case schema.KindState:
		return applyMeta(p, &schema.EventState{}, b.applyState)
	case schema.KindDelivery:
		return applyMeta(p, &schema.DeliveryState{}, func(s *schema.DeliveryState) error { return b.applyDelivery(p.ID, s) })
	case schema.KindAttempts:
		return applyMeta(p, &schema.AttemptHistory{}, func(h *schema.AttemptHistory) error { return b.applyAttempts(p.ID, h) })
	case schema.KindForget:
		return b.applyForget(p.ID)
	case schema.KindKey:
		return applyMeta(p, &schema.KeyState{}, b.replayKey)
	case schema.KindNamedRecord:
		return applyMeta(p, &schema.NamedRecord{}, b.applyNamedRecord)
	case schema.KindSettings:
		return applyMeta(p, &schema.Settings{}, func(all *schema.Settings) error {
			for _, s := range *all {
				b.counters[s.Name] = s.Value
			}
			return nil
		})
	}
	return journal.ErrNewer
}

func applyMeta[T codec.Value](p *journal.Piece, meta T, apply func(T) error) error {
	if codec.Decode(p.Meta, meta) != nil { // the checksum matched, so a newer version must have written it
		return fmt.Errorf("the entry at offset %d of segment %d: %w", p.At.Offset, p.At.Segment, journal.ErrNewer)
	}
	return apply(meta)
}

func (b *batch) applyEvent(env *schema.Envelope, at journal.Location) error {
	b.insert(env, at)
	return b.setKey(env.Dedupe, &env.Key)
}

// insert adds a new event to the index, with its deliveries, and ends those that they supersede.
func (b *batch) insert(env *schema.Envelope, at journal.Location) {
	b.noteSegmentTime(timeOf(env.Event.ID))
	b.supersede(env)
	b.save(nil, schema.NewRecord(env, at))
}

func timeOf(id inbox.ID) time.Time { return ulid.Time(ulid.ULID(id).Time()) }

func (b *batch) applyState(s *schema.EventState) error {
	old, err := b.record(s.Record.ID)
	if ignoreNotFound(err) != nil {
		return err
	}
	b.noteSegmentTime(s.WrittenAt)
	b.save(old, &s.Record)
	return b.setKey(s.Record.Dedupe, &s.Key)
}

func (b *batch) applyDelivery(id inbox.ID, s *schema.DeliveryState) error {
	old, err := b.record(id)
	if err != nil {
		return ignoreNotFound(err)
	}
	rec := old.Clone()
	i := rec.EnsureDelivery(s.Delivery.Target)
	rec.Deliveries[i], rec.DeliveryMeta[i] = s.Delivery, s.Meta
	rec.Replays = max(rec.Replays, s.Delivery.Replay) // the replay's own entry may be lost
	b.save(old, rec)
	return nil
}

func (b *batch) applyAttempts(id inbox.ID, h *schema.AttemptHistory) error {
	rec, err := b.record(id)
	if err != nil {
		return ignoreNotFound(err)
	}
	if i := rec.DeliveryIndex(h.Target); i >= 0 {
		for n := range h.Attempts {
			b.put(schema.AttemptKey(id, i, h.First+n), (*schema.Attempt)(&h.Attempts[n]))
		}
	}
	return nil
}

// replayKey skips the dedupe key of an event that the index lacks, unless the key is an orphan. Nothing would ever delete
// such a key, and the sender's resend of a lost event would count as a duplicate.
func (b *batch) replayKey(s *schema.KeyState) error {
	if !s.Key.IsOrphan() {
		if _, err := b.record(s.Key.Event); err != nil {
			return ignoreNotFound(err)
		}
	}
	return b.applyKey(s)
}

func (b *batch) applyKey(s *schema.KeyState) error {
	b.noteSegmentTime(s.WrittenAt)
	if s.Expired {
		b.raiseHorizon(s.Key.Source, s.Key.SignedAt)
		return b.setKey(s.Digest, nil)
	}
	return b.setKey(s.Digest, &s.Key)
}

// ignoreNotFound turns [inbox.ErrNotFound] into nil.
func ignoreNotFound(err error) error {
	if errors.Is(err, inbox.ErrNotFound) {
		return nil
	}
	return err
}

// save writes an event's record, and updates everything derived from it: its lookup keys, the queue entries of its
// deliveries and its fetch, the summaries and the counters. old is the record as the index has it, or nil.
//
// Live changes and journal replay both go through save, so they cannot disagree.
func (b *batch) save(old, rec *schema.Record) {
	b.keepEarlierAttempts(old, rec)
	b.store.sourcePurges[rec.Source].notice(rec)
	if b.bulk != nil {
		b.bulk.hold(b, rec)
		return
	}
	if old == nil {
		old = &schema.Record{}
		b.indexEvent(rec)
	} else {
		b.count(schema.SegmentUse(old.RequestAt.Segment), -old.RequestAt.Size)
		b.count(schema.SegmentUse(rec.RequestAt.Segment), rec.RequestAt.Size)
		b.summarise(old, -1)
		b.summarise(rec, 1)
		b.countObject(old, -1)
		b.countObject(rec, 1)
		if old.Object != rec.Object {
			b.unqueueFetch(old)
			b.queueFetch(rec)
		}
		// Its dedupe key counts too, since an event may be found through that.
		if old.Subject != rec.Subject || old.DeliveryID != rec.DeliveryID || old.Dedupe != rec.Dedupe {
			b.deleteNames(old)
			b.putNames(rec)
		}
	}
	for i := range rec.Deliveries {
		if was := old.DeliveryIndex(rec.Deliveries[i].Target); was >= 0 {
			b.moveDelivery(old, was, rec, i)
		} else {
			b.addDelivery(rec, i)
		}
	}
	b.putRecord(rec)
}

// indexEvent counts a record that is new to the index, writes its lookup keys, and queues its fetch.
func (b *batch) indexEvent(rec *schema.Record) {
	b.count(schema.EventCount, 1)
	b.count(schema.SegmentUse(rec.RequestAt.Segment), rec.RequestAt.Size)
	b.countObject(rec, 1)
	b.summarise(rec, 1)
	b.putNames(rec)
	b.queueFetch(rec)
}

func (b *batch) putNames(rec *schema.Record) {
	for _, key := range schema.NameKeys(rec) {
		b.putBytes(key, nil)
	}
}

func (b *batch) deleteNames(rec *schema.Record) {
	for _, key := range schema.NameKeys(rec) {
		b.delete(key)
	}
}

// keepEarlierAttempts moves a delivery's previous attempt from the record to a key of its own, when a newer attempt
// replaces it.
func (b *batch) keepEarlierAttempts(old, rec *schema.Record) {
	if old == nil {
		return
	}
	for was, meta := range old.DeliveryMeta {
		i := rec.DeliveryIndex(old.Deliveries[was].Target)
		if i >= 0 && meta.Recorded > 0 && rec.DeliveryMeta[i].Recorded > meta.Recorded {
			b.put(schema.AttemptKey(rec.ID, i, meta.Recorded-1), (*schema.Attempt)(&old.Deliveries[was].Last))
		}
	}
}

func (b *batch) applyForget(id inbox.ID) error {
	rec, err := b.record(id)
	if err != nil {
		return ignoreNotFound(err)
	}
	key, err := b.key(rec.Dedupe)
	if err == nil {
		b.forget(rec, key)
	}
	return err
}

// forget deletes an event from the index, and its dedupe key unless that has become an orphan. key is the current value of
// that, or nil.
func (b *batch) forget(rec *schema.Record, key *schema.DedupeEntry) {
	if key != nil && key.Event == rec.ID && !key.IsOrphan() {
		b.raiseHorizon(rec.Source, key.SignedAt)
		b.replaceKey(rec.Dedupe, key, nil)
	}
	b.forgetAttempts(rec)
	b.store.sourcePurges[rec.Source].drop(rec.ID)
	b.delete(schema.EventKey(rec.ID))
	if b.bulk != nil {
		b.bulk.drop(rec.ID)
		return
	}
	b.deleteNames(rec)
	for i := range rec.Deliveries {
		b.removeDelivery(rec, i)
	}
	b.count(schema.SegmentUse(rec.RequestAt.Segment), -rec.RequestAt.Size)
	b.summarise(rec, -1)
	b.countObject(rec, -1)
	b.unqueueFetch(rec)
	b.count(schema.EventCount, -1)
	b.count(schema.PurgedCount, 1)
}

// maxAttemptsPerChange is how many attempts are deleted together with their event.
const maxAttemptsPerChange = 2000

// forgetAttempts deletes an event's attempts. If there are too many for one transaction, it leaves the rest to
// dropStrayAttempts.
func (b *batch) forgetAttempts(rec *schema.Record) {
	deleted := 0
	for i, meta := range rec.DeliveryMeta {
		for nth := range min(meta.Recorded-1, inbox.MaxAttemptsKept) {
			deleted++
			if deleted > maxAttemptsPerChange {
				b.counters[schema.StrayAttempts] = 1
				return
			}
			b.delete(schema.AttemptKey(rec.ID, i, nth))
		}
	}
}

// appendState appends a journal entry that has no body. If that fails, so does the batch.
func (b *batch) appendState(kind journal.Kind, id inbox.ID, meta codec.Value) {
	var encoded []byte
	if meta != nil {
		encoded = codec.Encode(meta, 128)
	}
	_, err := b.appendEntry(new(journal.NewEntry(kind, id, encoded, nil)))
	b.fail(err)
}

// appendEventState journals an event as it is now. The caller saves the record.
func (b *batch) appendEventState(rec *schema.Record, key schema.DedupeEntry, writtenAt time.Time) {
	b.appendState(schema.KindState, rec.ID, &schema.EventState{Record: *rec, Key: key, WrittenAt: writtenAt})
	b.noteSegmentTime(writtenAt)
}

// saveDelivery journals and saves an event of which one delivery has changed.
func (b *batch) saveDelivery(old, rec *schema.Record, i int) {
	b.appendState(schema.KindDelivery, rec.ID, &schema.DeliveryState{Delivery: rec.Deliveries[i], Meta: rec.DeliveryMeta[i]})
	b.save(old, rec)
}

// set journals and changes a counter that is a setting.
func (b *batch) set(name schema.Counter, value int64) {
	b.appendState(schema.KindSettings, inbox.ID{}, &schema.Settings{{Name: name, Value: value}})
	b.counters[name] = value
}

// setCounter returns a change that sets a counter. Only a setting is journaled.
func setCounter(name schema.Counter, value int64) change {
	return func(b *batch) error {
		if name.IsSetting() {
			b.set(name, value)
		} else {
			b.counters[name] = value
		}
		return nil
	}
}
