package search

import (
	"bytes"
	"encoding/binary"
	"slices"
	"sync"
	"unicode"
	"unicode/utf8"
)

// maxPooled is the size up to which a buffer for folding is reused.
const maxPooled = 1 << 20

var foldBuffers = sync.Pool{New: func() any { return new([]byte) }}

// containsFolded reports whether a text, once it is folded, has a part that is folded already.
func containsFolded(text, part []byte) bool {
	buffer := foldBuffers.Get().(*[]byte)
	*buffer = appendFolded((*buffer)[:0], text)
	found := bytes.Contains(*buffer, part)
	if cap(*buffer) <= maxPooled {
		foldBuffers.Put(buffer)
	}
	return found
}

// appendFolded appends a copy of a text in which all forms of a letter are the same, and invalid UTF-8 is U+FFFD.
func appendFolded(to, text []byte) []byte {
	const eachByte, topBits = 0x0101010101010101, 0x8080808080808080
	to = slices.Grow(to, len(text))
	for len(text) > 0 {
		// Eight bytes of ASCII go at once. The additions set the top bit of each byte that is at least A, or above Z.
		for len(text) >= 8 && binary.LittleEndian.Uint64(text)&topBits == 0 {
			word := binary.LittleEndian.Uint64(text)
			capitals := (word + (0x80-'A')*eachByte) &^ (word + (0x7f-'Z')*eachByte) & topBits
			to, text = binary.LittleEndian.AppendUint64(to, word|capitals>>2), text[8:]
		}
		if len(text) > 0 {
			r, size := utf8.DecodeRune(text)
			to, text = utf8.AppendRune(to, unicode.ToLower(unicode.ToUpper(r))), text[size:]
		}
	}
	return to
}
