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
