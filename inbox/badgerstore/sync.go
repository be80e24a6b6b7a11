package badgerstore

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
)

// A new event is safe once the journal is synced: its entry holds the event, its dedupe key and its
// deliveries, and salvage enters it again if a power cut takes it from the index. So a batch of new
// events costs one sync, and the index is synced at the next upkeep. Every other change waits for that sync.
//
// A power cut must still leave the index as it was after some batch. Within one memtable's log, Badger
// sees to that. But it starts the next log without syncing the last, so the start of the new one could
// outlive the end of the old. Hence a log counts only once it is adopted, after the one before is synced.

// adoptedFile holds the number of the newest log that counts.
const adoptedFile = "MEMTABLE"

// syncLazily needs a system on which syncing a file also covers what was written through a mapping.
const syncLazily = runtime.GOOS == "linux"

// commitToIndex returns once the batch would survive a power cut.
func (b *batch) commitToIndex() error {
	s := b.store
	if err := s.commitIndex(b.txn, b.version); err != nil {
		return err
	}
	if exists(memtablePath(s.dir, s.memtable+1)) {
		if s.unsynced {
			// A log that is gone has become a synced table.
			if _, err := syncFile(memtablePath(s.dir, s.memtable)); err != nil && !errors.Is(err, fs.ErrNotExist) {
				return err
			}
		}
		if err := s.adoptMemtable(); err != nil {
			return err
		}
	}
	if s.unsynced = true; b.unjournaled || !syncLazily {
		return s.syncNow()
	}
	return nil
}

func (s *store) syncNow() error {
	s.unsynced = false
	return s.syncIndex(s.db)
}

// adoptMemtable makes Badger's newest log count. That also syncs the folder, which Badger does not do
// when it creates a log.
func (s *store) adoptMemtable() error {
	s.memtable = 0
	for _, n := range memtables(s.dir) {
		s.memtable = max(s.memtable, n)
	}
	s.health.sizeIndex()
	return writeAtomically(filepath.Join(s.dir, adoptedFile), fmt.Sprintf("%[1]d %[1]d\n", s.memtable))
}

// removeUnadoptedMemtables runs before Badger opens. Such a log holds one batch at most, of which
// nobody has heard. The number stands twice in the file, so that a damaged one deletes nothing.
func removeUnadoptedMemtables(dir string) error {
	content, err := os.ReadFile(filepath.Join(dir, adoptedFile))
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	var adopted, again int
	if n, _ := fmt.Sscan(string(content), &adopted, &again); n != 2 || adopted != again {
		return nil
	}
	for _, n := range memtables(dir) {
		if n > adopted {
			if err := os.Remove(memtablePath(dir, n)); err != nil {
				return err
			}
		}
	}
	return nil
}

func memtablePath(dir string, n int) string { return filepath.Join(dir, fmt.Sprintf("%05d.mem", n)) }

func memtables(dir string) []int {
	var numbers []int
	for _, file := range filesEnding(dir, ".mem") {
		if n, err := strconv.Atoi(strings.TrimSuffix(file.Name(), ".mem")); err == nil {
			numbers = append(numbers, n)
		}
	}
	return numbers
}
