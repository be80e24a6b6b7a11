package gateway

import (
	"errors"
	"net/http"
	"strings"
	"time"

	"github.com/gorilla/mux"

	"github.com/postern-gateway/postern/gateway/config"
	"github.com/postern-gateway/postern/gateway/internal/limit"
	"github.com/postern-gateway/postern/inbox"
	"github.com/postern-gateway/postern/providers"
)

func (g *Gateway) serveHook(w http.ResponseWriter, r *http.Request) {
	s, arrived := g.current.Load(), time.Now()
	src := s.sources[mux.Vars(r)["source"]]
	if reply, err := g.receive(w, r, s, src, arrived); err != nil {
		g.refuse(w, r, src, err, arrived)
	} else {
		accept(w, src.Provider.SuccessStatus(), reply)
	}
}

// receive is the path of an event, from the sender's request to the disk.
func (g *Gateway) receive(w http.ResponseWriter, r *http.Request, s *settings, src *source, arrived time.Time) (none providers.Reply, _ error) {
	if err := admit(r, s, src); err != nil {
		return none, err
	}
	if r.Method == http.MethodGet {
		return subscribe(r, src)
	}

	body := g.memory.newBody(w, r, src.MaxBody)
	defer body.release()
	if err := body.read(); err != nil {
		return none, err
	}
	limit.Protect(r.Context())

	signed, proof, err := verify(src.Source, providers.Request{Header: r.Header, Query: r.URL.RawQuery}, body, arrived)
	if err != nil {
		return none, keepingBody(err, body.bytes)
	}
	if reply, ok := src.Verifier.Handshake(signed, proof); ok {
		return reply, nil
	}
	if !src.spend(1) {
		return none, refuseAs(rateLimited, nil)
	}

	arrivals := g.newArrivals(s.Config, src.Source, signed, proof, arrived)
	receipts, err := g.store.AddAll(r.Context(), arrivals)
	if !g.count(arrivals, receipts, arrived) {
		src.spend(-1) // only new events count, or replays of one request could starve the source
	}
	switch {
	case errors.Is(err, inbox.ErrForgotten):
		return none, keepingBody(refuseAs(stale, err), body.bytes)
	case err != nil:
		return none, err
	}
	return replyFor(receipts), nil
}

// admit makes the checks that need no body.
func admit(r *http.Request, s *settings, src *source) error {
	switch {
	case src == nil:
		return refuseAs(unknownSource, nil)
	case r.Method != http.MethodPost && (r.Method != http.MethodGet || !src.Provider.Subscribes()):
		return refuseAs(wrongMethod, nil)
	case len(src.AllowIPs) > 0 && !src.AllowIPs.Contains(senderAddress(r, s.TrustedProxies)):
		return refuseAs(forbidden, nil)
	}
	return nil
}

// subscribe answers the GET with which some senders check an address.
func subscribe(r *http.Request, src *source) (providers.Reply, error) {
	reply, ok := src.Provider.Subscription(r.URL.RawQuery, src.VerifyToken)
	if !ok {
		return reply, refuseAs(wrongVerifyToken, nil)
	}
	return reply, nil
}

// verify completes the request with its body, in the form that its signature covers. A sender that
// compresses may have signed before or after that.
func verify(src *config.Source, request providers.Request, body *body, now time.Time) (providers.Request, providers.Proof, error) {
	request.Body = body.bytes
	if request.Query == "" && request.Seal == "" && src.Provider.SignsURL() {
		_, request.Query, _ = strings.Cut(src.PublicURL, "?")
	}
	proof, err := src.Verifier.Verify(request, now)

	if body.isGzip() && !errors.Is(err, providers.ErrNoSignature) && !errors.Is(err, providers.ErrMalformed) {
		inflated, inflateErr := body.inflate()
		switch {
		case inflateErr != nil:
			return request, proof, inflateErr
		case inflated == nil: // it only began like gzip
		case errors.Is(err, providers.ErrMismatch):
			request.Body = inflated
			request.Header = request.Header.Clone()
			request.Header.Del("Content-Encoding")
			proof, err = src.Verifier.Verify(request, now)
		default:
			request.Content = inflated // where a time in the body can now be read
			proof, err = src.Verifier.Verify(request, now)
		}
	}

	if _, late := errors.AsType[*providers.StaleError](err); late {
		return request, proof, refuseAs(stale, err)
	} else if err != nil {
		return request, proof, refuseAs(badSignature, err)
	}
	return request, proof, nil
}
