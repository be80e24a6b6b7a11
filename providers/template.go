package providers

import (
	"cmp"
	"hash"
	"net/http"
	"regexp"
	"slices"
	"strings"
)

// A template is the string that a sender signs, as a run of placeholders and
// literal text.
type template []string

const (
	bodyPlaceholder      = "{body}"
	timestampPlaceholder = "{timestamp}"
	idPlaceholder        = "{id}"
	urlPlaceholder       = "{url}"
	methodPlaceholder    = "{method}"
	headerPlaceholder    = "{headers." // and a name, and "}"
	anyPlaceholder       = "{"
)

var (
	placeholders = []string{bodyPlaceholder, timestampPlaceholder, idPlaceholder, urlPlaceholder, methodPlaceholder}
	templatePart = regexp.MustCompile(`\{[^{}]*\}|[^{]+|\{`)
)

func parseTemplate(text string) template { return templatePart.FindAllString(text, -1) }

func (t template) String() string { return strings.Join(t, "") }

func (t template) has(placeholder string) bool { return slices.Contains(t, placeholder) }

// joins reports whether one placeholder follows another with nothing between.
func (t template) joins(first, second string) bool {
	for i := 1; i < len(t); i++ {
		if strings.HasPrefix(t[i-1], first) && strings.HasPrefix(t[i], second) {
			return true
		}
	}
	return false
}

// headers names those that the template covers as {headers.NAME}.
func (t template) headers() (names []string) {
	for _, part := range t {
		if name, ok := headerIn(part); ok {
			names = append(names, name)
		}
	}
	return names
}

func headerIn(part string) (name string, ok bool) {
	name, ok = strings.CutPrefix(part, headerPlaceholder)
	return strings.TrimSuffix(name, "}"), ok
}

// signedValues fill a template. They are the text that was sent, since that,
// and not its meaning, is what was signed.
type signedValues struct {
	id, timestamp, url, method string
	header                     http.Header
	body                       []byte
}

// text returns what stands for any part but the body.
func (v *signedValues) text(part string) string {
	switch part {
	case idPlaceholder:
		return v.id
	case timestampPlaceholder:
		return v.timestamp
	case urlPlaceholder:
		return v.url
	case methodPlaceholder:
		return cmp.Or(v.method, http.MethodPost)
	}
	if name, ok := headerIn(part); ok {
		return strings.Join(headerValues(v.header, name), ", ") // every line, so that none can be added
	}
	return part
}

// stream writes the filled template without copying the body. It returns the scratch, for the next call.
func (t template) stream(h hash.Hash, v *signedValues, scratch []byte) []byte {
	for _, part := range t {
		if part == bodyPlaceholder {
			h.Write(v.body)
		} else {
			scratch = append(scratch[:0], v.text(part)...)
			h.Write(scratch)
		}
	}
	return scratch
}

func (t template) fill(v *signedValues) []byte {
	filled := make([]byte, 0, len(v.body)+256)
	for _, part := range t {
		if part == bodyPlaceholder {
			filled = append(filled, v.body...)
		} else {
			filled = append(filled, v.text(part)...)
		}
	}
	return filled
}
