// Package badgerstore is the embedded inbox: it needs only a folder.
//
// Raw requests go to a journal of plain files. Everything else is in Badger, called the index here.
// One goroutine, the writer, changes both: it gathers whoever is waiting into a batch, syncs the
// journal, commits one transaction to the index, and only then answers. See sync.go.
//
// Rejections and the ledger are plain files that neither the writer nor the index depends on.
package badgerstore

import (
	"cmp"
	"errors"
	"fmt"
	"log/slog"
	"path/filepath"
	"sync"
	"time"

	"github.com/dgraph-io/badger/v4"
	"github.com/gofrs/flock"

	"github.com/postern-gateway/postern/inbox"
)

// Options say where and how to keep an inbox.
type Options struct {
	Path string
	// Reserve is the free space, in bytes, below which new events are refused, so that deliveries and
	// the purge have room to go on.
	Reserve int64
	// Logger hears of faults and of recovery from them. Nil means [slog.Default].
	Logger *slog.Logger
}

var errClosed = errors.New("the inbox is closed")

type store struct {
	*rejections
	*ledger

	dir     string
	log     *slog.Logger
	lock    *flock.Flock
	journal *journal
	health  health
	meter   meter

	// gate is held for reading by all who use db, except the writer, which alone replaces it.
	gate      sync.RWMutex
	db        *badger.DB // nil while it cannot be opened
	snapshots snapshots
	tallies   tallies
	queues    queues

	purging        sync.Mutex // held by whoever deletes segments, or needs them to stay
	endAtLastPurge int64

	// intake is held for reading while sending to ops, and for writing to close it.
	intake  sync.RWMutex
	closed  bool
	ops     chan *op
	stopped chan struct{}

	// Only the writer uses these.
	commitIndex func(txn *badger.Txn, version uint64) error
	syncIndex   func(*badger.DB) error
	unsynced    bool // the index holds events that only the journal has synced
	upkeepTicks <-chan time.Time
	memtable    int // the number of the log that Badger writes to
	mustReopen  bool
}

// Open opens the inbox in a folder, or starts one there. On a disk too full for that, it returns a
// store that is not ready, and that opens by itself when there is room.
func Open(o Options) (inbox.Store, error) {
	s, err := newStore(o)
	if err == nil {
		err = s.start()
	}
	if err != nil {
		return nil, fmt.Errorf("inbox %s: %w", o.Path, err)
	}
	return s, nil
}

func newStore(o Options) (*store, error) {
	lock, err := lockFolder(o.Path)
	if err != nil {
		return nil, err
	}
	log := cmp.Or(o.Logger, slog.Default())
	s := &store{
		dir:         o.Path,
		log:         log,
		lock:        lock,
		journal:     newJournal(filepath.Join(o.Path, journalDir)),
		health:      health{dir: o.Path, log: log, reserve: o.Reserve, freeSpace: freeSpace},
		ops:         make(chan *op, 1024),
		stopped:     make(chan struct{}),
		upkeepTicks: time.Tick(upkeepInterval),
		commitIndex: func(txn *badger.Txn, version uint64) error { return txn.CommitAt(version, nil) },
		syncIndex:   (*badger.DB).Sync,
	}
	s.rejections = newRejections(filepath.Join(o.Path, rejectionsDir), log, s.health.admitRejection)
	s.ledger = &ledger{dir: filepath.Join(o.Path, ledgerDir), log: log, admit: s.health.admitUpkeep}
	s.health.shed = s.shed
	return s, nil
}

func (s *store) start() error {
	if err := s.open(); errors.Is(err, errNoRoom) {
		s.mustReopen = true // the room may have run out with the index open, but not level with the journal
		s.health.setFault(err)
	} else if err != nil {
		s.journal.close()
		return errors.Join(err, s.closeIndex(), s.lock.Unlock())
	}
	go s.runWriter()
	return nil
}

func (s *store) Ready() error { return s.health.ready() }

func (s *store) Close() error {
	s.intake.Lock()
	wasClosed := s.closed
	if s.closed = true; !wasClosed {
		close(s.ops)
	}
	s.intake.Unlock()
	if wasClosed {
		return nil
	}
	<-s.stopped
	s.health.close()
	s.rejections.close()
	s.ledger.close()
	defer s.journal.close() // after the index, whose readers may still open segments
	if s.db != nil && s.health.measure() != nil {
		// Closing writes a table, which a full disk answers with SIGBUS. Everything is synced already.
		// The folder stays locked until the process ends, as Badger still has it open.
		s.log.Warn("the disk is too full to close the inbox; the next start takes up its log")
		s.swapIndex(nil)
		return nil
	}
	return errors.Join(s.closeIndex(), s.lock.Unlock())
}

func (s *store) Shared() bool { return false }

func (s *store) Leads() bool { return true }
