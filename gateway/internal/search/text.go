package search

import (
	"bytes"
	"errors"
	"html"
	"strconv"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/postern-gateway/postern/inbox"
)

// A Text is what someone has typed into the search box: an event's id, a delivery id, a subject, or a part of a body.
type Text struct {
	given  string
	folded []byte
	id     inbox.ID // zero unless it has the form of an event's id
}

// ParseText drops the spaces around a text. Nothing else in it has a special meaning.
func ParseText(text string) (*Text, error) {
	text = strings.TrimSpace(text)
	if text == "" {
		return nil, errors.New("there is nothing but spaces to search for")
	}
	t := &Text{given: text, folded: appendFolded(nil, []byte(text))}
	if id, err := inbox.ParseID(text); err == nil {
		t.id = id
	}
	return t, nil
}

// names reports whether the text is one of an event's ids, or its subject.
func (t *Text) names(e *inbox.Event) bool {
	return t.id == e.ID || t.given == e.Subject || t.given == e.DeliveryID
}

// isInRequest reports whether the text is in a request's content or its query.
func (t *Text) isInRequest(r inbox.Request, content []byte) bool {
	return t.IsIn(content) || r.Query != "" && t.IsIn([]byte(r.Query))
}

// IsIn reports whether a body has the text in any letter case. It looks behind the escapes of forms, JSON and XML, since an
// erasure must find josé@example.com also where it is written jos\u00e9%40example.com.
func (t *Text) IsIn(content []byte) bool {
	if containsFolded(content, t.folded) {
		return true
	}
	// JSON is unescaped twice, for a string that holds JSON itself.
	for _, unescape := range []func([]byte) []byte{unescapeForm, unescapeJSON, unescapeJSON, unescapeXML} {
		plain := unescape(content)
		if plain == nil {
			continue
		}
		content = plain
		if containsFolded(content, t.folded) {
			return true
		}
	}
	return false
}

// Each of the functions below returns nil if a text has none of its escapes, and leaves one that is broken as it is.

func unescapeForm(text []byte) []byte {
	if isJSON := bytes.HasPrefix(text, []byte("{")) || bytes.HasPrefix(text, []byte("[")); !isJSON && bytes.IndexByte(text, '+') >= 0 {
		text = bytes.ReplaceAll(text, []byte("+"), []byte(" "))
	} else if bytes.IndexByte(text, '%') < 0 {
		return nil
	}
	return replaceEscapes(text, '%', func(plain, rest []byte) ([]byte, int) {
		if value, ok := hexAt(rest, 2); ok {
			return append(plain, byte(value)), 2
		}
		return append(plain, '%'), 0
	})
}

func unescapeJSON(text []byte) []byte {
	if bytes.IndexByte(text, '\\') < 0 {
		return nil
	}
	return replaceEscapes(text, '\\', func(plain, rest []byte) ([]byte, int) {
		if len(rest) == 0 {
			return append(plain, '\\'), 0
		}
		if i := strings.IndexByte(`"\/bfnrt`, rest[0]); i >= 0 {
			return append(plain, "\"\\/\b\f\n\r\t"[i]), 1
		}
		r, ok := hexAt(rest[1:], 4)
		if rest[0] != 'u' || !ok {
			return append(plain, '\\'), 0
		}
		if after, isEscape := bytes.CutPrefix(rest[5:], []byte(`\u`)); isEscape && utf16.IsSurrogate(r) {
			if low, ok := hexAt(after, 4); ok {
				return utf8.AppendRune(plain, utf16.DecodeRune(r, low)), len(`uD83D\uDE00`)
			}
		}
		return utf8.AppendRune(plain, r), len("u00e9")
	})
}

func unescapeXML(text []byte) []byte {
	if !bytes.HasPrefix(text, []byte("<")) || bytes.IndexByte(text, '&') < 0 {
		return nil
	}
	return []byte(html.UnescapeString(string(text)))
}

// replaceEscapes copies a text. At each mark, decode appends what the escape stands for, and says how much of the rest it has used.
func replaceEscapes(text []byte, mark byte, decode func(plain, rest []byte) ([]byte, int)) []byte {
	plain := make([]byte, 0, len(text))
	for {
		before, rest, found := bytes.Cut(text, []byte{mark})
		plain = append(plain, before...)
		if !found {
			return plain
		}
		var used int
		plain, used = decode(plain, rest)
		text = rest[used:]
	}
}

// hexAt reads the hex digits at the start of a text.
func hexAt(text []byte, digits int) (rune, bool) {
	if len(text) < digits {
		return 0, false
	}
	value, err := strconv.ParseUint(string(text[:digits]), 16, 16)
	return rune(value), err == nil
}
