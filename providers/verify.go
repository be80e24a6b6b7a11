package providers

import (
	"crypto/hmac"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"
)

// Options configure a [Verifier].
type Options struct {
	// Secrets holds at least one secret. A request may match any of them.
	Secrets []Secret
	// Tolerance is how far the signed time may be from now, either way. Zero
	// means the provider's default. For WAVIS it never widens the five minutes
	// that a time may be ahead.
	Tolerance time.Duration
	// Retention is how long the caller remembers dedupe keys, which is how old
	// a WAVIS request may be if Tolerance is zero. Zero means 7 days.
	Retention time.Duration
}

// A Verifier checks the requests of one provider against a set of secrets. It
// is safe for concurrent use.
type Verifier struct {
	provider *Provider
	secrets  [][]*mac        // for each secret, a MAC for each key that it can stand for
	texts    func() []Secret // a function, so that printing a Verifier does not show them
	window   window
}

// A Proof describes a request that has the right signature.
type Proof struct {
	// Secret is the index in [Options.Secrets] of the secret that matched.
	Secret int
	// SignedAt is the signed time, and PassesUntil the last instant at which
	// the request passes the window: its dedupe key must live that long. Both
	// are zero if no time is signed.
	SignedAt, PassesUntil time.Time
}

// NewVerifier returns a verifier. It fails if there is no secret, or one that
// [Provider.CheckSecret] refuses.
func (p *Provider) NewVerifier(o Options) (*Verifier, error) {
	if len(o.Secrets) == 0 {
		return nil, fmt.Errorf("no secret; set the one that %s signs with", p.title)
	}
	if o.Tolerance < 0 || o.Retention < 0 {
		return nil, errors.New("tolerance and retention cannot be negative; leave them out for the defaults")
	}
	v := &Verifier{provider: p, secrets: make([][]*mac, len(o.Secrets)), window: p.window.with(o)}
	texts := slices.Clone(o.Secrets)
	v.texts = func() []Secret { return texts }
	for i, secret := range o.Secrets {
		keys, err := p.key.keys(secret)
		if err != nil {
			return nil, fmt.Errorf("secret %d of %d: %w", i+1, len(o.Secrets), err)
		}
		for _, key := range keys {
			v.secrets[i] = append(v.secrets[i], newMAC(key))
		}
	}
	return v, nil
}

// Verify checks r's signature, and then its signed time against now.
//
// The error wraps [ErrNoSignature], [ErrMalformed] or [ErrMismatch] if r is not
// authentic. If it is authentic but outside the window, the error is a
// [*StaleError] and the Proof is filled in all the same.
func (v *Verifier) Verify(r Request, now time.Time) (Proof, error) {
	p := v.provider
	c, err := p.readClaim(r)
	if err != nil {
		return Proof{}, err
	}
	secret, ok := v.match(c)
	if !ok {
		return Proof{}, p.mismatch(c)
	}

	signedAt := c.signedAt
	if p.signedAt.field.path != "" {
		// Read only now, so that no stranger's body is ever parsed.
		signedAt, ok = p.signedAt.format.parse(newFieldReader(r).text(p.signedAt.field))
		if !ok || signedAt.IsZero() {
			return Proof{Secret: secret}, nil // authentic, with no time to judge it by
		}
	}
	proof := Proof{Secret: secret, SignedAt: signedAt, PassesUntil: signedAt.Add(v.window.past)}
	return proof, v.window.check(signedAt, now)
}

// A claim is what a request's headers say was signed, not yet checked.
type claim struct {
	offered  []signature
	values   signedValues
	signedAt time.Time // zero if the headers carry no time
}

func (p *Provider) readClaim(r Request) (claim, error) {
	offered, timestamp, err := p.signature.parse(r.Header)
	if err != nil {
		return claim{}, err
	}
	timeHeader := p.timeHeader()
	if p.signature.timePrefix == "" {
		timestamp = headerValue(r.Header, timeHeader)
	}
	c := claim{offered: offered, values: signedValues{id: headerValue(r.Header, p.idHeader), timestamp: timestamp, body: r.Body}}

	if holdsStartOfBody(c.values.id, c.values.body) {
		return claim{}, fmt.Errorf("%w: %s holds a part of another request, not an id", ErrMalformed, p.idHeader)
	}
	if timeHeader != "" {
		var ok bool
		if c.signedAt, ok = p.signedAt.format.parse(timestamp); !ok {
			return claim{}, fmt.Errorf("%w: %s gives no time in %v", ErrMalformed, timeHeader, p.signedAt.format)
		}
	}
	return c, nil
}

// timeHeader names the header that carries the signed time, if one does.
func (p *Provider) timeHeader() string {
	if p.signature.timePrefix != "" {
		return p.signature.header
	}
	return p.signedAt.field.header
}

// holdsStartOfBody spots a replay that cuts "{id}.{timestamp}.{body}" at other
// dots. If a body contains ".1767225600.", all that precedes it can pose as a
// new id under the same signature. Refusing every id with a dot would also
// stop that, but could refuse an authentic request.
func holdsStartOfBody(id string, body []byte) bool {
	dot := strings.LastIndexByte(id, '.')
	if dot < 0 {
		return false
	}
	// A body that is a time with a fraction leaves the true timestamp in the id, and digits as the body.
	const digits = "0123456789"
	last := id[dot+1:]
	cutNumber := len(last) == len("1767225600") && strings.Trim(last, digits) == "" &&
		len(body) > 0 && strings.IndexByte(digits, body[0]) >= 0
	return cutNumber || strings.Contains(id, ".{") || strings.Contains(id, ".[") || strings.Contains(id, `."`)
}

// match returns the index of the first secret that gives an offered signature.
// The body is hashed once per key, however many signatures are offered.
func (v *Verifier) match(c claim) (secret int, ok bool) {
	for i, macs := range v.secrets {
		for _, m := range macs {
			want := m.sign(v.provider.signed, c.values)
			for _, got := range c.offered {
				if hmac.Equal(got[:], want[:]) {
					return i, true
				}
			}
		}
	}
	return 0, false
}

// mismatch explains why no secret matched. A missing id is blamed only here,
// because a request that was signed with an empty one is authentic.
func (p *Provider) mismatch(c claim) error {
	switch {
	case p.idHeader != "" && c.values.id == "":
		return fmt.Errorf("%w: %s is missing or empty", ErrMalformed, p.idHeader)
	case p.mismatchHint != "":
		return fmt.Errorf("%w: %s matches no secret; %s", ErrMismatch, p.signature.header, p.mismatchHint)
	default:
		return fmt.Errorf("%w: %s matches no secret", ErrMismatch, p.signature.header)
	}
}
