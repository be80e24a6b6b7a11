package badgerstore

import (
	"context"
	"time"

	"github.com/postern-gateway/postern/inbox"
	"github.com/postern-gateway/postern/inbox/badgerstore/internal/folder"
	"github.com/postern-gateway/postern/inbox/badgerstore/internal/schema"
	"github.com/postern-gateway/postern/inbox/internal/records"
)

// This file implements [inbox.Records]. The stored format calls those named records, since a [schema.Record] is an event's.

func (s *store) Record(_ context.Context, kind, name string) (value []byte, err error) {
	if !records.IsName(kind) || !records.IsName(name) {
		return nil, nil
	}
	err = s.view(func(r reader) error {
		text, err := r.namedRecord(kind, name)
		if text != "" {
			value = []byte(text)
		}
		return err
	})
	return value, err
}

// namedRecord returns a record's value, which is empty if there is none.
func (r reader) namedRecord(kind, name string) (string, error) {
	var value schema.Text
	err := r.get(schema.NamedRecordKey(kind, name), &value)
	return string(value), ignoreNotFound(err)
}

func (s *store) Records(_ context.Context, kind string) (map[string][]byte, error) {
	values := map[string][]byte{}
	err := s.view(func(r reader) error {
		return r.eachNamedRecord(schema.NamedRecordKey(kind, ""), func(record *inbox.Record) error {
			values[record.Name] = record.Value
			return nil
		})
	})
	if err != nil {
		return nil, err
	}
	return values, nil
}

func (r reader) eachNamedRecord(prefix []byte, visit func(*inbox.Record) error) error {
	for item := range r.forward(prefix, nil) {
		var value schema.Text
		if err := decodeItem(item, &value); err != nil {
			return err
		}
		kind, name := schema.KindAndNameIn(item.Key())
		if err := visit(&inbox.Record{Kind: kind, Name: name, Value: []byte(value)}); err != nil {
			return err
		}
	}
	return nil
}

// SetRecord goes on while the disk is too full for new events, as a pause does.
func (s *store) SetRecord(ctx context.Context, r inbox.Record) error {
	return s.write(ctx, func(b *batch) error { return b.setNamedRecord(r) })
}

func (b *batch) setNamedRecord(r inbox.Record) error {
	if err := records.Check(r); err != nil {
		return err
	}
	old, err := b.namedRecord(r.Kind, r.Name)
	if err != nil || old == string(r.Value) {
		return err
	}
	if err := b.store.requireFormat(folder.FormatWithFetches); err != nil {
		return err
	}
	entry := &schema.NamedRecord{Kind: r.Kind, Name: r.Name, Value: string(r.Value)}
	b.appendState(schema.KindNamedRecord, inbox.ID{}, entry)
	b.fail(b.applyNamedRecord(entry))
	return nil
}

func (b *batch) applyNamedRecord(r *schema.NamedRecord) error {
	old, err := b.namedRecord(r.Kind, r.Name)
	if err != nil {
		return err
	}
	b.noteSegmentTime(r.WrittenAt)
	if old != "" {
		b.count(schema.NamedRecordCount, -1)
	}
	if r.Value == "" {
		b.delete(schema.NamedRecordKey(r.Kind, r.Name))
		return nil
	}
	b.count(schema.NamedRecordCount, 1)
	b.put(schema.NamedRecordKey(r.Kind, r.Name), (*schema.Text)(&r.Value))
	return nil
}

// rewriteNamedRecord writes a record to the journal again, unless it has been deleted.
func rewriteNamedRecord(kind, name string, now time.Time) change {
	return func(b *batch) error {
		value, err := b.namedRecord(kind, name)
		if err != nil || value == "" {
			return err
		}
		if err := b.store.health.AdmitMaintenance(b.store.journal.Uncommitted() + int64(len(value))); err != nil {
			return err
		}
		b.appendState(schema.KindNamedRecord, inbox.ID{}, &schema.NamedRecord{Kind: kind, Name: name, Value: value, WrittenAt: now})
		b.noteSegmentTime(now)
		return nil
	}
}
