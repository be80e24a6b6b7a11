// Package codec encodes and decodes the checksummed binary values that the embedded inbox stores.
package codec

import (
	"encoding/binary"
	"encoding/hex"
	"hash/crc32"
	"net/http"
	"slices"
	"time"
	"unsafe"

	"github.com/postern-gateway/postern/inbox"
)

const fingerprintSize = 4

// Castagnoli is the table for CRC-32C, which every stored checksum uses.
var Castagnoli = crc32.MakeTable(crc32.Castagnoli)

// A Codec writes or reads a value's fields, in the order of the calls. So one method per type describes the stored format
// in both directions.
type Codec struct {
	buf     []byte
	Reading bool
	borrows bool // see [Peek]
	short   bool // a read ran past the end
}

// Value is a type with a stored format. Its Fields method passes each field to the codec.
type Value interface{ Fields(c *Codec) }

// Encode returns v's fields followed by their checksum.
func Encode(v Value, sizeHint int) []byte { return encode(v, sizeHint, 0) }

// EncodePadded is [Encode] with as many zeros after the fields as make the result this long. Decoding ignores them.
func EncodePadded(v Value, size int) []byte { return encode(v, size, size) }

func encode(v Value, sizeHint, minSize int) []byte {
	c := Codec{buf: make([]byte, 0, sizeHint)}
	v.Fields(&c)
	c.buf = append(c.buf, make([]byte, max(minSize-crc32.Size-len(c.buf), 0))...)
	return binary.BigEndian.AppendUint32(c.buf, Checksum(c.buf))
}

// Decode is the reverse of [Encode]. v keeps no part of data.
func Decode(data []byte, v Value) error { return decode(data, v, false) }

// Peek is [Decode] for a scan that drops most values at once. The strings in v are parts of data, and its lists
// reuse the capacity that they had. So nothing in v may be kept once data changes or v is used again.
func Peek(data []byte, v Value) error { return decode(data, v, true) }

func decode(data []byte, v Value, borrows bool) error {
	end := len(data) - crc32.Size
	if end < 0 || Checksum(data[:end]) != binary.BigEndian.Uint32(data[end:]) {
		return inbox.ErrDamaged
	}
	c := Codec{buf: data[:end], Reading: true, borrows: borrows}
	v.Fields(&c)
	if c.short {
		return inbox.ErrDamaged
	}
	return nil
}

// More reports whether another field follows. Add a new field at the end of its value, guarded by More, so that older
// values can still be read.
func (c *Codec) More() bool { return !c.Reading || len(c.buf) > 0 }

// Optional is More for trailing fields that are written only if they are needed. If only zeros are left, they are padding
// or fields with their zero values, so there is nothing to read.
func (c *Codec) Optional(needed bool) bool {
	if c.Reading {
		return slices.ContainsFunc(c.buf, func(b byte) bool { return b != 0 })
	}
	return needed
}

func (c *Codec) take(n int) []byte {
	if n < 0 || n > len(c.buf) {
		c.buf, c.short = nil, true
		return nil
	}
	taken := c.buf[:n]
	c.buf = c.buf[n:]
	return taken
}

// Number stores an integer as a varint.
func Number[T ~int | ~int64 | ~uint32 | ~uint64](c *Codec, v *T) {
	if !c.Reading {
		c.buf = binary.AppendVarint(c.buf, int64(*v))
		return
	}
	n, size := binary.Varint(c.buf)
	if size <= 0 {
		size = -1
	}
	c.take(size)
	*v = T(n)
}

// Text stores a string after its length.
func Text[T ~string](c *Codec, v *T) {
	size := len(*v)
	Number(c, &size)
	switch {
	case c.borrows:
		text := c.take(size)
		*v = T(unsafe.String(unsafe.SliceData(text), len(text)))
	case c.Reading:
		*v = T(c.take(size))
	default:
		c.buf = append(c.buf, *v...)
	}
}

// List stores a slice after its length, calling element for each item.
func List[T any](c *Codec, v *[]T, element func(*Codec, *T)) {
	count := len(*v)
	Number(c, &count)
	if c.Reading && count != 0 {
		if count < 0 || count > len(c.buf) { // every element takes a byte or more
			c.take(-1)
			return
		}
		if c.borrows && cap(*v) >= count {
			*v = (*v)[:count]
			clear(*v)
		} else {
			*v = make([]T, count)
		}
	}
	for i := range *v {
		element(c, &(*v)[i])
	}
}

// Fixed stores bytes whose length the reader already knows.
func (c *Codec) Fixed(v []byte) {
	if c.Reading {
		copy(v, c.take(len(v)))
	} else {
		c.buf = append(c.buf, v...)
	}
}

// Present stores a condition and returns it, so that fields can depend on it.
func (c *Codec) Present(is bool) bool {
	b := [1]byte{}
	if is {
		b[0] = 1
	}
	c.Fixed(b[:])
	return b[0] != 0
}

// Fingerprint stores eight hex digits as four bytes, and any other text as it is.
func (c *Codec) Fingerprint(v *string) {
	packed, err := hex.DecodeString(*v)
	switch {
	case !c.Present(err == nil && len(packed) == fingerprintSize && hex.EncodeToString(packed) == *v):
		Text(c, v)
	case c.Reading:
		*v = hex.EncodeToString(c.take(fingerprintSize))
	default:
		c.Fixed(packed)
	}
}

// Header stores HTTP headers.
func (c *Codec) Header(v *http.Header) {
	count := len(*v)
	Number(c, &count)
	if !c.Reading {
		for name, values := range *v {
			Text(c, &name)
			List(c, &values, Text)
		}
		return
	}
	for *v = (http.Header{}); count > 0 && !c.short; count-- {
		var name string
		var values []string
		Text(c, &name)
		List(c, &values, Text)
		(*v)[name] = values
	}
}

// SkipHeader reads past what Header stored, without allocating.
func (c *Codec) SkipHeader() {
	skipText := func() {
		var size int
		Number(c, &size)
		c.take(size)
	}
	var names, values int
	for Number(c, &names); names > 0 && !c.short; names-- {
		skipText()
		for Number(c, &values); values > 0 && !c.short; values-- {
			skipText()
		}
	}
}

// Nested stores a value after its size, so that it can gain fields although others follow it.
func (c *Codec) Nested(v Value) {
	inner := Codec{Reading: c.Reading}
	if !c.Reading {
		v.Fields(&inner)
	}
	size := len(inner.buf)
	Number(c, &size)
	if !c.Reading {
		c.buf = append(c.buf, inner.buf...)
		return
	}
	inner.buf = c.take(size)
	v.Fields(&inner)
	c.short = c.short || inner.short
}

// Time keeps seconds and nanoseconds apart, since a sender's time can lie outside the range of UnixNano.
func (c *Codec) Time(v *time.Time) {
	if !c.Present(!v.IsZero()) {
		return
	}
	seconds, nanos := v.Unix(), int64(v.Nanosecond())
	Number(c, &seconds)
	Number(c, &nanos)
	if c.Reading {
		*v = time.Unix(seconds, nanos).UTC()
	}
}

// Checksum returns the CRC-32C of data.
func Checksum(data []byte) uint32 { return crc32.Checksum(data, Castagnoli) }
