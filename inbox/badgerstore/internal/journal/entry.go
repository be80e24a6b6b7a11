package journal

import (
	"encoding/binary"
	"hash/crc32"

	"github.com/postern-gateway/postern/inbox"
	"github.com/postern-gateway/postern/inbox/badgerstore/internal/codec"
)

// An entry on disk is a frame, metadata and a body. The frame is:
//
//	offset size
//	0      2    the bytes of marker
//	2      1    kind
//	3      1    flags: flagWiped, flagCompressed, and room for more
//	4      16   the id of the event that the entry is about, or zeros
//	20     4    size of the meta
//	24     4    size of the body, as it is stored
//	28     4    CRC-32C of the meta
//	32     4    CRC-32C of the body, as it is stored
//	36     4    CRC-32C of the segment's salt, the entry's offset, and the 36 bytes above
//
// After damage, a reader looks for the next frame. A sender cannot plant one in a body, since the salt is
// random and is only in the file's name.
const (
	frameSize = 40
	marker    = "\xf5\x9e"
)

const (
	// flagWiped marks an entry from which a wipe has removed its event's data. Its body is zeros.
	flagWiped byte = 1
	// flagCompressed marks an entry whose body is compressed: see [Body].
	flagCompressed byte = 2
)

// Kind says what an entry means. The journal uses only zero itself.
type Kind byte

// kindStart is the first entry of a segment. Its metadata is the [Position] at which the journal ended before.
const kindStart Kind = 0

// An Entry is one record of the log. Meta is its encoded metadata, and Body holds a sender's bytes, if any.
type Entry struct {
	Kind  Kind
	ID    inbox.ID
	Meta  []byte
	Body  Body
	Wiped bool // see [Draft.Wipe]
}

// NewEntry returns an entry whose body, if it has one, is not compressed.
func NewEntry(kind Kind, id inbox.ID, meta, body []byte) Entry {
	return Entry{Kind: kind, ID: id, Meta: meta, Body: plainBody(body)}
}

// Size returns the bytes that the entry takes on disk.
func (e *Entry) Size() int64 { return frameSize + int64(len(e.Meta)) + e.Body.Size() }

// Location is where an entry lies.
type Location struct{ Segment, Offset, Size int64 }

// End returns the position after the entry.
func (l Location) End() Position { return Position(l.Segment<<32 | (l.Offset + l.Size)) }

// Position is a place in the journal, as one number that grows with every append.
type Position int64

// Segment returns the number of the position's segment.
func (p Position) Segment() int64 { return int64(p >> 32) }

// Offset returns the position within its segment.
func (p Position) Offset() int64 { return int64(p & (1<<32 - 1)) }

type frame struct {
	kind               Kind
	flags              byte
	id                 inbox.ID
	metaSize, bodySize int64
	metaSum, bodySum   uint32
}

func (f *frame) entrySize() int64 { return frameSize + f.metaSize + f.bodySize }

func (f *frame) hasUnknownFlag() bool { return f.flags&^(flagWiped|flagCompressed) != 0 }

func appendFrame(to []byte, e *Entry, salt uint32, offset int64) []byte {
	var flags byte
	if e.Wiped {
		flags |= flagWiped
	}
	if e.Body.compressed {
		flags |= flagCompressed
	}
	to = append(append(append(to, marker...), byte(e.Kind), flags), e.ID[:]...)
	for _, n := range [...]uint32{uint32(len(e.Meta)), uint32(e.Body.Size()), codec.Checksum(e.Meta), e.Body.sum} {
		to = binary.BigEndian.AppendUint32(to, n)
	}
	return binary.BigEndian.AppendUint32(to, frameSum(to, salt, offset))
}

func frameSum(data []byte, salt uint32, offset int64) uint32 {
	// Multiplying by an odd number gives each offset its own start value.
	return crc32.Update(salt^uint32(offset)*0x9e3779b1, codec.Castagnoli, data[:frameSize-crc32.Size])
}

// parseFrame reports false unless data starts with a whole frame that belongs at this offset.
func parseFrame(data []byte, salt uint32, offset int64) (f frame, ok bool) {
	number := func(at int) uint32 { return binary.BigEndian.Uint32(data[at:]) }
	if len(data) < frameSize || string(data[:len(marker)]) != marker || number(36) != frameSum(data, salt, offset) {
		return f, false
	}
	return frame{Kind(data[2]), data[3], inbox.ID(data[4:]), int64(number(20)), int64(number(24)), number(28), number(32)}, true
}

// guessFrame recovers the kind and id of a damaged frame, if one flipped bit explains the damage or the metadata starts
// with the same id. It is used only to report which event was hit.
func guessFrame(data []byte, salt uint32, offset int64) (f frame, ok bool) {
	if len(data) < frameSize {
		return f, false
	}
	candidate := [frameSize]byte(data)
	for bit := range 8 * frameSize {
		candidate[bit/8] ^= 1 << (bit % 8)
		f, ok = parseFrame(candidate[:], salt, offset)
		if ok {
			return f, true
		}
		candidate[bit/8] ^= 1 << (bit % 8)
	}
	f = frame{kind: Kind(data[2]), id: inbox.ID(data[4:])}
	return f, len(data) >= frameSize+len(f.id) && f.id == inbox.ID(data[frameSize:]) && !f.id.IsZero()
}
