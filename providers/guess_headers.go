package providers

import (
	"fmt"
	"maps"
	"net/http"
	"slices"
	"strings"
)

// proxiesSet reports whether proxies and load balancers write a header of this name themselves.
func proxiesSet(name string) bool { return name == "X-Request-Id" }

func cameThroughProxy(h http.Header) bool {
	for name := range h {
		for _, start := range []string{"x-forwarded-", "forwarded", "via", "x-real-ip", "x-envoy-", "x-amzn-trace-id", "cf-ray"} {
			if strings.HasPrefix(strings.ToLower(name), start) {
				return true
			}
		}
	}
	return false
}

func passOn(name string) string {
	return fmt.Sprintf("Have every proxy before the gateway pass %s on unchanged.", name)
}

func stripped(name string) fault {
	return fault{"header_stripped", fmt.Sprintf("%s is missing, and the signature cannot be checked without it. A proxy may have stripped it.", name), passOn(name)}
}

// missingHeader names a header that the signature covers and the request lacks.
func (t *trial) missingHeader() string {
	for _, places := range []fields{t.signedAt.fields, t.id} {
		if places.firstHeader() != "" && places.inHeader(t.header) == "" {
			return places.firstHeader()
		}
	}
	for _, name := range t.signed.headers() {
		if headerValue(t.header, name) == "" {
			return name
		}
	}
	return ""
}

func (t *trial) explainNoSignature() Diagnosis {
	p := t.provider
	own := t.signature.headers[0]
	for _, name := range slices.Sorted(maps.Keys(t.header)) {
		for _, line := range t.header[name] {
			t.readOffers(line, fault{"header_renamed", fmt.Sprintf("The right signature came in %s, and not in %s.", name, own), passOn(own)})
		}
	}
	if found, ok := t.ask(question{guesses: slices.Values([]guess{t.asSent()})}); ok {
		return found.proven()
	}
	f := fault{"no_signature",
		fmt.Sprintf("There is no %s header. The request is not from %s, or the sender has no secret to sign with, or a proxy stripped the header.", own, p.title),
		"If the request is expected, check that the sender has the secret. " + passOn(own)}
	for _, name := range p.readHeaders() {
		if !proxiesSet(name) && headerValue(t.header, name) != "" {
			f.cause = "header_stripped"
			f.summary = fmt.Sprintf("%s is missing, though %s, which %s also sends, is there. A proxy stripped it, or the sender has no secret to sign with.", own, name, p.title)
			break
		}
	}
	d := f.likely()
	d.Tried = []string{"the signature in another header"}
	return d
}

// otherIDs guesses that the signed id is still somewhere in the request: a
// proxy may keep it under another name, or in a list with its own.
func (t *trial) otherIDs(yield func(guess) bool) {
	const mostIDs, longestID = 500, 256
	p, g := t.provider, t.asSent()
	seen := map[string]bool{"": true, t.sent.id: true}
	try := func(id, where string) bool {
		if seen[id] || len(seen) > mostIDs || len(id) > longestID {
			return true
		}
		seen[id] = true
		cause, what := "id_overwritten", "overwritten"
		if t.sent.id == "" {
			cause, what = "header_stripped", "stripped"
		}
		g.values.id = id
		g.fault = fault{cause, fmt.Sprintf("%s was %s on the way: the signature is right for an id that is in %s.", t.id.firstHeader(), what, where), passOn(t.id.firstHeader())}
		return yield(g)
	}

	names := slices.Sorted(maps.Keys(t.header))
	isID := func(name string) bool { return strings.HasSuffix(strings.ToLower(name), "id") }
	ids := slices.DeleteFunc(slices.Clone(names), func(name string) bool { return !isID(name) })
	for _, name := range append(ids, slices.DeleteFunc(names, isID)...) {
		for _, line := range t.header[name] {
			parts := strings.FieldsFunc(line, func(r rune) bool { return strings.ContainsRune(` ,;=|"`, r) })
			for _, id := range append(parts, line) {
				if !try(id, "the header "+name) {
					return
				}
			}
		}
	}
	reader := newFieldReader(Request{Body: t.sent.body}, false)
	for _, f := range append(fields{{path: "id"}, {path: "request_id"}}, p.subject...) {
		if f.path != "" && !try(reader.text(f), "the body's "+f.path) {
			return
		}
	}
}
