package main

import (
	"cmp"
	"slices"
	"time"
)

// quantile sorts values, and returns the one with that share of them below it.
func quantile[T cmp.Ordered](values []T, share float64) T {
	slices.Sort(values)
	return values[int(share*float64(len(values)))]
}

func median[T cmp.Ordered](values []T) T { return quantile(values, 0.5) }

func ratio(a, b time.Duration) float64 { return float64(a) / float64(b) }

func milliseconds(d time.Duration) float64 { return ratio(d, time.Millisecond) }

func medianOf(samples int, work func() error) (time.Duration, error) {
	times := make([]time.Duration, samples)
	for i := range times {
		start := time.Now()
		if err := work(); err != nil {
			return 0, err
		}
		times[i] = time.Since(start)
	}
	return median(times), nil
}

func mebibytes(bytes int64) float64 { return float64(bytes) / (1 << 20) }
