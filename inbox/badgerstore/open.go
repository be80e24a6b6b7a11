package badgerstore

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"time"

	"github.com/postern-gateway/postern/inbox/badgerstore/internal/badgerdb"
	"github.com/postern-gateway/postern/inbox/badgerstore/internal/folder"
	"github.com/postern-gateway/postern/inbox/badgerstore/internal/journal"
	"github.com/postern-gateway/postern/inbox/badgerstore/internal/schema"
	"github.com/postern-gateway/postern/internal/times"
)

// auditAtOpen is the number of events up to which the index is audited before it serves. A larger index is audited in the
// background.
const auditAtOpen = 50_000

// errRebuildDue is returned by open when the caller must run [store.rebuild] next.
var errRebuildDue = errors.New("the inbox's index is being rebuilt")

// open checks the folder and the index, and brings the index up to date with the journal.
func (s *store) open() error {
	if err := s.journal.Load(); err != nil {
		return err
	}
	format, err := folder.ReadFormat(s.dir, s.journal.Segments())
	if err != nil {
		return err
	}
	s.health.MeasureIndex()
	if err := s.health.Measure(); err != nil {
		return err
	}
	if err := folder.Prepare(s.dir, format, s.report); err != nil {
		return err
	}
	s.format = format.Version
	if folder.Exists(filepath.Join(s.dir, folder.UpgradingFile)) || folder.Exists(filepath.Join(s.dir, folder.RebuildingFile)) {
		return errRebuildDue
	}

	if damage := s.damage.Load(); damage != nil {
		err = *damage
	} else {
		err = s.openIndex()
	}
	if errors.Is(err, badgerdb.ErrDamaged) {
		_ = s.closeIndex() // it is about to be replaced
		if err = s.quarantineIndex(err); err == nil {
			err = errRebuildDue
		}
	}
	if err != nil {
		return err
	}
	return s.serve()
}

// requireFormat makes versions of Postern that do not know a format refuse the folder. The writer calls it before it
// journals what they cannot read.
func (s *store) requireFormat(version int) error {
	if s.format >= version {
		return nil
	}
	if err := folder.WriteFormat(s.dir, version); err != nil {
		s.health.SetFault(err)
		return err
	}
	s.format = version
	return nil
}

// openIndex fails with ErrDamaged if the index must be rebuilt.
func (s *store) openIndex() error {
	if err := badgerdb.CheckFiles(s.dir, len(s.journal.Segments()) > 0); err != nil {
		return err
	}
	if err := s.openBadger(); err != nil {
		return err
	}
	err := s.loadAndCatchUp()
	if errors.Is(err, badgerdb.ErrSuspect) && !s.mustReopen { // a panic, with nothing else to explain it
		return badgerdb.AsDamage(err, "it cannot be read")
	}
	return err
}

func (s *store) loadAndCatchUp() (err error) {
	defer badgerdb.CatchPanic(&err, debug.SetPanicOnFault(true))
	_, latest := s.snapshots.bounds()
	err = s.readIndex(func(r reader) error {
		values, err := r.counters()
		if err != nil {
			return err
		}
		s.counters.replace(values)
		if err := r.checkVersions(latest); err != nil {
			return err
		}
		s.coverage, err = r.readCoverage()
		return err
	})
	if err != nil {
		return err
	}
	if s.counters.get(schema.IndexFormat) != folder.FormatVersion {
		if latest > 0 || len(s.journal.Segments()) > 0 {
			return fmt.Errorf("%w: it is empty or incomplete", badgerdb.ErrDamaged)
		}
		return s.completeIndex()
	}
	if err := s.catchUp(); err != nil {
		return err
	}
	if s.counters.get(schema.EventCount) <= auditAtOpen {
		return s.readIndex(func(r reader) error { return r.audit(s.newThrottle(s.closing, 0)) })
	}
	return nil
}

// completeIndex marks the index as fully built, so that later starts only need to catch up.
func (s *store) completeIndex() error {
	run := batchRun{store: s}
	if err := run.do(setCounter(schema.IndexFormat, folder.FormatVersion)); err != nil {
		return err
	}
	if err := run.commit(); err != nil {
		return err
	}
	return s.syncIndex(s.db)
}

// catchUp replays the journal entries that the index lacks. After a kill that is one batch at most, whose senders got no
// answer and may never retry. After a power cut, or damage to Badger's log, it can be much more.
func (s *store) catchUp() error {
	applied, err := s.replayJournal(&batchRun{store: s}, journal.Position(s.counters.get(schema.JournalEnd)), func(int64) {})
	if errors.Is(err, journal.ErrRetired) {
		return fmt.Errorf("%w: %w", badgerdb.ErrDamaged, err)
	}
	if applied > 0 {
		s.log.Warn("the index was behind the journal, and has caught up", "entries", applied)
	}
	return err
}

// replayJournal applies the entries after a position, and calls progress with the size of each. It leaves damaged entries
// to the checker, which reports the events that they held.
func (s *store) replayJournal(run *batchRun, after journal.Position, progress func(bytes int64)) (applied int, err error) {
	skipped, err := s.journal.Replay(after, func(p *journal.Piece) error {
		progress(p.At.Size)
		if p.State != journal.Intact {
			s.checker.suspectSegment(p.At.Segment)
		}
		return run.do(func(b *batch) error {
			if p.State != journal.Intact && p.State != journal.BodyDamaged {
				b.counters[schema.JournalEnd] = int64(p.At.End())
				return nil
			}
			applied++
			return b.apply(p)
		})
	})
	if err != nil {
		return applied, err
	}
	if skipped > 0 {
		s.log.Warn("the journal ends in an unfinished write, which is skipped", "bytes", skipped)
	}
	return applied, run.commit()
}

// serve opens an up-to-date index to readers and writers.
func (s *store) serve() error {
	if s.counters.get(schema.Importing) != 0 {
		return errors.New("a restore into it did not finish; empty the folder and restore again")
	}
	if err := folder.MakePrivate(s.dir); err != nil && runtime.GOOS != "windows" {
		s.log.Warn("other users of this machine may be able to read the inbox; let only Postern's user into its folder", "error", err)
	}
	s.damage.Store(nil)
	s.suspicion.Store(nil)
	s.countPending()
	s.setServing(true)
	s.claims.rewind()
	s.fetchClaims.rewind()
	signal(s.checker.wakeUp)
	return nil
}

func (s *store) countPending() {
	var pending int64
	for _, count := range s.counters.byName(schema.PendingByTarget) {
		pending += count
	}
	for _, count := range s.counters.byName(schema.FetchesBySource) {
		pending += 4 * count // the result of a fetch journals its whole event
	}
	s.health.SetPending(pending)
}

// reopen recovers from damage, and from a failed commit, after which Badger's memory and its files may differ.
func (s *store) reopen() error {
	if err := s.health.Measure(); err != nil {
		return err
	}
	if err := s.closeIndex(); err != nil {
		s.log.Warn("the inbox did not close cleanly", "error", err)
	}
	s.journal.Seal()
	err := s.open()
	if errors.Is(err, errRebuildDue) {
		return s.rebuild()
	}
	return err
}

// versionsChecked is how many of the latest commits each have a marker key: more commits than Badger's logs can hold.
const versionsChecked = 1 << 16

// checkVersions fails if a recent commit is missing. Badger truncates each of its logs at the first bad byte, so a power
// cut or damage can remove commits from the middle of the history.
func (r reader) checkVersions(latest uint64) error {
	var found uint64
	for item := range r.forward([]byte{schema.VersionPrefix}, nil) {
		if item.Version()+versionsChecked > latest {
			found++
		}
	}
	if want := min(latest, versionsChecked); found != want {
		return fmt.Errorf("%w: %d of its last %d commits are missing", badgerdb.ErrDamaged, want-found, want)
	}
	return nil
}

// awaitServing waits for the end of a rebuild, and returns why it failed.
func (s *store) awaitServing(ctx context.Context) error {
	for s.reopening.Load() || s.damage.Load() != nil && !s.reopenFailed.Load() {
		if !times.Sleep(ctx, 10*time.Millisecond) {
			return ctx.Err()
		}
	}
	return s.view(func(reader) error { return nil })
}
