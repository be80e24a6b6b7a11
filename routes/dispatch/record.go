package dispatch

import (
	"context"
	"time"

	"github.com/postern-gateway/postern/inbox"
	"github.com/postern-gateway/postern/internal/times"
)

const (
	// gatherTime is the longest pause after a write of results. Successes that come meanwhile share the next disk sync.
	gatherTime = 20 * time.Millisecond
	// enoughResults end that pause, so it never limits a target's rate.
	enoughResults = maxUnrecorded / 4
)

// updates are what a worker has yet to write to the inbox.
type updates struct {
	results   []inbox.Result
	isAwaited bool       // a retry, or the next delivery with the same order key, may wait for one of the results
	hasten    bool       // make all retries due now
	downSince *time.Time // nil if unchanged, and zero if the target is up
}

// record writes the collected updates in the background, one batch at a time. Attempts go on meanwhile,
// so none of them waits for a disk sync.
func (w *worker) record() {
	if w.recording {
		w.endPauseIfDue()
		return
	}
	if len(w.unrecorded.results) == 0 && w.unrecorded.downSince == nil { // hasten comes with a result
		return
	}
	u := w.unrecorded
	w.unrecorded, w.recording = updates{}, true
	select {
	case <-w.endPause: // it was meant for the previous pause
	default:
	}
	go func() {
		ctx := w.dispatcher.attempts
		err := u.write(ctx, w.queue, w.name)
		for err != nil && ctx.Err() == nil {
			times.Sleep(ctx, inboxRetryDelay)
			err = u.write(ctx, w.queue, w.name)
		}
		if len(u.results) > 0 {
			w.log.Warn("could not record attempts; they will be made again", "attempts", len(u.results), "error", err)
		}
		if !u.isAwaited {
			w.pauseRecording()
		}
		w.recorded <- struct{}{}
	}()
}

// pauseRecording lets successes gather. Without it, a steady flow of deliveries would cost a disk sync for each.
func (w *worker) pauseRecording() {
	select {
	case <-time.After(w.dispatcher.gatherTime):
	case <-w.endPause:
	case <-w.dispatcher.stop:
	}
}

// endPauseIfDue ends the current or the coming pause, unless all that waits is a few successes.
func (w *worker) endPauseIfDue() {
	u := &w.unrecorded
	if u.isAwaited || u.hasten || u.downSince != nil || len(u.results) >= enoughResults {
		select {
		case w.endPause <- struct{}{}:
		default:
		}
	}
}

// write clears what it has stored, so that it can be called again after an error.
func (u *updates) write(ctx context.Context, queue inbox.Queue, target string) error {
	if len(u.results) > 0 {
		// Results are written even if Stop has run out of time, so that fewer deliveries are repeated.
		if err := queue.Finish(context.WithoutCancel(ctx), target, u.results); err != nil {
			return err
		}
		u.results = nil
	}
	if u.hasten {
		// This is slow for a large backlog. If a shutdown interrupts it, the target is still stored as down,
		// so the first successful probe after the next start repeats it.
		if err := queue.Hasten(ctx, target, time.Now()); err != nil {
			return err
		}
		u.hasten = false
	}
	if u.downSince == nil {
		return nil
	}
	return queue.SetDown(ctx, target, *u.downSince)
}
