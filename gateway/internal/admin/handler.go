// Package admin serves the admin API, whose JSON and client are in package api.
package admin

import (
	"crypto/sha256"
	"crypto/subtle"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"net/http"
	"slices"
	"strings"

	"github.com/gorilla/mux"

	"github.com/postern-gateway/postern/gateway/api"
	"github.com/postern-gateway/postern/gateway/config"
	"github.com/postern-gateway/postern/gateway/internal/limit"
	"github.com/postern-gateway/postern/gateway/internal/monitor"
	"github.com/postern-gateway/postern/gateway/internal/rejections"
	"github.com/postern-gateway/postern/inbox"
	"github.com/postern-gateway/postern/providers"
	"github.com/postern-gateway/postern/routes/dispatch"
)

const maxRequest = 4 << 20

// Backend is the running gateway, as far as the API needs it.
type Backend struct {
	Store      inbox.Store
	Dispatcher *dispatch.Dispatcher
	Config     func() *config.Config // in force now, with the admin token filled in
	Reload     func() (api.Reloaded, error)
	Rejections *rejections.Keeper
	Monitor    *monitor.Monitor
	Log        *slog.Logger

	turns   chan struct{} // holds a token for each piece of bulk work that is running
	waiting *waitingRoom
}

// An endpoint is one route below /api/v1. Of two that match a path, the first one serves it.
type endpoint struct {
	method, path string
	serve        http.HandlerFunc
}

func (b *Backend) endpoints() []endpoint {
	return slices.Concat(b.eventEndpoints(), b.rejectionEndpoints(), b.routeEndpoints(), b.monitorEndpoints(), b.pullEndpoints(), []endpoint{
		{http.MethodGet, "/targets", serveJSON(b.listTargets)},
		{http.MethodPost, "/targets/{name}/pause", serveJSON(b.setPaused(true))},
		{http.MethodPost, "/targets/{name}/resume", serveJSON(b.setPaused(false))},
		{http.MethodPost, "/reload", serveJSON(b.reload)},
		{http.MethodGet, "/backup", b.serveBackup},
		{http.MethodGet, "/openapi.yaml", serveOpenAPI},
	})
}

// NewHandler returns the API.
func NewHandler(b Backend) http.Handler {
	b.turns, b.waiting = newTurns(), newWaitingRoom()
	router := mux.NewRouter().SkipClean(true)
	for _, e := range b.endpoints() {
		router.HandleFunc("/api/v1"+e.path, func(w http.ResponseWriter, r *http.Request) {
			if r.Method != e.method {
				w.Header().Set("Allow", e.method)
				fail(w, refusal(http.StatusMethodNotAllowed, "method_not_allowed", "use %s", e.method))
				return
			}
			e.serve(w, r)
		})
	}
	router.NotFoundHandler = http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		fail(w, refusal(http.StatusNotFound, "not_found", "the admin API has no such route"))
	})

	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Cache-Control", "no-store")
		w.Header().Set("X-Content-Type-Options", "nosniff")
		if !b.authorised(r) {
			w.Header().Set("WWW-Authenticate", "Bearer")
			fail(w, refusal(http.StatusUnauthorized, "unauthorized", "the token is missing or wrong; send it as `Authorization: Bearer TOKEN`"))
			return
		}
		limit.Protect(r.Context())
		router.ServeHTTP(w, r)
	})
}

func (b *Backend) authorised(r *http.Request) bool {
	cfg := b.Config()
	return bears(r, cfg.Admin.Token) || bears(r, cfg.Targets[pulledTarget(r.URL.Path)].PullToken)
}

func bears(r *http.Request, secret providers.Secret) bool {
	scheme, token, _ := strings.Cut(r.Header.Get("Authorization"), " ")
	// Digests have one length, so the comparison does not give away the token's.
	got, want := sha256.Sum256([]byte(strings.TrimSpace(token))), sha256.Sum256([]byte(secret))
	return secret != "" && strings.EqualFold(scheme, "Bearer") && subtle.ConstantTimeCompare(got[:], want[:]) == 1
}

func (b *Backend) reload(*http.Request) (api.Reloaded, error) {
	result, err := b.Reload()
	if err == nil {
		return result, nil
	}
	refused := refusal(http.StatusUnprocessableEntity, "invalid_configuration", "the old configuration stays in force:\n%v", err)
	refused.Problems = strings.Split(err.Error(), "\n")
	return result, refused
}

func serveJSON[T any](handle func(*http.Request) (T, error)) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		if answer, err := handle(r); err != nil {
			fail(w, err)
		} else {
			writeJSON(w, http.StatusOK, answer)
		}
	}
}

var errNoBody = refusal(http.StatusBadRequest, "bad_request", "the body is empty; this route takes a JSON object")

// readJSON refuses a field that it does not know: an option that is ignored could do too much.
func readJSON[T any](r *http.Request) (request T, err error) {
	decoder := json.NewDecoder(http.MaxBytesReader(nil, r.Body, maxRequest))
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(&request); errors.Is(err, io.EOF) {
		return request, errNoBody
	} else if err != nil {
		return request, refusal(http.StatusBadRequest, "bad_request", "the body is not the JSON that this route takes: %v", err)
	}
	if _, err := decoder.Token(); !errors.Is(err, io.EOF) {
		return request, refusal(http.StatusBadRequest, "bad_request", "the body goes on after its JSON object")
	}
	return request, nil
}

func writeJSON[T any](w http.ResponseWriter, status int, v T) {
	w.Header().Set("Content-Type", "application/json")
	w.WriteHeader(status)
	_ = json.NewEncoder(w).Encode(v) // the client has gone
}

func refusal(status int, code, format string, args ...any) *api.Error {
	return &api.Error{Status: status, Code: code, Message: fmt.Sprintf(format, args...)}
}

func fail(w http.ResponseWriter, err error) {
	refused, ok := errors.AsType[*api.Error](err)
	switch {
	case ok:
	case errors.Is(err, inbox.ErrNotFound):
		refused = refusal(http.StatusNotFound, "not_found", "%v; it may have expired", err)
	case errors.Is(err, inbox.ErrDamaged):
		refused = refusal(http.StatusInternalServerError, "damaged", "%v", err)
	default:
		refused = refusal(http.StatusServiceUnavailable, "unavailable", "the inbox is unavailable: %v", err)
	}
	writeJSON(w, refused.Status, refused)
}
