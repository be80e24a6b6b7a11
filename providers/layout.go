package providers

import (
	"fmt"
	"net/http"
	"slices"
	"strings"
)

// A signatureLayout says which header carries the signature and how that
// header is written.
type signatureLayout struct {
	headers        []string // its names
	separator      string   // between entries; empty if there is only one
	timePrefix     string   // starts the entry that holds the timestamp, if one does
	prefix         string   // starts an entry that holds a signature
	prefixOptional bool
	encoding       encoding
}

func (l *signatureLayout) lines(h http.Header) (lines []string) {
	for _, name := range l.headers {
		if more := headerValues(h, name); lines == nil {
			lines = more
		} else {
			lines = slices.Concat(lines, more)
		}
	}
	return lines
}

// parse returns the signatures that h offers, and the timestamp if the layout
// has one. It skips entries that it cannot read, because a sender may add a
// new version of its scheme beside the old.
func (l *signatureLayout) parse(h http.Header, a *algorithm) (offered []signature, timestamp string, err error) {
	present := false
	for _, line := range l.lines(h) {
		for line != "" {
			var entry string
			entry, line = l.cutEntry(line)
			present = present || entry != ""
			if text, ok := strings.CutPrefix(entry, l.timePrefix); ok && l.timePrefix != "" {
				timestamp = text
			} else if s, ok := l.parseSignature(entry); ok && a.fits(s) {
				offered = append(offered, s)
			}
		}
	}
	switch {
	case !present:
		return nil, "", fmt.Errorf("%w: %s is missing or empty", ErrNoSignature, l.headers[0])
	case len(offered) == 0:
		return nil, "", fmt.Errorf("%w: %s has no entry of the form %s<%s %s>", ErrMalformed, l.headers[0], l.prefix, l.encoding, a.title)
	}
	return offered, timestamp, nil
}

func (l *signatureLayout) cutEntry(line string) (entry, rest string) {
	if l.separator != "" {
		line, rest, _ = strings.Cut(line, l.separator)
	}
	return strings.TrimSpace(line), rest
}

func (l *signatureLayout) parseSignature(entry string) (signature, bool) {
	text, prefixed := strings.CutPrefix(entry, l.prefix)
	if !prefixed && !l.prefixOptional {
		return nil, false
	}
	return l.encoding.decode(text)
}

// format returns the header's value.
func (l *signatureLayout) format(encoded, timestamp string) string {
	if l.timePrefix == "" {
		return l.prefix + encoded
	}
	return l.timePrefix + timestamp + l.separator + l.prefix + encoded
}
