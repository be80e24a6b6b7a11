// Package journal is the write-ahead log of the embedded inbox: numbered, append-only segment files that are deleted or
// replaced whole. It frames, checks and finds entries. Package schema defines what they mean.
//
// A segment is active until it is retired. Replaying the active segments in order reproduces the inbox. A retired one is
// kept only for the request bodies that entries in active ones point to.
//
// One goroutine appends. Any may read.
package journal

import (
	"bufio"
	"encoding/binary"
	"errors"
	"math/rand/v2"
	"os"
	"path/filepath"
	"sync"

	"github.com/postern-gateway/postern/inbox"
	"github.com/postern-gateway/postern/internal/durable"
)

// segmentSize is the size at which a commit seals a segment.
const segmentSize = 16 << 20

// Journal is a folder of segments.
type Journal struct {
	// Sync makes a file durable. Tests replace it.
	Sync func(*os.File) error

	dir string

	// Only the goroutine that appends uses these.
	file    *os.File // the open segment, or nil
	open    Segment
	buffer  *bufio.Writer
	frame   []byte
	synced  int64 // bytes of the open segment
	written int64
	sealing bool // the next commit seals the open segment

	mu       sync.RWMutex
	segments map[int64]Segment
	highest  int64    // the highest number that has been used
	end      Position // of what is committed; zero until a replay has found it
	readers  map[int64]*os.File
}

// New returns the journal in a folder. Call [Journal.Load] and [Journal.Replay] before appending.
func New(dir string) *Journal {
	return &Journal{Sync: (*os.File).Sync, dir: dir, buffer: bufio.NewWriterSize(nil, 256<<10), readers: map[int64]*os.File{}}
}

// Append adds an entry, which is not durable until [Journal.Commit] returns nil.
func (j *Journal) Append(e *Entry) (Location, error) {
	if j.file == nil {
		if err := j.create(); err != nil {
			return Location{}, err
		}
	}
	at := Location{j.open.Number, j.written, e.Size()}
	j.frame = appendFrame(j.frame[:0], e, j.open.salt, j.written)
	j.written += at.Size
	for _, part := range [...][]byte{j.frame, e.Meta, e.Body.stored} {
		_, _ = j.buffer.Write(part) // the buffer keeps its first error for Commit
	}
	return at, nil
}

func (j *Journal) create() error {
	j.mu.Lock()
	j.highest++
	segment, previousEnd := Segment{Number: j.highest, salt: rand.Uint32()}, j.end // Go seeds this ChaCha8 generator from the system
	j.mu.Unlock()
	file, err := os.OpenFile(j.Path(segment), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o600)
	if err != nil {
		return err
	}
	j.file, j.open, j.synced, j.written = file, segment, 0, 0
	j.buffer.Reset(file)
	if err := durable.SyncDir(j.dir); err != nil {
		j.Rollback()
		return err
	}
	_, err = j.Append(new(NewEntry(kindStart, inbox.ID{}, binary.BigEndian.AppendUint64(nil, uint64(previousEnd)), nil)))
	return err
}

// OpenSegment returns the number of the segment that the next entry goes to, or zero if it starts a new one.
func (j *Journal) OpenSegment() int64 {
	if j.file == nil {
		return 0
	}
	return j.open.Number
}

// Uncommitted returns the bytes that were appended since the last commit.
func (j *Journal) Uncommitted() int64 { return j.written - j.synced }

// Commit syncs what was appended.
func (j *Journal) Commit() error {
	if j.Uncommitted() == 0 {
		return nil
	}
	err := j.buffer.Flush()
	if err == nil {
		err = j.Sync(j.file)
	}
	if err != nil {
		j.Rollback()
		return err
	}
	j.mu.Lock()
	if j.synced == 0 {
		j.segments[j.open.Number] = j.open
	}
	j.end = Location{Segment: j.open.Number, Size: j.written}.End()
	j.mu.Unlock()
	j.synced = j.written
	if j.synced >= segmentSize || j.sealing {
		j.Seal()
	}
	return nil
}

// Rollback discards what was appended since the last commit, and seals the segment: after a failed sync, a later one may
// report success for pages that never reached the disk.
func (j *Journal) Rollback() {
	if j.file == nil {
		return
	}
	// Should these fail too, the next segment's first entry tells a replay where this one ends.
	_ = j.file.Truncate(j.synced)
	j.Seal()
	if j.synced == 0 {
		_ = os.Remove(j.Path(j.open))
	}
	j.written = j.synced
}

// Seal ends the open segment. The next append starts another.
func (j *Journal) Seal() {
	if j.file != nil {
		_ = j.file.Close() // everything committed is already synced
		j.file, j.sealing = nil, false
	}
}

// SealSoon seals the open segment as soon as all that was appended to it is committed.
func (j *Journal) SealSoon() {
	j.sealing = j.Uncommitted() > 0
	if !j.sealing {
		j.Seal()
	}
}

// Probe checks that a synced write to the folder works.
func (j *Journal) Probe() error {
	path := filepath.Join(j.dir, "probe")
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_TRUNC, 0o600)
	if err != nil {
		return err
	}
	_, err = file.WriteString("probe")
	return errors.Join(err, j.Sync(file), file.Close(), os.Remove(path))
}

// Close closes all files.
func (j *Journal) Close() {
	j.Seal()
	j.mu.Lock()
	defer j.mu.Unlock()
	for number := range j.readers {
		j.closeReader(number)
	}
}
