package journal

import (
	"bytes"
	"fmt"
	"runtime"
	"slices"
	"sync"

	"github.com/klauspost/compress/zstd"

	"github.com/postern-gateway/postern/inbox"
	"github.com/postern-gateway/postern/inbox/badgerstore/internal/codec"
)

const (
	// minCompressed is the size from which a body is compressed. A smaller one would save little beside its headers and its
	// keys in the index.
	minCompressed = 2 << 10
	// maxCompressed is the size of the largest body that is compressed, and so the most that a reader allocates to
	// decompress one. Stored bodies rely on it, so it must never shrink.
	maxCompressed = 64 << 20
	// sampleSize is how much of a large body is compressed first, to see whether the whole is worth it.
	sampleSize = 32 << 10

	// An encoder keeps about 1.5 MiB with this window, whatever the size of the body.
	compressionWindow = 1 << 20
	maxEncoders       = 8
	// decoderSlack is spare room after the output, which lets the decoder copy in whole words.
	decoderSlack = 16
)

// The options are constant and valid, so neither constructor fails.
var (
	encoder = sync.OnceValue(func() *zstd.Encoder {
		e, _ := zstd.NewWriter(nil, zstd.WithEncoderLevel(zstd.SpeedFastest), zstd.WithEncoderCRC(true), zstd.WithWindowSize(compressionWindow),
			zstd.WithLowerEncoderMem(true), zstd.WithEncoderConcurrency(min(runtime.GOMAXPROCS(0), runtime.NumCPU(), maxEncoders)))
		return e
	})
	decoder = sync.OnceValue(func() *zstd.Decoder {
		d, _ := zstd.NewReader(nil, zstd.WithDecodeAllCapLimit(true), zstd.WithDecoderMaxMemory(maxCompressed), zstd.WithDecoderConcurrency(0))
		return d
	})
	scratchBuffers = sync.Pool{New: func() any { return new([2 * sampleSize]byte) }}
)

// A Body is a request's or an object's bytes as the journal stores them: as they came, or as one Zstandard frame that states
// their size and has their checksum.
type Body struct {
	stored     []byte
	sum        uint32 // of stored
	compressed bool
}

// NewBody prepares bytes for the journal. It compresses them if they are large and shrink by a quarter or more. That takes
// time, so the goroutine that appends must not call it.
func NewBody(plain []byte) Body {
	if len(plain) < minCompressed || len(plain) > maxCompressed {
		return plainBody(plain)
	}
	scratch := scratchBuffers.Get().(*[2 * sampleSize]byte)
	defer scratchBuffers.Put(scratch)
	if len(plain) > 4*sampleSize {
		sample := plain[len(plain)/2:][:sampleSize]
		if !shrinksEnough(sample, encoder().EncodeAll(sample, scratch[:0])) {
			return plainBody(plain)
		}
	}
	compressed := encoder().EncodeAll(plain, scratch[:0])
	if !shrinksEnough(plain, compressed) {
		return plainBody(plain)
	}
	return Body{stored: bytes.Clone(compressed), sum: codec.Checksum(compressed), compressed: true}
}

func plainBody(plain []byte) Body { return Body{stored: plain, sum: codec.Checksum(plain)} }

func shrinksEnough(plain, compressed []byte) bool { return len(compressed) <= len(plain)/4*3 }

// IsCompressed reports whether the body is stored in another form than it came in.
func (b Body) IsCompressed() bool { return b.compressed }

// Size returns the bytes that the body takes on disk.
func (b Body) Size() int64 { return int64(len(b.stored)) }

// Savings returns how many bytes less the body takes on disk than it came with.
func (b Body) Savings() int64 {
	if !b.compressed {
		return 0
	}
	return max(int64(statedSize(b.stored))-b.Size(), 0)
}

// Bytes returns the bytes that came in, or [inbox.ErrDamaged].
func (b Body) Bytes() ([]byte, error) {
	if !b.compressed {
		return b.stored, nil
	}
	return decompress(b.stored, nil)
}

// decompress returns the content of a compressed body, in buffer if that has the room. Check the body's checksum first.
func decompress(compressed, buffer []byte) ([]byte, error) {
	size := statedSize(compressed)
	if size == 0 {
		return nil, fmt.Errorf("%w: a compressed body states no valid size", inbox.ErrDamaged)
	}
	room := size + decoderSlack
	plain, err := decoder().DecodeAll(compressed, slices.Grow(buffer[:0], room)[:0:room])
	if err != nil {
		return nil, fmt.Errorf("%w: decompress a body: %w", inbox.ErrDamaged, err)
	}
	if len(plain) != size {
		return nil, fmt.Errorf("%w: a compressed body has another size than it states", inbox.ErrDamaged)
	}
	return plain, nil
}

// statedSize returns the size of a compressed body's content, or zero if it states none that NewBody could have written.
func statedSize(compressed []byte) int {
	var header zstd.Header
	if header.Decode(compressed) != nil || header.FrameContentSize > maxCompressed {
		return 0
	}
	return int(header.FrameContentSize)
}
