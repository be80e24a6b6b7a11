package badgerstore

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/dgraph-io/badger/v4"
	"github.com/gofrs/flock"
)

const (
	formatVersion = 1
	formatFile    = "FORMAT"
	formatText    = "postern inbox format %d\n"
	lockFile      = "postern.lock"
	journalDir    = "requests"
	rejectionsDir = "rejections"
	ledgerDir     = "usage"
)

// lockFolder makes the folder if need be, locks it against other processes, and checks its format.
func lockFolder(dir string) (*flock.Flock, error) {
	if err := os.MkdirAll(dir, 0o700); err != nil {
		return nil, err
	}
	lock := flock.New(filepath.Join(dir, lockFile))
	if locked, err := lock.TryLock(); err != nil {
		return nil, err
	} else if !locked {
		return nil, errors.New("another Postern is using it; stop that one, or choose another inbox.path")
	}
	if err := checkFormat(dir); err != nil {
		return nil, errors.Join(err, lock.Unlock())
	}
	return lock, nil
}

func checkFormat(dir string) error {
	content, err := os.ReadFile(filepath.Join(dir, formatFile))
	if errors.Is(err, fs.ErrNotExist) {
		if exists(filepath.Join(dir, badger.ManifestFilename)) {
			return fmt.Errorf("it holds a Badger database but no %s file, so it is not an inbox; choose another inbox.path", formatFile)
		}
		return nil
	} else if err != nil {
		return err
	}
	var version int
	if _, err := fmt.Sscanf(string(content), formatText, &version); err != nil || version < 1 {
		return fmt.Errorf("its %s file names no format version; restore the folder from a backup", formatFile)
	}
	if version > formatVersion {
		return fmt.Errorf("it has format version %d, and this Postern reads up to version %d; run the newer Postern that wrote it", version, formatVersion)
	}
	return nil
}

// prepareFolder lays out a new folder, and clears away what a crash left in an old one.
func prepareFolder(dir string) error {
	if err := os.MkdirAll(filepath.Join(dir, journalDir), 0o700); err != nil {
		return err
	}
	if path := filepath.Join(dir, formatFile); !exists(path) {
		if err := writeAtomically(path, fmt.Sprintf(formatText, formatVersion)); err != nil {
			return err
		}
		if err := syncDir(filepath.Dir(dir)); err != nil && !errors.Is(err, fs.ErrPermission) {
			return err
		}
	}
	// Badger creates and deletes these files in two steps, and refuses to open one left between them.
	for _, file := range filesEnding(dir, ".mem", ".vlog") {
		if file.Size() == 0 {
			if err := os.Remove(filepath.Join(dir, file.Name())); err != nil {
				return err
			}
		}
	}
	return removeUnadoptedMemtables(dir)
}

// makeSubfolder makes a folder that is needed only once there is something to put into it.
func makeSubfolder(dir string) error {
	if exists(dir) {
		return nil
	}
	if err := os.Mkdir(dir, 0o700); err != nil {
		return err
	}
	return syncDir(filepath.Dir(dir))
}

// draftSuffix ends the name of a file until it is whole.
const draftSuffix = ".new"

func writeDraft(path string, content []byte) error {
	file, err := os.OpenFile(path+draftSuffix, os.O_WRONLY|os.O_CREATE|os.O_TRUNC, 0o600)
	if err != nil {
		return err
	}
	_, err = file.Write(content)
	return errors.Join(err, file.Sync(), file.Close())
}

func writeAtomically(path, content string) error {
	if err := writeDraft(path, []byte(content)); err != nil {
		return err
	}
	if err := os.Rename(path+draftSuffix, path); err != nil {
		return err
	}
	return syncDir(filepath.Dir(path))
}

// filesEnding lists, by name, the files that have one of the extensions. It leaves out those that
// vanish meanwhile.
func filesEnding(dir string, extensions ...string) []fs.FileInfo {
	entries, _ := os.ReadDir(dir) // a folder that cannot be read fails the next write too
	var files []fs.FileInfo
	for _, entry := range entries {
		if slices.Contains(extensions, filepath.Ext(entry.Name())) {
			if info, err := entry.Info(); err == nil {
				files = append(files, info)
			}
		}
	}
	return files
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}
