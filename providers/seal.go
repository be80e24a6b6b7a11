package providers

import (
	"fmt"
	"net/url"
	"slices"
	"strings"
)

// Seal returns what must be kept of a request, besides its body and its harmless headers, to verify it
// later: a salted digest of its token, or its query if that is signed. See [Request.Seal]. It is empty
// for most providers. Keep it as private as a password's hash.
func (p *Provider) Seal(r Request) string {
	seal := url.Values{}
	if p.SignsURL() && r.Query != "" {
		seal.Set("query", r.Query)
	}
	for _, m := range p.methods {
		if m.token != nil {
			digests, _ := m.token.digests(&r)
			for _, digest := range digests {
				seal.Add("token", hexEncoding.encode(digest))
			}
		}
	}
	return seal.Encode()
}

func (r *Request) sealed(name string) []string {
	seal, _ := url.ParseQuery(r.Seal) // a damaged one proves nothing
	return seal[name]
}

func (r *Request) query() string {
	if r.Query != "" || r.Seal == "" {
		return r.Query
	}
	return strings.Join(r.sealed("query"), "")
}

func (r *Request) sealedTokens() (digests []signature) {
	for _, text := range r.sealed("token") {
		if raw, ok := hexEncoding.decode(text); ok {
			digests = append(digests, raw)
		}
	}
	return digests
}

// Claims reports whether a request has this provider's signature or token, right or wrong.
func (p *Provider) Claims(r Request) bool {
	return slices.ContainsFunc(p.methods, func(m *method) bool {
		if m.token != nil {
			return len(m.token.sent(&r)) > 0 || r.Seal != "" && len(r.sealedTokens()) > 0
		}
		return slices.ContainsFunc(m.signature.lines(r.Header), func(line string) bool { return strings.TrimSpace(line) != "" })
	})
}

// Evidence returns what a request adds to its body in this provider's scheme. Two requests with the
// same body and the same evidence verify and normalise alike.
func (p *Provider) Evidence(r Request) string {
	text := []byte(r.Seal)
	for _, name := range p.readHeaders() {
		text = fmt.Appendf(text, "%s%q", name, headerValues(r.Header, name))
	}
	return string(text)
}

// Reads reports whether a header, by its canonical name, is one that the provider verifies, takes a
// field from or passes on. Its token's header is not.
func (p *Provider) Reads(header string) bool { return slices.Contains(p.readHeaders(), header) }

func (p *Provider) readHeaders() []string {
	names := p.fieldHeaders()
	for _, m := range p.methods {
		names = slices.Concat(names, m.signature.headers, m.id.headers(), m.signedAt.fields.headers())
	}
	return names
}
