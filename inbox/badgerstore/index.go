package badgerstore

import (
	"errors"
	"fmt"
	"log/slog"
	"strings"

	"github.com/dgraph-io/badger/v4"
	"github.com/dgraph-io/badger/v4/options"
)

const (
	memtableSize = 8 << 20
	// A transaction may take 15% of a memtable. A batch ends at half of that, which leaves the other
	// half for its last change: enough for an event with a thousand deliveries.
	maxBatchBytes = memtableSize * 15 / 100 / 2

	// Dedupe keys and names come in no order, so each level rewrites them many times over. A wide top
	// saves a level, at the price of the room on disk that its compaction needs.
	levelZeroTables = 10
	baseLevelSize   = 48 << 20
	// A compaction builds up to a dozen tables at once, each in memory of twice its size.
	tableSize = 2 << 20
)

func (s *store) indexOptions() badger.Options {
	o := badger.DefaultOptions(s.dir)
	o.TableSizeMultiplier = 1
	return o.
		WithLogger(badgerLog{s.log}).
		WithSyncWrites(false).      // see sync.go
		WithDetectConflicts(false). // there is one writer
		WithMetricsEnabled(false).
		WithMemTableSize(memtableSize).
		WithNumMemtables(2).
		WithNumCompactors(2).
		WithNumLevelZeroTables(levelZeroTables).
		WithNumLevelZeroTablesStall(2 * levelZeroTables).
		WithBaseLevelSize(baseLevelSize).
		WithBaseTableSize(tableSize).
		WithCompression(options.None). // so that tables are read in place and need no cache
		WithBlockCacheSize(0).
		WithValueThreshold(1 << 20). // above any record: the value log stays empty
		WithValueLogFileSize(1 << 20)
}

// open opens the index and brings it level with the journal.
//
// The store numbers Badger's versions itself. That way a reader sees the last safe batch at once,
// where Badger would make it wait for the one under way, and nobody sees a batch that failed.
func (s *store) open() error {
	s.health.sizeIndex()
	if err := s.health.measure(); err != nil {
		return err
	}
	if err := prepareFolder(s.dir); err != nil {
		return err
	}
	db, err := badger.OpenManaged(s.indexOptions())
	if err != nil {
		return err
	}
	s.snapshots.publish(db.MaxVersion())
	s.swapIndex(db)
	if err := s.adoptMemtable(); err != nil {
		return err
	}
	if err := s.view(func(r reader) error { return s.tallies.load(r, s.log) }); err != nil {
		return err
	}
	if s.tallies.get(importing) != 0 {
		return errors.New("a restore into it did not finish; empty the folder and restore again")
	}
	if err := s.recountOwed(); err != nil {
		return err
	}
	if err := s.salvage(); err != nil {
		return err
	}
	s.queues.rewind()
	return nil
}

func (s *store) swapIndex(db *badger.DB) (old *badger.DB) {
	s.gate.Lock()
	defer s.gate.Unlock()
	old, s.db = s.db, db
	return old
}

func (s *store) closeIndex() error {
	if db := s.swapIndex(nil); db != nil {
		return db.Close()
	}
	return nil
}

// reopen is the way back from a failed commit, after which Badger's memory and its files may differ.
// Closing writes its memory out to a new, synced table.
func (s *store) reopen() error {
	if err := s.health.measure(); err != nil {
		return err
	}
	if err := s.closeIndex(); err != nil {
		s.log.Warn("the inbox did not close cleanly", "error", err)
	}
	s.journal.seal()
	return s.open()
}

// failIndex stops all writes until the index is reopened.
func (s *store) failIndex(err error) error {
	s.mustReopen = true
	s.health.setFault(err)
	return err
}

// badgerLog passes on what an operator may have to act on.
type badgerLog struct{ log *slog.Logger }

func (l badgerLog) Errorf(format string, args ...any) {
	l.log.Error("badger: " + strings.TrimSpace(fmt.Sprintf(format, args...)))
}

func (l badgerLog) Warningf(format string, args ...any) {
	l.log.Warn("badger: " + strings.TrimSpace(fmt.Sprintf(format, args...)))
}

func (badgerLog) Infof(string, ...any)  {}
func (badgerLog) Debugf(string, ...any) {}
