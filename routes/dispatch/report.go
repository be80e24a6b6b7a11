package dispatch

import (
	"context"
	"errors"
	"time"

	"github.com/postern-gateway/postern/inbox"
)

// A report is what a worker has to tell the inbox.
type report struct {
	results   []inbox.Result
	hasten    bool
	downSince *time.Time // nil if unchanged
}

// record hands what has gathered to the inbox, one report at a time. Attempts go on meanwhile, so
// none of them waits for a sync.
func (w *worker) record() {
	if w.recording || len(w.unrecorded.results) == 0 {
		return
	}
	r := w.unrecorded
	w.unrecorded, w.recording = report{}, true
	go func() {
		ctx := w.dispatcher.attempts
		// Results that are in hand get one try even when the dispatcher has stopped waiting.
		for r.file(context.WithoutCancel(ctx), w.queue, w.name) != nil {
			if !sleep(ctx, inboxPause) {
				w.log.Warn("could not record attempts; they will be made again", "attempts", len(r.results))
				break
			}
		}
		w.recorded <- struct{}{}
	}()
}

func (r *report) file(ctx context.Context, queue inbox.Queue, target string) error {
	err := queue.Finish(ctx, target, r.results)
	if err == nil && r.hasten {
		err = queue.Hasten(ctx, target, time.Now())
	}
	if err == nil && r.downSince != nil {
		err = queue.SetDown(ctx, target, *r.downSince)
	}
	return err
}

// isLost reports whether the inbox failed for good, rather than for now.
func isLost(err error) bool {
	return errors.Is(err, inbox.ErrDamaged) || errors.Is(err, inbox.ErrNotFound)
}

// sleep reports whether ctx outlasted the wait.
func sleep(ctx context.Context, wait time.Duration) bool {
	select {
	case <-ctx.Done():
		return false
	case <-time.After(wait):
		return true
	}
}
