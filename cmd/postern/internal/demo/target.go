package demo

import (
	"context"
	"encoding/json"
	"io"
	"iter"
	"net/http"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/postern-gateway/postern/providers"
)

// A Receipt is one request that the target got.
type Receipt struct {
	ID      string `json:"id"`
	Source  string `json:"source"`
	Type    string `json:"type"`
	Subject string `json:"subject"`
	Status  int    `json:"-"` // what the target answered
}

// target stands in for the user's services. The main one, at /events, takes what is signed with its secret.
type target struct {
	verifier *providers.Verifier
	arrived  chan struct{}

	mu       sync.Mutex
	receipts []Receipt
	failFor  string // the subject whose next delivery fails
}

func newTarget(secret providers.Secret) (*target, error) {
	// OpenAI's scheme is Standard Webhooks, in which deliveries are signed.
	standard, _ := providers.Lookup("openai")
	verifier, err := standard.NewVerifier(providers.Options{Secrets: []providers.Secret{secret}})
	return &target{verifier: verifier, arrived: make(chan struct{}, 1)}, err
}

func (t *target) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	status, replay := http.StatusOK, r.Header.Get("Postern-Replay") != ""
	switch r.URL.Path {
	case "/events":
		status = t.record(t.read(r), replay).Status
	case "/billing":
		status = http.StatusServiceUnavailable
	case "/support":
		if !replay {
			status = http.StatusGone
		}
	}
	w.WriteHeader(status)
	_, _ = io.WriteString(w, http.StatusText(status))
}

func (t *target) read(r *http.Request) Receipt {
	body, err := io.ReadAll(r.Body)
	if err != nil {
		return Receipt{Status: http.StatusBadRequest}
	}
	if _, err := t.verifier.Verify(providers.Request{Header: r.Header, Body: body}, time.Now()); err != nil {
		return Receipt{Status: http.StatusUnauthorized}
	}
	receipt := Receipt{Status: http.StatusOK}
	if json.Unmarshal(body, &receipt) != nil {
		receipt.Status = http.StatusBadRequest
	}
	return receipt
}

func (t *target) record(receipt Receipt, replay bool) Receipt {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.failFor != "" && t.failFor == receipt.Subject {
		t.failFor, receipt.Status = "", http.StatusServiceUnavailable
	}
	if !replay && strings.Contains(receipt.Subject, backgroundMark) {
		return receipt // it would drown what the user does
	}
	t.receipts = append(t.receipts, receipt)
	select {
	case t.arrived <- struct{}{}:
	default:
	}
	return receipt
}

func (t *target) failOnce(subject string) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.failFor = subject
}

// drain returns the receipts since it was last called.
func (t *target) drain() []Receipt {
	t.mu.Lock()
	defer t.mu.Unlock()
	receipts := t.receipts
	t.receipts = nil
	return receipts
}

// taken returns the receipts that the target answered with a success.
func taken(receipts []Receipt) []Receipt {
	return slices.DeleteFunc(receipts, func(r Receipt) bool { return r.Status != http.StatusOK })
}

// Follow yields what the target gets after [Demo.Run], until ctx ends.
func (d *Demo) Follow(ctx context.Context) iter.Seq[Receipt] {
	return func(yield func(Receipt) bool) {
		for {
			for _, receipt := range d.target.drain() {
				if !yield(receipt) {
					return
				}
			}
			select {
			case <-d.target.arrived:
			case <-ctx.Done():
				return
			}
		}
	}
}
