package providers

import (
	"bytes"
	"cmp"
	"fmt"
	"net/http"
	"strings"
	"time"
)

// A method is one way in which a sender proves itself: a signature, or else a token.
type method struct {
	token *tokenPlace

	algorithm    *algorithm
	key          keyFormat
	signature    signatureLayout
	signed       template
	id           fields    // the headers that fill {id}
	signedAt     timeField // has no fields if the signature's header holds the time, or nothing does
	form         bool      // a time in the body may be a form's field
	window       window
	mismatchHint string // a cause of mismatches that is peculiar to this sender

	// For odd senders: other spellings of the URL that they may have signed, what they sign in place of
	// the body, and the query that they add for it.
	otherURLs func(url string) []string
	covered   func(body []byte, query string) ([]byte, error)
	addQuery  func(h http.Header, body []byte) string
}

func (m *method) signsTime() bool { return m.signature.timePrefix != "" || len(m.signedAt.fields) > 0 }

// timeHeader names the header that carries the signed time, if one does.
func (m *method) timeHeader() string {
	if m.signature.timePrefix != "" {
		return m.signature.headers[0]
	}
	return m.signedAt.fields.firstHeader()
}

// A claim is what a request's headers say was signed, not yet checked.
type claim struct {
	offered  []signature
	values   signedValues
	signedAt time.Time // zero if the headers carry no time
}

// sentValues fills in all that a signature may cover. The base is the public URL without its query.
func (m *method) sentValues(r *Request, base string) signedValues {
	v := signedValues{id: m.id.inHeader(r.Header), timestamp: m.signedAt.fields.inHeader(r.Header), method: r.Method, header: r.Header, body: r.Body}
	if base != "" {
		v.url = withQuery(base, r.query())
	}
	return v
}

func (m *method) readClaim(r *Request, base string) (claim, error) {
	offered, timestamp, err := m.signature.parse(r.Header, m.algorithm)
	if err != nil {
		return claim{}, err
	}
	c := claim{offered: offered, values: m.sentValues(r, base)}
	c.values.timestamp = cmp.Or(timestamp, c.values.timestamp)

	if holdsStartOfBody(c.values.id, c.values.body) {
		return claim{}, fmt.Errorf("%w: %s holds a part of another request, not an id", ErrMalformed, m.id.firstHeader())
	}
	if name := m.timeHeader(); name != "" {
		var ok bool
		if c.signedAt, ok = m.signedAt.format.parse(c.values.timestamp); !ok {
			return claim{}, fmt.Errorf("%w: %s gives no time in %v", ErrMalformed, name, m.signedAt.format)
		}
		// Zeros can move from the end of an id or a body to the time, and leave it the same.
		if strings.HasPrefix(c.values.timestamp, "0") && m.signed.joins(anyPlaceholder, timestampPlaceholder) {
			return claim{}, fmt.Errorf("%w: the time in %s starts with a zero", ErrMalformed, name)
		}
	}
	if m.covered != nil {
		c.values.body, err = m.covered(r.Body, r.query())
	}
	return c, err
}

// holdsStartOfBody spots a replay that cuts "{id}.{timestamp}.{body}" at other
// dots. If a body contains ".1767225600.", all that precedes it can pose as a
// new id under the same signature. Refusing every id with a dot would also
// stop that, but could refuse an authentic request.
func holdsStartOfBody(id string, body []byte) bool {
	dot := strings.LastIndexByte(id, '.')
	if dot < 0 {
		return false
	}
	// A body that is a time with a fraction leaves the true timestamp in the id, and digits as the body.
	const digits = "0123456789"
	last := id[dot+1:]
	cutNumber := len(last) == len("1767225600") && strings.Trim(last, digits) == "" &&
		len(body) > 0 && strings.IndexByte(digits, body[0]) >= 0
	return cutNumber || strings.Contains(id, ".{") || strings.Contains(id, ".[") || strings.Contains(id, `."`)
}

// movedAcrossQuery spots a replay that cuts "{url}{body}" elsewhere: the body is no JSON document,
// but there is one that starts in the query, or a little way into the body.
func movedAcrossQuery(query string, body []byte) bool {
	if query == "" || isJSON(body) && bytes.ContainsAny(body, "{[") {
		return false
	}
	joined := append([]byte(query), body...)
	const mostStarts = 8
	for range mostStarts {
		start := bytes.IndexAny(joined, "{[")
		if start < 0 {
			break
		}
		if isJSON(joined[start:]) {
			return true
		}
		joined = joined[start+1:]
	}
	return false
}

// match returns the index of the first secret that gives an offered signature.
func (m *method) match(secrets [][]key, c *claim) (secret int, ok bool) {
	if secret, ok = matchAny(secrets, m.signed, c); ok || m.otherURLs == nil {
		return secret, ok
	}
	for _, c.values.url = range m.otherURLs(c.values.url) {
		if secret, ok = matchAny(secrets, m.signed, c); ok {
			break
		}
	}
	return secret, ok
}

func matchAny(secrets [][]key, t template, c *claim) (secret int, ok bool) {
	for i, keys := range secrets {
		for _, k := range keys {
			if k.match(t, c.values, c.offered) >= 0 {
				return i, true
			}
		}
	}
	return 0, false
}

// mismatch explains why no secret matched. A missing id is blamed only here,
// because a request that was signed with an empty one is authentic.
func (m *method) mismatch(c *claim) error {
	name := m.signature.headers[0]
	switch {
	case m.id != nil && c.values.id == "":
		return fmt.Errorf("%w: %s is missing or empty", ErrMalformed, m.id.firstHeader())
	case m.mismatchHint != "":
		return fmt.Errorf("%w: %s matches no secret; %s", ErrMismatch, name, m.mismatchHint)
	case m.signed.has(urlPlaceholder):
		return fmt.Errorf("%w: %s matches no secret; the URL is signed too, so check public_url", ErrMismatch, name)
	default:
		return fmt.Errorf("%w: %s matches no secret", ErrMismatch, name)
	}
}

func withQuery(url, query string) string {
	switch {
	case query == "":
		return url
	case strings.Contains(url, "?"):
		return url + "&" + query
	}
	return url + "?" + query
}
