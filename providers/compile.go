package providers

import (
	"cmp"
	"fmt"
	"maps"
	"net/http"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/tidwall/gjson"
	"golang.org/x/net/http/httpguts"
)

// Custom is the name of every provider that [New] makes.
const Custom = "custom"

// New returns the provider that a scheme describes. The title stands for it in messages. If the
// scheme cannot be right, the error is [SchemeErrors].
func New(title string, s Scheme) (*Provider, error) {
	var c compiler
	p := c.provider(&s)
	if len(c.errs) > 0 {
		return nil, c.errs
	}
	p.name, p.title = Custom, title
	return p, nil
}

// A compiler turns a scheme into a provider, and notes all that is wrong with it.
type compiler struct{ errs SchemeErrors }

func (c *compiler) fail(key, format string, args ...any) {
	c.errs = append(c.errs, SchemeError{key, fmt.Sprintf(format, args...)})
}

// provider takes its ways of proof from proofs, or from s if there are none.
func (c *compiler) provider(s *Scheme, proofs ...Scheme) *Provider {
	p := &Provider{
		successStatus: cmp.Or(s.Success, http.StatusOK),
		retryStatus:   cmp.Or(s.TryAgain, http.StatusServiceUnavailable),
		deliveryID:    c.places("id", s.ID),
		defaultType:   cmp.Or(s.DefaultType, "unknown"),
		subject:       c.places("subject", s.Subject),
		eventTime:     timeField{c.places("time.from", s.Time.From), choose(c, "time.unit", cmp.Or(s.Time.Unit, "auto"), timeFormats)},
		form:          s.Form,
		batch:         s.Batch,
		ignore:        c.members("ignore", s.Ignore),
	}
	for _, proof := range proofs {
		p.methods = append(p.methods, c.method(&proof, c.places("id", proof.ID)))
	}
	if len(proofs) == 0 {
		p.methods = []*method{c.method(s, p.deliveryID)}
	}
	for _, text := range s.DedupeWith {
		if text == "body" {
			p.dedupeWithContent = true
		} else {
			p.dedupeWith = append(p.dedupeWith, c.place("dedupe_with", text))
		}
	}
	for _, text := range s.Type {
		p.eventType = append(p.eventType, c.typeText(text))
	}
	p.forwarded = c.headers("forward", s.Forward)

	switch {
	case p.successStatus/100 != 2:
		c.fail("status.success", "expected a status from 200 to 299")
	case p.retryStatus < 400 || p.retryStatus > 599:
		c.fail("status.try_again", "expected a status from 400 to 599; with any other, the sender would take an event for stored that is not")
	case len(s.Ignore) > 0 && !s.Batch:
		c.fail("ignore", "this applies only to the elements of a batch")
	}
	if token := p.methods[0].token; token != nil && slices.Contains(p.fieldHeaders(), token.header) {
		c.fail("token", "its header is also read as a field or forwarded, which would give the secret away")
	}
	return p
}

func (c *compiler) method(s *Scheme, id fields) *method {
	signs := len(s.Signature.Header) > 0 || s.Signature.Encoding+s.Signature.Prefix != ""
	switch hasToken := s.Token != (Token{}); {
	case signs && !hasToken && !s.Basic:
		return c.signing(s, id)
	case signs || hasToken == s.Basic:
		c.fail("signature", "a scheme needs exactly one of signature, token and basic")
		return &method{}
	}
	for key, given := range map[string]bool{
		"signed": s.Signed != "", "algorithm": s.Algorithm != "", "key": s.Key != "", "timestamp": len(s.Timestamp.From) > 0 || s.Timestamp.Prefix != "",
	} {
		if given {
			c.fail(key, "this applies only to a signature; remove it")
		}
	}
	token := &tokenPlace{query: s.Token.Query, prefix: strings.TrimSpace(s.Token.Prefix)}
	switch {
	case s.Basic:
		token = &tokenPlace{header: "Authorization", prefix: "Basic", basic: true}
	case (s.Token.Header == "") == (s.Token.Query == ""):
		c.fail("token", "it needs either header or query")
	case s.Token.Header != "":
		token.header = c.header("token.header", s.Token.Header)
	}
	return &method{token: token}
}

func (c *compiler) signing(s *Scheme, id fields) *method {
	m := &method{
		algorithm: choose(c, "algorithm", cmp.Or(s.Algorithm, "hmac-sha256"), algorithms),
		signature: signatureLayout{
			headers: c.headers("signature.header", s.Signature.Header), separator: s.Signature.Separator, timePrefix: s.Timestamp.Prefix,
			prefix: s.Signature.Prefix, prefixOptional: s.Signature.PrefixOptional,
			encoding: choose(c, "signature.encoding", s.Signature.Encoding, encodings),
		},
		signed:   parseTemplate(s.Signed),
		signedAt: timeField{c.places("timestamp.from", s.Timestamp.From), choose(c, "timestamp.unit", cmp.Or(s.Timestamp.Unit, "auto"), timeFormats)},
		form:     s.Form,
		window:   bothWays(cmp.Or(s.Timestamp.Window, defaultWindow)),
	}
	m.window.pastIsRetention = s.Timestamp.Retention
	if s.Key != "" {
		m.key.encoding = choose(c, "key", s.Key, keyEncodings)
	}
	if m.algorithm != nil && m.algorithm.isPublic() && (m.key.encoding == textKey || m.key.encoding == whsecKey) {
		c.fail("key", "a public key is written in hex or base64")
	}
	if m.signed.has(idPlaceholder) {
		if m.id = id; len(id) == 0 || len(id.headers()) < len(id) {
			c.fail("signed", "{id} needs an id that is a header; one in the body is signed with the body")
		}
	}
	c.checkLayout(m.signature)
	c.checkTemplate(m)
	c.checkTime(m, s.Timestamp, s.Batch)
	return m
}

func (c *compiler) checkLayout(l signatureLayout) {
	switch {
	case len(l.headers) == 0:
		c.fail("signature.header", "name the header that carries the signature")
	case l.timePrefix != "" && l.separator == "":
		c.fail("signature.separator", `the header holds a time too, so say what stands between the two, such as ","`)
	case l.separator != "" && (strings.Contains(l.prefix, l.separator) || strings.Contains(l.timePrefix, l.separator)):
		c.fail("signature.separator", "it is part of a prefix, so no entry would ever match")
	case l.timePrefix != "" && strings.HasPrefix(l.prefix, l.timePrefix):
		c.fail("timestamp.prefix", "the signature's prefix starts with it, so every signature would be read as the time")
	case !httpguts.ValidHeaderFieldValue(l.separator + l.prefix + l.timePrefix):
		c.fail("signature", "no header can hold a line break")
	}
}

func (c *compiler) checkTemplate(m *method) {
	for i, part := range m.signed {
		name, isHeader := headerIn(part)
		switch {
		case isHeader:
			name = c.header("signed", name)
			if m.signed[i] = headerPlaceholder + name + "}"; slices.Contains(m.signature.headers, name) {
				c.fail("signed", "a signature cannot cover its own header")
			}
		case strings.ContainsAny(part, "{}") && !slices.Contains(placeholders, part):
			c.fail("signed", "%q is no placeholder; there are %s and {headers.NAME}", part, strings.Join(placeholders, ", "))
		}
	}
	if !m.signed.has(bodyPlaceholder) {
		c.fail("signed", "the signed string must hold {body}, or anyone could send any body under a captured signature")
	}
}

func (c *compiler) checkTime(m *method, t Timestamp, batch bool) {
	inHeaders := len(m.signedAt.fields.headers())
	sent := inHeaders > 0 || t.Prefix != ""
	switch {
	case len(t.From) > 0 && t.Prefix != "", inHeaders > 0 && inHeaders < len(t.From):
		c.fail("timestamp", "it is in one of three places: a header, the body, or after a prefix in the signature's header")
	case sent && !m.signed.has(timestampPlaceholder):
		c.fail("signed", "the signed string must hold {timestamp}, or a replay could bring its own time")
	case !sent && m.signed.has(timestampPlaceholder):
		c.fail("signed", "{timestamp} needs a timestamp that is a header, or has a prefix in the signature's header")
	case !m.signsTime() && (t.Window != 0 || t.Retention || t.Unit != ""):
		c.fail("timestamp", "say where it is, with from or prefix")
	case batch && !sent && m.signsTime():
		c.fail("timestamp.from", "a batch is an array, which has no such field, so it would pass at any age; for each element's time, use time")
	case m.signedAt.format == anyTime && m.signed.joins(timestampPlaceholder, anyPlaceholder):
		c.fail("timestamp.unit", "nothing stands between {timestamp} and what follows it, so a replay could move digits; say s, ms or rfc3339")
	case t.Window < 0:
		c.fail("timestamp.window", "it cannot be negative")
	}
}

func choose[T any](c *compiler, key, name string, choices map[string]T) T {
	chosen, ok := choices[strings.ToLower(name)]
	if !ok {
		c.fail(key, "expected one of: %s", strings.Join(slices.Sorted(maps.Keys(choices)), ", "))
	}
	return chosen
}

// header returns a name in Go's spelling, in which reading it is a single map lookup.
func (c *compiler) header(key, name string) string {
	if !httpguts.ValidHeaderFieldName(name) {
		c.fail(key, "expected the name of a header, such as X-Signature")
	} else if strings.EqualFold(name, "Host") {
		c.fail(key, "Host cannot be read, and proxies change it; if it is signed, write the host's name into signed")
	}
	return http.CanonicalHeaderKey(name)
}

func (c *compiler) headers(key string, names []string) (canonical []string) {
	for _, name := range names {
		canonical = append(canonical, c.header(key, name))
	}
	return canonical
}

var bodyPath = regexp.MustCompile(`^body(\.[^.\s{}\[\]|]+)+$`)

func (c *compiler) place(key, text string) field {
	if name, ok := strings.CutPrefix(text, "headers."); ok {
		return field{header: c.header(key, name)}
	}
	if !bodyPath.MatchString(text) {
		c.fail(key, "expected a place such as body.data.id, body.items.0.id or headers.X-Event-Id")
		return field{}
	}
	names := strings.Split(text, ".")[1:]
	escaped := make([]string, len(names))
	for i, name := range names {
		escaped[i] = gjson.Escape(name)
	}
	return field{path: strings.Join(escaped, "."), names: names}
}

func (c *compiler) places(key string, texts []string) (list fields) {
	for _, text := range texts {
		list = append(list, c.place(key, text))
	}
	return list
}

// members returns the names of an object's own members, each written bare or as a place.
func (c *compiler) members(key string, texts []string) (names []string) {
	for _, text := range texts {
		name := strings.TrimPrefix(text, "body.")
		if strings.Contains(name, ".") {
			c.fail(key, "expected a member of the element itself, such as body.attempt; a nested one cannot be left out")
		}
		names = append(names, name)
	}
	return names
}

func (c *compiler) typeText(text string) (t typeText) {
	if !strings.Contains(text, "{") {
		return typeText{parts: []typePart{{field: c.place("type", text)}}}
	}
	for _, part := range parseTemplate(text) {
		if !strings.ContainsAny(part, "{}") {
			t.suffix += part
			continue
		}
		place, lower := strings.CutSuffix(strings.TrimSuffix(part[1:], "}"), "|lower")
		t.parts, t.suffix = append(t.parts, typePart{t.suffix, c.place("type", place), lower}), ""
	}
	return t
}

const defaultWindow = 5 * time.Minute
