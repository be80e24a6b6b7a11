package providers

import (
	"net/http"
	"time"
)

// A Signer signs messages in one scheme with one secret. It is safe for
// concurrent use.
type Signer struct {
	provider *Provider
	mac      *mac
}

// A Message is what a [Signer] signs.
type Message struct {
	// ID is used by the schemes that carry an id in a header.
	ID string
	// Time is used by the schemes that carry a timestamp in a header.
	Time time.Time
	// Body holds the bytes that will be sent.
	Body []byte
}

// NewSigner returns a signer that signs as the provider does. It fails for a
// secret that [Provider.CheckSecret] refuses.
func (p *Provider) NewSigner(s Secret) (*Signer, error) {
	keys, err := p.key.keys(s)
	if err != nil {
		return nil, err
	}
	return &Signer{provider: p, mac: newMAC(keys[0])}, nil
}

// NewStandardSigner returns a signer for Standard Webhooks. The key is the
// base64 after "whsec_", or the secret's own text if it lacks that prefix.
func NewStandardSigner(s Secret) (*Signer, error) { return standardWebhooks.NewSigner(s) }

// Sign sets the scheme's id, timestamp and signature headers on h, under their
// canonical names, in place of any earlier values.
func (s *Signer) Sign(h http.Header, m Message) {
	p := s.provider
	values := signedValues{id: m.ID, timestamp: p.signedAt.format.format(m.Time), body: m.Body}
	if p.idHeader != "" {
		h.Set(p.idHeader, values.id)
	}
	if name := p.signedAt.field.header; name != "" {
		h.Set(name, values.timestamp)
	}
	h.Set(p.signature.header, p.signature.format(s.mac.sign(p.signed, values), values.timestamp))
}
