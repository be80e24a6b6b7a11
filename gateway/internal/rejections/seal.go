package rejections

import (
	"maps"
	"net/http"

	"github.com/postern-gateway/postern/inbox"
	"github.com/postern-gateway/postern/providers"
)

// sealHeader is where a kept request has its provider's seal: the digest of its token, or its signed
// query. No sender can set it, since a header's name cannot have a space.
const sealHeader = "Postern seal"

// WithSeal returns a request's header as it is to be kept.
func WithSeal(h http.Header, seal string) http.Header {
	if seal != "" {
		h = maps.Clone(h)
		h[sealHeader] = []string{seal}
	}
	return h
}

// Unseal returns a kept request as a provider takes it. Its Header is fit to be shown.
func Unseal(kept inbox.Request) providers.Request {
	r := providers.Request{Header: kept.Header, Body: kept.Body}
	if seal := kept.Header[sealHeader]; len(seal) > 0 {
		r.Header, r.Seal = maps.Clone(kept.Header), seal[0]
		delete(r.Header, sealHeader)
	}
	return r
}
