package providers

import (
	"encoding/pem"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

const (
	secretPrefix     = "whsec_"
	publicKeyPrefix  = "whpk_"
	privateKeyPrefix = "whsk_"
	byteOrderMark    = "\uFEFF"

	shortestSafeToken = 16
)

// A keyEncoding says how a secret becomes a key. The zero value is text for an HMAC, and for a public
// key whatever it can be read as.
type keyEncoding string

const (
	textKey   keyEncoding = "text"
	hexKey    keyEncoding = "hex"
	base64Key keyEncoding = "base64" // with or without "whsec_" before it
	whsecKey  keyEncoding = "whsec"  // base64 after "whsec_", and text without it
)

var keyEncodings = map[string]keyEncoding{"text": textKey, "hex": hexKey, "base64": base64Key, "whsec": whsecKey}

// A keyFormat says how a secret becomes a key, and which secrets look wrong.
type keyFormat struct {
	encoding     keyEncoding
	needsPrefix  string // tells the secrets of this method from those of the provider's others
	minLength    int    // of the secrets that the vendor issues
	apiKeyPrefix string // marks the vendor's API keys, which get pasted by mistake
}

// CheckSecret returns an error if s cannot be a secret of this provider, and a
// warning if it can be but looks wrong. Neither quotes the secret.
//
// Here and wherever else a secret is taken, whitespace or a byte order mark
// around it is ignored, and so is "v1," before "whsec_".
func (p *Provider) CheckSecret(s Secret) (warning string, err error) {
	m, _, err := p.methodFor(s)
	if err != nil {
		return "", err
	}
	text := dropVersion(trimSecret(s))
	switch length := utf8.RuneCountInString(text); {
	case m.token != nil && length < shortestSafeToken:
		return fmt.Sprintf("the secret is all that proves the sender, and could be guessed; use %d characters or more", shortestSafeToken), nil
	case length < m.key.minLength:
		return fmt.Sprintf("the secret is shorter than the %d characters that %s issues; check that all of it was copied", m.key.minLength, p.title), nil
	case m.key.apiKeyPrefix != "" && strings.HasPrefix(text, m.key.apiKeyPrefix):
		return fmt.Sprintf("the secret looks like an API key; use the signing secret that %s shows for the webhook", p.title), nil
	}
	return "", nil
}

// IsPublicKey reports whether the provider takes s as a public key, with which nothing can be signed.
func (p *Provider) IsPublicKey(s Secret) bool {
	m, _, err := p.methodFor(s)
	return err == nil && m.token == nil && m.algorithm.isPublic()
}

var errOtherMethod = errors.New("the secret is of another kind")

// methodFor returns the first method that can use a secret, and its keys there.
func (p *Provider) methodFor(s Secret) (*method, []key, error) {
	failure := errOtherMethod
	for _, m := range p.methods {
		keys, err := m.keys(s)
		if err == nil {
			return m, keys, nil
		}
		if !errors.Is(err, errOtherMethod) && (errors.Is(failure, errOtherMethod) || m.key.needsPrefix != "") {
			failure = err
		}
	}
	return nil, nil, failure
}

// keys returns each key that s can stand for, the likeliest first.
func (m *method) keys(s Secret) (keys []key, err error) {
	text := dropVersion(trimSecret(s))
	switch {
	case text == "":
		return nil, errors.New("the secret is empty; set it to the webhook's signing secret")
	case !strings.HasPrefix(text, m.key.needsPrefix):
		return nil, errOtherMethod
	case strings.HasPrefix(text, privateKeyPrefix):
		return nil, errors.New("this is a private key; use its public key, which starts with " + publicKeyPrefix)
	case m.token == nil && m.algorithm.isPublic():
		k, err := m.publicKey(text)
		if err != nil {
			return nil, err
		}
		return []key{k}, nil
	case strings.HasPrefix(text, publicKeyPrefix), strings.HasPrefix(text, "-----BEGIN PUBLIC KEY"):
		return nil, errors.New("this is a public key, and the scheme takes a shared secret: anyone could sign with it")
	case m.token != nil && m.token.basic && !strings.Contains(text, ":"):
		return nil, errors.New("write the secret of Basic authentication as user:password")
	case m.token != nil:
		return []key{tokenKey([]byte(text))}, nil
	}
	raws, err := m.key.shared(s)
	for _, raw := range raws {
		keys = append(keys, newMAC(m.algorithm, raw))
	}
	return keys, err
}

func (m *method) publicKey(text string) (key, error) {
	text = strings.TrimPrefix(text, publicKeyPrefix)
	var readings [][]byte
	if block, _ := pem.Decode([]byte(text)); block != nil {
		readings = append(readings, block.Bytes)
	}
	for _, e := range []encoding{hexEncoding, base64Encoding} {
		if raw, ok := e.decode(text); ok && (m.key.encoding == "" || string(m.key.encoding) == string(e)) {
			readings = append(readings, raw)
		}
	}
	for _, raw := range readings {
		if k, ok := m.algorithm.publicKey(raw); ok {
			return k, nil
		}
	}
	return nil, fmt.Errorf("the secret must be the sender's public key for %s, and this is none; copy it again, whole", m.algorithm.title)
}

// shared returns the bytes of each HMAC key that s can stand for.
//
// A text secret may be one that the user made up and handed to the sender,
// stray newline or "v1," included. Guessing wrong would refuse authentic
// events, so the untidied readings are keys too.
func (f keyFormat) shared(s Secret) ([][]byte, error) {
	trimmed := trimSecret(s)
	text := dropVersion(trimmed)
	encoded, prefixed := strings.CutPrefix(text, secretPrefix)
	decode := func(e encoding, where string) ([][]byte, error) {
		if key, ok := e.decode(encoded); ok && len(key) > 0 {
			return [][]byte{key}, nil
		}
		return nil, fmt.Errorf("the secret is not valid %s%s; copy it again, whole and without quotes or spaces", e, where)
	}
	switch {
	case prefixed && encoded == "":
		return nil, errors.New("the secret ends after its prefix; copy the whole signing secret")
	case f.encoding == hexKey:
		return decode(hexEncoding, "")
	case prefixed && (f.encoding == whsecKey || f.encoding == base64Key):
		return decode(base64Encoding, " after "+secretPrefix)
	case f.encoding == base64Key:
		return decode(base64Encoding, "")
	}
	var keys [][]byte
	for _, reading := range slices.Compact([]string{text, trimmed, string(s)}) {
		keys = append(keys, []byte(reading))
	}
	return keys, nil
}

// trimSecret drops what editors and shells leave around a value.
func trimSecret(s Secret) string {
	return strings.TrimFunc(string(s), func(r rune) bool { return unicode.IsSpace(r) || string(r) == byteOrderMark })
}

// dropVersion drops a "v1," that was pasted along with a prefixed secret.
func dropVersion(text string) string {
	if rest, ok := strings.CutPrefix(text, "v1,"); ok && strings.HasPrefix(rest, secretPrefix) {
		return rest
	}
	return text
}
