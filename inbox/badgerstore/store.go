// Package badgerstore is the embedded inbox, which needs only a folder. It is meant for use by programs that embed the
// gateway.
//
// The journal, a write-ahead log of plain files, is the source of truth: it holds every event and everything that happens
// to it. Badger is an index of the journal, and is rebuilt if it is damaged. One goroutine, the writer, changes both: it
// gathers the waiting changes into a batch, syncs the journal, commits one transaction to the index, and only then answers.
// Start reading at writer.go, then add.go and claim.go.
//
// Rejections and usage counts are plain files that neither the writer nor the index depends on. They, the stored format,
// and the handling of files and disk space are in the packages under internal.
package badgerstore

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"os"
	"path/filepath"
	"sync"
	"sync/atomic"
	"time"

	"github.com/dgraph-io/badger/v4"
	"github.com/gofrs/flock"

	"github.com/postern-gateway/postern/inbox"
	"github.com/postern-gateway/postern/inbox/badgerstore/internal/folder"
	"github.com/postern-gateway/postern/inbox/badgerstore/internal/health"
	"github.com/postern-gateway/postern/inbox/badgerstore/internal/journal"
	"github.com/postern-gateway/postern/inbox/badgerstore/internal/ledger"
	"github.com/postern-gateway/postern/inbox/badgerstore/internal/rejections"
	"github.com/postern-gateway/postern/inbox/badgerstore/internal/schema"
)

// rebuildWait is how long Open waits for a rebuild or an upgrade.
const rebuildWait = 5 * time.Second

// Options say where and how to keep an inbox.
type Options struct {
	Path string
	// Reserve is the free space, in bytes, below which new events are refused, so that deliveries and
	// the purge have room to go on.
	Reserve int64
	// Logger receives faults and recoveries. Nil means [slog.Default].
	Logger *slog.Logger
}

type store struct {
	inbox.Rejections // served by rejections
	inbox.Ledger     // served by ledger

	rejections *rejections.Store
	ledger     *ledger.Ledger

	dir     string
	log     *slog.Logger
	lock    *flock.Flock
	journal *journal.Journal
	health  *health.Monitor
	checker checker

	// dbLock is held for reading by everyone who uses db, except the writer, which alone replaces it.
	dbLock       sync.RWMutex
	db           *badger.DB  // nil while it cannot be opened
	serving      bool        // db is up to date with the journal
	interrupting atomic.Bool // the writer is waiting for dbLock
	snapshots    snapshots
	counters     counterCache
	claims       claimStates
	fetchClaims  fetchClaims

	claimedRecords claimedRecords

	// Setting either makes the writer reopen the index. With damage, it also rebuilds it.
	damage, suspicion       atomic.Pointer[error]
	wakeWriter              chan struct{}
	reopening, reopenFailed atomic.Bool

	purging        sync.Mutex   // held by whoever retires or deletes segments, or needs them to stay
	wipes          atomic.Int32 // that hold purging or wait for it
	endAtLastPurge int64
	nextRetirement time.Time // until then, a purge retires segments only if the disk is low or half are due

	purgingSource   sync.Mutex      // held by PurgeSource
	sourcePurgeDone map[string]bool // whether its last call for a source ran to its end

	// opsLock is held for reading while sending to ops, and for writing to close it.
	opsLock sync.RWMutex
	closed  bool
	ops     chan *op
	closing context.Context // cancelled by Close, to end long tasks
	cancel  context.CancelFunc
	running sync.WaitGroup

	noBackgroundChecks bool // set by the offline repair, and by tests

	// Only the writer uses these.
	commitIndex      func(txn *badger.Txn, version uint64) error
	syncIndex        func(*badger.DB) error
	maintenanceTicks <-chan time.Time
	mustReopen       bool
	coverage         schema.Coverage         // as of the latest commit
	format           int                     // the folder has at least this version
	sourcePurges     map[string]*sourcePurge // by source
	forgottenIn      int64                   // the newest segment that holds the request or object of an event deleted by the current purge
}

// Open opens the inbox in a folder, or starts one there. It upgrades a folder of an earlier format, and rebuilds
// a damaged index. If that takes more than a few seconds, or the disk is too full, it returns a store that is
// not ready, and that becomes so by itself. The store is an [inbox.SelfChecking].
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
		dir:              o.Path,
		log:              log,
		lock:             lock,
		journal:          journal.New(filepath.Join(o.Path, folder.JournalDir)),
		health:           health.New(o.Path, log, o.Reserve),
		checker:          checker{wakeUp: make(chan struct{}, 1)},
		fetchClaims:      fetchClaims{wake: make(chan struct{}, 1), heads: map[string]uint64{}, leases: map[inbox.ID]int64{}},
		wakeWriter:       make(chan struct{}, 1),
		ops:              make(chan *op, 1024),
		maintenanceTicks: time.Tick(maintenanceInterval),
		commitIndex:      func(txn *badger.Txn, version uint64) error { return txn.CommitAt(version, nil) },
		syncIndex:        (*badger.DB).Sync,
		sourcePurges:     map[string]*sourcePurge{},
		sourcePurgeDone:  map[string]bool{},
	}
	s.closing, s.cancel = context.WithCancel(context.Background())
	s.rejections = rejections.New(o.Path, log, s.health.AdmitRejection, s.report)
	s.ledger = ledger.New(o.Path, log, s.health.AdmitMaintenance)
	s.Rejections, s.Ledger = s.rejections, s.ledger
	s.health.Shed = s.rejections.Shed
	return s, nil
}

func (s *store) start() error {
	err := s.open()
	switch {
	case errors.Is(err, errRebuildDue):
		s.health.SetBusy(err)
		s.mustReopen = true
		s.reopening.Store(true)
		signal(s.wakeWriter)
	case errors.Is(err, health.ErrNoSpace):
		s.mustReopen = true // the disk may have filled up after the index opened, but before it caught up
		s.health.SetFault(err)
	case err != nil:
		return errors.Join(err, s.release())
	}
	s.running.Go(s.runWriter)
	if !s.noBackgroundChecks {
		s.running.Go(s.checkRegularly)
		s.running.Go(s.wipeRegularly)
		s.running.Go(s.backfillInBackground)
	}
	wait, cancel := context.WithTimeout(s.closing, rebuildWait)
	defer cancel()
	_ = s.awaitServing(wait) // if it is not serving yet, Ready reports why
	return nil
}

func (s *store) Ready() error { return s.health.Ready() }

// unavailable returns why the index is not serving.
func (s *store) unavailable() error {
	if fault := s.health.Fault(); fault != nil {
		return fault
	}
	return health.ErrClosed
}

func (s *store) Close() error {
	s.opsLock.Lock()
	wasClosed := s.closed
	s.closed = true
	if !wasClosed {
		close(s.ops)
	}
	s.opsLock.Unlock()
	if wasClosed {
		return nil
	}
	s.cancel()
	s.running.Wait()
	s.health.Close()
	s.rejections.Close()
	s.ledger.Close()
	hasRoom := s.health.Measure() == nil
	if s.db != nil && !hasRoom {
		// Closing writes a table, which a full disk answers with SIGBUS. The journal has everything.
		// The folder stays locked until the process ends, as Badger still has it open.
		s.log.Warn("the disk is too full to close the inbox; the next start recovers it from the journal")
		s.setServing(false)
		s.journal.Close()
		return nil
	}
	return s.release()
}

// startTask is for a call that changes files without the writer. Close cancels the returned context, and keeps the folder
// locked until done is called.
func (s *store) startTask(ctx context.Context) (_ context.Context, done func(), _ error) {
	s.opsLock.RLock()
	defer s.opsLock.RUnlock()
	if s.closed {
		return nil, nil, health.ErrClosed
	}
	s.running.Add(1)
	ctx, cancel := context.WithCancel(ctx)
	stop := context.AfterFunc(s.closing, cancel)
	return ctx, func() {
		stop()
		cancel()
		s.running.Done()
	}, nil
}

// release closes the files and unlocks the folder.
func (s *store) release() error {
	s.cancel()
	err := s.closeIndex()
	s.journal.Close() // after the index, whose readers may still open segments
	if s.counters.get(schema.IndexFormat) != 0 {
		_ = folder.MakePrivate(s.dir) // closing wrote a new table; a failure was already logged at the start
	}
	return errors.Join(err, s.lock.Unlock())
}

func (s *store) Disk() (inbox.Disk, bool) {
	disk, ok := s.health.Disk()
	if ok {
		disk.Used += s.rejections.Space()
	}
	return disk, ok
}

func (s *store) Shared() bool { return false }

func (s *store) Leads() bool { return true }

// ErrInUse means that another process has the inbox open.
var ErrInUse = errors.New("another Postern is using it; stop that one, or choose another inbox.path")

// lockFolder makes the folder if need be, and locks it against other processes.
func lockFolder(dir string) (*flock.Flock, error) {
	if err := os.MkdirAll(dir, 0o700); err != nil {
		return nil, err
	}
	lock := flock.New(filepath.Join(dir, folder.LockFile))
	if locked, err := lock.TryLock(); err != nil {
		return nil, err
	} else if !locked {
		return nil, ErrInUse
	}
	return lock, nil
}
