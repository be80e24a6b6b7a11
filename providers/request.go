package providers

import (
	"net/http"
	"strings"
)

// A Request is a webhook as it arrived. This package neither changes it nor
// keeps it.
type Request struct {
	// Header holds the request's headers, with names in any letter case.
	Header http.Header
	// Body holds the bytes on which the signature is checked.
	Body []byte
	// Content is the inflated body if Body is compressed; nil means the same
	// as Body. Fields are read from it and trusted as signed, so it must be
	// derived from Body alone.
	Content []byte
	// Method is the HTTP method; empty means POST.
	Method string
	// Query is the URL's query as it was sent, without the "?".
	Query string
	// Seal is the result of [Provider.Seal], which stands in for the token and the
	// query of a request that was kept without them. Never take it from a sender.
	Seal string
}

func (r Request) content() []byte {
	if r.Content != nil {
		return r.Content
	}
	return r.Body
}

// headerValues finds a header by its canonical name, even in a map that was
// filled by hand. Among several spellings the choice is fixed, so that the
// value that was verified is the value that is used.
func headerValues(h http.Header, name string) []string {
	if name == "" { // the scheme has no such header
		return nil
	}
	if values, ok := h[name]; ok {
		return values
	}
	spelling := name
	for key := range h {
		if strings.EqualFold(key, name) && (spelling == name || key < spelling) {
			spelling = key
		}
	}
	return h[spelling]
}

// headerValue returns the first value of a header, or "" if there is none.
func headerValue(h http.Header, name string) string {
	if values := headerValues(h, name); len(values) > 0 {
		return values[0]
	}
	return ""
}
