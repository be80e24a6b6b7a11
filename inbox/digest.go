package inbox

import "crypto/sha256"

// Digest stands for a text that a sender chose, which may be of any length and hold any bytes.
// Every engine stores the same digests, so that a backup can move between them.
type Digest [16]byte

// DigestOf returns the digest of a text within a scope, such as a source or a target.
// The empty text has the zero digest.
func DigestOf(scope, text string) Digest {
	if text == "" {
		return Digest{}
	}
	var small [256]byte
	sum := sha256.Sum256(append(append(append(small[:0], scope...), 0), text...))
	return Digest(sum[:len(Digest{})])
}

// IsZero reports whether d stands for the empty text.
func (d Digest) IsZero() bool { return d == Digest{} }

// Digest returns the digest of the arrival's dedupe key. Where it can, it starts like the unscoped
// digest of the delivery id, so that one index serves to find an event by either.
func (a *Arrival) Digest() Digest {
	digest := DigestOf(a.Event.Source, a.DedupeKey)
	if a.KeyHoldsDeliveryID && a.Event.DeliveryID != "" {
		name := DigestOf("", a.Event.DeliveryID)
		copy(digest[:HalfDigest], name[:])
	}
	return digest
}

// HalfDigest is the length of that shared start.
const HalfDigest = len(Digest{}) / 2
