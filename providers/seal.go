package providers

import (
	"net/url"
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
