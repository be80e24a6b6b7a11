package journal

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"github.com/postern-gateway/postern/inbox"
	"github.com/postern-gateway/postern/inbox/badgerstore/internal/codec"
)

// maxOpenFiles is how many segments are kept open for reading.
const maxOpenFiles = 32

// ErrNewer means that an entry has a flag which this version does not know.
var ErrNewer = errors.New("the journal has an entry that only a newer Postern can read; run the one that wrote it")

// Read returns the entry at a location, or [inbox.ErrDamaged]. If the location ends with the entry's metadata, it
// returns the entry without its body. An entry of format 1 has no kind and no id, and its metadata is not checked.
func (j *Journal) Read(at Location) (Entry, error) {
	data := make([]byte, at.Size)
	s, err := j.readAt(data, at)
	if err != nil {
		return Entry{}, err
	}
	return parseEntry(data, s, at.Offset)
}

// parseEntry checks what was read from an offset of a segment. The entry shares its bytes.
func parseEntry(data []byte, s Segment, offset int64) (Entry, error) {
	var f frame
	var ok bool
	if s.Format1 {
		f, data, ok = parseFrame1(data)
	} else {
		f, ok = parseFrame(data, s.salt, offset)
		data = data[min(frameSize, len(data)):]
	}
	if !ok || int64(len(data)) < f.metaSize {
		return Entry{}, inbox.ErrDamaged
	}
	body := Body{stored: data[f.metaSize:], sum: f.bodySum, compressed: f.flags&flagCompressed != 0}
	e := Entry{Kind: f.kind, ID: f.id, Meta: data[:f.metaSize], Body: body, Wiped: f.flags&flagWiped != 0}
	switch {
	case f.hasUnknownFlag():
		return Entry{}, ErrNewer
	case !s.Format1 && codec.Checksum(e.Meta) != f.metaSum, body.Size() > 0 && codec.Checksum(body.stored) != body.sum:
		return Entry{}, inbox.ErrDamaged
	}
	return e, nil
}

func (j *Journal) readAt(data []byte, at Location) (Segment, error) {
	for {
		j.mu.RLock()
		s, file := j.segments[at.Segment], j.readers[at.Segment]
		var err error
		if file != nil {
			_, err = file.ReadAt(data, at.Offset)
		}
		j.mu.RUnlock()
		if file == nil {
			if err = j.openReader(at.Segment); err == nil {
				continue
			}
		}
		if errors.Is(err, io.EOF) || errors.Is(err, fs.ErrNotExist) {
			return s, fmt.Errorf("%w: segment %d is missing or cut short", inbox.ErrDamaged, at.Segment)
		}
		return s, err
	}
}

func (j *Journal) openReader(number int64) error {
	j.mu.Lock()
	defer j.mu.Unlock()
	s, known := j.segments[number]
	if !known {
		return fs.ErrNotExist
	}
	if j.readers[number] != nil {
		return nil
	}
	for other := range j.readers {
		if len(j.readers) < maxOpenFiles {
			break
		}
		j.closeReader(other)
	}
	file, err := os.Open(j.Path(s))
	if err == nil {
		j.readers[number] = file
	}
	return err
}

func (j *Journal) closeReader(number int64) {
	if file := j.readers[number]; file != nil {
		_ = file.Close() // it was only read
		delete(j.readers, number)
	}
}
