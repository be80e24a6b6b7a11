package main

import (
	"context"
	"os"
	"slices"

	"github.com/postern-gateway/postern/cmd/internal/drive"
)

// drain opens the target, and compares the last fifth of the backlog with the first.
func (b *bench) drain(ctx context.Context, s *site) error {
	peak := watchMemory(s.Process)
	defer peak()
	if err := s.openTarget(); err != nil {
		return err
	}
	costs, err := s.costsByFifths(ctx)
	if err != nil {
		return err
	}
	taken, err := s.awaitTaken(ctx)
	if err != nil {
		return err
	}
	var rates []float64
	for fifth := range slices.Chunk(taken, (len(taken)+4)/5) {
		rates = append(rates, float64(len(fifth))/fifth[len(fifth)-1].Sub(fifth[0]).Seconds())
	}
	// The goal leaves a tenth for the noise of a shared machine.
	b.report.add("Draining, last fifth as a share of the first", rates[4]/rates[0], atLeast(0.9), "by fifths, %.0f per second", rates)
	if costs != nil {
		b.report.add("Cost of draining, last fifth times the first", costs[4]/costs[0], goal{}, "by fifths, %.2f times the target's processor time", costs)
	}
	b.reportPeak("draining", peak())
	return nil
}

// costsByFifths returns the gateway's processor time in each fifth of a drain, as a multiple of the
// target's. The target, which is this process, does the same work for every delivery. So a slower machine
// leaves these as they are, and a slower store raises them. It returns nil if the times are not known.
func (s *site) costsByFifths(ctx context.Context) (costs []float64, err error) {
	var gateway, target [6]int64
	for i := range gateway {
		if _, err := s.awaitAtLeast(ctx, max(int(s.sender.sent.Load())*i/5, 1)); err != nil {
			return nil, err
		}
		gateway[i], target[i] = drive.ProcessorTicks(s.Pid), drive.ProcessorTicks(os.Getpid())
	}
	for i := range 5 {
		if target[i+1] == target[i] {
			return nil, nil
		}
		costs = append(costs, float64(gateway[i+1]-gateway[i])/float64(target[i+1]-target[i]))
	}
	return costs, nil
}
