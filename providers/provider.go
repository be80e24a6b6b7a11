// Package providers verifies, normalises and signs webhooks in the schemes of
// the companies that send them.
//
// The package is pure: bytes, headers and a time go in, and it reads no clock,
// file or socket. Each provider is a short description of its scheme, and one
// engine runs them all. Start with [Lookup], then [Provider.NewVerifier] and
// [Provider.Normalize].
package providers

import "strings"

// A Provider describes how one sender signs its webhooks and where their
// fields are. Get one from [Lookup]. It is safe for concurrent use.
type Provider struct {
	name        string
	title       string
	retryStatus int

	key          keyFormat
	signature    signatureLayout
	signed       template  // the string that the signature covers
	idHeader     string    // holds the template's {id}, if it has one
	signedAt     timeField // the zero value if the signature header holds the time
	window       window
	mismatchHint string // a cause of mismatches that is peculiar to this sender

	// An event's fields. They name signed bytes only: whoever replays a
	// request is free to change the rest.
	deliveryID field
	dedupeWith []field // tell apart the events that share a delivery id
	eventType  typeField
	subject    []field // the first that is present
	eventTime  timeField

	unsigned []unsignedHeader
	sample   string // a body, with {id}, {unix} and {rfc3339} to fill in
}

// Lookup returns the provider with the given name, in any letter case.
func Lookup(name string) (*Provider, bool) {
	for _, p := range builtIn {
		if strings.EqualFold(p.name, name) {
			return p, true
		}
	}
	return nil, false
}

// Names returns the name of every provider, always in the same order.
func Names() []string {
	names := make([]string, len(builtIn))
	for i, p := range builtIn {
		names[i] = p.name
	}
	return names
}

// Name returns the provider's name in configuration, such as "openai".
func (p *Provider) Name() string { return p.name }

// Title returns the provider's name as its vendor writes it, such as "OpenAI".
func (p *Provider) Title() string { return p.title }

// RetryStatus returns the HTTP status that makes this sender try again.
func (p *Provider) RetryStatus() int { return p.retryStatus }
