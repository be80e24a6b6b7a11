package providers_test

import (
	"fmt"
	"log"
	"time"

	"github.com/postern-gateway/postern/providers"
)

func Example() {
	const secret providers.Secret = "a secret shared with Thunderbit"
	now := time.Date(2026, time.May, 14, 13, 25, 56, 0, time.UTC)
	thunderbit, _ := providers.Lookup("thunderbit")

	// The sender's side.
	signer, err := thunderbit.NewSigner(secret)
	if err != nil {
		log.Fatal(err)
	}
	body := []byte(`{"id":"job-7","status":"FAILED"}`)
	request := providers.Request{Header: thunderbit.Headers(body), Body: body}
	signer.Sign(request.Header, providers.Message{Time: now, Body: body})

	// The receiver's side.
	verifier, err := thunderbit.NewVerifier(providers.Options{Secrets: []providers.Secret{secret}})
	if err != nil {
		log.Fatal(err)
	}
	if _, err := verifier.Verify(request, now); err != nil {
		log.Fatal(err)
	}
	event := thunderbit.Normalize(request)
	fmt.Println(event.Type, event.Subject, event.Outcome)

	_, err = verifier.Verify(request, now.Add(90*time.Second))
	fmt.Println(err)
	// Output:
	// batch.failed job-7 failed
	// stale timestamp: the signed time is 1m30s old, and the window is 1m0s
}
