package dispatch

import (
	"context"
	"encoding/binary"
	"time"

	"github.com/postern-gateway/postern/inbox"
)

// attempt reads a job's request and sends it. It runs beside the worker's loop, so it uses only those
// of the worker's fields that never change.
func (w *worker) attempt(s *outlet, job inbox.Job, probe bool, claimed time.Time) outcome {
	ctx := w.dispatcher.attempts
	if w.shared { // past its lease, another gateway would make the same attempt
		var cancel context.CancelFunc
		ctx, cancel = context.WithDeadline(ctx, claimed.Add(s.Timeout+leaseMargin/2))
		defer cancel()
	}
	abandoned := outcome{abandoned: true}

	if w.stored.take(ctx, job.Size) != nil {
		return abandoned
	}
	defer w.stored.release(job.Size)
	request, err := w.read(ctx, job.Event.ID, s.Timeout)
	if request.Gzipped && s.Format != Original {
		size := inflatedSize(request.Body)
		if w.inflated.take(ctx, size) != nil {
			return abandoned
		}
		defer w.inflated.release(size)
	}

	o := outcome{job: job, retry: s.Retry, probe: probe, at: time.Now()}
	switch {
	case err == nil:
		o.answer = s.send(ctx, &job, request)
	case inbox.IsLost(err):
		o.answer = answer{verdict: unreadable, err: s.excerpt(err.Error())}
	default:
		o.answer = answer{verdict: unsendable, err: s.excerpt("cannot read the inbox: " + err.Error())}
	}
	o.took = time.Since(o.at)
	if ctx.Err() != nil && o.status == 0 {
		return abandoned
	}
	return o
}

// read waits out a passing fault of the inbox. Its patience has an end, because requests that stay
// unreadable would otherwise come to hold all the target's places.
func (w *worker) read(ctx context.Context, id inbox.ID, patience time.Duration) (inbox.Request, error) {
	for {
		request, err := w.queue.Request(ctx, id)
		if err == nil || inbox.IsLost(err) || patience <= 0 || !sleep(ctx, min(inboxPause, patience)) {
			return request, err
		}
		patience -= inboxPause
	}
}

// inflatedSize reads the size with which a gzip stream ends. Of several streams in a row it sees the last.
func inflatedSize(gzipped []byte) int64 {
	if len(gzipped) < 4 {
		return 0
	}
	return int64(binary.LittleEndian.Uint32(gzipped[len(gzipped)-4:]))
}
