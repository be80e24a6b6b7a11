package journal

import (
	"bytes"
	"encoding/binary"
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/postern-gateway/postern/inbox"
)

func textOf(size int) []byte { return bytes.Repeat([]byte("some text "), size/10+1)[:size] }

func TestOnlyALargeBodyThatShrinksIsCompressed(t *testing.T) {
	noise := make([]byte, 1<<20)
	_, _ = rand.NewChaCha8([32]byte{}).Read(noise) // it never fails
	for name, c := range map[string]struct {
		body []byte
		want bool
	}{
		"none":             {nil, false},
		"small":            {textOf(minCompressed - 1), false},
		"just large":       {textOf(minCompressed), true},
		"over the window":  {textOf(2 * compressionWindow), true},
		"noise":            {noise[:8000], false},
		"much noise":       {noise, false},
		"mostly noise":     {slices.Concat(noise[:8000], textOf(1000)), false},
		"over the maximum": {make([]byte, maxCompressed+1), false},
	} {
		body := NewBody(c.body)
		got, err := body.Bytes()
		if body.IsCompressed() != c.want || err != nil || !bytes.Equal(got, c.body) || body.Size()+body.Savings() != int64(len(c.body)) {
			t.Errorf("%s: compressed is %v, with %d bytes stored, %d saved and %d read (%v)", name, body.IsCompressed(), body.Size(), body.Savings(), len(got), err)
		}
	}
}

// The journal's own checksum finds damage first. These are bodies that have passed it.
func TestAWrongCompressedBodyIsDamageAndNeverOtherBytes(t *testing.T) {
	plain := textOf(5000)
	good := NewBody(plain).stored
	stating := func(size uint64) []byte { // a frame with one block, of 128 KiB of the letter x
		return append(binary.LittleEndian.AppendUint64([]byte("\x28\xb5\x2f\xfd\xc0\x38"), size), "\x03\x00\x10x"...)
	}
	if got, err := decompress(stating(128<<10), nil); err != nil || len(got) != 128<<10 {
		t.Fatalf("the test's own frame gives %d bytes (%v)", len(got), err)
	}
	for name, stored := range map[string][]byte{
		"empty": nil, "cut": good[:len(good)-1], "twice": slices.Concat(good, good), "not compressed": plain,
		"no size": stating(0), "too small a size": stating(100), "too large a size": stating(200 << 10), "a terabyte": stating(1 << 40),
	} {
		if _, err := decompress(stored, nil); !errors.Is(err, inbox.ErrDamaged) {
			t.Errorf("%s: got %v, want damage", name, err)
		}
	}
	for bit := range 8 * len(good) {
		stored := bytes.Clone(good)
		stored[bit/8] ^= 1 << (bit % 8)
		got, err := decompress(stored, nil)
		if !errors.Is(err, inbox.ErrDamaged) && !bytes.Equal(got, plain) {
			t.Errorf("bit %d: got other bytes (%v)", bit, err)
		}
	}
}
