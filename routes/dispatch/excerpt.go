package dispatch

import (
	"cmp"
	"encoding/base64"
	"slices"
	"strings"
)

const (
	maxExcerpt = 256
	// Shorter values are words like "payments" or "events" more often than they are credentials.
	minValueScrubbed   = 9
	minSegmentScrubbed = 16
)

// excerpt returns the start of a target's text, fit to be stored and shown.
func (s *sender) excerpt(text string) string {
	text = s.scrubber.Replace(text)
	return strings.ToValidUTF8(text[:min(len(text), maxExcerpt)], "\uFFFD")
}

// newScrubber hides whatever in a target's configuration may be a credential. Error pages like to
// quote the request's path and headers.
func newScrubber(t Target) *strings.Replacer {
	var secrets []string
	add := func(shortest int, values ...string) {
		for _, value := range values {
			if len(value) >= shortest {
				secrets = append(secrets, value)
			}
		}
	}
	add(1, string(t.Secret))
	for _, values := range t.Header {
		for _, value := range values {
			add(minValueScrubbed, value)
			add(minValueScrubbed, strings.Fields(value)...)
		}
	}
	if user := t.URL.User; user != nil {
		password, _ := user.Password()
		add(1, password, base64.StdEncoding.EncodeToString([]byte(user.Username()+":"+password)))
	}
	add(1, t.URL.RawQuery)
	for _, values := range t.URL.Query() {
		add(minValueScrubbed, values...)
	}
	add(minSegmentScrubbed, strings.Split(t.URL.EscapedPath(), "/")...)

	slices.SortFunc(secrets, func(a, b string) int { return cmp.Compare(len(b), len(a)) })
	var pairs []string
	for _, secret := range secrets {
		pairs = append(pairs, secret, "[hidden]")
	}
	return strings.NewReplacer(pairs...)
}
