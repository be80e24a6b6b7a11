package providers

import (
	"crypto/hmac"
	"crypto/sha256"
	"hash"
	"sync"
)

// A signature is an HMAC-SHA256.
type signature [sha256.Size]byte

// A mac computes signatures under one key. It is safe for concurrent use.
type mac struct {
	// Setting up an HMAC costs two hash blocks and several allocations, so
	// states are reused. Only the pool's closure holds the key, which keeps it
	// out of a printed Verifier or Signer.
	states sync.Pool
}

type macState struct {
	hash    hash.Hash
	scratch []byte
}

func newMAC(key []byte) *mac {
	return &mac{states: sync.Pool{New: func() any { return &macState{hash: hmac.New(sha256.New, key)} }}}
}

// sign streams the filled template through the HMAC, so the body is never copied.
func (m *mac) sign(t template, v signedValues) signature {
	state := m.states.Get().(*macState)
	defer m.states.Put(state)

	state.hash.Reset()
	for _, part := range t {
		switch part {
		case bodyPlaceholder:
			state.hash.Write(v.body)
		case idPlaceholder:
			state.writeString(v.id)
		case timestampPlaceholder:
			state.writeString(v.timestamp)
		default:
			state.writeString(part)
		}
	}
	state.scratch = state.hash.Sum(state.scratch[:0])
	return signature(state.scratch)
}

func (s *macState) writeString(text string) {
	s.scratch = append(s.scratch[:0], text...)
	s.hash.Write(s.scratch)
}
