package badgerstore

import (
	"errors"
	"runtime/debug"

	"github.com/postern-gateway/postern/inbox/badgerstore/internal/badgerdb"
	"github.com/postern-gateway/postern/inbox/badgerstore/internal/schema"
)

// openBadger opens the index, whose files must have passed [badgerdb.CheckFiles].
//
// The store numbers Badger's versions itself. That way a reader sees the last committed batch at once, where Badger would
// make it wait for the one in progress, and nobody sees a batch that failed.
func (s *store) openBadger() error {
	db, err := badgerdb.Open(s.dir, s.log, s.noticeDamage)
	if err != nil {
		return err
	}
	s.dbLock.Lock()
	defer s.dbLock.Unlock()
	s.db = db
	s.snapshots.publish(db.MaxVersion())
	s.counters.replace(map[schema.Counter]int64{})
	s.coverage = schema.Coverage{}
	return nil
}

// setServing opens or closes the index to readers. It waits for the current readers to finish.
func (s *store) setServing(serving bool) {
	s.interrupting.Store(true)
	defer s.interrupting.Store(false)
	s.dbLock.Lock()
	defer s.dbLock.Unlock()
	s.serving = serving
	s.claimedRecords.reset()
}

func (s *store) closeIndex() (err error) {
	s.setServing(false)
	if s.db == nil {
		return nil
	}
	defer badgerdb.CatchPanic(&err, debug.SetPanicOnFault(true))
	db := s.db
	s.db = nil
	return db.Close()
}

// failIndex stops all writes until the index is reopened.
func (s *store) failIndex(err error) error {
	s.mustReopen = true
	s.health.SetFault(err)
	return err
}

// discardOldVersions lets compaction drop what no reader can see any longer.
func (s *store) discardOldVersions() {
	oldest, _ := s.snapshots.bounds()
	s.db.SetDiscardTs(oldest)
}

// noticeDamage tells the writer to reopen or rebuild the index, if the error calls for that.
func (s *store) noticeDamage(err error) {
	switch {
	case errors.Is(err, badgerdb.ErrDamaged):
		s.damage.CompareAndSwap(nil, &err)
	case errors.Is(err, badgerdb.ErrSuspect):
		s.suspicion.CompareAndSwap(nil, &err)
	default:
		return
	}
	signal(s.wakeWriter)
}
