package badgerstore

import (
	"errors"
	"fmt"
	"iter"
	"maps"
	"runtime/debug"
	"strings"
	"sync"

	"github.com/dgraph-io/badger/v4"

	"github.com/postern-gateway/postern/inbox"
	"github.com/postern-gateway/postern/inbox/badgerstore/internal/badgerdb"
	"github.com/postern-gateway/postern/inbox/badgerstore/internal/codec"
	"github.com/postern-gateway/postern/inbox/badgerstore/internal/schema"
)

// snapshots tracks the index's last committed version, and the older ones that are still being read.
type snapshots struct {
	mu      sync.Mutex
	latest  uint64
	readers map[uint64]int
}

func (s *snapshots) publish(version uint64) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.latest = version
}

func (s *snapshots) acquire() uint64 {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.readers == nil {
		s.readers = map[uint64]int{}
	}
	s.readers[s.latest]++
	return s.latest
}

func (s *snapshots) release(version uint64) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.readers[version]--
	if s.readers[version] == 0 {
		delete(s.readers, version)
	}
}

// bounds returns the oldest version that anyone can still read, and the latest.
func (s *snapshots) bounds() (oldest, latest uint64) {
	s.mu.Lock()
	defer s.mu.Unlock()
	oldest = s.latest
	for version := range s.readers {
		oldest = min(oldest, version)
	}
	return oldest, s.latest
}

// view runs read on a snapshot of the index, and triggers a repair if read finds damage. read must not wait for the writer.
func (s *store) view(read func(reader) error) error {
	s.dbLock.RLock()
	defer s.dbLock.RUnlock()
	if !s.serving {
		return s.unavailable()
	}
	err := s.readIndex(read)
	s.noticeDamage(err)
	return err
}

// readIndex is view without the lock, for the code that opens the index.
func (s *store) readIndex(read func(reader) error) (err error) {
	defer badgerdb.CatchPanic(&err, debug.SetPanicOnFault(true))
	version := s.snapshots.acquire()
	defer s.snapshots.release(version)
	txn := s.db.NewTransactionAt(version, false)
	defer txn.Discard()
	return read(reader{txn})
}

// reader reads typed values from a snapshot or a batch.
type reader struct{ txn *badger.Txn }

// get returns inbox.ErrNotFound or ErrDamaged if there is no good value.
func (r reader) get(key []byte, v codec.Value) error {
	item, err := r.txn.Get(key)
	if errors.Is(err, badger.ErrKeyNotFound) {
		return inbox.ErrNotFound
	} else if err != nil {
		return err
	}
	return decodeItem(item, v)
}

func decodeItem(item *badger.Item, v codec.Value) error {
	return item.Value(func(data []byte) error { return decodeValue(item.Key()[0], data, v) })
}

func decodeValue(kind byte, data []byte, v codec.Value) error {
	if codec.Decode(data, v) != nil {
		return damagedValue(kind)
	}
	return nil
}

func damagedValue(kind byte) error {
	return fmt.Errorf("%w: a value of kind %q does not match its checksum", badgerdb.ErrDamaged, kind)
}

// recordIn returns the record that an item with an event's key holds.
func recordIn(item *badger.Item) (*schema.Record, error) {
	rec := &schema.Record{Event: inbox.Event{ID: schema.IDIn(item.Key())}}
	return rec, decodeItem(item, rec)
}

func (r reader) record(id inbox.ID) (*schema.Record, error) {
	rec := &schema.Record{Event: inbox.Event{ID: id}}
	if err := r.get(schema.EventKey(id), rec); err != nil {
		return nil, fmt.Errorf("%s: %w", id, err)
	}
	return rec, nil
}

// forward yields the items under a prefix, from a key upwards. An item is valid until the next.
func (r reader) forward(prefix, from []byte) iter.Seq[*badger.Item] {
	return r.scan(badger.IteratorOptions{Prefix: prefix}, from)
}

// backward is forward, from a key downwards.
func (r reader) backward(prefix, from []byte) iter.Seq[*badger.Item] {
	return r.scan(badger.IteratorOptions{Prefix: prefix, Reverse: true}, from)
}

func (r reader) scan(o badger.IteratorOptions, from []byte) iter.Seq[*badger.Item] {
	return func(yield func(*badger.Item) bool) {
		it := r.txn.NewIterator(o)
		defer it.Close()
		for it.Seek(from); it.Valid() && yield(it.Item()); {
			it.Next()
		}
	}
}

// counterCache holds the committed value of every counter.
type counterCache struct {
	mu     sync.Mutex
	values map[schema.Counter]int64
}

func (r reader) counters() (map[schema.Counter]int64, error) {
	values := map[schema.Counter]int64{}
	for item := range r.forward([]byte{schema.CounterPrefix}, nil) {
		var value schema.Number
		if err := decodeItem(item, &value); err != nil {
			return nil, err
		}
		values[schema.Counter(item.Key()[1:])] = int64(value)
	}
	return values, nil
}

func (t *counterCache) replace(values map[schema.Counter]int64) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.values = values
}

// all returns a copy of the counters.
func (t *counterCache) all() map[schema.Counter]int64 {
	t.mu.Lock()
	defer t.mu.Unlock()
	return maps.Clone(t.values)
}

func (t *counterCache) get(name schema.Counter) int64 {
	t.mu.Lock()
	defer t.mu.Unlock()
	return t.values[name]
}

// byName returns the counters of one kind.
func (t *counterCache) byName(kind schema.Counter) map[string]int64 {
	t.mu.Lock()
	defer t.mu.Unlock()
	found := map[string]int64{}
	for key, value := range t.values {
		if name, ok := strings.CutPrefix(string(key), string(kind)); ok {
			found[name] = value
		}
	}
	return found
}

func (t *counterCache) update(changed map[schema.Counter]int64) {
	t.mu.Lock()
	defer t.mu.Unlock()
	maps.Copy(t.values, changed)
	for name, value := range changed {
		if value == 0 {
			delete(t.values, name)
		}
	}
}
