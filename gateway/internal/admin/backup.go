package admin

import (
	"net/http"
	"time"

	"github.com/postern-gateway/postern/inbox/backup"
)

// stallTimeout ends a backup whose client has stopped reading, as it keeps the purge waiting.
const stallTimeout = time.Minute

func (b *Backend) serveBackup(w http.ResponseWriter, r *http.Request) {
	w.Header().Set("Content-Type", "application/octet-stream")
	out := &stream{w: w}
	err := backup.Write(r.Context(), out, b.Store)
	if err == nil {
		return
	}
	b.Log.Warn("a backup failed", "error", err)
	if out.started {
		panic(http.ErrAbortHandler) // cuts the answer off, so that no client takes it for whole
	}
	fail(w, err)
}

// stream is an answer that may take any time, as long as it moves.
type stream struct {
	w       http.ResponseWriter
	started bool
}

func (s *stream) Write(p []byte) (int, error) {
	s.started = true
	_ = http.NewResponseController(s.w).SetWriteDeadline(time.Now().Add(stallTimeout)) // an embedder's server may have none
	return s.w.Write(p)
}
