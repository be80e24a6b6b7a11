package main

import (
	"context"
	"errors"
	"net/http"
	"time"

	"github.com/postern-gateway/postern/cmd/postern/internal/terminal"
	"github.com/postern-gateway/postern/gateway/api"
)

// An outage lets a command that runs for long ride out a restart of the gateway.
type outage struct {
	stderr *terminal.Printer
	cause  error // nil while the gateway answers
}

// endure takes the result of a call. It returns an error only if asking again would not help, and
// otherwise pauses after one.
func (o *outage) endure(ctx context.Context, err error) error {
	refusal, answered := errors.AsType[*api.Error](err)
	switch {
	case ctx.Err() != nil:
		return nil //nolint:nilerr // the caller ended the call itself
	case err == nil || answered && refusal.Status == http.StatusTooManyRequests:
		if o.cause != nil {
			o.stderr.Linef("The gateway answers again.")
		}
		o.cause = nil
	case answered && refusal.Status < http.StatusInternalServerError:
		return err
	case o.cause == nil:
		o.stderr.Linef("Trying again: %v", err)
		fallthrough
	default:
		o.cause = err
	}
	if err != nil {
		sleepUnlessDone(ctx, time.Second)
	}
	return nil
}

func sleepUnlessDone(ctx context.Context, d time.Duration) {
	select {
	case <-ctx.Done():
	case <-time.After(d):
	}
}
