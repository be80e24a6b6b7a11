package providers

import (
	"regexp"
	"slices"
	"strings"
)

// A template is the string that a sender signs, as a run of placeholders and
// literal text.
type template []string

const (
	idPlaceholder        = "{id}"
	timestampPlaceholder = "{timestamp}"
	bodyPlaceholder      = "{body}"
)

var templatePart = regexp.MustCompile(`\{[^{}]*\}|[^{]+|\{`)

func parseTemplate(text string) template { return templatePart.FindAllString(text, -1) }

func (t template) String() string { return strings.Join(t, "") }

func (t template) has(placeholder string) bool { return slices.Contains(t, placeholder) }

// signedValues fill a template. The id and the timestamp are the text that
// was sent, since that, and not its meaning, is what was signed.
type signedValues struct {
	id, timestamp string
	body          []byte
}
