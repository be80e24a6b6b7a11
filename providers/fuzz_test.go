package providers_test

import (
	"encoding/json"
	"errors"
	"testing"
	"unicode/utf8"

	"github.com/postern-gateway/postern/providers"
)

// The seeds are signed with a secret that the verifiers lack, so whatever the
// fuzzer makes of them must be refused.
func FuzzForgedHeadersAreRefused(f *testing.F) {
	var verifiers []*providers.Verifier
	for _, v := range vendors {
		verifiers = append(verifiers, v.verifier(f, providers.Options{}))
		f.Add(v.event(otherSecret, "a", now).Header.Get(v.signatureHeader), "a", unix(now))
	}
	f.Add("t=,,v1= v1,", "", "-1")
	f.Fuzz(func(t *testing.T, signature, id, timestamp string) {
		for i, v := range vendors {
			h := header(v.signatureHeader, signature, "X-Request-Id", id, "webhook-id", id,
				"X-Webhook-Timestamp", timestamp, "X-Cerebrium-Webhook-Timestamp", timestamp, "webhook-timestamp", timestamp)
			_, err := verifiers[i].Verify(providers.Request{Header: h, Body: []byte("{}")}, now)
			if !errors.Is(err, providers.ErrNoSignature) && !errors.Is(err, providers.ErrMalformed) && !errors.Is(err, providers.ErrMismatch) {
				t.Errorf("%s: got %v, want a refusal", v.name, err)
			}
		}
	})
}

func FuzzNormalizeKeepsItsPromises(f *testing.F) {
	for _, v := range vendors {
		f.Add("a", string(v.provider().Sample("a", now)))
	}
	for _, body := range awkwardBodies {
		f.Add("\xff", body)
	}
	f.Fuzz(func(t *testing.T, id, body string) {
		for _, v := range vendors {
			event := v.normalize(id, body)
			if event.Type == "" || event.DedupeKey == "" {
				t.Errorf("%s: no type or no key in %+v", v.name, event)
			}
			for _, text := range []string{event.Type, event.Subject, event.DeliveryID} {
				if len(text) > 1024 || !utf8.ValidString(text) {
					t.Errorf("%s: %q is too long or not UTF-8", v.name, text)
				}
			}
			if _, err := event.Time.MarshalText(); err != nil {
				t.Errorf("%s: %v", v.name, err)
			}
			if v.name != "cerebrium" && event.Type != "unknown" && !json.Valid([]byte(body)) {
				t.Errorf("%s: type %q came from a body that is not JSON", v.name, event.Type)
			}
		}
	})
}
