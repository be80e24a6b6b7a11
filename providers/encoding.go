package providers

import (
	"encoding/base64"
	"encoding/hex"
	"strings"
)

// An encoding writes a signature or a key as text.
type encoding string

const (
	hexEncoding    encoding = "hex"
	base64Encoding encoding = "base64"
)

var encodings = map[string]encoding{"hex": hexEncoding, "base64": base64Encoding}

func (e encoding) encode(raw []byte) string {
	if e == hexEncoding {
		return hex.EncodeToString(raw)
	}
	return base64.StdEncoding.EncodeToString(raw)
}

// decode takes hex in either letter case, and base64 in either alphabet with
// or without padding: the bytes prove the sender, not their spelling.
func (e encoding) decode(text string) (raw []byte, ok bool) {
	var err error
	switch {
	case e == hexEncoding:
		raw, err = hex.DecodeString(text)
	case strings.ContainsAny(text, "-_"):
		raw, err = base64.RawURLEncoding.DecodeString(strings.TrimRight(text, "="))
	default:
		raw, err = base64.RawStdEncoding.DecodeString(strings.TrimRight(text, "="))
	}
	return raw, err == nil
}
