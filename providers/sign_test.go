package providers_test

import (
	"encoding/json"
	"net/http"
	"reflect"
	"testing"
	"time"

	"github.com/postern-gateway/postern/providers"
)

func (v vendor) signer(t *testing.T, s providers.Secret) *providers.Signer {
	t.Helper()
	signer, err := v.provider().NewSigner(s)
	if err != nil {
		t.Fatal(err)
	}
	return signer
}

func TestSignWritesExactlyTheVendorsHeaders(t *testing.T) {
	at := now.Add(123 * time.Millisecond)
	eachVendor(t, func(t *testing.T, v vendor) {
		signer := v.signer(t, providers.Secret(secret))
		got := http.Header{} // reused, as on a retry, so that stale values would show
		for name, body := range awkwardBodies {
			signer.Sign(got, providers.Message{ID: "a", Time: at, Body: []byte(body)})
			if want := v.sign(secret, "a", at, body); !reflect.DeepEqual(got, want) {
				t.Errorf("%s: got %v, want %v", name, got, want)
			}
		}
	})
}

// What each vendor sends, unsigned, with the sample whose id is "a".
var unsignedHeaders = map[string]http.Header{
	"epithre":    header("Content-Type", "application/json", "Epithre-Event", "batch.completed"),
	"wavis":      header("Content-Type", "application/json", "X-WAVIS-Event-Type", "compute_complete", "X-WAVIS-Delivery-Id", "a"),
	"thunderbit": header("Content-Type", "application/json", "X-Webhook-Event", "batch.completed"),
	"cerebrium":  header("Content-Type", "application/json"),
	"openai":     header("Content-Type", "application/json"),
}

func TestForwardKeepsOnlyDocumentedHeadersAndTheID(t *testing.T) {
	eachVendor(t, func(t *testing.T, v vendor) {
		r := v.event(secret, "a", now)
		for name, values := range unsignedHeaders[v.name] {
			r.Header.Set(name, values[0])
		}
		for _, name := range []string{"Authorization", "Cookie", "X-Webhook-Secret", "X-Forwarded-For", "Content-Length"} {
			r.Header.Set(name, "private")
		}

		h, id := v.provider().Forward(r.Header)
		r.Header["Content-Type"][0] = "changed afterwards"
		if want := unsignedHeaders[v.name]; !reflect.DeepEqual(h, want) {
			t.Errorf("got %v, want %v", h, want)
		}

		v.signer(t, providers.Secret(secret)).Sign(h, providers.Message{ID: id, Time: now, Body: r.Body})
		if got := v.provider().Normalize(providers.Request{Header: h, Body: r.Body}).DeliveryID; got != "a" {
			t.Errorf("signed again, the delivery id is %q, want a", got)
		}
	})
}

func TestHeadersAreTheVendorsUnsignedOnes(t *testing.T) {
	eachVendor(t, func(t *testing.T, v vendor) {
		if got, want := v.provider().Headers(v.provider().Sample("a", now)), unsignedHeaders[v.name]; !reflect.DeepEqual(got, want) {
			t.Errorf("got %v, want %v", got, want)
		}
	})
}

func TestHeadersLeaveOutWhatHTTPCannotCarry(t *testing.T) {
	got := wavis.provider().Headers([]byte(`{"event_type":"a\r\nb"}`))
	if want := header("Content-Type", "application/json"); !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestASampleIsASuccessfulEventWithTheGivenIDAndTime(t *testing.T) {
	const id = `odd "id" \ {unix}`
	eachVendor(t, func(t *testing.T, v vendor) {
		body := v.provider().Sample(id, now.In(time.FixedZone("", 9*3600)))
		if !json.Valid(body) {
			t.Fatalf("not JSON: %s", body)
		}
		got := v.normalize(id, string(body))
		succeeded := got.Outcome == "succeeded" || v.name == "cerebrium" // whose one type has no outcome
		if got.DeliveryID != id || got.Subject != id || !got.Time.Equal(now) || !succeeded {
			t.Errorf("got %+v from %s", got, body)
		}
	})
}
