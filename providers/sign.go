package providers

import (
	"fmt"
	"net/http"
	"strings"
	"time"
)

// A Signer signs messages in one scheme with one secret. It is safe for
// concurrent use.
type Signer struct {
	provider *Provider
	method   *method
	mac      *mac
	token    func() string // a function, so that printing a Signer does not show it
}

// A Message is what a [Signer] signs.
type Message struct {
	// ID is used by the schemes that carry an id in a header.
	ID string
	// Time is used by the schemes that carry a timestamp in a header.
	Time time.Time
	// URL is where it will be sent, for the schemes that sign that.
	URL string
	// Body holds the bytes that will be sent.
	Body []byte
}

// NewSigner returns a signer that proves itself as the provider does, which for
// some means sending the secret. It fails for a public key, and for a secret
// that [Provider.CheckSecret] refuses.
func (p *Provider) NewSigner(s Secret) (*Signer, error) {
	m, keys, err := p.methodFor(s)
	if err != nil {
		return nil, err
	}
	shared, ok := keys[0].(*mac)
	if !ok {
		return nil, fmt.Errorf("only %s can sign: the secret is its public key", p.title)
	}
	return &Signer{p, m, shared, func() string { return dropVersion(trimSecret(s)) }}, nil
}

// NewStandardSigner returns a signer for Standard Webhooks. The key is the
// base64 after "whsec_", or the secret's own text if it lacks that prefix.
func NewStandardSigner(s Secret) (*Signer, error) { return standardWebhooks.NewSigner(s) }

// CanResign reports whether one of the provider's events can be passed on as the vendor would send it.
// That is not so for a public key, a token or an element of a batch.
func (p *Provider) CanResign() bool {
	return !p.batch && p.TokenHeader() == "" && p.methods[0].token == nil && !p.methods[0].algorithm.isPublic()
}

// Sign sets the scheme's id, timestamp and signature headers on h, under their
// canonical names, in place of any earlier values. A few schemes add to the
// URL; it returns that query, which must be sent after any that the URL has.
func (s *Signer) Sign(h http.Header, message Message) (query string) {
	m := s.method
	s.provider.Stamp(h, message)
	if m.token != nil {
		return m.token.put(h, s.token())
	}
	if m.addQuery != nil {
		query = m.addQuery(h, message.Body)
	}
	values := signedValues{
		id: message.ID, timestamp: m.signedAt.format.format(message.Time), url: withQuery(message.URL, query), header: h, body: message.Body,
	}
	if m.covered != nil {
		_, whole, _ := strings.Cut(values.url, "?")
		values.body, _ = m.covered(message.Body, whole) // what cannot be signed will be refused
	}
	value := m.signature.format(m.signature.encoding.encode(s.mac.sign(m.signed, values)), values.timestamp)
	for _, name := range m.signature.headers {
		h[name] = []string{value}
	}
	return query
}

// Stamp sets the headers that carry the message's id and time, as [Signer.Sign] does.
func (p *Provider) Stamp(h http.Header, message Message) {
	for _, list := range [...]fields{p.methods[0].id, p.deliveryID} {
		for _, f := range list {
			if f.header != "" {
				h[f.header] = []string{message.ID}
			}
		}
	}
	signedAt := p.methods[0].signedAt
	for _, f := range signedAt.fields {
		if f.header != "" {
			h[f.header] = []string{signedAt.format.format(message.Time)}
		}
	}
}
