package admin

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"

	"github.com/postern-gateway/postern/gateway/api"
	"github.com/postern-gateway/postern/inbox"
)

const maxRequest = 4 << 20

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
