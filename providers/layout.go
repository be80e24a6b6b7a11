package providers

import (
	"fmt"
	"net/http"
	"strings"
)

// A signatureLayout says which header carries the signature and how that
// header is written.
type signatureLayout struct {
	header         string
	separator      string // between entries; empty if there is only one
	timePrefix     string // starts the entry that holds the timestamp, if one does
	prefix         string // starts an entry that holds a signature
	prefixOptional bool
	encoding       encoding
}

// parse returns the signatures that h offers, and the timestamp if the layout
// has one. It skips entries that it cannot read, because a sender may add a
// new version of its scheme beside the old.
func (l signatureLayout) parse(h http.Header) (offered []signature, timestamp string, err error) {
	present := false
	for _, line := range headerValues(h, l.header) {
		for line != "" {
			var entry string
			entry, line = l.cutEntry(line)
			present = present || entry != ""
			if text, ok := strings.CutPrefix(entry, l.timePrefix); ok && l.timePrefix != "" {
				timestamp = text
			} else if s, ok := l.parseSignature(entry); ok {
				offered = append(offered, s)
			}
		}
	}
	switch {
	case !present:
		return nil, "", fmt.Errorf("%w: %s is missing or empty", ErrNoSignature, l.header)
	case len(offered) == 0:
		return nil, "", fmt.Errorf("%w: %s has no entry of the form %s<%s HMAC-SHA256>", ErrMalformed, l.header, l.prefix, l.encoding)
	}
	return offered, timestamp, nil
}

func (l signatureLayout) cutEntry(line string) (entry, rest string) {
	if l.separator != "" {
		line, rest, _ = strings.Cut(line, l.separator)
	}
	return strings.TrimSpace(line), rest
}

func (l signatureLayout) parseSignature(entry string) (signature, bool) {
	text, prefixed := strings.CutPrefix(entry, l.prefix)
	if !prefixed && !l.prefixOptional {
		return signature{}, false
	}
	raw, ok := l.encoding.decode(text)
	if !ok || len(raw) != len(signature{}) {
		return signature{}, false
	}
	return signature(raw), true
}

// format returns the header's value.
func (l signatureLayout) format(s signature, timestamp string) string {
	entry := l.prefix + l.encoding.encode(s[:])
	if l.timePrefix == "" {
		return entry
	}
	return l.timePrefix + timestamp + l.separator + entry
}
