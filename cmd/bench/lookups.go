package main

import (
	"context"
	"fmt"
	"math/rand/v2"
	"time"

	"github.com/postern-gateway/postern/gateway/api"
)

// lookups are the median times to get an event by id, by subject, and the first page of a list.
type lookups [3]time.Duration

func (b *bench) lookUp(ctx context.Context, s *site) (medians lookups, err error) {
	var times [len(medians)][]time.Duration
	random := rand.New(rand.NewPCG(1, 1))
	for range b.samples() {
		wanted := subject(1 + random.Int64N(s.sender.sent.Load()))
		start := time.Now()
		page, err := s.API.Events(ctx, api.EventQuery{Subject: wanted})
		times[1] = append(times[1], time.Since(start))
		if err != nil {
			return medians, err
		}
		if len(page.Items) != 1 {
			return medians, fmt.Errorf("%d events have the subject %s", len(page.Items), wanted)
		}
		start = time.Now()
		if _, err := s.API.Event(ctx, page.Items[0].ID); err != nil {
			return medians, err
		}
		times[0] = append(times[0], time.Since(start))
		start = time.Now()
		if _, err := s.API.Events(ctx, api.EventQuery{}); err != nil {
			return medians, err
		}
		times[2] = append(times[2], time.Since(start))
	}
	for i := range times {
		medians[i] = median(times[i])
	}
	return medians, nil
}
