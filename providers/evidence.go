package providers

import (
	"fmt"
	"slices"
	"strings"
)

// LooksSigned reports whether a request has this provider's signature or token, right or wrong.
func (p *Provider) LooksSigned(r Request) bool {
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
