package main

import (
	"context"
	"fmt"
	"slices"
	"time"
)

// A contender is a way to receive events, and its measurement in each round.
type contender struct {
	name    string
	measure func(context.Context) (measurement, error)
	rounds  []measurement
}

// race measures the contenders in turn, round after round, so that a machine whose speed drifts
// treats them alike. Ratios are taken within a round.
func (b *bench) race(ctx context.Context, contenders ...*contender) error {
	for round := range b.rounds {
		for _, c := range contenders {
			m, err := c.measure(ctx)
			if err != nil {
				return fmt.Errorf("%s: %w", c.name, err)
			}
			c.rounds = append(c.rounds, m)
			progress("round %d: %-10s %6.0f/s, p99 %.1f ms", round+1, c.name, m.rate(), p99(m))
		}
	}
	return nil
}

func (b *bench) rates(ctx context.Context) error {
	floor := &contender{name: "floor", measure: b.measureFloor}
	ingest := &contender{name: "ingest", measure: b.ingest(1)}
	manyRules := &contender{name: "100 rules", measure: b.ingest(100)}
	endToEnd := &contender{name: "end to end", measure: b.endToEnd}
	peer := &contender{name: "webhook", measure: b.measurePeer}
	contenders := []*contender{floor, ingest, manyRules, endToEnd}
	if peerInstalled() {
		contenders = append(contenders, peer)
	} else {
		progress("webhook is not installed, so it is left out")
	}
	if err := b.race(ctx, contenders...); err != nil {
		return err
	}

	b.compare("Ingest, share of the floor", ingest, floor, measurement.rate, "%.0f/s", atLeast(0.40))
	b.compare("Ingest p99, times the floor's", ingest, floor, p99, "%.1f ms", atMost(3))
	b.compare("End to end, share of the floor", endToEnd, floor, measurement.rate, "%.0f/s", atLeast(0.18))
	b.compare("100 rules, share of one rule", manyRules, ingest, measurement.rate, "%.0f/s", atLeast(0.7))
	if peer.rounds != nil {
		b.compare("adnanh/webhook, share of the floor", peer, floor, measurement.rate, "%.0f/s", goal{})
	}
	return nil
}

func p99(m measurement) float64 { return milliseconds(quantile(m.times, 0.99)) }

func (b *bench) compare(work string, c, base *contender, figure func(measurement) float64, format string, g goal) {
	var own, bases, ratios []float64
	for i := range c.rounds {
		own, bases = append(own, figure(c.rounds[i])), append(bases, figure(base.rounds[i]))
		ratios = append(ratios, own[i]/bases[i])
	}
	b.report.add(work, median(ratios), g, format+" against "+format+"; rounds from %.2f to %.2f",
		median(own), median(bases), slices.Min(ratios), slices.Max(ratios))
}

// ingest commits a delivery with each event, to a target that is paused.
func (b *bench) ingest(rules int) func(context.Context) (measurement, error) {
	return func(ctx context.Context) (m measurement, err error) {
		err = b.withSite(ctx, rules, func(s *site) error {
			if _, err := s.API.Pause(ctx, "app"); err != nil {
				return err
			}
			if m, err = s.sender.load(ctx, mostEvents, b.period); err != nil {
				return err
			}
			return s.wantOwed(ctx, len(m.times))
		})
		return m, err
	}
}

func (s *site) wantOwed(ctx context.Context, want int) error {
	pending, err := s.Pending(ctx)
	if err == nil && pending != want {
		err = fmt.Errorf("%d deliveries are owed, and %d should be", pending, want)
	}
	return err
}

// endToEnd stops the clock when the target has the last event.
func (b *bench) endToEnd(ctx context.Context) (m measurement, err error) {
	err = b.withSite(ctx, 1, func(s *site) error {
		if err := s.openTarget(); err != nil {
			return err
		}
		start := time.Now()
		if m, err = s.sender.load(ctx, mostEvents, b.period); err != nil {
			return err
		}
		taken, err := s.awaitTaken(ctx)
		if err == nil {
			m.elapsed = taken[len(taken)-1].Sub(start)
		}
		return err
	})
	return m, err
}
