package providers_test

import (
	"errors"
	"net/http"
	"testing"
	"time"

	standardwebhooks "github.com/standard-webhooks/standard-webhooks/libraries/go"

	"github.com/postern-gateway/postern/providers"
)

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
