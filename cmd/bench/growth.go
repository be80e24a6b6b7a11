package main

import (
	"context"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"syscall"
	"time"

	"github.com/postern-gateway/postern/cmd/internal/drive"
	"github.com/postern-gateway/postern/gateway/api"
)

// growth fills one inbox while its target is dead, a tenth at a time, and then drains and searches it.
func (b *bench) growth(ctx context.Context) error {
	return b.withSite(ctx, 1, func(s *site) error {
		if err := b.fill(ctx, s); err != nil {
			return err
		}
		if err := b.restart(ctx, s); err != nil {
			return err
		}
		if err := b.drain(ctx, s); err != nil {
			return err
		}
		size, err := drive.FolderSize(filepath.Join(s.Dir, "data"))
		if err != nil {
			return err
		}
		b.report.add("Disk per delivered event, KiB", float64(size)/float64(s.sender.sent.Load())/1024, atMost(2), "%.0f MiB in all", mebibytes(size))
		return b.search(ctx, s)
	})
}

func (b *bench) fill(ctx context.Context, s *site) error {
	peak := watchMemory(s.Process)
	defer peak()
	var rates []float64
	var small lookups
	for tenth := range 10 {
		m, err := s.sender.load(ctx, b.events/10, time.Hour)
		if err == nil && tenth == 0 {
			small, err = b.lookUp(ctx, s)
		}
		if err != nil {
			return err
		}
		rates = append(rates, m.rate())
		progress("%8d events: %6.0f/s, p99 %.1f ms", s.sender.sent.Load(), m.rate(), p99(m))
	}
	large, err := b.lookUp(ctx, s)
	if err != nil {
		return err
	}
	// The index compacts about once in 200,000 events, so a single tenth has a whole compaction or none.
	early, late := 2/(1/rates[1]+1/rates[2]), 2/(1/rates[8]+1/rates[9])
	b.report.add("Ingest when full, share of that at a tenth", late/early, atLeast(0.8), "%.0f/s against %.0f/s; single tenths from %.0f/s to %.0f/s",
		late, early, slices.Min(rates), slices.Max(rates))
	for i, name := range [...]string{"Look-up by id", "Look-up by subject", "First page of a list"} {
		b.report.add(name+", times that at a tenth", ratio(large[i], small[i]), atMost(2), "p50 %d µs against %d µs", large[i].Microseconds(), small[i].Microseconds())
	}
	b.reportMemory("Most anonymous memory while filling, MiB", peak(), atMost(200), "%.0f MiB resident at most", mebibytes(s.Memory("VmHWM")))
	return nil
}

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
		if err != nil || len(page.Items) != 1 {
			return medians, fmt.Errorf("%d events have the subject %s (%w)", len(page.Items), wanted, err)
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

// restart measures from the signal until the gateway is ready again.
func (b *bench) restart(ctx context.Context, s *site) error {
	var took []float64
	for _, signal := range []os.Signal{os.Kill, syscall.SIGTERM} {
		start := time.Now()
		_ = s.Stop(signal) // the next start shows whether it went well
		if err := s.Start(ctx); err != nil {
			return err
		}
		took = append(took, time.Since(start).Seconds())
	}
	b.report.add("Restart, seconds", slices.Max(took), atMost(3), "%.2f s after SIGKILL, %.2f s after SIGTERM", took[0], took[1])
	return s.wantOwed(ctx, int(s.sender.sent.Load()))
}

func (b *bench) drain(ctx context.Context, s *site) error {
	peak := watchMemory(s.Process)
	defer peak()
	if err := s.openTarget(); err != nil {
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
	b.reportMemory("Most anonymous memory while draining, MiB", peak(), atMost(200), "%.0f MiB resident at most", mebibytes(s.Memory("VmHWM")))
	return nil
}

// watchMemory samples a process's anonymous memory until the returned function is called, which
// returns the most that it saw.
func watchMemory(p *drive.Process) func() int64 {
	stop, result := make(chan struct{}), make(chan int64)
	go func() {
		var most int64
		for {
			most = max(most, p.Memory("RssAnon"))
			select {
			case <-stop:
				result <- most
				return
			case <-time.After(50 * time.Millisecond):
			}
		}
	}()
	return sync.OnceValue(func() int64 {
		close(stop)
		return <-result
	})
}
