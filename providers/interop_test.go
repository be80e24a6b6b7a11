package providers_test

import (
	"encoding/json"
	"errors"
	"io/fs"
	"net/http"
	"os"
	"testing"
	"time"

	standardwebhooks "github.com/standard-webhooks/standard-webhooks/libraries/go"

	"github.com/postern-gateway/postern/providers"
)

func TestPublishedRequestsVerifyUntilAltered(t *testing.T) {
	const path = "../../shared/vectors.json"
	file, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		t.Skipf("%s is absent: the vendors' published requests are kept outside the repository", path)
	}
	var vectors []struct {
		Provider, Secret, Body string
		Headers                map[string]string
		Now                    int64
	}
	if err := errors.Join(err, json.Unmarshal(file, &vectors)); err != nil {
		t.Fatal(err)
	}

	checked := 0
	for _, vector := range vectors {
		if _, ok := providers.Lookup(vector.Provider); !ok {
			continue
		}
		checked++
		verifier := vendor{name: vector.Provider}.verifier(t, providers.Options{Secrets: []providers.Secret{providers.Secret(vector.Secret)}})
		r, at := providers.Request{Header: http.Header{}, Body: []byte(vector.Body)}, time.Unix(vector.Now, 0)
		for name, value := range vector.Headers {
			r.Header.Set(name, value)
		}
		if _, err := verifier.Verify(r, at); err != nil {
			t.Errorf("%s: %v", vector.Provider, err)
		}
		r.Body = append(r.Body, ' ')
		if _, err := verifier.Verify(r, at); !errors.Is(err, providers.ErrMismatch) {
			t.Errorf("%s, altered: got %v, want a mismatch", vector.Provider, err)
		}
	}
	if checked == 0 {
		t.Errorf("%s has no request from a known provider", path)
	}
}

func TestTheStandardWebhooksLibraryAcceptsOurSignature(t *testing.T) {
	decoded, decodedErr := standardwebhooks.NewWebhook(secret)
	text, textErr := standardwebhooks.NewWebhookRaw([]byte("plain text"))
	if err := errors.Join(decodedErr, textErr); err != nil {
		t.Fatal(err)
	}
	for s, library := range map[string]*standardwebhooks.Webhook{secret: decoded, "v1," + secret + "\n": decoded, "plain text": text} {
		signer, err := providers.NewStandardSigner(providers.Secret(s))
		if err != nil {
			t.Fatal(err)
		}
		for name, body := range awkwardBodies {
			h := http.Header{}
			signer.Sign(h, providers.Message{ID: "evt_1", Time: time.Now(), Body: []byte(body)}) // the library reads the real clock
			if err := library.Verify([]byte(body), h); err != nil {
				t.Errorf("secret %q, %s: %v", s, name, err)
			}
		}
	}
}

func TestOpenAIAcceptsTheStandardWebhooksLibrarysSignature(t *testing.T) {
	library, err := standardwebhooks.NewWebhook(secret)
	if err != nil {
		t.Fatal(err)
	}
	for name, body := range awkwardBodies {
		signature, err := library.Sign("wh_1", now, []byte(body))
		if err != nil {
			t.Fatal(err)
		}
		h := header("webhook-id", "wh_1", "webhook-timestamp", unix(now), "webhook-signature", signature)
		if err := openAI.verify(t, providers.Request{Header: h, Body: []byte(body)}); err != nil {
			t.Errorf("%s: %v", name, err)
		}
	}
}
