package providers

import (
	"crypto/ecdsa"
	"crypto/ed25519"
	"crypto/elliptic"
	"crypto/hmac"
	"crypto/sha1"
	"crypto/sha256"
	"crypto/sha512"
	"crypto/x509"
	"hash"
	"math/big"
	"slices"
	"sync"
)

// An algorithm is a kind of signature.
type algorithm struct {
	title             string
	shortest, longest int              // of a signature, in bytes
	hash              func() hash.Hash // of an HMAC
	publicKey         func(raw []byte) (key, bool)
}

var algorithms = map[string]*algorithm{
	"hmac-sha1":   {title: "HMAC-SHA1", shortest: sha1.Size, longest: sha1.Size, hash: sha1.New},
	"hmac-sha256": {title: "HMAC-SHA256", shortest: sha256.Size, longest: sha256.Size, hash: sha256.New},
	"hmac-sha512": {title: "HMAC-SHA512", shortest: sha512.Size, longest: sha512.Size, hash: sha512.New},
	"ed25519":     {title: "Ed25519", shortest: ed25519.SignatureSize, longest: ed25519.SignatureSize, publicKey: parseEd25519},
	"ecdsa-p256":  {title: "ECDSA P-256", shortest: 56, longest: 72, publicKey: parseP256},
}

func (a *algorithm) isPublic() bool { return a.publicKey != nil }

func (a *algorithm) fits(s signature) bool { return len(s) >= a.shortest && len(s) <= a.longest }

type signature []byte

// A key checks signatures. It is safe for concurrent use, and printing it shows no secret.
type key interface {
	// match returns the index of the first offered signature that is right, or -1.
	match(t template, v signedValues, offered []signature) int
}

// mostPublicChecks bounds the work that one request can ask for. An HMAC needs no bound, since it is
// computed once however many signatures are offered.
const mostPublicChecks = 4

// A mac is the key of an HMAC.
type mac struct {
	// Setting up an HMAC costs two hash blocks and several allocations, so
	// states are reused. Only the pool's closure holds the key.
	states sync.Pool
}

type macState struct {
	hash    hash.Hash
	scratch []byte
}

func newMAC(a *algorithm, key []byte) *mac {
	return &mac{states: sync.Pool{New: func() any { return &macState{hash: hmac.New(a.hash, key)} }}}
}

// sum leaves the signature in the state's scratch. The caller gives the state back.
func (m *mac) sum(t template, v signedValues) *macState {
	state := m.states.Get().(*macState)
	state.hash.Reset()
	state.scratch = state.hash.Sum(t.stream(state.hash, &v, state.scratch)[:0])
	return state
}

func (m *mac) sign(t template, v signedValues) signature {
	state := m.sum(t, v)
	defer m.states.Put(state)
	return slices.Clone(state.scratch)
}

func (m *mac) match(t template, v signedValues, offered []signature) int {
	state := m.sum(t, v)
	defer m.states.Put(state)
	return slices.IndexFunc(offered, func(s signature) bool { return hmac.Equal(s, state.scratch) })
}

type ed25519Key ed25519.PublicKey

func parseEd25519(raw []byte) (key, bool) {
	if parsed, err := x509.ParsePKIXPublicKey(raw); err == nil {
		raw, _ = parsed.(ed25519.PublicKey)
	}
	// Anyone can sign for a key of zeros, which is what people write as a placeholder.
	return ed25519Key(raw), len(raw) == ed25519.PublicKeySize && slices.Max(raw[1:len(raw)-1]) != 0
}

func (k ed25519Key) match(t template, v signedValues, offered []signature) int {
	message := t.fill(&v) // Ed25519 cannot stream
	return slices.IndexFunc(offered[:min(len(offered), mostPublicChecks)], func(s signature) bool {
		return ed25519.Verify(ed25519.PublicKey(k), message, s)
	})
}

type p256Key struct{ *ecdsa.PublicKey }

func parseP256(raw []byte) (key, bool) {
	if point, err := ecdsa.ParseUncompressedPublicKey(elliptic.P256(), raw); err == nil {
		return p256Key{point}, true
	}
	parsed, _ := x509.ParsePKIXPublicKey(raw) // nil if it fails
	k, ok := parsed.(*ecdsa.PublicKey)
	return p256Key{k}, ok && k.Curve == elliptic.P256()
}

// match takes a signature in DER, or as its two numbers side by side.
func (k p256Key) match(t template, v signedValues, offered []signature) int {
	h := sha256.New()
	digest := h.Sum(t.stream(h, &v, nil)[:0])
	return slices.IndexFunc(offered[:min(len(offered), mostPublicChecks)], func(s signature) bool {
		return ecdsa.VerifyASN1(k.PublicKey, digest, s) ||
			len(s) == 64 && ecdsa.Verify(k.PublicKey, digest, new(big.Int).SetBytes(s[:32]), new(big.Int).SetBytes(s[32:]))
	})
}
