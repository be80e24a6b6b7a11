package admin

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"iter"
	"net/http"
	"net/url"
	"regexp"
	"time"

	"github.com/gorilla/mux"

	"github.com/postern-gateway/postern/gateway/api"
	"github.com/postern-gateway/postern/routes/dispatch"
)

const (
	defaultLeases, mostLeases = 10, 100
	longestLease              = 12 * time.Hour
	mostReceipts              = 1000
)

func (b *Backend) pullEndpoints() []endpoint {
	return []endpoint{
		{http.MethodPost, "/targets/{name}/lease", b.serveLease},
		{http.MethodPost, "/targets/{name}/ack", serveJSON(b.acknowledge)},
		{http.MethodPost, "/targets/{name}/return", serveJSON(b.giveBack)},
	}
}

var pullPath = regexp.MustCompile(`^/api/v1/targets/([^/]+)/(?:lease|ack|return)$`)

// pulledTarget names the target whose own token opens a path, if there is one.
func pulledTarget(path string) string {
	if match := pullPath.FindStringSubmatch(path); match != nil {
		return match[1]
	}
	return ""
}

// serveLease writes an [api.LeaseList], a lease at a time.
func (b *Backend) serveLease(w http.ResponseWriter, r *http.Request) {
	leases, err := b.lease(w, r)
	if err != nil {
		fail(w, pullFailure(r, err))
		return
	}
	if leases == nil {
		writeJSON(w, http.StatusOK, api.LeaseList{Items: []api.Lease{}})
		return
	}
	w.Header().Set("Content-Type", "application/json")
	// If the consumer has gone, its leases expire.
	_, _ = io.WriteString(w, `{"items":[`)
	separator := ""
	for l := range leases {
		_ = http.NewResponseController(w).SetWriteDeadline(time.Now().Add(answerTime))
		content := describeRequest(l.Header, l.Body)
		_, _ = io.WriteString(w, separator)
		if separator = ","; json.NewEncoder(w).Encode(api.Lease{
			Receipt: l.Receipt.String(), EventID: l.Event.ID.String(), Source: l.Event.Source, Type: l.Event.Type, Attempt: l.Receipt.Attempt,
			ExpiresAt: l.Receipt.Until, Headers: l.Header, Body: content.Body, BodyBase64: content.BodyBase64, Query: l.Query,
		}) != nil {
			return
		}
	}
	_, _ = io.WriteString(w, "]}\n")
}

func (b *Backend) lease(w http.ResponseWriter, r *http.Request) (iter.Seq[dispatch.Lease], error) {
	request, err := readLeaseRequest(r)
	if err != nil {
		return nil, err
	}
	target, atOnce := mux.Vars(r)["name"], request
	atOnce.Wait = 0
	if leases, err := b.Dispatcher.Lease(r.Context(), target, atOnce); leases != nil || err != nil || request.Wait == 0 {
		return leases, err
	}
	if err := b.waiting.sit(w); err != nil {
		return nil, err
	}
	defer b.waiting.leave()
	_ = http.NewResponseController(w).SetWriteDeadline(time.Now().Add(request.Wait + answerTime)) // an embedder's server may have none

	ctx, cancel := context.WithCancel(r.Context()) // ends with the request
	go func(shutdown <-chan struct{}) {
		defer cancel()
		select {
		case <-shutdown:
		case <-ctx.Done():
		}
	}(b.waiting.shutdown(r))
	leases, err := b.Dispatcher.Lease(ctx, target, request)
	if errors.Is(err, context.Canceled) {
		return nil, refusal(http.StatusServiceUnavailable, "unavailable", "the gateway is shutting down; ask again")
	}
	return leases, err
}

func readLeaseRequest(r *http.Request) (request dispatch.LeaseRequest, err error) {
	given, err := readPullJSON[api.LeaseRequest](r)
	if err != nil && !errors.Is(err, errNoBody) {
		return request, err
	}
	if request.Max = cmp.Or(given.Max, defaultLeases); request.Max < 1 || request.Max > mostLeases {
		return request, badParameter("max", fmt.Errorf("expected a number from 1 to %d", mostLeases))
	}
	if request.Wait, err = parseSeconds(cmp.Or(given.Wait, defaultWait.String())); err != nil {
		return request, badParameter("wait", err)
	}
	request.Wait = min(request.Wait, longestWait)
	if given.Lease != "" {
		if request.For, err = parseSeconds(given.Lease); err != nil || request.For == 0 || request.For > longestLease {
			return request, badParameter("lease", fmt.Errorf("expected a duration such as 30s, of at most %v", longestLease))
		}
	}
	if given.URL != "" {
		if request.URL, err = url.Parse(given.URL); err != nil {
			return request, badParameter("url", errors.New("expected a URL"))
		}
	}
	return request, nil
}

// readPullJSON refuses a query, whose options would be passed over.
func readPullJSON[T any](r *http.Request) (request T, err error) {
	if r.URL.RawQuery != "" {
		return request, refusal(http.StatusBadRequest, "bad_request", "this route takes its options as JSON in the body, and no query")
	}
	return readJSON[T](r)
}

func (b *Backend) acknowledge(r *http.Request) (api.Settled, error) {
	given, err := readPullJSON[api.Acknowledgement](r)
	if err != nil {
		return api.Settled{}, err
	}
	return settle(r, given.Receipts, b.Dispatcher.Acknowledge)
}

func (b *Backend) giveBack(r *http.Request) (api.Settled, error) {
	given, err := readPullJSON[api.Return](r)
	if err != nil {
		return api.Settled{}, err
	}
	how := dispatch.Return{Error: given.Error, GiveUp: given.GiveUp}
	if given.Delay != "" {
		delay, err := parseSeconds(given.Delay)
		if how.Delay = &delay; err != nil {
			return api.Settled{}, badParameter("delay", err)
		}
	}
	return settle(r, given.Receipts, func(ctx context.Context, target string, receipts []dispatch.Receipt) ([]dispatch.Receipt, error) {
		return b.Dispatcher.Return(ctx, target, receipts, how)
	})
}

func settle(r *http.Request, texts []string, do func(context.Context, string, []dispatch.Receipt) ([]dispatch.Receipt, error)) (api.Settled, error) {
	result := api.Settled{Expired: []string{}}
	if len(texts) == 0 || len(texts) > mostReceipts {
		return result, badParameter("receipts", fmt.Errorf("expected 1 to %d of them", mostReceipts))
	}
	receipts := make([]dispatch.Receipt, len(texts))
	for i, text := range texts {
		var err error
		if receipts[i], err = dispatch.ParseReceipt(text); err != nil {
			return result, badParameter(fmt.Sprintf("receipts[%d]", i), err)
		}
	}
	expired, err := do(r.Context(), mux.Vars(r)["name"], receipts)
	for _, receipt := range expired {
		result.Expired = append(result.Expired, receipt.String())
	}
	return result, pullFailure(r, err)
}

func pullFailure(r *http.Request, err error) error {
	if errors.Is(err, dispatch.ErrNotPull) {
		return refusal(http.StatusNotFound, "not_found", "there is no pull target %q", mux.Vars(r)["name"])
	}
	if errors.Is(err, dispatch.ErrLeaseURL) {
		return badParameter("url", err)
	}
	if _, isRefusal := errors.AsType[*api.Error](err); err == nil || isRefusal {
		return err
	}
	// The inbox's own error names the database, which is none of a consumer's business.
	return refusal(http.StatusServiceUnavailable, "unavailable", "the gateway cannot reach its inbox, or is shutting down; ask again")
}
