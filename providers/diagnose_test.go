package providers_test

import (
	"crypto/hmac"
	"crypto/sha256"
	"encoding/base64"
	"encoding/hex"
	"fmt"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/postern-gateway/postern/providers"
)

func TestDiagnoseNamesEachMistake(t *testing.T) {
	const (
		key     = "thirty-two bytes of a signing key"
		body    = `{"id":"job-1","run_id":"run-1","note":"é<"}`
		seconds = "1778765156"
		millis  = "1778765156000"
	)
	secret := "whsec_" + base64.StdEncoding.EncodeToString([]byte(key))
	arrived := time.Unix(1778765156, 0)
	sum := func(key, text string) []byte {
		mac := hmac.New(sha256.New, []byte(key))
		mac.Write([]byte(text))
		return mac.Sum(nil)
	}
	inHex := func(key, text string) string { return hex.EncodeToString(sum(key, text)) }
	inBase64 := func(key, text string) string { return base64.StdEncoding.EncodeToString(sum(key, text)) }
	openAI := func(signature string) []string {
		return []string{"Webhook-Id", "id", "Webhook-Timestamp", seconds, "Webhook-Signature", "v1," + signature}
	}
	epithre := func(at, signature string) []string {
		return []string{"Epithre-Signature", "t=" + at + ",v1=" + signature}
	}
	wavis := func(signed string) []string { return []string{"X-Wavis-Signature", "sha256=" + inHex(secret, signed)} }
	cerebrium := func(id string, more ...string) []string {
		return append(more, "X-Cerebrium-Webhook-Timestamp", seconds, "X-Cerebrium-Webhook-Signature", inHex(secret, id+"."+seconds+"."+body))
	}

	for name, c := range map[string]struct {
		provider    string
		header      []string
		cause, says string
		certain     bool
	}{
		"nothing wrong":       {"wavis", wavis(body), "passes", "right", true},
		"key not decoded":     {"openai", openAI(inBase64(secret, "id."+seconds+"."+body)), "key_encoding", "not decoded", true},
		"key decoded":         {"epithre", epithre(seconds, inHex(key, seconds+"."+body)), "key_encoding", "decoded from base64", true},
		"key with a newline":  {"epithre", epithre(seconds, inHex(secret+"\n", seconds+"."+body)), "secret_copy", "newline", true},
		"hex for base64":      {"openai", openAI(inHex(key, "id."+seconds+"."+body)), "signature_encoding", "written in hex", true},
		"base64 for hex":      {"epithre", epithre(seconds, inBase64(secret, seconds+"."+body)), "signature_encoding", "written in base64", true},
		"the snippet":         {"openai", openAI(inHex(secret, seconds+"."+body)), "key_encoding", "{timestamp}.{body}", true},
		"milliseconds":        {"epithre", epithre(millis, inHex(secret, millis+"."+body)), "timestamp_unit", "milliseconds", true},
		"signed in seconds":   {"epithre", epithre(millis, inHex(secret, seconds+"."+body)), "timestamp_unit", "signed in seconds", true},
		"seconds":             {"thunderbit", []string{"X-Webhook-Timestamp", seconds, "X-Webhook-Signature", "sha256=" + inBase64(secret, seconds+"."+body)}, "timestamp_unit", "Unix seconds", true},
		"a slow sender":       {"epithre", epithre("1778764556", inHex(secret, "1778764556."+body)), "clock_skew", "10m0s behind", true},
		"a fast sender":       {"epithre", epithre("1778768756", inHex(secret, "1778768756."+body)), "clock_skew", "1h0m0s ahead", true},
		"timestamp stripped":  {"thunderbit", []string{"X-Webhook-Signature", "sha256=" + inBase64(secret, "1778765155873."+body)}, "header_stripped", "X-Webhook-Timestamp", true},
		"signature stripped":  {"openai", openAI("")[:4], "header_stripped", "Webhook-Signature", false},
		"signature renamed":   {"wavis", []string{"X-Signature", inHex(secret, body)}, "header_renamed", "X-Signature", true},
		"no signature":        {"wavis", nil, "no_signature", "X-Wavis-Signature", false},
		"id kept elsewhere":   {"cerebrium", cerebrium("first", "X-Request-Id", "proxy", "X-Original-Request-Id", "first"), "id_overwritten", "X-Original-Request-Id", true},
		"id in the body":      {"cerebrium", cerebrium("run-1", "X-Request-Id", "proxy"), "id_overwritten", "run_id", true},
		"id lost":             {"cerebrium", cerebrium("first", "X-Request-Id", "proxy", "Via", "1.1 edge"), "id_overwritten", "not certain", false},
		"JSON made compact":   {"wavis", wavis(`{"id": "job-1", "run_id": "run-1", "note": "\u00e9<"}`), "body_changed", "re-serialised", true},
		"keys sorted":         {"wavis", wavis(`{"id":"job-1","note":"é<","run_id":"run-1"}`), "body_changed", "re-serialised", true},
		"newline dropped":     {"wavis", wavis(body + "\n"), "body_changed", "newline", true},
		"another secret":      {"epithre", epithre(seconds, inHex("another", seconds+"."+body)), "unknown", "Cannot tell", false},
		"another body":        {"wavis", wavis(`{"id":"job-2"}`), "unknown", "Cannot tell", false},
		"a garbled signature": {"epithre", epithre(seconds, "zz"), "malformed", "not in the form", false},
	} {
		t.Run(name, func(t *testing.T) {
			p, _ := providers.Lookup(c.provider)
			v, err := p.NewVerifier(providers.Options{Secrets: []providers.Secret{providers.Secret(secret)}})
			if err != nil {
				t.Fatal(err)
			}
			r := providers.Request{Header: http.Header{}, Body: []byte(body)}
			for i := 0; i < len(c.header); i += 2 {
				r.Header.Set(c.header[i], c.header[i+1])
			}
			d := v.Diagnose(r, arrived)
			if d.Cause != c.cause || d.Certain != c.certain || !strings.Contains(d.Summary, c.says) {
				t.Errorf("want %s (certain: %v) with %q, got %+v", c.cause, c.certain, c.says, d)
			}
			if text := fmt.Sprint(d); strings.Contains(text, key) || strings.Contains(text, secret[6:]) {
				t.Errorf("the diagnosis shows the secret: %s", text)
			}
		})
	}
}
