package providers

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

const (
	secretPrefix  = "whsec_"
	byteOrderMark = "\uFEFF"
)

// A keyFormat says how a secret becomes an HMAC key, and which secrets look
// wrong. With the zero value the key is the secret's text, prefix and all.
type keyFormat struct {
	base64AfterPrefix bool   // a secret without the prefix is still text
	minLength         int    // of the secrets that the vendor issues
	apiKeyPrefix      string // marks the vendor's API keys, which get pasted by mistake
}

// CheckSecret returns an error if s cannot be a secret of this provider, and a
// warning if it can be but looks wrong. Neither quotes the secret.
//
// Here and wherever else a secret is taken, whitespace or a byte order mark
// around it is ignored, and so is "v1," before "whsec_".
func (p *Provider) CheckSecret(s Secret) (warning string, err error) {
	if _, err := p.key.keys(s); err != nil {
		return "", err
	}
	text := dropVersion(trimSecret(s))
	switch {
	case utf8.RuneCountInString(text) < p.key.minLength:
		return fmt.Sprintf("the secret is shorter than the %d characters that %s issues; check that all of it was copied", p.key.minLength, p.title), nil
	case p.key.apiKeyPrefix != "" && strings.HasPrefix(text, p.key.apiKeyPrefix):
		return fmt.Sprintf("the secret looks like an API key; use the signing secret that %s shows for the webhook", p.title), nil
	}
	return "", nil
}

// keys returns each key that s can stand for, the likeliest first.
//
// A text secret may be one that the user made up and handed to the sender,
// stray newline or "v1," included. Guessing wrong would refuse authentic
// events, so the untidied readings are keys too.
func (f keyFormat) keys(s Secret) ([][]byte, error) {
	trimmed := trimSecret(s)
	text := dropVersion(trimmed)
	encoded, prefixed := strings.CutPrefix(text, secretPrefix)
	switch {
	case text == "":
		return nil, errors.New("the secret is empty; set it to the webhook's signing secret")
	case prefixed && encoded == "":
		return nil, errors.New("the secret ends after its prefix; copy the whole signing secret")
	case prefixed && f.base64AfterPrefix:
		key, ok := base64Encoding.decode(encoded)
		if !ok || len(key) == 0 {
			return nil, errors.New("the secret is not valid base64 after whsec_; copy it again, whole and without quotes or spaces")
		}
		return [][]byte{key}, nil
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
