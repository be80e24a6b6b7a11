package dispatch

import (
	"context"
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
	if w.recording || len(w.unrecorded.results) == 0 && w.unrecorded.downSince == nil { // hasten comes with a result
		return
	}
	r := w.unrecorded
	w.unrecorded, w.recording = report{}, true
	go func() {
		ctx := w.dispatcher.attempts
		err := r.file(ctx, w.queue, w.name)
		for err != nil && ctx.Err() == nil {
			sleep(ctx, inboxPause)
			err = r.file(ctx, w.queue, w.name)
		}
		if len(r.results) > 0 {
			w.log.Warn("could not record attempts; they will be made again", "attempts", len(r.results), "error", err)
		}
		w.recorded <- struct{}{}
	}()
}

// file leaves in the report what the inbox has not taken.
func (r *report) file(ctx context.Context, queue inbox.Queue, target string) error {
	if len(r.results) > 0 {
		// Results that are in hand get a try even when the dispatcher has stopped waiting.
		if err := queue.Finish(context.WithoutCancel(ctx), target, r.results); err != nil {
			return err
		}
		r.results = nil
	}
	if r.hasten {
		// This is long for a large backlog. If a shutdown cuts it off, a target that was down still is
		// at the next start, whose first probe leads here again.
		if err := queue.Hasten(ctx, target, time.Now()); err != nil {
			return err
		}
		r.hasten = false
	}
	if r.downSince == nil {
		return nil
	}
	return queue.SetDown(ctx, target, *r.downSince)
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
