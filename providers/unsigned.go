package providers

import (
	"net/http"
	"slices"
	"strings"
	"unicode"
)

// An unsignedHeader is one that the vendor documents but does not sign. It is
// passed on for the handlers that read it, and decides nothing here.
type unsignedHeader struct {
	name  string
	value field // what the vendor puts in it
}

// Forward prepares a request to be sent on in the provider's own format. It
// returns a new header with Content-Type and the provider's documented headers
// as they arrived, less the ones that [Signer.Sign] sets. Nothing else is
// copied, so no credential can be.
//
// The id is the [Message.ID] to sign with. It is empty if the scheme or the
// request has no id header.
func (p *Provider) Forward(original http.Header) (h http.Header, id string) {
	h = http.Header{}
	pass := func(name string) {
		if values := headerValues(original, name); len(values) > 0 {
			h[name] = slices.Clone(values)
		}
	}
	pass("Content-Type")
	for _, u := range p.unsigned {
		pass(u.name)
	}
	return h, headerValue(original, p.idHeader)
}

// Headers returns Content-Type and the unsigned headers that the vendor would
// send with body. A header is left out if the body lacks its value, or has one
// that HTTP cannot carry.
func (p *Provider) Headers(body []byte) http.Header {
	h := http.Header{"Content-Type": {"application/json"}}
	fields := newFieldReader(Request{Body: body})
	for _, u := range p.unsigned {
		if value := clip(fields.text(u.value)); value != "" && !strings.ContainsFunc(value, unicode.IsControl) {
			h.Set(u.name, value)
		}
	}
	return h
}
