package providers_test

import (
	"crypto/hmac"
	"crypto/sha256"
	"encoding/base64"
	"encoding/hex"
	"fmt"
	"net/http"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/postern-gateway/postern/providers"
)

var (
	now = time.Date(2026, time.May, 14, 13, 25, 56, 0, time.UTC)

	// Both are base64 after the prefix, so decoding one by mistake changes the
	// key, and so does failing to.
	secret      = "whsec_" + toBase64([]byte("the key in use, of thirty-two b."))
	otherSecret = "whsec_" + toBase64([]byte("some other key of thirty-two b.."))

	toBase64 = base64.StdEncoding.EncodeToString
	toHex    = hex.EncodeToString
)

// A vendor plays a sender. It shares no code with the package, so the two
// agree only if both follow the scheme.
type vendor struct {
	name            string
	signatureHeader string
	signedHeaders   []string // besides the signature's own
	past, ahead     time.Duration
	body            func(id string, at time.Time) string
	sign            func(secret, id string, at time.Time, body string) http.Header
}

var (
	epithre = vendor{
		name: "epithre", signatureHeader: "Epithre-Signature", past: 300 * time.Second, ahead: 300 * time.Second,
		body: func(id string, _ time.Time) string {
			return fmt.Sprintf(`{"event":"batch.completed","data":{"id":%q}}`, id)
		},
		sign: func(secret, _ string, at time.Time, body string) http.Header {
			return header("Epithre-Signature", "t="+unix(at)+",v1="+toHex(hmacOf(secret, unix(at), body)))
		},
	}
	wavis = vendor{
		name: "wavis", signatureHeader: "X-WAVIS-Signature", past: 7 * 24 * time.Hour, ahead: 300 * time.Second,
		body: func(id string, at time.Time) string {
			return fmt.Sprintf(`{"delivery_id":%q,"event_type":"compute_complete","timestamp":%q}`, id, at.Format(time.RFC3339))
		},
		sign: func(secret, _ string, _ time.Time, body string) http.Header {
			return header("X-WAVIS-Signature", "sha256="+toHex(hmacOf(secret, body)))
		},
	}
	thunderbit = vendor{
		name: "thunderbit", signatureHeader: "X-Webhook-Signature", past: time.Minute, ahead: time.Minute,
		signedHeaders: []string{"X-Webhook-Timestamp"},
		body:          func(id string, _ time.Time) string { return fmt.Sprintf(`{"id":%q,"status":"COMPLETED"}`, id) },
		sign: func(secret, _ string, at time.Time, body string) http.Header {
			ms := strconv.FormatInt(at.UnixMilli(), 10)
			return header("X-Webhook-Timestamp", ms, "X-Webhook-Signature", "sha256="+toBase64(hmacOf(secret, ms, body)))
		},
	}
	cerebrium = vendor{
		name: "cerebrium", signatureHeader: "X-Cerebrium-Webhook-Signature", past: 300 * time.Second, ahead: 300 * time.Second,
		signedHeaders: []string{"X-Request-Id", "X-Cerebrium-Webhook-Timestamp"},
		body:          func(string, time.Time) string { return `{"run_id":"run-1","result":42}` },
		sign: func(secret, id string, at time.Time, body string) http.Header {
			return header("X-Request-Id", id, "X-Cerebrium-Webhook-Timestamp", unix(at),
				"X-Cerebrium-Webhook-Signature", "v1,"+toHex(hmacOf(secret, id, unix(at), body)))
		},
	}
	openAI = vendor{
		name: "openai", signatureHeader: "webhook-signature", past: 300 * time.Second, ahead: 300 * time.Second,
		signedHeaders: []string{"webhook-id", "webhook-timestamp"},
		body:          func(string, time.Time) string { return `{"id":"evt_1","type":"batch.completed"}` },
		sign: func(secret, id string, at time.Time, body string) http.Header {
			if encoded, ok := strings.CutPrefix(secret, "whsec_"); ok {
				key, _ := base64.StdEncoding.DecodeString(encoded)
				secret = string(key)
			}
			return header("webhook-id", id, "webhook-timestamp", unix(at),
				"webhook-signature", "v1,"+toBase64(hmacOf(secret, id, unix(at), body)))
		},
	}

	vendors = []vendor{epithre, wavis, thunderbit, cerebrium, openAI}
)

func eachVendor(t *testing.T, test func(*testing.T, vendor)) {
	for _, v := range vendors {
		t.Run(v.name, func(t *testing.T) { test(t, v) })
	}
}

func (v vendor) provider() *providers.Provider {
	p, _ := providers.Lookup(v.name)
	return p
}

// event returns a signed request for the event with the given id.
func (v vendor) event(secret, id string, at time.Time) providers.Request {
	body := v.body(id, at)
	return providers.Request{Header: v.sign(secret, id, at, body), Body: []byte(body)}
}

// send returns a request that carries body and is signed now.
func (v vendor) send(id, body string) providers.Request {
	return providers.Request{Header: v.sign(secret, id, now, body), Body: []byte(body)}
}

// verifier returns a verifier that has the usual secret, unless o names others.
func (v vendor) verifier(t testing.TB, o providers.Options) *providers.Verifier {
	t.Helper()
	if o.Secrets == nil {
		o.Secrets = []providers.Secret{providers.Secret(secret)}
	}
	verifier, err := v.provider().NewVerifier(o)
	if err != nil {
		t.Fatal(err)
	}
	return verifier
}

// verify checks r now, with the usual secret and the default window.
func (v vendor) verify(t testing.TB, r providers.Request) error {
	t.Helper()
	_, err := v.verifier(t, providers.Options{}).Verify(r, now)
	return err
}

func hmacOf(key string, parts ...string) []byte {
	h := hmac.New(sha256.New, []byte(key))
	h.Write([]byte(strings.Join(parts, ".")))
	return h.Sum(nil)
}

func unix(t time.Time) string { return strconv.FormatInt(t.Unix(), 10) }

func header(namesAndValues ...string) http.Header {
	h := http.Header{}
	for i := 0; i < len(namesAndValues); i += 2 {
		h.Add(namesAndValues[i], namesAndValues[i+1])
	}
	return h
}
