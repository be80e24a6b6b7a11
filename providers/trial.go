package providers

import (
	"crypto/sha1"
	"fmt"
	"iter"
	"net/http"
	"slices"
	"strings"
	"time"
)

const (
	// trialBudget is how many bytes one diagnosis may hash, and guessCost what
	// a guess counts for besides its body.
	trialBudget = 512 << 20
	guessCost   = 1 << 10
	// mostOffers bounds the signatures that are read from one request.
	mostOffers = 64
)

// A trial looks for what a sender really signed.
type trial struct {
	*method
	provider *Provider
	secrets  []Secret
	keys     []key // the secrets as the provider reads them
	header   http.Header
	sent     signedValues
	arrived  time.Time
	refusal  error
	offers   []offer
	budget   int
}

// An offer is a signature in the request, with what is wrong with its spelling.
type offer struct {
	signature signature
	fault     fault
}

// A guess is one way in which the request could have been signed.
type guess struct {
	keys     []key
	template template
	values   signedValues
	fault    fault
}

// A question is the guesses that make up one explanation.
type question struct {
	about   string
	guesses iter.Seq[guess]
}

func newTrial(v *Verifier, c *check, r *Request, arrived time.Time, refusal error) *trial {
	t := &trial{
		method: c.method, provider: v.provider, secrets: v.texts(), keys: slices.Concat(c.secrets...),
		header: r.Header, arrived: arrived, refusal: refusal, budget: trialBudget, sent: c.sentValues(r, v.base),
	}
	if c.covered != nil {
		var err error
		if t.sent.body, err = c.covered(r.Body, r.query()); err != nil {
			return t // with no offers: what a signature would match says nothing of this body
		}
	}
	proper, _, _ := c.signature.parse(r.Header, c.algorithm) // its error is the refusal
	for _, s := range proper[:min(len(proper), mostOffers)] {
		t.offers = append(t.offers, offer{signature: s})
	}
	for _, line := range c.signature.lines(r.Header) {
		t.readOffers(line, fault{})
	}
	return t
}

// readOffers takes from a header's value whatever could be a signature, in any
// encoding and after any prefix.
func (t *trial) readOffers(line string, where fault) {
	layout := t.signature
	for entry := range strings.FieldsFuncSeq(line, func(r rune) bool { return strings.ContainsRune(` ,;"`, r) }) {
		if text, ok := strings.CutPrefix(entry, layout.timePrefix); ok && layout.timePrefix != "" {
			t.sent.timestamp = text
			continue
		}
		entry = strings.TrimRight(entry, "=")
		entry = entry[strings.LastIndexAny(entry, "=:")+1:]
		for _, e := range []encoding{hexEncoding, base64Encoding} {
			raw, ok := e.decode(entry)
			f := where
			switch {
			case !ok || len(t.offers) >= 2*mostOffers:
				continue
			case e == base64Encoding && len(raw) == 2*t.algorithm.longest:
				raw, _ = hexEncoding.decode(string(raw)) // of the wrong length if it fails
				f = f.and(t.senderFault("signature_encoding", "The signature is written in hex and then in base64, where %s uses %s alone.", t.provider.title, layout.encoding))
			case e != layout.encoding:
				f = f.and(t.senderFault("signature_encoding", "The signature is written in %s, where %s uses %s.", e, t.provider.title, layout.encoding))
			case f == fault{}:
				f = t.senderFault("signature_format", "The signature is not written as %s<%s> in %s.", layout.prefix, layout.encoding, layout.headers[0])
			}
			if t.algorithm.fits(raw) || !t.algorithm.isPublic() && len(raw) >= sha1.Size {
				t.offers = append(t.offers, offer{raw, f})
			}
		}
	}
}

// asSent is the guess that the sender followed the scheme.
func (t *trial) asSent() guess {
	return guess{keys: t.keys, template: t.signed, values: t.sent}
}

// questions returns what is worth trying, the cheap and the common first.
func (t *trial) questions() []question {
	if len(t.offers) == 0 {
		return nil
	}
	questions := []question{
		{"the source's secrets, with the signature in hex or base64 and after any prefix", slices.Values([]guess{t.asSent()})},
	}
	if !t.algorithm.isPublic() {
		questions = append(questions,
			question{"the secret as text or decoded from base64 or hex, with or without its prefix, quotes or a line end", t.otherKeys(t.asSent())},
			question{"an HMAC with another hash", t.otherHashes})
	}
	if t.signed.has(urlPlaceholder) {
		questions = append(questions, question{"the public_url with another scheme, port, final slash or query", t.otherAddresses})
	}
	if t.signed.has(idPlaceholder) {
		questions = append(questions, question{fmt.Sprintf("%s replaced on the way, with its first value in another header or in the body", t.id.firstHeader()), t.otherIDs})
	}
	questions = append(questions,
		question{"a body whose line ends or byte order mark changed on the way", t.otherEnds},
		question{"another signed string, such as the body alone", t.otherTemplates})
	if t.signed.has(timestampPlaceholder) {
		questions = append(questions, question{"the time signed in seconds and sent in milliseconds, the reverse, or stripped", t.otherTimes})
	}
	if tree, ok := parseJSONTree(t.sent.body); ok {
		questions = append(questions, question{"JSON that was re-serialised on the way, with other spaces, escapes or key order", t.otherSerialisations(tree)})
	}
	if t.algorithm.isPublic() {
		return questions
	}
	return append(questions, question{"another reading of the secret together with another signed string", t.otherKeysAndTemplates})
}

// ask returns what is wrong if one of the guesses gives an offered signature.
func (t *trial) ask(q question) (fault, bool) {
	offered, cost := make([]signature, len(t.offers)), 1
	for i, o := range t.offers {
		offered[i] = o.signature
	}
	if t.algorithm.isPublic() {
		cost = 2 * mostPublicChecks
	}
	for g := range q.guesses {
		for _, k := range g.keys {
			if t.budget -= cost * (guessCost + len(g.values.id) + len(g.values.timestamp) + len(g.values.body)); t.budget < 0 {
				return fault{}, false
			}
			if i := k.match(g.template, g.values, offered); i >= 0 {
				if found := g.fault.and(t.offers[i].fault); found != (fault{}) {
					return found, true
				}
				return t.malformed(), true // signed as sent, so the id or the time is unreadable
			}
		}
	}
	return fault{}, false
}
