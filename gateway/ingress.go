package gateway

import (
	"errors"
	"net/http"
	"strconv"
	"time"

	"github.com/gorilla/mux"

	"github.com/postern-gateway/postern/gateway/config"
	"github.com/postern-gateway/postern/gateway/internal/limit"
	"github.com/postern-gateway/postern/inbox"
	"github.com/postern-gateway/postern/providers"
)

func (g *Gateway) serveHook(w http.ResponseWriter, r *http.Request) {
	s, start := g.current.Load(), time.Now()
	src := s.sources[mux.Vars(r)["source"]]
	receipt, err := g.receive(w, r, s, src)
	if err != nil {
		g.refuse(w, r, src, err, start)
		return
	}
	answer(w, http.StatusOK, `{"id":"`+receipt.ID.String()+`","duplicate":`+strconv.FormatBool(receipt.Duplicate)+`}`)
}

// receive is the path of an event, from the sender's request to the disk.
func (g *Gateway) receive(w http.ResponseWriter, r *http.Request, s *settings, src *source) (inbox.Receipt, error) {
	if err := admit(r, s, src); err != nil {
		return inbox.Receipt{}, err
	}
	arrived := time.Now()

	body := g.memory.newBody(w, r, src.MaxBody)
	defer body.release()
	if err := body.read(); err != nil {
		return inbox.Receipt{}, err
	}
	limit.Protect(r.Context())

	signed, proof, err := verify(src.Source, r.Header, body, arrived)
	if err != nil {
		return inbox.Receipt{}, withRequest(err, body.bytes, arrived)
	}
	if !src.spend(1) {
		return inbox.Receipt{}, refuseAs(rateLimited, nil)
	}

	arrival := g.newArrival(s.Config, src.Source, signed, proof, arrived)
	receipt, err := g.store.Add(r.Context(), arrival)
	if err == nil {
		g.monitor.Accepted(arrival, receipt, arrived)
	}
	if err == nil && !receipt.Duplicate {
		g.logRuleErrors(arrival)
		return receipt, nil
	}
	src.spend(-1) // only new events count, or replays of one request could starve the source
	if errors.Is(err, inbox.ErrForgotten) {
		err = withRequest(refuseAs(stale, err), body.bytes, arrived)
	}
	return receipt, err
}

// admit makes the checks that need no body.
func admit(r *http.Request, s *settings, src *source) error {
	switch {
	case src == nil:
		return refuseAs(unknownSource, nil)
	case r.Method != http.MethodPost:
		return refuseAs(wrongMethod, nil)
	case len(src.AllowIPs) > 0 && !src.AllowIPs.Contains(senderAddress(r, s.TrustedProxies)):
		return refuseAs(forbidden, nil)
	}
	return nil
}

// verify returns the request in the form that its signature covers. A sender that compresses may
// have signed before or after that.
func verify(src *config.Source, header http.Header, body *body, now time.Time) (providers.Request, providers.Proof, error) {
	request := providers.Request{Header: header, Body: body.bytes}
	proof, err := src.Verifier.Verify(request, now)

	if body.isGzip() && !errors.Is(err, providers.ErrNoSignature) && !errors.Is(err, providers.ErrMalformed) {
		inflated, inflateErr := body.inflate()
		switch {
		case inflateErr != nil:
			return request, proof, inflateErr
		case inflated == nil: // it only began like gzip
		case errors.Is(err, providers.ErrMismatch):
			request.Body = inflated
			request.Header = header.Clone()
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
