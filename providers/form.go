package providers

import (
	"bytes"
	"iter"
	"net/url"
)

const formType = "application/x-www-form-urlencoded"

// formFields yields a form's names and values, decoded. Unlike url.ParseQuery it drops nothing, so no
// byte can hide from a signature that is made of them.
func formFields(form []byte) iter.Seq2[string, string] {
	return func(yield func(name, value string) bool) {
		for pair := range bytes.SplitSeq(form, []byte("&")) {
			name, value, _ := bytes.Cut(pair, []byte("="))
			if len(pair) > 0 && !yield(unescapeForm(string(name)), unescapeForm(string(value))) {
				return
			}
		}
	}
}

func formValue(form []byte, name string) string {
	for candidate, value := range formFields(form) {
		if candidate == name {
			return value
		}
	}
	return ""
}

func unescapeForm(text string) string {
	if unescaped, err := url.QueryUnescape(text); err == nil {
		return unescaped
	}
	return text
}

// Payload returns the JSON of a form whose only field is "payload", if this provider sends such forms.
func (p *Provider) Payload(content []byte) ([]byte, bool) {
	if !p.form {
		return nil, false
	}
	return payloadOf(content)
}

func payloadOf(form []byte) ([]byte, bool) {
	encoded, ok := bytes.CutPrefix(form, []byte("payload="))
	if !ok || bytes.IndexByte(encoded, '&') >= 0 {
		return nil, false
	}
	payload, err := url.QueryUnescape(string(encoded))
	return []byte(payload), err == nil && isJSON([]byte(payload))
}
