package gateway

import (
	"errors"
	"net/http"
	"slices"
	"strings"
	"time"

	"github.com/postern-gateway/postern/gateway/config"
	"github.com/postern-gateway/postern/gateway/internal/limit"
	"github.com/postern-gateway/postern/gateway/internal/rejections"
	"github.com/postern-gateway/postern/gateway/internal/settings"
	"github.com/postern-gateway/postern/gateway/internal/source"
	"github.com/postern-gateway/postern/inbox"
	"github.com/postern-gateway/postern/providers"
)

// A request is one call to the public listener, with the settings that it sees from start to end.
type request struct {
	*http.Request
	settings *settings.Settings
	source   *config.Source // nil if its path names none
	arrived  time.Time
	body     *body // nil until all of it is read
}

func (g *Gateway) newRequest(r *http.Request) *request {
	return &request{Request: r, settings: g.current.Load(), arrived: time.Now()}
}

// sourceName is empty if the request's path names no source.
func (r *request) sourceName() string {
	if r.source == nil {
		return ""
	}
	return r.source.Name
}

func (g *Gateway) serveHook(w http.ResponseWriter, sent *http.Request, sourceName string) {
	r := g.newRequest(sent)
	r.source = r.settings.Sources.Get(sourceName)
	if r.source == nil {
		g.refuse(w, r, g.receiveAtWrongPath(w, r, unknownSource))
		return
	}
	reply, err := g.receive(w, r)
	if err != nil {
		g.refuse(w, r, err)
		return
	}
	accept(w, r.source.Provider.SuccessStatus(), reply)
}

// receive is the path of an event, from the sender's request to the disk. An authentic request that does
// not become an event is a true repeat of one, or is kept as a rejection before it is answered.
func (g *Gateway) receive(w http.ResponseWriter, r *request) (none providers.Answer, _ error) {
	src := r.source
	if err := admit(r); err != nil {
		return none, err
	}
	if !slices.Contains(src.Provider.Traits().Methods, r.Method) {
		return g.answerProbe(r)
	}

	body := g.memory.newBody(w, r.Request, src.MaxBody)
	defer body.release()
	if err := body.read(); err != nil {
		return none, err
	}
	r.body = body
	limit.Protect(r.Context())

	verified, err := r.verifyFor(src)
	if answer, isHandshake, err := g.answerHandshake(r, verified); isHandshake {
		return answer, err
	}
	if err != nil {
		return none, g.keepIfAuthentic(r, verified, err)
	}
	if !r.settings.Sources.Spend(src, 1) {
		return none, g.keepRefused(r, verified, refuseAs(rateLimited, nil))
	}

	arrivals := newArrivals(r.settings.Config, verified, &r.settings.Routes)
	results, err := g.dedupe.Add(r.Context(), src, arrivals)
	anyNew := g.count(arrivals, results, r.arrived)
	if !anyNew {
		r.settings.Sources.Spend(src, -1) // only new events count, or replays of one request could starve the source
	}
	if errors.Is(err, inbox.ErrForgotten) {
		return none, refuseAs(stale, err)
	}
	if err != nil {
		return none, err
	}
	if err := g.keepIfDiffering(r, verified, results); err != nil {
		return none, err
	}
	return replyFor(verified, results), nil
}

// admit makes the checks that need no body.
func admit(r *request) error {
	switch src, traits := r.source, r.source.Provider.Traits(); {
	case !slices.Contains(traits.Methods, r.Method) && !slices.Contains(traits.HandshakeMethods, r.Method):
		return refuseMethod(src)
	case len(src.AllowIPs) > 0 && !source.Allows(src, r.from()): // most sources need not parse the address
		return refuseAs(forbidden, nil)
	}
	return nil
}

// verifyFor checks the request against a source. It returns a request that is authentic but stale with its
// error, and nil for one that is not authentic.
func (r *request) verifyFor(src *config.Source) (*rejections.Verified, error) {
	if bringsSecretInBody(src, r.body.bytes) {
		return nil, refuseAs(badSignature, errors.New("it is a handshake that brings a secret"))
	}
	signed, proof, err := verify(src, r.sent(), r.body, r.arrived)
	_, late := errors.AsType[*providers.StaleError](err)
	if err != nil && !late {
		return nil, err
	}
	return &rejections.Verified{Source: src, Request: signed, Proof: proof, Stale: late, Query: r.settings.StoredQuery(r.URL.RawQuery), Arrived: r.arrived}, err
}

// sent returns the request in the form that a provider takes. It has a body only once that has been read.
func (r *request) sent() providers.Request {
	sent := providers.Request{Method: r.Method, Header: r.Header, Query: r.URL.RawQuery}
	if r.body != nil {
		sent.Body = r.body.bytes
	}
	return sent
}

// verify completes the request with its body, in the form that its signature covers. A sender that
// compresses may have signed before or after that.
func verify(src *config.Source, request providers.Request, body *body, now time.Time) (providers.Request, providers.Proof, error) {
	request.Body = body.bytes
	if request.Query == "" && request.Seal == "" && src.Provider.SignsURL() {
		_, request.Query, _ = strings.Cut(src.PublicURL, "?")
	}
	proof, err := src.Verifier.Verify(request, now)

	mayBeInside := err != nil && src.Provider.Traits().ProofInBody
	if body.mayBeCompressed() && (mayBeInside || !errors.Is(err, providers.ErrNoSignature) && !errors.Is(err, providers.ErrMalformed)) {
		inflated, inflateErr := body.inflate()
		switch {
		case inflateErr != nil:
			return request, proof, inflateErr
		case inflated == nil: // it is not compressed after all
		case mayBeInside || errors.Is(err, providers.ErrMismatch):
			request.Body = inflated
			request.Header = request.Header.Clone()
			request.Header.Del("Content-Encoding")
			proof, err = src.Verifier.Verify(request, now)
		default:
			request.Content = inflated // where a time in the body can now be read
			proof, err = src.Verifier.Verify(request, now)
		}
	}

	request.Body = src.Provider.WithoutToken(request)
	switch _, late := errors.AsType[*providers.StaleError](err); {
	case (err == nil || late) && source.SecretExpired(src, proof.Secret, now):
		return request, providers.Proof{}, refuseAs(badSignature, source.ErrSecretExpired)
	case late:
		return request, proof, refuseAs(stale, err)
	case errors.Is(err, providers.ErrNoKey):
		return request, proof, refuseAs(noKey, err)
	case err != nil:
		return request, proof, refuseAs(badSignature, err)
	}
	return request, proof, nil
}
