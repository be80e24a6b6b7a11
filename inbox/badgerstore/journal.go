package badgerstore

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"sync"

	"github.com/postern-gateway/postern/inbox"
)

const (
	segmentSize   = 16 << 20 // a segment is sealed by the first batch that finds it this large
	segmentSuffix = ".req"
	maxOpenFiles  = 32
)

// The journal holds the raw requests, in numbered segment files that only grow and are deleted whole.
//
// Badger's own value log is no place for them: it only logs a failed sync, dies of SIGBUS on a full
// disk, returns damaged bytes as good, and frees nothing while idle.
//
// Only the writer appends. Anyone may read.
type journal struct {
	dir  string
	sync func(*os.File) error

	file    *os.File // the open segment, or nil
	buffer  *bufio.Writer
	segment int64 // the highest number in use
	synced  int64 // bytes of the open segment
	written int64
	sealing bool // the next commit seals the open segment

	mu      sync.RWMutex
	readers map[int64]*os.File
}

// location is where an entry lies in the journal.
type location struct{ segment, offset, size int64 }

// end returns the position after the entry, as one number that grows with every append.
func (l location) end() int64 { return l.segment<<32 | (l.offset + l.size) }

func newJournal(dir string) *journal {
	return &journal{dir: dir, sync: (*os.File).Sync, buffer: bufio.NewWriterSize(nil, 256<<10), readers: map[int64]*os.File{}}
}

func (j *journal) path(segment int64) string {
	return filepath.Join(j.dir, fmt.Sprintf("%010d%s", segment, segmentSuffix))
}

// segments returns the numbers of the segments on disk, in order.
func (j *journal) segments() ([]int64, error) {
	files, err := os.ReadDir(j.dir)
	var numbers []int64
	for _, f := range files {
		name, ok := strings.CutSuffix(f.Name(), segmentSuffix)
		if n, err := strconv.ParseInt(name, 10, 64); ok && err == nil {
			numbers = append(numbers, n)
		}
	}
	return numbers, err
}

// append adds an entry, which is not safe until commit returns nil.
func (j *journal) append(e entry) (location, error) {
	if j.file == nil {
		if err := j.create(); err != nil {
			return location{}, err
		}
	}
	at := location{j.segment, j.written, e.size()}
	j.written += at.size
	_, _ = j.buffer.Write(e.head) // the buffer keeps its first error for commit
	_, _ = j.buffer.Write(e.body)
	return at, nil
}

func (j *journal) create() error {
	file, err := os.OpenFile(j.path(j.segment+1), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o600)
	if err != nil {
		return err
	}
	j.segment++
	j.file, j.synced, j.written = file, 0, 0
	j.buffer.Reset(file)
	if err := syncDir(j.dir); err != nil {
		j.rollback()
		return err
	}
	return nil
}

func (j *journal) uncommitted() int64 { return j.written - j.synced }

// commit syncs what was appended.
func (j *journal) commit() error {
	if j.uncommitted() == 0 {
		return nil
	}
	err := j.buffer.Flush()
	if err == nil {
		err = j.sync(j.file)
	}
	if err != nil {
		j.rollback()
		return err
	}
	if j.synced = j.written; j.synced >= segmentSize || j.sealing {
		j.seal()
	}
	return nil
}

// rollback takes back what was appended since the last commit, and gives up the segment: after a
// failed sync, a later one may report success for pages that never reached the disk.
func (j *journal) rollback() {
	if j.file == nil {
		return
	}
	// Should these fail too, the next start stores the requests, and their retries are duplicates.
	_ = j.file.Truncate(j.synced)
	j.seal()
	if j.synced == 0 {
		_ = os.Remove(j.path(j.segment))
	}
	j.written = j.synced
}

// seal ends the open segment. The next append starts another.
func (j *journal) seal() {
	if j.file != nil {
		_ = j.file.Close() // all that counts is synced
		j.file, j.sealing = nil, false
	}
}

// sealSoon seals the open segment as soon as all that was appended to it is committed.
func (j *journal) sealSoon() {
	if j.sealing = j.uncommitted() > 0; !j.sealing {
		j.seal()
	}
}

// probe reports whether the journal's folder takes a synced write.
func (j *journal) probe() error {
	path := filepath.Join(j.dir, "probe")
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_TRUNC, 0o600)
	if err != nil {
		return err
	}
	_, err = file.WriteString("probe")
	return errors.Join(err, j.sync(file), file.Close(), os.Remove(path))
}

// read returns the bytes at a location, unchecked.
func (j *journal) read(at location) ([]byte, error) {
	data := make([]byte, at.size)
	for {
		j.mu.RLock()
		file := j.readers[at.segment]
		var err error
		if file != nil {
			_, err = file.ReadAt(data, at.offset)
		}
		j.mu.RUnlock()
		if file == nil {
			if err = j.openReader(at.segment); err == nil {
				continue
			}
		}
		if errors.Is(err, io.EOF) || errors.Is(err, fs.ErrNotExist) {
			return nil, fmt.Errorf("%w: segment %d is missing or cut short", inbox.ErrDamaged, at.segment)
		}
		return data, err
	}
}

func (j *journal) openReader(segment int64) error {
	j.mu.Lock()
	defer j.mu.Unlock()
	if j.readers[segment] != nil {
		return nil
	}
	file, err := os.Open(j.path(segment))
	if err != nil {
		return err
	}
	for other := range j.readers {
		if len(j.readers) < maxOpenFiles {
			break
		}
		j.closeReader(other)
	}
	j.readers[segment] = file
	return nil
}

func (j *journal) closeReader(segment int64) {
	if file := j.readers[segment]; file != nil {
		_ = file.Close() // it was only read
		delete(j.readers, segment)
	}
}

// remove deletes a sealed segment.
func (j *journal) remove(segment int64) error {
	j.mu.Lock()
	defer j.mu.Unlock()
	j.closeReader(segment)
	if err := os.Remove(j.path(segment)); !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	return nil
}

func (j *journal) close() {
	j.seal()
	j.mu.Lock()
	defer j.mu.Unlock()
	for segment := range j.readers {
		j.closeReader(segment)
	}
}
